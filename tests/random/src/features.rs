//! What a grammar has, for the counts of a run.

use crate::model::{Expr, Grammar, Rule};
use crate::print;
use crate::probe::Growth;
use crate::subject::has_stream;
use crate::vocabulary::TokenId;

pub fn features(grammar: &Grammar) -> Vec<(&'static str, bool)> {
    let has_token = |name: &str| grammar.tokens().contains(&TokenId::named(name));
    vec![
        ("grammars", true),
        ("grammars with #[contextual]", grammar.is_contextual),
        ("grammars with type Token", grammar.has_own_lexer),
        ("grammars of bytes", grammar.reads_bytes),
        ("grammars with a stream", has_stream(grammar, &grammar.tokens())),
        ("grammars with a context", grammar.has_context),
        ("grammars with levels", !grammar.levels.is_empty()),
        ("grammars with templates", !grammar.templates.is_empty()),
        ("grammars with #[inline]", grammar.rules.iter().any(|rule| rule.is_inline)),
        ("grammars with error", grammar.has(|expr| matches!(expr, Expr::Error))),
        ("grammars with #[error]", print::grammar(grammar).contains("#[error")),
        ("grammars with @", grammar.has(|expr| matches!(expr, Expr::Spanned(_)))),
        ("grammars with modes", has_token("RAW")),
        ("grammars with `with`", has_token("TAG")),
        ("grammars with #[at_start]", has_token("SHEBANG")),
        ("grammars with #[prefer_shift]", has_token("when")),
        ("grammars with #[lookahead]", grammar.has_marks),
        ("grammars with #[priority] between rules", grammar.rules.iter().any(Rule::has_priority)),
        ("grammars with #[views] and actions", grammar.has_views),
        ("grammars with `..`", print::grammar(grammar).contains("..v")),
        ("grammars with `span!(next)`", print::grammar(grammar).contains("span!(next)")),
        ("grammars with large tables", grammar.has_ballast),
        ("grammars with #[word]", grammar.has_words),
        ("grammars with soft", !grammar.softs.is_empty()),
        ("grammars with look-around", has_token("NOT_IN") || has_token("MARGIN")),
        ("grammars with EOF", has_token("EOF")),
        ("grammars with layout", grammar.layout.is_some()),
        ("grammars with tokens of several lines", has_token("PROSE")),
        ("grammars with tokens that begin with a line break", has_token("FENCE")),
        ("grammars that do not skip line breaks", !grammar.skips_line_breaks()),
        ("grammars with hyphens in literals", has_token("max-width") || has_token("a-b-c")),
        ("grammars whose entry is not the first", grammar.leading_rule > 0),
        ("grammars with a scanner", has_token("BLOB") || has_token("AUTO")),
        (
            "grammars whose scanner grows in `saw`",
            has_token("BLOB") && grammar.growth == Growth::InSaw,
        ),
        (
            "grammars whose scanner grows in `scan`",
            has_token("BLOB") && grammar.growth == Growth::InScan,
        ),
    ]
}
