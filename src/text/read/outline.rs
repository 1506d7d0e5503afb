//! The brackets and separators of a text, found in one pass, so that its layout is read without touching the entries.

use super::source::{Fault, Parsed, Span};
use crate::control::limits::{MAX_ENTRIES, MAX_NESTING};
use crate::control::{checkpoint, reserve};
use crate::text::names::name_length;

/// No way of writing a matrix needs more marks than this for an entry.
const MARKS_PER_ENTRY: usize = 6;

const IS_MARK: [bool; 256] = {
    let (mut table, marks, mut index) = ([false; 256], b"()[]{}<>,;:=|\"'\n", 0);
    while index < marks.len() {
        table[marks[index] as usize] = true;
        index += 1;
    }
    table
};

#[derive(Clone, Copy)]
struct Mark {
    at: u32,
    /// The index of the mark that closes this one; for a separator, its own.
    close: u32,
}

/// Parentheses that hold no other mark belong to an entry, and are left out.
pub(super) struct Outline<'a> {
    pub text: &'a str,
    /// Those of the ring.
    pub names: &'a [&'a str],
    marks: Vec<Mark>,
}

impl<'a> Outline<'a> {
    pub fn new(text: &'a str, names: &'a [&'a str]) -> Parsed<Self> {
        let (bytes, mut at) = (text.as_bytes(), 0);
        let (mut marks, mut open): (Vec<Mark>, Vec<usize>) = (Vec::new(), Vec::new());
        while at < bytes.len() {
            let plain = bytes[at..].iter().take(1 << 16).take_while(|&&byte| !IS_MARK[usize::from(byte)]).count();
            checkpoint(8 + plain);
            at += plain;
            let mark = Mark { at: at as u32, close: marks.len() as u32 };
            match bytes.get(at).copied().unwrap_or(0) {
                b'(' | b'[' | b'{' | b'<' if open.len() == MAX_NESTING => return Err(Fault::deep_nesting(at)),
                b'(' | b'[' | b'{' | b'<' => {
                    open.push(marks.len());
                    marks.push(mark);
                }
                sign @ (b')' | b']' | b'}' | b'>') => {
                    let Some(index) = open.pop() else {
                        return Err(Fault::new(at, format!("this `{}` closes nothing", char::from(sign))));
                    };
                    let opening = marks[index].at as usize;
                    if closer(bytes[opening]) != sign {
                        let (opener, sign) = (char::from(bytes[opening]), char::from(sign));
                        return Err(Fault::new(
                            opening,
                            format!("this `{opener}` is not closed before the next `{sign}`"),
                        ));
                    }
                    if sign == b')' && index + 1 == marks.len() {
                        marks.pop();
                    } else {
                        marks[index].close = mark.close;
                        marks.push(mark);
                    }
                }
                b'\'' if at > 0 && (bytes[at - 1].is_ascii_alphanumeric() || b")]}".contains(&bytes[at - 1])) => {
                    return Err(Fault::new(at, "`'` is read neither as a transpose nor as a derivative: write it out"));
                }
                quote @ (b'"' | b'\'') => {
                    let length = text[at + 1..].find(char::from(quote));
                    let length = length.ok_or_else(|| Fault::new(at, "this quotation mark is not closed"))?;
                    checkpoint(length / 8);
                    at += length + 1;
                    marks.extend([mark.at, at as u32].map(|at| Mark { at, close: mark.close + 1 }));
                }
                b'\n' if bytes.get(at + 1) == Some(&b'\n') => {}
                byte if IS_MARK[usize::from(byte)] => marks.push(mark),
                _ => continue,
            }
            at += 1;
            if marks.len() == marks.capacity() {
                reserve(marks.len() * size_of::<Mark>());
            }
            if marks.len() > MARKS_PER_ENTRY * MAX_ENTRIES {
                return Err(super::layout::too_many_entries(at));
            }
        }
        if let Some(&index) = open.last() {
            let at = marks[index].at as usize;
            return Err(Fault::new(at, format!("this `{}` is not closed", char::from(bytes[at]))));
        }
        Ok(Self { text, names, marks })
    }

    pub fn of(&self, span: Span) -> &'a str {
        &self.text[span.start()..span.end()]
    }

    pub fn trimmed(&self, start: usize, end: usize) -> Span {
        let text = self.text[start..end].trim_ascii_end();
        Span::new(start + text.len() - text.trim_ascii_start().len(), start + text.len())
    }

    /// The marks of a span that lie in none of its brackets: the sign, and the span up to and with its closer.
    pub fn top(&self, span: Span) -> impl Iterator<Item = (u8, Span)> + Clone {
        let mut index = self.marks.partition_point(|mark| (mark.at as usize) < span.start());
        std::iter::from_fn(move || {
            checkpoint(8);
            let mark = self.marks.get(index).filter(|mark| (mark.at as usize) < span.end())?;
            index = mark.close as usize + 1;
            let (start, last) = (mark.at as usize, self.marks[index - 1].at as usize);
            Some((self.text.as_bytes()[start], Span::new(start, last + 1)))
        })
    }

    pub fn has(&self, span: Span, signs: &[u8]) -> bool {
        self.top(span).any(|(sign, _)| signs.contains(&sign))
    }

    /// The trimmed pieces between separators. An empty last one is dropped.
    pub fn split(&self, span: Span, separators: &[u8]) -> Vec<Span> {
        let cuts = self.top(span).filter(|(sign, _)| separators.contains(sign)).map(|(_, cut)| cut.start());
        self.cut(span, cuts)
    }

    /// The trimmed pieces between single bytes. An empty last one is dropped.
    pub fn cut(&self, span: Span, cuts: impl IntoIterator<Item = usize>) -> Vec<Span> {
        let mut start = span.start();
        let piece = |cut: usize| self.trimmed(std::mem::replace(&mut start, cut + 1), cut);
        let mut pieces: Vec<Span> = cuts.into_iter().chain([span.end()]).map(piece).collect();
        pieces.pop_if(|last| last.is_empty());
        pieces
    }

    /// Where a span is one pair of brackets or quotes: the opener, and the trimmed inside.
    pub fn group(&self, span: Span) -> Option<(u8, Span)> {
        let first = self.of(span).bytes().next().filter(|first| b"([{<\"'".contains(first))?;
        (self.top(span).next()?.1 == span).then(|| (first, self.trimmed(span.start() + 1, span.end() - 1)))
    }

    pub fn unquoted(&self, span: Span) -> Span {
        self.group(span).filter(|(sign, _)| b"\"'".contains(sign)).map_or(span, |(_, inside)| inside)
    }

    /// Where a span begins with a name, perhaps after those of modules: that name, and the trimmed rest.
    pub fn head(&self, span: Span) -> Option<(&'a str, Span)> {
        let mut text = self.of(span);
        loop {
            let (name, rest) = text.split_at(name_length(text));
            match rest.strip_prefix('.') {
                _ if name.is_empty() => return None,
                Some(member) => text = member,
                None => return Some((name, self.trimmed(span.end() - rest.len(), span.end()))),
            }
        }
    }

    /// The value of a span that is a count or an index.
    pub fn natural(&self, span: Span) -> Option<usize> {
        let text = self.of(span);
        (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().unwrap_or(usize::MAX))
    }
}

fn closer(opener: u8) -> u8 {
    if opener == b'(' { b')' } else { opener + 2 }
}
