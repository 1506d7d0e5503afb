//! A text is refused with a place in it, or gives a matrix that reads back from every plain format.
//! A text that is taken without a choice of products means the same under both.

#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use ore::{Format, Matrix, Options, Products, Ring, Status};

static RINGS: LazyLock<[Ring; 6]> = LazyLock::new(|| {
    [
        "QQ(t)[Dt; differential]",
        "QQ(t,e)[Dt; shift]",
        "GF(5)(t)[D; differential]",
        "QQ(t,q)[D; differential][Q; qshift q]",
        "QQ(t,α)[Dt; mahler 2]",
        "GF(2)[t]",
    ]
    .map(|description| Ring::parse(description).unwrap())
});

/// `None` where a limit came between.
fn within_limits<T>(outcome: Result<T, ore::Error>) -> Option<T> {
    outcome.inspect_err(|error| assert_eq!(error.status(), Status::Limit, "{error}")).ok()
}

fuzz_target!(|bytes: &[u8]| {
    let options = Options::new().threads(1).time_limit(Duration::from_millis(100)).memory_limit(200 << 20);
    for ring in RINGS.iter() {
        let matrix = match Matrix::parse_bytes(ring, bytes, &options) {
            Ok(matrix) => matrix,
            Err(error) if error.status() == Status::Limit => return,
            Err(error) => {
                assert!(error.status() == Status::BadInput && error.position().is_some(), "{error:?}");
                continue;
            }
        };
        if matrix.rows().max(1) * matrix.columns().max(1) > 100 {
            return;
        }
        let is_lprint =
            [&b"datatype"[..], b"storage"].iter().any(|word| bytes.windows(word.len()).any(|own| own == *word));
        for products in [Products::Ore, Products::Commutative].into_iter().filter(|_| !is_lprint) {
            let again = within_limits(Matrix::parse_bytes(ring, bytes, &options.clone().products(products)));
            assert!(again.is_none_or(|again| again == matrix), "{products:?}");
        }
        for &format in Format::ALL {
            let Some(text) = within_limits(matrix.format(format, &options)) else { return };
            if format != Format::Latex && (format != Format::Json || matrix.rows() > 0) {
                assert!(
                    within_limits(Matrix::parse(ring, &text, &options)).is_none_or(|again| again == matrix),
                    "{text}"
                );
            }
        }
    }
});
