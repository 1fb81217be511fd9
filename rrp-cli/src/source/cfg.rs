//! Judges a `cfg` as rustc would, by the options of the call.

use proc_macro2::{TokenStream, TokenTree};
use rrp_syntax::cfg::{arguments, call};
use std::env::consts::{ARCH, FAMILY, OS};
use std::process::Command;
use std::sync::LazyLock;

/// Predicates that are nested deeper do not hold.
const MAX_DEPTH: usize = 100;

/// Each name that is set, with its value if it has one.
#[derive(Clone)]
pub struct Configuration(Vec<(String, Option<String>)>);

fn setting(text: &str) -> (String, Option<String>) {
    match text.split_once('=') {
        Some((name, value)) => {
            (name.trim().to_owned(), Some(value.trim().trim_matches('"').to_owned()))
        }
        None => (text.trim().to_owned(), None),
    }
}

/// For the value of `--cfg`.
pub fn checked(text: &str) -> Result<String, &'static str> {
    let tokens: Vec<TokenTree> =
        setting(text).0.parse::<TokenStream>().into_iter().flatten().collect();
    match tokens[..] {
        [TokenTree::Ident(_)] => Ok(text.to_owned()),
        _ => Err("write a name, as in `test`, or a name and a value, as in `feature=\"json\"`"),
    }
}

/// What rustc sets for a debug build on this machine, or the little of it that is known without rustc.
static HOST: LazyLock<Vec<(String, Option<String>)>> = LazyLock::new(|| {
    let rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--print", "cfg"])
        .output();
    let printed = rustc
        .ok()
        .filter(|output| output.status.success())
        .and_then(|output| String::from_utf8(output.stdout).ok());
    let known = || format!("{FAMILY}\ntarget_family={FAMILY}\ntarget_os={OS}\ntarget_arch={ARCH}");
    printed.unwrap_or_else(known).lines().map(setting).collect()
});

impl Configuration {
    pub fn new(options: &[String]) -> Configuration {
        Configuration(options.iter().map(|text| setting(text)).collect())
    }

    /// The target is this machine, unless the options name another.
    fn has(&self, wanted: &(String, Option<String>)) -> bool {
        let is_of_target = |(name, _): &(String, Option<String>)| {
            name.starts_with("target_") || name == "unix" || name == "windows"
        };
        self.0.contains(wanted)
            || wanted.0 != "feature"
                && !(is_of_target(wanted) && self.0.iter().any(is_of_target))
                && HOST.contains(wanted)
    }

    /// That of another crate of the same build.
    pub fn with_features(&self, features: &[String]) -> Configuration {
        let shared = self.0.iter().filter(|(name, _)| name != "feature" && name != "test").cloned();
        Configuration(
            shared
                .chain(features.iter().map(|name| ("feature".to_owned(), Some(name.clone()))))
                .collect(),
        )
    }

    pub fn holds(&self, predicate: &TokenStream) -> bool {
        self.holds_within(predicate, MAX_DEPTH)
    }

    fn holds_within(&self, predicate: &TokenStream, depth: usize) -> bool {
        let Some((name, list)) = call(predicate.clone()).filter(|_| depth > 0) else {
            let text = predicate.to_string();
            return text == "true" || self.has(&setting(&text));
        };
        let mut verdicts =
            arguments(&list).into_iter().map(|inner| self.holds_within(&inner, depth - 1));
        match &*name.to_string() {
            "all" => verdicts.all(|holds| holds),
            "any" => verdicts.any(|holds| holds),
            "not" => verdicts.next() == Some(false),
            _ => false,
        }
    }
}
