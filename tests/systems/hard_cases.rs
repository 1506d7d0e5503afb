//! Solutions that are known in closed form, where bounds are easy to get wrong.

use ore::SolutionKind::{Laurent, Polynomial, Rational, Series};
use ore::{Method, Options, Part, SolutionKind, Status, Task};

use crate::{assert_refused, plain, read};

const D: &str = "QQ(x)[D; differential]";
const S: &str = "QQ(n)[S; shift]";
const Q: &str = "QQ(x)[Q; qshift 2]";

/// With and without a proof. An empty text stands for no solution.
#[track_caller]
fn expect_with(ring: &str, system: &str, options: Options, solutions: &str) {
    for certify in [false, true] {
        let answer = ore::run(Task::Solutions, &[&read(ring, system)], &options.clone().certify(certify)).unwrap();
        let found = answer.matrix(Part::Solutions).unwrap();
        assert!(answer.is_proved() || !certify);
        match solutions {
            "" => assert_eq!(found.rows(), 0, "{found}"),
            _ => assert_eq!(*found, read(ring, solutions), "{found}"),
        }
    }
}

#[track_caller]
fn expect(ring: &str, system: &str, kind: SolutionKind, solutions: &str) {
    expect_with(ring, system, plain().kind(kind).terms(5), solutions);
}

#[test]
fn gaps_and_large_exponents() {
    expect(D, "x^2*D^2 - 2002*x*D + 6000", Polynomial, "[[x^2000], [x^3]]");
    expect(D, "(x + 1)*D + 300", Rational, "1/(x + 1)^300");
    expect(Q, "Q - 2^500", Polynomial, "x^500");
    expect(Q, "2^70*Q - 1", Rational, "1/x^70");
    expect("QQ(x,q)[Q; qshift q]", "Q^2 - (q^40 + q)*Q + q^41", Polynomial, "[[x^40], [x]]");
    let rising: Vec<String> = (0..120).map(|k| format!("(n + {k})")).collect();
    expect(S, "n*S - n - 120", Polynomial, &rising.join("*"));
}

#[test]
fn large_dispersion() {
    expect(S, "(n + 1)*(n + 701)*S - n*(n + 700)", Rational, "1/(n*(n + 700))");
    expect(
        S,
        "((n + 1)^3 + 2)*((n + 91)^3 + 2)*S - (n^3 + 2)*((n + 90)^3 + 2)",
        Rational,
        "1/((n^3 + 2)*((n + 90)^3 + 2))",
    );
    expect(Q, "(2*x - 1)*(2*x - 2^60)*Q - (x - 1)*(x - 2^60)", Rational, "1/((x - 1)*(x - 2^60))");
    // The roots are far apart, but in the order that gives no pole.
    assert_eq!(read(S, "(n + 1)*S - n - 10^30").universal_denominator(None, &plain()).unwrap(), read(S, "1"));
}

#[test]
fn irreducible_denominators() {
    let f = "(x^41 - x - 1)";
    expect(D, &format!("{f}*D + 2*(41*x^40 - 1)"), Rational, &format!("1/{f}^2"));
    // One squarefree leading coefficient, with another exponent at the roots of each factor.
    expect(D, &format!("D + 900/x - (41*x^40 - 1)/{f} + 2*x/(x^2 + 1)"), Rational, &format!("{f}/(x^900*(x^2 + 1))"));
    expect(D, &format!("{f}*D + x^3 + 5"), Rational, "");
    let ring = "QQ(x,a,b)[D; differential]";
    expect(ring, "D + 3/(x - a) + 2*x/(x^2 + b)", Rational, "1/((x - a)^3*(x^2 + b))");
}

#[test]
fn candidates_that_later_equations_rule_out() {
    expect(D, "[[x*D - 3, 0], [x^3, x*D - 6]]", Polynomial, "[[0, x^6]]");
    expect(D, "[[x*D, 0], [x^30, x*D - 30]]", Series, "[[0, 0]]");
    expect(D, "[[D^2], [x*D - 1]]", Polynomial, "x");
    expect(D, "x*D^2 + 1", Series, "x - x^2/2 + x^3/12 - x^4/144");
    expect(S, "[[S - 1, -1/n], [0, S - 1]]", Rational, "[[1, 0]]");
    expect(S, "S^2", Rational, "");
}

#[test]
fn series_that_exist_and_that_do_not() {
    expect(D, "2*x*D - 1", Laurent, "");
    expect(D, "x^2*D - 1", Laurent, "");
    expect(D, "x*D + 2 - x", Series, "");
    expect_with(D, "x*D + 2 - x", plain().kind(Laurent).terms(1), "1/x^2 + 1/x + 1/2");
    expect(D, "x^2*D + x - 1", Laurent, "");
    expect(D, "x^2*D^2 + (3*x - 1)*D + 1", Series, "1 + x + 2*x^2 + 6*x^3 + 24*x^4");
    expect(D, "x*D - 10^15", Series, "0");
    expect(Q, "Q - 1 - x", Series, "1 + x + x^2/3 + x^3/21 + x^4/315");
    expect("QQ(x)[D; differential][Q; qshift 1/2]", "D - Q", Series, "1 + x + x^2/4 + x^3/48 + x^4/1536");
    expect(D, "[[D, -1], [1, D]]", Series, "[[1 - x^2/2 + x^4/24, x^3/6 - x], [x - x^3/6, 1 - x^2/2 + x^4/24]]");
}

#[test]
fn series_at_a_point() {
    let answer = read(D, "D - 1").solutions(None, &plain().kind(Series).terms(3).point("-1/2")).unwrap();
    assert_eq!(answer.expansion, Some(read(D, "1 + x + x^2/2")));
    assert_eq!(answer.solutions, read(D, "1 + (x + 1/2) + (x + 1/2)^2/2"));
    let pole = read(D, "x^2*D").solutions(Some(&read(D, "-1")), &plain().kind(Laurent).terms(0)).unwrap();
    assert_eq!(pole.solutions, read(D, "[[1/x, 1], [0, 0]]"));
}

#[test]
fn parameters_are_generic() {
    expect("QQ(x,a)[D; differential]", "x*D - a", Rational, "");
    expect("QQ(n,a)[S; shift]", "(n + a + 3)*S - n - a", Rational, "1/((n + a)*(n + a + 1)*(n + a + 2))");
    let many = "(a*b*c*d*e*f*g*h*i*j*k*l*m + 1)";
    expect(
        "QQ(x,a,b,c,d,e,f,g,h,i,j,k,l,m)[D; differential]",
        &format!("(x + {many})*D - 1"),
        Polynomial,
        &format!("x + {many}"),
    );
}

#[test]
fn first_order_input() {
    expect_with(D, "[[0, 1], [2/x^2, 0]]", plain().first_order(true), "[[x^2, 2*x], [1/x, -1/x^2]]");
    assert_refused(read(D, "[[0, 1]]").solutions(None, &plain().first_order(true)), Status::BadInput, "square");
    assert_refused(read(D, "D").solutions(None, &plain().first_order(true)), Status::BadInput, "free of operators");
}

#[test]
fn bounds_by_themselves() {
    let denominator = |ring, text| read(ring, text).universal_denominator(None, &plain()).unwrap();
    assert_eq!(denominator(D, "D + 4/x - 1/(x - 1) + 2/(3*x + 1)*3"), read(D, "x^4*(3*x + 1)^2"));
    assert_eq!(denominator(S, "(n + 3)*S - n"), read(S, "n*(n + 1)*(n + 2)"));
    assert_eq!(denominator(Q, "(8*x - 2)*Q - (x - 1)"), read(Q, "x*(x - 1)*(2*x - 1)"));
    let bound = |ring, text| read(ring, text).degree_bound(None, &plain()).unwrap();
    assert_eq!(bound(D, "x*D - 10^15"), Some(10usize.pow(15)));
    assert_eq!((bound(S, "n*S - n - 7"), bound(D, "D - 1")), (Some(7), None));
}

#[test]
fn bounds_that_are_too_large_are_named() {
    let huge = format!("1{}", "0".repeat(40));
    assert_refused(read(D, "x*D - 10^40").solutions(None, &plain()), Status::Limit, &huge);
    assert_refused(read(D, "x*D - 10^40").degree_bound(None, &plain()), Status::Limit, &huge);
    assert_refused(read(D, "(x^2 + 1)*D + 2*10^40*x").solutions(None, &plain()), Status::Limit, &huge);
    assert_refused(read(S, "(n + 10^40)*S - n").solutions(None, &plain()), Status::Limit, &huge);
    assert_refused(read(D, "x*D^2 + (1 - 10^9)*D").solutions(None, &plain().kind(Series)), Status::Limit, "1000000001");
}

#[test]
fn refusals() {
    for kind in [Rational, Polynomial, Series, Laurent] {
        let dependent = read(D, "[[D, x], [D^2, x*D + 1]]");
        assert_refused(dependent.solutions(None, &plain().kind(kind)), Status::NoSuchObject, "underdetermined");
    }
    let unsupported = |ring, text, options: Options, mention| {
        assert_refused(read(ring, text).solutions(None, &options), Status::Unsupported, mention);
    };
    unsupported("GF(7)(x)[D; differential]", "D", plain(), "characteristic 0");
    unsupported("QQ(x)[Q; qshift -1]", "Q - 1", plain(), "root of unity");
    unsupported("QQ(x)[M; mahler 2]", "M - 1", plain(), "differential");
    unsupported("QQ(x)[D; differential][Q; qshift 2]", "D", plain(), "mixed");
    unsupported(S, "S - 1", plain().kind(Series), "series");
    unsupported(Q, "Q - 1", plain().kind(Series).point("1"), "at 0");
    unsupported(D, "D", plain().method(Method::Linearization), "linearization");
    for point in ["x", "1/0", ""] {
        assert_refused(read(D, "D").solutions(None, &plain().kind(Series).point(point)), Status::BadInput, "point");
    }
    assert_refused(
        read(D, "D").solutions(Some(&read(D, "[[1], [2]]")), &plain()),
        Status::BadInput,
        "one row for each",
    );
    assert_refused(read(D, "D").solutions(Some(&read(D, "D")), &plain()), Status::BadInput, "free of operators");
}
