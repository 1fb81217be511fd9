//! Builds and runs an example.

use serde_json::Value;
use std::collections::{HashMap, HashSet};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;
use std::{env, fs, thread};

/// `cargo test --test examples` does not build the examples, so ask Cargo for fresh ones. With
/// `--workspace` they get the features that the tests were built with, and no second build.
/// `RRP_CARGO_CONFIG` names the `--config` that they were built with, if any.
static PROGRAMS: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--workspace", "--examples", "--message-format=json-render-diagnostics"])
        .args((!cfg!(debug_assertions)).then_some("--release"))
        .args(env::var("RRP_CARGO_CONFIG").map(|path| format!("--config={path}")))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<Value>();
    let program = |message: Value| {
        let name = message["target"]["name"].as_str()?;
        Some((name.to_string(), message["executable"].as_str()?.into()))
    };
    messages.map(Result::unwrap).filter_map(program).collect()
});

#[derive(Debug, PartialEq)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn new(code: i32, stdout: &str, stderr: &str) -> Run {
        Run { code, stdout: stdout.to_string(), stderr: stderr.to_string() }
    }

    /// The first fault in standard input, without that name and without its snippet.
    #[track_caller]
    pub fn first_fault(&self) -> &str {
        assert_eq!((self.code, &*self.stdout), (1, ""), "{self:?}");
        self.stderr.lines().next().and_then(|line| line.strip_prefix("<stdin>:")).unwrap()
    }

    /// Those of the files that have a fault.
    pub fn refused(&self, names: &[String]) -> Vec<String> {
        let named: HashSet<&str> =
            self.stderr.lines().filter_map(|line| line.split(':').next()).collect();
        names.iter().filter(|name| named.contains(name.as_str())).cloned().collect()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let stderr = String::from_utf8(output.stderr).unwrap();
        let code = output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status));
        Run { code, stdout: String::from_utf8(output.stdout).unwrap(), stderr }
    }
}

/// The example, with all three of its streams piped.
pub fn command(example: &str) -> Command {
    let mut command = Command::new(&PROGRAMS[example]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn on_input(example: &str, input: impl AsRef<[u8]>) -> Run {
    let mut child = command(example).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input).unwrap());
        child.wait_with_output().unwrap().into()
    })
}

/// Runs the example on a file, with no more than so much address space.
pub fn capped(example: &str, megabytes: usize, file: &Path) -> Run {
    let script = format!(r#"ulimit -v {} && exec "$0" "$1""#, megabytes << 10);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).arg(&PROGRAMS[example]).arg(file).output().unwrap().into()
}

/// Files for one test. They stay after it, so that a failure can be looked into.
pub struct Folder(PathBuf);

impl Folder {
    pub fn new(name: &str) -> Folder {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("examples").join(name);
        fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.0.join(name), contents).unwrap();
        self.0.join(name)
    }

    pub fn run(&self, example: &str, names: &[impl AsRef<std::ffi::OsStr>]) -> Run {
        command(example).args(names).current_dir(&self.0).output().unwrap().into()
    }
}

/// The files of the public data with this extension, at any depth. There is at least one.
pub fn public_files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let data = env::var_os("RRP_DATA").expect("RRP_DATA names the folder of public data");
    let (mut pending, mut files) = (vec![Path::new(&data).join(folder)], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|own| own == extension) {
            files.push(path);
        }
    }
    assert!(!files.is_empty());
    files.sort();
    files
}
