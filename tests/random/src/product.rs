//! The checkout under test, and what it has that an older one lacks.

use rrp_judges::user_crate::repository;
use std::fs;
use std::path::{Path, PathBuf};

pub struct Product {
    pub folder: PathBuf,
    pub has_checks: bool,
    pub has_read_only_scans: bool,
    /// It has `Parser.scanner(value)` and `Place::column`.
    pub has_primed_scanners: bool,
}

/// Whether this file has the word, or any file below this folder.
fn mentions(path: &Path, word: &str) -> bool {
    match fs::read_dir(path) {
        Ok(mut entries) => entries.any(|entry| mentions(&entry.unwrap().path(), word)),
        Err(_) => fs::read_to_string(path).is_ok_and(|text| text.contains(word)),
    }
}

impl Product {
    /// Without a folder, it is this repository.
    pub fn new(folder: Option<&Path>) -> Product {
        let folder = folder.map_or_else(repository, |given| std::path::absolute(given).unwrap());
        Product {
            has_checks: mentions(&folder.join("Cargo.toml"), "__checks"),
            has_read_only_scans: mentions(&folder.join("rrp-runtime/src"), "SCAN_IS_READ_ONLY"),
            has_primed_scanners: mentions(&folder.join("rrp-runtime/src"), "first_scanner"),
            folder,
        }
    }
}
