//! From images to integers. Two probes for each row say when enough primes are in; only then is the rest lifted.
//!
//! An image has monic denominators, so a row is its integer form over one integer, its *scale*. With that known,
//! every coefficient needs only as many primes as it has bits.

use rug::Integer;

use super::image::{Image, Layout, RowLayout};
use crate::arith::{Crt, Domain, Poly, Residues, reconstruct_rational};
use crate::control::{checkpoint, parallel_map, report, reserve};

/// A probe has settled when it lies this many bits below the modulus.
const PROBE_SPARE: usize = 22;
/// A lifted coefficient closer to the modulus than this is taken for a fraction.
const COEFFICIENT_SPARE: usize = 10;
/// Coefficients lifted together.
const BATCH: usize = 128;

fn bits(x: &Integer) -> usize {
    x.significant_digits::<bool>()
}

/// For each row, a combination of all coefficients, and the one after the denominator's lead, which is often the
/// smallest. Then the hint.
pub(super) fn probes(layout: &Layout, image: &Image) -> Vec<u64> {
    let mut probes = Vec::new();
    for ((row, range), &lead) in layout.rows().zip(&image.leads) {
        checkpoint(range.len());
        let (mut sum, weights) = (0u128, (0u32..).map(|index| (index ^ index >> 7).wrapping_mul(0x9e37_79b9) >> 26));
        image
            .residues
            .zip(range.clone(), weights, |residue, weight| sum += u128::from(residue) * u128::from(weight + 1));
        let neighbour = lead.checked_sub(1).unwrap_or(row.volume()).min(range.len() - 1);
        probes.extend([image.field.reduce_wide(sum), image.residues.get(range.start + neighbour)]);
    }
    probes.push(image.hint);
    probes
}

#[derive(Default)]
pub(super) struct Accumulator {
    images: Vec<Image>,
    modulus: Integer,
    /// Of least magnitude.
    probes: Vec<Integer>,
    /// The scales of the first rows.
    scales: Vec<Integer>,
    /// The counts of images before which no scale is sought by reconstruction, or at all.
    next_search: usize,
    least_images: usize,
}

impl Accumulator {
    pub fn len(&self) -> usize {
        self.images.len()
    }

    /// Takes an image with its [`probes`], unless it is unlucky. A luckier one replaces all so far.
    pub fn add(&mut self, image: Image, probes: &[u64]) {
        if self.images.first().is_none_or(|first| first.leads < image.leads) {
            *self = Self { modulus: 1.into(), probes: vec![Integer::new(); probes.len()], ..Self::default() };
        } else if self.images[0].leads != image.leads {
            return;
        }
        let (field, p) = (image.field, image.field.modulus());
        let Some(inverse) = Some(field.reduce(&self.modulus)).filter(|&residue| residue != 0).map(|r| field.inv(r))
        else {
            return;
        };
        for (probe, &residue) in self.probes.iter_mut().zip(probes) {
            checkpoint(8 * self.modulus.as_limbs().len());
            let step = field.mul(field.sub(residue, field.reduce(probe)), inverse);
            *probe += &self.modulus * (step as i64 - if step > p / 2 { p as i64 } else { 0 });
        }
        self.modulus *= p;
        self.images.push(image);
    }

    /// Whether every row has a scale. Reconstruction is costly, so it is tried less often as images pile up.
    pub fn has_settled(&mut self) -> bool {
        if self.images.len() < self.least_images.max(1) {
            return false;
        }
        let search = self.images.len() >= self.next_search;
        if search {
            self.next_search = self.images.len() + 1 + self.images.len() / 24;
        }
        while 2 * self.scales.len() + 1 < self.probes.len() {
            let Some(scale) = self.scale(2 * self.scales.len(), search) else { return false };
            self.scales.push(scale);
        }
        true
    }

    fn scale(&self, probe: usize, search: bool) -> Option<Integer> {
        let (modulus, hint) = (&self.modulus, self.probes.last()?);
        let is_small = |x: &Integer| bits(x) + PROBE_SPARE <= bits(modulus);
        let times = |guess: &Integer, probe: usize| least_residue(Integer::from(guess * &self.probes[probe]), modulus);
        let spare = PROBE_SPARE + bits(modulus).ilog2() as usize / 2;
        let fraction = |x: &Integer| search.then(|| reconstruct_rational(x, modulus, spare)).flatten();
        // The guess may hold too much, which the probe's denominator in lowest terms does not.
        let lowest_terms = |top: Integer, bottom: Integer| Integer::from(&bottom / &top.gcd(&bottom)).abs();
        let mut guesses = self
            .scales
            .last()
            .into_iter()
            .chain([Integer::ONE, hint])
            .filter(|guess| is_small(guess) && !guess.is_zero());
        if let Some((top, guess)) =
            guesses.find_map(|guess| Some((times(guess, probe), guess)).filter(|(top, _)| is_small(top)))
        {
            return Some(lowest_terms(top, guess.clone()));
        }
        let (_, guess) = fraction(&self.probes[probe + 1])?;
        let (top, more) = fraction(&times(&guess, probe))?;
        Some(lowest_terms(top, more * &guess).lcm(&guess))
    }

    /// The numerators of each row, once the probes have settled. `None` if they misled, and more images are needed.
    pub fn lift(&mut self, layout: &Layout, domain: Domain) -> Option<Vec<Vec<Poly>>> {
        reserve(layout.size().saturating_mul(48 + self.modulus.as_limbs().len() * 4));
        report("lifting", 0, 0);
        let crt = Crt::new(self.images.iter().map(|image| image.field).collect());
        let residues: Vec<&Residues> = self.images.iter().map(|image| &image.residues).collect();
        let weights: Vec<Vec<u64>> = self.scales.iter().map(|scale| crt.weights(scale)).collect();
        let mut batches = Vec::new();
        for ((_, range), weights) in layout.rows().zip(&weights) {
            batches.extend(range.clone().step_by(BATCH).map(|start| (start..range.end.min(start + BATCH), weights)));
        }
        let mut lifted =
            parallel_map(batches.into_iter(), |(range, weights)| crt.combine(&residues, range, weights)).into_iter();
        let rows = layout.rows().map(|(_, range)| lifted.by_ref().take(range.len().div_ceil(BATCH)).collect());
        let rows = parallel_map(rows.collect::<Vec<Vec<Vec<Integer>>>>().into_iter(), |mut row| {
            complete_scale(&mut row, &self.modulus)?;
            remove_content(&mut row);
            Some(row)
        });
        let Some(rows) = rows.into_iter().collect::<Option<Vec<_>>>() else {
            self.scales.clear();
            self.least_images = self.images.len() + 1 + self.images.len() / 8;
            return None;
        };
        self.images = Vec::new();
        Some(parallel_map(layout.0.iter().zip(rows), |(layout, row)| {
            numerators(layout, domain, row.into_iter().flatten())
        }))
    }
}

fn least_residue(x: Integer, modulus: &Integer) -> Integer {
    if bits(&x) + 2 <= bits(modulus) { x } else { <(Integer, Integer)>::from(x.div_rem_round_ref(modulus)).1 }
}

/// Multiplies in the factors of the scale, mostly small primes, that happened to cancel in the probes.
fn complete_scale(row: &mut [Vec<Integer>], modulus: &Integer) -> Option<()> {
    let is_fraction = |x: &&Integer| bits(x) + COEFFICIENT_SPARE > bits(modulus);
    let mut missed = Integer::from(1);
    while let Some(fraction) = row.iter().flatten().find(is_fraction) {
        let (_, factor) = reconstruct_rational(fraction, modulus, COEFFICIENT_SPARE + 6)?;
        missed *= &factor;
        if factor == 1 || bits(&missed) + COEFFICIENT_SPARE > bits(modulus) {
            return None;
        }
        parallel_map(row.iter_mut(), |batch| {
            checkpoint(8 * BATCH * modulus.as_limbs().len());
            batch.iter_mut().for_each(|c| *c = least_residue(std::mem::take(c) * &factor, modulus));
        });
    }
    Some(())
}

/// The final check cannot see a common factor, so a scale that holds too much must be put right here.
fn remove_content(row: &mut [Vec<Integer>]) {
    let mut content = Integer::new();
    for c in row.iter().flatten() {
        checkpoint(16 + c.as_limbs().len() * content.as_limbs().len());
        content.gcd_mut(c);
        if content == 1 {
            return;
        }
    }
    for c in row.iter_mut().flatten().filter(|c| !c.is_zero()) {
        checkpoint(16 + c.as_limbs().len() * content.as_limbs().len());
        c.div_exact_mut(&content);
    }
}

/// The polynomials of a row, from its coefficients in the order of the layout.
pub(super) fn numerators(
    row: &RowLayout,
    domain: Domain,
    mut coefficients: impl Iterator<Item = Integer>,
) -> Vec<Poly> {
    row.positions.iter().map(|_| domain.fill_box(&row.sides, coefficients.by_ref().take(row.volume()))).collect()
}
