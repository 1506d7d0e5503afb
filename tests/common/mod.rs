//! Seeded random matrices over every kind of ring, for the tests that share them.
#![allow(dead_code, reason = "each test program uses a part of this module")]

use ore::{Matrix, Options, Products, Ring};

/// One ring of each kind, and of each trait that sends an algorithm down another path.
pub const RINGS: &[&str] = &[
    "QQ[z]",
    "GF(2)[z]",
    "GF(9223372036854775783)[z]",
    "QQ(a,b)[z]",
    "QQ(t)[D; differential]",
    "QQ(t,eps)[D; differential]",
    "GF(3)(t)[D; differential]",
    "GF(1073741789)(t)[D; differential]",
    "QQ(x)[T; euler]",
    "QQ(n)[S; shift]",
    "GF(5)(n)[S; shift]",
    "QQ(n)[Delta; difference]",
    "QQ(n)[B; nabla]",
    "QQ(x)[Q; qshift 1/3]",
    "QQ(x)[Q; qshift -1]",
    "QQ(x,q)[Q; qshift q]",
    "QQ(x)[J; qdifferential 3]",
    "QQ(x)[M; mahler 2]",
    "QQ(n,E)[S; sigma n=n+1, E=2*E]",
    "QQ(x)[S; sigma x=x/(x+1)]",
    "QQ(x,e)[D; delta x=1, e=e]",
    "QQ(x,l)[D; delta x=1, l=1/x]",
];

pub fn ring(description: &str) -> Ring {
    Ring::parse(description).unwrap_or_else(|error| panic!("{description}: {error}"))
}

/// Reads a matrix, with Ore products.
pub fn matrix(ring: &Ring, text: &str) -> Matrix {
    Matrix::parse(ring, text, &Options::new().products(Products::Ore)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The product of the factors, in their order.
pub fn product(factors: &[&Matrix]) -> Matrix {
    factors[1..].iter().fold(factors[0].clone(), |left, right| left.multiply(right, &Options::new()).unwrap())
}

/// The rows of all parts, one part below the other.
pub fn stack(parts: &[&Matrix]) -> Matrix {
    let (mut terms, mut rows) = (Vec::new(), 0);
    for part in parts {
        terms.extend(part.terms().map(|term| ore::Term { row: term.row + rows, ..term }));
        rows += part.rows();
    }
    Matrix::from_terms(parts[0].ring(), rows, parts[0].columns(), terms).unwrap()
}

/// Draws small matrices over one ring.
pub struct Sampler {
    pub ring: Ring,
    pub random: fastrand::Rng,
}

impl Sampler {
    pub fn new(description: &str, seed: u64) -> Self {
        Self { ring: ring(description), random: fastrand::Rng::with_seed(seed) }
    }

    /// A constant, plus in half of the cases a multiple of one variable.
    fn coefficient(&mut self) -> String {
        let (constant, slope) = (self.random.i32(-3..=3), self.random.i32(1..=3));
        let variable = self.random.choice(self.ring.variables()).filter(|_| self.random.bool());
        variable.map_or(format!("({constant})"), |name| format!("({slope}*{name} + ({constant}))"))
    }

    /// The text of an operator of at most this degree.
    pub fn operator(&mut self, degree: usize) -> String {
        let name = self.ring.operators().next().unwrap().to_owned();
        (0..=degree).map(|power| format!("{}*{name}^{power}", self.coefficient())).collect::<Vec<_>>().join(" + ")
    }

    fn build(
        &mut self,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(&mut Self, usize, usize) -> String,
    ) -> Matrix {
        if rows == 0 || columns == 0 {
            return Matrix::zero(&self.ring, rows, columns).unwrap();
        }
        let mut row = |i| format!("[{}]", (0..columns).map(|j| entry(self, i, j)).collect::<Vec<_>>().join(", "));
        let text = format!("[{}]", (0..rows).map(&mut row).collect::<Vec<_>>().join(", "));
        matrix(&self.ring, &text)
    }

    /// A matrix whose entries have at most this degree. It is nearly always reduced, if it is not tall.
    pub fn matrix(&mut self, rows: usize, columns: usize, degree: usize) -> Matrix {
        self.build(rows, columns, |sampler, _, _| sampler.operator(degree))
    }

    /// An invertible diagonal matrix of coefficients, with denominators where the ring has variables.
    pub fn scaling(&mut self, size: usize) -> Matrix {
        self.build(size, size, |sampler, i, j| match sampler.ring.variables().next() {
            _ if i != j => "0".to_owned(),
            Some(name) => format!("1/({name} + {})", sampler.random.u32(..3)),
            None => "-1/7".to_owned(),
        })
    }

    /// A product of a lower and an upper triangular matrix with ones on the diagonal, of degree 1.
    pub fn unimodular(&mut self, size: usize) -> Matrix {
        let mut triangle = |lower: bool| {
            self.build(size, size, |sampler, i, j| match i == j {
                false if (i > j) == lower => sampler.operator(usize::from(lower)),
                diagonal => u8::from(diagonal).to_string(),
            })
        };
        product(&[&triangle(true), &triangle(false)])
    }

    /// A matrix of at most this rank that is seldom reduced: rows of degree 1 and zero rows, mixed by row operations.
    pub fn hidden(&mut self, rows: usize, columns: usize, rank: usize) -> Matrix {
        let planted =
            self.build(rows, columns, |sampler, i, _| if i < rank { sampler.operator(1) } else { "0".to_owned() });
        product(&[&self.unimodular(rows), &planted])
    }

    /// Small shifts, or in a third of the cases huge ones.
    pub fn shifts(&mut self, count: usize) -> Vec<i64> {
        let scale = if self.random.u32(..3) == 0 { 1 << 62 } else { 1 };
        (0..count).map(|_| self.random.i64(-1..=1) * scale + self.random.i64(0..=1)).collect()
    }
}
