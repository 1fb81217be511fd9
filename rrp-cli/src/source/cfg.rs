//! Judges a `cfg` as rustc would, by the options of the call.

use proc_macro2::{TokenStream, TokenTree};
use rrp_syntax::cfg::{arguments, call};
use std::env::consts::{ARCH, FAMILY, OS};
use std::process::Command;
use std::sync::LazyLock;

/// Predicates that are nested deeper do not hold.
const MAX_DEPTH: usize = 100;

/// A name, with its value if it has one.
type Setting = (String, Option<String>);

#[derive(Clone)]
pub struct Configuration {
    /// What the options say, each with whether it holds.
    given: Vec<(Setting, bool)>,
    /// It asks nothing of this machine, and so leaves open all that the options do.
    is_portable: bool,
    /// Cargo has told which features are on.
    has_all_features: bool,
}

/// `not(test)` says that `test` does not hold.
fn option(text: &str) -> (Setting, bool) {
    let denied = text.trim().strip_prefix("not(").and_then(|rest| rest.strip_suffix(')'));
    (setting(denied.unwrap_or(text)), denied.is_none())
}

fn setting(text: &str) -> Setting {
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
        option(text).0.0.parse::<TokenStream>().into_iter().flatten().collect();
    match tokens[..] {
        [TokenTree::Ident(_)] => Ok(text.to_owned()),
        _ => Err(
            "write a name, as in `test`, or a name and a value, as in `feature=\"json\"`, or either in `not(…)`",
        ),
    }
}

/// What rustc sets for a debug build on this machine, or the little of it that is known without rustc.
static HOST: LazyLock<Vec<Setting>> = LazyLock::new(|| {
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
        let given = options.iter().map(|text| option(text)).collect();
        Configuration { given, is_portable: false, has_all_features: false }
    }

    pub fn portable(options: &[String]) -> Configuration {
        Configuration { is_portable: true, ..Configuration::new(options) }
    }

    /// The target is this machine, unless the options name another.
    fn has(&self, wanted: &Setting) -> Option<bool> {
        let is_of_target = |(name, _): &Setting| {
            name.starts_with("target_") || name == "unix" || name == "windows"
        };
        let names_target = self.given.iter().any(|(own, holds)| *holds && is_of_target(own));
        match self.given.iter().rfind(|(own, _)| own == wanted) {
            Some(&(_, holds)) => Some(holds),
            None if wanted.0 == "feature" && self.has_all_features => Some(false),
            None if self.is_portable => None,
            None if wanted.0 == "feature" || is_of_target(wanted) && names_target => Some(false),
            None => Some(HOST.contains(wanted)),
        }
    }

    /// That of another crate of the same build.
    pub fn with_features(&self, features: &[String]) -> Configuration {
        let shared = self.given.iter().filter(|((name, _), _)| name != "feature").cloned();
        let own = features.iter().map(|name| (("feature".to_owned(), Some(name.clone())), true));
        let given = shared.chain(own).chain([(setting("test"), false)]).collect();
        Configuration { given, has_all_features: true, ..*self }
    }

    /// Whether the predicate holds; or else a setting that the options leave open, and on which that depends.
    pub fn verdict(&self, predicate: &TokenStream) -> Result<bool, TokenStream> {
        self.verdict_within(predicate, MAX_DEPTH)
    }

    fn verdict_within(&self, predicate: &TokenStream, depth: usize) -> Result<bool, TokenStream> {
        let Some((name, list)) = call(predicate.clone()).filter(|_| depth > 0) else {
            let text = predicate.to_string();
            return text.parse().ok().or(self.has(&setting(&text))).ok_or(predicate.clone());
        };
        let inner = arguments(&list).into_iter().map(|one| self.verdict_within(&one, depth - 1));
        let mut verdicts = Vec::from_iter(inner);
        // One verdict of this kind decides, whatever else is open.
        let decisive = match &*name.to_string() {
            "all" => false,
            "any" => true,
            "not" => return verdicts.pop().map_or(Ok(false), |only| only.map(|holds| !holds)),
            _ => return Ok(false),
        };
        match verdicts.iter().any(|one| matches!(one, Ok(holds) if *holds == decisive)) {
            true => Ok(decisive),
            false => verdicts.into_iter().find(Result::is_err).unwrap_or(Ok(!decisive)),
        }
    }
}
