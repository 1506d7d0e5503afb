//! The command line, made from the library's list of tasks. The help, the manual and the completions come from it.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use clap_complete::Shell;
use ore::{End, Format, Method, Products, Setting, SolutionKind, Status, Task};

use crate::arguments::{bytes, list, seconds};
use crate::failure::Failure;

const ABOUT: &str = "Exact linear algebra on matrices of Ore polynomials";

const GUIDE: &str = "\
Example:
  echo '[[D^2 + t, D], [t*D, t + 1]]' | ore popov --ring 'QQ(t)[D; differential]' -

Rings (a kind acts on the first variable, and the others are parameters):
  QQ[z]   GF(11)[x]   QQ(a,b)[z]          commutative
  QQ(t)[D; differential]                  d/dt
  QQ(x)[T; euler]                         x d/dx
  QQ(n)[S; shift]                         n -> n+1
  QQ(n)[Delta; difference]                S - 1
  QQ(n)[B; nabla]                         1 - 1/S
  QQ(x,q)[Q; qshift q]                    x -> qx
  QQ(x)[J; qdifferential 3]               (Q - 1)/((q - 1)x)
  QQ(x)[M; mahler 2]                      x -> x^2
  QQ(n,E)[S; sigma n=n+1, E=2*E]          a substitution of your own
  QQ(x,e)[D; delta x=1, e=e]              a derivation of your own

A file holds one matrix, as [[a, b], [c, d]] or as Maple, SageMath, SymPy,
Mathematica, Singular, MATLAB or JSON write it.

Exit status:
  0  the answer is on standard output
  1  no such object exists
  2  bad input or usage
  3  a limit of size, nesting, time or memory was reached
  4  the method or the task does not apply to this ring or shape
  6  a fault in libore
  8  `merge` needs more shares";

/// A parser for the names of an enum of the library.
macro_rules! choice {
    ($kind:ty) => {
        PossibleValuesParser::new(<$kind>::ALL.iter().map(|own| PossibleValue::new(own.name()).help(own.description())))
            .map(|name| <$kind>::from_name(&name).expect("it is a possible value"))
    };
}

/// The whole command, or only what one task needs of it.
pub fn command(only: Option<Task>) -> Command {
    let tasks = Task::ALL.iter().copied().filter(|&task| only.is_none_or(|only| only == task));
    Command::new("ore")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .override_usage("ore TASK --ring RING [OPTIONS] FILE...\n       ore TASK --help")
        .after_help(GUIDE)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommand_value_name("TASK")
        .subcommand_help_heading("Tasks")
        .subcommands(tasks.map(task_command))
        .subcommands(only.is_none().then(tools).into_iter().flatten())
}

fn task_command(task: Task) -> Command {
    let summary = task.description().split(". ").next().unwrap_or_default();
    let own = task.settings().iter().map(|&own| setting(own)).chain(takes_rhs(task).then(rhs));
    Command::new(task.name())
        .about(summary)
        .long_about(task.description())
        .after_long_help(GUIDE)
        .args_override_self(true)
        .arg(files())
        .args(own.map(|argument| argument.help_heading("Options of this task")))
        .args(problem())
        .args(printing())
        .args(resources())
}

/// Whether the last input is an optional right-hand side.
pub fn takes_rhs(task: Task) -> bool {
    let inputs = task.inputs();
    inputs.start().checked_add(1) == Some(*inputs.end()) || matches!(task, Task::Solve | Task::LiftSolve)
}

fn files() -> Arg {
    let files = Arg::new("files").value_name("FILE").required(true).action(ArgAction::Append);
    files.value_parser(value_parser!(PathBuf)).help("The matrices, one in each file; - is standard input")
}

fn valued(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
}

fn path(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    valued(name, value, help).value_parser(value_parser!(PathBuf))
}

fn rhs() -> Arg {
    path("rhs", "FILE", "The right-hand side, as the last input")
}

fn setting(setting: Setting) -> Arg {
    let (name, help) = (setting.name(), setting.description().trim_end_matches('.'));
    let signed = |value| valued(name, value, help).allow_hyphen_values(true);
    match setting {
        Setting::Shifts => signed("S1,S2,...").value_parser(list::<i64>),
        Setting::Order => signed("K1,K2,...").value_parser(list::<u64>),
        Setting::DegreeType => signed("D1,D2,...").value_parser(list::<u64>),
        Setting::Claim => valued(name, "TASK", help).value_parser(choice!(Task)).hide_possible_values(true),
        Setting::End => valued(name, "END", help).value_parser(choice!(End)),
        Setting::Kind => valued(name, "KIND", help).value_parser(choice!(SolutionKind)),
        Setting::Terms | Setting::Skip => signed("K").value_parser(value_parser!(u64)),
        Setting::Point => signed("A"),
        Setting::Start => signed("N").value_parser(value_parser!(i64)),
        Setting::Unknown => signed("J").value_parser(value_parser!(usize)),
        _ => flag(name, help),
    }
}

/// The options that say what to compute.
fn problem() -> [Arg; 8] {
    [
        valued("ring", "RING", "The ring of the entries, such as 'QQ(t)[D; differential]'").required(true),
        valued("method", "METHOD", "The algorithm").value_parser(choice!(Method)).default_value("auto"),
        valued("products", "READING", "How to read D*t; without it, a text whose readings differ is refused")
            .value_parser(choice!(Products)),
        flag("primitive", "Scale each row of a form or basis to polynomial coefficients with no common factor"),
        flag("certify", "Prove the answer, where the default may check it at random"),
        path("checkpoint", "DIR", "Save modular images in this folder, and go on from those that it holds")
            .value_hint(ValueHint::DirPath),
        path("describe", "FILE", "Compute nothing, but write the problem to this file, for `share` and `merge`")
            .conflicts_with_all(["checkpoint", "method", "seed", "format", "report"]),
        valued("seed", "N", "Choose other primes and points for modular images; the answer is the same")
            .value_parser(value_parser!(u64)),
    ]
}

fn printing() -> [Arg; 2] {
    [
        valued("format", "FORMAT", "How to print the answer").value_parser(choice!(Format)).default_value("text"),
        flag("report", "Also print the method that did the work, and whether the answer is proved"),
    ]
}

fn resources() -> [Arg; 4] {
    [
        valued("threads", "N", "The most threads to use; 0, the default, stands for all cores")
            .value_parser(value_parser!(usize)),
        valued("time-limit", "SECONDS", "End with status 3 after this time").value_parser(seconds),
        valued("memory-limit", "BYTES", "End with status 3 rather than use more; K, M, G and T are powers of 1024")
            .value_parser(bytes),
        flag("portable", "Use no processor-specific instructions; the answer is the same"),
    ]
}

/// The subcommands that are no tasks.
fn tools() -> [Command; 4] {
    let positional = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).value_name(value).help(help).required(true).value_parser(value_parser!(PathBuf))
    };
    let problem = || positional("problem", "PROBLEM", "The file that --describe wrote");
    [
        Command::new("share")
            .about("Computes the modular images of one share of a described problem")
            .arg(problem())
            .arg(positional("number", "NUMBER", "The number of the share, from 0").value_parser(value_parser!(u64)))
            .arg(path("output", "FILE", "Where to write the share; - is standard output").required(true))
            .args(resources()),
        Command::new("merge")
            .about("Prints the answer from shares, or ends with status 8 and names the shares that are wanted")
            .arg(problem())
            .arg(
                positional("shares", "SHARE", "The files that `share` wrote").required(false).action(ArgAction::Append),
            )
            .args(printing())
            .args(resources()),
        Command::new("manual").about("Prints the man page"),
        Command::new("completions")
            .about("Prints the completions for a shell")
            .arg(positional("shell", "SHELL", "The shell").value_parser(value_parser!(Shell))),
    ]
}

/// The names of the tasks that have a property.
fn tasks_with(property: impl Fn(Task) -> bool) -> String {
    Task::ALL.iter().copied().filter(|&task| property(task)).map(Task::name).collect::<Vec<_>>().join(", ")
}

/// Prints the help or the usage error. For an option of another task, it names the tasks that have it.
pub fn explain(error: clap::Error, task: Option<Task>) -> ! {
    let given = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    let name = given.trim_start_matches('-').split('=').next().unwrap_or_default();
    let owners =
        tasks_with(|task| task.settings().iter().any(|own| own.name() == name) || name == "rhs" && takes_rhs(task));
    match task {
        Some(task) if error.kind() == ErrorKind::UnknownArgument && !owners.is_empty() => {
            Failure::new(Status::BadInput, format!("`{}` does not take --{name}; these do: {owners}", task.name()))
                .exit()
        }
        _ => error.exit(),
    }
}

/// One page for all tasks.
pub fn manual(out: &mut dyn Write) -> io::Result<()> {
    let listed = |argument: Arg, owners: String| {
        let help = format!("{}. For {owners}.", argument.get_help().map(ToString::to_string).unwrap_or_default());
        argument.help(help)
    };
    let settings =
        Setting::ALL.iter().map(|own| listed(setting(*own), tasks_with(|task| task.settings().contains(own))));
    let page = Command::new("ore")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .arg(Arg::new("task").value_name("TASK").required(true).help("What to compute").value_parser(choice!(Task)))
        .arg(files())
        .args(problem())
        .args(printing())
        .args(resources())
        .args(settings)
        .arg(listed(rhs(), tasks_with(takes_rhs)));
    let page = clap_mangen::Man::new(page);
    page.render_title(out)?;
    page.render_name_section(out)?;
    writeln!(out, ".SH SYNOPSIS\n.B ore\n.I TASK\n.B \\-\\-ring\n.I RING\n[\\fIOPTIONS\\fR] \\fIFILE\\fR...")?;
    let usage = |tool: &mut Command| tool.render_usage().to_string().replace("Usage: ", "ore ").replace('-', "\\-");
    tools().iter_mut().try_for_each(|tool| writeln!(out, ".br\n{}", usage(tool)))?;
    writeln!(out, ".SH DESCRIPTION\n{ABOUT}.\n.PP\n.nf\n{}\n.fi", GUIDE.replace('-', "\\-").replace('\'', "\\(aq"))?;
    page.render_options_section(out)?;
    writeln!(out, ".SH OTHER COMMANDS")?;
    tools()
        .iter_mut()
        .try_for_each(|tool| writeln!(out, ".TP\n{}\n{}.", usage(tool), tool.get_about().unwrap_or_default()))
}

pub fn completions(matches: &ArgMatches, out: &mut dyn Write) -> io::Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(
        *matches.get_one::<Shell>("shell").expect("it is required"),
        &mut command(None),
        "ore",
        &mut script,
    );
    out.write_all(&script)
}
