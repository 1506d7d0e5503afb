//! What a name is, and how each format spells one.

use super::Format;

const PYTHON_KEYWORDS: &str = "False None True and as assert async await break class continue def del elif else \
    except finally for from global if import in is lambda matrix nonlocal not or pass raise return try while with \
    yield";

const MAPLE_KEYWORDS: &str = "and assuming break by catch description do done elif else end error export fi finally \
    for from global if implies in intersect local minus mod module next not od option options or proc quit read \
    return save stop subset then to try union until use uses while xor";

const GREEK: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu \
    ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi \
    Σ Sigma Φ Phi Ψ Psi Ω Omega ∂ partial";

/// Whether a list of words, separated by spaces, has this one.
pub(super) fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|own| own == word)
}

/// The bytes of the name with which a text begins: a letter or `_`, then letters, digits and `_`.
#[inline]
pub(super) fn name_length(text: &str) -> usize {
    let belongs = |index: usize, c: char| c.is_alphabetic() || c == '_' || c == '∂' || index > 0 && c.is_ascii_digit();
    // Most names are one letter.
    if let [b'a'..=b'z' | b'A'..=b'Z', b'^' | b'*' | b' ' | b')' | b'+' | b'-', ..] = text.as_bytes() {
        return 1;
    }
    text.char_indices().find(|&(index, c)| !belongs(index, c)).map_or(text.len(), |(index, _)| index)
}

/// A Greek letter and its English name, from either.
pub(super) fn greek(name: &str) -> Option<(&'static str, &'static str)> {
    let words = GREEK.split(' ');
    words.clone().step_by(2).zip(words.skip(1).step_by(2)).find(|&(letter, word)| name == letter || name == word)
}

/// The name in a format, where it must not be taken for a keyword or a command. `all` are the names of its ring.
pub(super) fn spelled(name: &str, format: Format, all: &[&str]) -> String {
    match format {
        Format::Maple if !name.is_ascii() || lists(MAPLE_KEYWORDS, name) => format!("`{name}`"),
        Format::Sage if lists(PYTHON_KEYWORDS, name) => {
            let mut spelled = format!("{name}_");
            while all.contains(&spelled.as_str()) {
                spelled.push('_');
            }
            spelled
        }
        Format::Latex => latex(name),
        _ => name.to_owned(),
    }
}

/// The name that `spelling` stands for: a keyword with `_` after it, or a Greek letter written the other way.
pub(super) fn respelled(spelling: &str) -> Option<&str> {
    let stem = spelling.trim_end_matches('_');
    if stem != spelling && lists(PYTHON_KEYWORDS, stem) {
        return Some(stem);
    }
    greek(spelling).map(|(letter, word)| if spelling == letter { word } else { letter })
}

fn latex(name: &str) -> String {
    let word = |word: &str| match greek(word) {
        Some((_, command)) => format!("\\{command}"),
        None if word.len() == 1 || word.bytes().all(|byte| byte.is_ascii_digit()) => word.replace('_', "\\_"),
        None => format!("\\mathit{{{}}}", word.replace('_', "\\_")),
    };
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match name.split_once('_').unwrap_or((stem, &name[stem.len()..])) {
        ("", _) | (_, "") => word(name),
        (stem, index) => format!("{}_{{{}}}", word(stem), word(index)),
    }
}

/// A piece of the user's text for a message: short, on one line, and free of control characters.
pub(super) fn quoted(text: &str) -> String {
    let mut shown = String::from("`");
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == 40 || c == '\n' => return shown + "...`",
            '\'' | '"' | '\\' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown + "`"
}

/// "1 row" or "2 rows".
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
