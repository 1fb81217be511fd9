//! Has rustfmt format actions, with the settings that it would use for their file.
//!
//! An action goes in as the body of a function, within as many modules as give it its indentation.

use proc_macro2::{TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Clone, Copy)]
pub struct Style {
    pub width: usize,
    /// The columns of one level of indentation.
    pub step: usize,
    has_tabs: bool,
    pub line_end: &'static str,
}

/// An action with its braces, and the level of the line that it begins on.
type Request = (String, usize);

pub struct Rustfmt {
    pub style: Style,
    pub is_there: bool,
    pub has_refused: bool,
    /// rustfmt looks for its settings from here upward.
    folder: PathBuf,
    edition: String,
    /// What rustfmt has put between the braces. None if it cannot read them.
    known: BTreeMap<Request, Option<String>>,
    wanted: BTreeSet<Request>,
}

impl Style {
    pub fn indent(self, level: usize) -> String {
        if self.has_tabs { "\t".repeat(level) } else { " ".repeat(level * self.step) }
    }
}

fn setting<'a>(toml: &'a str, name: &str) -> Option<&'a str> {
    let mut pairs = toml.lines().filter_map(|line| line.split_once('='));
    let value = pairs.find(|(key, value)| key.trim() == name && !value.contains('{'))?.1;
    value.split(['"', '\'', '#']).map(str::trim).find(|piece| !piece.is_empty())
}

/// What it prints, if it succeeds.
fn run(folder: &Path, arguments: &[&str], input: &str) -> Option<String> {
    let mut command = Command::new(std::env::var_os("RUSTFMT").unwrap_or("rustfmt".into()));
    command.current_dir(folder).args(arguments);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    // It reads all of its input before it prints, or else has failed.
    _ = child.stdin.take()?.write_all(input.as_bytes());
    let output = child.wait_with_output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}

/// The text between the braces of the function in each of the file's nests of modules.
fn bodies(file: &str, requests: &[Request]) -> Option<Vec<String>> {
    let last_group =
        |token: TokenTree| if let TokenTree::Group(group) = token { Some(group) } else { None };
    let outermost = file.parse::<TokenStream>().ok()?.into_iter().filter_map(last_group);
    let body = |(mut group, (_, level)): (proc_macro2::Group, &Request)| {
        for _ in 0..*level {
            group = group.stream().into_iter().last().and_then(last_group)?;
        }
        let range = group.span().byte_range();
        Some(file[range.start + 1..range.end - 1].trim_end().to_owned())
    };
    outermost
        .zip(requests)
        .map(body)
        .collect::<Option<Vec<String>>>()
        .filter(|all| all.len() == requests.len())
}

impl Rustfmt {
    pub fn for_file(path: &Path, text: &str) -> Rustfmt {
        let whole = std::path::absolute(path).unwrap_or_default();
        let folder = whole.parent().unwrap_or(Path::new(".")).to_owned();
        let printed = run(&folder, &["--print-config", "current", "file.rs"], "");
        let settings = printed.as_deref().unwrap_or_default();
        let number = |name| setting(settings, name)?.parse().ok().filter(|&number| number > 0);
        let is_windows =
            text.split_inclusive('\n').next().is_some_and(|line| line.ends_with("\r\n"));
        let style = Style {
            width: number("max_width").unwrap_or(100),
            step: number("tab_spaces").unwrap_or(4),
            has_tabs: setting(settings, "hard_tabs") == Some("true"),
            line_end: if is_windows { "\r\n" } else { "\n" },
        };
        // As `cargo fmt` does, it passes the package's edition on. Its workspace may be what sets that.
        let manifests = folder
            .ancestors()
            .filter_map(|above| std::fs::read_to_string(above.join("Cargo.toml")).ok());
        let edition =
            manifests.filter_map(|toml| Some(setting(&toml, "edition")?.to_owned())).next();
        let edition = edition
            .or(setting(settings, "edition").filter(|own| *own != "2015").map(str::to_owned));
        let (known, wanted, edition) =
            (BTreeMap::new(), BTreeSet::new(), edition.unwrap_or("2024".to_owned()));
        Rustfmt {
            style,
            is_there: printed.is_some(),
            has_refused: false,
            folder,
            edition,
            known,
            wanted,
        }
    }

    fn body(&mut self, action: &str, level: usize) -> Option<String> {
        let request = (action.to_owned(), level);
        let known = self.known.get(&request).cloned();
        self.wanted.extend((known.is_none() && self.is_there).then_some(request));
        known?
    }

    /// None if the action takes several lines.
    pub fn within_line(&mut self, action: &str, level: usize) -> Option<String> {
        let text = match self.body(action, level).as_deref().map(str::trim) {
            None => action.to_owned(),
            Some("") => "{}".to_owned(),
            Some(body) => format!("{{ {body} }}"),
        };
        // A comment at the end of the body would take the closing brace with it.
        Some(text).filter(|text| !text.contains('\n') && text.parse::<TokenStream>().is_ok())
    }

    pub fn as_block(&mut self, action: &str, level: usize) -> String {
        let Style { line_end, .. } = self.style;
        match self.body(action, level) {
            None => action.to_owned(),
            Some(body) if body.is_empty() => "{}".to_owned(),
            Some(body) => format!("{{{body}{line_end}{}}}", self.style.indent(level)),
        }
    }

    /// Formats the actions that have been asked for in vain, and tells whether there were any.
    pub fn format_wanted(&mut self) -> bool {
        let all = Vec::from_iter(std::mem::take(&mut self.wanted));
        if !all.is_empty() {
            self.format(&all);
        }
        !all.is_empty()
    }

    /// One action that is no Rust fails all, so it is sought by halves.
    fn format(&mut self, requests: &[Request]) {
        let nest = |(action, level): &Request| {
            format!("{}fn f() {action}{}\n", "mod m { ".repeat(*level), "}".repeat(*level))
        };
        let ends = if self.style.line_end == "\n" {
            "newline_style=Unix"
        } else {
            "newline_style=Windows"
        };
        let (arguments, input) = (
            ["--edition", &self.edition, "--config", ends],
            String::from_iter(requests.iter().map(nest)),
        );
        match (
            run(&self.folder, &arguments, &input).and_then(|file| bodies(&file, requests)),
            requests,
        ) {
            (Some(all), _) => {
                self.known.extend(requests.iter().cloned().zip(all.into_iter().map(Some)))
            }
            (None, [only]) => {
                self.known.insert(only.clone(), None);
                self.has_refused = true;
            }
            (None, _) => {
                requests.chunks(requests.len().div_ceil(2)).for_each(|half| self.format(half))
            }
        }
    }
}
