//! Guesses which tokens are keywords. Only the lexer knows, and that is not in the file.

use super::model::{Model, Symbol};
use super::syntax::Name;

/// A type that this many tokens share is that of keywords, which carry their spelling.
const MANY: usize = 24;

const PREFIXES: [&str; 6] = ["KW_", "K_", "TOKEN_", "TOK_", "TK_", "T_"];
const SUFFIXES: [&str; 6] = ["_P", "_SYM", "_KW", "_K", "_T", "_TOKEN"];

/// Names of classes of tokens and of punctuation, unless they stand in a long list of keywords.
const NO_KEYWORDS: &str = "ID IDENT IDENTIFIER NAME VAR NUM NUMBER INTEGER REAL STRING STR CHAR CHARACTER CONSTANT LITERAL WORD \
    COMMENT NL NEWLINE EOL EOF INDENT DEDENT EQ NE NEQ LT LE GT GE PLUS MINUS STAR MULT TIMES DIVIDE SLASH ASSIGN ARROW DOT \
    COMMA COLON SEMI SEMICOLON ELLIPSIS INCR DECR TYPECAST LPAREN RPAREN LBRACE RBRACE LBRACKET RBRACKET";

pub fn text(model: &Model, symbol: &Symbol) -> Option<String> {
    let Name::Word(name) = &symbol.name else { return None };
    let bare = PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
    let bare = SUFFIXES.iter().find_map(|suffix| bare.strip_suffix(suffix)).unwrap_or(bare);
    let is_listed =
        model.symbols.iter().filter(|other| other.declaration == symbol.declaration).count()
            >= MANY;
    let is_word = bare.starts_with(|first: char| first.is_ascii_uppercase())
        && bare
            .bytes()
            .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_');
    let is_plain = !symbol.is_typed
        && !bare.contains('_')
        && !NO_KEYWORDS.split_whitespace().any(|word| word == bare);
    let is_keyword = !symbol.is_rule
        && symbol.alias.is_none()
        && is_word
        && (is_plain || is_listed && symbol.declaration != 0);
    is_keyword.then(|| bare.to_ascii_lowercase())
}
