//! The identities that define the forms, and the agreement of the methods, over every kind of ring.

use std::collections::BTreeMap;

use ore::{Matrix, Method, Options, Task};

use crate::common::{RINGS, Sampler, product, stack};
use crate::{EXACT_METHODS, METHODS, first, has_inverse_sigma, plain, served};

/// Rows, columns and planted rank.
const SHAPES: [(usize, usize, usize); 5] = [(2, 2, 2), (3, 2, 2), (2, 3, 2), (3, 2, 1), (2, 1, 0)];

/// Runs a check for each ring, shape and method. It tells whether the method served, and those cases are counted.
fn for_each_case(
    seed: u64,
    methods: &[Method],
    check: impl Fn(&Matrix, &mut Sampler, &str, &Options, Method) -> Option<()>,
) {
    let mut counts = BTreeMap::new();
    for description in RINGS {
        for (index, (rows, columns, rank)) in SHAPES.into_iter().enumerate() {
            for &method in methods {
                println!("{description}, shape {index}, {}", method.name());
                let mut sampler = Sampler::new(description, 16 * seed + index as u64);
                let mut f = sampler.hidden(rows, columns, rank);
                if index == 0 {
                    f = product(&[&sampler.scaling(rows), &f]);
                }
                let done = check(&f, &mut sampler, description, &plain().method(method), method);
                *counts.entry((*description, method.name())).or_insert(0) += usize::from(done.is_some());
            }
        }
    }
    for ((description, method), count) in counts {
        let may_lack_images = method == "modular" && description.starts_with("GF");
        assert!(count == SHAPES.len() || may_lack_images, "{method} had {count} cases in {description}");
    }
}

fn direct(options: &Options) -> Options {
    options.clone().method(Method::Direct)
}

#[test]
fn popov_forms_and_minimal_multipliers() {
    for_each_case(1, &METHODS, |f, sampler, _, options, method| {
        let options = options.clone().shifts(sampler.shifts(f.columns()));
        let popov = served(method, f.popov(&options.clone().transformation(true)))?;
        let (form, multiplier) = (&popov.form, popov.transformation.as_ref().unwrap());
        assert!(form.is_popov(&options).unwrap());
        assert_eq!(&product(&[multiplier, f]), form);
        assert_eq!(popov, f.popov(&direct(&options).transformation(true)).unwrap());
        assert_eq!(&f.popov(&options).unwrap().form, form);
        assert_eq!(f.rank(&options).unwrap(), popov.rank);
        let last: Vec<usize> = (popov.rank..f.rows()).collect();
        assert_eq!(multiplier.submatrix(&last, &first(f.rows())), f.nullspace(&plain().method(method)));
        if method == Method::Auto {
            assert!(f.verify(Task::Popov, &[form, multiplier], &options).unwrap().holds);
            assert_eq!(&product(&[&sampler.unimodular(f.rows()), f]).popov(&options).unwrap().form, form);
        }
        Some(())
    });
}

#[test]
fn hermite_forms() {
    for_each_case(2, &METHODS, |f, _, _, options, method| {
        let form = served(method, f.hermite(options))?.form;
        assert!(form.is_hermite(options).unwrap());
        assert!(form.terms().all(|term| term.column >= term.row));
        assert_eq!(form.popov(&direct(options)), f.popov(&direct(options)));
        Some(())
    });
}

#[test]
fn weak_popov_and_reduced_forms() {
    for_each_case(3, &METHODS, |f, sampler, _, options, method| {
        let options =
            options.clone().shifts(sampler.shifts(f.columns())).transformation(true).primitive(sampler.random.bool());
        let (weak, reduced) = (served(method, f.weak_popov(&options))?, f.row_reduce(&options).unwrap());
        assert!(weak.form.is_weak_popov(&options).unwrap() && reduced.form.is_reduced(&options).unwrap());
        for result in [weak, reduced] {
            let transformation = result.transformation.unwrap();
            assert_eq!(product(&[&transformation, f]), result.form);
            assert!(transformation.is_unimodular(&direct(&options)).unwrap());
            assert_eq!(result.rank, f.rank(&direct(&options)).unwrap());
        }
        Some(())
    });
}

#[test]
fn nullspaces() {
    for_each_case(4, &METHODS, |f, sampler, _, options, method| {
        let options = options.clone().shifts(sampler.shifts(f.rows()));
        let basis = served(method, f.nullspace(&options))?;
        assert!(basis.is_popov(&options).unwrap() && product(&[&basis, f]).is_zero());
        assert_eq!(basis.rows() + f.rank(&options).unwrap(), f.rows());
        assert_eq!(basis, f.nullspace(&direct(&options)).unwrap());
        assert!(method != Method::Auto || f.verify(Task::Nullspace, &[&basis], &options).unwrap().holds);
        Some(())
    });
}

#[test]
fn forms_by_columns() {
    for_each_case(5, &[Method::Direct, Method::Modular, Method::Auto], |f, sampler, description, options, method| {
        let options = options.clone().columns(true).transformation(true);
        if !has_inverse_sigma(description) {
            assert_eq!(f.popov(&options).unwrap_err().status(), ore::Status::Unsupported);
            return Some(());
        }
        let shifted = options.clone().shifts(sampler.shifts(f.rows()));
        let popov = served(method, f.popov(&shifted))?;
        let multiplier = popov.transformation.unwrap();
        assert!(popov.form.is_popov(&shifted).unwrap());
        assert_eq!(product(&[f, &multiplier]), popov.form);
        assert_eq!(popov.rank, f.rank(&plain()).unwrap());
        let last: Vec<usize> = (popov.rank..f.columns()).collect();
        assert_eq!(multiplier.submatrix(&first(f.columns()), &last), f.nullspace(&options));
        assert!(method != Method::Auto || f.verify(Task::Popov, &[&popov.form, &multiplier], &shifted).unwrap().holds);
        Some(())
    });
}

#[test]
fn mahler_systems() {
    for_each_case(6, &[Method::FractionFree, Method::Modular, Method::Auto], |f, sampler, _, options, method| {
        let order: Vec<u64> = (0..f.columns()).map(|_| sampler.random.u64(0..3)).collect();
        let options = options.clone().order(order);
        let system = served(method, f.ffreduce(&options))?;
        assert_eq!(system, f.ffreduce(&options.clone().method(Method::FractionFree)).unwrap());
        assert!(f.verify(Task::Ffreduce, &[&system.basis, &system.residual], &options).unwrap().holds);
        let order_basis = system.input.as_ref().unwrap_or(f).order_basis(&direct(&options).primitive(true)).unwrap();
        let primitive = f.ffreduce(&options.primitive(true)).unwrap();
        assert_eq!((primitive.basis, primitive.residual), (order_basis.basis, order_basis.residual));
        Some(())
    });
}

#[test]
fn shifted_order_bases() {
    for_each_case(7, &METHODS, |f, sampler, _, options, method| {
        let order: Vec<u64> = (0..f.columns()).map(|_| sampler.random.u64(0..2)).collect();
        let options = options.clone().order(order.clone()).shifts(sampler.shifts(f.rows()));
        let found = served(method, f.order_basis(&options))?;
        assert!(found.basis.is_popov(&options).unwrap());
        let raised = found
            .residual
            .terms()
            .map(|term| ore::Term { powers: vec![term.powers[0] + order[term.column] as i64], ..term });
        assert_eq!(Ok(product(&[&found.basis, f])), Matrix::from_terms(f.ring(), f.rows(), f.columns(), raised));
        assert_eq!(found, f.order_basis(&options.method(Method::FractionFree)).unwrap());
        Some(())
    });
}

#[test]
fn certified_answers_are_the_same_and_proved() {
    for_each_case(8, &[Method::Modular, Method::Auto], |f, _, _, options, method| {
        let options = options.clone().order([1]).transformation(true);
        for task in [Task::Popov, Task::Nullspace, Task::RankProfile, Task::Gcrd, Task::Ffreduce] {
            let checked = served(method, ore::run(task, &[f], &options))?;
            let proved = served(method, ore::run(task, &[f], &options.clone().certify(true)))?;
            assert!(proved.is_proved() && proved.parts().eq(checked.parts()), "{}", task.name());
            assert_eq!(checked.is_proved(), EXACT_METHODS.contains(&checked.method()));
        }
        Some(())
    });
}

#[test]
fn common_divisors_and_multiples() {
    for description in RINGS {
        let mut sampler = Sampler::new(description, 9);
        let common = sampler.matrix(1, 1, 1);
        let scalars = [0, 1].map(|_| product(&[&sampler.scaling(1), &sampler.matrix(1, 1, 1), &common]));
        let matrices = [sampler.matrix(2, 2, 0), sampler.matrix(1, 2, 1), sampler.hidden(2, 2, 1)];
        let mut served_cases = 0;
        for (inputs, method) in
            [&scalars[..], &matrices[..]].into_iter().flat_map(|inputs| METHODS.map(|method| (inputs, method)))
        {
            println!("{description}, {} inputs, {}", inputs.len(), method.name());
            let (inputs, options): (Vec<&Matrix>, _) =
                (inputs.iter().collect(), plain().method(method).cofactors(true));
            let Some(divisor) = served(method, inputs[0].gcrd(&inputs[1..], &options)) else { continue };
            let terms = divisor.cofactors.iter().zip(&inputs).map(|(cofactor, input)| product(&[cofactor, input]));
            assert_eq!(terms.reduce(|sum, term| sum.add(&term, &options).unwrap()).unwrap(), divisor.form);
            assert!(
                divisor.form.is_popov(&options).unwrap()
                    && stack(&inputs).reduce(&divisor.form, &options).unwrap().holds
            );

            let multiple = inputs[0].lclm(&inputs[1..], &options).unwrap();
            assert!(
                multiple
                    .cofactors
                    .iter()
                    .zip(&inputs)
                    .all(|(cofactor, input)| product(&[cofactor, input]) == multiple.form)
            );
            assert_eq!(multiple, inputs[0].lclm(&inputs[1..], &direct(&options)).unwrap());
            assert_eq!(multiple.form, inputs[0].lclm(&inputs[1..], &options.cofactors(false)).unwrap().form);
            let degree = |matrix: &Matrix| matrix.determinant_degree(&plain()).ok().flatten();
            if let [Some(a), Some(b), Some(g), Some(l)] =
                [inputs[0], inputs[1], &divisor.form, &multiple.form].map(degree)
            {
                assert_eq!(a + b, g + l);
            }
            served_cases += 1;
        }
        assert!(served_cases >= 8, "{description} had {served_cases} cases");
    }
}

/// Over the integers, row reduction that does not keep its rows reduced by one another never gets through these.
#[test]
fn long_eliminations_agree() {
    let mut sampler = Sampler::new("QQ[z]", 10);
    let (square, tall) = (sampler.matrix(6, 6, 6), product(&[&sampler.matrix(8, 4, 10), &sampler.matrix(4, 4, 10)]));
    let forms = |options: Options| (square.hermite(&options).unwrap(), tall.popov(&options).unwrap());
    assert_eq!(forms(direct(&plain())), forms(plain().method(Method::Modular)));
}
