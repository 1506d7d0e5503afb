//! From the bytes of a file to text.

use std::borrow::Cow;

use super::source::{check_length, position};
use crate::control::{Error, Result, checkpoint, reserve};

/// What Windows-1252 has at 0x80 to 0x9F. Elsewhere a byte is its code point.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Files that people pass by mistake, by their first bytes.
const NOT_TEXT: [(&[u8], &str); 5] = [
    (b"\x1f\x8b", "compressed with gzip: unpack it first"),
    (b"PK\x03\x04", "a ZIP archive or an office document: save the matrix as plain text"),
    (b"%PDF-", "a PDF document: save the matrix as plain text"),
    (b"{\\rtf", "in Rich Text Format: save it as plain text"),
    (b"<?xml", "an XML document, such as a Maple worksheet: write the matrix with lprint"),
];

/// The encoding is told by a byte order mark or by where the zero bytes stand. What is not UTF-8 is Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    check_length(bytes.len())?;
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::bad_input(format!("the input is {what}")).at(1, 1));
    }
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] | [1..=255, 0] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => return Ok(text.into()),
            Err(_) => gather(bytes.len(), "UTF-8", mixed(bytes)),
        },
    };
    text.map(Cow::Owned)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(|c| c.ok());
    gather(units.len(), "UTF-16", characters.chain(rest.first().map(|_| None)))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().copied().map(unit).map(char::from_u32);
    gather(units.len(), "UTF-32", characters.chain(rest.first().map(|_| None)))
}

/// UTF-8 where it is valid, since a comment in a code page may have been pasted into such a file.
fn mixed(bytes: &[u8]) -> impl Iterator<Item = Option<char>> {
    let legacy = |&byte: &u8| match byte {
        0x80..=0x9f => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)),
        _ => Some(char::from(byte)),
    };
    bytes.utf8_chunks().flat_map(move |chunk| chunk.valid().chars().map(Some).chain(chunk.invalid().iter().map(legacy)))
}

fn gather(length: usize, encoding: &str, characters: impl Iterator<Item = Option<char>>) -> Result<String> {
    reserve(length);
    let mut text = String::with_capacity(length);
    for c in characters {
        checkpoint(4);
        let Some(c) = c else {
            let (line, column) = position(&text);
            return Err(Error::bad_input(format!("the text is damaged: it is not valid {encoding}")).at(line, column));
        };
        text.push(c);
    }
    Ok(text)
}
