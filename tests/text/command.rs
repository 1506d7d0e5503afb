//! The `ore` command, as a process.

use std::collections::BTreeSet;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use ore::{Setting, Task};

const ORE: &str = env!("CARGO_BIN_EXE_ore");
const RING: &str = "--ring=QQ(t)[D;differential]";
const SYSTEM: &str = "[[D^2 + t, D], [t*D, t + 1]]";

/// A new folder with these files.
fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("command-{name}"));
    if folder.exists() {
        std::fs::remove_dir_all(&folder).unwrap();
    }
    std::fs::create_dir_all(&folder).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    folder
}

fn spawn(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn finish(mut child: Child, input: &str) -> Output {
    // A command that refuses its arguments does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

/// Runs the command with arguments that spaces part.
fn ore(arguments: &str, input: &str) -> Output {
    finish(spawn(Command::new(ORE).args(arguments.split(' '))), input)
}

fn ore_in(folder: &Path, arguments: &str) -> Output {
    finish(spawn(Command::new(ORE).current_dir(folder).args(arguments.split(' '))), "")
}

#[track_caller]
fn answer(output: Output) -> String {
    assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()), (Some(0), ""));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn refusal(output: Output, status: i32, cause: &str) -> String {
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(status), 0), "{message}");
    assert!(message.contains(cause), "{message}");
    message
}

#[test]
fn an_answer_is_aligned_and_can_be_piped_back() {
    let form = answer(ore(&format!("popov {RING} -"), SYSTEM));
    assert_eq!(form, "form =\n[[   D, (t + 1)/t],\n [-t^2,   D - 1/t]]\nrank = 2\n");
    for format in ["text", "json", "maple", "sage"] {
        let printed = answer(ore(&format!("popov {RING} --transformation --report --format {format} -"), SYSTEM));
        assert_eq!(answer(ore(&format!("is-popov {RING} -"), &printed)), "true\n");
    }
}

#[test]
fn only_a_report_tells_methods_apart() {
    let json = |more: &str| answer(ore(&format!("popov {RING} --format json {more} -"), SYSTEM));
    let plain = json("--method direct");
    for other in ["--method modular --seed 5", "--method fraction-free", "--threads 1 --portable", "--time-limit 1e9"] {
        assert_eq!(json(other), plain);
    }
    let parsed = |more| serde_json::from_str::<serde_json::Value>(&json(more)).unwrap();
    let report = parsed("--method modular --report");
    assert_eq!((&report["method"], &report["proved"]), (&"modular".into(), &false.into()));
    assert_eq!(parsed("--method modular --certify")["proved"], true);
}

#[test]
fn each_failure_has_its_status_and_cause() {
    let cases = [
        ("inverse -", "[[D]]", 1, "inverse"),
        ("popov -", "[[D,\n D*t]]", 2, "standard input: line 2, column 3: an operator stands left"),
        ("popov no-such-file", "", 2, "cannot read no-such-file"),
        ("popov .", "", 2, "cannot read ."),
        ("popov --ring=QQ(t)[D;shoft] -", "1", 2, "--ring: line 1, column 9"),
        ("gcrd - -", "1", 2, "only once"),
        ("subtract -", "1", 2, "takes 2 matrices"),
        ("rank --shifts=1 -", "1", 2, "`rank` does not take --shifts; these do: nullspace, popov"),
        ("popov --shifts=1,x -", "1", 2, "`x`"),
        ("ffreduce --order -1 -", "1", 2, "--order"),
        ("popov --time-limit nan -", "1", 2, "positive number"),
        ("popov --memory-limit 1X -", "1", 2, "number of bytes"),
        ("popv -", "1", 2, "popov"),
        ("popov -", "t^99999999999", 3, "exponent"),
        ("popov --memory-limit 1M /dev/zero", "", 3, "memory limit of 1048576"),
        ("add --memory-limit 5M -", "matrix(3000, 3000)", 3, "memory limit of 5242880"),
        ("determinant -", "[[D]]", 4, "commutative"),
    ];
    for (arguments, input, status, cause) in cases {
        refusal(ore(&arguments.replacen(' ', &format!(" {RING} "), 1), input), status, cause);
    }
}

#[test]
fn the_time_limit_covers_the_wait_for_input() {
    let mut child = spawn(Command::new(ORE).args(["rank", RING, "--time-limit", "0.05", "-"]));
    let _open = child.stdin.take();
    refusal(child.wait_with_output().unwrap(), 3, "time limit of 0.05 s");
}

#[test]
fn a_long_answer_is_whole_under_a_limit_and_a_closed_pipe_is_no_error_message() {
    let (arguments, input) = ("add --ring=QQ[z] -", "(z + 1)^3000");
    let whole = answer(ore(arguments, input));
    assert!(whole.len() > 1 << 20 && whole == answer(ore(&format!("{arguments} --memory-limit 1G"), input)));
    let mut child = spawn(Command::new(ORE).args(arguments.split(' ')));
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    assert_eq!(refusal(child.wait_with_output().unwrap(), 141, ""), "");
}

/// The caps would end the process with a signal if it allocated or computed before it refused.
#[test]
fn what_is_past_a_limit_is_refused_within_a_cap_on_memory_and_time() {
    let nested = "(".repeat(1_000_000);
    let texts = [
        "(t+1)^(10^8)",
        "(t+1)^1000000",
        "2^2^2^2^2^2",
        "(9^9999999)^9999999",
        "D^1000000*t^1000000",
        "Matrix(99999, 99999, {})",
        &nested,
    ];
    for text in texts {
        let script = "ulimit -v 400000 && ulimit -t 3 && exec \"$0\" popov \"$1\" --threads 1 -";
        refusal(finish(spawn(Command::new("sh").args(["-c", script, ORE, RING])), text), 3, "above the limit");
    }
}

/// Rows are dense, so each copy of this one takes 128 MB.
#[test]
fn a_high_power_is_answered_or_refused_under_every_cap_on_memory() {
    let mut statuses = std::collections::BTreeSet::new();
    for (task, megabytes) in [("popov", 200), ("popov", 290), ("popov", 900), ("weak-popov", 290), ("rank", 290)] {
        let script =
            format!("ulimit -v {megabytes}000 && exec \"$0\" {task} --ring=QQ[z] --method=direct --threads 1 -");
        let output = finish(spawn(Command::new("sh").args(["-c", &script, ORE])), "z^2000000");
        statuses.insert(output.status.code());
    }
    assert_eq!(Vec::from_iter(statuses), [Some(0), Some(3)]);
}

#[test]
fn a_form_that_is_done_costs_no_more_than_its_entries() {
    let row = format!("[[z^100000{}]]", ", 1".repeat(2000));
    assert!(answer(ore("popov --ring=GF(7)[z] --memory-limit 200M -", &row)).ends_with("rank = 1\n"));
}

#[test]
fn files_options_and_the_right_hand_side_reach_the_task() {
    let folder =
        folder("files", &[("f", "t*D - 1"), ("b", "t^2"), ("row", "[[D, 1]]"), ("q", "t*D"), ("adjoint", "(t - 1)*D")]);
    let run = |arguments: &str| answer(ore_in(&folder, &format!("{arguments} {RING}")));
    assert_eq!(run("solutions f --kind polynomial --rhs b"), run("solutions f b --kind polynomial"));
    assert_ne!(run("solutions f --rhs b"), run("solutions f"));
    assert!(run("leading-matrix row --shifts -1,0").contains("pivots = [1]"));
    assert!(run("leading-matrix row --shifts=[0,-1]").contains("pivots = [0]"));
    assert_eq!(run("multiply b f"), "[[t^3*D - t^2]]\n");
    assert_eq!(answer(ore_in(&folder, "verify --claim adjoint --ring=QQ(t)[D;shift] q adjoint")), "true\n");
    refusal(ore_in(&folder, &format!("solutions f b --rhs b {RING}")), 2, "with --rhs");
}

#[test]
fn shares_merge_to_the_answer() {
    let folder =
        folder("shares", &[("f", &format!("[[D^2 + t, D], [t*D, 1{}*t + 1]]", "0".repeat(200))), ("junk", "junk")]);
    assert_eq!(answer(ore_in(&folder, &format!("hermite f {RING} --describe problem"))), "");
    let (mut merge, mut shares) = ("merge problem junk".to_owned(), 0);
    let merged = loop {
        let output = ore_in(&folder, &merge);
        if output.status.success() {
            break answer(output);
        }
        for number in
            refusal(output, 8, "ore: more shares are wanted: ").split(':').next_back().unwrap().split_whitespace()
        {
            answer(ore_in(&folder, &format!("share problem {number} --output share{number}")));
            (merge, shares) = (format!("{merge} share{number}"), shares + 1);
        }
        assert!(shares < 200);
    };
    assert!(shares > 1);
    assert_eq!(merged, answer(ore_in(&folder, &format!("hermite f {RING}"))));
    answer(ore_in(&folder, &format!("add f f {RING} --certify --describe sum")));
    let proved = answer(ore_in(&folder, "merge sum --format json"));
    assert!(proved.contains("\"proved\": true"), "{proved}");
    refusal(ore_in(&folder, "share junk 0 --output -"), 2, "problem");
}

#[test]
fn the_manual_and_the_completions_name_every_task_and_setting() {
    let shells = ["bash", "zsh", "fish"].map(|shell| format!("completions {shell}"));
    for arguments in shells.iter().map(String::as_str).chain(["manual"]) {
        let text = answer(ore(arguments, "")).replace("\\-", "-");
        let names = Task::ALL.iter().map(|task| task.name()).chain(Setting::ALL.iter().map(|setting| setting.name()));
        names.chain(["merge", "memory-limit"]).for_each(|name| assert!(text.contains(name), "{arguments}: {name}"));
    }
}

/// The subcommand with `--flag` or `--flag=` for each option in its help, and with `--flag=word` for each choice.
fn offered(subcommand: &str) -> BTreeSet<String> {
    let mut words = BTreeSet::from([subcommand.to_owned()]);
    let mut flag = "";
    let help = answer(ore(&format!("{subcommand} -h"), ""));
    for line in help.lines().map(str::trim) {
        if line.starts_with("--") {
            flag = line.split(' ').next().unwrap();
            words.insert(format!("{subcommand} {flag}{}", if line[flag.len()..].starts_with(" <") { "=" } else { "" }));
        }
        let choices = line.split_once("[possible values: ").map_or("", |(_, list)| list.trim_end_matches(']'));
        words.extend(choices.split_terminator(", ").map(|choice| format!("{subcommand} {flag}={choice}")));
    }
    words
}

/// The record is the command's promise of stability. Lines are only ever added to it or made longer.
#[test]
fn the_command_offers_exactly_what_its_record_says() {
    let lines = include_str!("command.txt").lines().filter(|line| !line.starts_with('#'));
    let record: Vec<(&str, &str)> = lines.map(|line| line.split_once(':').unwrap()).collect();
    let common: Vec<&str> =
        record.iter().filter(|(name, _)| *name == "*").flat_map(|(_, flags)| flags.split_whitespace()).collect();
    let mut recorded = BTreeSet::new();
    for &(name, flags) in record.iter().filter(|(name, _)| *name != "*") {
        recorded.insert(name.to_owned());
        let shared = common.iter().copied().filter(|_| Task::from_name(name).is_some());
        recorded.extend(flags.split_whitespace().chain(shared).map(|flag| format!("{name} {flag}")));
    }
    let help = answer(ore("--help", ""));
    let listed = help.lines().skip_while(|line| *line != "Tasks:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    let actual: BTreeSet<String> = names.flat_map(offered).collect();
    assert_eq!(recorded.difference(&actual).collect::<Vec<_>>(), [""; 0], "these are promised, and gone");
    assert_eq!(actual.difference(&recorded).collect::<Vec<_>>(), [""; 0], "add these to tests/text/command.txt");
}
