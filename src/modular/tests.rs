//! Unlucky primes and points on purpose: the inputs are built from the very ones that the engine is going to draw.

use rug::Integer;

use super::germs::{GermPlan, Size};
use super::lifting::Attempt;
use super::plan::Plan;
use super::sample::{Goal, Question};
use super::*;
use crate::arith::PrimeField;
use crate::exact::direct;
use crate::ring::{Matrix, Ring};

const DIFFERENTIAL: &str = "QQ(t)[D; differential]";

struct Case {
    ring: Ring,
    problem: PopovProblem,
}

impl Case {
    fn form(ring: &str, text: &str) -> Self {
        let ring = Ring::parse(ring).unwrap();
        let matrix = Matrix::parse(&ring, text, &Options::new()).unwrap();
        Self {
            ring,
            problem: PopovProblem::form_with_multiplier(matrix.to_rows().unwrap(), &vec![0; matrix.columns()]),
        }
    }

    fn question(&self) -> Question<'_> {
        Question::new(self.ring.twist().unwrap(), Goal::Basis(&self.problem))
    }

    fn assert_right(&self) {
        let twist = self.ring.twist().unwrap();
        assert_eq!(popov(twist, &self.problem, &Options::new()).unwrap(), direct::popov(twist, &self.problem));
    }
}

fn first_attempt<'a>(question: &'a Question) -> Attempt<'a> {
    Attempt::new(question, &Options::new(), 0, false).unwrap().unwrap()
}

#[test]
fn an_unlucky_plan_is_refuted_by_the_check() {
    let tape = Case::form(DIFFERENTIAL, "[[t]]").question().random_tape(&mut Random::seeded(0), false);
    let (p, a) = (tape.field.modulus(), tape.point[0].value);
    for vanishing in [format!("{p}"), format!("(t - {a})^4")] {
        for text in [
            format!("[[{vanishing}*D^2 + t*D + 1], [D + t]]"),
            format!("[[D + t, 1], [D + t, 1 + {vanishing}]]"),
            format!("[[t*D + {vanishing}]]"),
        ] {
            let case = Case::form(DIFFERENTIAL, &text);
            let question = case.question();
            let fresh = question.sample(&mut question.random_tape(&mut Random::seeded(1), false)).unwrap();
            let planned: Vec<_> =
                first_attempt(&question).plan.layout.0.iter().map(|row| row.positions.clone()).collect();
            let right: Vec<Vec<_>> = fresh.rows.iter().map(|row| row.iter().map(|&(at, _)| at).collect()).collect();
            assert_ne!(planned, right, "the plan for {text} is to be unlucky");
            case.assert_right();
        }
    }
}

#[test]
fn unlucky_primes_are_dropped() {
    for (ring, template) in [
        (DIFFERENTIAL, "[[P*D^2 + t*D + 1], [D + t]]"),
        (DIFFERENTIAL, "[[(P*t + 1)*D + t, 1], [1, D]]"),
        ("QQ(t,a)[D; shift]", "[[(P*t*a + t + a)*D + 1]]"),
        ("QQ(t)[D; qshift P]", "[[D + t], [t*D^2 + 1]]"),
        ("QQ[D]", "[[D^2 + 1], [D^2 + P*D + 1]]"),
    ] {
        let with = |value: &Integer| {
            Case::form(&ring.replace('P', &value.to_string()), &template.replace('P', &value.to_string()))
        };
        // Few unlucky primes are passed over. So many that none is lucky make the engine start again.
        for count in [2, 40] {
            let product = first_attempt(&with(&3.into()).question())
                .primes()
                .take(count)
                .fold(Integer::from(1), |all, p| all * p.modulus());
            let case = with(&product);
            let question = case.question();
            let attempt = first_attempt(&question);
            let leads = |index| attempt.image(attempt.primes().nth(index).unwrap()).map(|image| image.leads);
            assert!(leads(0) < leads(count), "the first prime for {template} is to be unlucky");
            case.assert_right();
        }
    }
}

#[test]
fn a_prime_at_which_the_denominator_cancels_is_dropped() {
    // The factor t² + 3 keeps the determinant from being the denominator, which must then be reconstructed.
    let with = |p: u64| {
        let mut case = Case::form(DIFFERENTIAL, &format!("[[(t^2 + 3)*((t + 1)*D + t + 1 + {p})]]"));
        case.problem.shifts.pop();
        case.problem.rows[0].entries.pop();
        case
    };
    let field = first_attempt(&with(3).question()).primes().next().unwrap();
    let case = with(field.modulus());
    assert!(first_attempt(&case.question()).image(field).is_none());
    case.assert_right();
}

#[test]
fn an_unlucky_point_of_an_image_costs_only_that_image() {
    let lucky = Case::form(DIFFERENTIAL, "[[(t - 5)*D + 1]]");
    let field = first_attempt(&lucky.question()).primes().next().unwrap();
    // An image starts its axis at the first number that it draws.
    let start = 1 + first_attempt(&lucky.question()).random_for(field).below(field.modulus() - 1);
    let case = Case::form(DIFFERENTIAL, &format!("[[(t - {start})*D + 1]]"));
    assert!(first_attempt(&case.question()).image(field).is_none());
    case.assert_right();
}

#[test]
fn the_check_refutes_every_change_of_one_coefficient() {
    let case = Case::form("QQ(t,a)[D; shift]", "[[D + t, a], [t*D, D + 1]]");
    let question = case.question();
    let Lifted { layout, rows } = lifting::solve(&question, &Options::new(), 0, None).unwrap();
    assert!(check::passes(&question, &layout, &rows, 1));
    for (row, index) in rows.iter().enumerate().flat_map(|(row, polys)| (0..polys.len()).map(move |index| (row, index)))
    {
        let mut wrong = rows.clone();
        wrong[row][index] = wrong[row][index].clone() + &question.domain().one();
        assert!(!check::passes(&question, &layout, &wrong, 1));
    }
}

/// Germs at any cost.
fn forced_germs(plan: &Plan, question: &Question) -> Option<GermPlan> {
    let size = Size { krylov_rows: 1, numerators: 1, denominators: 1, side: 1, reach: plan.reach[0], transform: 1 };
    GermPlan::learn(&PrimeField::new(167772161), plan.expected(question), size, f64::MAX, &mut Random::seeded(1))
}

#[test]
fn germs_and_krylov_rows_give_the_same_image() {
    let operator = |order: usize, salt: usize| {
        let term = |k: usize| format!("({}*t^2 + {}*t + {})*D^{k}", k * salt % 7 + 1, salt % 5, k * k % 11 + 1);
        (0..=order).map(term).collect::<Vec<_>>().join("+")
    };
    let kinds = ["differential", "euler", "delta t=t^2/3 + 1", "shift", "difference", "qshift 3", "qdifferential 1/2"];
    for (kind, (orders, columns)) in kinds.into_iter().chain(["sigma t=1/(t + 1)"]).flat_map(|kind| {
        [(vec![24, 22], 1), (vec![9, 2], 1), (vec![3, 1, 2, 2, 1, 3, 2, 1], 2)].map(|shape| (kind, shape))
    }) {
        let entries: Vec<String> = orders.iter().zip(2..).map(|(&order, salt)| operator(order, salt)).collect();
        let rows: Vec<String> = entries.chunks(columns).map(|row| format!("[{}]", row.join(", "))).collect();
        let mut case = Case::form(&format!("QQ(t)[D; {kind}]"), &format!("[{}]", rows.join(", ")));
        case.problem.eliminated = if orders[0] == 9 { 0 } else { columns };
        let question = case.question();
        let mut attempt = first_attempt(&question);
        attempt.plan.germs = None;
        let field = PrimeField::new(167772161);
        let by_krylov = attempt.image(field).unwrap();
        let plan = &mut attempt.plan;
        plan.families.iter_mut().for_each(|family| family.sides = Some(vec![by_krylov.leads[family.rows[0]] + 1]));
        plan.reach = vec![2 * plan.sides[0]];
        plan.germs = forced_germs(plan, &question);
        assert!(plan.germs.is_some(), "{kind}");
        assert_eq!(attempt.image(field).unwrap().residues, by_krylov.residues, "{kind}");
    }
}

#[test]
fn short_orbits_have_no_germs() {
    for kind in ["qshift -1", "sigma t=1/t", "mahler 2"] {
        let case = Case::form(&format!("QQ(t)[D; {kind}]"), "[[t*D^2 + 1], [D^2 + t*D + 3]]");
        let question = case.question();
        assert!(forced_germs(&first_attempt(&question).plan, &question).is_none());
    }
}
