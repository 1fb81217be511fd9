//! The tokens and skips that grammars choose from.

use std::ops::Deref;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TokenId(pub usize);

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Literal,
    AnyCase,
    AnyUnicodeCase,
    /// Layout, the scanner or the end of the text gives it.
    Staged,
    /// Each is written so that the `regex` crate takes its longest match.
    Regex(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Anywhere,
    /// It overlaps others, so it needs `#[contextual]`.
    Contextual,
    Operator,
    /// One shape of alternative has it.
    Special,
    Skip,
    /// The blanks of a grammar that does not skip line breaks.
    InlineBlanks,
    /// Layout excepts it.
    Join,
    OpeningSkip,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Main,
    Text,
    /// It inherits from the main one.
    Code,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    None,
    Push(Mode),
    Pop,
}

type With = fn(&str, &str) -> Result<usize, &'static str>;

pub struct Token {
    /// A literal's text; empty for a skip without a name.
    pub name: &'static str,
    pub form: Form,
    pub usage: Use,
    /// The regex as the grammar has it, with its context or its fragments.
    pub written: Option<&'static str>,
    /// Whether it may stand between these two texts.
    pub fits: fn(&str, &str) -> bool,
    pub samples: &'static [&'static str],
    pub mode: Mode,
    pub change: Change,
    /// The name of a function of the probe, and that function.
    pub with: Option<(&'static str, With)>,
    /// With `type Token`, it has a number for a value.
    pub has_value: bool,
    /// It is a skip that could not have ended at a line break inside it.
    pub is_delimited: bool,
}

const fn literal(name: &'static str, usage: Use) -> Token {
    let (form, mode, change) = (Form::Literal, Mode::Main, Change::None);
    let (written, fits) = (None, |_: &str, _: &str| true);
    Token {
        name,
        form,
        usage,
        written,
        fits,
        samples: &[],
        mode,
        change,
        with: None,
        has_value: false,
        is_delimited: false,
    }
}

const fn staged(name: &'static str, samples: &'static [&'static str]) -> Token {
    Token { form: Form::Staged, samples, ..literal(name, Use::Special) }
}

const fn regex(
    name: &'static str,
    source: &'static str,
    samples: &'static [&'static str],
) -> Token {
    Token { form: Form::Regex(source), samples, ..literal(name, Use::Anywhere) }
}

const LONG_STRING: &str = "\"a string that is long enough to pass several checkpoints of a scan, \
                           and then to pass some more of them, with é and 😀 among its characters\"";

pub const TOKENS: &[Token] = &[
    literal("a", Use::Anywhere),
    literal("b", Use::Anywhere),
    literal("if", Use::Anywhere),
    literal("type", Use::Anywhere),
    literal("é", Use::Anywhere),
    Token { form: Form::AnyCase, samples: &["sel", "SEL", "sEl"], ..literal("sel", Use::Anywhere) },
    Token {
        form: Form::AnyUnicodeCase,
        samples: &["жук", "Жук", "ЖУК"],
        ..literal("жук", Use::Anywhere)
    },
    literal("(", Use::Anywhere),
    literal(")", Use::Anywhere),
    literal(",", Use::Anywhere),
    literal(";", Use::Anywhere),
    literal("=", Use::Anywhere),
    literal("==", Use::Anywhere),
    literal("/", Use::Anywhere),
    literal(".", Use::Anywhere),
    literal("max-width", Use::Anywhere),
    literal("a-b-c", Use::Anywhere),
    literal("\n", Use::Special),
    regex("ID", "[a-z]+", &["x", "yz", "iffy", "ab", "if", "type", "a"]),
    Token {
        has_value: true,
        written: Some(r"(?&DIGITS)(\.(?&DIGITS))?"),
        ..regex("NUM", r"[0-9]+(\.[0-9]+)?", &["1", "42", "3.5"])
    },
    Token {
        written: Some(r"not in\b"),
        fits: |_, after| !after.starts_with(char::is_alphanumeric),
        ..regex("NOT_IN", "not in", &["not in"])
    },
    Token {
        written: Some("(?m)^=="),
        fits: |before, _| before.is_empty() || before.ends_with('\n'),
        ..regex("MARGIN", "==", &["=="])
    },
    regex("STR", r#""[^"\n]*""#, &["\"\"", "\"s t\"", LONG_STRING]),
    regex("PROSE", r"'''(?s:.)*?'''", &["''''''", "'''p\n  q\r\n'''", "'''\n' r'''"]),
    regex("FENCE", r"\n```\n(?s:.)*?\n```", &["\n```\n\n```", "\n```\nb\n c\n```"]),
    Token { has_value: true, ..regex("GREEK", "[α-ω]+", &["α", "βγ"]) },
    Token {
        with: Some(("rest_of_tag", crate::probe::rest_of_tag)),
        ..regex("TAG", r"\[", &["[]", "[t [u]\n]"])
    },
    Token { usage: Use::Contextual, ..regex("HEX", "[0-9a-f]+", &["ff", "1a", "7"]) },
    literal("+", Use::Operator),
    literal("-", Use::Operator),
    literal("*", Use::Operator),
    literal("**", Use::Operator),
    literal("<", Use::Operator),
    literal("!", Use::Operator),
    literal("or", Use::Operator),
    Token { usage: Use::Operator, ..regex("TILDES", "~+", &["~", "~~"]) },
    literal("when", Use::Special),
    literal("else", Use::Special),
    literal("last", Use::Special),
    Token { change: Change::Push(Mode::Text), ..literal("«", Use::Special) },
    Token { mode: Mode::Text, change: Change::Pop, ..literal("»", Use::Special) },
    Token { mode: Mode::Text, change: Change::Push(Mode::Code), ..literal("{", Use::Special) },
    Token { mode: Mode::Code, usage: Use::Special, ..regex("INNER", "x[0-9]?", &["x", "x1"]) },
    // No grammar has it: it is a slip, and most of its samples open what they do not close.
    Token {
        usage: Use::Special,
        ..regex("JUNK", "§", &["§", "§", "\"", "/*", "'''", "#[", "[", "\n```\n"])
    },
    staged("EOF", &[""]),
    staged("NEWLINE", &[""]),
    staged("INDENT", &[""]),
    staged("DEDENT", &[""]),
    staged("BLOB", &["@", "@@"]),
    staged("AUTO", &[""]),
    Token { change: Change::Pop, ..literal("}", Use::Special) },
    Token { mode: Mode::Text, usage: Use::Special, ..regex("RAW", "[^{»]+", &["r", " r\n#"]) },
    Token { usage: Use::Skip, ..regex("", r"[ \t\r\n]+", &[" ", "   ", "\n", "\r\n\t", "\r"]) },
    Token { usage: Use::InlineBlanks, ..regex("", r"[ \t]+", &[" ", "  ", "\t"]) },
    Token { usage: Use::Skip, ..regex("NOTE", r"//[^\n]*", &["// n\n", "//\n"]) },
    Token {
        usage: Use::Skip,
        is_delimited: true,
        ..regex("", r"/\*(?s:.)*?\*/", &["/**/", "/* * \n */", "/*\n*/"])
    },
    Token {
        usage: Use::Skip,
        with: Some(("rest_of_tag", crate::probe::rest_of_tag)),
        is_delimited: true,
        ..regex("ASIDE", r"#\[", &["#[ [] ]", "#[\n\t]"])
    },
    Token {
        usage: Use::Skip,
        written: Some(r"(?<![a-z])\$(?!\))"),
        fits: |before, after| {
            !before.ends_with(|last: char| last.is_ascii_lowercase()) && !after.starts_with(')')
        },
        ..regex("", r"\$", &["$"])
    },
    Token { usage: Use::Join, ..regex("JOIN", r"\\\n", &["\\\n"]) },
    Token { usage: Use::OpeningSkip, ..regex("SHEBANG", r"(#!|a!)[^\n]*\n", &["#!x\n", "a!\n"]) },
];

impl Deref for TokenId {
    type Target = Token;

    fn deref(&self) -> &Token {
        &TOKENS[self.0]
    }
}

impl TokenId {
    pub fn all(usage: Use) -> impl Iterator<Item = TokenId> {
        (0..TOKENS.len()).map(TokenId).filter(move |token| token.usage == usage)
    }

    /// The first of that name, so `""` is the blanks.
    pub fn named(name: &str) -> TokenId {
        TokenId(TOKENS.iter().position(|token| token.name == name).unwrap())
    }

    pub fn is_literal(self) -> bool {
        !matches!(self.form, Form::Regex(_) | Form::Staged)
    }

    pub fn is_scanned(self) -> bool {
        matches!(self.name, "BLOB" | "AUTO")
    }

    /// It is `EOF`, or one of layout's.
    pub fn is_supplied(self) -> bool {
        self.form == Form::Staged && !self.is_scanned()
    }

    /// It is a literal that `ID` matches.
    pub fn is_keyword(self) -> bool {
        self.is_literal() && self.name.bytes().all(|byte| byte.is_ascii_lowercase())
    }

    pub fn is_skip(self) -> bool {
        matches!(self.usage, Use::Skip | Use::InlineBlanks | Use::Join | Use::OpeningSkip)
    }

    /// As trees and messages have it.
    pub fn shown(self) -> String {
        match self.name {
            "" => "skipped text".to_owned(),
            text if self.is_literal() => format!("{text:?}"),
            name => name.to_owned(),
        }
    }

    /// What stands for it in the grammars of `rrp_judges`.
    pub fn letter(self) -> char {
        char::from(b'0' + self.0 as u8)
    }

    pub fn sample(self, rng: &mut fastrand::Rng) -> &'static str {
        rng.choice(TOKENS[self.0].samples).unwrap_or(&TOKENS[self.0].name)
    }
}
