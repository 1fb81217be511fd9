use crate::{FIGURE_1, file, grammar, in_repository, rrp, stdout, table};
use serde_json::{Value, json};

/// Each move as its symbol, with `↓` if it pushes; each reduction with its handle.
fn steps(name: &str, rules: &str, input: &str) -> String {
    let output = stdout(&["parse", &grammar(name, rules), "--text", input, "--trace"]);
    let step = |row: &Vec<String>| match row[4].split(' ').collect::<Vec<&str>>()[..] {
        ["reduce", rule, "=", ref handle @ ..] => format!("{rule}[{}]", handle.concat()),
        [_, symbol, target] => {
            format!("{}{symbol}", if target.starts_with('↓') { "↓" } else { "" })
        }
        _ => row[4].clone(),
    };
    table(&output, "Trace")[1..].iter().map(step).collect::<Vec<String>>().join(" ")
}

/// Section 3.6.3 of Pereira (1982).
#[test]
fn traces_have_the_pushes_and_reductions_of_the_thesis() {
    assert_eq!(
        steps("figure-1", FIGURE_1, "i + ( - i * i )"),
        "↓i ↑T[i] ↓T + ↓( - ↓i * i ↑T[i*i] ↓T ↑E[T] E ) ↑T[(-E)] T ↑E[T+T] E accept"
    );
    assert_eq!(
        steps("example-2", r#"pub A = "a"* "c" ("b" | A "a");"#, "a a c a c b a"),
        "↓a a c ↓a c b ↑A[acb] A a ↑A[aacAa] A accept"
    );
    let rules = r#"pub A = "a" ("b" | B "c") ("c" | C "d") "d"; B = "b" "c"; C = "c" "d";"#;
    assert_eq!(
        steps("example-3", rules, "a b c c c d d d"),
        "↓a ↓b ↓c ↑B[bc] B c ↓c d ↑C[cd] C d d ↑A[aBcCdd] A accept"
    );
}

#[test]
fn trees_come_as_text_or_json() {
    let (grammar, input) =
        (grammar("trees", r#"pub S = A "b"; A = "a"?;"#), file("trees.txt", "\u{feff} b"));
    assert_eq!(stdout(&["parse", &grammar, &input]), "(S (A) \"b\")\n");
    assert_eq!(stdout(&["parse", &grammar, &input, "--indent"]), "(S\n  (A)\n  \"b\")\n");
    let tree: Value =
        serde_json::from_str(&stdout(&["parse", &grammar, "-t", "a b", "--json"])).unwrap();
    assert_eq!(
        tree["children"][0]["children"],
        json!([{"token": "\"a\"", "start": 0, "end": 1, "text": "a"}])
    );
    assert_eq!(
        (&tree["rule"], &tree["end"], &tree["children"][1]["text"]),
        (&json!("S"), &json!(3), &json!("b"))
    );
}

#[test]
fn an_error_ends_the_trace_and_is_shown() {
    let run = rrp(&["parse", &grammar("errors", FIGURE_1), "-t", "i i", "--trace"]);
    assert_eq!((run.code, &*table(&run.stdout, "Trace")[2][4]), (1, "error"));
    assert!(run.stderr.starts_with("<text>:1:3: ") && run.stderr.contains("1 | i i\n"), "{run:?}");
}

#[test]
fn it_says_when_a_grammar_needs_rust_to_lex() {
    let lua = in_repository("examples/lua/grammar.rs");
    let own = file("own.rs", r#"rrp_grammar! { mod g; type Token = u8; token A = 1; pub S = A; }"#);
    for (grammar, text, code) in [(&lua, "x = 1", 0), (&lua, "x = [[y]]", 2), (&own, "A", 2)] {
        let run = rrp(&["parse", grammar, "-t", text]);
        assert!(run.code == code && run.stderr.contains("needs Rust code to lex"), "{run:?}");
    }
}

#[test]
fn a_text_may_begin_with_a_dash() {
    let path = grammar("dash", r#"pub Other = "o"; pub S = "-"+ ("1" | "r" "+")?;"#);
    for (text, tree) in
        [("-1", r#"(S "-" "1")"#), ("--1", r#"(S "-" "-" "1")"#), ("-r+", r#"(S "-" "r" "+")"#)]
    {
        assert_eq!(stdout(&["parse", &path, "--rule", "S", "--text", text]).trim_end(), tree);
    }
    assert_eq!(stdout(&["parse", &path, "-rS", "--text", "--indent", "-"]), "(S\n  \"-\")\n");
    assert_eq!(rrp(&["parse", &path, "-1"]).code, 2);
}

#[test]
fn a_grammar_of_bytes_takes_any_file_and_generates_bytes() {
    let path = grammar(
        "bytes",
        r#"type Input = [u8]; token HIGH = r"[\x80-\x8f]"; pub S = b"\xff\xfe" HIGH;"#,
    );
    let input = file("bytes.bin", b"\xff\xfe \x81");
    assert_eq!(stdout(&["parse", &path, &input]), "(S \"\\xff\\xfe\" \"\\x81\")\n");
    assert!(stdout(&["parse", &path, &input, "--json"]).contains(r#""text":[129]"#));
    assert!(stdout(&["parse", &path, &input, "--trace"]).contains("shift HIGH"));
    assert!(stdout(&["generate", &path, "--json"]).starts_with("[255,254,32,1"));
    let run = rrp(&["parse", &path, &file("wrong.bin", b"\xff\xfe\x90")]);
    assert!(run.stderr.contains(":1:3: expected HIGH, found 0x90"), "{run:?}");
}
