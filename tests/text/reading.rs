//! One matrix as many systems and editors write it, and texts that must be refused.

use ore::{Matrix, Options, Ring, Status};

use crate::{DIFFERENTIAL, read, try_read};

const EXPECTED: &str = "[[ t*Dt^2 + 1/2,          0, -1],\n [-3*Dt + 1/t^2, (t + 1)*Dt, 25]]";

/// The title and the text of each sample of a file, where a title is a line that begins with `== `.
fn samples(file: &str) -> Vec<(&str, &str)> {
    let starts: Vec<usize> = file.match_indices("== ").map(|(at, _)| at).chain([file.len()]).collect();
    starts.windows(2).map(|pair| file[pair[0] + 3..pair[1]].split_once('\n').unwrap()).collect()
}

/// The ways in which editors save a text.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let utf32 = |text: &str, bytes: fn(u32) -> [u8; 4]| text.chars().map(u32::from).flat_map(bytes).collect();
    let (marked, spaced) = (format!("\u{feff}{text}"), format!("\n\n{text}"));
    let mut files = vec![
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&spaced, u16::to_le_bytes),
        utf16(&spaced, u16::to_be_bytes),
        utf32(&marked, u32::to_le_bytes),
        utf32(&marked, u32::to_be_bytes),
        [text.as_bytes(), b"# r\xe9sum\xe9 \x96 in a code page\n\x1a"].concat(),
    ];
    let changes = [("\n", "\r\n"), ("\n", "\r"), ("\n", "  \n"), (" ", "\u{a0}")];
    files.extend(changes.map(|(from, to)| text.replace(from, to).into_bytes()));
    files.extend([marked, spaced, text.trim_end().to_owned(), text.to_owned()].map(String::into_bytes));
    files
}

#[test]
fn every_spelling_in_every_encoding_is_the_same_matrix() {
    let (ring, samples) = (Ring::parse(DIFFERENTIAL).unwrap(), samples(include_str!("spellings.txt")));
    assert!(samples.len() > 30);
    let mut wrong = Vec::new();
    for (title, text) in samples {
        for (index, bytes) in saved(text).iter().enumerate() {
            let outcome = Matrix::parse_bytes(&ring, bytes, &Options::new()).map(|matrix| matrix.to_string());
            if outcome.as_deref() != Ok(EXPECTED) {
                wrong.push(format!("{title}, file {index}: {outcome:?}"));
                break;
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_refusal_has_its_status_place_and_cause() {
    let samples = samples(include_str!("refusals.txt"));
    assert!(samples.len() > 60);
    let mut wrong = Vec::new();
    for (title, text) in samples {
        for text in [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
            let outcome = try_read(DIFFERENTIAL, &text).map(|matrix| matrix.to_string());
            let fits = outcome.as_ref().is_err_and(|error| {
                let (line, column) = error.position().unwrap_or_default();
                let cause = title.strip_prefix(&format!("{} {line}:{column} ", error.status() as i32));
                cause.is_some_and(|cause| error.message().contains(cause))
            });
            if !fits {
                wrong.push(format!("{title}: {outcome:?}"));
                break;
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn vectors_and_small_shapes() {
    let cases = [
        ("t*Dt +\n 1", "[[t*Dt + 1]]"),
        ("L := 2 t Dt\n  - 1;", "[[2*t*Dt - 1]]"),
        ("[t, 1]", "[[t, 1]]"),
        ("[t -1]", "[[t, -1]]"),
        ("[t - 1]", "[[t - 1]]"),
        ("[[t -1]]", "[[t - 1]]"),
        ("[t; 1]", "[[t], [1]]"),
        ("t\n1\n", "[[t], [1]]"),
        ("1 2\n-3 4", "[[1, 2], [-3, 4]]"),
        ("sep=;\r\n1;2\r\n3;t\r\n", "[[1, 2], [3, t]]"),
        ("<t, 1>", "[[t], [1]]"),
        ("<<t, 1>>", "[[t], [1]]"),
        ("<t | 1>", "[[t, 1]]"),
        ("Vector([t, 1])", "[[t], [1]]"),
        ("Vector[row]([t, 1])", "[[t, 1]]"),
        ("Vector[column](2,{2 = t},datatype = anything)", "[[0], [t]]"),
        ("vector(A, [t, 1])", "[[t, 1]]"),
        ("Matrix(2,2,{},datatype = anything,storage = empty,shape = [identity])", "[[1, 0], [0, 1]]"),
        ("matrix(A, 1, 2)", "[[0, 0]]"),
    ];
    for (text, expected) in cases {
        assert_eq!(read(DIFFERENTIAL, text), read(DIFFERENTIAL, expected), "{text}");
    }
}

#[test]
fn drawings_are_read() {
    let drawings = samples(include_str!("drawings.txt"));
    assert!(drawings.len() > 3);
    let ring = "QQ(t)[z]";
    for (plain, drawing) in drawings {
        assert_eq!(read(ring, drawing), read(ring, plain), "{plain}");
        assert_eq!(read(ring, &format!("\u{feff}{}", drawing.replace('\n', " \r\n"))), read(ring, plain));
    }
}

#[test]
fn short_monomials_are_read_only_in_singulars_layouts() {
    let ring = "QQ(x,y)[d; differential]";
    let expected = read(ring, "[[3/2*x^2*y*d^3 - y], [x*d]]");
    for text in ["m[1,1]=3/2x2yd3-y\nm[2,1]=xd", "matrix m[2][1]=3/2x2yd3-y,xd;", "3/2x2yd3-y,\nxd"] {
        assert_eq!(read(ring, text), expected);
    }
    assert_eq!(try_read(ring, "[[x2y]]").unwrap_err().status(), Status::BadInput);
}

#[test]
fn greek_names_are_read_in_either_spelling() {
    let ring = "QQ(x,epsilon,μ)[D; differential]";
    assert_eq!(read(ring, r"{{ε + \[Epsilon] x, mu + µ}}").to_string(), "[[x*epsilon + epsilon, 2*μ]]");
}

#[test]
fn files_that_are_no_plain_text_are_named() {
    let ring = Ring::parse(DIFFERENTIAL).unwrap();
    let message = |bytes: &[u8]| Matrix::parse_bytes(&ring, bytes, &Options::new()).unwrap_err().to_string();
    assert!(message(b"\x1f\x8b\x08\0").contains("gzip"));
    assert!(message(b"{\\rtf1 [[1]]}").contains("Rich Text"));
    assert!(message(b"\xff\xfe[\0\n\0\0\xd8]\0").starts_with("line 2, column 1: the text is damaged"));
    assert!(!message(b"[[t\x1b[2J]]]").contains('\x1b'));
    assert_eq!(
        Matrix::parse_bytes(&ring, b"t\xb7Dt\xb2 \x96 1", &Options::new()),
        try_read(DIFFERENTIAL, "t*Dt^2 - 1")
    );
}
