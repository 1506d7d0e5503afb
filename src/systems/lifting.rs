//! Runs a computation over the constants of a ring through its images at primes and at values of the parameters.

use rug::{Integer, Rational};

use crate::arith::univariate::{Constants, Field, Generic, Polynomials, Specialized};
use crate::arith::{Domain, Fraction, Poly, PrimeField, Random, reconstruct_rational};
use crate::control::{Error, Result, checkpoint, parallel_map, report, reserve};

/// Dense interpolation in several parameters gives way to exact arithmetic above this many monomials.
const LARGEST_BOX: usize = 4096;
/// A random image is unlucky with a chance near 2⁻⁵⁰, so this many failures in a row show a fault.
const ATTEMPTS: usize = 8;
/// A fraction is accepted if it leaves this many bits of the modulus unused.
const SPARE_BITS: usize = 40;

/// Constants, and integers that say what they mean. All lucky images have one shape.
pub(super) struct Shaped<E> {
    pub shape: Vec<i64>,
    pub values: Vec<E>,
}

/// A computation by field operations and tests for zero, whose result does not depend on any choice.
pub(super) trait Problem: Sync {
    /// `None` for an image that cannot serve.
    fn solve<F: Constants>(&self, field: &F) -> Option<Shaped<F::Element>>;

    fn exactly(&self, domain: Domain) -> Result<Shaped<Fraction>> {
        self.solve(&Generic(domain)).ok_or_else(|| Error::internal("exact arithmetic met a pole"))
    }

    /// The result from images, in characteristic 0. It agrees with two further images that are drawn at random.
    fn by_images(&self, domain: Domain, parameters: &[usize]) -> Result<Shaped<Fraction>> {
        lift(domain, parameters, &|field| self.solve(field))?.map_or_else(|| self.exactly(domain), Ok)
    }
}

type Imager<'a> = &'a (dyn Fn(&Specialized) -> Option<Shaped<u64>> + Sync);

pub(super) fn random_image(domain: Domain) -> Specialized {
    let mut random = Random::fresh();
    Specialized::random(random.prime(62), domain, &mut random)
}

/// The rational functions of the parameters with these images; `None` where they have too many terms.
pub(super) fn lift(domain: Domain, parameters: &[usize], imager: Imager) -> Result<Option<Shaped<Fraction>>> {
    let attempt = |_| {
        let start = random_image(domain);
        let first = imager(&start)?;
        let mut lifter = Lifter { domain, imager, first, sides: Vec::new() };
        if lifter.first.values.is_empty() {
            return lifter.confirmed(Vec::new()).map(Some);
        }
        for &parameter in parameters {
            // One parameter needs no box.
            let side = if parameters.len() == 1 { usize::MAX } else { lifter.side(&start, parameter)? };
            lifter.sides.extend((side > 1).then_some((parameter, side)));
        }
        if lifter.sides.len() > 1 && lifter.sides.iter().fold(1, |all, own| own.1.saturating_mul(all)) > LARGEST_BOX {
            return Some(None);
        }
        let values = lifter.over_rationals(start.field)?;
        lifter.confirmed(values).map(Some)
    };
    (0..ATTEMPTS).find_map(attempt).ok_or_else(|| Error::internal("the modular images do not agree"))
}

/// Every method gives `None` once an image has proved unlucky.
struct Lifter<'a> {
    domain: Domain,
    imager: Imager<'a>,
    first: Shaped<u64>,
    /// The parameters that occur, each with a strict bound on its degree.
    sides: Vec<(usize, usize)>,
}

impl Lifter<'_> {
    fn image(&self, field: &Specialized) -> Option<Vec<u64>> {
        let Shaped { shape, values } = (self.imager)(field)?;
        (shape == self.first.shape && values.len() == self.first.values.len()).then_some(values)
    }

    fn confirmed(self, values: Vec<Fraction>) -> Option<Shaped<Fraction>> {
        let agreements = parallel_map(0..2, |_| {
            let field = random_image(self.domain);
            self.image(&field)
                .is_some_and(|image| values.iter().map(|v| field.constant(v)).eq(image.into_iter().map(Some)))
        });
        (agreements == [true; 2]).then_some(Shaped { shape: self.first.shape, values })
    }

    fn side(&self, base: &Specialized, parameter: usize) -> Option<usize> {
        self.along(base, &[(parameter, 1)], 0)?.iter().map(Vec::len).max()
    }

    /// The numerators of the values, then their common denominator, on the curve that adds t^stride to parameters.
    /// A random combination of the values shows that denominator, and how many points are enough.
    fn along(&self, base: &Specialized, strides: &[(usize, usize)], expected: usize) -> Option<Vec<Vec<u64>>> {
        let (mut random, count) = (Random::fresh(), self.first.values.len());
        let mut draw = |count: usize| (0..count).map(|_| random.below(base.field.modulus())).collect::<Vec<_>>();
        let (weights, mut nodes, mut images, mut sums) = (draw(count), Vec::new(), Vec::new(), Vec::new());
        let (length, denominator) = loop {
            let fresh = draw(if nodes.is_empty() { expected.max(3) } else { nodes.len() / 3 + 1 });
            reserve(fresh.len().saturating_mul(8 * count));
            let at = |t: &u64| {
                let mut field = base.clone();
                for &(parameter, stride) in strides {
                    field.point[parameter] = base.sum(&base.point[parameter], &base.raised(t, stride as i64));
                }
                self.image(&field)
            };
            for image in parallel_map(fresh.iter(), at) {
                let image = image?;
                sums.push(image.iter().zip(&weights).fold(0, |sum, (&v, &w)| base.field.mul_add(v, w, sum)));
                images.push(image);
            }
            nodes.extend(fresh);
            let (combination, vanishing) = base.interpolated(&nodes, 1, |_, node| sums[node])?;
            let settled = |(top, bottom): &(Vec<u64>, Vec<u64>)| top.len() + bottom.len() < nodes.len();
            if let Some((top, bottom)) = base.convergents(&combination[0], &vanishing).find(settled) {
                break (top.len(), bottom);
            }
        };
        let scales: Vec<u64> = nodes[..length].iter().map(|node| base.value_at(&denominator, node)).collect();
        let numerator = |value: usize, node: usize| base.product(&images[node][value], &scales[node]);
        let mut polys = base.interpolated(&nodes[..length], count, numerator)?.0;
        polys.push(denominator);
        Some(polys)
    }

    /// The numerators and the monic common denominator modulo a prime, by Kronecker substitution. Moving all
    /// parameters but the first by random amounts keeps the curve off the common zeros of numerator and denominator.
    fn modulo(&self, field: PrimeField, expected: usize) -> Option<(Vec<Poly>, usize)> {
        let domain = Domain { modulus: field.modulus(), ..self.domain };
        let mut base = Specialized::random(field, domain, &mut Random::fresh());
        let Some(&(lowest, _)) = self.sides.first() else {
            return Some((self.image(&base)?.into_iter().chain([1]).map(|c| domain.constant(c)).collect(), 0));
        };
        base.point[lowest] = 0;
        let stride = |place: usize| (self.sides[place].0, self.sides[..place].iter().map(|(_, side)| side).product());
        let strides: Vec<(usize, usize)> = (0..self.sides.len()).map(stride).collect();
        let dense = self.along(&base, &strides, expected)?;
        let (denominator, numerators) = dense.split_last()?;
        let points = denominator.len() + numerators.iter().map(Vec::len).max()? + 1;
        let polys = parallel_map(dense.iter(), |coefficients| {
            let mut exponents = vec![0; coefficients.len() * domain.variables];
            for (power, monomial) in exponents.chunks_mut(domain.variables).enumerate() {
                for (&(parameter, side), (_, stride)) in self.sides.iter().zip(&strides) {
                    monomial[parameter] = (power / stride % side) as u32;
                }
            }
            let poly = domain.sum_of_terms(&exponents, coefficients.iter().map(|&c| c.into()).collect());
            self.sides[1..].iter().fold(poly, |poly, &(v, _)| poly.translated(v, &field.neg(base.point[v]).into()))
        });
        let inverse = Integer::from(field.inv(polys.last()?.leading_coefficient().to_u64_wrapping()));
        Some((polys.iter().map(|poly| poly.scaled(&inverse)).collect(), points))
    }

    /// Chinese remaindering, until every coefficient is a small fraction.
    fn over_rationals(&self, field: PrimeField) -> Option<Vec<Fraction>> {
        let (template, points) = if self.sides.is_empty() {
            let domain = Domain { modulus: field.modulus(), ..self.domain };
            (self.first.values.iter().chain(&[1]).map(|&c| domain.constant(c)).collect(), 0)
        } else {
            self.modulo(field, 0)?
        };
        let mut residues: Vec<Integer> = template.iter().flat_map(|poly| poly.coefficients().iter().cloned()).collect();
        let (mut modulus, mut primes, mut found) = (Integer::from(field.modulus()), 1, Vec::new());
        while !reconstruct(&residues, &modulus, &mut found) {
            report("lifting solutions", found.len(), residues.len());
            let fields: Vec<PrimeField> = (0..=primes / 4).map(|_| Random::fresh().prime(62)).collect();
            primes += fields.len();
            for fields in fields.chunks(8) {
                reserve(residues.len().saturating_mul(128 * fields.len()));
                for (field, image) in
                    fields.iter().zip(parallel_map(fields.iter(), |&field| self.modulo(field, points)))
                {
                    let (polys, rest) = (image?.0, field.reduce(&modulus));
                    let alike = |(a, b): (&Poly, &Poly)| a.terms().map(|t| t.0).eq(b.terms().map(|t| t.0));
                    let inverse = (rest != 0 && polys.iter().zip(&template).all(alike)).then(|| field.inv(rest))?;
                    let images = polys.iter().flat_map(Poly::coefficients);
                    for (residue, image) in residues.iter_mut().zip(images).skip(found.len()) {
                        checkpoint(16 + 8 * modulus.as_limbs().len());
                        let miss = field.sub(image.to_u64_wrapping(), field.reduce(residue));
                        *residue += &modulus * field.mul(miss, inverse);
                    }
                    modulus *= field.modulus();
                }
            }
        }
        let (mut found, mut polys) = (&found[..], Vec::new());
        for poly in &template {
            let own = found.split_off(..poly.len())?;
            let scale = own.iter().fold(Integer::from(1), |scale, c| scale.lcm(c.denom()));
            let mut scaled = own.iter().map(|c| Integer::from(&scale / c.denom()) * c.numer());
            let poly = poly.map_coefficients(self.domain, |_, _| scaled.next().expect("one for each term"));
            polys.push((poly, scale));
        }
        let (denominator, common) = polys.pop()?;
        Some(parallel_map(polys.into_iter(), |(poly, scale)| {
            Fraction::new(poly.scaled(&common), denominator.scaled(&scale))
        }))
    }
}

/// Goes on turning residues into fractions, and tells whether all are done.
fn reconstruct(residues: &[Integer], modulus: &Integer, found: &mut Vec<Rational>) -> bool {
    for residue in &residues[found.len()..] {
        // Neighbours tend to share most of their denominators, which cuts the Euclidean algorithm short.
        let guess = found.last().map(Rational::denom).filter(|&guess| *guess != 1);
        let guessed = guess.and_then(|guess| Some(small_fraction(&Integer::from(residue * guess), modulus)? / guess));
        let Some(fraction) = guessed.or_else(|| small_fraction(residue, modulus)) else { return false };
        found.push(fraction);
    }
    true
}

fn small_fraction(residue: &Integer, modulus: &Integer) -> Option<Rational> {
    reconstruct_rational(residue, modulus, SPARE_BITS).map(Rational::from)
}
