//! Each grammar as LALRPOP and as rrp make a parser of it, and what the grammars' actions name.

use std::fmt::Debug;

/// A parser's value as it prints; or its failure, with the error if that is an action's or the lexer's.
pub type Verdict = Result<String, Option<String>>;

pub fn of_theirs<L, T>(
    result: Result<impl Debug, lalrpop_util::ParseError<L, T, impl Debug>>,
) -> Verdict {
    result.map(|value| format!("{value:?}")).map_err(|error| match error {
        lalrpop_util::ParseError::User { error } => Some(format!("{error:?}")),
        _ => None,
    })
}

pub fn of_ours(result: Result<impl Debug, rrp::Error<impl Debug>>) -> Verdict {
    let shown = |error: rrp::Error<_>| error.action_error().map(|own| format!("{own:?}"));
    result.map(|value| format!("{value:?}")).map_err(shown)
}

pub struct Subject {
    /// What `rrp import` has printed.
    pub imported: &'static str,
    /// One on each line, in JSON.
    pub sentences: &'static str,
    pub theirs: Box<dyn Fn(&str) -> Verdict>,
    pub ours: Box<dyn Fn(&str) -> Verdict>,
}

/// That of a module whose rule `Top` takes a text and no more, unless the two calls are given.
#[macro_export]
macro_rules! subject {
    ($name:ident) => {
        $crate::subject!($name, |parser, text| parser.parse(text), |text| $name::ours::Top
            .parse(text))
    };
    ($name:ident, |$parser:ident, $their_text:ident| $theirs:expr, |$our_text:ident| $ours:expr) => {{
        let $parser = $name::theirs::TopParser::new();
        $crate::Subject {
            imported: $name::IMPORTED,
            sentences: $name::SENTENCES,
            theirs: Box::new(move |$their_text| $crate::of_theirs($theirs)),
            ours: Box::new(|$our_text| $crate::of_ours($ours)),
        }
    }};
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'input> {
    Word(&'input str),
    Number { value: u32, digits: usize },
    Sign(char),
    End,
}

/// The tokens of the grammar `own_lexer`, which stand between spaces. They are spelt as `rrp generate` prints them.
pub fn tokens(text: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), String>> {
    text.split_whitespace().map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let token = match word {
            "Word" | "word" => Token::Word(word),
            "number" => Token::Number { value: start as u32, digits: word.len() },
            "end" => Token::End,
            _ => Token::Sign(word.parse().map_err(|_| format!("no token: {word}"))?),
        };
        Ok((start, token, start + word.len()))
    })
}

#[derive(Debug)]
pub struct Pair<'input> {
    pub key: &'input str,
    pub number: u8,
}

include!(concat!(env!("OUT_DIR"), "/modules.rs"));
