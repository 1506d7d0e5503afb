//! The text without comments and with every sign in ASCII, and the way back to lines and columns of the original.

use std::borrow::Cow;

use crate::control::limits::{MAX_EXPONENT, MAX_NESTING, MAX_TEXT};
use crate::control::{Error, Result, checkpoint, reserve};
use crate::text::names::{greek, name_length};

/// What interpreters put before the lines that are typed, the longer ones first.
const PROMPTS: [&str; 6] = ["sage:", "....:", ">>>", "...", ">>", ">"];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

/// A range of bytes in the cleaned text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) struct Span(u32, u32);

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self(start as u32, end as u32)
    }

    pub fn start(self) -> usize {
        self.0 as usize
    }

    pub fn end(self) -> usize {
        self.1 as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == self.1
    }
}

/// An error at a byte of the cleaned text.
#[derive(Debug)]
pub(in crate::text) struct Fault(Box<(usize, Error)>);

pub(in crate::text) type Parsed<T> = std::result::Result<T, Fault>;

impl Fault {
    pub fn at(at: usize, error: Error) -> Self {
        Self(Box::new((at, error)))
    }

    #[cold]
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self::at(at, Error::bad_input(message))
    }

    #[cold]
    pub fn limit(at: usize, message: impl Into<String>) -> Self {
        Self::at(at, Error::limit(message))
    }

    pub fn huge_exponent(at: usize) -> Self {
        Self::limit(at, format!("an exponent is above the limit of {MAX_EXPONENT}"))
    }

    pub fn deep_nesting(at: usize) -> Self {
        Self::limit(at, format!("the nesting of brackets is above the limit of {MAX_NESTING}"))
    }
}

pub(super) fn check_length(length: usize) -> Result<()> {
    if length > MAX_TEXT {
        return Err(Error::limit(format!("the text is longer than the limit of {MAX_TEXT} bytes")));
    }
    Ok(())
}

/// The line and the column at which a text ends.
pub(super) fn position(text: &str) -> (usize, usize) {
    let text = text.trim_start_matches('\u{feff}');
    let lines = text.matches('\n').count() + text.matches('\r').count() - text.matches("\r\n").count();
    (lines + 1, text.rsplit(['\n', '\r']).next().unwrap_or_default().chars().count() + 1)
}

pub(in crate::text) struct Source<'a> {
    original: &'a str,
    cleaned: Cow<'a, str>,
    /// After each edit, the offsets in the cleaned text and in the original.
    anchors: Vec<(u32, u32)>,
}

impl<'a> Source<'a> {
    /// `names` are those of the ring.
    pub fn new(original: &'a str, names: &[&str]) -> Result<Self> {
        check_length(original.len())?;
        let prompted = PROMPTS.iter().any(|prompt| original.trim_start_matches(is_blank).starts_with(prompt));
        if !prompted && is_plain(original.as_bytes()) {
            return Ok(Self { original, cleaned: original.into(), anchors: Vec::new() });
        }
        reserve(original.len());
        let mut cleaner = Cleaner { names, prompted, in_string: false, cleaned: String::with_capacity(original.len()) };
        let (mut at, mut anchors) = (0, Vec::new());
        while let Some(c) = original[at..].chars().next() {
            checkpoint(8);
            let (rest, before) = (&original[at..], cleaner.cleaned.len());
            let plain = rest.bytes().take(1 << 16).take_while(|b| b.is_ascii_alphanumeric() || b"+-*^".contains(b));
            let length = match plain.count() {
                length if length == 0 || prompted && cleaner.at_line_start() => cleaner.step(c, rest),
                length => {
                    checkpoint(length);
                    cleaner.cleaned += &rest[..length];
                    Some(length)
                }
            };
            let Some(length) = length else {
                let (line, column) = position(&original[..at]);
                return Err(Error::bad_input("this comment is not closed").at(line, column));
            };
            at += length;
            if cleaner.cleaned.len() - before != length {
                anchors.push((cleaner.cleaned.len() as u32, at as u32));
            }
        }
        check_length(cleaner.cleaned.len())?;
        Ok(Self { original, cleaned: cleaner.cleaned.into(), anchors })
    }

    pub fn text(&self) -> &str {
        &self.cleaned
    }

    pub fn located(&self, fault: Fault) -> Error {
        let (at, error) = *fault.0;
        let passed = self.anchors.partition_point(|&(cleaned, _)| cleaned as usize <= at);
        let (cleaned, original) = passed.checked_sub(1).map_or((0, 0), |last| self.anchors[last]);
        let mut end = (original as usize + at - cleaned as usize).min(self.original.len());
        while !self.original.is_char_boundary(end) {
            end -= 1;
        }
        let (line, column) = position(&self.original[..end]);
        error.at(line, column)
    }
}

fn is_colour(c: char) -> bool {
    c.is_ascii_digit() || c == ';'
}

/// As comments, these would hide the rest of their row.
const SPREADSHEET_ERRORS: [&str; 9] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"];

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Whether there is nothing to clean. It has no branch within a block, so that it runs on vectors.
fn is_plain(bytes: &[u8]) -> bool {
    let is_odd = |a: u8, b: u8| {
        let sign = (a == b'#') | (a == b'%') | (a == b'\\') | (a == b'`') | (a == b'.');
        let comment = (a == b'/') & (b == b'/') | ((a == b'/') | (a == b'(')) & (b == b'*');
        (a >= b'~') | (a < b' ') & (a != b'\n') | sign | comment
    };
    let Some((&last, _)) = bytes.split_last() else { return true };
    let mut blocks = bytes.chunks(4096).zip(bytes[1..].chunks(4096));
    !is_odd(last, 0)
        && blocks.all(|(first, second)| {
            checkpoint(1024);
            !first.iter().zip(second).fold(false, |odd, (&a, &b)| odd | is_odd(a, b))
        })
}

struct Cleaner<'a> {
    names: &'a [&'a str],
    prompted: bool,
    in_string: bool,
    cleaned: String,
}

impl Cleaner<'_> {
    fn at_line_start(&self) -> bool {
        self.cleaned.is_empty() || self.cleaned.ends_with('\n')
    }

    /// Cleans what begins with `c`, and gives its length; `None` for a comment without end.
    fn step(&mut self, c: char, rest: &str) -> Option<usize> {
        let line = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        let starts = |prefix: &str| rest.starts_with(prefix);
        if self.prompted
            && self.at_line_start()
            && let Some(prompt) = PROMPTS.iter().find(|prompt| starts(prompt))
        {
            self.cleaned.push(' ');
            return Some(prompt.len());
        }
        match c {
            '\\' => return Some(self.escape(&rest[1..]) + 1),
            '\r' => {
                self.cleaned.push('\n');
                return Some(line_break(rest));
            }
            '.' if starts(".*") || starts("./") || starts(".^") => {}
            '`' if starts("```") => return Some(line()),
            '`' => {}
            // A terminal's colours.
            '\u{1b}' if starts("\u{1b}[") && rest[2..].trim_start_matches(is_colour).starts_with('m') => {
                return Some(rest.len() - rest[2..].trim_start_matches(is_colour).len() + 1);
            }
            '~' if self.cleaned.ends_with(char::is_alphanumeric) => {}
            _ if !c.is_ascii() && SUPERSCRIPTS.contains(c) => return Some(self.superscript(rest)),
            _ if self.in_string => self.push(c),
            '#' if !SPREADSHEET_ERRORS.into_iter().any(starts) => return Some(line()),
            '%' if self.is_comment(&rest[1..]) => return Some(block_comment(rest).unwrap_or_else(line)),
            '/' if starts("//") && self.is_comment(&rest[2..]) => return Some(line()),
            '/' | '(' if rest[1..].starts_with('*') => {
                self.cleaned.push(' ');
                return if c == '/' { rest[2..].find("*/").map(|end| end + 4) } else { nested_comment(rest) };
            }
            // MATLAB's continuation. Between commas or signs, three dots stand for something left out.
            '.' if starts("...") && rest[3..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r', '%']) => {
                self.cleaned.push(' ');
                return Some(line() + line_break(&rest[line()..]));
            }
            _ => self.push(c),
        }
        Some(c.len_utf8())
    }

    /// `%` and `//` are also Python's remainder and quotient, `%1` is a label of Maple's, and in Mathematica
    /// `// Transpose` applies a function.
    fn is_comment(&self, after: &str) -> bool {
        let before = self.cleaned.trim_end_matches([' ', '\t']);
        let text = after.trim_start_matches([' ', '\t']);
        let word = &text[..name_length(text)];
        match before.chars().next_back() {
            None | Some('\n') => true,
            Some('}') if word.starts_with(char::is_uppercase) => {
                word.ends_with("Form") || text[word.len()..].starts_with(' ')
            }
            Some(',' | ';' | ':' | '[' | ']' | '{' | '}' | '>') => !after.starts_with(|c: char| c.is_ascii_digit()),
            _ => !text.starts_with(|c: char| c.is_ascii_digit() || c == '(') && !self.names.contains(&word),
        }
    }

    /// What follows a backslash: a line break, an escape of JSON, or a letter of Mathematica's.
    fn escape(&mut self, rest: &str) -> usize {
        let spaces = rest.len() - rest.trim_start_matches([' ', '\t']).len();
        if let length @ 1.. = line_break(&rest[spaces..]) {
            return spaces + length;
        }
        if let Some(inside) = rest.strip_prefix('[') {
            let name = &inside[..name_length(inside)];
            let word =
                name.strip_prefix("Capital").map_or_else(|| name.replace("Curly", "").to_lowercase(), Into::into);
            if let Some((letter, _)) = greek(&word).filter(|_| inside[name.len()..].starts_with(']')) {
                self.cleaned += letter;
                return name.len() + 2;
            }
        }
        let code = |escape: &str| char::from_u32(u32::from_str_radix(escape.strip_prefix('u')?.get(..4)?, 16).ok()?);
        match (rest.bytes().next().filter(|_| self.in_string), code(rest)) {
            (Some(b'n' | b'r' | b't'), _) => self.cleaned.push(' '),
            (Some(b'"'), _) => self.cleaned.push('\''),
            (Some(sign @ (b'/' | b'\\')), _) => self.cleaned.push(sign.into()),
            (_, Some(c)) if SUPERSCRIPTS.contains(c) => {
                let escape = |index: usize| {
                    code(rest.get(6 * index..).filter(|_| index == 0 || rest.as_bytes()[6 * index - 1] == b'\\')?)
                };
                let raised: String = (0..).map_while(escape).take_while(|&c| SUPERSCRIPTS.contains(c)).collect();
                self.superscript(&raised);
                return 6 * raised.chars().count() - 1;
            }
            (_, Some(c)) if c != '"' => {
                self.push(c);
                return 5;
            }
            _ => {
                self.cleaned.push('\\');
                return 0;
            }
        }
        1
    }

    fn superscript(&mut self, rest: &str) -> usize {
        let plain = |c: char| SUPERSCRIPTS.chars().zip("0123456789+-".chars()).find(|&(raised, _)| raised == c);
        let (raised, plain): (String, String) = rest.chars().map_while(plain).unzip();
        self.cleaned += &format!("^({plain})");
        raised.len()
    }

    fn push(&mut self, c: char) {
        let sign = match c {
            '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            '\n' | '\t' => c,
            // End-of-file marks of DOS, byte order marks, and characters without width.
            '\u{1a}' | '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' => return,
            _ if c.is_whitespace() => ' ',
            '−' | '\u{2010}'..='\u{2014}' | '﹣' => '-',
            '·' | '⋅' | '×' | '∗' | '∙' | '•' | '\u{2062}' => '*',
            '÷' | '∕' | '⁄' => '/',
            'ˆ' => '^',
            '“' | '”' | '„' => '"',
            '‘' | '’' => '\'',
            '⟨' | '〈' => '<',
            '⟩' | '〉' => '>',
            '⎡' | '⎢' | '⎣' => '[',
            '⎤' | '⎥' | '⎦' => ']',
            'µ' => 'μ',
            '₀'..='₉' => char::from(b'0' + (u32::from(c) - u32::from('₀')) as u8),
            '！'..='～' => char::from(b'!' + (u32::from(c) - u32::from('！')) as u8),
            _ => {
                let fractions = "½1/2 ⅓1/3 ⅔2/3 ¼1/4 ¾3/4 ⅕1/5 ⅙1/6 ⅛1/8";
                let plain = fractions.split(' ').filter(|_| !c.is_ascii()).find_map(|both| both.strip_prefix(c));
                // After a digit it would be a mixed number, which is refused.
                match plain.filter(|_| !self.cleaned.trim_end_matches(' ').ends_with(|c: char| c.is_ascii_digit())) {
                    Some(plain) => return self.cleaned += &format!("({plain})"),
                    None => c,
                }
            }
        };
        self.in_string ^= sign == '"';
        self.cleaned.push(sign);
    }
}

fn line_break(text: &str) -> usize {
    if text.starts_with("\r\n") { 2 } else { usize::from(text.starts_with(['\n', '\r'])) }
}

/// The length of a comment `(* ... *)`, in which others may nest.
fn nested_comment(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth > 0 {
        checkpoint(2);
        match bytes.get(at..at + 2)? {
            b"(*" => (at, depth) = (at + 2, depth + 1),
            b"*)" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The length of a comment between MATLAB's `%{` and `%}`.
fn block_comment(text: &str) -> Option<usize> {
    let inside = text.strip_prefix("%{").filter(|inside| line_break(inside.trim_start_matches([' ', '\t'])) > 0)?;
    Some(inside.find("%}").map_or(text.len(), |end| end + 4))
}
