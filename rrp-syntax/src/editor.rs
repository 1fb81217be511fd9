//! What the macro finds out for rust-analyzer, which expands it at each key, and twice for a completion.
//!
//! It makes no tables. And the macro's library stays loaded, so while only actions are edited, the grammar's
//! errors are those that it had the last time.

use crate::parts::Segment;
use crate::pieces::pieces;
use crate::regex::{self, Fragment};
use crate::relay::Joined;
use crate::whole::{read_alone, read_but_regexes};
use proc_macro2::{Delimiter, Span, TokenTree};
use rrp_core::names::Names;
use rrp_core::syntax::File;
use rrp_core::{Compiled, Diagnostic, Diagnostics, Place, Severity};
use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

/// So many grammars are remembered, the latest first.
const REMEMBERED: usize = 32;

/// A span lasts for one expansion, so each end of an error's place is kept as an index into a [`Skeleton`].
type Error = (String, [usize; 2]);

static ERRORS: Mutex<VecDeque<(String, Vec<Error>)>> = Mutex::new(VecDeque::new());

/// A grammar's tokens, with each action as one.
#[derive(Default)]
struct Skeleton {
    text: String,
    spans: Vec<Span>,
}

impl Skeleton {
    fn of(segments: &[Segment]) -> Skeleton {
        let mut skeleton = Skeleton::default();
        for piece in segments.iter().flat_map(|segment| pieces(segment.tokens.clone())) {
            let mut open = vec![Vec::into_iter(piece.tokens)];
            while let Some(innermost) = open.last_mut() {
                let token = innermost.next();
                skeleton.spans.extend(token.as_ref().map(TokenTree::span));
                match token {
                    Some(TokenTree::Group(group)) => {
                        skeleton.text += &format!("{:?}(", group.delimiter());
                        let is_action = group.delimiter() == Delimiter::Brace && !piece.has_block;
                        let inside = (!is_action).then(|| group.stream()).into_iter().flatten();
                        open.push(Vec::from_iter(inside).into_iter());
                    }
                    Some(token) => skeleton.text += &(token.to_string() + " "),
                    None => {
                        skeleton.text.push(')');
                        open.pop();
                    }
                }
            }
        }
        skeleton
    }

    /// Spans cannot be compared but by their debug form. One that is not there gets an index past the end.
    fn indices(&self, errors: Vec<Diagnostic>) -> Vec<Error> {
        let spans = self.spans.iter().filter(|_| !errors.is_empty());
        let spans = Vec::from_iter(spans.map(|span| format!("{span:?}")));
        let index = |span: Span| {
            let wanted = format!("{span:?}");
            spans.iter().position(|known| *known == wanted).unwrap_or(usize::MAX)
        };
        let error = |own: Diagnostic| (own.message, [own.place.first, own.place.last].map(index));
        errors.into_iter().map(error).collect()
    }

    fn place(&self, ends: [usize; 2]) -> Place {
        let [first, last] =
            ends.map(|index| self.spans.get(index).copied().unwrap_or_else(Span::call_site));
        Place { first, last }
    }
}

/// `whole` is what all of its segments come to.
fn names_in(joined: &Joined, whole: &File) -> Names {
    let token_type = whole.header.token_type.clone();
    let own = (!joined.uses.is_empty())
        .then(|| read_alone(&joined.segments, &joined.origin, token_type).0);
    let (part, uses) = (joined.part.as_ref().map(|head| head.name.clone()), joined.uses.clone());
    Names { part, uses, ..Names::of(own.as_ref().unwrap_or(whole), whole) }
}

pub fn names_of_part(joined: &Joined) -> Names {
    names_in(joined, &read_but_regexes(&joined.segments, &mut Diagnostics::default()).0)
}

/// The errors that only regexes, automata and states show.
fn deep_errors(mut file: File, fragments: &[Fragment]) -> Vec<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    regex::read_all(&mut file, fragments, &mut diagnostics);
    let compiled = rrp_core::analyse(&file, &mut diagnostics);
    rrp_core::explain::report(&file, &compiled, &mut diagnostics);
    diagnostics.0.retain(|diagnostic| diagnostic.severity == Severity::Error);
    diagnostics.0
}

/// The grammar's rules, actions and errors, and its names. Conflicts wait until all names are known.
pub fn sketch(joined: &Joined) -> (Compiled, Names) {
    let (segments, mut diagnostics) = (&joined.segments, Diagnostics::default());
    let (mut file, fragments) = read_but_regexes(segments, &mut diagnostics);
    file.header.is_for_editor = true;
    let mut compiled = rrp_core::plan(&file, &mut diagnostics);
    let names = names_in(joined, &file);
    if !diagnostics.has_errors() {
        let skeleton = Skeleton::of(segments);
        let lock = || ERRORS.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().iter().find(|known| known.0 == skeleton.text).cloned();
        let errors = known.map(|(_, errors)| errors).unwrap_or_else(|| {
            let errors = skeleton.indices(deep_errors(file, &fragments));
            let mut all = lock();
            all.push_front((skeleton.text.clone(), errors.clone()));
            all.truncate(REMEMBERED);
            errors
        });
        errors
            .into_iter()
            .for_each(|(message, ends)| diagnostics.error(skeleton.place(ends), message));
    }
    diagnostics.0.retain(|diagnostic| diagnostic.severity == Severity::Error);
    compiled.diagnostics = diagnostics.0;
    (compiled, names)
}
