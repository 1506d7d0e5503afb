//! The dense modular gcd (Brown 1971, section 4). Trial division confirms each result.

use rug::Integer;

use super::Poly;
use super::kronecker::Layout;
use crate::arith::{PrimeField, Random, dense};
use crate::control::checkpoint;

/// Larger boxes of several variables are left to a sparse method.
const LARGEST_BOX: usize = 1 << 22;

/// The gcd of primitive polynomials, or `None` if the field has too few points or the box is too large.
pub(super) fn gcd(a: &Poly, b: &Poly, random: &mut Random) -> Option<Poly> {
    let domain = a.domain;
    let degrees: Vec<u32> = (0..domain.variables).map(|v| a.degree(v).max(b.degree(v))).collect();
    let univariate = degrees.iter().filter(|&&degree| degree > 0).count() == 1;
    let layout = Layout::new(degrees, if univariate { usize::MAX } else { LARGEST_BOX })?;
    let sides: Vec<usize> = layout.sides.iter().copied().filter(|&side| side > 1).collect();
    let image = |field: &PrimeField, random: &mut Random| {
        let [f, g] = [a, b].map(|poly| dense::trimmed(layout.spread(poly, |c| field.reduce(c))));
        box_gcd(field, &sides, f, g, random)
    };
    let divides_both = |candidate: &Poly| a.divide(candidate).is_some() && b.divide(candidate).is_some();
    if let Some(field) = domain.field() {
        if !univariate && domain.modulus < 16 * *sides.iter().max()? as u64 {
            return None;
        }
        return (0..8).find_map(|_| {
            let candidate = domain.fill_box(&layout.sides, image(&field, random)?.into_iter().map(Integer::from));
            (univariate || divides_both(&candidate)).then_some(candidate)
        });
    }
    let lead = Integer::from(a.leading_coefficient().gcd_ref(b.leading_coefficient()));
    let (mut lifted, mut modulus) = (Vec::<Integer>::new(), Integer::from(1));
    for field in large_primes() {
        let scale = field.reduce(&lead);
        if field.reduce(a.leading_coefficient()) == 0 || field.reduce(b.leading_coefficient()) == 0 {
            continue;
        }
        let Some(image) = image(&field, random) else { continue };
        if image.len() == 1 {
            return Some(domain.one());
        }
        if lifted.is_empty() || image.len() < lifted.len() {
            (lifted, modulus) = (vec![Integer::new(); image.len()], 1.into());
        } else if image.len() > lifted.len() {
            continue;
        }
        checkpoint(lifted.len() * 4 * modulus.as_limbs().len());
        let (inverse, p) = (field.inv(field.reduce(&modulus)), field.modulus());
        // Every coefficient far below the new modulus means that this prime was more than enough.
        let mut largest_step = 0;
        for (c, &residue) in lifted.iter_mut().zip(&image) {
            let step = field.mul(field.sub(field.mul(residue, scale), field.reduce(c)), inverse);
            let step = if step > p / 2 { step as i64 - p as i64 } else { step as i64 };
            *c += &modulus * step;
            largest_step = largest_step.max(step.unsigned_abs());
        }
        modulus *= p;
        if largest_step < 1 << 48 {
            let candidate = domain.fill_box(&layout.sides, lifted.iter().cloned());
            let candidate = candidate.div_exact(&domain.constant(candidate.integer_content()));
            if divides_both(&candidate) {
                return Some(candidate);
            }
        }
    }
    None
}

/// The primes below 2^62, falling. The first few are listed, since most gcds need no more.
fn large_primes() -> impl Iterator<Item = PrimeField> {
    const GAPS: [u64; 10] = [57, 87, 117, 143, 153, 167, 171, 195, 203, 273];
    let later = (1 << 61..(1 << 62) - GAPS[9]).rev().filter(|&n| crate::arith::is_prime(n));
    GAPS.into_iter().map(|gap| (1 << 62) - gap).chain(later).map(PrimeField::new)
}

/// The monic gcd of two nonzero polynomials spread over a box, unless the points were unlucky.
/// Its leading monomial is never smaller than that of the true gcd.
fn box_gcd(field: &PrimeField, sides: &[usize], f: Vec<u64>, g: Vec<u64>, random: &mut Random) -> Option<Vec<u64>> {
    let (&side, outer) = sides.split_last()?;
    if outer.is_empty() {
        return Some(dense::gcd(field, f, g));
    }
    // Each line is a polynomial in the last variable.
    let primitive = |lines: Vec<Vec<u64>>| {
        let mut content = Vec::new();
        for line in lines.iter().rev() {
            if content.len() != 1 {
                content = dense::gcd(field, line.clone(), content);
            }
        }
        let lines: Vec<_> = lines.into_iter().map(|line| dense::div_rem(field, line, &content).0).collect();
        (lines, content)
    };
    let [(f, f_content), (g, g_content)] =
        [f, g].map(|poly| primitive(poly.chunks(side).map(|line| dense::trimmed(line.to_vec())).collect()));
    let content = dense::gcd(field, f_content, g_content);
    let lead = dense::gcd(field, f.last()?.clone(), g.last()?.clone());
    let bound = lead.len() - 1 + [&f, &g].iter().filter_map(|poly| poly.iter().map(Vec::len).max()).min()?;
    // Newton interpolation: `nodes` vanishes at the points used so far.
    let (mut lines, mut nodes) = (Vec::<Vec<u64>>::new(), vec![1]);
    for _ in 0..4 * bound + 16 {
        checkpoint(side * (f.len() + g.len()));
        let point = random.below(field.modulus());
        let at = |line: &Vec<u64>| dense::evaluate(field, line, point);
        if at(&nodes) == 0 || at(f.last()?) == 0 || at(g.last()?) == 0 {
            continue;
        }
        let image = box_gcd(field, outer, f.iter().map(at).collect(), g.iter().map(at).collect(), random)?;
        if lines.is_empty() || image.len() < lines.len() {
            (lines, nodes) = (vec![Vec::new(); image.len()], vec![1]);
        } else if image.len() > lines.len() {
            continue;
        }
        let (scale, inverse) = (at(&lead), field.inv(at(&nodes)));
        let mut settled = field.modulus() > 1 << 28;
        for (line, &value) in lines.iter_mut().zip(&image) {
            let step = field.mul(field.sub(field.mul(value, scale), at(line)), inverse);
            if step != 0 {
                line.resize(nodes.len(), 0);
                field.add_scaled(line, step, &nodes);
                settled = false;
            }
        }
        nodes = dense::mul(field, &nodes, &[field.neg(point), 1]);
        if settled || nodes.len() > bound || lines.len() == 1 && nodes.len() > lead.len() {
            let mut result = Vec::new();
            for line in primitive(lines).0 {
                let mut line = dense::mul(field, &line, &content);
                (line.len() <= side).then(|| line.resize(side, 0))?;
                result.append(&mut line);
            }
            return Some(dense::gcd(field, dense::trimmed(result), Vec::new()));
        }
    }
    None
}
