//! Strict JSON into one borrowed value. Escapes are checked but not decoded.

#[rustfmt::skip]
mod baseline;
pub mod input;
mod with_peg;
pub mod with_rrp;

#[cfg(feature = "all-peers")]
mod tokens;
#[cfg(feature = "all-peers")]
mod with_chumsky;
#[cfg(feature = "all-peers")]
mod with_lalrpop;
#[cfg(feature = "all-peers")]
mod with_logos;
#[cfg(feature = "all-peers")]
mod with_pest;
#[cfg(feature = "all-peers")]
mod with_rusty_lr;
#[cfg(feature = "all-peers")]
mod with_winnow;

use crate::Result;
use crate::options::Options;
use crate::race::{self, Contender, Input};
use baseline::Json;

type JsonParser = Contender<Json<'static>>;

pub const BASELINE: JsonParser = Contender { name: "baseline", parse: baseline::parse };
pub const RRP: JsonParser = Contender { name: "rrp", parse: with_rrp::parse };
pub const PEG: JsonParser = Contender { name: "peg", parse: with_peg::parse };

const CONTENDERS: &[JsonParser] = &[
    BASELINE,
    RRP,
    PEG,
    #[cfg(feature = "all-peers")]
    Contender { name: "winnow", parse: with_winnow::parse },
    #[cfg(feature = "all-peers")]
    Contender { name: "logos+descent", parse: with_logos::parse },
    #[cfg(feature = "all-peers")]
    Contender { name: "lalrpop-tables+logos", parse: with_lalrpop::parse_by_tables },
    #[cfg(feature = "all-peers")]
    Contender { name: "lalrpop-ascent+logos", parse: with_lalrpop::parse_by_ascent },
    #[cfg(feature = "all-peers")]
    Contender { name: "rusty_lr+logos", parse: with_rusty_lr::parse },
    #[cfg(feature = "all-peers")]
    Contender { name: "chumsky", parse: with_chumsky::parse },
    #[cfg(feature = "all-peers")]
    Contender { name: "pest", parse: with_pest::parse },
];

pub fn run(options: &Options) -> Result<()> {
    let inputs = match &options.folder {
        Some(folder) => input::read_folder(folder)?,
        None => vec![
            Input::single("numbers", input::numbers(2_000_000)),
            Input::single("records", input::records(1_500_000)),
            Input::single("prose", input::prose(600_000)),
        ],
    };
    race::run("JSON", CONTENDERS, &inputs, options)
}

/// A race is fair only if no contender saves time by checking less.
#[test]
fn every_contender_is_as_strict_as_the_baseline() {
    let valid = [" [ ] ", "{ }", "-0.5E+3", r#"{"a\u00e9\n" : [1 , null], "é": true}"#];
    let numbers = ["01", "-", "1.", ".5", "+1", "1e", "1 2"];
    let strings = ["\"\n\"", r#""\x""#, r#""\u12g4""#, "\"open"];
    let shapes = ["", "[1,]", "[,1]", "[1 2]", r#"{"a":1,}"#, "{1:2}", "nul", "[] x", "\u{c}1"];
    for contender in CONTENDERS {
        for text in valid {
            let expected = baseline::parse(text).expect(text);
            assert_eq!((contender.parse)(text), Some(expected), "{}", contender.name);
        }
        for text in numbers.into_iter().chain(strings).chain(shapes) {
            assert_eq!((contender.parse)(text), None, "{} on {text:?}", contender.name);
        }
    }
}
