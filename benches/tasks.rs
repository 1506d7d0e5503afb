//! The main tasks under each method: `cargo bench --bench tasks`.

use criterion::Criterion;
use ore::{Method, Options, Task};

#[path = "../tests/common/mod.rs"]
mod common;

fn tasks(criterion: &mut Criterion) {
    for (kind, description) in
        [("differential", "QQ(t)[D; differential]"), ("shift", "QQ(n)[S; shift]"), ("polynomial", "QQ[z]")]
    {
        let mut sampler = common::Sampler::new(description, 1);
        let hidden = common::product(&[&sampler.matrix(4, 2, 2), &sampler.matrix(2, 2, 2)]);
        for (task, inputs) in [
            (Task::Ffreduce, vec![sampler.matrix(3, 3, 2)]),
            (Task::Nullspace, vec![sampler.matrix(4, 3, 2)]),
            (Task::Popov, vec![hidden]),
            (Task::Lclm, vec![sampler.matrix(1, 1, 8), sampler.matrix(1, 1, 8)]),
        ] {
            let inputs: Vec<_> = inputs.iter().collect();
            let mut group = criterion.benchmark_group(format!("{}/{kind}", task.name()));
            for &method in Method::ALL {
                let options = Options::new().method(method).primitive(true);
                if ore::run(task, &inputs, &options).is_ok() {
                    group
                        .sample_size(10)
                        .bench_function(method.name(), |bench| bench.iter(|| ore::run(task, &inputs, &options)));
                }
            }
        }
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    tasks(&mut criterion);
    criterion.final_summary();
}
