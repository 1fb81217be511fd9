//! Finds the part that a `use` means.
//!
//! Rust's own `use` lines are not followed. Of the parts with the right name, the one is taken whose module
//! ends most like the path, and among those the one that lies nearest.

use super::cfg::Configuration;
use super::file::File;
use super::packages::{dependency, files_with_parts, module_of, root_of};
use crate::console::{Failure, Result, fault};
use annotate_snippets::Level;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote_spanned;
use rrp_core::syntax::plain;
use rrp_syntax::parts::Segment;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// A longer chain of parts that use one another would overflow the stack.
const MAX_DEPTH: usize = 100;

/// The index of a file, and that of a call in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CallId(pub usize, pub usize);

struct Package {
    /// What the first `use` that led to it calls it. That of the given file has none.
    name: Option<String>,
    root: PathBuf,
    configuration: Configuration,
    is_read: bool,
}

pub struct Library {
    /// The first is the one that the command was given.
    pub files: Vec<File>,
    /// For each file, the index of its package.
    owners: Vec<usize>,
    packages: Vec<Package>,
    joined: HashMap<CallId, Vec<Segment>>,
}

fn shared<'a>(
    one: impl Iterator<Item = &'a String>,
    other: impl Iterator<Item = &'a String>,
) -> usize {
    one.zip(other).take_while(|(one, other)| one == other).count()
}

fn rooted_in(name: &str, tokens: TokenStream) -> TokenStream {
    let (mut tokens, mut rooted) = (tokens.into_iter().peekable(), TokenStream::new());
    while let Some(token) = tokens.next() {
        let begins_path =
            matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':');
        match token {
            TokenTree::Ident(word) if word == "crate" && begins_path => {
                let name = Ident::new(name, word.span());
                rooted.extend(quote_spanned!(word.span()=> ::#name));
            }
            TokenTree::Group(group) if group.to_string().contains("crate") => {
                let mut new = Group::new(group.delimiter(), rooted_in(name, group.stream()));
                new.set_span(group.span());
                rooted.extend([TokenTree::from(new)]);
            }
            other => rooted.extend([other]),
        }
    }
    rooted
}

impl Library {
    pub fn new(path: &Path, configuration: Configuration) -> Result<Library> {
        let files = vec![File::read(path, &configuration)?];
        let packages =
            vec![Package { name: None, root: root_of(path), configuration, is_read: false }];
        Ok(Library { files, owners: vec![0], packages, joined: HashMap::new() })
    }

    /// A file that cannot be read is reported, and may yet be of no concern.
    fn read_package(&mut self, index: usize) {
        let Package { root, configuration, is_read, .. } = &mut self.packages[index];
        if std::mem::replace(is_read, true) {
            return;
        }
        let given = self.files[0].source.path.canonicalize().ok();
        for path in
            files_with_parts(root).into_iter().filter(|path| path.canonicalize().ok() != given)
        {
            self.files.extend(File::read(&path, configuration).ok());
            self.owners.resize(self.files.len(), index);
        }
    }

    fn module(&self, CallId(file, call): CallId) -> Vec<String> {
        let own = &self.files[file];
        [
            module_of(&self.packages[self.owners[file]].root, &own.source.path),
            own.calls[call].modules.clone(),
        ]
        .concat()
    }

    fn parts_named(&mut self, package: usize, name: &str) -> Vec<CallId> {
        self.read_package(package);
        let files =
            self.files.iter().enumerate().filter(|(index, _)| self.owners[*index] == package);
        let calls = files.flat_map(|(file, own)| {
            own.calls.iter().enumerate().map(move |(index, call)| (CallId(file, index), call))
        });
        let named: Vec<_> =
            calls.filter(|(_, call)| call.outline.part.is_some() && call.name == name).collect();
        let has_included = named.iter().any(|(_, call)| !call.is_excluded);
        named
            .into_iter()
            .filter(|(_, call)| !(has_included && call.is_excluded))
            .map(|own| own.0)
            .collect()
    }

    /// The library that a path begins with. That of the given file's package gets an entry beside the
    /// first, since to a program or a test it is another crate.
    fn other_package(&mut self, user: usize, name: &str) -> Option<usize> {
        let (root, features) = dependency(&self.packages[user].root, name)?;
        let known = (1..self.packages.len()).find(|&index| self.packages[index].root == root);
        Some(known.unwrap_or_else(|| {
            let given = &self.packages[0].configuration;
            let configuration =
                features.map_or_else(|| given.clone(), |all| given.with_features(&all));
            self.packages.push(Package {
                name: Some(name.to_owned()),
                root,
                configuration,
                is_read: false,
            });
            self.packages.len() - 1
        }))
    }

    /// All that fit best.
    fn find(&mut self, user: CallId, path: &[String]) -> Vec<CallId> {
        let Some((name, modules)) = path.split_last() else { return Vec::new() };
        let (own, mut here) = (self.owners[user.0], self.module(user));
        let mut found = self.parts_named(own, name);
        let is_local = |first: &String| {
            ["crate", "self", "super"].contains(&&**first)
                || found.iter().any(|&part| self.module(part).contains(first))
        };
        let first = modules.first().filter(|first| !is_local(first));
        if let Some(package) = first.and_then(|first| self.other_package(own, first)) {
            (found, here) = (self.parts_named(package, name), Vec::new());
        }
        let mut meant = if modules.first().is_some_and(|first| first == "crate") {
            here.iter().take(1).cloned().collect()
        } else {
            here.clone()
        };
        for module in modules.iter().filter(|module| *module != "crate" && *module != "self") {
            if module == "super" { _ = meant.pop() } else { meant.push(module.clone()) }
        }
        let call = |id: CallId| &self.files[id.0].calls[id.1];
        let place = call(user).braces.span().byte_range().start;
        found.retain(|&part| {
            call(part).block.as_ref().is_none_or(|block| part.0 == user.0 && block.contains(&place))
        });
        let rank = |part: CallId| {
            let module = self.module(part);
            (
                call(part).block.as_ref().filter(|_| modules.is_empty()).map(|block| block.start),
                module == meant,
                shared(module.iter().rev(), modules.iter().rev()),
                part.0 == user.0,
                shared(module.iter(), here.iter()),
            )
        };
        let best = found.iter().map(|&part| rank(part)).max();
        found.into_iter().filter(|&part| Some(rank(part)) == best).collect()
    }

    fn fault_at(&self, user: CallId, path: &TokenStream, message: &str) -> Failure {
        let ranges: Vec<_> =
            path.clone().into_iter().map(|token| token.span().byte_range()).collect();
        fault(self.files[user.0].source.render(
            Level::ERROR,
            message,
            ranges[0].start..ranges[ranges.len() - 1].end,
        ))
    }

    /// The segment with each `crate::` as the given file has to write it.
    pub fn seen_from_outside(&self, segment: Segment) -> Segment {
        let package = segment.home.as_ref().and_then(|home| home.parse::<usize>().ok());
        match package.and_then(|index| self.packages[index].name.as_ref()) {
            Some(name) => Segment { tokens: rooted_in(name, segment.tokens), ..segment },
            None => segment,
        }
    }

    /// `open` has the calls that lead here.
    pub fn join(&mut self, call: CallId, open: &mut Vec<CallId>) -> Result<Vec<Segment>> {
        if let Some(known) = self.joined.get(&call) {
            return Ok(known.clone());
        }
        if let Some(setting) = &self.files[call.0].calls[call.1].unsettled {
            let spec = setting.to_string().replace(" = ", "=");
            let message = format!(
                "no `--cfg` settles this, and the tables depend on it\n\
                 help: pass `--cfg '{spec}'` or `--cfg 'not({spec})'`"
            );
            return Err(self.fault_at(call, setting, &message));
        }
        open.push(call);
        let mut used = Vec::new();
        for path in self.files[call.0].calls[call.1].outline.uses.clone() {
            let names = path.clone().into_iter().filter_map(|token| {
                if let TokenTree::Ident(name) = token { Some(plain(&name)) } else { None }
            });
            let message = match self.find(call, &names.collect::<Vec<String>>())[..] {
                [part] if open.contains(&part) || open.len() > MAX_DEPTH => {
                    "this part leads back to itself, or through too many others\nhelp: remove this `use`: rules may name each other once a grammar has both parts"
                }
                [part] => {
                    used.push(self.join(part, open)?);
                    continue;
                }
                [] => {
                    "there is no such part\nhelp: name it as its `part` line does; if it has a `cfg`, pass `--cfg`"
                }
                _ => "several parts have this name\nhelp: write the path from `crate::`",
            };
            return Err(self.fault_at(call, &path, message));
        }
        open.pop();
        let outline = &self.files[call.0].calls[call.1].outline;
        let origin = if outline.part.is_some() { format!("{call:?}") } else { String::new() };
        let home = self.owners[call.0].to_string();
        Ok(self.joined.entry(call).or_insert(outline.join(&origin, &home, used)).clone())
    }
}
