//! The vector kernels, in registers and portable: `cargo bench --bench kernels`. An element is one product modulo p.

use criterion::{Criterion, Throughput};

// The kernels are private to the library, so their sources are compiled once more, with no supervisor.
#[allow(dead_code, unused_imports, unused_macros)]
#[path = "../src/arith"]
mod arith {
    pub mod dense;
    pub mod interpolation;
    mod prime_field;
    mod random;
    pub mod vector;
    pub(crate) use prime_field::{PrimeField, WideSum, is_prime};
    pub(crate) use random::Random;
}

mod control {
    pub fn checkpoint(_: usize) {}
    pub fn reserve(_: usize) {}
    pub fn is_portable() -> bool {
        false
    }
}

use arith::interpolation::Axis;
use arith::vector::{Instruction, LANES, Lanes, NarrowField, Operation, Program, Simd, VectorField};

fn measure<F: VectorField>(criterion: &mut Criterion, name: &str, kernels: &F) {
    let mut group = criterion.benchmark_group(name);
    let (mut target, source) = (vec![F::word(3); 2048], vec![F::word(5); 2048]);
    group.throughput(Throughput::Elements(2048));
    group.bench_function("add_multiple", |bench| {
        bench.iter(|| kernels.add_multiple(&mut target, kernels.factor(7), &source))
    });
    group.bench_function("add_products", |bench| bench.iter(|| kernels.add_products(&mut target, &source, &source)));

    // Inner products of 16 terms are typical of an elimination, and those of 200 show the peak.
    for count in [16, 200] {
        let instructions =
            (0..64).map(|target| Instruction { operation: Operation::Products, target, count }).collect();
        let program =
            Program::new(instructions, (0..64 * count).map(|index| [64 + index % 31, 96 + index % 29]).collect());
        let mut slots = vec![Lanes([F::word(12345); LANES]); 128];
        group.throughput(Throughput::Elements((program.products() * LANES) as u64));
        group.bench_function(format!("program/{count}"), |bench| bench.iter(|| kernels.run(&program, &[], &mut slots)));
    }

    let (axis, mut rows) = (Axis::new(kernels, 1024, 3, 1), vec![F::word(9); 1024 * 64]);
    group.throughput(Throughput::Elements(64 * 512 * 10));
    group.bench_function("interpolate/1024", |bench| bench.iter(|| axis.interpolate(&mut rows, 64)));
}

fn kernels(criterion: &mut Criterion) {
    for (name, simd) in ["fastest", "second"].into_iter().zip(Simd::all()) {
        let narrow = NarrowField::new(arith::PrimeField::new(167772161), simd).expect("the prime is narrow");
        measure(criterion, &format!("{name}/28 bits"), &narrow);
    }
    measure(criterion, "portable/60 bits", &arith::PrimeField::new(882705526964617217));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    kernels(&mut criterion);
    criterion.final_summary();
}
