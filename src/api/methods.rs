//! One method for each task, named as the command names it. Each is a typed view of [`run`].

use super::outcomes::*;
use super::run;
use crate::control::Error;
use crate::request::{Answer, Options, Part, Task};
use crate::ring::Matrix;

impl Matrix {
    fn answer(&self, task: Task, others: &[&Matrix], options: &Options) -> Result<Answer, Error> {
        run(task, &[&[self], others].concat(), options)
    }

    fn part<T: FromPart>(&self, task: Task, part: Part, others: &[&Matrix], options: &Options) -> Result<T, Error> {
        Ok(T::from_part(&self.answer(task, others, options)?, part))
    }
}

/// Normal forms and bases.
impl Matrix {
    /// The shifted Popov form, with the minimal multiplier on request.
    ///
    /// ```
    /// use ore::{Matrix, Options, Ring};
    ///
    /// let ring = Ring::parse("QQ(n)[S; shift]")?;
    /// let options = Options::new().transformation(true);
    /// let f = Matrix::parse(&ring, "[[1, n], [S, (n + 1)*S + 1]]", &options)?;
    /// let popov = f.popov(&options)?;
    /// assert_eq!(popov.form, Matrix::identity(&ring, 2)?);
    /// assert_eq!(popov.transformation.unwrap().multiply(&f, &options)?, popov.form);
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn popov(&self, options: &Options) -> Result<NormalForm, Error> {
        self.answer(Task::Popov, &[], options).map(NormalForm::new)
    }

    /// A shifted weak Popov form. It is not unique, and may depend on the method.
    pub fn weak_popov(&self, options: &Options) -> Result<NormalForm, Error> {
        self.answer(Task::WeakPopov, &[], options).map(NormalForm::new)
    }

    /// A shifted reduced form. It is not unique, and may depend on the method.
    pub fn row_reduce(&self, options: &Options) -> Result<NormalForm, Error> {
        self.answer(Task::RowReduce, &[], options).map(NormalForm::new)
    }

    /// The Hermite form, with the minimal multiplier on request.
    pub fn hermite(&self, options: &Options) -> Result<NormalForm, Error> {
        self.answer(Task::Hermite, &[], options).map(NormalForm::new)
    }

    /// The Popov basis of the left nullspace, or by columns of the right one.
    ///
    /// ```
    /// use ore::{Matrix, Options, Ring};
    ///
    /// let (ring, options) = (Ring::parse("QQ(t)[D; differential]")?, Options::new().primitive(true));
    /// let f = Matrix::parse(&ring, "[[t], [D]]", &options)?;
    /// assert_eq!(f.nullspace(&options)?, Matrix::parse(&ring, "[[t*D - 1, -t^2]]", &options)?);
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn nullspace(&self, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Nullspace, Part::Basis, &[], options)
    }

    /// FFreduce: the Mahler system and its residual.
    pub fn ffreduce(&self, options: &Options) -> Result<OrderBasis, Error> {
        self.answer(Task::Ffreduce, &[], options).map(OrderBasis::new)
    }

    /// The order basis in Popov form, for shifts or for a degree type.
    ///
    /// ```
    /// use ore::{Matrix, Options, Ring};
    ///
    /// // The Padé approximant (2 + z)/(2 − z) of the exponential.
    /// let (ring, options) = (Ring::parse("QQ[z]")?, Options::new().degree_type([2, 1]));
    /// let f = Matrix::parse(&ring, "[[-1], [1 + z + z^2/2]]", &options)?;
    /// let basis = f.order_basis(&options)?.basis;
    /// assert_eq!(basis.submatrix(&[1], &[0, 1])?, Matrix::parse(&ring, "[[-z - 2, z - 2]]", &options)?);
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn order_basis(&self, options: &Options) -> Result<OrderBasis, Error> {
        self.answer(Task::OrderBasis, &[], options).map(OrderBasis::new)
    }

    /// For shift polynomials, a product S·W where the trailing coefficient of W has full row rank.
    pub fn full_rank_decomposition(&self, options: &Options) -> Result<Decomposition, Error> {
        self.answer(Task::FullRankDecomposition, &[], options).map(Decomposition::new)
    }

    /// Proves or refutes an answer to a task. `rest` holds the other inputs, if any, and then the answer's matrices.
    ///
    /// ```
    /// use ore::{Matrix, Options, Ring, Task};
    ///
    /// let (ring, options) = (Ring::parse("QQ[z]")?, Options::new());
    /// let f = Matrix::parse(&ring, "[[1], [1]]", &options)?;
    /// let claim = Matrix::parse(&ring, "[[-z, z]]", &options)?;
    /// let verdict = f.verify(Task::Nullspace, &[&claim], &options)?;
    /// assert_eq!(verdict.reason.unwrap(), "the answer generates only a part of the nullspace");
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn verify(&self, claim: Task, rest: &[&Matrix], options: &Options) -> Result<Verdict, Error> {
        self.answer(Task::Verify, rest, &options.clone().claim(claim)).map(Verdict::new)
    }
}

/// Properties.
impl Matrix {
    /// The rank.
    pub fn rank(&self, options: &Options) -> Result<usize, Error> {
        self.part(Task::Rank, Part::Rank, &[], options)
    }

    /// The first independent rows and columns.
    pub fn rank_profile(&self, options: &Options) -> Result<RankProfile, Error> {
        self.answer(Task::RankProfile, &[], options).map(RankProfile::new)
    }

    /// Whether the matrix is in shifted Popov form.
    pub fn is_popov(&self, options: &Options) -> Result<bool, Error> {
        self.part(Task::IsPopov, Part::Holds, &[], options)
    }

    /// Whether no two rows share a pivot column.
    pub fn is_weak_popov(&self, options: &Options) -> Result<bool, Error> {
        self.part(Task::IsWeakPopov, Part::Holds, &[], options)
    }

    /// Whether the leading matrix of the nonzero rows has full row rank.
    pub fn is_reduced(&self, options: &Options) -> Result<bool, Error> {
        self.part(Task::IsReduced, Part::Holds, &[], options)
    }

    /// Whether the matrix is in Hermite form.
    pub fn is_hermite(&self, options: &Options) -> Result<bool, Error> {
        self.part(Task::IsHermite, Part::Holds, &[], options)
    }

    /// Whether the matrix is square and has an inverse.
    pub fn is_unimodular(&self, options: &Options) -> Result<bool, Error> {
        self.part(Task::IsUnimodular, Part::Holds, &[], options)
    }

    /// The leading matrix, with the pivot and the degree of each row.
    pub fn leading_matrix(&self, options: &Options) -> Result<LeadingMatrix, Error> {
        self.answer(Task::LeadingMatrix, &[], options).map(LeadingMatrix::new)
    }

    /// The determinant in a commutative ring, as a 1 by 1 matrix.
    pub fn determinant(&self, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Determinant, Part::Determinant, &[], options)
    }

    /// The degree of the Dieudonné determinant; `None` for a singular matrix.
    pub fn determinant_degree(&self, options: &Options) -> Result<Option<usize>, Error> {
        self.part(Task::DeterminantDegree, Part::DeterminantDegree, &[], options)
    }
}

/// Common divisors and multiples.
impl Matrix {
    /// The greatest common right divisor of this matrix and the others.
    pub fn gcrd(&self, others: &[&Matrix], options: &Options) -> Result<CommonForm, Error> {
        self.answer(Task::Gcrd, others, options).map(CommonForm::new)
    }

    /// The least common left multiple of this matrix and the others.
    ///
    /// ```
    /// use ore::{Matrix, Options, Ring};
    ///
    /// // The equation for both exp(t) and t.
    /// let (ring, options) = (Ring::parse("QQ(t)[D; differential]")?, Options::new().primitive(true));
    /// let read = |text| Matrix::parse(&ring, text, &options);
    /// let lclm = read("[[D - 1]]")?.lclm(&[&read("[[t*D - 1]]")?], &options)?;
    /// assert_eq!(lclm.form, read("[[(t - 1)*D^2 - t*D + 1]]")?);
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn lclm(&self, others: &[&Matrix], options: &Options) -> Result<CommonForm, Error> {
        self.answer(Task::Lclm, others, options).map(CommonForm::new)
    }

    /// The greatest common left divisor of this matrix and the others.
    pub fn gcld(&self, others: &[&Matrix], options: &Options) -> Result<CommonForm, Error> {
        self.answer(Task::Gcld, others, options).map(CommonForm::new)
    }

    /// The least common right multiple of this matrix and the others.
    pub fn lcrm(&self, others: &[&Matrix], options: &Options) -> Result<CommonForm, Error> {
        self.answer(Task::Lcrm, others, options).map(CommonForm::new)
    }

    /// Whether the GCRD of this matrix and the others, or by columns their GCLD, is the identity.
    pub fn are_coprime(&self, others: &[&Matrix], options: &Options) -> Result<bool, Error> {
        self.part(Task::AreCoprime, Part::Holds, others, options)
    }

    /// The subresultants of two shift polynomials, by increasing index.
    pub fn subresultants(&self, other: &Matrix, options: &Options) -> Result<Vec<Matrix>, Error> {
        self.part(Task::Subresultants, Part::Subresultants, &[other], options)
    }
}

/// Arithmetic.
impl Matrix {
    /// self + other.
    pub fn add(&self, other: &Matrix, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Add, Part::Sum, &[other], options)
    }

    /// self − other.
    pub fn subtract(&self, other: &Matrix, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Subtract, Part::Difference, &[other], options)
    }

    /// self·other.
    pub fn multiply(&self, other: &Matrix, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Multiply, Part::Product, &[other], options)
    }

    /// The transposed matrix of adjoint operators. Its [`ring`](Self::ring) is the adjoint ring.
    pub fn adjoint(&self, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Adjoint, Part::Adjoint, &[], options)
    }

    /// The Q and R with self = Q·divisor + R.
    pub fn right_divide(&self, divisor: &Matrix, options: &Options) -> Result<Division, Error> {
        self.answer(Task::RightDivide, &[divisor], options).map(Division::new)
    }

    /// The Q and R with self = divisor·Q + R.
    pub fn left_divide(&self, divisor: &Matrix, options: &Options) -> Result<Division, Error> {
        self.answer(Task::LeftDivide, &[divisor], options).map(Division::new)
    }

    /// The inverse: a left inverse if the matrix is tall, and a right inverse if it is wide.
    /// Where there is none, the status is [`NoSuchObject`](crate::Status::NoSuchObject).
    pub fn inverse(&self, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Inverse, Part::Inverse, &[], options)
    }

    /// The rows reduced by the Popov form of `module`.
    pub fn reduce(&self, module: &Matrix, options: &Options) -> Result<Reduction, Error> {
        self.answer(Task::Reduce, &[module], options).map(Reduction::new)
    }

    /// An X with X·self = rhs, or by columns with self·X = rhs.
    /// Where there is none, the status is [`NoSuchObject`](crate::Status::NoSuchObject).
    pub fn solve(&self, rhs: &Matrix, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Solve, Part::Solution, &[rhs], options)
    }

    /// The operators applied to columns of rational functions.
    pub fn apply(&self, functions: &Matrix, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Apply, Part::Values, &[functions], options)
    }
}

/// Linear functional systems.
impl Matrix {
    /// A basis of the solutions of self·y = 0, or of self·y = rhs·c, with one row (y, c) for each.
    pub fn solutions(&self, rhs: Option<&Matrix>, options: &Options) -> Result<Solutions, Error> {
        self.answer(Task::Solutions, rhs.as_slice(), options).map(Solutions::new)
    }

    /// A multiple of the denominator of every rational solution, as a 1 by 1 matrix.
    pub fn universal_denominator(&self, rhs: Option<&Matrix>, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::UniversalDenominator, Part::Denominator, rhs.as_slice(), options)
    }

    /// A bound on the degree of every polynomial solution; `None` if there is none but zero.
    pub fn degree_bound(&self, rhs: Option<&Matrix>, options: &Options) -> Result<Option<usize>, Error> {
        self.part(Task::DegreeBound, Part::Bound, rhs.as_slice(), options)
    }

    /// The dimension of the solution space.
    pub fn dimension(&self, options: &Options) -> Result<usize, Error> {
        self.part(Task::Dimension, Part::Dimension, &[], options)
    }

    /// The scalar equation of least order for one unknown, as a 1 by 1 matrix.
    pub fn uncouple(&self, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Uncouple, Part::Operator, &[], options)
    }

    /// The terms of the solution of a recurrence system with these initial values.
    pub fn unroll(&self, initial: &Matrix, rhs: Option<&Matrix>, options: &Options) -> Result<Matrix, Error> {
        self.part(Task::Unroll, Part::Values, &[&[initial], rhs.as_slice()].concat(), options)
    }

    /// EG-eliminations: see [`Task::Eg`].
    pub fn eg(&self, rhs: Option<&Matrix>, options: &Options) -> Result<Elimination, Error> {
        self.answer(Task::Eg, rhs.as_slice(), options).map(Elimination::new)
    }

    /// A recurrence system with a regular leading or trailing matrix: see [`Task::Desingularize`].
    pub fn desingularize(&self, rhs: Option<&Matrix>, options: &Options) -> Result<Desingularization, Error> {
        self.answer(Task::Desingularize, rhs.as_slice(), options).map(Desingularization::new)
    }

    /// The rational z with self·z = rhs, by x-adic lifting: see [`Task::LiftSolve`].
    pub fn lift_solve(&self, rhs: &Matrix, options: &Options) -> Result<LiftedSolution, Error> {
        self.answer(Task::LiftSolve, &[rhs], options).map(LiftedSolution::new)
    }

    /// An equivalent system of first order: see [`Task::FirstOrder`].
    pub fn first_order(&self, options: &Options) -> Result<FirstOrderSystem, Error> {
        self.answer(Task::FirstOrder, &[], options).map(FirstOrderSystem::new)
    }
}
