//! The `ore` command.

mod arguments;
mod definition;
mod failure;
mod invocation;
mod output;
mod progress;

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::ArgMatches;
use ore::cluster::{self, Merged};
use ore::{Answer, Format, Matrix, Options, Part, Ring, Task};

use self::failure::Failure;
use self::invocation::Invocation;

fn main() {
    let first = std::env::args_os().nth(1);
    // Defining all tasks takes longer than a small problem does.
    let named = first.as_ref().and_then(|word| Task::from_name(word.to_str()?));
    let matches =
        definition::command(named).try_get_matches().unwrap_or_else(|error| definition::explain(error, named));
    let outcome = match matches.subcommand().expect("a subcommand is required") {
        ("share", matches) => share(matches),
        ("merge", matches) => merge(matches),
        ("manual", _) => output::print(definition::manual),
        ("completions", matches) => output::print(|out| definition::completions(matches, out)),
        (name, matches) => compute(Task::from_name(name).expect("all others are tasks"), matches),
    };
    if let Err(failure) = outcome {
        failure.exit();
    }
}

fn compute(task: Task, matches: &ArgMatches) -> Result<(), Failure> {
    let invocation = Invocation::start(arguments::options(task, matches), matches);
    let ring = Ring::parse(required::<String>(matches, "ring")).map_err(|error| Failure::within("--ring", &error))?;
    let files = arguments::files(task, matches)?;
    let verifies_adjoint = task == Task::Verify && matches.get_one("claim") == Some(&Task::Adjoint);
    let mut inputs: Vec<Matrix> = Vec::new();
    for file in files {
        // A claimed adjoint lies in the adjoint ring.
        let own = if verifies_adjoint && !inputs.is_empty() { adjoint_ring(&ring)? } else { ring.clone() };
        inputs.push(invocation.read(&own, file)?);
    }
    // Freeing large matrices takes time, and the process is about to end.
    let inputs: Vec<&Matrix> = inputs.leak().iter().collect();
    match matches.get_one::<PathBuf>("describe") {
        Some(file) => invocation.save(file, &invocation.step(|options| cluster::describe(task, &inputs, options))?),
        None => print(&invocation, invocation.compute(|options| ore::run(task, &inputs, options))?, matches),
    }
}

fn adjoint_ring(ring: &Ring) -> Result<Ring, Failure> {
    let answer = ore::run(Task::Adjoint, &[&Matrix::parse(ring, "0", &Options::new())?], &Options::new())?;
    Ok(answer.matrix(Part::Adjoint).expect("the task gives this part").ring().clone())
}

fn print(invocation: &Invocation, answer: Answer, matches: &ArgMatches) -> Result<(), Failure> {
    let (answer, format) = (ManuallyDrop::new(answer), *required::<Format>(matches, "format"));
    let write = if matches.get_flag("report") { Answer::write_report } else { Answer::write };
    invocation.deliver(|out, options| write(&answer, out, format, options))
}

fn share(matches: &ArgMatches) -> Result<(), Failure> {
    let invocation = Invocation::start(arguments::resources(matches), matches);
    let problem = invocation.contents(required::<PathBuf>(matches, "problem"))?;
    let share = invocation.compute(|options| cluster::share(&problem, *required(matches, "number"), options))?;
    invocation.save(required::<PathBuf>(matches, "output"), &share)
}

fn merge(matches: &ArgMatches) -> Result<(), Failure> {
    let invocation = Invocation::start(arguments::resources(matches), matches);
    let problem = invocation.contents(required::<PathBuf>(matches, "problem"))?;
    let files = matches.get_many::<PathBuf>("shares").into_iter().flatten();
    let shares = files.map(|file| invocation.contents(file)).collect::<Result<Vec<_>, _>>()?;
    let shares: Vec<&[u8]> = shares.iter().map(Vec::as_slice).collect();
    match invocation.compute(|options| cluster::merge(&problem, &shares, options))? {
        Merged::Answer(answer) => print(&invocation, answer, matches),
        Merged::Wanted(numbers) => Err(Failure::incomplete(&numbers)),
    }
}

/// The value of an argument that must be given or has a default.
fn required<'a, T: Clone + Send + Sync + 'static>(matches: &'a ArgMatches, name: &str) -> &'a T {
    matches.get_one(name).expect("clap has checked it")
}
