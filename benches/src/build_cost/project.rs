//! A crate written to disk, and the Cargo commands that are timed on it.

use crate::{Result, cargo};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const BENCHES: &str = env!("CARGO_MANIFEST_DIR");
pub const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub const LALRPOP_BUILD_SCRIPT: &str = "fn main() { lalrpop::process_src().unwrap(); }";
pub const LALRPOP_DEPENDENCIES: &str = r#"
lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }
[build-dependencies]
lalrpop = "0.23"
"#;

pub fn rrp_dependency() -> String {
    format!("rrp = {{ path = {REPOSITORY:?} }}")
}

pub struct Project {
    pub name: String,
    /// What follows `[dependencies]` in the manifest.
    pub dependencies: String,
    /// Paths and texts. The first file holds the grammar, which must have the literal `"null"` or `"pass"`.
    pub files: Vec<(&'static str, String)>,
}

pub struct OnDisk<'a> {
    project: &'a Project,
    pub folder: PathBuf,
}

impl Project {
    /// Writes the crate beside this program and downloads its dependencies, off the clock.
    pub fn create(&self) -> Result<OnDisk<'_>> {
        eprintln!("building {}", self.name);
        let folder = std::env::current_exe()?.with_file_name("build-cost").join(&self.name);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        let on_disk = OnDisk { project: self, folder };
        on_disk.write("Cargo.toml", &self.manifest())?;
        // The peers then have the versions that the races use.
        on_disk.write("Cargo.lock", &fs::read_to_string(Path::new(BENCHES).join("Cargo.lock"))?)?;
        self.files.iter().try_for_each(|(path, text)| on_disk.write(path, text))?;
        run(on_disk.cargo().arg("fetch"))?;
        Ok(on_disk)
    }

    fn manifest(&self) -> String {
        format!(
            r#"[workspace]
[package]
name = "subject"
edition = "2024"
[profile.release]
lto = "fat"
codegen-units = 1
strip = true
[dependencies]
{}
"#,
            self.dependencies
        )
    }
}

impl OnDisk<'_> {
    pub fn clean_build(&self) -> Result<f64> {
        run(self.cargo().arg("clean"))?;
        // Cargo builds no dependency from a registry incrementally, but would one given by a path.
        seconds(self.cargo().arg("build").env("CARGO_INCREMENTAL", "0"))
    }

    pub fn check_after_edit(&self, round: usize) -> Result<f64> {
        run(self.cargo().arg("check"))?;
        self.edit(round)?;
        seconds(self.cargo().arg("check"))
    }

    /// The time that rustc spends expanding macros, which only an unstable flag tells.
    pub fn expansion(&self, round: usize) -> Result<f64> {
        self.edit(round)?;
        let arguments = ["rustc", "--profile", "check", "--", "-Ztime-passes"];
        let report = run(self.cargo().args(arguments).env("RUSTC_BOOTSTRAP", "subject"))?;
        let line = report.lines().find(|line| line.ends_with("macro_expand_crate"));
        let time = line.and_then(|line| line.strip_prefix("time:")?.split(';').next());
        Ok(time.ok_or("rustc did not report the time of expansion")?.trim().parse()?)
    }

    pub fn stripped_size(&self) -> Result<u64> {
        run(self.cargo().args(["build", "--release"]))?;
        let program = format!("target/release/subject{}", std::env::consts::EXE_SUFFIX);
        Ok(fs::metadata(self.folder.join(program))?.len())
    }

    /// Respells a keyword, since incremental compilation would see through a mere touch.
    fn edit(&self, round: usize) -> Result<()> {
        let (path, grammar) = &self.project.files[0];
        let respell = |text: String, word| {
            // In expanded code it stands within another string.
            text.replace(&format!("\"{word}\""), &format!("\"{word}{round}\""))
                .replace(&format!("\"{word}\\"), &format!("\"{word}{round}\\"))
        };
        self.write(path, &["null", "pass"].into_iter().fold(grammar.clone(), respell))
    }

    fn write(&self, path: &str, text: &str) -> Result<()> {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        Ok(fs::write(path, text)?)
    }

    fn cargo(&self) -> Command {
        let mut command = cargo();
        command.current_dir(&self.folder).env("CARGO_TARGET_DIR", self.folder.join("target"));
        command
    }
}

fn seconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    run(command)?;
    Ok(start.elapsed().as_secs_f64())
}

/// Gives what the command wrote to standard error.
fn run(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    let log = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() {
        Ok(log)
    } else {
        Err(format!("{command:?} failed:\n{log}").into())
    }
}
