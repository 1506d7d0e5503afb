use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use ore::{Answer, Error, Matrix, Options, Part, Status, Task};

use crate::common::{Sampler, matrix};
use crate::{modular, tall_matrix};

fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("checkpoint-{name}"));
    let _ = fs::remove_dir_all(&folder);
    folder
}

fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for path in fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.append(&mut files(&path));
        } else if let Ok(bytes) = fs::read(&path) {
            found.insert(path, bytes);
        }
    }
    found
}

fn images(folder: &Path) -> Vec<PathBuf> {
    files(folder).into_keys().filter(|path| path.extension().is_some_and(|end| end == "image")).collect()
}

fn resume(input: &Matrix, folder: &Path) -> Result<Answer, Error> {
    ore::run(Task::Nullspace, &[input], &Options::new().threads(1).checkpoint(folder))
}

fn assert_resumes(input: &Matrix, folder: &Path) {
    let expected = ore::run(Task::Nullspace, &[input], &modular()).unwrap();
    assert_eq!(resume(input, folder).unwrap().matrix(Part::Basis), expected.matrix(Part::Basis));
}

/// A run that has all its images writes none, so a marked file stays marked.
fn assert_computes_nothing(input: &Matrix, folder: &Path) {
    let old = std::time::UNIX_EPOCH + Duration::from_secs(1000);
    let before = images(folder);
    before.iter().for_each(|path| fs::File::options().write(true).open(path).unwrap().set_modified(old).unwrap());
    assert_resumes(input, folder);
    assert_eq!(images(folder), before);
    assert!(before.len() > 3 && before.iter().all(|path| fs::metadata(path).unwrap().modified().unwrap() == old));
}

#[test]
fn a_checkpoint_of_format_1_opens_whole() {
    let (stored, folder) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/modular/checkpoint-1"), scratch("stored"));
    for (path, bytes) in files(&stored) {
        let copy = folder.join(path.strip_prefix(&stored).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(copy, bytes).unwrap();
    }
    let input = matrix(tall_matrix().ring(), "[[(12345*t + 7)*D^2 + 98765], [(55557*t - 1)*D^2 - 77771*D + t]]");
    assert_computes_nothing(&input, &folder);
}

#[test]
fn the_files_do_not_depend_on_the_processor_or_the_seed() {
    let (input, folder) = (tall_matrix(), scratch("same"));
    assert_resumes(&input, &folder);
    assert_computes_nothing(&input, &folder);
    let first = files(&folder);
    fs::remove_dir_all(&folder).unwrap();
    ore::run(Task::Nullspace, &[&input], &modular().threads(1).portable(true).seed(9).checkpoint(&folder)).unwrap();
    assert_eq!(files(&folder), first);
}

#[test]
fn damaged_files_are_computed_again() {
    let (input, folder) = (tall_matrix(), scratch("damaged"));
    assert_resumes(&input, &folder);
    let whole = files(&folder);
    for round in 0..4 {
        for (index, (path, bytes)) in whole.iter().enumerate() {
            let (mut bytes, place) = (bytes.clone(), (index * 97 + round * 31) % bytes.len());
            match (index + round) % 4 {
                0 => bytes.truncate(place),
                1 => bytes[place] ^= 4,
                _ => {}
            }
            fs::write(path, bytes).unwrap();
        }
        assert_resumes(&input, &folder);
        assert!(files(&folder) == whole);
    }
}

#[test]
fn another_problem_is_refused_by_name_and_left_untouched() {
    let (input, folder) = (tall_matrix(), scratch("other"));
    assert_resumes(&input, &folder);
    let before = files(&folder);
    let other_input = resume(&matrix(input.ring(), "[[D], [t]]"), &folder);
    let other_shifts = ore::run(Task::Nullspace, &[&input], &modular().shifts([0, 1]).checkpoint(&folder));
    for error in [other_input.unwrap_err(), other_shifts.unwrap_err()] {
        assert_eq!(error.status(), Status::BadInput);
        assert!(error.message().contains("`nullspace` of a 2 by 1 matrix over QQ(t)[D; differential]"), "{error}");
    }
    assert!(files(&folder) == before);
}

#[test]
fn two_runs_share_a_folder() {
    let (input, folder) = (tall_matrix(), scratch("two"));
    std::thread::scope(|scope| {
        [0; 2].map(|_| scope.spawn(|| assert_resumes(&input, &folder))).map(|run| run.join().unwrap())
    });
    assert_computes_nothing(&input, &folder);
}

/// `ore nullspace` with the checkpoint, after a shell's `setup`.
fn command(setup: &str, input: &Matrix, folder: &Path) -> Command {
    let file = folder.with_extension("txt");
    fs::write(&file, input.to_string()).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{setup} exec \"$@\""), "sh", env!("CARGO_BIN_EXE_ore"), "nullspace", "--primitive"]);
    command.args(["--ring", &input.ring().to_string(), "--checkpoint"]).args([folder, &file]);
    command
}

#[test]
fn a_killed_run_goes_on() {
    let (input, folder) = (Sampler::new("QQ(t)[D; shift]", 1).matrix(3, 2, 16), scratch("killed"));
    for saved in [1, 4, 7] {
        let mut run = command("", &input, &folder).stdout(Stdio::null()).spawn().unwrap();
        while images(&folder).len() < saved && run.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        run.kill().unwrap();
        run.wait().unwrap();
        assert!(images(&folder).len() >= saved);
    }
    let resumed = command("", &input, &folder).output().unwrap();
    let afresh = command("", &input, &scratch("afresh")).output().unwrap();
    assert!(resumed.status.success() && resumed.stdout == afresh.stdout);
}

#[test]
fn a_full_disk_stops_the_run_and_spoils_nothing() {
    let (input, folder) = (Sampler::new("QQ(t)[D; shift]", 1).matrix(2, 1, 12), scratch("full"));
    // Files are capped at 2 blocks: room for the problem, and not for an image.
    let stopped = command("trap '' XFSZ; ulimit -f 2;", &input, &folder).output().unwrap();
    assert_eq!((stopped.status.code(), &stopped.stdout[..]), (Some(3), &[][..]));
    assert!(String::from_utf8_lossy(&stopped.stderr).contains(".image"));
    assert_eq!(files(&folder).len(), 1);
    assert_resumes(&input, &folder);
}
