//! First-order forms, dimensions and scalar equations.

use ore::{Matrix, Status};

use crate::common::{RINGS, Sampler, matrix, product};
use crate::{assert_refused, diagonal, plain, read};

fn lies_in(rows: &Matrix, module: &Matrix) -> bool {
    rows.reduce(module, &plain()).unwrap().remainder.is_zero()
}

#[test]
fn the_maps_are_inverse_isomorphisms() {
    let mut count = 0;
    for (seed, description) in (0..).zip(RINGS) {
        let input = Sampler::new(description, seed).hidden(3, 2, 2);
        let ring = input.ring();
        if input.rank(&plain()).unwrap() < 2 {
            assert_refused(input.first_order(&plain()), Status::NoSuchObject, "underdetermined");
            continue;
        }
        let answer = input.first_order(&plain()).unwrap();
        let (system, to, from) = (&answer.system, &answer.to_first_order, &answer.from_first_order);
        let operator = matrix(ring, ring.operators().next().unwrap());
        let size = system.rows();
        if size == 0 {
            continue;
        }
        let first_order = diagonal(&vec![operator; size]).subtract(system, &plain()).unwrap();
        let less_one =
            |square: Matrix| square.subtract(&Matrix::identity(ring, square.rows()).unwrap(), &plain()).unwrap();
        assert!(lies_in(&product(&[&first_order, to]), &input), "{description}");
        assert!(lies_in(&product(&[&input, from]), &first_order), "{description}");
        assert!(lies_in(&less_one(product(&[from, to])), &input), "{description}");
        assert!(lies_in(&less_one(product(&[to, from])), &first_order), "{description}");
        assert_eq!(answer.dimension, system.dimension(&plain().first_order(true)).unwrap());

        let scalar = input.uncouple(&plain().unknown(1)).unwrap();
        let hermite = input.hermite(&plain()).unwrap().form;
        assert_eq!(Some(scalar), hermite.get(1, 1), "{description}");
        count += 1;
    }
    assert!(count >= 15);
}

#[test]
fn dimensions() {
    let dimension = |ring, text| read(ring, text).dimension(&plain()).unwrap();
    assert_eq!(dimension("QQ(x)[D; differential]", "[[D^2, D], [D, 1 + x]]"), 2);
    assert_eq!(dimension("QQ(x)[D; differential]", "[[1, D], [0, x]]"), 0);
    assert_eq!(dimension("QQ(n)[S; shift]", "S^4 - n*S^3"), 1);
    assert_eq!(dimension("QQ(n)[Delta; difference]", "[[Delta + 1, 0], [n, Delta]]"), 1);
}

#[test]
fn uncoupling() {
    let ring = "QQ(x)[D; differential]";
    let airy = read(ring, "[[0, 1], [x, 0]]");
    assert_eq!(airy.uncouple(&plain().first_order(true)).unwrap(), read(ring, "D^2 - x"));
    assert_eq!(
        airy.uncouple(&plain().first_order(true).unknown(1).primitive(true)).unwrap(),
        read(ring, "x*D^2 - D - x^2")
    );
    assert_eq!(read(ring, "[[D, 0]]").uncouple(&plain()).unwrap(), read(ring, "D"));
    assert_refused(read(ring, "[[D, 1]]").uncouple(&plain()), Status::NoSuchObject, "underdetermined");
    assert_refused(airy.uncouple(&plain().unknown(2)), Status::BadInput, "no unknown 2");
}
