//! The proof of a Popov basis, from a witness that need not be trusted. `docs/proof.md` gives the argument.

use crate::control::{Error, Result, parallel_map, report};
use crate::exact::Reducer;
use crate::ring::{PopovProblem, Row, Twist, linear, product, shape};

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

/// Whether the rows are [F | I] with I from this column on, so that each element of their module shows its multiplier.
fn is_identity_from(rows: &[Row], start: usize) -> bool {
    rows.iter().enumerate().all(|(index, row)| {
        let expected = |column: usize| if column == index { std::slice::from_ref(&row.denominator) } else { &[] };
        row.entries[start..].iter().enumerate().all(|(column, entry)| entry == expected(column))
    })
}

/// The answer to the problem. Whatever `solve` returns, it is proved or refused.
pub(super) fn proved_answer(
    twist: &Twist,
    problem: &PopovProblem,
    solve: &dyn Fn(&PopovProblem) -> Result<Vec<Row>>,
) -> Result<Vec<Row>> {
    let (rows, shifts) = (&problem.rows, &problem.shifts);
    let range = |start: usize, end: usize| (start..end).collect::<Vec<_>>();
    let part = |rows: &[Row], columns: &[usize]| rows.iter().map(|row| row.select(columns)).collect::<Vec<_>>();
    let identity = shifts
        .len()
        .checked_sub(rows.len())
        .filter(|&start| start >= problem.eliminated && is_identity_from(rows, start));
    let witness = match identity {
        Some(_) => problem.clone(),
        None => {
            PopovProblem { eliminated: problem.eliminated, ..PopovProblem::form_with_multiplier(rows.clone(), shifts) }
        }
    };
    let kept = shifts.len() - problem.eliminated;
    let solved = solve(&witness)?;
    report("proving", 0, 2);
    let width = witness.shifts.len() - problem.eliminated;
    let (mut basis, multiplier) = (part(&solved, &range(0, kept)), part(&solved, &range(width - rows.len(), width)));
    drop(solved);
    if let Some(flaw) = shape::popov_flaw(&basis, &shifts[problem.eliminated..]) {
        return Err(failed(flaw));
    }
    // Scaling a row of the basis and of the multiplier alike changes nothing, and saves the denominators.
    let multiplier: Vec<Row> = multiplier.into_iter().map(Row::numerators).collect();
    let whole = |row: &Row| Row {
        entries: [&vec![Vec::new(); problem.eliminated][..], &row.entries].concat(),
        denominator: twist.domain().one(),
    };
    if !is_product(twist, &multiplier, rows, &basis.iter().map(whole).collect::<Vec<_>>()) {
        return Err(failed("the multiplier does not give the basis"));
    }
    basis.retain(|row| !row.is_zero());

    report("proving", 1, 2);
    let own_shifts = &witness.shifts[witness.shifts.len() - rows.len()..];
    if problem.eliminated > 0 {
        if image_shows_nullspace(twist, &part(rows, &range(0, problem.eliminated)), &multiplier, own_shifts) {
            return Ok(PopovProblem::form(Vec::new(), shifts[problem.eliminated..].to_vec()).answer_from(basis));
        }
        return Ok(problem.answer_from(proved_answer(
            twist,
            &PopovProblem::form(rows.clone(), shifts.clone()),
            solve,
        )?));
    }
    // For [F | I] it is enough, and far cheaper, that the form generates F and the other rows the nullspace.
    let by_blocks = |start: usize| {
        let (input, form) = (part(rows, &range(0, start)), part(&basis, &range(0, start)));
        let nullspace: Vec<Row> =
            form.iter().zip(&multiplier).filter(|(row, _)| row.is_zero()).map(|(_, u)| u.clone()).collect();
        shape::is_weak_popov(&form, &shifts[..start])
            && contains(twist, &form, &shifts[..start], &input)
            && image_shows_nullspace(twist, &input, &nullspace, own_shifts)
    };
    if !identity.is_some_and(by_blocks) && !contains(twist, &basis, shifts, rows) {
        return Err(failed("the basis does not generate the module"));
    }
    Ok(problem.answer_from(basis))
}

/// Whether one image proves that rows which annihilate the input generate its whole nullspace. It can only fail to.
///
/// Let them be reduced for some shifts, with counts up to c, and as many as the rank allows. A reduced basis of the
/// nullspace then has counts up to c too. So it is enough that their multiples fill the kernel of the Krylov matrix
/// for all counts up to c, and an image of that matrix can only have a larger kernel.
fn image_shows_nullspace(twist: &Twist, input: &[Row], rows: &[Row], shifts: &[i128]) -> bool {
    let Some(rank) = input.len().checked_sub(rows.len()) else { return false };
    let degrees = input.iter().map(|row| row.degree().unwrap_or(0) as i128).collect();
    let candidates = [vec![0; input.len()], degrees, shape::capped_shifts(shifts, shape::degree(rows) + 1)];
    let is_reduced = |shifts: &&Vec<i128>| shape::leading_rank_from_below(twist, rows, shifts) == rows.len();
    let Some(shifts) = candidates.iter().find(is_reduced) else { return false };

    let columns = input.first().map_or(0, |row| row.entries.len());
    let rank_is_shown = shape::leading_rank_from_below(twist, input, &vec![0; columns]) >= rank;
    let counts: Vec<i128> = shape::pivots(rows, shifts).iter().map(|pivot| pivot.count).collect();
    let mut top = counts.iter().copied().max().unwrap_or(-1);
    if !rank_is_shown {
        // From here on the Krylov matrix has more rank than a module of smaller rank has room for.
        let span = shifts.iter().max().unwrap_or(&0) + shape::degree(input) as i128;
        top = top.max(rank as i128 * span);
    }
    let up_to_top = |count: &i128| (top + 1 - count).max(0) as usize;
    let multiples: Vec<Row> =
        input.iter().zip(shifts).flat_map(|(row, shift)| row.multiples(twist, up_to_top(shift))).collect();
    let (length, count) = (shape::degree(&multiples) + 1, multiples.len());
    let found = linear::rank_from_below(twist.domain(), &linear::coefficients(multiples, &vec![length; columns]));
    count - found == counts.iter().map(up_to_top).sum::<usize>() && (rank_is_shown || found.div_ceil(length) >= rank)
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
            proved_answer(&twist, &problem, &|_| Ok(vec![Row { entries: entries.clone(), denominator: domain.one() }]))
        };
        assert_eq!(outcome(1, 0, 1).unwrap(), direct::popov(&twist, &problem));
        assert!(outcome(2, 1, 1).unwrap_err().message().ends_with("does not generate the module"));
        assert!(outcome(0, 0, 1).unwrap_err().message().ends_with("does not give the basis"));
        assert!(outcome(1, 0, 2).unwrap_err().message().ends_with("not monic"));
    }

    #[test]
    fn an_image_shows_only_the_whole_nullspace() {
        let ring = crate::Ring::parse("QQ(t)[D; differential]").unwrap();
        let shows = |input: &str, rows: &str| {
            let [input, rows] = [input, rows]
                .map(|text| crate::Matrix::parse(&ring, text, &Default::default()).unwrap().to_rows().unwrap());
            image_shows_nullspace(ring.twist().unwrap(), &input, &rows, &vec![0; input.len()])
        };
        assert!(shows("[[1], [1]]", "[[-1, 1]]"));
        assert!(!shows("[[1], [1]]", "[[-D, D]]"));
        // The rank of this input does not show in its leading matrix.
        assert!(shows("[[D, 1], [D^2, D + 1], [D, 1]]", "[[-1, 0, 1]]"));
        // The missing row has a higher degree than the one that is given.
        assert!(!shows("[[1, 1], [1, 1], [D^3, D^3]]", "[[-1, 1, 0]]"));
    }
}
