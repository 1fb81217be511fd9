//! A crate such as a user would write, for what only Cargo can show.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct UserCrate {
    pub folder: PathBuf,
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

impl UserCrate {
    /// `$RRP` in a file stands for the quoted path of this repository.
    pub fn new(scratch: &str, name: &str, files: &[(&str, &str)]) -> UserCrate {
        let (product, folder) = (repository(), Path::new(scratch).join("crates").join(name));
        for (path, text) in files {
            fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
            let text = text.replace("$RRP", &format!("{product:?}"));
            // Cargo builds again whatever has been written again.
            if fs::read_to_string(folder.join(path)).ok().as_ref() != Some(&text) {
                fs::write(folder.join(path), text).unwrap();
            }
        }
        fs::copy(product.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        UserCrate { folder }
    }

    /// All such crates share it, so that `rrp` is built once.
    pub fn target(&self) -> PathBuf {
        self.folder.with_file_name("target")
    }

    pub fn cargo(&self, arguments: &[&str]) -> Output {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg("--offline").args(arguments).env("CARGO_TARGET_DIR", self.target());
        cargo.current_dir(&self.folder).output().unwrap()
    }

    /// What it prints.
    #[track_caller]
    pub fn succeeds(&self, arguments: &[&str]) -> String {
        let output = self.cargo(arguments);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}
