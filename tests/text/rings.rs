//! Ring descriptions.

use ore::{Ring, Status};

#[test]
fn a_description_reads_back_unchanged() {
    for description in include_str!("rings.txt").lines() {
        assert_eq!(Ring::parse(description).map(|ring| ring.to_string()).as_deref(), Ok(description));
    }
}

#[test]
fn spaces_and_the_case_of_keywords_do_not_matter() {
    let cases = [
        (" qq ( t ) [ D ; Differential ] ", "QQ(t)[D; differential]"),
        ("gf( 7 )(N)[s;SHIFT]", "GF(7)(N)[s; shift]"),
        ("ℚ(x)[Q; q-shift 0.5]", "QQ(x)[Q; qshift 1/2]"),
        ("QQ(x)[Q;qshift−2]", "QQ(x)[Q; qshift -2]"),
        ("QQ(x,q)[J; Q Differential q ON x]", "QQ(x,q)[J; qdifferential q]"),
        ("QQ(x)[M;Mahler3]", "QQ(x)[M; mahler 3]"),
        ("QQ(n,a)[S; SIGMA n = n+1,]", "QQ(n,a)[S; sigma n=n + 1, a=a]"),
        ("QQ(x,a)[D; delta x=1]", "QQ(x,a)[D; delta x=1, a=0]"),
        ("QQ()[z; commutative]", "QQ[z]"),
    ];
    for (description, expected) in cases {
        assert_eq!(description.parse::<Ring>().map(|ring| ring.to_string()).as_deref(), Ok(expected));
    }
}

#[test]
fn a_bad_description_is_refused_with_its_place_and_cause() {
    let cases = [
        ("", 1, "QQ or GF(p)"),
        ("ZZ[x]", 1, "QQ or GF(p)"),
        ("GF(15)[x]", 4, "prime"),
        ("GF(2^3)[x]", 4, "prime"),
        ("GF(9223372036854775837)[x]", 4, "below 2^63"),
        ("QQ(t)", 6, "expected `[`"),
        ("QQ(t)[D; diferential]", 10, "the kinds are differential"),
        ("QQ(t)[t; shift]", 7, "used twice"),
        ("QQ[D; differential]", 4, "needs a variable"),
        ("QQ[t][D; differential]", 7, "as in QQ(t)[D; differential]"),
        ("QQ(x)[Q; qshift]", 16, "expected q"),
        ("QQ(x)[Q; qshift q]", 17, "unknown name `q`"),
        ("GF(3)(x)[Q; qshift 3]", 10, "zero"),
        ("QQ(x)[S; sigma y=1]", 16, "not among the variables"),
        ("QQ(x)[S; sigma x=x, x=x]", 21, "twice"),
        ("QQ(x)[S; sigma x=1]", 7, "injective"),
        ("QQ(x\"y)[D]", 5, "expected `,` or `)`"),
    ];
    for (description, column, cause) in cases {
        let error = Ring::parse(description).unwrap_err();
        assert_eq!((error.status(), error.position()), (Status::BadInput, Some((1, column))), "{description}: {error}");
        assert!(error.message().contains(cause), "{description}: {error}");
    }
}
