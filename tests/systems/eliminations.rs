//! EG-eliminations against the other methods, and against the definitions.

use ore::{End, Matrix, Method, Part, Status, Task, Term};

use crate::common::{RINGS, Sampler, matrix, product, ring, stack};
use crate::{assert_refused, plain, read};

fn has_derivation(description: &str) -> bool {
    description.contains("; differential") || description.contains("euler")
}

fn covered() -> impl Iterator<Item = (u64, &'static str)> {
    (0..).zip(RINGS.iter().copied()).filter(|(_, own)| !own.contains("mahler") && !own.contains("; delta"))
}

/// The coefficient of the highest or the lowest power.
fn extreme(form: &Matrix, end: End) -> Matrix {
    let powers = form.terms().map(|term| term.powers[0]);
    let edge = if end == End::Leading { powers.max() } else { powers.min() };
    let terms = form.terms().filter(|term| Some(term.powers[0]) == edge).map(|term| Term { powers: vec![0], ..term });
    Matrix::from_terms(form.ring(), form.rows(), form.columns(), terms.collect::<Vec<_>>()).unwrap()
}

#[test]
fn every_variant_reveals_the_rank() {
    let mut count = 0;
    for (seed, description) in covered() {
        let input = Sampler::new(description, seed).hidden(3, 2 + seed as usize % 2, 2);
        let rank = input.rank(&plain().method(Method::Direct)).unwrap();
        assert_eq!(input.rank(&plain().method(Method::Eg)).unwrap(), rank, "{description}");
        for (end, one_step) in
            [(End::Leading, false), (End::Trailing, false), (End::Leading, true), (End::Trailing, true)]
        {
            let answer = input.eg(None, &plain().end(end).one_step(one_step).transformation(true)).unwrap();
            let (form, transformation, basis) = (&answer.form, &answer.transformation.unwrap(), &answer.basis.unwrap());
            assert_eq!(answer.rank, rank, "{description}");
            assert_eq!(product(&[transformation, &input]), *form, "{description}");
            assert!(
                product(&[basis, &input]).is_zero() && !basis.is_zero() && basis.rows() == 3 - rank,
                "{description}"
            );
            if !["differen", "euler", "nabla"].iter().any(|kind| description.contains(kind)) {
                assert_eq!(extreme(form, end).rank(&plain()).unwrap(), rank, "{description}");
            }
            count += 1;
        }
    }
    assert!(count >= 60);
}

#[test]
fn unique_answers_are_those_of_other_methods() {
    for (seed, description) in covered() {
        let mut sampler = Sampler::new(description, 50 + seed);
        let input = product(&[&sampler.scaling(3), &sampler.hidden(3, 2, 1 + seed as usize % 2)]);
        let eg = plain().method(Method::Eg);
        if has_derivation(description) {
            assert_refused(input.nullspace(&eg), Status::Unsupported, "the task `eg`");
            continue;
        }
        let wide = sampler.matrix(1, 2, 1);
        for (input, options) in
            [(&input, plain().shifts(sampler.shifts(3))), (&wide, plain().columns(true).primitive(true))]
        {
            let expected = input.nullspace(&options).unwrap();
            assert_eq!(input.nullspace(&options.method(Method::Eg)).unwrap(), expected, "{description} {input}");
        }
        let rhs = product(&[&sampler.matrix(1, 3, 1), &input]);
        assert_eq!(input.solve(&rhs, &eg).unwrap(), input.solve(&rhs, &plain()).unwrap(), "{description} {input}");
        let rhs = product(&[&wide, &sampler.matrix(2, 1, 1)]);
        let expected = wide.solve(&rhs, &plain().columns(true)).unwrap();
        assert_eq!(wide.solve(&rhs, &eg.columns(true)).unwrap(), expected, "{description} {wide}");
    }
}

#[test]
fn a_laurent_solution_is_no_polynomial_one() {
    let [shift, one] = ["S", "1"].map(|text| read("QQ(n)[S; shift]", text));
    assert_refused(shift.solve(&one, &plain().method(Method::Eg)), Status::NoSuchObject, "no solution");
    assert_refused(
        read("QQ(x)[M; mahler 2]", "M").rank(&plain().method(Method::Eg)),
        Status::Unsupported,
        "inverse of sigma",
    );
}

#[test]
fn the_transpose_can_have_another_rank() {
    let rank = |text| read("QQ(n)[S; shift]", text).rank(&plain().method(Method::Eg)).unwrap();
    assert_eq!((rank("[[1, n], [S, (n + 1)*S]]"), rank("[[1, S], [n, (n + 1)*S]]")), (1, 2));
}

#[test]
fn the_route_through_ffreduce_gives_the_same_rank() {
    let input = Sampler::new("QQ(n)[S; shift]", 7).hidden(3, 3, 2);
    let answer = ore::run(Task::Eg, &[&input], &plain().method(Method::FractionFree).end(End::Trailing)).unwrap();
    assert_eq!((answer.method(), answer.integer(Part::Rank)), (Method::FractionFree, Some(2)));
    assert_eq!(extreme(&answer.matrices(Part::Form)[0], End::Trailing).rank(&plain()).unwrap(), 2);
}

#[test]
fn several_operators() {
    let rings = [
        "QQ(x,y)[A; differential][B; differential on y]",
        "GF(7)(x,y)[A; euler][B; differential on y]",
        "QQ(x,y)[A; differential][B; shift on y]",
        "QQ(x,y)[A; difference][B; qdifferential 2 on y]",
        "QQ(x,y)[A; differential][B; qshift 2]",
        "QQ(x,y)[B; qshift y][A; differential]",
    ];
    for description in rings {
        let read = |text| matrix(&ring(description), text);
        let right = read("[[1, B, x], [0, A, y*B]]");
        let planted = [
            (Method::Auto, product(&[&read("[[A, 1], [x*B, y], [1/(x + 1), 2]]"), &right]), 2),
            (Method::Eg, product(&[&read("[[A + y], [B/x]]"), &read("[[B, x, A]]")]), 1),
        ];
        for (method, input, rank) in planted {
            let (options, nullity) = (plain().method(method), input.rows() - rank);
            assert_eq!(input.rank(&options).unwrap(), rank, "{description}");
            assert_eq!(input.rank(&plain().certify(true)).unwrap(), rank, "{description}");
            let kernel = input.nullspace(&options).unwrap();
            assert!(
                kernel.rows() == nullity && !kernel.is_zero() && product(&[&kernel, &input]).is_zero(),
                "{description}"
            );
            assert!(kernel.terms().all(|term| term.powers.iter().all(|&power| power >= 0)), "{description}");
            let kernel = right.nullspace(&options.columns(true)).unwrap();
            assert!(
                kernel.columns() == 1 && !kernel.is_zero() && product(&[&right, &kernel]).is_zero(),
                "{description}"
            );
        }

        let rhs = read("[[x], [B]]");
        let answer = read("A + y").eg(Some(&rhs), &plain()).unwrap();
        let (solution, denominator) = (&answer.solution.unwrap(), &answer.denominator.unwrap());
        assert_eq!(product(&[solution, &read("A + y")]), product(&[denominator, &rhs]), "{description}");
        assert_eq!(denominator.rank(&plain()).unwrap(), 2, "{description}");
        assert_refused(right.eg(Some(&read("[[0, 0, 1]]")), &plain()), Status::NoSuchObject, "row 0");
    }
}

#[test]
fn the_curl_annihilates_the_gradient() {
    let weyl = "QQ(x,y,z)[Dx; differential][Dy; differential on y][Dz; differential on z]";
    let curl = read(weyl, "[[0, -Dz, Dy], [Dz, 0, -Dx], [-Dy, Dx, 0]]");
    let kernel = read(weyl, "[[Dx], [Dy], [Dz]]").nullspace(&plain()).unwrap();
    assert_eq!([&curl, &kernel, &stack(&[&curl, &kernel])].map(|own| own.rank(&plain()).unwrap()), [2; 3]);
    assert_eq!(curl.rank(&plain().method(Method::Eg)).unwrap(), 2);
    // The leading terms are dependent, and the rows are not.
    assert_eq!(read(weyl, "[[Dx, Dy], [Dx*Dz + x, Dy*Dz]]").rank(&plain()).unwrap(), 2);
    assert_refused(curl.rank(&plain().method(Method::Direct)), Status::Unsupported, "eg");
}

#[test]
fn lifting_solves_where_the_constant_matrix_is_singular() {
    let mut count = 0;
    for (seed, description) in (0..).zip(["GF(2)[z]", "GF(101)[z]", "QQ[z]", "QQ(a)[z]", "GF(3)(a)[z]"].repeat(3)) {
        let mut sampler = Sampler::new(description, seed);
        let singular = matrix(&sampler.ring, "[[z^2, 0, 0], [0, z, 0], [0, 0, z + 1]]");
        let input = product(&[&sampler.unimodular(3), &singular, &sampler.matrix(3, 3, 1)]);
        let rhs = sampler.matrix(3, 1 + seed as usize % 2, 2);
        if input.rank(&plain()).unwrap() < 3 {
            assert_refused(input.lift_solve(&rhs, &plain()), Status::NoSuchObject, "singular");
            continue;
        }
        let answer = input.lift_solve(&rhs, &plain()).unwrap();
        let (solution, denominator) = (&answer.solution, &answer.denominator);
        let scaled = product(&[&crate::diagonal(&vec![denominator.clone(); 3]), &rhs]);
        assert_eq!(product(&[&input, solution]), scaled, "{description}");
        let entries: Vec<Matrix> = (0..3 * rhs.columns()).map(|k| solution.get(k % 3, k / 3).unwrap()).collect();
        assert!(denominator.are_coprime(&entries.iter().collect::<Vec<_>>(), &plain()).unwrap(), "{description}");
        count += 1;
    }
    assert!(count >= 10);
    let answer =
        read("GF(2)[x]", "[[x, x], [0, x^2 + x]]").lift_solve(&read("GF(2)[x]", "[[1], [x]]"), &plain()).unwrap();
    assert_eq!(answer.solution, read("GF(2)[x]", "[[1], [x]]"));
    assert_eq!(answer.denominator, read("GF(2)[x]", "x^2 + x"));
}
