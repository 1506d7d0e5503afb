//! Worked examples from the papers, with the values that they print.

use ore::{Matrix, Method};

use crate::common::{matrix, product, ring};
use crate::{METHODS, plain, served};

/// Cheng 2003, example 1.1.
#[test]
fn from_a_matrix_to_its_popov_form() {
    let ring = ring("QQ[z]");
    let a = matrix(&ring, "[[z^4 + z^3 + 10*z + 4, 4*z^4 + 2*z^3 + z^2], [z^3 + 10, 4*z^3 + z^2]]");
    let b = matrix(&ring, "[[z^3 + 4, z^3 + z^2], [z^3 + 10, 4*z^3 + z^2]]");
    let d = matrix(&ring, "[[z^3 + 2, z^2], [2, z^3]]");
    assert_eq!(a.leading_matrix(&plain()).unwrap().leading, matrix(&ring, "[[1, 4], [1, 4]]"));
    let properties =
        |m: &Matrix| [m.is_reduced(&plain()), m.is_weak_popov(&plain()), m.is_popov(&plain())].map(Result::unwrap);
    assert_eq!([&a, &b, &d].map(properties), [[false; 3], [true, false, false], [true; 3]]);
    for method in METHODS {
        assert_eq!(a.popov(&plain().method(method)).unwrap().form, d);
    }
}

/// Cheng 2003, example 1.3.
#[test]
fn a_unimodular_matrix_of_determinant_two() {
    let ring = ring("QQ[z]");
    let a = matrix(
        &ring,
        "[[-5*z^2 + 15*z + 1, -z^2 + z + 6, 0, 0, z - 3], [8*z^2 + 5*z - 3, -9*z - 8, 2*z + 1, 0, 3],
          [8*z + 4, -6, 2, 0, 0], [-4*z - 2, -2*z^2 - 6*z - 7, z, 1, 2*z + 2], [-8*z^2 - 21*z - 6, 5*z + 7, -2*z - 3, 0, 1]]",
    );
    let identity = Matrix::identity(&ring, 5).unwrap();
    for options in METHODS.map(|method| plain().method(method)) {
        assert_eq!(a.determinant(&options).unwrap(), matrix(&ring, "[[2]]"));
        assert_eq!(a.hermite(&options).unwrap().form, identity);
        assert_eq!(product(&[&a, &a.inverse(&options).unwrap()]), identity);
    }
}

/// Cheng 2003, examples 2.3 and 2.6.
#[test]
fn the_leading_matrix_is_twisted() {
    let text = "[[n*Z^2 + 2, (n - 1)*Z^2], [n*Z, (n - 1)*Z - 3]]";
    for (description, leading, reduced) in
        [("QQ(n)[Z; shift]", "[[n, n - 1], [n + 1, n]]", true), ("QQ(n)[Z]", "[[n, n - 1], [n, n - 1]]", false)]
    {
        let a = matrix(&ring(description), text);
        assert_eq!(a.leading_matrix(&plain()).unwrap().leading, matrix(a.ring(), leading));
        assert_eq!(a.is_reduced(&plain()).unwrap(), reduced);
    }
    // Untwisted, as in Khochtali, Rosenkilde and Storjohann 2017, this unimodular matrix would pass as reduced.
    let f = matrix(&ring("QQ(n)[S; shift]"), "[[1, n], [S, (n + 1)*S + 1]]");
    assert!(!f.is_reduced(&plain()).unwrap());
    for method in METHODS {
        assert_eq!(f.popov(&plain().method(method)).map(|popov| popov.form), Matrix::identity(f.ring(), 2));
    }
}

/// Cheng 2003, example 4.9: at order 5 the trailing coefficient of the residual has a constant times
/// 2^n·(n + 1) − 80 for its determinant. W is σ⁻⁵ of the residual.
#[test]
fn a_full_rank_decomposition() {
    let ring = ring("QQ(n,E)[Z; sigma n=n+1, E=2*E]");
    let f = matrix(
        &ring,
        "[[-80*Z - 32*Z^2 + E*(n + 1)*Z^5, -1 + Z^4],
          [-988480*Z - 1037712*Z^2 - 196928*Z^3, -12356 - 8029*Z + 750*Z^2 - 300*Z^3 + 120*Z^4 + 3077*(n + 1)*Z^5]]",
    );
    let found = f.full_rank_decomposition(&plain().method(Method::FractionFree)).unwrap();
    assert_eq!(product(&[&found.factor, &found.form]), f);
    let commutative = crate::common::ring("QQ(n,E)[Z]");
    let trailing =
        Matrix::from_terms(&commutative, 2, 2, found.form.terms().filter(|term| term.powers == [0])).unwrap();
    let determinant = trailing.determinant(&plain()).unwrap();
    let ratio = product(&[&determinant, &matrix(&commutative, "[[1/(E/32*(n - 4) - 80)]]")]);
    let is_integer =
        |term: ore::Term| term.numerator.iter().chain(&term.denominator).all(|monomial| monomial.exponents == [0, 0]);
    assert!(!ratio.is_zero() && ratio.terms().all(is_integer), "{determinant}");
}

/// Cheng 2003, example 5.10, on the reversed matrix. With the sign rule of its section 5.2, d is positive.
#[test]
fn the_scalar_of_a_mahler_system() {
    let ring = ring("QQ[z]");
    let f = matrix(
        &ring,
        "[[3*z^4 + 3*z^3 + 4*z^2 - 2*z - 4, 3*z^4 + 3*z^2 + 14*z + 8],
          [z^4 + 5*z^3 + 3*z^2 + 3*z + 1, z^4 + 7*z^3 + 6*z^2 + z + 1], [z^3 + 9*z^2 + 5*z + 1, z^3 + 15*z^2 + 19*z + 5],
          [z^5 + z^4 + 2*z^3 + 3*z^2 + 2*z + 1, z^5 + z^3 + 7*z^2 + 6*z + 1]]",
    );
    let reversed =
        Matrix::from_terms(&ring, 4, 2, f.terms().map(|term| ore::Term { powers: vec![5 - term.powers[0]], ..term }));
    for method in [Method::FractionFree, Method::Modular] {
        let system = reversed.as_ref().unwrap().ffreduce(&plain().method(method).order([8])).unwrap();
        assert_eq!(system.basis.terms().next().unwrap().numerator, [ore::Monomial::new(2480256, [])]);
    }
}

/// Cheng and Labahn, examples 3.1 and 3.2. The printed basis has order (2, 2).
#[test]
fn an_order_basis_of_differential_operators() {
    let ring = ring("QQ(t)[Z; differential]");
    let f = matrix(&ring, "[[2*Z^2 + 3*t*Z + 6*t^2, Z^2 - Z + 2], [(t - 1)*Z + 3*t^3, 3*t*Z + t]]");
    let first_row = matrix(
        &ring,
        "[[(21*t^3 - 14*t)*Z^2 + (-126*t^4 + 6*t^3 - 4*t^2 + 4*t + 14)*Z - 6*t^2 + 4,
           (252*t^3 - 12*t^2 - 34*t - 8)*Z - 252*t^2 + 24*t + 34]]",
    );
    for method in [Method::FractionFree, Method::Modular] {
        let system = f.ffreduce(&plain().method(method).order([2, 2]).primitive(true)).unwrap();
        assert_eq!((system.basis.submatrix(&[0], &[0, 1]).unwrap(), system.degree), (first_row.clone(), vec![2, 2]));
    }
}

/// Khochtali, Rosenkilde and Storjohann 2017, example 5.3.
#[test]
fn a_popov_form_by_linearisation() {
    let ring = ring("GF(11)[x]");
    let a = matrix(
        &ring,
        "[[7*x^2 + 3*x + 8, 9*x^2 + 7*x + 4, x^2 + 2*x + 2], [3*x^2 + 4, 7*x^2 + 6*x + 8, 5*x^2 + 10*x],
          [3*x^2 + 2*x + 5, 7*x^2 + 5*x + 1, 4*x^2 + 8*x + 5]]",
    );
    for method in METHODS {
        let Some(popov) = served(method, a.popov(&plain().method(method))) else { continue };
        assert_eq!(popov.form, matrix(&ring, "[[x + 1, 0, 10], [2, 1, 0], [0, 0, x^2 + 2*x + 2]]"));
    }
}

/// Abramov and Bronstein 2002, section 2: a right kernel needs the adjoint, since the transpose has another rank.
#[test]
fn the_right_nullspace_is_not_that_of_the_transpose() {
    let ring = ring("QQ(n)[S; shift]");
    let f = matrix(&ring, "[[1, n], [S, (n + 1)*S]]");
    assert_eq!(matrix(&ring, "[[1, S], [n, (n + 1)*S]]").rank(&plain()).unwrap(), 2);
    assert_eq!(f.nullspace(&plain().columns(true)).unwrap(), matrix(&ring, "[[-n], [1]]"));
}
