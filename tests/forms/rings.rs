//! The axioms of every kind of ring, and the rule that defines each kind.

use ore::{Matrix, Monomial, Ring, Status, Term};

use crate::common::{RINGS, Sampler, matrix, product, ring};
use crate::{has_inverse_sigma, plain};

fn sum(a: &Matrix, b: &Matrix) -> Matrix {
    a.add(b, &plain()).unwrap()
}

#[test]
fn the_axioms_hold_in_every_ring() {
    for description in RINGS {
        let (mut sampler, mut cases) = (Sampler::new(description, 1), 0);
        let identity = Matrix::identity(&sampler.ring, 2).unwrap();
        for _ in 0..4 {
            let [a, b, c] = [2, 1, 1].map(|degree| product(&[&sampler.scaling(2), &sampler.matrix(2, 2, degree)]));
            assert_eq!(product(&[&a, &b, &c]), product(&[&a, &product(&[&b, &c])]), "{description}");
            assert_eq!(product(&[&a, &sum(&b, &c)]), sum(&product(&[&a, &b]), &product(&[&a, &c])), "{description}");
            assert_eq!(product(&[&sum(&a, &b), &c]), sum(&product(&[&a, &c]), &product(&[&b, &c])), "{description}");
            assert_eq!(product(&[&identity, &a, &identity]), a);
            assert_eq!(sum(&a, &b).subtract(&b, &plain()).unwrap(), a);

            let functions = product(&[&sampler.matrix(2, 2, 0), &sampler.scaling(2)]);
            let apply = |operators: &Matrix, functions: &Matrix| operators.apply(functions, &plain()).unwrap();
            assert_eq!(apply(&product(&[&a, &b]), &functions), apply(&a, &apply(&b, &functions)), "{description}");

            if has_inverse_sigma(description) {
                let adjoint = |matrix: &Matrix| matrix.adjoint(&plain()).unwrap();
                assert_eq!(adjoint(&product(&[&a, &b])), product(&[&adjoint(&b), &adjoint(&a)]), "{description}");
                assert_eq!(adjoint(&adjoint(&a)), a, "{description}");
                assert_eq!(&ring(&adjoint(&a).ring().to_string()), adjoint(&a).ring(), "{description}");
            }
            cases += usize::from(!product(&[&a, &b, &c]).is_zero());
        }
        assert!(cases >= 3, "{description} had {cases} cases");
    }
}

#[test]
fn each_kind_has_its_rule_and_its_action() {
    for (description, function, commuted, applied) in [
        ("QQ(x)[X]", "x^2", "x^2*X", "x^2"),
        ("QQ(x)[X; differential]", "1/x", "1/x*X - 1/x^2", "-1/x^2"),
        ("GF(3)(x)[X; differential]", "x^3", "x^3*X", "0"),
        ("QQ(x)[X; euler]", "x^3", "x^3*X + 3*x^3", "3*x^3"),
        ("QQ(x)[X; shift]", "1/x", "1/(x + 1)*X", "1/(x + 1)"),
        ("QQ(x)[X; difference]", "x^2", "(x + 1)^2*X + 2*x + 1", "2*x + 1"),
        ("QQ(x)[X; nabla]", "x^2", "(x - 1)^2*X + 2*x - 1", "2*x - 1"),
        ("QQ(x)[X; qshift 1/3]", "x^2", "x^2/9*X", "x^2/9"),
        ("QQ(x,q)[X; qdifferential q]", "x^2", "q^2*x^2*X + (q + 1)*x", "(q + 1)*x"),
        ("QQ(x)[X; mahler 3]", "x + 1", "(x^3 + 1)*X", "x^3 + 1"),
        ("QQ(x,E)[X; sigma x=x+1, E=2*E]", "x*E", "2*(x + 1)*E*X", "2*(x + 1)*E"),
        ("QQ(x,l)[X; delta x=1, l=1/x]", "x*l", "x*l*X + l + 1", "l + 1"),
    ] {
        let ring = ring(description);
        let read = |text: &str| matrix(&ring, &format!("[[{text}]]"));
        assert_eq!(product(&[&read("X"), &read(function)]), read(commuted), "{description}");
        assert_eq!(read("X").apply(&read(function), &plain()).unwrap(), read(applied), "{description}");
    }
}

#[test]
fn sparse_and_negative_powers_cost_little() {
    let ring = ring("QQ(n)[S; shift]");
    let read = |text: &str| matrix(&ring, &format!("[[{text}]]"));
    assert_eq!(product(&[&read("S^5000000 + S^(-2)"), &read("n")]), read("(n + 5000000)*S^5000000 + (n - 2)*S^(-2)"));
    assert_eq!(read("S^5000000 + S^(-2)").apply(&read("n"), &plain()).unwrap(), read("2*n + 4999998"));
}

#[test]
fn several_operators_act_from_the_right_to_the_left() {
    let ring = ring("QQ(x)[D; differential][Q; qshift 2]");
    let value = matrix(&ring, "[[D*Q + x*Q^2]]").apply(&matrix(&ring, "[[x^2]]"), &plain());
    assert_eq!(value.unwrap(), matrix(&ring, "[[8*x + 16*x^3]]"));
}

#[test]
fn products_of_several_operators_are_associative_and_act() {
    for description in [
        "QQ(x,y)[D; differential][Q; qshift 2]",
        "QQ(x,y)[Q; qshift 2][D; differential]",
        "QQ(x,y)[Q; qshift 1/3][D; euler]",
        "QQ(x,y)[D; differential][Q; shift on y]",
    ] {
        let ring = ring(description);
        let elements =
            ["D", "x*Q", "D^2 + y*Q^(-1)", "1/x*D*Q^2 + y"].map(|text| matrix(&ring, &format!("[[{text}]]")));
        let apply = |operator: &Matrix, function: &Matrix| operator.apply(function, &plain()).unwrap();
        let function = matrix(&ring, "[[1/(x + y)]]");
        for (a, b) in elements.iter().flat_map(|a| elements.iter().map(move |b| (a, b))) {
            assert_eq!(apply(&product(&[a, b]), &function), apply(a, &apply(b, &function)), "{description}: {a}, {b}");
            assert!(elements.iter().all(|c| product(&[a, b, c]) == product(&[a, &product(&[b, c])])), "{description}");
        }
    }
}

#[test]
fn adjoints_are_the_usual_ones() {
    for (description, operator, adjoint_ring, adjoint) in [
        ("QQ(x)[X; differential]", "x*X^2 + X", "QQ(x)[X; differential]", "x*X^2 + X"),
        ("QQ(x)[X; differential]", "x*X", "QQ(x)[X; differential]", "-x*X - 1"),
        ("QQ(x)[X; shift]", "x*X", "QQ(x)[X; sigma x=x-1]", "(x - 1)*X"),
        ("QQ(x)[X; difference]", "X", "QQ(x)[X; nabla]", "-X"),
        ("QQ(x)[X; qdifferential 3]", "X", "QQ(x)[X; qdifferential 1/3]", "-1/3*X"),
    ] {
        let found = matrix(&ring(description), &format!("[[{operator}]]")).adjoint(&plain()).unwrap();
        assert_eq!(found, matrix(&ring(adjoint_ring), &format!("[[{adjoint}]]")), "{description}");
    }
}

#[test]
fn a_user_sigma_must_be_injective() {
    for images in ["x=1", "x=y", "x=x*y, y=x^2*y^2 + 1", "x=x+y, y=1/(x+y)"] {
        for field in ["QQ", "GF(7)"] {
            let error = Ring::parse(&format!("{field}(x,y)[S; sigma {images}]")).unwrap_err();
            assert_eq!(error.status(), Status::BadInput);
            assert!(error.message().contains("not injective"), "{error}");
        }
    }
    // The Frobenius map is injective, although its Jacobian is zero.
    let frobenius = ring("GF(7)(x,y)[S; sigma x=x^7, y=y^7]");
    assert_eq!(matrix(&frobenius, "[[S*(x + y)]]"), matrix(&frobenius, "[[(x + y)^7*S]]"));
}

#[test]
fn a_user_sigma_is_inverted_where_it_can_be() {
    for (images, inverse) in [
        ("x=y, y=x+y", "x=y-x, y=x"),
        ("x=x+y+1, y=x-y", "x=(x+y-1)/2, y=(x-y-1)/2"),
        ("x=x+1, y=(x+1)*y", "x=x-1, y=y/x"),
        ("x=(2*x+1)/(x+1), y=1/(y+x)", "x=(x-1)/(2-x), y=1/y-(x-1)/(2-x)"),
        ("x=y, y=y^2-x", "x=x^2-y, y=x"),
    ] {
        let adjoint = matrix(&ring(&format!("QQ(x,y)[S; sigma {images}]")), "[[S]]").adjoint(&plain()).unwrap();
        assert_eq!(adjoint.ring(), &ring(&format!("QQ(x,y)[S; sigma {inverse}]")), "{images}");
    }
    for images in ["x=x^2", "x=x+y, y=x*y"] {
        let error = matrix(&ring(&format!("QQ(x,y)[S; sigma {images}]")), "[[S]]").adjoint(&plain()).unwrap_err();
        assert_eq!(error.status(), Status::Unsupported, "{images}");
    }
}

#[test]
fn terms_go_out_and_come_back() {
    for description in RINGS {
        let mut sampler = Sampler::new(description, 2);
        let large = matrix(&sampler.ring, "[[-3^100, 0], [0, 5^90]]");
        let f = product(&[&large, &sampler.scaling(2), &sampler.matrix(2, 3, 2)]);
        assert_eq!(Matrix::from_terms(f.ring(), 2, 3, f.terms()).unwrap(), f, "{description}");
        assert_eq!((f.get(1, 2), f.get(2, 0)), (f.submatrix(&[1], &[2]).ok(), None));
    }
}

#[test]
fn bad_terms_are_refused() {
    let ring = ring("QQ(t)[D; differential]");
    let good = Term { row: 0, column: 0, powers: vec![1], numerator: vec![Monomial::new(1, [0])], denominator: vec![] };
    for (term, status) in [
        (Term { column: 1, ..good.clone() }, Status::BadInput),
        (Term { powers: vec![], ..good.clone() }, Status::BadInput),
        (Term { powers: vec![-1], ..good.clone() }, Status::Unsupported),
        (Term { powers: vec![i64::MAX], ..good.clone() }, Status::Limit),
        (Term { numerator: vec![Monomial::new(1, [0, 0])], ..good.clone() }, Status::BadInput),
        (Term { denominator: vec![Monomial::new(0, [1])], ..good.clone() }, Status::BadInput),
    ] {
        assert_eq!(Matrix::from_terms(&ring, 1, 1, [term]).unwrap_err().status(), status);
    }
    assert_eq!(Matrix::zero(&ring, usize::MAX, 2).unwrap_err().status(), Status::Limit);
}
