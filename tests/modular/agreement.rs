use ore::{Matrix, Method, Options, Task};

use crate::common::{RINGS, Sampler, matrix, product, ring, stack};
use crate::modular;

fn parts(task: Task, inputs: &[&Matrix], options: &Options) -> Vec<ore::Value> {
    ore::run(task, inputs, options).unwrap().parts().map(|(_, value)| value.clone()).collect()
}

fn assert_agrees(task: Task, inputs: &[&Matrix], options: &Options) {
    let exact = if task == Task::Ffreduce { Method::FractionFree } else { Method::Direct };
    let expected = parts(task, inputs, &options.clone().method(exact));
    let options = options.clone().method(Method::Modular);
    for options in [options.clone().threads(1), options.clone().threads(3).seed(7), options.portable(true)] {
        assert_eq!(parts(task, inputs, &options), expected, "{task:?} over {} of {}", inputs[0].ring(), inputs[0]);
    }
}

#[test]
fn kernels_threads_and_seeds_give_the_answer_of_the_exact_methods() {
    let served = RINGS.iter().filter(|description| description.starts_with("QQ"));
    let mut cases = 0;
    for description in served.chain(&["GF(998244353)(t)[D; differential]", "GF(9223372036854775783)(t,a)[D; shift]"]) {
        let mut sampler = Sampler::new(description, 11);
        let degree = if sampler.ring.variables().len() > 1 { 2 } else { 3 };
        let [a, b, c] = [0; 3].map(|_| sampler.matrix(1, 1, degree));
        assert_agrees(Task::Lclm, &[&a, &b], &Options::new());
        assert_agrees(Task::Gcrd, &[&product(&[&a, &c]), &product(&[&b, &c])], &Options::new());
        assert_agrees(Task::Hermite, &[&sampler.matrix(2, 2, 1)], &Options::new().transformation(true));
        assert_agrees(Task::Ffreduce, &[&sampler.matrix(2, 2, 1)], &Options::new());
        cases += 1;
    }
    assert!(cases > 12);
}

#[test]
fn awkward_answers_are_lifted() {
    let huge = "9".repeat(3000);
    for (description, text) in [
        // Lacunary: on a coset of the roots of unity it looks like a polynomial of low degree.
        ("QQ(t)[D; differential]", "[[(t^128 + 1)*D + t^64], [D^2]]".to_owned()),
        ("QQ(t)[D; shift]", format!("[[({huge}*t + 1)*D + 2], [D + t/{huge}]]")),
        // Many small factors of the denominators, which cancel in a probe by chance.
        (
            "QQ[z]",
            format!("[[z^31 + {}], [0]]", (1..31).map(|k| format!("z^{k}/{}", k + 1)).collect::<Vec<_>>().join("+")),
        ),
        ("QQ(x,a,b,c)[D; euler]", "[[(a*x + b)*D + c], [D^2 + a*b*c*x]]".to_owned()),
        ("QQ(x,l)[D; delta x=1, l=1/x]", "[[l*D^2 + x], [D + l^2]]".to_owned()),
        ("QQ(x)[S; sigma x=1/(x + 1)]", "[[x*S^2 + 1], [S^2 + x^2*S - 3]]".to_owned()),
    ] {
        let input = matrix(&ring(description), &text);
        assert_agrees(Task::Popov, &[&input], &Options::new().transformation(true));
        assert_agrees(Task::Ffreduce, &[&input], &Options::new());
    }
}

#[test]
fn coefficients_of_high_degree_give_the_answer_of_the_exact_methods() {
    let long = |degree: usize, salt: usize| {
        let terms: Vec<_> = (0..=degree).map(|k| format!("{}*t^{k}", (k * k + salt * k) % 13 + 1)).collect();
        format!("({})", terms.join(" + "))
    };
    let kinds = ["differential", "euler", "delta t=t/2 + 3", "shift", "difference", "qshift -1", "sigma t=1/2 - t"];
    let rings = kinds.map(|kind| format!("QQ(t)[D; {kind}]"));
    for description in rings.iter().map(String::as_str).chain(["QQ(t)[D]", "GF(998244353)(t)[D; qdifferential 3]"]) {
        let read = |text: String| matrix(&ring(description), &text);
        let a = read(format!("{}*D + {}", long(100, 1), long(130, 2)));
        let b = read(format!("(t + 2)*D^2 + {}*D + t^110 - 1", long(96, 3)));
        assert_agrees(Task::Lclm, &[&a, &b], &Options::new());
        let c = read("t*D + 5".into());
        assert_agrees(Task::Gcrd, &[&product(&[&a, &c]), &product(&[&b, &c])], &Options::new());
        assert_agrees(Task::Ffreduce, &[&stack(&[&a, &b])], &Options::new());
    }
}

#[test]
fn a_row_takes_no_content_from_the_scale_of_another() {
    let ring = ring("QQ(t)[X; qdifferential 1/2]");
    for small in 2..12 {
        let input = matrix(&ring, &format!("[[1, 0, {small}*X + {small}], [268435399*X^2 - 1/t, 0, 0]]"));
        let form = matrix(&ring, &format!("[[268435399*t*X^2 - 1, 0, 0], [1, 0, {small}*X + {small}]]"));
        assert_eq!(parts(Task::Popov, &[&input], &modular().primitive(true))[0], ore::Value::Matrix(form));
    }
}

#[test]
fn a_small_divisor_of_long_recurrences_is_found() {
    let mut sampler = Sampler::new("QQ(n)[S; shift]", 5);
    let divisor = matrix(&sampler.ring, "(n + 2)*S^2 - 3*S + n");
    let [a, b] = [0; 2].map(|_| {
        product(&[&matrix(&sampler.ring.clone(), &format!("S^61 + 5 + n*({})", sampler.operator(60))), &divisor])
    });
    assert_eq!(parts(Task::Gcrd, &[&a, &b], &modular().primitive(true))[0], ore::Value::Matrix(divisor));
}
