//! Random numbers for points and primes.

use super::{PrimeField, is_prime};

/// A fast generator, not fit for secrets.
#[derive(Clone, Debug)]
pub(crate) struct Random(fastrand::Rng);

impl Random {
    pub fn seeded(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// Seeded by the system, so that no input can have been built against it.
    pub fn fresh() -> Self {
        let clock = || std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64);
        Self::seeded(getrandom::u64().unwrap_or_else(|_| clock()))
    }

    pub fn word(&mut self) -> u64 {
        self.0.u64(..)
    }

    /// Uniform in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0.u64(..bound)
    }

    /// Uniform among the primes of exactly `bits` bits, from 3 to 63.
    pub fn prime(&mut self, bits: u32) -> PrimeField {
        loop {
            let candidate = self.0.u64(1 << (bits - 1)..1 << bits) | 1;
            if is_prime(candidate) {
                return PrimeField::new(candidate);
            }
        }
    }
}
