//! A Rust file, and the calls of `rrp_grammar!` in it.

use super::cfg::Configuration;
use super::text::Text;
use crate::console::{self, Result};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use rrp_core::syntax::plain;
use rrp_syntax::cfg::{arguments, call, settle};
use rrp_syntax::parts::Outline;
use std::ops::Range;
use std::path::Path;

pub struct File {
    pub source: Text,
    pub calls: Vec<Call>,
    /// The names of those that a `cfg` has turned off.
    pub off: Vec<String>,
}

pub struct Call {
    pub name: String,
    pub outline: Outline,
    /// The modules of the file that it stands in.
    pub modules: Vec<String>,
    pub braces: Group,
    /// The bytes of the function or the like that it stands in, outside of which it has no name.
    pub block: Option<Range<usize>>,
    /// A `cfg` outside the macro is off, as that of a module of tests.
    pub is_excluded: bool,
    /// The first setting in its `cfg`s that a portable configuration leaves open.
    pub unsettled: Option<TokenStream>,
}

fn name_of(outline: &Outline) -> String {
    let name = outline.module.as_ref().or(outline.part.as_ref().map(|head| &head.name));
    name.map_or("(unnamed)".to_owned(), plain)
}

impl File {
    pub fn read(path: &Path, configuration: &Configuration) -> Result<File> {
        let source =
            Text { path: path.to_owned(), text: console::normalised(&console::read(path)?) };
        let (tokens, mut file) =
            (source.tokens()?, File { source, calls: Vec::new(), off: Vec::new() });
        file.find_calls(tokens, configuration);
        file.calls.sort_by_key(|call| call.braces.span().byte_range().start);
        Ok(file)
    }

    /// Those in the body of a `macro_rules!` are not whole yet, and are passed over.
    fn find_calls(&mut self, file: TokenStream, configuration: &Configuration) {
        let mut pending = vec![(file, Vec::new(), None, false)];
        while let Some((stream, modules, block, is_all_excluded)) = pending.pop() {
            let (tokens, mut is_excluded): (Vec<TokenTree>, bool) =
                (stream.into_iter().collect(), is_all_excluded);
            for (index, token) in tokens.iter().enumerate() {
                let TokenTree::Group(group) = token else {
                    is_excluded &= is_all_excluded || token.to_string() != ";";
                    continue;
                };
                match &tokens[..index] {
                    [.., TokenTree::Ident(name), TokenTree::Punct(_)] if name == "rrp_grammar" => {
                        let mut unsettled = None;
                        let holds = &mut |predicate: &TokenStream| {
                            let verdict = configuration.verdict(predicate);
                            verdict.map_err(|open| _ = unsettled.get_or_insert(open)) != Ok(false)
                        };
                        match settle(group.stream(), holds).map(Outline::of) {
                            Some(outline) => self.calls.push(Call {
                                name: name_of(&outline),
                                outline,
                                modules: modules.clone(),
                                braces: group.clone(),
                                block: block.clone(),
                                is_excluded,
                                unsettled,
                            }),
                            None => self.off.push(name_of(&Outline::of(group.stream()))),
                        }
                    }
                    [.., TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Ident(_)]
                        if name == "macro_rules" => {}
                    [.., TokenTree::Punct(hash)] if hash.as_char() == '#' => {
                        let predicates = call(group.stream())
                            .filter(|own| own.0 == "cfg")
                            .map(|own| arguments(&own.1));
                        is_excluded |= predicates
                            .iter()
                            .flatten()
                            .any(|predicate| matches!(configuration.verdict(predicate), Ok(false)));
                    }
                    [.., TokenTree::Ident(keyword), TokenTree::Ident(name)] if keyword == "mod" => {
                        pending.push((
                            group.stream(),
                            [&modules[..], &[plain(name)]].concat(),
                            block.clone(),
                            is_excluded,
                        ));
                    }
                    _ => pending.push((
                        group.stream(),
                        modules.clone(),
                        Some(group.span().byte_range()),
                        is_excluded,
                    )),
                }
                is_excluded &= is_all_excluded || group.delimiter() != Delimiter::Brace;
            }
        }
    }

    pub fn has(&self, span: Span) -> bool {
        self.calls.first().is_some_and(|call| call.braces.span().file() == span.file())
    }
}
