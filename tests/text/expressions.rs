//! The value of an entry, against known values and against the ring's own arithmetic.

use ore::{Format, Matrix, Options, Part, Products, Ring, Task};

use crate::{read, try_read};

fn read_as(ring: &Ring, text: &str, products: Products) -> Matrix {
    Matrix::parse(ring, text, &Options::new().products(products)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn known_values() {
    let cases = [
        ("QQ[z]", "-2^2 + 2^3^2 + 2^-1 + 1/2/4 + (z - z)^0 + (z - z)^2", "4077/8"),
        ("QQ[z]", "0.1 + 1e-2 + 1.E1 - .25e+1*z", "-5/2*z + 1011/100"),
        ("QQ[z]", "(z + 1/z)^2", "z^2 + 2 + z^(-2)"),
        ("QQ[z]", "18446744073709551615 + 1 + 00", "18446744073709551616"),
        ("GF(5)[z]", "z^7 + z^(2*5) + 2^5 + 1/2 - z", "z^10 + z^7 + 4*z"),
        (
            "QQ(t)[z]",
            "-(-3)*z + (2) *t ^2*z - t*t + z*t - 2^2*t + 2*t^1^2 - t**2 + (-2)^2 - (4) + 0",
            "(2*t^2 + t + 3)*z - 2*t^2 - 2*t",
        ),
        ("GF(5)[z]", "1.5*z + 10.0", "4*z"),
        ("GF(2)[z]", "(z + 1)^64", "z^64 + 1"),
        ("QQ(a,b)[z]", "(a^2 - b^2)/(2a + 2b)*z + a/b/3", "(a - b)/2*z + a/(3*b)"),
        ("QQ(x,e)[z]", "2e + 2*e-3", "4*e - 3"),
    ];
    for (ring, text, expected) in cases {
        assert_eq!(read(ring, text).to_string(), format!("[[{expected}]]"));
    }
    for (ring, text, cause) in
        [("GF(5)[z]", "0.2", "modulo 5"), ("GF(3)[z]", "1/(1 + 2)", "modulo 3"), ("QQ(e)[z]", "2e-3", "power of ten")]
    {
        assert!(try_read(ring, text).unwrap_err().message().contains(cause), "{text}");
    }
}

#[test]
fn both_readings_of_products() {
    let cases = [
        ("QQ(t)[D; differential]", "D*t", "t*D + 1", "t*D"),
        ("QQ(t)[D; differential]", "(D + t)^2", "D^2 + 2*t*D + t^2 + 1", "D^2 + 2*t*D + t^2"),
        ("QQ(t)[D; differential]", "D/t", "1/t*D - 1/t^2", "1/t*D"),
        ("QQ(n)[S; shift]", "S^-2*n", "(n - 2)*S^(-2)", "n*S^(-2)"),
        ("QQ(n)[S; shift]", "S^1000000*n", "(n + 1000000)*S^1000000", "n*S^1000000"),
        ("QQ(n)[S; shift]", "1/(n*S)", "1/(n - 1)*S^(-1)", "1/n*S^(-1)"),
        ("QQ(x,q)[Q; qshift q]", "(x*Q)^3", "x^3*q^3*Q^3", "x^3*Q^3"),
        ("QQ(x)[D; differential][Q; qshift 2]", "Q*D", "1/2*D*Q", "D*Q"),
        ("QQ(x,y)[X; differential][Y; shift on y]", "Y*X*x*y", "(x*y + x)*X*Y + (y + 1)*Y", "x*y*X*Y"),
    ];
    for (description, text, ore, commutative) in cases {
        let ring = Ring::parse(description).unwrap();
        assert_eq!(read_as(&ring, text, Products::Ore).to_string(), format!("[[{ore}]]"));
        assert_eq!(read_as(&ring, text, Products::Commutative).to_string(), format!("[[{commutative}]]"));
        assert!(try_read(description, text).unwrap_err().message().contains("--products"));
    }
    assert_eq!(read("QQ(t,a)[D; differential]", "D*a/2").to_string(), "[[a/2*D]]");
}

/// A random expression, and its value as the tasks compute it from single names and numbers.
fn expression(random: &mut fastrand::Rng, ring: &Ring, depth: usize) -> (String, Matrix) {
    let run =
        |task, part, inputs: &[&Matrix]| ore::run(task, inputs, &Options::new()).unwrap().matrix(part).unwrap().clone();
    if depth == 0 {
        let mut atoms: Vec<String> =
            ["0", "1", "7", "(-1)", "(1/11)", "123456789012345678901234567890"].map(Into::into).into();
        atoms.extend(
            ring.variables().flat_map(|name| [name.to_owned(), format!("(1/{name})"), format!("(1/({name}+1))")]),
        );
        atoms.extend(ring.operators().flat_map(|name| [name; 4]).map(Into::into));
        let atom = random.choice(atoms).unwrap();
        return (atom.clone(), Matrix::parse(ring, &atom, &Options::new()).unwrap());
    }
    let other = random.usize(..depth);
    let ((a, x), (b, y)) = (expression(random, ring, depth - 1), expression(random, ring, other));
    match random.u8(..6) {
        0 | 1 => (format!("({a} + {b})"), run(Task::Add, Part::Sum, &[&x, &y])),
        2 => (format!("(-{b} - -{a})"), run(Task::Subtract, Part::Difference, &[&x, &y])),
        3 => (format!("{a}*{b}"), run(Task::Multiply, Part::Product, &[&x, &y])),
        4 => (format!("{b}*{a}"), run(Task::Multiply, Part::Product, &[&y, &x])),
        _ => (format!("({b})^2"), run(Task::Multiply, Part::Product, &[&y, &y])),
    }
}

#[test]
fn random_expressions_have_the_value_that_the_tasks_compute() {
    let (mut random, mut refused, mut taken) = (fastrand::Rng::with_seed(1), 0, 0);
    for description in include_str!("rings.txt").lines() {
        let ring = Ring::parse(description).unwrap();
        let plain = description.split('[').enumerate().map(|(index, piece)| match index {
            0 => piece.to_owned(),
            _ => format!("[{}]", piece.split([';', ']']).next().unwrap()),
        });
        let commutative = Ring::parse(&plain.collect::<String>()).unwrap();
        for _ in 0..60 {
            let (text, value) = expression(&mut random, &ring, 4);
            assert_eq!(read_as(&ring, &text, Products::Ore), value, "{text} in {ring}");
            let loose = read_as(&ring, &text, Products::Commutative);
            assert_eq!(loose.to_string(), read_as(&commutative, &text, Products::Ore).to_string());
            let unchosen = try_read(description, &text).ok();
            assert_eq!(unchosen, (loose == value).then(|| value.clone()), "{text} in {ring}");
            *(if unchosen.is_some() { &mut taken } else { &mut refused }) += 1;
            for format in [Format::Text, Format::Json, Format::Maple, Format::Sage] {
                assert_eq!(read(description, &value.format(format, &Options::new()).unwrap()), value, "{format:?}");
            }
        }
    }
    assert!(refused > 100 && taken > 500, "{refused} refused, {taken} taken");
}
