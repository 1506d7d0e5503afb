//! The proof of a Popov basis, from a witness that need not be trusted. `docs/proof.md` gives the argument.

use crate::control::{Error, Result, parallel_map, report};
use crate::exact::Reducer;
use crate::ring::{PopovProblem, Row, Twist, product, shape};

pub(super) fn failed(flaw: &str) -> Error {
    Error::internal(format!("a computed answer failed its proof: {flaw}"))
}

/// Whether left·right = result.
pub(super) fn is_product(twist: &Twist, left: &[Row], right: &[Row], result: &[Row]) -> bool {
    let Some(first) = result.first() else { return left.is_empty() };
    let rows = product(twist, left, right, first.entries.len());
    rows.len() == result.len()
        && parallel_map(rows.iter().zip(result), |(a, b)| a.equals(b)).into_iter().all(|equal| equal)
}

/// Whether the rows lie in the module of a basis in weak Popov form.
pub(super) fn contains(twist: &Twist, basis: &[Row], shifts: &[i128], rows: &[Row]) -> bool {
    Reducer::new(twist, shifts, basis.iter().cloned()).contains(rows)
}

/// Whether the rows are [F | I], so that each element of their module shows its own multiplier.
fn ends_in_identity(rows: &[Row], columns: usize) -> bool {
    let Some(start) = columns.checked_sub(rows.len()) else { return false };
    rows.iter().enumerate().all(|(index, row)| {
        let expected = |column: usize| if column == index { std::slice::from_ref(&row.denominator) } else { &[] };
        row.entries[start..].iter().enumerate().all(|(column, entry)| entry == expected(column))
    })
}

/// The Popov basis of the whole module, eliminated columns included. Whatever `solve` returns, it is proved or refused.
pub(super) fn proved_basis(
    twist: &Twist,
    problem: &PopovProblem,
    solve: impl FnOnce(&PopovProblem) -> Result<Vec<Row>>,
) -> Result<Vec<Row>> {
    let (rows, shifts) = (&problem.rows, &problem.shifts);
    let (mut basis, multiplier): (Vec<Row>, Vec<Row>);
    if ends_in_identity(rows, shifts.len()) {
        basis = solve(&PopovProblem::form(rows.clone(), shifts.clone()))?;
        let last: Vec<usize> = (shifts.len() - rows.len()..shifts.len()).collect();
        multiplier = basis.iter().map(|row| row.select(&last)).collect();
    } else {
        basis = solve(&PopovProblem::form_with_multiplier(rows.clone(), shifts))?;
        basis.retain(|row| row.entries[..shifts.len()].iter().any(|entry| !entry.is_empty()));
        multiplier = basis.iter_mut().map(|row| row.split_off(shifts.len())).collect();
    }
    report("proving", 0, 2);
    if let Some(flaw) = shape::popov_flaw(&basis, shifts) {
        return Err(failed(flaw));
    }
    // Scaling a row of the basis and of the multiplier alike changes nothing, and saves the denominators.
    let numerators = |rows: &[Row]| rows.iter().cloned().map(Row::numerators).collect::<Vec<_>>();
    if !is_product(twist, &numerators(&multiplier), rows, &numerators(&basis)) {
        return Err(failed("the multiplier does not give the basis"));
    }
    report("proving", 1, 2);
    if !contains(twist, &basis, shifts, rows) {
        return Err(failed("the basis does not generate the module"));
    }
    Ok(basis)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Domain;
    use crate::exact::direct;
    use crate::ring::Kind;

    /// A solver that answers for other rows, or spoils its answer, is found out by the matching half of the proof.
    #[test]
    fn a_false_witness_is_refused() {
        let domain = Domain { modulus: 0, variables: 1 };
        let twist = Twist::new(domain, Kind::Differential, 0).unwrap();
        let problem = PopovProblem::form(vec![Row::monomial(domain, 1, 0, 1)], vec![0]);
        let outcome = |basis: usize, multiplier: usize, scale: i32| {
            let mut entries = [basis, multiplier].map(|power| Row::monomial(domain, 1, 0, power).entries).concat();
            entries.iter_mut().flatten().for_each(|c| *c = c.scaled(&scale.into()));
            proved_basis(&twist, &problem, |_| Ok(vec![Row { entries, denominator: domain.one() }]))
        };
        assert_eq!(outcome(1, 0, 1).unwrap(), direct::popov(&twist, &problem));
        assert!(outcome(2, 1, 1).unwrap_err().message().ends_with("does not generate the module"));
        assert!(outcome(0, 0, 1).unwrap_err().message().ends_with("does not give the basis"));
        assert!(outcome(1, 0, 2).unwrap_err().message().ends_with("not monic"));
    }
}
