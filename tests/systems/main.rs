//! EG-eliminations, and linear functional systems.

#[path = "../common/mod.rs"]
mod common;
mod conversions;
mod eliminations;
mod hard_cases;
mod planted;
mod recurrences;

use ore::{Error, Matrix, Options, Status, Term};

fn plain() -> Options {
    Options::new()
}

/// Reads a matrix in the ring with this description.
fn read(description: &str, text: &str) -> Matrix {
    common::matrix(&common::ring(description), text)
}

fn transposed(matrix: &Matrix) -> Matrix {
    let terms = matrix.terms().map(|term| Term { row: term.column, column: term.row, ..term });
    Matrix::from_terms(matrix.ring(), matrix.columns(), matrix.rows(), terms.collect::<Vec<_>>()).unwrap()
}

/// The matrix with these 1 by 1 matrices on its diagonal.
fn diagonal(entries: &[Matrix]) -> Matrix {
    let placed = |(place, entry): (usize, &Matrix)| {
        entry.terms().map(|term| Term { row: place, column: place, ..term }).collect::<Vec<_>>()
    };
    let terms: Vec<Term> = entries.iter().enumerate().flat_map(placed).collect();
    Matrix::from_terms(entries[0].ring(), entries.len(), entries.len(), terms).unwrap()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, Error>, status: Status, mention: &str) {
    let error = outcome.unwrap_err();
    assert_eq!(error.status(), status, "{error}");
    assert!(error.message().contains(mention), "{error}");
}
