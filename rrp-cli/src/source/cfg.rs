//! Judges a `cfg` as rustc would, by the options of the call.

use proc_macro2::{TokenStream, TokenTree};
use rrp_syntax::cfg::{arguments, call};
use std::env::consts;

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

impl Configuration {
    /// The target is this machine, unless the options name another.
    pub fn new(options: &[String]) -> Configuration {
        let mut all: Vec<(String, Option<String>)> =
            options.iter().map(|text| setting(text)).collect();
        if !all
            .iter()
            .any(|(name, _)| name.starts_with("target_") || name == "unix" || name == "windows")
        {
            let target = [
                ("target_os", consts::OS),
                ("target_family", consts::FAMILY),
                ("target_arch", consts::ARCH),
            ];
            all.extend(target.map(|(name, value)| (name.to_owned(), Some(value.to_owned()))));
            all.push((consts::FAMILY.to_owned(), None));
        }
        Configuration(all)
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
            return text == "true" || self.0.contains(&setting(&text));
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
