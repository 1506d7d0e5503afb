//! Many residues modulo one prime.

use std::ops::Range;

use super::PrimeField;

/// They take the smallest word that holds them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Residues {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

impl Residues {
    pub fn with_capacity(field: &PrimeField, count: usize) -> Self {
        if field.modulus() < 1 << 31 {
            Self::Narrow(Vec::with_capacity(count))
        } else {
            Self::Wide(Vec::with_capacity(count))
        }
    }

    #[inline]
    pub fn extend(&mut self, residues: impl Iterator<Item = u64>) {
        match self {
            Self::Narrow(words) => words.extend(residues.map(|residue| residue as u32)),
            Self::Wide(words) => words.extend(residues),
        }
    }

    /// Calls `visit` with each residue of the range and its companion.
    #[inline]
    pub fn zip<T>(&self, range: Range<usize>, companions: impl Iterator<Item = T>, mut visit: impl FnMut(u64, T)) {
        match self {
            Self::Narrow(words) => {
                words[range].iter().zip(companions).for_each(|(&word, other)| visit(word.into(), other))
            }
            Self::Wide(words) => words[range].iter().zip(companions).for_each(|(&word, other)| visit(word, other)),
        }
    }

    pub fn get(&self, index: usize) -> u64 {
        match self {
            Self::Narrow(words) => words[index].into(),
            Self::Wide(words) => words[index],
        }
    }
}
