//! What has to be known of LALRPOP's regexes, or changed in them.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

/// Whether it matches all of the text.
pub fn matches(regex: &str, text: &str) -> bool {
    // A line break ends any comment that the flag `x` allows.
    let whole = format!("^(?:{regex}(?x)\n)$");
    regex::Regex::new(&whole).is_ok_and(|whole| whole.is_match(text))
}

fn may_be_empty(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

fn has_blank_match(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0).trim().is_empty(),
        HirKind::Class(Class::Unicode(class)) => {
            // No blank lies beyond this one.
            let mut all =
                class.iter().flat_map(|range| range.start()..=range.end().min('\u{3000}'));
            all.any(char::is_whitespace)
        }
        HirKind::Alternation(all) => all.iter().any(has_blank_match),
        _ => may_be_empty(hir) || hir.kind().subs().iter().all(has_blank_match),
    }
}

/// False only if it matches no text that is all white space.
pub fn may_be_blank(regex: &str) -> bool {
    regex_syntax::parse(regex).is_ok_and(|hir| has_blank_match(&hir))
}

/// All that it matches, but the empty text.
fn nonempty(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if !may_be_empty(hir) => hir.clone(),
        HirKind::Capture(capture) => nonempty(&capture.sub),
        HirKind::Alternation(all) => Hir::alternation(all.iter().map(nonempty).collect()),
        HirKind::Concat(all) => {
            let from =
                |first: usize| Hir::concat([&[nonempty(&all[first])], &all[first + 1..]].concat());
            Hir::alternation((0..all.len()).map(from).collect())
        }
        HirKind::Repetition(repeat) if repeat.max != Some(0) => {
            Hir::repetition(Repetition { min: 1, ..repeat.with(nonempty(&repeat.sub)) })
        }
        _ => Hir::fail(),
    }
}

/// None if it matches no empty text anyway, or is no regex.
pub fn without_empty(regex: &str) -> Option<String> {
    let hir = regex_syntax::parse(regex).ok().filter(may_be_empty)?;
    let wanted = nonempty(&hir);
    // The author's own spelling is kept if a `+` will do.
    let with_plus = regex.strip_suffix('*').map(|start| format!("{start}+"));
    let is_same = |text: &String| {
        regex_syntax::parse(text).is_ok_and(|new| match (hir.kind(), new.kind()) {
            (HirKind::Repetition(_), HirKind::Repetition(_)) => !may_be_empty(&new),
            _ => false,
        })
    };
    Some(with_plus.filter(is_same).unwrap_or_else(|| wanted.to_string()))
}

/// As a string of Rust's.
pub fn quoted(regex: &str) -> String {
    let mut fence = String::new();
    while regex.contains(&format!("\"{fence}")) {
        fence.push('#');
    }
    let is_plain = !regex.contains(|one: char| one.escape_debug().len() > 2 || one == '\r');
    if is_plain && fence.len() < 256 {
        format!("r{fence}\"{regex}\"{fence}")
    } else {
        format!("{regex:?}")
    }
}
