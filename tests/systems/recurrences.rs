//! Desingularisation and unrolling, against linear algebra on the terms themselves.

use ore::{End, Matrix, Monomial, Status};

use crate::common::{Sampler, matrix, product, stack};
use crate::{assert_refused, plain, read, transposed};

const S: &str = "QQ(n)[S; shift]";
/// The terms y(0), …, y(WINDOW − 1) are the unknowns of the linear algebra.
const WINDOW: usize = 22;

/// The value at n of a polynomial in the variables `n` and `E`, which stands for 2ⁿ.
fn value(variables: &[&str], poly: &[Monomial], n: i64) -> String {
    let term = |monomial: &Monomial| {
        let digits: String =
            (0..).zip(&monomial.magnitude).map(|(k, digit)| format!(" + {digit}*2^{}", 64 * k)).collect();
        let base = |name: &str| if name == "n" { n.to_string() } else { format!("2^{}/2^{}", n.max(0), (-n).max(0)) };
        let powers: String =
            variables.iter().zip(&monomial.exponents).map(|(name, e)| format!("*({})^{e}", base(name))).collect();
        format!(" {} (0{digits}){powers}", if monomial.negative { '-' } else { '+' })
    };
    format!("(0{})", poly.iter().map(term).collect::<String>())
}

/// Row `row` of [F | G] at n, as numbers: one for each unknown of the window, then the right-hand side.
fn equation(system: &Matrix, row: usize, n: i64) -> Matrix {
    let (variables, columns): (Vec<&str>, _) = (system.ring().variables().collect(), system.columns() - 1);
    let mut entries = vec!["0".to_owned(); WINDOW * columns + 1];
    for term in system.terms().filter(|term| term.row == row) {
        let index = usize::try_from(n + term.powers[0]);
        let place = if term.column == columns { WINDOW * columns } else { index.unwrap() * columns + term.column };
        let bottom = if term.denominator.is_empty() { "1".to_owned() } else { value(&variables, &term.denominator, n) };
        entries[place] = format!("{}/{bottom}", value(&variables, &term.numerator, n));
    }
    read("QQ[z]", &format!("[[{}]]", entries.join(", ")))
}

fn equations(system: &Matrix, indices: std::ops::Range<i64>) -> Vec<Matrix> {
    indices.flat_map(|n| (0..system.rows()).map(move |row| equation(system, row, n))).collect()
}

fn rank(parts: &[&[Matrix]]) -> usize {
    stack(&parts.iter().copied().flatten().collect::<Vec<_>>()).rank(&plain()).unwrap()
}

fn beside(left: &Matrix, right: &Matrix) -> Matrix {
    transposed(&stack(&[&transposed(left), &transposed(right)]))
}

#[test]
fn the_new_system_and_its_constraints_say_what_the_old_one_says() {
    let rings = [(S, "n - 3"), ("QQ(E)[S; qshift 2]", "E - 8"), ("QQ(n,E)[S; sigma n=n+1, E=2*E]", "E - n^2")];
    let mut constraints = 0;
    for (seed, (description, vanishing)) in (0..).zip(rings.repeat(2)) {
        let mut sampler = Sampler::new(description, seed);
        // At both ends the first row is a multiple of the second, by a factor that vanishes.
        let ends = product(&[&sampler.matrix(1, 2, 0), &matrix(&sampler.ring, "[[S^2 + 1, 1], [S^2, 0]]")]);
        let middle = product(&[&sampler.matrix(2, 2, 0), &matrix(&sampler.ring, "[[S, 0], [0, S]]")]);
        let system = product(&[&matrix(&sampler.ring, &format!("[[{vanishing}], [1]]")), &ends]);
        let system = system.add(&middle, &plain()).unwrap();
        let rhs = system.apply(&sampler.matrix(2, 1, 0), &plain()).unwrap();
        for end in [End::Leading, End::Trailing] {
            let answer = system.desingularize(Some(&rhs), &plain().end(end).start(1)).unwrap();
            let (old, new, start) = (beside(&system, &rhs), beside(&answer.system, &answer.rhs), answer.start.unwrap());
            let points = &answer.constraint_points;
            let extra: Vec<Matrix> = (0..).zip(points).map(|(row, &n)| equation(&answer.constraints, row, n)).collect();
            let (all_old, all_new) = (equations(&old, 1..19), equations(&new, start..19));
            assert_eq!(
                rank(&[&all_old, &equations(&new, start..13), &extra]),
                rank(&[&all_old]),
                "{description} {system}"
            );
            assert_eq!(
                rank(&[&all_new, &extra, &equations(&old, 1..13)]),
                rank(&[&all_new, &extra]),
                "{description} {system}"
            );
            constraints += extra.len();

            let powers = answer.system.terms().map(|term| term.powers[0]);
            let edge = if end == End::Leading { powers.max() } else { powers.min() }.unwrap();
            for n in start..13 {
                let columns = [0, 1].map(|column| 2 * (n + edge) as usize + column);
                let block =
                    stack(&[&equation(&new, 0, n), &equation(&new, 1, n)]).submatrix(&[0, 1], &columns).unwrap();
                assert_eq!(rank(&[&[block]]) < 2, answer.singular_points.contains(&n), "{description} {n}");
            }
        }
    }
    assert!(constraints >= 12);
}

#[test]
fn a_constraint_stands_where_the_multiplier_vanishes() {
    let answer = read(S, "[[(n - 5)*S, 1], [S + 1, 0]]").desingularize(Some(&read(S, "[[0], [n]]")), &plain()).unwrap();
    assert_eq!(answer.constraint_points, [5]);
    assert_eq!(answer.constraints, read(S, "[[S + 1, 0, 5]]"));
    assert_eq!(answer.start, None);
}

#[test]
fn systems_that_cannot_be_desingularized() {
    assert_refused(read(S, "[[S, 1]]").desingularize(None, &plain()), Status::NoSuchObject, "underdetermined");
    let rhs = read(S, "[[n], [n]]");
    assert_refused(read(S, "[[1], [S]]").desingularize(Some(&rhs), &plain()), Status::NoSuchObject, "contradict");
    assert_refused(read("QQ(x)[D; differential]", "D").desingularize(None, &plain()), Status::Unsupported, "shift");
    assert_refused(read(S, "(n - 10^30)*S + 1").desingularize(None, &plain()), Status::Limit, "1000000000000000000000");
}

#[test]
fn known_sequences() {
    let unroll = |ring, system, initial, options| read(ring, system).unroll(&read(ring, initial), None, &options);
    let fibonacci = unroll(S, "S^2 - S - 1", "[[0], [1]]", plain().skip(100).terms(1));
    assert_eq!(fibonacci.unwrap(), read(S, "354224848179261915075"));
    let apery = "(n + 2)^3*S^2 - (2*n + 3)*(17*n^2 + 51*n + 39)*S + (n + 1)^3";
    assert_eq!(unroll(S, apery, "1", plain().start(-1).terms(3)).unwrap_err().status(), Status::NoSuchObject);
    assert_eq!(unroll(S, apery, "[[1], [5]]", plain().skip(2).terms(3)).unwrap(), read(S, "[[73], [1445], [33001]]"));
    let pair = unroll(S, "[[1, 1], [0, n + 1]]", "[[0, 1]]", plain().first_order(true).skip(4).terms(1));
    assert_eq!(pair.unwrap(), read(S, "[[10, 24]]"));
    let q = "QQ(x,q)[Q; qshift q]";
    assert_eq!(
        unroll(q, "Q - 1 + q*x", "1", plain().terms(3)).unwrap(),
        read(q, "[[1], [1 - q], [(1 - q)*(1 - q^2)]]")
    );
    let nabla = "QQ(n)[B; nabla]";
    let sums = read(nabla, "B").unroll(&read(nabla, "0"), Some(&read(nabla, "1/n")), &plain().terms(4));
    assert_eq!(sums.unwrap(), read(nabla, "[[0], [1], [3/2], [11/6]]"));
}

#[test]
fn singular_points_while_unrolling() {
    let unroll = |system, initial, terms| read(S, system).unroll(&read(S, initial), None, &plain().terms(terms));
    assert_refused(unroll("(n - 2)*S - 1", "1", 5), Status::NoSuchObject, "contradict the system at index 3");
    assert_refused(unroll("(n - 2)*S - 1", "0", 5), Status::NoSuchObject, "index 3 open");
    assert_eq!(unroll("(n - 2)*S - 1", "[[0], [0], [0], [7]]", 5).unwrap(), read(S, "[[0], [0], [0], [7], [7]]"));
    // The term at 3 is open, until the equation at 6 makes it zero.
    assert_eq!(unroll("(n - 2)*(n - 6)*S - 1", "0", 4).unwrap(), read(S, "[[0], [0], [0], [0]]"));
    let algebraic = "[[S, -1], [2, -1]]";
    assert_eq!(unroll(algebraic, "[[1, 2]]", 3).unwrap(), read(S, "[[1, 2], [2, 4], [4, 8]]"));
    assert_refused(unroll(algebraic, "[[1, 3]]", 1), Status::NoSuchObject, "contradict");
    assert_refused(unroll(algebraic, "1", 1), Status::BadInput, "one column for each unknown");
    assert_refused(unroll("S - 1", "n", 1), Status::BadInput, "depend on the index");
}
