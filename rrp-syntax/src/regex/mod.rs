//! From the text of a regex to the core's own form.

mod conditions;
mod extensions;
mod pattern;

pub(crate) use extensions::Fragment;

use conditions::body;
use extensions::{Expanded, Fragments};
use pattern::{Read, Unit, describe, parse};
use regex_syntax::ast::Ast;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rrp_core::Diagnostics;
use rrp_core::syntax::{Branch, Case, Definition, File, Regex};

/// Fills in the regexes of the file, once all of its fragments are known.
pub(crate) fn read_all(file: &mut File, fragments: &[Fragment], diagnostics: &mut Diagnostics) {
    let unit = if file.header.reads_bytes { Unit::Byte } else { Unit::Character };
    // A fragment takes the flags of its use, and in a grammar of bytes that use may turn Unicode on.
    let check = |expanded: &Expanded| {
        let text = expanded.text();
        let with_unicode = |error| parse(&format!("(?u){text}"), unit).map_err(|_| error);
        parse(&text, unit).or_else(with_unicode).map(drop)
    };
    let mut fragments = Fragments::new(fragments, diagnostics, &check);
    for token in &mut file.tokens {
        let Definition::Regex { source, branches, place } = &mut token.definition else { continue };
        match fragments.expand(source).and_then(|expanded| read(&expanded, unit)) {
            Ok(read) => *branches = Some(read),
            Err(Some(message)) => diagnostics.error(*place, message),
            Err(None) => {}
        }
    }
    if !file.header.attributes.allow_unused && !file.has_off_lines && !diagnostics.has_errors() {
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
