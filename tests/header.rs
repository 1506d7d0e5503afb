//! `include/ore.h` is current, documented, and offers all that the Rust API does.

use std::collections::BTreeMap;
use std::fs;

use ore::{End, Format, Method, Part, Products, SolutionKind, Status, Task};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn read(path: &str) -> String {
    fs::read_to_string(format!("{ROOT}/{path}")).unwrap_or_default()
}

fn generated() -> String {
    let config = cbindgen::Config::from_file(format!("{ROOT}/cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(format!("{ROOT}/src/ffi/mod.rs"));
    let mut header = Vec::new();
    builder.generate().unwrap().write(&mut header);
    // A comment of one line is written on one line.
    let lines = Vec::from_iter(str::from_utf8(&header).unwrap().lines());
    let (mut rest, mut compact) = (&lines[..], String::new());
    while let [first, ..] = rest {
        let (line, taken) = match rest {
            ["/**", text, " */", ..] => (format!("/*{} */", text.trim_start()), 3),
            _ => (first.to_string(), 1),
        };
        compact += &(line + "\n");
        rest = &rest[taken..];
    }
    compact
}

/// The constants whose names begin with `prefix`, by the rest of their names in lower case.
fn constants(header: &str, prefix: &str) -> BTreeMap<String, i32> {
    let definitions =
        header.lines().filter_map(|line| line.strip_prefix("#define ")?.strip_prefix(prefix)?.split_once(' '));
    definitions.map(|(name, value)| (name.to_lowercase(), value.parse().unwrap())).collect()
}

#[test]
fn the_committed_header_is_current() {
    let header = generated();
    if std::env::var_os("ORE_REWRITE").is_some() {
        fs::write(format!("{ROOT}/include/ore.h"), &header).unwrap();
    }
    assert!(read("include/ore.h") == header, "include/ore.h is stale: run ORE_REWRITE=1 cargo test --test header");
}

#[test]
fn every_item_has_a_comment() {
    let header = generated();
    let lines = Vec::from_iter(header.lines());
    let is_item = |line: &str| {
        ["#define ORE_", "typedef", "ore_", "int", "const", "double"].iter().any(|start| line.starts_with(start))
    };
    let items = Vec::from_iter(lines.windows(2).filter(|pair| is_item(pair[1]) && pair[1] != "#define ORE_H"));
    assert!(items.len() > 250);
    items.iter().for_each(|pair| assert!(pair[0].ends_with("*/"), "{} has no comment", pair[1]));
}

#[test]
fn the_constants_are_those_of_the_rust_api() {
    let header = generated();
    macro_rules! variants {
        ($kind:ident) => {
            BTreeMap::from_iter($kind::ALL.iter().map(|&variant| (variant.name().replace('-', "_"), variant as i32)))
        };
    }
    assert_eq!(constants(&header, "ORE_TASK_"), variants!(Task));
    assert_eq!(constants(&header, "ORE_METHOD_"), variants!(Method));
    assert_eq!(constants(&header, "ORE_FORMAT_"), variants!(Format));
    assert_eq!(constants(&header, "ORE_PRODUCTS_"), variants!(Products));
    assert_eq!(constants(&header, "ORE_END_"), variants!(End));
    assert_eq!(constants(&header, "ORE_KIND_"), variants!(SolutionKind));
    let mut parts = variants!(Part);
    parts.insert("main".into(), 0);
    assert_eq!(constants(&header, "ORE_PART_"), parts);

    let all = constants(&header, "ORE_");
    let statuses = ["no_such_object", "bad_input", "limit", "unsupported", "cancelled", "internal"];
    let expected = [
        Status::NoSuchObject,
        Status::BadInput,
        Status::Limit,
        Status::Unsupported,
        Status::Cancelled,
        Status::Internal,
    ];
    assert_eq!(statuses.map(|name| all[name]), expected.map(|status| status as i32));
    let [major, minor, patch] = ["version_major", "version_minor", "version_patch"].map(|name| all[name]);
    assert_eq!(format!("{major}.{minor}.{patch}"), env!("CARGO_PKG_VERSION"));
    assert_eq!(all["version_number"], major * 1_000_000 + minor * 1000 + patch);
}

#[test]
fn every_task_and_option_has_its_function() {
    let (header, wrappers) = (generated(), read("include/ore.hpp"));
    for task in Task::ALL {
        let function = format!("ore_result *ore_{}(", task.name().replace('-', "_"));
        assert!(header.contains(&function), "{function} is missing");
        let name = task.name().replace('-', "_");
        let wrapped = [format!("({name})\n"), format!("Result {name}(")];
        assert!(wrapped.iter().any(|form| wrappers.contains(form)), "ore::{name} is missing");
    }
    let source = read("src/request/options.rs");
    let methods = source.lines().filter_map(|line| line.trim().strip_prefix("pub fn ")?.split_once('('));
    // In C, a result is its own monitor.
    let setters = Vec::from_iter(methods.map(|(name, _)| name).filter(|name| !["new", "monitor"].contains(name)));
    assert!(setters.len() > 20);
    for name in setters {
        assert!(header.contains(&format!(" ore_options_set_{name}(")), "the option `{name}` has no setter in C");
        assert!(wrappers.contains(&format!("Options &{name}(")), "the option `{name}` has no setter in C++");
    }
}
