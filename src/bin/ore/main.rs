//! The `ore` command.

mod arguments;
mod definition;
mod failure;
mod output;
mod progress;
mod session;

use std::io::Write;

use clap::ArgMatches;
use ore::{Format, Matrix, Ring, Task};

use self::failure::Failure;
use self::session::Session;

fn main() {
    let first = std::env::args_os().nth(1);
    // Defining all tasks takes longer than a small problem does.
    let named = first.as_ref().and_then(|word| Task::from_name(word.to_str()?));
    let matches =
        definition::command(named).try_get_matches().unwrap_or_else(|error| definition::explain(error, named));
    let outcome = match matches.subcommand().expect("a subcommand is required") {
        ("manual", _) => output::print(definition::manual),
        ("completions", matches) => output::print(|out| definition::completions(matches, out)),
        (name, matches) => compute(Task::from_name(name).expect("all others are tasks"), matches),
    };
    if let Err(failure) = outcome {
        failure.exit();
    }
}

fn compute(task: Task, matches: &ArgMatches) -> Result<(), Failure> {
    let session = Session::start(arguments::options(task, matches), matches);
    let ring = Ring::parse(matches.get_one::<String>("ring").expect("it is required"));
    let ring = ring.map_err(|error| Failure::within("--ring", &error))?;
    let files = arguments::files(task, matches)?;
    let inputs = files.iter().map(|file| session.read(&ring, file)).collect::<Result<Vec<Matrix>, _>>()?;
    let answer = session.compute(|options| ore::run(task, &inputs.iter().collect::<Vec<_>>(), options))?;
    let format = *matches.get_one::<Format>("format").expect("it has a default");
    session.deliver(|out: &mut dyn Write, options| answer.write(out, format, options))?;
    // Freeing a large answer takes time, and the process is about to end.
    std::mem::forget((inputs, answer));
    Ok(())
}
