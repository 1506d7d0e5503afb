//! The three basic problems, solved by a named method.

use crate::control::{Error, Result};
use crate::exact::direct;
use crate::modular;
use crate::request::{Answer, Method, Options};
use crate::ring::{MahlerSystem, Pivot, PopovProblem, Row, Twist};

/// A value, the method that found it, and whether it is proved or checked at random.
pub(crate) struct Solved<T> {
    pub value: T,
    pub method: Method,
    pub proved: bool,
}

impl<T> Solved<T> {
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
        Method::Modular => modular::popov(twist, problem, options)?,
        Method::Direct => direct::popov(twist, problem),
        _ => return Err(does_not_apply(method, "this task")),
    };
    Ok(Solved { value, method, proved: method != Method::Modular })
}

pub(super) fn pivots(
    method: Method,
    twist: &Twist,
    problem: &PopovProblem,
    options: &Options,
) -> Result<Solved<Vec<Pivot>>> {
    let value = match method {
        Method::Modular => modular::pivots(twist, problem, options)?,
        Method::Direct => direct::pivots(twist, problem),
        _ => return Err(does_not_apply(method, "this task")),
    };
    Ok(Solved { value, method, proved: method != Method::Modular })
}

pub(super) fn mahler_system(
    method: Method,
    twist: &Twist,
    rows: &[Row],
    order: &[usize],
    options: &Options,
) -> Result<Solved<MahlerSystem>> {
    let value = match method {
        Method::Modular => modular::mahler_system(twist, rows, order, options)?,
        _ => return Err(does_not_apply(method, "FFreduce")),
    };
    Ok(Solved { value, method, proved: method != Method::Modular })
}
