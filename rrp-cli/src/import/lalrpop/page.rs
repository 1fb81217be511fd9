//! The new text as it is written, with the comments of the old, and the marks for what could not be carried over.

use super::model::{Attribute, Grammar};
use rrp::Span;
use std::collections::{BTreeMap, BTreeSet};

/// What each mark begins with, so that a search finds them all.
pub const MARK: &str = "CHECK";

/// The comments of one declaration or alternative.
#[derive(Default)]
struct Comments {
    before: Vec<String>,
    /// They end its line.
    after: Vec<String>,
}

#[derive(Default)]
pub struct Page {
    pub text: String,
    /// By the bytes of what they belong to. Each is written once.
    comments: BTreeMap<(usize, usize), Comments>,
    /// Each with its offset in the old file.
    pub marks: BTreeSet<(usize, String)>,
}

pub fn cfg_attributes(attributes: &[Attribute]) -> String {
    let cfgs = attributes.iter().filter(|attribute| attribute.name == "cfg");
    cfgs.map(|attribute| format!("#[{}] ", attribute.text)).collect()
}

/// To LALRPOP a doc comment is like any other. To Rust it is an attribute, which cannot stand everywhere.
fn plain(comment: &str) -> String {
    let (opening, rest) = comment.split_at(2);
    let is_doc = rest.starts_with(['!', '/', '*']) && comment != "/**/";
    match opening {
        "//" if is_doc => format!("//{}", rest.trim_start_matches(['/', '!'])),
        "/*" if is_doc => format!("/* {rest}"),
        _ => comment.to_owned(),
    }
}

impl Page {
    pub fn new(source: &str, grammar: &Grammar, comments: &[Span]) -> Page {
        let mut owners = vec![grammar.span];
        owners.extend(grammar.preamble.iter().map(|line| line.0));
        owners.extend(grammar.rungs.iter().flatten().map(|mapping| mapping.span));
        owners.extend(grammar.conversions.iter().map(|conversion| conversion.span));
        for rule in &grammar.rules {
            owners.extend(
                [rule.span].into_iter().chain(rule.alternatives.iter().map(|one| one.span)),
            );
        }
        owners.sort_by_key(|span| span.start);
        let mut page = Page::default();
        for comment in comments {
            let next = owners.partition_point(|owner| owner.end <= comment.start);
            let last = owners[..next]
                .last()
                .filter(|last| !source[last.end..comment.start].contains('\n'));
            let owner =
                last.or(owners.get(next)).map_or((usize::MAX, 0), |own| (own.start, own.end));
            let Comments { before, after } = page.comments.entry(owner).or_default();
            if last.is_some() { after } else { before }.push(plain(&source[comment.range()]));
        }
        page
    }

    /// Says that what is written next has another meaning than it had at that place.
    pub fn mark(&mut self, place: Span, message: &str) {
        self.text += &format!("// {MARK}: {message}\n");
        self.marks.insert((place.start, message.to_owned()));
    }

    /// Writes what has become of a declaration or an alternative, with its comments.
    pub fn line(&mut self, origin: Span, text: &str) {
        let Comments { before, after } =
            self.comments.remove(&(origin.start, origin.end)).unwrap_or_default();
        self.text.extend(before.iter().flat_map(|comment| [comment, "\n"]));
        self.text.extend([text].into_iter().chain(after.iter().flat_map(|comment| [" ", comment])));
        self.text.push('\n');
    }

    /// Writes the comments of all that has not been written.
    pub fn finish(&mut self) {
        for Comments { before, after } in std::mem::take(&mut self.comments).into_values() {
            self.text.extend(before.iter().chain(&after).flat_map(|comment| [comment, "\n"]));
        }
    }
}
