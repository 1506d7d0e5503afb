//! Reading, printing, the limits on texts, and the command.

mod command;
mod expressions;
mod limits;
mod printing;
mod reading;
mod rings;

use ore::{Error, Matrix, Options, Ring};

const DIFFERENTIAL: &str = "QQ(t)[Dt; differential]";

fn try_read(ring: &str, text: &str) -> Result<Matrix, Error> {
    Matrix::parse(&Ring::parse(ring).unwrap(), text, &Options::new())
}

fn read(ring: &str, text: &str) -> Matrix {
    try_read(ring, text).unwrap_or_else(|error| panic!("{text}: {error}"))
}
