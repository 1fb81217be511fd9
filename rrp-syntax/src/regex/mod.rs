//! From the text of a regex to the core's own form.

mod conditions;
mod extensions;

pub(crate) use extensions::Fragment;

use extensions::{Expanded, Fragments};
use regex_syntax::ParserBuilder;
use regex_syntax::ast::Ast;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};
use rrp_core::syntax::{Branch, Case, Definition, File, Regex};
use rrp_core::{Diagnostics, limits};

/// The error is a whole message, or none if a fragment is at fault and has been reported.
type Read<T> = Result<T, Option<String>>;

/// What the lexer takes in one step. A byte is the character with that code point.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Character,
    Byte,
}

/// Fills in the regexes of the file, once all of its fragments are known.
pub(crate) fn read_all(file: &mut File, fragments: &[Fragment], diagnostics: &mut Diagnostics) {
    let unit = if file.header.reads_bytes { Unit::Byte } else { Unit::Character };
    let check = |expanded: &Expanded| parse(&expanded.text(), unit).map(drop);
    let mut fragments = Fragments::new(fragments, diagnostics, &check);
    for token in &mut file.tokens {
        let Definition::Regex { source, branches, place } = &mut token.definition else { continue };
        match fragments.expand(source).and_then(|expanded| read(&expanded, unit)) {
            Ok(read) => *branches = Some(read),
            Err(Some(message)) => diagnostics.error(*place, message),
            Err(None) => {}
        }
    }
    if !file.header.attributes.allow_unused && !diagnostics.has_errors() {
        fragments.report_unused(diagnostics);
    }
}

/// The characters that each one equals under Unicode's simple case folding.
pub(crate) fn folded(text: &str) -> Case {
    let cases = |character: char| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        class.case_fold_simple();
        class.iter().flat_map(|range| range.start()..=range.end()).collect()
    };
    Case::Unicode(text.chars().map(cases).collect())
}

fn parse(source: &str, unit: Unit) -> Read<Hir> {
    let is_text = unit == Unit::Character;
    let mut parser = ParserBuilder::new()
        .utf8(is_text)
        .unicode(is_text)
        .nest_limit(limits::NESTING as u32)
        .build();
    parser.parse(source).map_err(|error| Some(describe(source, &error)))
}

fn read(expanded: &Expanded, unit: Unit) -> Read<Vec<Branch>> {
    let mut text = expanded.text();
    let hir = parse(&text, unit)?;
    if hir.properties().look_set().is_empty() && !expanded.looks_around() {
        return Ok(vec![Branch {
            before: None,
            body: body(&hir, unit)?,
            after: None,
            is_anchored: false,
        }]);
    }
    // regex-syntax would join alternatives that begin alike; a group before each keeps them apart.
    let mut starts = Vec::new();
    alternative_starts(
        &extensions::syntax(&text).map_err(|error| describe(&text, &(*error).into()))?,
        &mut starts,
    );
    starts.iter().rev().for_each(|&start| text.insert_str(start, "()"));
    let mut branches = Vec::new();
    add_branches(&parse(&text, unit)?, unit, &mut branches)?;
    Ok(branches)
}

fn alternative_starts(ast: &Ast, starts: &mut Vec<usize>) {
    match ast {
        Ast::Group(group) => alternative_starts(&group.ast, starts),
        Ast::Alternation(all) => all.asts.iter().for_each(|one| {
            starts.push(one.span().start.offset);
            alternative_starts(one, starts);
        }),
        Ast::Concat(all) => {
            let mut parts = all.asts.iter().filter(|one| !matches!(one, Ast::Flags(_)));
            if let (Some(only), None) = (parts.next(), parts.next()) {
                alternative_starts(only, starts);
            }
        }
        _ => {}
    }
}

fn flatten<'a>(hir: &'a Hir, parts: &mut Vec<&'a Hir>) {
    match hir.kind() {
        HirKind::Empty => {}
        HirKind::Concat(all) => all.iter().for_each(|one| flatten(one, parts)),
        HirKind::Capture(group) if conditions::look(hir).is_none() => flatten(&group.sub, parts),
        _ => parts.push(hir),
    }
}

fn add_branches(hir: &Hir, unit: Unit, branches: &mut Vec<Branch>) -> Read<()> {
    let mut all = Vec::new();
    flatten(hir, &mut all);
    let mut parts = &all[..];
    if let [only] = parts
        && let HirKind::Alternation(alternatives) = only.kind()
    {
        return alternatives.iter().try_for_each(|one| add_branches(one, unit, branches));
    }
    let first = parts.first().and_then(|hir| conditions::look(hir)).filter(|look| look.can_begin());
    parts = &parts[usize::from(first.is_some())..];
    let last = parts.last().and_then(|hir| conditions::look(hir)).filter(|look| look.can_end());
    parts = &parts[..parts.len() - usize::from(last.is_some())];
    branches.push(Branch {
        before: first.map(|look| look.condition(unit)).transpose()?,
        body: Regex::Sequence(parts.iter().map(|part| body(part, unit)).collect::<Read<_>>()?),
        after: last.map(|look| look.condition(unit)).transpose()?,
        is_anchored: first.is_some_and(|look| !look.can_end()),
    });
    Ok(())
}

fn body(hir: &Hir, unit: Unit) -> Read<Regex> {
    if let Some(look) = conditions::look(hir) {
        return Err(Some(look.misplaced()));
    }
    let all =
        |parts: &[Hir]| parts.iter().map(|part| body(part, unit)).collect::<Read<Vec<Regex>>>();
    Ok(match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Regex::Sequence(Vec::new()),
        HirKind::Concat(parts) => Regex::Sequence(all(parts)?),
        HirKind::Alternation(parts) => Regex::Choice(all(parts)?),
        HirKind::Capture(capture) => body(&capture.sub, unit)?,
        HirKind::Literal(literal) if unit == Unit::Byte => Regex::literal(
            &String::from_iter(literal.0.iter().copied().map(char::from)),
            &Case::Exact,
        ),
        HirKind::Class(Class::Unicode(class)) if unit == Unit::Byte && !class.is_ascii() => {
            let sequences =
                class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            let set = |bytes: &Utf8Range| Regex::Set(vec![(bytes.start.into(), bytes.end.into())]);
            Regex::Choice(
                sequences
                    .map(|one| Regex::Sequence(one.as_slice().iter().map(set).collect()))
                    .collect(),
            )
        }
        // In text, the parser refuses whatever could match invalid UTF-8, so literals are whole
        // characters and classes of bytes are ASCII.
        HirKind::Literal(literal) => {
            Regex::literal(&String::from_utf8_lossy(&literal.0), &Case::Exact)
        }
        HirKind::Class(Class::Bytes(class)) => Regex::Set(
            class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
        ),
        HirKind::Class(Class::Unicode(class)) => {
            Regex::Set(class.iter().map(|range| (range.start(), range.end())).collect())
        }
        HirKind::Repetition(repeat) => {
            let inner = Box::new(body(&repeat.sub, unit)?);
            Regex::Repeat { inner, min: repeat.min, max: repeat.max, greedy: repeat.greedy }
        }
    })
}

fn describe(source: &str, error: &regex_syntax::Error) -> String {
    let (reason, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        other => return format!("this regex is not valid: {other}"),
    };
    let line = source.split('\n').nth(span.start.line - 1).unwrap_or_default();
    let width =
        if span.is_one_line() { span.end.column.saturating_sub(span.start.column) } else { 1 };
    let carets = " ".repeat(span.start.column - 1) + &"^".repeat(width.max(1));
    let mut message = format!("this regex is not valid: {reason}\n    {line}\n    {carets}");
    if source.len() <= 3 && source.bytes().all(|byte| byte.is_ascii_punctuation()) {
        message +=
            &format!("\nhelp: fixed text needs no token; write `{source:?}` in the rule itself");
    }
    message
}
