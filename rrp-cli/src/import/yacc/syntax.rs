//! Reads a yacc file.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Word(String),
    Character(String),
    String(String),
}

/// What follows a directive, or stands in an alternative.
pub enum Piece {
    Name(Name),
    /// A token's number; zero is the end of the input.
    Number {
        is_zero: bool,
    },
    Tag,
    Code,
    Prec(Name),
    /// A mark for GLR parsers, or one that counts conflicts.
    Annotation,
    Nothing,
}

pub enum Part<'input> {
    Directive(&'input str, Vec<Piece>),
    Rule(&'input str, Vec<Vec<Piece>>),
    Code,
}

rrp::rrp_grammar! {
    // The second `%%` takes the rest of the file with it, and the first does not.
    #[contextual]
    pub mod yacc;

    skip r"[\s,]+";
    skip r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/|#line[^\n]*";

    #[label = "a name"]
    token WORD = r"[a-zA-Z_.][a-zA-Z0-9_.-]*";
    // A rule needs no `;`, so only the `:` tells its name from an item of the rule before it.
    #[label = "a rule's name and `:`"]
    token HEAD = r"[a-zA-Z_.][a-zA-Z0-9_.-]*(\s|\[[\w.-]+\]|//[^\n]*\n|/\*([^*]|\*+[^*/])*\*+/)*:";
    #[label = "a directive"]
    token DIRECTIVE = r"%[a-zA-Z][a-zA-Z_-]*";
    token CHARACTER = r"'([^'\\\n]|\\.)+'";
    token STRING = r#""([^"\\\n]|\\.)*""#;
    token NUMBER = r"[0-9]+|0[xX][0-9a-fA-F]+";
    token REFERENCE = r"\[\s*[\w.-]+\s*\]";
    token TAG = "<" with rest_of_tag;
    #[label = "an action"]
    token CODE = r"(%\?\s*)?\{" with rest_of_code;
    token PROLOGUE = r"%\{" with rest_of_prologue;
    token EPILOGUE = r"%%(?s:.)*";

    pub File: Vec<Part<'input>> =
        mut parts:(Declaration Ends)* "%%" rules:(Rule | Directive ";" Ends)+ code:EPILOGUE? {
            parts.extend(rules);
            parts.extend(code.map(|_| Part::Code));
            parts
        };

    #[inline]
    Ends = ";"*;

    Declaration: Part<'input> = Directive | PROLOGUE { Part::Code };

    Directive: Part<'input> = name:DIRECTIVE arguments:Argument* { Part::Directive(name, arguments) };

    Argument: Piece =
        name:Name { Piece::Name(name) }
        | "_(" text:STRING ")" { Piece::Name(Name::String(unquote(text))) }
        | digits:NUMBER { Piece::Number { is_zero: digits.trim_start_matches(['0', 'x', 'X']).is_empty() } }
        | TAG { Piece::Tag }
        | CODE { Piece::Code }
        | "=" { Piece::Nothing };

    Rule: Part<'input> = head:HEAD alternatives:Item* $ (Ends "|") Ends {
        Part::Rule(head.split(|one: char| !one.is_alphanumeric() && !"_.-".contains(one)).next().unwrap_or(head), alternatives)
    };

    Item: Piece =
        name:Name { Piece::Name(name) }
        | (TAG | "=")? CODE { Piece::Code }
        | "%prec" name:Name { Piece::Prec(name) }
        | ("%empty" | REFERENCE) { Piece::Nothing }
        | ("%merge" TAG | ("%dprec" | "%expect" | "%expect-rr") NUMBER) { Piece::Annotation };

    #[label = "a symbol"]
    Name: Name =
        word:WORD { Name::Word(word.to_owned()) }
        | text:CHARACTER { Name::Character(unquote(text)) }
        | text:STRING { Name::String(unquote(text)) };
}

/// A C literal's text.
fn unquote(literal: &str) -> String {
    let (mut text, mut rest) = (String::new(), &literal[1..literal.len() - 1]);
    while let Some((plain, after)) = rest.split_once('\\') {
        let number = |skipped: usize, longest: usize, radix: u32| {
            let length = after[skipped..]
                .chars()
                .take(longest)
                .take_while(|digit| digit.is_digit(radix))
                .count();
            let code = u32::from_str_radix(&after[skipped..skipped + length], radix).ok()?;
            Some((char::from_u32(code)?, skipped + length))
        };
        let letter = after.chars().next().unwrap_or('\\');
        let named =
            "abfnrtv".find(letter).map(|index| (char::from(b"\x07\x08\x0c\n\r\t\x0b"[index]), 1));
        let (character, length) = match letter {
            '0'..='7' => number(0, 3, 8),
            'x' | 'U' => number(1, 8, 16),
            'u' => number(1, 4, 16),
            _ => named,
        }
        .unwrap_or((letter, letter.len_utf8()));
        text.extend(plain.chars().chain([character]));
        rest = after.get(length..).unwrap_or_default();
    }
    text + rest
}

/// A tag is a C++ type, so its angle brackets nest.
fn rest_of_tag(_opening: &str, rest: &str) -> Result<usize, &'static str> {
    let mut depth = 1;
    let end = rest.match_indices(['<', '>']).find(|&(at, bracket)| {
        depth += if bracket == "<" { 1 } else { -i32::from(!rest[..at].ends_with('-')) };
        depth == 0
    });
    end.map(|(at, _)| at + 1).ok_or("this `<` is never closed")
}

/// The offsets of the bytes of C code that are in no comment and no literal.
fn bare_offsets(code: &str) -> impl Iterator<Item = usize> {
    let (bytes, mut at) = (code.as_bytes(), 0);
    // A backslash takes the byte after it, even a line break.
    let up_to = move |mut at: usize, last: u8| {
        while bytes.get(at).is_some_and(|&byte| byte != last && byte != b'\n') {
            at += match bytes[at..] {
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'\\', ..] => 2,
                _ => 1,
            };
        }
        at
    };
    std::iter::from_fn(move || {
        loop {
            at = match *bytes.get(at..)? {
                [] => return None,
                [b'/', b'*', ..] => at + 4 + code[at + 2..].find("*/")?,
                [b'/', b'/', ..] => up_to(at, b'\n'),
                [quote @ (b'"' | b'\''), ..] => {
                    let end = up_to(at + 1, quote);
                    // A quote that is not closed on its line is an apostrophe, as in `1'000`.
                    if bytes.get(end) == Some(&quote) { end + 1 } else { at + 1 }
                }
                _ => {
                    at += 1;
                    return Some(at - 1);
                }
            };
        }
    })
}

fn rest_of_code(_opening: &str, rest: &str) -> Result<usize, &'static str> {
    let mut depth = 1;
    let end = bare_offsets(rest).find(|&at| {
        depth += i32::from(rest.as_bytes()[at] == b'{') - i32::from(rest.as_bytes()[at] == b'}');
        depth == 0
    });
    end.map(|at| at + 1).ok_or("this `{` is never closed")
}

fn rest_of_prologue(_opening: &str, rest: &str) -> Result<usize, &'static str> {
    let end = bare_offsets(rest).find(|&at| rest.as_bytes()[at..].starts_with(b"%}"));
    end.map(|at| at + 2).ok_or("this `%{` is never closed")
}
