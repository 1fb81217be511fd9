//! Reads the segments of a grammar as one.

use crate::cursor::Cursor;
use crate::parts::Segment;
use crate::reader::Reader;
use crate::{cfg, header, regex};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use rrp_core::syntax::{AlternativeId, File};
use rrp_core::{Compiled, Diagnostic, Diagnostics};

fn cursor(segment: &Segment) -> Cursor {
    Cursor::new(segment.tokens.clone(), Span::call_site())
}

fn read(segments: &[Segment], diagnostics: &mut Diagnostics) -> File {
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
    regex::read_all(&mut file, &fragments, diagnostics);
    file
}

/// The mistakes that a part has in any grammar: it may yet get bytes, and tokens of any type.
pub(crate) fn check_part(segments: &[Segment], origin: &str) -> Vec<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    let mut reader = Reader::new(&mut diagnostics, Some(quote!(&())));
    for segment in segments.iter().filter(|segment| segment.origin == origin) {
        let mut cursor = cursor(segment);
        cursor.reads_bytes = true;
        reader.enter(segment);
        reader.declarations(&mut cursor);
    }
    diagnostics.0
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
    let mut diagnostics = Diagnostics::default();
    let file = read(segments, &mut diagnostics);
    let may_repeat = !diagnostics.0.is_empty();
    let mut compiled = rrp_core::compile(&file, diagnostics);
    for segment in segments.iter().filter(|segment| may_repeat && segment.is_checked) {
        let known: Vec<String> =
            check_part(segments, &segment.origin).iter().map(|own| format!("{own:?}")).collect();
        compiled.diagnostics.retain(|own| !known.contains(&format!("{own:?}")));
    }
    compiled
}
