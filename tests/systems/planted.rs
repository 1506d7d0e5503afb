//! Known solution spaces, hidden under unimodular transformations on both sides.

use ore::{Matrix, Options, SolutionKind};

use crate::common::{Sampler, matrix, product, stack};
use crate::{diagonal, plain, transposed};

const RINGS: &[&str] = &[
    "QQ(x)[X; differential]",
    "QQ(x,a)[X; differential]",
    "QQ(x)[X; euler]",
    "QQ(x)[X; shift]",
    "QQ(x,a)[X; shift]",
    "QQ(x)[X; difference]",
    "QQ(x)[X; nabla]",
    "QQ(x)[X; qshift 2]",
    "QQ(x)[X; qshift -1/3]",
    "QQ(x,a)[X; qshift a]",
    "QQ(x)[X; qdifferential 3]",
];

/// The variable `ORE_TEST_SEED` moves all seeds, for a longer search.
fn seeds(first: u64) -> std::ops::RangeFrom<u64> {
    first + 1000 * std::env::var("ORE_TEST_SEED").map_or(0, |text| text.parse::<u64>().unwrap())..
}

/// The operator of order 1 that annihilates a function.
fn annihilator(sampler: &Sampler, function: &str) -> Matrix {
    let (function, operator) = (matrix(&sampler.ring, function), matrix(&sampler.ring, "X"));
    product(&[&function, &operator]).subtract(&operator.apply(&function, &plain()).unwrap(), &plain()).unwrap()
}

/// A unimodular matrix with polynomial coefficients, as has its inverse, and of order 1.
fn mixing(sampler: &mut Sampler, size: usize) -> Matrix {
    let mut elementary = |from: usize, degree: usize| {
        let (factor, to) = (sampler.operator(degree), (from + 1) % size);
        let entry = |i, j| {
            if i == j {
                "1"
            } else if (i, j) == (to, from) {
                &factor
            } else {
                "0"
            }
        };
        let row = |i| format!("[{}]", (0..size).map(|j| entry(i, j)).collect::<Vec<_>>().join(", "));
        matrix(&sampler.ring, &format!("[{}]", (0..size).map(row).collect::<Vec<_>>().join(", ")))
    };
    let factors: Vec<Matrix> = (0..size).map(|from| elementary(from, usize::from(from == 0))).collect();
    product(&factors.iter().collect::<Vec<_>>())
}

/// The rank over the constants of the rows of a matrix of functions: that of its Wronskian or Casoratian.
fn constant_rank(solutions: &Matrix) -> usize {
    let operator = diagonal(&vec![matrix(solutions.ring(), "X"); solutions.columns()]);
    let blocks = std::iter::successors(Some(transposed(solutions)), |block| operator.apply(block, &plain()).ok());
    let blocks: Vec<Matrix> = blocks.take(solutions.rows().max(1)).collect();
    stack(&blocks.iter().collect::<Vec<_>>()).rank(&plain()).unwrap()
}

/// Hides a diagonal system with `count` solutions of a kind, and expects that many, whatever the left factor.
fn check(sampler: &mut Sampler, entries: &[Matrix], count: usize, options: &Options) {
    let size = entries.len();
    let system = product(&[&diagonal(entries), &mixing(sampler, size)]);
    let hidden = product(&[&sampler.scaling(size), &mixing(sampler, size), &system]);
    let found =
        hidden.solutions(None, options).unwrap_or_else(|error| panic!("{error}: {} {hidden}", sampler.ring)).solutions;
    assert_eq!(found.rows(), count, "{} {hidden}", sampler.ring);
    assert_eq!(constant_rank(&found), count, "{} {hidden}", sampler.ring);
    assert!(hidden.apply(&transposed(&found), &plain()).unwrap().is_zero(), "{} {hidden}", sampler.ring);

    let tall = stack(&[&product(&[&sampler.matrix(1, size, 1), &system]), &system]);
    assert_eq!(tall.solutions(None, options).unwrap().solutions, found, "{} {tall}", sampler.ring);
    if sampler.ring.variables().len() == 1 {
        assert_eq!(
            system.solutions(None, &options.clone().certify(true)).unwrap().solutions,
            found,
            "{} {system}",
            sampler.ring
        );
    }
}

/// A function with factors x − k, to powers in this range.
fn function(sampler: &mut Sampler, powers: std::ops::RangeInclusive<i32>) -> String {
    let last = sampler.ring.variables().skip(1).last().unwrap_or("5").to_owned();
    let bases = [format!("x - ({})", sampler.random.i32(-4..=4)), "x".to_owned(), format!("x^2 + {last}")];
    let mut factor = |base: &String| match sampler.random.i32(powers.clone()) {
        power if power < 0 => format!("/({base})^{}", -power),
        power => format!("*({base})^{power}"),
    };
    format!("1{}", bases.iter().map(&mut factor).collect::<String>())
}

#[test]
fn rational_solutions() {
    for (seed, description) in seeds(0).zip(RINGS.iter().cycle().take(2 * RINGS.len())) {
        let sampler = &mut Sampler::new(description, seed);
        let [first, second] = [(); 2].map(|()| function(sampler, -2..=1)).map(|own| annihilator(sampler, &own));
        let barren = matrix(&sampler.ring, "X - x^2 - 3");
        if seed % 2 == 0 && sampler.ring.variables().len() == 1 {
            check(sampler, &[first, barren, second], 2, &plain());
        } else {
            check(sampler, &[first, barren], 1, &plain());
        }
    }
}

#[test]
fn polynomial_solutions() {
    let options = plain().kind(SolutionKind::Polynomial);
    for (seed, description) in seeds(100).zip(RINGS) {
        let sampler = &mut Sampler::new(description, seed);
        let low = function(sampler, 0..=1);
        let [low, high, pole] = [&low, "x^7 + x + 1", "1/(x + 7)"].map(|own| annihilator(sampler, own));
        let both = low.lclm(&[&high], &plain().primitive(true)).unwrap().form;
        if sampler.ring.variables().len() == 1 {
            check(sampler, &[both, pole], 2, &options);
        } else {
            check(sampler, &[low, pole], 1, &options);
        }
    }
}

/// The planted series end, so that they solve the system exactly.
#[test]
fn series_solutions() {
    let places = [
        ("QQ(x)[X; differential]", "0", "2*x*X - 1"),
        ("QQ(x,a)[X; differential]", "-1/2", "(2*x + 1)*X - a"),
        ("QQ(x)[X; euler]", "3", "(x - 3)^2*X - 1"),
        ("QQ(x)[X; qshift 2]", "0", "X - 7"),
        ("QQ(x,a)[X; qshift a]", "0", "x*X - 1"),
        ("QQ(x)[X; qdifferential 3]", "0", "x*X - 5"),
    ];
    for (seed, (description, point, barren)) in seeds(200).zip(places) {
        let sampler = &mut Sampler::new(description, seed);
        let barren = matrix(&sampler.ring, barren);
        let regular = annihilator(sampler, &format!("(x - ({point}))^3*(x + 9)"));
        let polar = annihilator(sampler, &format!("(x^2 + 1)/(x - ({point}))^4"));
        let options = plain().point(point).terms(12);
        check(sampler, &[regular.clone(), polar.clone()], 1, &options.clone().kind(SolutionKind::Series));
        check(sampler, &[polar, barren, regular], 2, &options.kind(SolutionKind::Laurent));
    }
}

#[test]
fn right_hand_sides() {
    for (seed, description) in seeds(300).zip(RINGS) {
        let sampler = &mut Sampler::new(description, seed);
        let barren = ["X - x^2 - 3", "X - x^3 - 2"].map(|text| matrix(&sampler.ring, text));
        let system = product(&[&diagonal(&barren), &mixing(sampler, 2)]);
        let planted = format!("[[{}], [x]]", function(sampler, -1..=1));
        let planted = matrix(&sampler.ring, &planted);
        let reached = transposed(&system.apply(&planted, &plain()).unwrap());
        let rhs = transposed(&stack(&[&matrix(&sampler.ring, "[[1/(x^3 + 11), 0]]"), &reached]));
        let found = system.solutions(Some(&rhs), &plain()).unwrap().solutions;
        let expected = transposed(&stack(&[&planted, &matrix(&sampler.ring, "[[0], [1]]")]));
        assert_eq!(found.rows(), 1, "{description}");
        assert_eq!(product(&[&found.get(0, 3).unwrap(), &expected]), found, "{description}");
    }
}

#[test]
fn mixed_solutions() {
    let rings = [
        "QQ(x)[X; differential][Q; qshift 2]",
        "QQ(x,a)[Q; qshift a][X; euler]",
        "QQ(x)[Q; qshift 1/3][X; differential]",
    ];
    for (seed, description) in seeds(400).zip(rings) {
        let mut sampler = Sampler::new(description, seed);
        let ring = sampler.ring.clone();
        let hide = |text: &str| matrix(&ring, text);
        // The first factor has no series in its kernel.
        let entries = [product(&[&hide("Q + 5"), &annihilator(&sampler, "x^4 - 2*x")]), hide("Q + x*X + 1/7")];
        let system = product(&[&hide("[[1, X*Q], [0, 1]]"), &diagonal(&entries), &hide("[[1, 0], [x*Q + X, 1]]")]);
        let system = product(&[&mixing(&mut sampler, 2), &system]);
        let planted = hide("[[1, 0], [-x*Q - X, 1]]").apply(&hide("[[x^4 - 2*x], [0]]"), &plain()).unwrap();
        for kind in [SolutionKind::Polynomial, SolutionKind::Series] {
            let found = system.solutions(None, &plain().kind(kind)).unwrap().solutions;
            assert_eq!(found.rows(), 1, "{description} {kind:?}");
            assert_eq!(constant_rank(&stack(&[&found, &transposed(&planted)])), 1, "{description}");
            assert!(!found.is_zero());
        }
    }
}
