//! Fragments and look-around, which regex-syntax does not know.
//!
//! Its own errors show where they stand, so nothing here has to know of classes, escapes or
//! comments. A fragment's text is then put in, and a look-around becomes a group with a name.

use super::pattern::{Read, describe};
use proc_macro2::Ident;
use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{Ast, Error, ErrorKind};
use rrp_core::syntax::plain;
use rrp_core::{Diagnostics, Place, limits};
use std::ops::Range;

/// How each opens, and how the name of its group begins.
pub(super) const LOOKS: [(&str, &str); 4] =
    [("<=", "__behind_"), ("<!", "__not_behind_"), ("=", "__ahead_"), ("!", "__not_ahead_")];

pub(crate) struct Fragment {
    pub name: Ident,
    pub source: String,
    pub place: Place,
    pub allow_unused: bool,
}

#[derive(Clone)]
enum Piece {
    Text(String),
    /// The opening of a look-around, by the name of its group.
    Look(&'static str),
}

#[derive(Clone, Default)]
pub(super) struct Expanded {
    pieces: Vec<Piece>,
    length: usize,
}

impl Expanded {
    pub fn text(&self) -> String {
        let text = |(index, piece): (usize, &Piece)| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Look(name) => format!("(?P<{name}{index}>"),
        };
        self.pieces.iter().enumerate().map(text).collect()
    }

    pub fn looks_around(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Look(_)))
    }

    fn push(&mut self, text: &str) {
        self.length += text.len();
        self.pieces.push(Piece::Text(text.to_owned()));
    }
}

pub(super) fn syntax(source: &str) -> Result<Ast, Box<Error>> {
    ParserBuilder::new().nest_limit(limits::NESTING as u32).build().parse(source).map_err(Box::new)
}

/// Where the source opens a look-around or names a fragment, in order.
fn places(source: &str) -> Read<Vec<Range<usize>>> {
    let (mut masked, mut places) = (source.to_owned(), Vec::new());
    while source.contains("?")
        && let Err(error) = syntax(&masked)
    {
        let (start, end) = (error.span().start.offset, error.span().end.offset);
        let name_end = || source[start..].strip_prefix('&')?.find(')').map(|at| start + at + 2);
        let place = match error.kind() {
            ErrorKind::UnsupportedLookAround => Some(start..end),
            ErrorKind::FlagUnrecognized if source[..start].ends_with("(?") => {
                name_end().map(|end| start - 2..end)
            }
            _ => None,
        };
        let place = place.ok_or_else(|| describe(source, &(*error).into()))?;
        if places.len() == limits::REGEX_EXTENSIONS {
            return Err(Some(too_large()));
        }
        let closer = if source[place.clone()].ends_with(')') { ")" } else { "" };
        let mask = format!("(?:{}{closer}", "a".repeat(place.len() - 3 - closer.len()));
        masked.replace_range(place.clone(), &mask);
        places.push(place);
    }
    Ok(places)
}

fn too_large() -> String {
    "this regex is too large with its fragments put in".to_owned()
}

#[derive(Clone)]
enum Progress {
    Unread,
    Open,
    Done(Option<Expanded>),
}

pub(super) struct Fragments<'a> {
    all: &'a [Fragment],
    progress: Vec<Progress>,
    is_used: Vec<bool>,
    depth: usize,
    mistakes: Vec<(Place, String)>,
    check: &'a dyn Fn(&Expanded) -> Read<()>,
}

impl<'a> Fragments<'a> {
    /// `check` finds the mistakes of a fragment by itself.
    pub fn new(
        all: &'a [Fragment],
        diagnostics: &mut Diagnostics,
        check: &'a dyn Fn(&Expanded) -> Read<()>,
    ) -> Fragments<'a> {
        let (progress, is_used) = (vec![Progress::Unread; all.len()], vec![false; all.len()]);
        let mut fragments =
            Fragments { all, progress, is_used, depth: 0, mistakes: Vec::new(), check };
        (0..all.len()).for_each(|index| fragments.read(index));
        fragments.mistakes.drain(..).for_each(|(place, message)| diagnostics.error(place, message));
        fragments
    }

    fn read(&mut self, index: usize) {
        if !matches!(self.progress[index], Progress::Unread) {
            return;
        }
        let (fragment, check) = (&self.all[index], self.check);
        (self.progress[index], self.depth) = (Progress::Open, self.depth + 1);
        let expanded = self.expand(&fragment.source).and_then(|all| check(&all).map(|()| all));
        self.mistakes
            .extend(expanded.as_ref().err().cloned().flatten().map(|text| (fragment.place, text)));
        (self.progress[index], self.depth) = (Progress::Done(expanded.ok()), self.depth - 1);
    }

    fn insert(&mut self, name: &str, expanded: &mut Expanded) -> Read<()> {
        let index = self.all.iter().position(|fragment| plain(&fragment.name) == name).ok_or_else(|| {
            format!("there is no fragment `{name}`\nhelp: declare it, as in `fragment {name} = r\"…\";`")
        })?;
        if self.depth > limits::NESTING {
            return Err(Some(too_large()));
        }
        self.is_used[index] = true;
        self.read(index);
        let Progress::Done(inner) = &self.progress[index] else {
            return Err(Some(format!(
                "the fragment `{name}` contains itself, which no regex can\nhelp: put the nesting in a rule, or in a mode"
            )));
        };
        let inner = inner.as_ref().ok_or(None)?;
        // Its blanks count whatever the flags around it, and a comment at its end closes nothing.
        expanded.push("(?-x:");
        expanded.length += inner.length;
        expanded.pieces.extend_from_slice(&inner.pieces);
        expanded.push("(?x)\n)");
        if expanded.length > limits::REGEX_NODES * 4 { Err(Some(too_large())) } else { Ok(()) }
    }

    pub fn expand(&mut self, source: &str) -> Read<Expanded> {
        let (mut expanded, mut done) = (Expanded::default(), 0);
        for place in places(source)? {
            expanded.push(&source[done..place.start]);
            let written = &source[place.clone()];
            match LOOKS.iter().find(|look| written.ends_with(look.0)) {
                Some(look) => expanded.pieces.push(Piece::Look(look.1)),
                None => self.insert(&written[3..written.len() - 1], &mut expanded)?,
            }
            done = place.end;
        }
        expanded.push(&source[done..]);
        Ok(expanded)
    }

    pub fn report_unused(&self, diagnostics: &mut Diagnostics) {
        for (Fragment { name, allow_unused, .. }, is_used) in self.all.iter().zip(&self.is_used) {
            if !is_used && !allow_unused {
                diagnostics.warn(
                    name.span(),
                    format!("the fragment `{name}` is unused: no regex has `(?&{name})`"),
                );
            }
        }
    }
}
