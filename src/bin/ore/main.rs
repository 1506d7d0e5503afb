//! The `ore` command.

fn main() {}
