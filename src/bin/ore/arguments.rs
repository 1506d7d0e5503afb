//! From the words of the command line to the library's options.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use clap::ArgMatches;
use ore::{Options, Setting, Status, Task};

use crate::definition::takes_rhs;
use crate::failure::Failure;

/// Integers between commas, perhaps in brackets.
pub fn list<T: FromStr<Err = std::num::ParseIntError>>(text: &str) -> Result<Vec<T>, String> {
    let text = text.trim().trim_start_matches(['[', '(']).trim_end_matches([']', ')']).replace('−', "-");
    let item = |item: &str| item.trim().parse().map_err(|error| format!("`{}`: {error}", item.trim()));
    text.split_terminator(',').map(item).collect()
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0).ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub fn bytes(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.strip_suffix("IB").or(text.strip_suffix('B')).unwrap_or(&text);
    let unit = ['K', 'M', 'G', 'T'].iter().zip(1..).find_map(|(&unit, power)| Some((text.strip_suffix(unit)?, power)));
    let (number, power) = unit.unwrap_or((text, 0));
    let bytes = number.trim().parse::<f64>().ok().map(|number| number * 1024f64.powi(power));
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or("expected a positive number of bytes, such as 500000 or 2G")
}

/// Calls a setter if its option was given.
fn set<T>(options: Options, matches: &ArgMatches, name: &str, setter: fn(Options, T) -> Options) -> Options
where
    T: Clone + Send + Sync + 'static,
{
    matches.get_one::<T>(name).cloned().into_iter().fold(options, setter)
}

/// The options of every subcommand that computes, apart from the limits.
pub fn resources(matches: &ArgMatches) -> Options {
    set(set(Options::new(), matches, "threads", Options::threads), matches, "portable", Options::portable)
}

pub fn options(task: Task, matches: &ArgMatches) -> Options {
    let mut options = resources(matches);
    options = set(options, matches, "method", Options::method);
    options = set(options, matches, "products", Options::products);
    options = set(options, matches, "primitive", Options::primitive);
    options = set(options, matches, "certify", Options::certify);
    options = set::<PathBuf>(options, matches, "checkpoint", Options::checkpoint);
    options = set(options, matches, "seed", Options::seed);
    task.settings().iter().fold(options, |options, setting| {
        let name = setting.name();
        match setting {
            Setting::Shifts => set::<Vec<i64>>(options, matches, name, Options::shifts),
            Setting::Transformation => set(options, matches, name, Options::transformation),
            Setting::Columns => set(options, matches, name, Options::columns),
            Setting::Order => set::<Vec<u64>>(options, matches, name, Options::order),
            Setting::DegreeType => set::<Vec<u64>>(options, matches, name, Options::degree_type),
            Setting::Cofactors => set(options, matches, name, Options::cofactors),
            Setting::Claim => set(options, matches, name, Options::claim),
            Setting::End => set(options, matches, name, Options::end),
            Setting::OneStep => set(options, matches, name, Options::one_step),
            Setting::Kind => set(options, matches, name, Options::kind),
            Setting::Terms => set(options, matches, name, Options::terms),
            Setting::Skip => set(options, matches, name, Options::skip),
            Setting::Point => set::<String>(options, matches, name, Options::point),
            Setting::Start => set(options, matches, name, Options::start),
            Setting::Unknown => set(options, matches, name, Options::unknown),
            Setting::FirstOrder => set(options, matches, name, Options::first_order),
            _ => unreachable!("the command has no option for the setting `{name}`"),
        }
    })
}

/// The files of the inputs, in their order.
pub fn files(task: Task, matches: &ArgMatches) -> Result<Vec<&Path>, Failure> {
    let usage = |message: String| Err(Failure::new(Status::BadInput, message));
    let mut files: Vec<&Path> = matches.get_many::<PathBuf>("files").into_iter().flatten().map(AsRef::as_ref).collect();
    if takes_rhs(task)
        && let Some(rhs) = matches.get_one::<PathBuf>("rhs")
    {
        let others = task.inputs().end() - 1;
        if files.len() != others {
            return usage(format!(
                "with --rhs, the files of `{}` must number {others}, not {}",
                task.name(),
                files.len()
            ));
        }
        files.push(rhs);
    }
    if files.iter().filter(|&&file| file == Path::new("-")).count() > 1 {
        return usage("standard input holds one matrix, so `-` may be given only once".to_owned());
    }
    Ok(files)
}
