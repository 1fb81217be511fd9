//! Where the files of a crate are, and those of the crates that it depends on.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The folder of the file's package, or else its own. It is relative if the path is.
pub fn root_of(file: &Path) -> PathBuf {
    let folder = file.parent().filter(|own| *own != Path::new("")).unwrap_or(Path::new("."));
    let is_package = |folder: &&Path| folder.join("Cargo.toml").is_file();
    let whole = folder.canonicalize().unwrap_or_default();
    folder.ancestors().chain(whole.ancestors()).find(is_package).unwrap_or(folder).to_owned()
}

/// The Rust files below a folder that name the macro. What is hidden and what Cargo has built is left out.
pub fn rust_files(root: &Path, enters_packages: bool) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in folder.join(".").read_dir().into_iter().flatten().flatten() {
            let path = folder.join(entry.file_name());
            if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_rust =
                    path.extension().is_some_and(|extension| extension == "rs") && path.is_file();
                files.extend((is_rust && mentions(&path, "rrp_grammar")).then_some(path));
            } else if !entry.file_name().as_encoded_bytes().starts_with(b".")
                && !path.join("CACHEDIR.TAG").exists()
                && (enters_packages || !path.join("Cargo.toml").exists())
            {
                folders.push(path);
            }
        }
    }
    files.sort();
    files
}

fn mentions(file: &Path, word: &str) -> bool {
    std::fs::read(file).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(word))
}

/// The files of a package that may hold a part.
pub fn files_with_parts(root: &Path) -> Vec<PathBuf> {
    rust_files(root, false).into_iter().filter(|file| mentions(file, "part")).collect()
}

/// The path of a file's module from the root of its package, as in `src`, `syntax`, `numbers`.
pub fn module_of(root: &Path, file: &Path) -> Vec<String> {
    let [root, file] = [&root.join("."), file].map(|path| path.canonicalize().unwrap_or_default());
    let path = file.strip_prefix(root).unwrap_or(&file).with_extension("");
    let mut names: Vec<String> =
        path.iter().map(|name| name.to_string_lossy().into_owned()).collect();
    names.pop_if(|last| ["mod", "lib", "main"].contains(&&**last));
    names
}

/// The folder and the features of the library that has this name in the package's code. The package's
/// own library has no features here, since the call sets those. Cargo is asked, and fetches nothing.
pub fn dependency(root: &Path, name: &str) -> Option<(PathBuf, Option<Vec<String>>)> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo
        .args(["metadata", "--offline", "--format-version", "1", "--manifest-path"])
        .arg(root.join("Cargo.toml"));
    let metadata: Value = serde_json::from_slice(&cargo.output().ok()?.stdout).ok()?;
    let find = |list: &Value, key: &str, value: &Value| {
        list.as_array()?.iter().find(|own| own[key] == *value).cloned()
    };
    let (nodes, user) = (&metadata["resolve"]["nodes"], &metadata["resolve"]["root"]);
    let Some(dependency) = find(&find(nodes, "id", user)?["deps"], "name", &name.into()) else {
        let target =
            find(&find(&metadata["packages"], "id", user)?["targets"], "name", &name.into());
        return target.map(|_| (root.to_owned(), None));
    };
    let id = &dependency["pkg"];
    let folder = Path::new(find(&metadata["packages"], "id", id)?["manifest_path"].as_str()?)
        .parent()?
        .to_owned();
    Some((folder, serde_json::from_value(find(nodes, "id", id)?["features"].take()).ok()?))
}
