//! Words, context, layout and a scanner, in one small language.

use rrp::{Kind, Place, Refusal, Scan, Scanner};

/// `3:abc`, and a `";"` before a `}`.
#[derive(Clone, Default, PartialEq)]
struct Counted(usize);

impl Scanner for Counted {
    fn saw(&mut self, kind: Kind, text: &str) {
        if kind == notes::kind::COUNT {
            self.0 = text.trim_end_matches(':').parse().unwrap_or(0);
        }
    }

    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        match place.rest() {
            _ if place.can_come(notes::kind::DATA) && self.0 == 0 => Scan::Error("no data", 0),
            rest if place.can_come(notes::kind::DATA) && rest.len() < self.0 => {
                Scan::NeedsMore("too short")
            }
            _ if place.can_come(notes::kind::DATA) && place.skipped().is_empty() => {
                Scan::Token(notes::kind::DATA, self.0)
            }
            rest if rest.starts_with('}') && !place.lexer_fits() && !place.layout_is_due() => {
                Scan::Token(notes::kind::SEMICOLON, 0)
            }
            _ => Scan::Pass,
        }
    }
}

fn rest_of_tag(_opening: &str, rest: &str) -> Result<usize, Refusal> {
    rest.find('>').map(|at| at + 1).ok_or(Refusal::incomplete("open tag"))
}

rrp::rrp_grammar! {
    #[contextual]
    mod notes;
    skip r"\s+|(?m)^\*.*";
    skip JOIN = r"\\\n";
    fragment DIGITS = "[0-9]+";
    #[word] token NAME = "[a-z]+";
    token COUNT = "(?&DIGITS):";
    token NUM = r"(?&DIGITS)\b";
    token TAG = "<" with rest_of_tag;
    soft "show" as NAME;
    scanner Counted { token DATA; token ";" as SEMICOLON; }
    #[push(list)] token "[";
    #[must_close] mode list: main { #[pop] token "]"; }
    layout { newline NEWLINE after NAME NUM DATA TAG ")" "]" "}"; indent INDENT DEDENT; brackets "(" ")"; except JOIN; }

    pub File: Vec<String> = Line+ EOF;
    Line: String = "show" all:Value+ NEWLINE below:(INDENT Line+ DEDENT)? { format!("{all:?}{}", below.unwrap_or_default().concat()) };
    Value: &str = NAME | NUM | TAG | "écho"iu | COUNT data:DATA { data } | "(" Value ")" | "[" Value "]" | "{" Value ";" "}";
}

#[test]
fn a_language_with_no_lexer_written_by_hand() {
    let text = "* note\nshow show \\\n 3:a b (\n1)\n  show ÉCHO [<t>] {x}";
    assert_eq!(notes::File.parse(text).unwrap(), [r#"["show", "a b", "1"]["ÉCHO", "<t>", "x"]"#]);
    for text in ["show [a", "show 9:a", "show <"] {
        assert!(notes::File.parse(text).unwrap_err().is_incomplete());
    }
    assert!(notes::File.parse("showx").is_err());
}
