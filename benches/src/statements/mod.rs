//! A statement language with keywords, names, comments and ten levels of binary operators.

mod ast;
mod by_hand;
mod by_hand_lexer;
pub mod input;
#[cfg(feature = "all-peers")]
mod with_lalrpop;
mod with_peg;
mod with_rrp_chain;
mod with_rrp_levels;

use crate::Result;
use crate::options::Options;
use crate::race::{self, Contender, Input};

type ProgramParser = Contender<ast::Block<'static>>;

pub const BY_HAND: ProgramParser = Contender { name: "by-hand", parse: by_hand::parse };
pub const RRP_LEVELS: ProgramParser =
    Contender { name: "rrp-levels", parse: with_rrp_levels::parse };
pub const RRP_CHAIN: ProgramParser = Contender { name: "rrp-chain", parse: with_rrp_chain::parse };

const CONTENDERS: &[ProgramParser] = &[
    BY_HAND,
    RRP_LEVELS,
    RRP_CHAIN,
    Contender { name: "rrp-chain-vec-tuned", parse: with_rrp_chain::parse_with_tuned_fold },
    Contender { name: "rrp-chain-vec", parse: with_rrp_chain::parse_with_plain_fold },
    Contender { name: "peg", parse: with_peg::parse },
    #[cfg(feature = "all-peers")]
    Contender { name: "lalrpop-tables+logos", parse: with_lalrpop::parse },
];

pub fn run(options: &Options) -> Result<()> {
    let inputs = [
        Input::single("typical", input::typical(1_000_000)),
        Input::single("long expressions", input::long_expressions(1_000_000)),
    ];
    race::run("Statements", CONTENDERS, &inputs, options)
}

/// A race is fair only if no contender saves time by checking less.
#[test]
fn contenders_accept_the_same_programs() {
    let valid = input::typical(20_000).leak();
    let expected = by_hand::parse(valid).expect("the generated program is valid");
    let invalid = ["let if = 1;", "f(1,);", "a +;", "a", "if a { b; ", "fn f(1) {}", "\"a;", "}"];
    for contender in CONTENDERS {
        assert_eq!((contender.parse)(valid).as_ref(), Some(&expected), "{}", contender.name);
        for text in invalid {
            assert_eq!((contender.parse)(text), None, "{} on {text:?}", contender.name);
        }
    }
}
