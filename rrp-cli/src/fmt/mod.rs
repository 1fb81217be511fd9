//! `rrp fmt`: lays out each grammar of some files, and has rustfmt format its actions.
//!
//! `leaves` cuts a grammar into tokens with the comments between them, `spacing` says where a space goes,
//! `layout` where a line breaks, and `page` writes that down. None of them adds, drops or reorders a token.

mod layout;
mod leaves;
mod page;
mod rustfmt;
mod spacing;

use crate::console::{self, Failure, Result};
use crate::source::{Text, rust_files};
use annotate_snippets::Level;
use clap::Args;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use rustfmt::Rustfmt;
use std::path::{Path, PathBuf};

/// rustfmt may need a second turn to be content with what it has written.
const MAX_TURNS: usize = 4;

#[derive(Args)]
pub struct Options {
    /// Rust files, or folders of them; `-` prints what comes from standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Write nothing, and exit with 1 if a file would change
    #[arg(long)]
    check: bool,
}

/// The braces of each call, in the order of the text. One in a `macro_rules!` is not whole yet, and is passed over.
fn calls(file: TokenStream) -> Vec<Group> {
    let (mut found, mut pending) = (Vec::new(), vec![file]);
    while let Some(stream) = pending.pop() {
        let (tokens, mut is_skipped) = (Vec::from_iter(stream), false);
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else {
                is_skipped &= token.to_string() != ";";
                continue;
            };
            match &tokens[..index] {
                [.., TokenTree::Punct(hash)] if hash.as_char() == '#' => {
                    is_skipped |= group.stream().to_string().replace(' ', "") == "rustfmt::skip";
                }
                _ if is_skipped => is_skipped = group.delimiter() != Delimiter::Brace,
                [.., TokenTree::Ident(name), TokenTree::Punct(_)] if name == "rrp_grammar" => {
                    found.push(group.clone());
                }
                [.., TokenTree::Ident(name), TokenTree::Punct(_), _] if name == "macro_rules" => {}
                _ => pending.push(group.stream()),
            }
        }
    }
    found.sort_by_key(|group| group.span().byte_range().start);
    found
}

fn format_once(text: &Text, rustfmt: &mut Rustfmt) -> Result<String> {
    let (all, source) = (calls(text.tokens()?), &text.text);
    let mistakes =
        Vec::from_iter(all.iter().flat_map(|call| rrp_syntax::unreadable(call.stream())));
    for mistake in &mistakes {
        let range = mistake.place.first.byte_range().start..mistake.place.last.byte_range().end;
        console::warn(text.render(Level::ERROR, &mistake.message, range) + "\n");
    }
    if !mistakes.is_empty() {
        return Err(Failure::Faulty);
    }
    let grammars = Vec::from_iter(all.iter().map(|call| leaves::of(source, call)));
    loop {
        let (mut formatted, mut done) = (String::new(), 0);
        for (call, leaves) in all.iter().zip(&grammars) {
            let range = call.span().byte_range();
            let line = source[..range.start].rsplit('\n').next().unwrap_or_default();
            let margin = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
            formatted += &source[done..range.start];
            formatted += &layout::grammar(leaves, margin, rustfmt);
            done = range.end;
        }
        // A layout asks for the actions that it needs, and is made again once they are there.
        if !rustfmt.format_wanted() {
            return Ok(formatted + &source[done..]);
        }
    }
}

fn format(path: &Path, original: &str, has_warned: &mut bool) -> Result<String> {
    let mut text = Text { path: path.to_owned(), text: original.to_owned() };
    let mut rustfmt = Rustfmt::for_file(path, original);
    if !rustfmt.is_there && !std::mem::replace(has_warned, true) {
        console::warn("warning: rustfmt does not run, so the actions are left as they are");
    }
    for _ in 0..MAX_TURNS {
        let formatted = format_once(&text, &mut rustfmt)?;
        if std::mem::replace(&mut text.text, formatted) == text.text {
            break;
        }
    }
    if rustfmt.has_refused {
        let name = path.display();
        console::warn(format_args!(
            "warning: {name}: rustfmt cannot read an action, which is left as it is"
        ));
    }
    Ok(text.text)
}

/// A file that a command has written, laid out if it can be read.
pub fn tidied(path: &Path, text: &str) -> String {
    format(path, text, &mut true).unwrap_or_else(|_| text.to_owned())
}

pub fn run(Options { paths, check }: &Options) -> Result {
    let files = paths.iter().flat_map(|path| match path.is_dir() {
        true => rust_files(path, true),
        false => vec![path.clone()],
    });
    let (mut changes, mut verdict, mut has_warned) = (Vec::new(), Ok(()), false);
    for path in files {
        let original = console::read(&path)?;
        let formatted = match original.contains("rrp_grammar") {
            true => format(&path, &original, &mut has_warned),
            false => Ok(original.clone()),
        };
        match formatted {
            Ok(text) if path == Path::new("-") && !check => console::print(&text)?,
            Ok(text) => changes.extend((text != original).then_some((path, text))),
            Err(failure) => verdict = Err(failure),
        }
    }
    if *check {
        console::report_changes(&changes).and(verdict)
    } else {
        verdict.and_then(|()| console::write_all(&changes))
    }
}
