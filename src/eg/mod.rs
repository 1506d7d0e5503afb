//! EG-eliminations over skew Laurent polynomials (Abramov and Bronstein 2002), and the maps that lead to such rings.

mod desingularization;
mod elimination;
mod laurent;
mod weyl;

pub(crate) use desingularization::{Desingularized, evaluated, index_of, machine_integer};
pub(crate) use elimination::{Eliminator, Vector, cleared, left_multiple, primitive, span};
pub(crate) use laurent::{Laurent, monomial, substituted};
pub(crate) use weyl::Weyl;
