//! The languages, and real files in each.

use crate::examples::{lua, python, toml};
use crate::json::with_rrp::json;
use crate::options::Options;
use crate::{Result, cargo};
use rrp::{Error, Node, Span, Text, Tree};
use std::path::{Path, PathBuf};

/// Longer files would only slow the run. Those in JSON are cut into their values.
const MAX_BYTES: usize = 60_000;
const MIN_LINES: usize = 12;

/// A node of a tree of text or of bytes.
#[derive(Clone, Copy)]
pub struct Part {
    pub name: &'static str,
    pub span: Span,
    pub is_token: bool,
    pub parent: Span,
    /// How many nodes are around it.
    pub depth: usize,
}

/// Each node comes before its children.
fn flattened<T: Text + ?Sized>(
    (tree, errors): (Tree<'_, T>, Vec<Error>),
) -> (Vec<Part>, Vec<Error>) {
    let (mut parts, mut open) = (Vec::new(), Vec::<Node<'_, '_, T>>::new());
    for node in [tree.root()].into_iter().chain(tree.root().descendants()) {
        while open.pop_if(|last| node.parent() != Some(*last)).is_some() {}
        let parent = open.last().unwrap_or(&node).span();
        parts.push(Part {
            name: node.name(),
            span: node.span(),
            is_token: node.is_token(),
            parent,
            depth: open.len(),
        });
        open.push(node);
    }
    (parts, errors)
}

pub struct Language {
    pub name: &'static str,
    pub is_valid: fn(&str) -> bool,
    pub recover: fn(&str) -> (Vec<Part>, Vec<Error>),
    /// The rules whose nodes must keep their span and depth.
    pub statements: &'static [&'static str],
    /// Its indentation cannot be removed.
    pub has_layout: bool,
    files: fn(&Options) -> Result<Vec<String>>,
}

pub const LANGUAGES: &[Language] = &[
    Language {
        name: "Lua",
        is_valid: |text| lua::grammar::lua::Chunk.tree(text.as_bytes()).is_ok(),
        recover: |text| flattened(lua::grammar::lua::Chunk.recover_tree(text.as_bytes())),
        statements: &["Stat", "Return"],
        has_layout: false,
        files: |_| Ok(rrp_judges::lua::texts()),
    },
    Language {
        name: "Python",
        is_valid: |text| python::grammar::python::File.tree(text).is_ok(),
        recover: |text| flattened(python::grammar::python::File.recover_tree(text)),
        statements: &["SimpleStatement", "CompoundStatement"],
        has_layout: true,
        files: |_| {
            Ok(rrp_judges::python::standard_library().into_iter().map(|file| file.1).collect())
        },
    },
    Language {
        name: "JSON",
        is_valid: |text| json::Value.tree(text).is_ok(),
        recover: |text| flattened(json::Value.recover_tree(text)),
        statements: &["Value"],
        has_layout: false,
        files: json_files,
    },
    Language {
        name: "TOML",
        is_valid: |text| toml::grammar::toml::File.tree(text).is_ok(),
        recover: |text| flattened(toml::grammar::toml::File.recover_tree(text)),
        statements: &["Line"],
        has_layout: false,
        files: |_| Ok(files_in(dependencies()?, &[".toml", ".toml.orig"])),
    },
];

impl Language {
    pub fn corpus(&self, options: &Options) -> Result<Vec<String>> {
        let mut texts = (self.files)(options)?;
        texts.retain(|text| text.len() <= MAX_BYTES && text.lines().count() >= MIN_LINES);
        texts.retain(|text| (self.is_valid)(text));
        Ok(options.files.of(texts))
    }
}

/// The folders of the packages in this workspace's lock file.
fn dependencies() -> Result<Vec<PathBuf>> {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let arguments =
        ["metadata", "--format-version=1", "--all-features", "--manifest-path", manifest];
    let metadata: serde_json::Value =
        serde_json::from_slice(&cargo().args(arguments).output()?.stdout)?;
    let packages = metadata["packages"].as_array().ok_or("Cargo lists no packages")?.iter();
    let folder = |package: &serde_json::Value| {
        Some(Path::new(package["manifest_path"].as_str()?).parent()?.into())
    };
    Ok(packages.filter(|package| !package["source"].is_null()).filter_map(folder).collect())
}

fn files_in(mut pending: Vec<PathBuf>, endings: &[&str]) -> Vec<String> {
    let mut texts = Vec::new();
    while let Some(path) = pending.pop() {
        if let Ok(entries) = path.read_dir() {
            let known = pending.len();
            pending.extend(entries.flatten().map(|entry| entry.path()));
            pending[known..].sort();
        } else if endings.iter().any(|ending| path.to_string_lossy().ends_with(ending)) {
            texts.extend(std::fs::read_to_string(path));
        }
    }
    texts
}

fn json_files(options: &Options) -> Result<Vec<String>> {
    let (mut folders, mut parts) = (dependencies()?, Vec::new());
    folders.extend(options.folder.clone());
    for text in files_in(folders, &[".json"]) {
        let Ok(tree) = json::Value.tree(&text) else { continue };
        let (mut pending, known) = (vec![tree.root()], parts.len());
        // One large file is not to outweigh all others.
        while let Some(node) = pending.pop().filter(|_| parts.len() < known + 20) {
            if node.span().len() > MAX_BYTES {
                pending.extend(node.children());
            } else if node.kind() == json::kind::Value && node.text().lines().count() >= MIN_LINES {
                let last_line = node.text().lines().last().unwrap_or_default();
                let margin = &last_line[..last_line.len() - last_line.trim_start().len()];
                parts.push(node.text().replace(&format!("\n{margin}"), "\n") + "\n");
            } else if node.is_rule() {
                pending.extend(node.children());
            }
        }
    }
    Ok(parts)
}
