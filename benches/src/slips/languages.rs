//! The languages, and real files in each.

use crate::examples::{lua, python, toml};
use crate::json::with_rrp::json;
use crate::options::Options;
use crate::{Result, cargo};
use rrp::{Error, Tree};
use std::path::{Path, PathBuf};

/// Longer files would only slow the run. Those in JSON are cut into their values.
const MAX_BYTES: usize = 60_000;
const MIN_LINES: usize = 12;

pub struct Language {
    pub name: &'static str,
    pub tree: fn(&str) -> Option<Tree<'_>>,
    pub recover: fn(&str) -> (Tree<'_>, Vec<Error>),
    /// The rules whose nodes must keep their span and depth.
    pub statements: &'static [&'static str],
    /// Its indentation cannot be removed.
    pub has_layout: bool,
    files: fn(&Options) -> Result<Vec<String>>,
}

pub const LANGUAGES: &[Language] = &[
    Language {
        name: "Lua",
        tree: |text| lua::grammar::lua::Chunk.tree(text).ok(),
        recover: |text| lua::grammar::lua::Chunk.recover_tree(text),
        statements: &["Stat", "Return"],
        has_layout: false,
        files: |_| Ok(rrp_judges::lua::texts()),
    },
    Language {
        name: "Python",
        tree: |text| python::grammar::python::File.tree(text).ok(),
        recover: |text| python::grammar::python::File.recover_tree(text),
        statements: &["SimpleStatement", "CompoundStatement"],
        has_layout: true,
        files: |_| {
            Ok(rrp_judges::python::standard_library().into_iter().map(|file| file.1).collect())
        },
    },
    Language {
        name: "JSON",
        tree: |text| json::Value.tree(text).ok(),
        recover: |text| json::Value.recover_tree(text),
        statements: &["Value"],
        has_layout: false,
        files: json_files,
    },
    Language {
        name: "TOML",
        tree: |text| toml::grammar::toml::File.tree(text).ok(),
        recover: |text| toml::grammar::toml::File.recover_tree(text),
        statements: &["Line"],
        has_layout: false,
        files: |_| Ok(files_in(dependencies()?, &[".toml", ".toml.orig"])),
    },
];

impl Language {
    pub fn corpus(&self, options: &Options) -> Result<Vec<String>> {
        let mut texts = (self.files)(options)?;
        texts.retain(|text| text.len() <= MAX_BYTES && text.lines().count() >= MIN_LINES);
        texts.retain(|text| (self.tree)(text).is_some());
        Ok(texts)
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
