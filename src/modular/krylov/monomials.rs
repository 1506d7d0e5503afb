//! The monomials of a matrix, each with a way to build it from earlier ones.

use std::collections::HashMap;

use crate::control::checkpoint;
use crate::ring::Row;

#[derive(Clone, Copy)]
pub(super) enum Recipe {
    One,
    Variable(usize),
    Product(usize, usize),
}

pub(in crate::modular) struct Monomials {
    pub(super) recipes: Vec<Recipe>,
    /// For each row, the monomial of each term of each coefficient, in the order of storage.
    pub(super) of_terms: Vec<Vec<u32>>,
}

impl Monomials {
    pub fn new(rows: &[Row]) -> Self {
        let (mut recipes, mut known) = (Vec::new(), HashMap::new());
        let of_row = |row: &Row| {
            let mut ids = Vec::new();
            for poly in row.entries.iter().flatten() {
                checkpoint(32 * poly.len());
                // From the lowest term up, so that the next power finds the one before.
                let start = ids.len();
                ids.extend(poly.terms().rev().map(|(monomial, _)| intern(monomial, &mut recipes, &mut known) as u32));
                ids[start..].reverse();
            }
            ids
        };
        let of_terms = rows.iter().map(of_row).collect();
        Self { recipes, of_terms }
    }
}

fn intern(monomial: &[u32], recipes: &mut Vec<Recipe>, known: &mut HashMap<Vec<u32>, usize>) -> usize {
    if let Some(&id) = known.get(monomial) {
        return id;
    }
    let recipe = match monomial.iter().position(|&e| e > 0) {
        None => Recipe::One,
        Some(variable) if monomial.iter().map(|&e| u64::from(e)).sum::<u64>() == 1 => Recipe::Variable(variable),
        Some(variable) => {
            let mut larger = monomial.to_vec();
            larger[variable] -= 1;
            if !known.contains_key(&larger) && monomial.iter().any(|&e| e > 1) {
                larger = monomial.iter().map(|e| e / 2).collect();
            }
            let rest: Vec<u32> = monomial.iter().zip(&larger).map(|(a, b)| a - b).collect();
            Recipe::Product(intern(&rest, recipes, known), intern(&larger, recipes, known))
        }
    };
    recipes.push(recipe);
    known.insert(monomial.to_vec(), recipes.len() - 1);
    recipes.len() - 1
}
