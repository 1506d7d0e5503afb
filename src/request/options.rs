//! The options of a call.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Task, named_enum};
use crate::control::{Budget, Monitor};

named_enum! {
    /// An algorithm.
    Method {
        /// The one that should be fastest.
        Auto = 0, "auto";
        /// Images at primes and points, lifted and checked.
        Modular = 1, "modular";
        /// FFreduce, with exact divisions and no gcds.
        FractionFree = 2, "fraction-free";
        /// Fraction-free block elimination of the linearised matrix.
        Linearization = 3, "linearization";
        /// Row reduction with content removal.
        Direct = 4, "direct";
        /// EG-eliminations over Laurent polynomials.
        Eg = 5, "eg";
    }
}

named_enum! {
    /// The meaning of a product with an operator on the left of a coefficient.
    Products {
        /// The Ore product: D*t is t*D + 1.
        Ore = 1, "ore";
        /// The order of factors means nothing, as in Maple: D*t is t*D.
        Commutative = 2, "commutative";
    }
}

named_enum! {
    /// An end of a matrix polynomial.
    End {
        /// The coefficient of the highest power.
        Leading = 0, "leading";
        /// The coefficient of the lowest power.
        Trailing = 1, "trailing";
    }
}

named_enum! {
    /// A kind of solution of a linear functional system.
    SolutionKind {
        /// Rational functions.
        Rational = 0, "rational";
        /// Polynomials.
        Polynomial = 1, "polynomial";
        /// Power series.
        Series = 2, "series";
        /// Laurent series.
        Laurent = 3, "laurent";
    }
}

/// What the first lifting of a call is to do for a cluster, and then what came of it.
#[derive(Debug)]
pub(crate) enum Exchange {
    /// Compute the share with this number.
    Produce(u64),
    /// Lift these encoded images.
    Consume(Vec<Vec<u8>>),
    /// The encoded images of the share.
    Produced(Vec<Vec<u8>>),
    /// The images did not suffice.
    Short,
    /// Later liftings run in this process.
    Over,
}

/// How to read, compute and print. A task ignores the settings that it does not list in [`Task::settings`].
///
/// ```
/// let options = ore::Options::new().shifts([0, 2]).transformation(true).threads(2);
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) budget: Budget,
    pub(crate) method: Method,
    pub(crate) certify: bool,
    pub(crate) primitive: bool,
    pub(crate) products: Option<Products>,
    pub(crate) seed: Option<u64>,
    pub(crate) checkpoint: Option<PathBuf>,
    /// The part that this call plays in a run shared among processes.
    pub(crate) exchange: Option<Arc<Mutex<Exchange>>>,
    pub(crate) shifts: Option<Vec<i64>>,
    pub(crate) transformation: bool,
    pub(crate) columns: bool,
    pub(crate) order: Option<Vec<u64>>,
    pub(crate) degree_type: Option<Vec<u64>>,
    pub(crate) cofactors: bool,
    pub(crate) claim: Option<Task>,
    pub(crate) end: End,
    pub(crate) one_step: bool,
    pub(crate) kind: SolutionKind,
    pub(crate) terms: Option<u64>,
    pub(crate) skip: u64,
    pub(crate) point: Option<String>,
    pub(crate) start: Option<i64>,
    pub(crate) unknown: usize,
    pub(crate) first_order: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            budget: Budget::default(),
            method: Method::Auto,
            certify: false,
            primitive: false,
            products: None,
            seed: None,
            checkpoint: None,
            exchange: None,
            shifts: None,
            transformation: false,
            columns: false,
            order: None,
            degree_type: None,
            cofactors: false,
            claim: None,
            end: End::Leading,
            one_step: false,
            kind: SolutionKind::Rational,
            terms: None,
            skip: 0,
            point: None,
            start: None,
            unknown: 0,
            first_order: false,
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most threads to use. The default, 0, stands for all cores.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.budget.threads = threads;
        self
    }

    /// Ends a call that takes longer, with [`Status::Limit`](crate::Status::Limit).
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.budget.time = Some(limit);
        self
    }

    /// Ends a call during which the process would grow by more bytes, with [`Status::Limit`](crate::Status::Limit).
    #[must_use]
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.budget.memory = Some(bytes);
        self
    }

    /// Lets another thread watch and cancel the call.
    #[must_use]
    pub fn monitor(mut self, monitor: &Monitor) -> Self {
        self.budget.monitor = Some(monitor.clone());
        self
    }

    /// The algorithm. By default libore chooses.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Proves the answer, where the default may check it at random.
    #[must_use]
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// Scales each row of a form or basis to polynomial coefficients with no common factor.
    #[must_use]
    pub fn primitive(self, primitive: bool) -> Self {
        Self { primitive, ..self }
    }

    /// How a text such as `D*t` is read. By default it is refused where the readings differ.
    #[must_use]
    pub fn products(self, products: Products) -> Self {
        Self { products: Some(products), ..self }
    }

    /// Fixes the primes and points at which images are taken. The final check still draws fresh ones.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Uses no processor-specific instructions. The answer is the same.
    #[must_use]
    pub fn portable(mut self, portable: bool) -> Self {
        self.budget.portable = portable;
        self
    }

    /// A folder in which modular images are saved as they finish, and from which a later run goes on.
    #[must_use]
    pub fn checkpoint(self, checkpoint: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(checkpoint.into()), ..self }
    }

    /// One integer for each column, added to its degrees; for a nullspace or an order basis, one for each row.
    #[must_use]
    pub fn shifts(self, shifts: impl Into<Vec<i64>>) -> Self {
        Self { shifts: Some(shifts.into()), ..self }
    }

    /// Also gives the transformation.
    #[must_use]
    pub fn transformation(self, transformation: bool) -> Self {
        Self { transformation, ..self }
    }

    /// Works on columns, with multipliers on the right.
    #[must_use]
    pub fn columns(self, columns: bool) -> Self {
        Self { columns, ..self }
    }

    /// The order to reach: one for all columns, or one for each. The default is mN + 1, for m rows of degree N.
    #[must_use]
    pub fn order(self, order: impl Into<Vec<u64>>) -> Self {
        Self { order: Some(order.into()), ..self }
    }

    /// The degrees wanted of an order basis, one for each row.
    #[must_use]
    pub fn degree_type(self, degree_type: impl Into<Vec<u64>>) -> Self {
        Self { degree_type: Some(degree_type.into()), ..self }
    }

    /// Also gives the cofactors.
    #[must_use]
    pub fn cofactors(self, cofactors: bool) -> Self {
        Self { cofactors, ..self }
    }

    /// The task whose answer [`Task::Verify`] checks.
    #[must_use]
    pub fn claim(self, claim: Task) -> Self {
        Self { claim: Some(claim), ..self }
    }

    /// Which coefficient is made regular. The default is the leading one.
    #[must_use]
    pub fn end(self, end: End) -> Self {
        Self { end, ..self }
    }

    /// Uses one kernel vector at a time in EG-eliminations.
    #[must_use]
    pub fn one_step(self, one_step: bool) -> Self {
        Self { one_step, ..self }
    }

    /// The kind of solutions. The default is rational.
    #[must_use]
    pub fn kind(self, kind: SolutionKind) -> Self {
        Self { kind, ..self }
    }

    /// The number of terms of a series or of a sequence. The default is 10.
    #[must_use]
    pub fn terms(self, terms: u64) -> Self {
        Self { terms: Some(terms), ..self }
    }

    /// The number of first terms of a sequence that are left out of the answer. The default is 0.
    #[must_use]
    pub fn skip(self, skip: u64) -> Self {
        Self { skip, ..self }
    }

    /// The rational point at which series are expanded, such as `"-1/2"`. The default is 0.
    #[must_use]
    pub fn point(self, point: impl Into<String>) -> Self {
        Self { point: Some(point.into()), ..self }
    }

    /// The first index at which a recurrence holds. By default it is unrolled from 0, and desingularised everywhere.
    #[must_use]
    pub fn start(self, start: i64) -> Self {
        Self { start: Some(start), ..self }
    }

    /// The unknown to uncouple, counted from 0.
    #[must_use]
    pub fn unknown(self, unknown: usize) -> Self {
        Self { unknown, ..self }
    }

    /// Takes the input as the matrix A of the first-order system X·y = A·y.
    #[must_use]
    pub fn first_order(self, first_order: bool) -> Self {
        Self { first_order, ..self }
    }
}
