//! The tasks that are built on the forms.

use ore::{Matrix, Method, Status, Task, Term};

use crate::common::{RINGS, Sampler, matrix, product, ring, stack};
use crate::{METHODS, first, has_inverse_sigma, is_shift_ring, plain, served};

fn sum(a: &Matrix, b: &Matrix) -> Matrix {
    a.add(b, &plain()).unwrap()
}

fn degree(matrix: &Matrix) -> Option<i64> {
    matrix.terms().map(|term| term.powers[0]).max()
}

#[test]
fn divisions_on_both_sides() {
    for description in RINGS {
        let mut sampler = Sampler::new(description, 20);
        for (size, divisor) in
            [(1, sampler.matrix(1, 1, 2)), (2, sampler.hidden(2, 2, 2)), (2, sampler.hidden(2, 2, 1))]
        {
            let a = product(&[&sampler.scaling(size), &sampler.matrix(size, size, 4 - size)]);
            if divisor.is_zero() {
                continue;
            }
            let right = a.right_divide(&divisor, &plain()).unwrap();
            assert_eq!(sum(&product(&[&right.quotient, &divisor]), &right.remainder), a, "{description}");
            assert!(size > 1 || degree(&right.remainder) < degree(&divisor));
            let moved = sum(&a, &product(&[&sampler.matrix(size, size, 1), &divisor]));
            assert_eq!(moved.reduce(&divisor, &plain()).unwrap().remainder, right.remainder, "{description}");
            assert!(
                a.verify(Task::RightDivide, &[&divisor, &right.quotient, &right.remainder], &plain()).unwrap().holds
            );
            if has_inverse_sigma(description) {
                let left = a.left_divide(&divisor, &plain()).unwrap();
                assert_eq!(sum(&product(&[&divisor, &left.quotient]), &left.remainder), a, "{description}");
                assert!(size > 1 || degree(&left.remainder) < degree(&divisor));
            }
        }
    }
}

#[test]
fn inverses_and_linear_equations() {
    for (description, method) in RINGS.iter().flat_map(|description| METHODS.map(|method| (description, method))) {
        println!("{description}, {}", method.name());
        let (mut sampler, options) = (Sampler::new(description, 21), plain().method(method));
        let u = product(&[&sampler.scaling(2), &sampler.unimodular(2)]);
        let Some(inverse) = served(method, u.inverse(&options)) else { continue };
        assert_eq!(Ok(product(&[&u, &inverse])), Matrix::identity(u.ring(), 2));
        let (tall, wide, one) =
            (u.submatrix(&[0, 1], &[1]).unwrap(), u.submatrix(&[1], &[0, 1]).unwrap(), matrix(u.ring(), "[[1]]"));
        assert_eq!(product(&[&tall.inverse(&options).unwrap(), &tall]), one);
        if has_inverse_sigma(description) {
            assert_eq!(product(&[&wide, &wide.inverse(&options).unwrap()]), one);
        }

        let operator = matrix(u.ring(), &format!("[[{} + 1]]", u.ring().operators().next().unwrap()));
        let proper = product(&[&tall, &operator]);
        assert_eq!(proper.inverse(&options).unwrap_err().status(), Status::NoSuchObject);
        assert_eq!(proper.solve(&one, &options).unwrap_err().status(), Status::NoSuchObject);
        let rhs = product(&[&sampler.matrix(2, 2, 1), &proper]);
        assert_eq!(product(&[&proper.solve(&rhs, &options).unwrap(), &proper]), rhs);
    }
}

#[test]
fn left_divisors_and_right_multiples() {
    for description in RINGS.iter().filter(|description| has_inverse_sigma(description)) {
        let (mut sampler, options) = (Sampler::new(description, 22), plain().cofactors(true));
        let common = sampler.matrix(1, 1, 1);
        let [a, b] = [0, 1].map(|_| product(&[&common, &sampler.matrix(1, 1, 1)]));
        let divisor = a.gcld(&[&b], &options).unwrap();
        assert_eq!(sum(&product(&[&a, &divisor.cofactors[0]]), &product(&[&b, &divisor.cofactors[1]])), divisor.form);
        let by_columns = plain().columns(true);
        assert!([&a, &b].iter().all(|input| input.reduce(&divisor.form, &by_columns).unwrap().holds), "{description}");
        let multiple = a.lcrm(&[&b], &options).unwrap();
        assert_eq!(
            [product(&[&a, &multiple.cofactors[0]]), product(&[&b, &multiple.cofactors[1]])],
            [0, 1].map(|_| multiple.form.clone())
        );
        assert!(a.verify(Task::Lcrm, &[&b, &multiple.form], &plain()).unwrap().holds);
    }
}

#[test]
fn coprimality_agrees_with_the_divisor() {
    let (mut coprime, mut by_one_image) = ([0, 0], 0);
    for description in RINGS {
        let mut sampler = Sampler::new(description, 23);
        for (size, common) in [(1, 0), (1, 1), (2, 0), (2, 1)] {
            let common = sampler.matrix(size, size, common);
            let [a, b] = [0, 1].map(|_| product(&[&sampler.matrix(size, size, 1), &common]));
            let expected = Ok(a.gcrd(&[&b], &plain()).unwrap().form) == Matrix::identity(a.ring(), size);
            let answer = ore::run(Task::AreCoprime, &[&a, &b], &plain()).unwrap();
            assert_eq!(answer.holds(), expected, "{description}");
            assert_eq!(a.are_coprime(&[&b], &plain().method(Method::Direct)).unwrap(), expected);
            coprime[usize::from(expected)] += 1;
            by_one_image += usize::from(answer.method() == Method::Modular && answer.is_proved());
        }
    }
    assert!(coprime[0] >= 30 && coprime[1] >= 30 && by_one_image >= 25, "{coprime:?}, {by_one_image}");
}

#[test]
fn rank_profiles_skip_what_depends_on_the_earlier() {
    for (description, method) in RINGS.iter().flat_map(|description| METHODS.map(|method| (description, method))) {
        let mut sampler = Sampler::new(description, 24);
        let [u, v] = [0, 1].map(|_| sampler.operator(1));
        let rows = matrix(&sampler.ring, &format!("[[0, 0], [1, 0], [{u}, 0], [{v}, 1], [1, {u}]]"));
        let columns = matrix(&sampler.ring, &format!("[[1, {v}, 0, {u}], [0, 0, 0, 1]]"));
        let Some(found) = served(method, product(&[&rows, &columns]).rank_profile(&plain().method(method))) else {
            continue;
        };
        assert_eq!((found.rank, found.row_profile, found.column_profile), (2, vec![1, 3], vec![0, 3]), "{description}");
    }
}

#[test]
fn determinants_and_their_degrees_are_multiplicative() {
    for description in RINGS {
        let mut sampler = Sampler::new(description, 25);
        let (a, b) = (product(&[&sampler.scaling(2), &sampler.hidden(2, 2, 2)]), sampler.matrix(2, 2, 1));
        let both = product(&[&a, &b]);
        let [x, y, z] = [&a, &b, &both].map(|matrix| matrix.determinant_degree(&plain()).unwrap());
        assert_eq!(x.zip(y).map(|(x, y)| x + y), z, "{description}");
        assert_eq!(sampler.hidden(2, 2, 1).determinant_degree(&plain()), Ok(None));
        if description.contains(';') {
            assert_eq!(a.determinant(&plain()).unwrap_err().status(), Status::Unsupported);
            continue;
        }
        let entry = |row, column| both.get(row, column).unwrap();
        let expanded =
            product(&[&entry(0, 0), &entry(1, 1)]).subtract(&product(&[&entry(0, 1), &entry(1, 0)]), &plain()).unwrap();
        assert_eq!(degree(&expanded), z.map(|z| z as i64));
        for method in METHODS {
            assert!(served(method, both.determinant(&plain().method(method))).is_none_or(|found| found == expanded));
        }
    }
}

#[test]
fn full_rank_decompositions() {
    for description in RINGS.iter().filter(|description| is_shift_ring(description)) {
        let mut sampler = Sampler::new(description, 26);
        let operator = sampler.ring.operators().next().unwrap().to_owned();
        let singular = matrix(&sampler.ring, &format!("[[1, 1], [1 + {operator}, 1]]"));
        for f in [product(&[&sampler.scaling(2), &singular, &sampler.matrix(2, 2, 0)]), sampler.hidden(3, 2, 1)] {
            let found = f.full_rank_decomposition(&plain().transformation(true)).unwrap();
            assert_eq!((product(&[&found.factor, &found.form]), found.rank), (f.clone(), f.rank(&plain()).unwrap()));
            let zero = Matrix::zero(f.ring(), f.rows() - found.rank, 2).unwrap();
            assert_eq!(
                product(&[found.transformation.as_ref().unwrap(), &f]),
                stack(&[&found.form, &zero]),
                "{description}"
            );
            let trailing =
                Matrix::from_terms(f.ring(), found.rank, 2, found.form.terms().filter(|term| term.powers == [0]));
            assert_eq!(trailing.unwrap().rank(&plain()), Ok(found.rank), "{description}");
            assert!(f.verify(Task::FullRankDecomposition, &[&found.form, &found.factor], &plain()).unwrap().holds);
        }
    }
}

/// The determinant that defines a subresultant (Cheng 2003, section 4.6), taken in the commutative ring.
fn subresultant(a: &Matrix, b: &Matrix, index: i64) -> Matrix {
    let operator = a.ring().operators().next().unwrap();
    let (high, low) = (degree(a).unwrap(), degree(b).unwrap());
    let (size, mut terms) = ((high + low - 2 * index) as usize, Vec::new());
    let multiples =
        [(a, low), (b, high)].into_iter().flat_map(|(f, count)| (0..count - index).rev().map(move |power| (f, power)));
    for (row, (f, power)) in multiples.enumerate() {
        for term in product(&[&matrix(a.ring(), &format!("[[{operator}^{power}]]")), f]).terms() {
            if term.powers[0] > index {
                let column = (high + low - index - 1 - term.powers[0]) as usize;
                terms.push(Term { row, column, powers: vec![0], ..term.clone() });
            }
            terms.push(Term { row, column: size - 1, ..term });
        }
    }
    let description = a.ring().to_string();
    let commutative = ring(&format!("{}[{operator}]", description.split('[').next().unwrap()));
    let determinant = Matrix::from_terms(&commutative, size, size, terms).unwrap().determinant(&plain()).unwrap();
    Matrix::from_terms(a.ring(), 1, 1, determinant.terms()).unwrap()
}

#[test]
fn subresultants_are_their_determinants() {
    let mut counts = [0, 0];
    for description in RINGS.iter().filter(|description| is_shift_ring(description)) {
        let mut sampler = Sampler::new(description, 27);
        let operator = sampler.ring.operators().next().unwrap().to_owned();
        let (common, gap) = (sampler.matrix(1, 1, 1), matrix(&sampler.ring, &format!("[[{operator}^3 + 1]]")));
        let pairs = [
            [sampler.matrix(1, 1, 2), sampler.matrix(1, 1, 2)],
            [sampler.matrix(1, 1, 1), product(&[&sampler.scaling(1), &sampler.matrix(1, 1, 3)])],
            [2, 1].map(|degree| product(&[&sampler.matrix(1, 1, degree), &common])),
            [sum(&product(&[&sampler.matrix(1, 1, 1), &gap]), &sampler.matrix(1, 1, 0)), gap],
        ];
        for [a, b] in pairs.iter().filter(|pair| !pair.iter().any(Matrix::is_zero)) {
            let found = a.subresultants(b, &plain()).unwrap();
            assert_eq!(found.len() as i64, degree(a).min(degree(b)).unwrap());
            for (index, found) in found.iter().enumerate() {
                assert_eq!(found, &subresultant(a, b, index as i64), "{description}: {a}, {b}, index {index}");
                counts[usize::from(found.is_zero())] += 1;
            }
        }
    }
    assert!(counts[0] >= 50 && counts[1] >= 10, "{counts:?}");
}

#[test]
fn a_degree_type_gives_the_hermite_pade_approximant() {
    let ring = ring("QQ[z]");
    let f = matrix(&ring, "[[-1], [1 + z + z^2/2 + z^3/6 + z^4/24]]");
    for method in METHODS {
        let found = f.order_basis(&plain().method(method).degree_type([3, 2])).unwrap();
        assert_eq!((found.degree, found.order), (vec![3, 2], vec![5]));
        assert_eq!(found.basis.submatrix(&[1], &[0, 1]).unwrap(), matrix(&ring, "[[z^2 + 6*z + 12, z^2 - 6*z + 12]]"));
    }
}

#[test]
fn primitive_rows_carry_their_transformation() {
    let ring = ring("QQ(t)[D; differential]");
    let f = matrix(&ring, "[[-6*t^2*D - 4*t, 2*t], [-3*t*D - 2, 1]]");
    for method in METHODS {
        let found = f.popov(&plain().method(method).primitive(true).transformation(true)).unwrap();
        assert_eq!(found.form, matrix(&ring, "[[3*t*D + 2, -1], [0, 0]]"));
        assert_eq!(found.transformation.unwrap(), matrix(&ring, "[[-1/(2*t), 0], [-1/(2*t), 1]]"));
    }
}

#[test]
fn extreme_shifts_are_compared() {
    let ring = ring("QQ(n)[S; shift]");
    let f = matrix(&ring, "[[n*S, 1], [0, 0], [0, n*S^2 + 1]]");
    let options = plain().shifts([1 << 62, -(1 << 62)]);
    let found = f.leading_matrix(&options).unwrap();
    assert_eq!(found.leading, matrix(&ring, "[[n, 0], [0, 0], [0, n + 2^63 - 1]]"));
    assert_eq!((found.pivots, found.pivot_degrees), (vec![Some(0), None, Some(1)], vec![Some(1), None, Some(2)]));
    assert_eq!(found.degree, [(1 << 62) + 1, -(1 << 62) - 1, 2 - (1 << 62)]);
    for options in METHODS.map(|method| plain().method(method).shifts([i64::MAX, i64::MIN])) {
        assert_eq!(f.popov(&options), f.hermite(&plain()));
        assert_eq!(f.leading_matrix(&options).unwrap_err().status(), Status::Limit);
    }
    // This power of σ has no room in any machine, but the rank of the leading matrix does not need it.
    let g = matrix(&crate::common::ring("QQ(x)[Q; qshift 2]"), "[[Q, 0, 0], [0, x*Q, Q], [0, x, x]]");
    let options = plain().shifts([1 << 62, 0, 0]);
    assert_eq!(g.is_reduced(&options), Ok(true));
    assert_eq!(g.leading_matrix(&options).unwrap_err().status(), Status::Limit);
}

#[test]
fn matrices_without_rows_or_columns() {
    let ring = ring("QQ(n)[S; shift]");
    for ((rows, columns), method) in
        [(0, 0), (0, 2), (2, 0), (2, 2)].into_iter().flat_map(|size| METHODS.map(|method| (size, method)))
    {
        let (f, options) =
            (Matrix::zero(&ring, rows, columns).unwrap(), plain().method(method).transformation(true).cofactors(true));
        let identity = Matrix::identity(&ring, rows).unwrap();
        for form in [Matrix::popov, Matrix::hermite, Matrix::weak_popov, Matrix::row_reduce] {
            let found = form(&f, &options).unwrap();
            assert_eq!((&found.form, found.rank, found.transformation.as_ref()), (&f, 0, Some(&identity)));
        }
        assert_eq!(f.nullspace(&options), Ok(identity));
        assert_eq!(f.lclm(&[&f], &options).map(|found| found.form), f.submatrix(&[], &first(columns)));
        assert_eq!(f.inverse(&options).is_ok(), rows.min(columns) == 0);
        // Every other task answers or refuses, and none fails.
        for &task in Task::ALL.iter().filter(|&&task| (task as u32) < Task::Verify as u32) {
            let inputs = vec![&f; (*task.inputs().end()).min(2)];
            for options in [options.clone(), options.clone().certify(true).primitive(true).columns(true)] {
                let outcome = ore::run(task, &inputs, &options);
                assert!(outcome.err().is_none_or(|error| error.status() != Status::Internal), "{}", task.name());
            }
        }
    }
}
