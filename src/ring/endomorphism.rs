//! Maps of a field of rational functions into itself, each given by the images of the variables.

use super::linear;
use crate::arith::{Domain, Fraction};
use crate::control::{Error, Result, abandon};

/// A power of σ is refused once the image of a variable takes more words than this.
const LARGEST_IMAGE: usize = 1 << 18;

pub(super) fn identity(domain: Domain) -> Vec<Fraction> {
    (0..domain.variables).map(|v| domain.variable(v).into()).collect()
}

fn composed(domain: Domain, first: &[Fraction], then: &[Fraction]) -> Option<Vec<Fraction>> {
    first.iter().map(|image| image.substituted(domain, then)).collect()
}

/// A power of an injective map, by squaring.
pub(super) fn power(domain: Domain, images: &[Fraction], exponent: u128) -> Vec<Fraction> {
    let compose = |a: &[Fraction], b: &[Fraction]| {
        if a.iter().any(|image| image.numerator().words() + image.denominator().words() > LARGEST_IMAGE) {
            abandon(Error::limit(format!("sigma to the power {exponent} is too large")));
        }
        composed(domain, a, b).expect("the map is injective")
    };
    (0..u128::BITS - exponent.leading_zeros()).rev().fold(identity(domain), |power, bit| {
        let square = compose(&power, &power);
        if exponent >> bit & 1 == 1 { compose(&square, images) } else { square }
    })
}

/// Refuses images that are not shown to be algebraically independent.
pub(super) fn require_injective(domain: Domain, images: &[Fraction]) -> Result<()> {
    // An image that alone holds some variable is independent of the others, in every characteristic.
    let mut left: Vec<&Fraction> = images.iter().collect();
    let sole_holder = |left: &[&Fraction], v: usize| {
        let mut holders = (0..left.len()).filter(|&index| left[index].depends_on(v));
        holders.next().filter(|_| holders.next().is_none())
    };
    while let Some(index) = (0..domain.variables).find_map(|v| sole_holder(&left, v)) {
        left.swap_remove(index);
    }
    let gradient = |image: &&Fraction| {
        linear::cleared(domain, &(0..domain.variables).map(|v| image.derivative(v)).collect::<Vec<_>>())
    };
    if linear::has_full_row_rank(domain, left.iter().map(gradient).collect()) {
        return Ok(());
    }
    Err(Error::bad_input(if domain.modulus == 0 || left.iter().any(|image| image.is_constant()) {
        "sigma is not injective: the images of the variables are algebraically dependent"
    } else {
        "sigma is not injective, or not separable: the Jacobian determinant of its images is zero"
    }))
}

/// The inverse of an injective map, if the equations σ(xᵢ)(u) = xᵢ can be solved one linear equation at a time.
/// That covers affine maps, triangular Möbius maps, and every automorphism of a field in one variable.
pub(super) fn inverse(domain: Domain, images: &[Fraction]) -> Option<Vec<Fraction>> {
    let count = domain.variables;
    // The unknowns u come first, then the x.
    let double = Domain { variables: 2 * count, ..domain };
    let generic = identity(double);
    let equation = |(image, x): (&Fraction, &Fraction)| Some(&image.substituted(double, &generic[..count])? - x);
    let mut equations: Vec<Fraction> = images.iter().zip(&generic[count..]).map(equation).collect::<Option<_>>()?;
    let mut solution = generic[..count].to_vec();
    while !equations.is_empty() {
        let pairs = (0..equations.len()).flat_map(|index| (0..count).map(move |unknown| (index, unknown)));
        let linear = pairs.filter(|&(index, unknown)| equations[index].numerator().degree(unknown) == 1);
        let (index, unknown) = linear.min_by_key(|&(index, _)| equations[index].numerator().len())?;
        let mut parts = equations.swap_remove(index).numerator().split(unknown).into_iter().map(|(_, part)| part);
        let slope = parts.next()?;
        let mut step = generic.clone();
        step[unknown] = Fraction::new(-parts.next()?, slope);
        (equations, solution) = (composed(double, &equations, &step)?, composed(double, &solution, &step)?);
    }
    let inverse = composed(domain, &solution, &[identity(domain), identity(domain)].concat())?;
    (composed(domain, &inverse, images)? == identity(domain)).then_some(inverse)
}
