//! Reads the segments of a grammar as one.

use crate::boundary::LACKS_SEMICOLON;
use crate::cursor::Cursor;
use crate::parts::{Outline, Segment};
use crate::pieces::{Piece, pieces};
use crate::reader::Reader;
use crate::regex::Fragment;
use crate::{cfg, header, regex};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use rrp_core::syntax::{AlternativeId, File};
use rrp_core::{Compiled, Diagnostic, Diagnostics, Severity};

fn cursor(segment: &Segment) -> Cursor {
    Cursor::new(segment.tokens.clone(), Span::call_site())
}

fn read(segments: &[Segment], diagnostics: &mut Diagnostics) -> File {
    let (mut file, fragments) = read_but_regexes(segments, diagnostics);
    regex::read_all(&mut file, &fragments, diagnostics);
    file
}

pub(crate) fn read_but_regexes(
    segments: &[Segment],
    diagnostics: &mut Diagnostics,
) -> (File, Vec<Fragment>) {
    let mut cursors: Vec<Cursor> = segments.iter().map(cursor).collect();
    let (start, reads_bytes) = (cursors[0].here(), cursors.iter().any(header::reads_bytes));
    let mut reader = Reader::new(diagnostics, cursors.iter_mut().find_map(header::find_token_type));
    // What is off may have been the only use of something.
    let is_off = |own: &Segment| own.origin.is_empty() && cfg::has_off_lines(own.tokens.clone());
    (reader.has_parts, reader.file.has_off_lines) =
        (segments.len() > 1, segments.iter().any(is_off));
    let mut ends = Vec::new();
    for (segment, mut cursor) in segments.iter().zip(cursors) {
        cursor.reads_bytes = reads_bytes;
        reader.enter(segment);
        reader.declarations(&mut cursor);
        ends.push((AlternativeId(reader.alternatives), reader.origin));
    }
    reader.apply_additions();
    let Reader { mut file, fragments, origins, text_inputs, .. } = reader;
    for place in text_inputs.into_iter().filter(|_| reads_bytes) {
        let message = "this asks for text, but the grammar also has `type Input = [u8];`\n\
                       help: remove one of the two";
        diagnostics.error(place, message);
    }
    let name = |origin: usize| origins[origin].context.as_ref().map(|own| own.0.clone());
    file.header.context_names =
        ends.into_iter().map(|(last, origin)| (last, name(origin))).collect();
    file.header.contexts = origins.into_iter().filter_map(|origin| origin.context).collect();
    if file.header.name.is_none() && !file.damaged {
        diagnostics
            .error(start, "a grammar begins with the module to make\nhelp: add `pub mod name;`");
    }
    file.damaged |= diagnostics.has_errors();
    (file, fragments)
}

/// The segments of one origin, with their additions not applied, and their mistakes. They may yet get bytes.
pub(crate) fn read_alone(
    segments: &[Segment],
    origin: &str,
    token_type: Option<TokenStream>,
) -> (File, Vec<Diagnostic>) {
    let mut diagnostics = Diagnostics::default();
    let mut reader = Reader::new(&mut diagnostics, token_type);
    for segment in segments.iter().filter(|segment| segment.origin == origin) {
        let mut cursor = cursor(segment);
        cursor.reads_bytes = true;
        reader.enter(segment);
        reader.declarations(&mut cursor);
    }
    (reader.file, diagnostics.0)
}

/// The mistakes that a part has in any grammar, whose tokens may be of any type.
pub(crate) fn check_part(segments: &[Segment], origin: &str) -> Vec<Diagnostic> {
    read_alone(segments, origin, Some(quote!(&()))).1
}

/// The mistakes that leave it unclear how a grammar's tokens belong together. Each declaration is read alone, since
/// `cfg` may keep two apart that would clash.
pub fn unreadable(grammar: TokenStream) -> Vec<Diagnostic> {
    let mistakes = |piece: Piece| {
        let tokens = cfg::settle(piece.tokens.into_iter().collect(), &mut |_| true)?;
        let (file, mut found) =
            read_alone(&Outline::of(tokens).join("any", "", Vec::new()), "any", Some(quote!(&())));
        found.retain(|own| {
            own.message == LACKS_SEMICOLON || file.damaged && own.severity == Severity::Error
        });
        Some(found)
    };
    pieces(grammar).into_iter().filter_map(mistakes).flatten().collect()
}

fn alone(tokens: TokenStream) -> [Segment; 1] {
    [Segment { origin: String::new(), home: None, is_checked: false, tokens }]
}

/// As [`compile`], but it explains no conflict and makes no tables.
pub fn analyse(tokens: TokenStream) -> Compiled {
    let mut diagnostics = Diagnostics::default();
    let file = read(&alone(tokens), &mut diagnostics);
    let mut compiled = rrp_core::analyse(&file, &mut diagnostics);
    compiled.diagnostics = diagnostics.0;
    compiled
}

/// Compiles what stands between the macro's braces, if that has no `use` and no `cfg`.
pub fn compile(tokens: TokenStream) -> Compiled {
    compile_joined(&alone(tokens))
}

pub fn compile_joined(segments: &[Segment]) -> Compiled {
    read_and_compile(segments).1
}

pub fn read_and_compile(segments: &[Segment]) -> (File, Compiled) {
    let mut diagnostics = Diagnostics::default();
    let file = read(segments, &mut diagnostics);
    let may_repeat = !diagnostics.0.is_empty();
    let mut compiled = rrp_core::compile(&file, diagnostics);
    for segment in segments.iter().filter(|segment| may_repeat && segment.is_checked) {
        let known: Vec<String> =
            check_part(segments, &segment.origin).iter().map(|own| format!("{own:?}")).collect();
        compiled.diagnostics.retain(|own| !known.contains(&format!("{own:?}")));
    }
    (file, compiled)
}
