//! The verifier of answers that come from elsewhere.
//!
//! It trusts no method: every basis that it computes on the way passes the exact checks of [`certificate`].
//! Inside this file a refutation travels as an error of status [`Status::NoSuchObject`].

use super::certificate::{self, contains, is_product};
use super::settings::{self, Axis};
use super::{chooser, divisors, forms, mahler_certificate, orders, properties, shift_polynomials, sides};
use crate::control::{Error, Result, Status};
use crate::exact::Reducer;
use crate::request::{Answer, Method, Options, Part, Task, Value};
use crate::ring::{Matrix, PopovProblem, Row, Twist, shape};

fn require(holds: bool, reason: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::no_such_object(reason)) }
}

fn require_no(flaw: Option<&str>) -> Result<()> {
    flaw.map_or(Ok(()), |flaw| require(false, flaw))
}

/// The rows of a part of the answer, which must have this many columns and, if that is given, this many rows.
fn rows_of(part: &Matrix, name: &str, rows: Option<usize>, columns: usize) -> Result<Vec<Row>> {
    // The text of a matrix without rows does not tell its columns.
    let fits = rows.is_none_or(|rows| rows == part.rows()) && (part.columns() == columns || part.rows() == 0);
    require(fits, &format!("the {name} has the wrong size"))?;
    part.to_rows()
}

/// The matrices of an answer that can be verified: their names, and how many must be given.
fn claimed_parts(task: Task) -> Option<(&'static [&'static str], usize)> {
    use Task::*;
    Some(match task {
        Popov | WeakPopov | RowReduce | Hermite => (&["form", "transformation"], 1),
        Gcrd | Lclm | Gcld | Lcrm => (&["form"], 1),
        Nullspace => (&["basis"], 1),
        OrderBasis => (&["basis", "residual"], 1),
        Ffreduce => (&["basis", "residual"], 2),
        RightDivide | LeftDivide => (&["quotient", "remainder"], 2),
        FullRankDecomposition => (&["form", "factor"], 2),
        Reduce => (&["remainder"], 1),
        Inverse | Solve | Add | Subtract | Multiply | Adjoint | Apply | Determinant | LeadingMatrix => (&["answer"], 1),
        _ => return None,
    })
}

pub(super) fn verify(matrices: &[&Matrix], options: &Options) -> Result<Answer> {
    let task =
        options.claim.ok_or_else(|| Error::bad_input("`verify` needs a claim: the task whose answer is given"))?;
    let name = task.name();
    let (parts, needed) = claimed_parts(task).ok_or_else(|| {
        Error::unsupported(format!("answers of `{name}` cannot be verified; compute one and certify it"))
    })?;
    let count = if *task.inputs().end() == usize::MAX { matrices.len() - 1 } else { *task.inputs().start() };
    if !(count + needed..=count + parts.len()).contains(&matrices.len()) {
        let optional = parts.get(needed).map_or(String::new(), |part| format!(" and, if wanted, the {part}"));
        let list = parts[..needed].join(" and the ");
        return Err(Error::bad_input(format!("to verify `{name}`, give its inputs, then the {list}{optional}")));
    }
    // Only the adjoint lies in a ring of its own.
    let alike = if task == Task::Adjoint { &matrices[..count] } else { matrices };
    if alike.iter().any(|matrix| matrix.ring() != matrices[0].ring()) {
        return Err(Error::bad_input("the matrices of `verify` lie in different rings"));
    }
    let (task, options) = sides::on_rows(task, options);
    let judge = |matrices: &[&Matrix]| {
        let (inputs, claim) = matrices.split_at(count);
        let answer = Answer::new(Method::Direct, true);
        match check(task, inputs, claim, &options) {
            Ok(()) => Ok(answer.with(Part::Holds, Value::Boolean(true))),
            Err(error) if error.status() == Status::NoSuchObject => {
                let reason = Value::Text(error.message().to_owned());
                Ok(answer.with(Part::Holds, Value::Boolean(false)).with(Part::Reason, reason))
            }
            Err(error) => Err(error),
        }
    };
    if options.columns { sides::mirrored(matrices, judge) } else { judge(matrices) }
}

fn check(task: Task, inputs: &[&Matrix], claim: &[&Matrix], options: &Options) -> Result<()> {
    use Task::*;
    let input = inputs[0];
    let verifier = || Ok::<_, Error>(Verifier { twist: input.ring().twist()?, options });
    let equals = |left: &Matrix, right: &Matrix, result: &Matrix, reason: &str| {
        require(left.columns() == right.rows() && left.times(right)? == *result, reason)
    };
    match task {
        Popov | WeakPopov | RowReduce | Hermite => verifier()?.form(task, input, claim),
        Nullspace => {
            let shifts = settings::shifts(input, Axis::Rows, options)?;
            let problem = PopovProblem::eliminating(Row::with_identity(input.to_rows()?), input.columns(), &shifts);
            verifier()?.basis(&problem, claim[0], "the nullspace")
        }
        Gcrd => {
            let problem =
                PopovProblem::form(divisors::stack(inputs, options)?, settings::shifts(input, Axis::Columns, options)?);
            verifier()?.basis(&problem, claim[0], "the sum of the modules")
        }
        Lclm => verifier()?.basis(
            &divisors::intersection(inputs, false, options)?,
            claim[0],
            "the intersection of the modules",
        ),
        OrderBasis => verifier()?.order_basis(input, claim),
        Ffreduce => {
            let rows = orders::cleared_rows(input)?;
            let order = settings::order(input, &rows, options)?;
            let basis = rows_of(claim[0], "basis", Some(input.rows()), input.rows())?;
            let residual = rows_of(claim[1], "residual", Some(input.rows()), input.columns())?;
            require_no(mahler_certificate::flaw(input.ring().twist()?, &rows, &order, &basis, &residual))
        }
        RightDivide => verifier()?.division(inputs, claim),
        FullRankDecomposition => {
            equals(claim[1], claim[0], input, "the factor times the form is not the input")?;
            verifier()?.full_rank(input, claim[0])
        }
        Solve => equals(claim[0], input, inputs[1], "the equation does not hold"),
        Inverse => {
            let (left, right) = if input.rows() < input.columns() { (input, claim[0]) } else { (claim[0], input) };
            let identity = Matrix::identity_of(input.ring(), input.rows().min(input.columns()));
            equals(left, right, &identity, "the product with the input is not the identity")
        }
        _ => {
            let answer = super::run_on_rows(task, inputs, &options.clone().certify(true))?;
            let (main, _) = answer.parts().next().expect("an answer has a part");
            require(answer.matrix(main) == Some(claim[0]), &format!("the {} is another matrix", main.name()))
        }
    }
}

struct Verifier<'a> {
    twist: &'a Twist,
    options: &'a Options,
}

impl Verifier<'_> {
    /// The proved answer to a problem.
    fn solve(&self, problem: &PopovProblem) -> Result<Vec<Row>> {
        let options = self.options.clone().certify(false);
        let witness = |witness: &PopovProblem| Ok(chooser::popov_basis(self.twist, witness, &options)?.value);
        certificate::proved_answer(self.twist, problem, &witness)
    }

    fn popov_form(&self, rows: &[Row], shifts: &[i128]) -> Result<Vec<Row>> {
        self.solve(&PopovProblem::form(rows.to_vec(), shifts.to_vec()))
    }

    /// With the option `primitive`, the rows may have any scaling.
    fn popov_shape(&self, rows: &[Row], shifts: &[i128]) -> Result<()> {
        let monic = |row: &Row| {
            row.pivot(shifts).filter(|_| self.options.primitive).map_or(row.clone(), |pivot| row.clone().monic(pivot))
        };
        require_no(shape::popov_flaw(&rows.iter().map(monic).collect::<Vec<_>>(), shifts))
    }

    fn basis(&self, problem: &PopovProblem, claim: &Matrix, module: &str) -> Result<()> {
        let shifts = &problem.shifts[problem.eliminated..];
        let rows = rows_of(claim, "basis", None, shifts.len())?;
        require(!rows.iter().any(Row::is_zero), "a basis has no zero element")?;
        self.popov_shape(&rows, shifts)?;
        let proved = self.solve(problem)?;
        require(contains(self.twist, &proved, shifts, &rows), &format!("an element lies outside {module}"))?;
        require(contains(self.twist, &rows, shifts, &proved), &format!("the answer generates only a part of {module}"))
    }

    fn form(&self, task: Task, input: &Matrix, claim: &[&Matrix]) -> Result<()> {
        let (twist, count) = (self.twist, input.rows());
        let (rows, shifts) = (input.to_rows()?, forms::shifts_of(task, input, self.options)?);
        // Zero rows may be left out of a form that comes without its transformation.
        let form = rows_of(claim[0], "form", claim.get(1).map(|_| count), input.columns())?;
        require(form.len() <= count, "the form has the wrong size")?;
        match task {
            Task::RowReduce => {
                require(shape::is_reduced(twist, &form, &shifts), "the leading matrix does not have full rank")?
            }
            Task::WeakPopov => require(shape::is_weak_popov(&form, &shifts), "two pivots share a column")?,
            _ => self.popov_shape(&form, &shifts)?,
        }
        let multiplier = claim.get(1).map(|part| rows_of(part, "transformation", Some(count), count)).transpose()?;
        match &multiplier {
            Some(multiplier) => require(
                is_product(twist, multiplier, &rows, &form),
                "the transformation does not take the input to the form",
            )?,
            None => require(
                contains(twist, &self.popov_form(&rows, &shifts)?, &shifts, &form),
                "an element lies outside the module of the input",
            )?,
        }
        let basis = if shape::is_weak_popov(&form, &shifts) { form.clone() } else { self.popov_form(&form, &shifts)? };
        require(contains(twist, &basis, &shifts, &rows), "the form generates a proper submodule of the input's")?;

        let (Some(multiplier), none) = (multiplier, vec![0; count]) else { return Ok(()) };
        let pivots = shape::pivots(&self.popov_form(&multiplier, &none)?, &none);
        require(properties::is_identity(&pivots, count), "the transformation is not unimodular")?;
        if matches!(task, Task::WeakPopov | Task::RowReduce) {
            return Ok(());
        }
        let (upper, nullspace) = multiplier.split_at(shape::pivots(&form, &shifts).len());
        let minimal = self.popov_shape(nullspace, &none).is_ok() && self.are_reduced(upper, nullspace, &none);
        require(minimal, "the transformation is unimodular, but it is not the minimal multiplier")
    }

    /// Whether no term of the rows can be cancelled by a basis in weak Popov form.
    fn are_reduced(&self, rows: &[Row], basis: &[Row], shifts: &[i128]) -> bool {
        let reducer = Reducer::new(self.twist, shifts, basis.iter().cloned());
        rows.iter().all(|row| reducer.reducible_term(row).is_none())
    }

    fn order_basis(&self, input: &Matrix, claim: &[&Matrix]) -> Result<()> {
        let rows = input.to_rows()?;
        let (order, shifts) = settings::order_and_shifts(input, &rows, self.options)?;
        self.basis(&orders::problem(self.twist, &rows, &order, &shifts), claim[0], "the module of that order")?;
        let Some(claimed) = claim.get(1) else { return Ok(()) };
        let claimed = rows_of(claimed, "residual", Some(input.rows()), input.columns())?;
        let residual = orders::residual(self.twist, &claim[0].to_rows()?, &rows, &order);
        let agrees = residual.is_some_and(|residual| residual.iter().zip(&claimed).all(|(a, b)| a.equals(b)));
        require(agrees, "the basis times the input is not the residual times X^order")
    }

    fn division(&self, inputs: &[&Matrix], claim: &[&Matrix]) -> Result<()> {
        settings::require_equal_columns(inputs, self.options)?;
        let (dividend, divisor, shifts) = (inputs[0], inputs[1].to_rows()?, vec![0; inputs[0].columns()]);
        let quotient = rows_of(claim[0], "quotient", Some(dividend.rows()), divisor.len())?;
        let rest = rows_of(claim[1], "remainder", Some(dividend.rows()), dividend.columns())?;
        let multiple = if rest.is_empty() { Vec::new() } else { dividend.plus(&claim[1].negated())?.to_rows()? };
        require(
            is_product(self.twist, &quotient, &divisor, &multiple),
            "the quotient and the remainder do not give the dividend",
        )?;
        require(
            self.are_reduced(&rest, &self.popov_form(&divisor, &shifts)?, &shifts),
            "the remainder can be reduced further",
        )
    }

    fn full_rank(&self, input: &Matrix, form: &Matrix) -> Result<()> {
        let (twist, rows) = (shift_polynomials::shift_twist(input.ring())?, form.to_rows()?);
        let regular =
            !rows.iter().any(Row::is_zero) && shift_polynomials::has_regular_trailing_coefficient(twist, &rows);
        require(regular, "the trailing coefficient of the form does not have full row rank")?;
        let rank = self.popov_form(&input.to_rows()?, &vec![0; input.columns()])?.len();
        require(rank == rows.len(), "the form has more rows than the rank of the input")
    }
}
