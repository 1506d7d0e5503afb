//! The three basic problems, solved by a named method, and proved on request.

use super::{certificate, mahler_certificate};
use crate::control::{Error, Result};
use crate::exact::{direct, ffreduce, fraction_free, linearization};
use crate::modular;
use crate::request::{Answer, Method, Options};
use crate::ring::{MahlerSystem, Pivot, PopovProblem, Row, Twist, shape};

/// A value, the method that found it, and whether it is proved or checked at random.
pub(crate) struct Solved<T> {
    pub value: T,
    pub method: Method,
    pub proved: bool,
}

impl<T> Solved<T> {
    /// What an exact method gives.
    pub fn exact(method: Method, value: T) -> Self {
        Self { value, method, proved: true }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Solved<U> {
        Solved { value: change(self.value), method: self.method, proved: self.proved }
    }

    /// An answer of the same standing, with no parts yet.
    pub fn answer(&self) -> Answer {
        Answer::new(self.method, self.proved)
    }
}

pub(super) fn does_not_apply(method: Method, what: &str) -> Error {
    Error::unsupported(format!("the method `{}` does not apply to {what}", method.name()))
}

pub(super) fn popov_basis(
    method: Method,
    twist: &Twist,
    problem: &PopovProblem,
    options: &Options,
) -> Result<Solved<Vec<Row>>> {
    let value = match method {
        Method::Modular if options.certify => {
            certificate::proved_answer(twist, problem, &|witness| modular::popov(twist, witness, options))?
        }
        Method::Modular => modular::popov(twist, problem, options)?,
        Method::Direct => direct::popov(twist, problem),
        Method::FractionFree => fraction_free::popov(twist, problem),
        Method::Linearization => linearization::popov(twist, problem),
        _ => return Err(does_not_apply(method, "this task")),
    };
    Ok(Solved { value, method, proved: method != Method::Modular || options.certify })
}

pub(super) fn pivots(
    method: Method,
    twist: &Twist,
    problem: &PopovProblem,
    options: &Options,
) -> Result<Solved<Vec<Pivot>>> {
    match method {
        Method::Modular if !options.certify => {
            Ok(Solved { value: modular::pivots(twist, problem)?, method, proved: false })
        }
        Method::Direct => Ok(Solved::exact(method, direct::pivots(twist, problem))),
        _ => {
            let whole = PopovProblem::form(problem.rows.clone(), problem.shifts.clone());
            Ok(popov_basis(method, twist, &whole, options)?.map(|basis| shape::pivots(&basis, &whole.shifts)))
        }
    }
}

pub(super) fn mahler_system(
    method: Method,
    twist: &Twist,
    rows: &[Row],
    order: &[usize],
    options: &Options,
) -> Result<Solved<MahlerSystem>> {
    match method {
        Method::Modular => {
            let value = modular::mahler_system(twist, rows, order, options)?;
            let flaw =
                options.certify.then(|| mahler_certificate::flaw(twist, rows, order, &value.basis, &value.residual));
            match flaw.flatten() {
                Some(flaw) => Err(certificate::failed(flaw)),
                None => Ok(Solved { value, method, proved: options.certify }),
            }
        }
        Method::FractionFree => {
            Ok(Solved::exact(method, ffreduce::mahler_system(twist, rows, order, &vec![0; rows.len()])))
        }
        _ => Err(does_not_apply(method, "FFreduce")),
    }
}
