//! What has to change in a file around its grammars, so that it no longer names `rrp`.

use crate::console::{Result, fault};
use crate::source::Text;
use annotate_snippets::Level;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use std::ops::Range;

pub const RUNTIME: &str = "rrp_runtime";
const MACRO: &str = "rrp_grammar";

/// The bytes of a call of the macro.
pub struct Call {
    pub braces: Range<usize>,
    /// From its path to its end, and any `;` after that.
    pub whole: Range<usize>,
    /// What goes if nothing stands for it, as for a part.
    pub with_attributes: Range<usize>,
    /// How many times its line is indented.
    pub level: usize,
}

pub struct Surroundings {
    pub calls: Vec<Call>,
    /// Each has some bytes outside the calls, and what takes their place.
    pub edits: Vec<(Range<usize>, String)>,
    /// What the file calls the crate `rrp`.
    pub crate_names: Vec<String>,
}

fn is(token: Option<&TokenTree>, text: &str) -> bool {
    token.is_some_and(|token| !matches!(token, TokenTree::Group(_)) && token.to_string() == text)
}

fn starts_with_colons(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Punct(first), TokenTree::Punct(second), ..]
        if [first.as_char(), second.as_char()] == [':'; 2] && first.spacing() == Spacing::Joint)
}

/// Where the path begins whose last name has this index.
fn start_of_path(tokens: &[TokenTree], mut start: usize) -> usize {
    const BEFORE_PATHS: [&str; 9] =
        ["as", "dyn", "else", "for", "impl", "in", "mut", "return", "use"];
    while start >= 2 && starts_with_colons(&tokens[start - 2..]) {
        start -= 2;
        match tokens[..start].last() {
            Some(TokenTree::Ident(name)) if !BEFORE_PATHS.iter().any(|word| name == word) => {
                start -= 1
            }
            _ => break,
        }
    }
    start
}

/// Whether the token is one of these names, and stands for a crate.
pub fn is_path_of_crate(tokens: &[TokenTree], index: usize, names: &[String]) -> bool {
    let TokenTree::Ident(name) = &tokens[index] else { return false };
    let is_first = || {
        let before = &tokens[start_of_path(tokens, index)..index];
        before.len() <= 2 && !is(tokens[..index].last(), ".")
    };
    let is_imported = || ["use", "crate"].iter().any(|word| is(tokens[..index].last(), word));
    names.iter().any(|known| name == known)
        && (starts_with_colons(&tokens[index + 1..]) && is_first() || is_imported())
}

fn bytes(tokens: &[TokenTree]) -> Range<usize> {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or(0..0, |(first, last)| first.span().byte_range().start..last.span().byte_range().end)
}

/// The tokens of each group of the file, and whether it lies in a `macro_rules!`. Grammars are not entered.
fn levels(file: TokenStream) -> Vec<(Vec<TokenTree>, bool)> {
    let (mut all, mut pending) = (Vec::new(), vec![(file, false)]);
    while let Some((stream, is_in_macro)) = pending.pop() {
        let tokens = Vec::from_iter(stream);
        for (index, token) in tokens.iter().enumerate() {
            let before = |count: usize| tokens.get(index.wrapping_sub(count));
            if let (TokenTree::Group(group), false) = (token, is(before(2), MACRO)) {
                pending.push((group.stream(), is_in_macro || is(before(3), "macro_rules")));
            }
        }
        all.push((tokens, is_in_macro));
    }
    all
}

/// The item that has these tokens, with its attributes and its visibility.
fn whole_item(tokens: &[TokenTree], Range { mut start, end }: Range<usize>) -> &[TokenTree] {
    loop {
        start -= match &tokens[..start] {
            [.., first, TokenTree::Group(_)] if is(Some(first), "#") || is(Some(first), "pub") => 2,
            [.., last] if is(Some(last), "pub") => 1,
            _ => return &tokens[start..end],
        };
    }
}

/// Those bytes; and if nothing else is on their lines, the lines, with a blank one that would be left over.
fn with_lines(text: &str, range: Range<usize>) -> Range<usize> {
    let before = text[..range.start].trim_end_matches([' ', '\t']);
    let Some(after) = text[range.end..].strip_prefix('\n') else { return range };
    let follows_gap = before.is_empty() || before.ends_with("\n\n") || before.ends_with("{\n");
    let after = after.strip_prefix('\n').filter(|_| follows_gap).unwrap_or(after);
    let ends_block = before.ends_with("\n\n") && after.trim_start().starts_with('}');
    match before.is_empty() || before.ends_with('\n') {
        true => before.len() - usize::from(ends_block)..text.len() - after.len(),
        false => range,
    }
}

impl Surroundings {
    pub fn of(source: &Text) -> Result<Surroundings> {
        let (text, levels) = (&source.text, levels(source.tokens()?));
        let (calls, edits, crate_names) = (Vec::new(), Vec::new(), vec!["rrp".to_owned()]);
        let mut found = Surroundings { calls, edits, crate_names };
        for (tokens, is_in_macro) in &levels {
            for (index, token) in tokens.iter().enumerate() {
                match &tokens[index..] {
                    [name, _, TokenTree::Group(_), ..] if is(Some(name), MACRO) && *is_in_macro => {
                        let message = "a grammar in a `macro_rules!` cannot be expanded\n\
                            help: write it out, and put what several grammars share in a `part`";
                        let range = token.span().byte_range();
                        return Err(fault(source.render(Level::ERROR, message, range)));
                    }
                    [name, _, TokenTree::Group(braces), ..] if is(Some(name), MACRO) => {
                        found.add_call(text, tokens, index, braces);
                    }
                    _ if is(Some(token), "use") => found.add_import(text, tokens, index),
                    _ => {}
                }
            }
        }
        for (tokens, _) in &levels {
            let paths = (0..tokens.len())
                .filter(|&index| is_path_of_crate(tokens, index, &found.crate_names));
            found.edits.extend(paths.map(|at| (bytes(&tokens[at..=at]), RUNTIME.to_owned())));
        }
        // A call's own path goes with the call.
        let in_call = |at: usize| found.calls.iter().any(|call| call.whole.contains(&at));
        found.edits.retain(|(range, _)| !in_call(range.start));
        Ok(found)
    }

    /// The path leads to the macro, so its first name is that of the crate.
    fn note_crate(&mut self, path: &[TokenTree]) {
        let names = Vec::from_iter(path.iter().map(ToString::to_string).filter(|one| one != ":"));
        if let [name] = &names[..]
            && !["crate", "self", "super"].contains(&&**name)
        {
            self.crate_names.push(name.clone());
        }
    }

    fn add_call(&mut self, text: &str, tokens: &[TokenTree], name: usize, braces: &Group) {
        let start = start_of_path(tokens, name);
        let end = name + 3 + usize::from(is(tokens.get(name + 3), ";"));
        self.note_crate(&tokens[start..name]);
        let whole = bytes(&tokens[start..end]);
        let line = text[..whole.start].rsplit('\n').next().unwrap_or_default();
        let blanks = line
            .chars()
            .map_while(|one| [(' ', 1), ('\t', 4)].into_iter().find(|blank| blank.0 == one));
        self.calls.push(Call {
            braces: braces.span().byte_range(),
            with_attributes: with_lines(text, bytes(whole_item(tokens, start..end))),
            level: (blanks.map(|blank| blank.1).sum::<usize>() / 4).min(16),
            whole,
        });
    }

    /// Leaves the macro out of the `use` that begins at the index.
    fn add_import(&mut self, text: &str, tokens: &[TokenTree], start: usize) {
        let Some(length) = tokens[start..].iter().position(|token| is(Some(token), ";")) else {
            return;
        };
        let Some((last, path)) = tokens[start + 1..start + length].split_last() else { return };
        let list = match last {
            TokenTree::Group(list) if list.delimiter() == Delimiter::Brace => list.stream(),
            _ => last.clone().into(),
        };
        let list = Vec::from_iter(list);
        let entries = list.split(|token| is(Some(token), ",")).filter(|entry| !entry.is_empty());
        let (macros, kept): (Vec<_>, Vec<_>) = entries.partition(|entry| is(entry.last(), MACRO));
        if macros.is_empty() {
            return;
        }
        self.note_crate(path);
        let kept = Vec::from_iter(kept.into_iter().map(|entry| &text[bytes(entry)]));
        let list = last.span().byte_range();
        self.edits.push(match kept[..] {
            [] => {
                let item = whole_item(tokens, start..start + length + 1);
                (with_lines(text, bytes(item)), String::new())
            }
            [only] if !only.starts_with("self") => (list, only.to_owned()),
            _ => (list, format!("{{{}}}", kept.join(", "))),
        });
    }
}
