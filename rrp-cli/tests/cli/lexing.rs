//! `parse` and `generate` with layout, soft keywords and Rust code in the lexer.

use crate::{file, grammar, rrp, stdout};

const BLOCKS: &str = r#"skip "\n"; token NAME = "[a-z]+"; soft "when" as NAME;
    layout { newline NEWLINE; indent INDENT DEDENT; }
    pub File = Line* EOF; Line = NAME NEWLINE | "when" NAME ":" NEWLINE INDENT Line+ DEDENT;"#;

#[test]
fn layout_is_parsed_and_generated() {
    let grammar = grammar("blocks", BLOCKS);
    let tree = stdout(&["parse", &grammar, "--text", "when a:\n  when"]);
    assert_eq!(
        tree,
        "(File (Line \"when\" \"a\" \":\" \"\" \"\" (Line \"when\" \"\") \"\") \"\")\n"
    );
    let run = rrp(&["generate", &grammar, "--json", "--count", "20"]);
    assert_eq!((run.code, &*run.stderr, run.stdout.lines().count()), (0, "", 20));
    assert!(run.stdout.contains(r":\n    "), "{}", run.stdout);
    for line in run.stdout.lines() {
        stdout(&[
            "parse",
            &grammar,
            &file("blocks.txt", serde_json::from_str::<String>(line).unwrap()),
        ]);
    }
}

#[test]
fn rust_code_stops_a_command_with_no_syntax_error() {
    for declaration in [r#"token BODY = "<" with body;"#, "scanner Bodies { token BODY; }"] {
        let grammar = grammar("rust", &format!(r#"{declaration} pub S = "a" BODY "b";"#));
        for run in [rrp(&["parse", &grammar, "--text", "a <x> b"]), rrp(&["generate", &grammar])] {
            assert_eq!((run.code, &*run.stdout, run.stderr.lines().count()), (2, "", 1), "{run:?}");
            assert!(run.stderr.contains("`g` needs Rust code to lex `BODY`"), "{run:?}");
        }
        let run = rrp(&["parse", &grammar, "--text", "b a <x> b"]);
        assert_eq!((run.code, run.stderr.matches("<text>:").count()), (1, 1), "{run:?}");
    }
}
