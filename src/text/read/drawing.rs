//! Matrices as SymPy draws them, with exponents and fractions on lines of their own.

use std::ops::Range;

use crate::control::checkpoint;

/// The bytes of a drawing.
const LARGEST: usize = 1 << 20;
/// The lines of one row. Each level of fractions and exponents takes one, so this also bounds the recursion.
const TALLEST: usize = 32;

/// The matrix as nested lists. `None` unless the whole text is a drawing, in which every character has its place.
pub(super) fn flattened(text: &str) -> Option<String> {
    let text = text.trim_start_matches('\u{feff}').trim();
    if text.len() > LARGEST || !text.starts_with(['[', '⎡']) || text.contains(',') {
        return None;
    }
    let inside = |line: &str| {
        let line = line.trim().strip_prefix(['[', '⎡', '⎢', '⎣'])?.strip_suffix([']', '⎤', '⎥', '⎦'])?;
        Some(line.chars().map(|c| if c.is_whitespace() { ' ' } else { c }).collect::<Vec<char>>())
    };
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty()).map(inside).collect::<Option<Vec<_>>>()?;
    let rows: Vec<&[Vec<char>]> = lines.split(|line| line.iter().all(|&c| c == ' ')).collect();
    if lines.len() < 2 || lines.iter().any(|line| line.len() != lines[0].len()) {
        return None;
    }
    let rows = rows.into_iter().map(row).collect::<Option<Vec<String>>>()?;
    // With no empty line, no exponent and no fraction, each line is a row, as SageMath prints.
    let is_stacked = |row: &String| ["^(", ")/("].iter().any(|sign| row.contains(sign) && !text.contains(sign));
    (rows.len() > 1 || is_stacked(&rows[0])).then(|| format!("[{}]", rows.join(", ")))
}

/// Two empty columns part two entries.
fn row(lines: &[Vec<char>]) -> Option<String> {
    let width = lines.first().filter(|_| lines.len() <= TALLEST)?.len();
    let filled: Vec<usize> = (0..width).filter(|&column| lines.iter().any(|line| line[column] != ' ')).collect();
    let entries = filled.chunk_by(|a, b| b - a <= 2).map(|own| expression(lines, own[0]..own[own.len() - 1] + 1));
    Some(format!("[{}]", entries.collect::<Option<Vec<String>>>()?.join(", ")))
}

fn expression(lines: &[Vec<char>], columns: Range<usize>) -> Option<String> {
    let marks = |column: usize| (0..lines.len()).filter(move |&line| lines[line][column] != ' ');
    let parenthesis = |column: usize| match (lines[marks(column).next()?][column], marks(column).count()) {
        ('⎛' | '/', 2..) => Some('('),
        ('⎞' | '\\', 2..) => Some(')'),
        _ => None,
    };
    let is_dash = |c: char| c == '─' || c == '-';
    // The main line is that of the first sign, or of the longest bar that begins with it.
    let first = columns.clone().find(|&column| marks(column).next().is_some() && parenthesis(column).is_none())?;
    let dashes = |line: usize, from: usize| lines[line][from..columns.end].iter().take_while(|&&c| is_dash(c)).count();
    let main = marks(first).max_by_key(|&line| dashes(line, first))?;
    let (above, below) = (&lines[..main], &lines[main + 1..]);
    let is_raised = |column: usize| marks(column).next_back().is_some_and(|line| line < main);
    let (mut text, mut at) = (String::new(), columns.start);
    while at < columns.end {
        checkpoint(8 * lines.len());
        let bar = at..at + dashes(main, at);
        if let Some(sign) = parenthesis(at) {
            text.push(sign);
        } else if bar.clone().any(|column| marks(column).count() > 1) {
            text += &format!("(({})/({}))", expression(above, bar.clone())?, expression(below, bar.clone())?);
            at = bar.end - 1;
        } else if is_raised(at) {
            let end = (at..columns.end).find(|&column| !is_raised(column)).unwrap_or(columns.end);
            text += &format!("^({})", expression(above, at..end)?);
            at = end - 1;
        } else if marks(at).all(|line| line == main) && bar.len() <= 1 {
            text.push(lines[main][at]);
        } else {
            return None;
        }
        at += 1;
    }
    // SymPy has spaces only around signs.
    let words: Vec<&str> = text.split_whitespace().collect();
    words.windows(2).all(|pair| pair[0].ends_with(['+', '-']) || matches!(pair[1], "+" | "-")).then(|| words.join(" "))
}
