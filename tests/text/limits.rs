//! What is at a limit is read, and what is past it is refused.

use std::io::{self, Write};
use std::time::Duration;

use ore::{Format, Matrix, Monitor, Options, Products, Ring, Status};

use crate::{DIFFERENTIAL, read, try_read};

fn status(text: &str) -> Status {
    try_read(DIFFERENTIAL, text).unwrap_err().status()
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let work = || {
        let horner = |depth: usize| format!("{}t^0{}", "1 + t*(".repeat(depth), ")".repeat(depth));
        let powers: Vec<String> = (0..=1000).map(|power| format!("t^{power}")).collect();
        assert_eq!(read(DIFFERENTIAL, &horner(1000)), read(DIFFERENTIAL, &powers.join("+")));
        assert_eq!(status(&horner(1001)), Status::Limit);
        assert_eq!(status(&format!("[\"{}\"]", horner(1001))), Status::Limit);
        assert_eq!(read(DIFFERENTIAL, &format!("t^{}2{}", "(".repeat(16), ")".repeat(16))).to_string(), "[[t^2]]");
        assert_eq!(read(DIFFERENTIAL, &format!("{}t", "-".repeat(100_000))).to_string(), "[[t]]");
        for piece in ["[", "{", "<", "Matrix(", "OrePoly(", "1^"] {
            assert_eq!(status(&format!("{}1", piece.repeat(100_000))), Status::Limit, "{piece}");
        }
        for (open, close) in [("[", "]"), ("<", ">"), ("{\"form\": ", "}"), ("Matrix([", "])")] {
            assert_eq!(status(&format!("{}1{}", open.repeat(400), close.repeat(400))), Status::BadInput, "{open}");
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn sizes_at_the_limits_are_read() {
    assert_eq!(read(DIFFERENTIAL, "t^10000000*Dt^10000000").to_string(), "[[t^10000000*Dt^10000000]]");
    assert_eq!(read(DIFFERENTIAL, "matrix(1000000, 0)").rows(), 1_000_000);
    assert_eq!(status("matrix(1000001, 0)"), Status::Limit);
    assert_eq!(status(&format!("[[{}]]", "0,".repeat(1_000_001))), Status::Limit);
    let names = |count: usize| (0..count).map(|index| format!("x{index}")).collect::<Vec<_>>().join(",");
    assert_eq!(read(&format!("QQ({})[z]", names(999)), "x998*z").to_string(), "[[x998*z]]");
    for description in [format!("QQ({})[z]", names(1000)), format!("QQ[{}]", "z".repeat(256))] {
        assert_eq!(Ring::parse(&description).unwrap_err().status(), Status::Limit);
    }
}

#[test]
fn factored_input_of_real_size_is_multiplied_out() {
    let factors: String = (1..=1000).map(|root| format!("(t + {root})")).collect();
    let (ring, options) = (Ring::parse(DIFFERENTIAL).unwrap(), Options::new().products(Products::Ore));
    for text in [&factors, "(t + 1)^2000", "(t + Dt)^50", "Dt^100*t^100", "Dt^30/(t^2 + 1)", "10^1000000"] {
        assert_eq!(Matrix::parse(&ring, text, &options).map(|matrix| matrix.rows()), Ok(1), "{text}");
    }
}

#[test]
fn explosive_products_are_refused_in_every_kind_of_ring() {
    let cases = [
        ("QQ(t)[X; shift]", "X*t^1000000"),
        ("QQ(t)[X; difference]", "X^1000000*t^1000"),
        ("QQ(t)[X; qshift 3]", "X^1000000*t^1000000"),
        ("QQ(t)[X; mahler 2]", "X^100*t"),
        ("QQ(t)[X; euler]", "X^1000000/(t + 1)"),
        ("GF(7)(t)[X; sigma t=t^2 + 1]", "X^100*t"),
        ("QQ(a,b,c,d,e,f)[X]", "(a + b + c + d + e + f)^30"),
        ("QQ(t)[X]", "(t^9999999 - 1)/(t - 1)"),
    ];
    for (ring, text) in cases {
        let options = Options::new().products(Products::Ore).time_limit(Duration::from_secs(60));
        let error = Matrix::parse(&Ring::parse(ring).unwrap(), text, &options).unwrap_err();
        assert!(error.status() == Status::Limit && !error.message().contains("time"), "{text}: {error}");
    }
}

/// Cancels a call as soon as it writes, and counts what it writes.
struct Cancelling(Monitor, usize);

impl Write for Cancelling {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.cancel();
        self.1 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn reading_and_printing_obey_the_limits_of_the_call() {
    let (ring, text) = (Ring::parse("QQ[z]").unwrap(), format!("[[{}]]", "12345*z + 1,".repeat(100_000)));
    let hurried = Options::new().time_limit(Duration::from_micros(100));
    assert!(Matrix::parse(&ring, &text, &hurried).unwrap_err().message().contains("time limit"));
    let frugal = Options::new().memory_limit(1 << 20);
    assert!(Matrix::parse(&ring, "matrix(3000, 3000)", &frugal).unwrap_err().message().contains("memory limit"));
    let (matrix, mut out) = (read("QQ[z]", &text), Cancelling(Monitor::new(), 0));
    assert!(matrix.format(Format::Json, &hurried).unwrap_err().message().contains("time limit"));
    let options = Options::new().monitor(&out.0);
    assert_eq!(matrix.write(&mut out, Format::Json, &options).unwrap_err().status(), Status::Cancelled);
    assert!(out.1 < text.len() / 4);
    assert!(
        matrix
            .write(&mut &mut [0; 100][..], Format::Json, &Options::new())
            .unwrap_err()
            .message()
            .contains("cannot write")
    );
}
