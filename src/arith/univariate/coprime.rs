//! Squarefree and coprime parts, which stand in for a factorisation.

use crate::arith::Poly;

/// A nonzero polynomial without its factors that are free of the variable.
pub(crate) fn primitive_in(poly: &Poly, variable: usize) -> Poly {
    let mut parts = poly.split(variable);
    Poly::remove_content(parts.iter_mut().map(|(_, part)| part));
    poly.domain().join(variable, parts).normalized()
}

/// Squarefree, pairwise coprime polynomials whose roots in the variable are those of the inputs. In characteristic 0.
pub(crate) fn coprime_basis<'a>(polys: impl IntoIterator<Item = &'a Poly>, variable: usize) -> Vec<Poly> {
    let mut basis: Vec<Poly> = Vec::new();
    let mut waiting: Vec<Poly> = polys.into_iter().map(|poly| primitive_in(poly, variable)).collect();
    while let Some(poly) = waiting.pop() {
        if poly.degree(variable) == 0 || basis.contains(&poly) {
            continue;
        }
        let repeated = poly.gcd(&poly.derivative(variable));
        if repeated.degree(variable) > 0 {
            // Of the higher multiplicities only the second is told apart, so that a high power takes one step.
            let simple = poly.div_exact(&repeated);
            waiting.extend([simple.gcd(&repeated), simple]);
            continue;
        }
        let mut shared = basis.iter().map(|member| member.gcd(&poly)).enumerate();
        match shared.find(|(_, common)| common.degree(variable) > 0) {
            Some((index, common)) => {
                waiting.extend([basis.swap_remove(index).div_exact(&common), poly.div_exact(&common), common]);
            }
            None => basis.push(poly),
        }
    }
    basis
}
