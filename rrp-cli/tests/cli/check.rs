use crate::{FIGURE_1, file, grammar, in_repository, rrp, stdout};
use std::process::{Command, Stdio};

#[test]
fn each_grammar_gets_its_class() {
    for (rules, findings) in [
        (
            r#"pub S = "(" S ")" | "x";"#,
            &["LL(1):     yes", "lookahead: LR(0)", "SLR(∅,1):  yes"][..],
        ),
        (
            FIGURE_1,
            &["lookahead: SLR(1)", "readbacks: pop to a mark\n", "2 rules, 6 tokens, 9 states"],
        ),
        (
            r#"pub E = E "+" F | F; F = "(" E ")" | "i";"#,
            &["no: `E` is left-recursive", "no: 1 cell is `#`"],
        ),
        (
            r#"pub S = L "=" R | R; L = "*" R | "i"; R = L;"#,
            &["LALR(1)", "with `\"*\"` next, `S` may go on with"],
        ),
        (
            r#"pub S = "a" (A "d" | B "e") | "b" (B "d" | A "e"); A = "c"; B = "c";"#,
            &["lookahead: LR(1)"],
        ),
    ] {
        let output = stdout(&["check", &grammar("class", rules)]);
        assert!(findings.iter().all(|finding| output.contains(finding)), "{output}");
    }
}

#[test]
fn a_conflict_is_shown_on_its_line_however_the_file_was_saved() {
    let text = "// é\nfn f() {\n    rrp::rrp_grammar!(mod g; pub E = E \"+\" E | \"n\";);\n}\n";
    let run = rrp(&["check", &file("saved.rs", text)]);
    assert_eq!(run.code, 1);
    assert!(
        run.stderr.starts_with("error: shift/reduce conflict")
            && run.stderr.contains("saved.rs:3:38"),
        "{run:?}"
    );
    assert_eq!(
        rrp(&["check", &file("saved.rs", format!("\u{feff}{}", text.replace('\n', "\r\n")))]),
        run
    );

    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(rrp(&["check", &file("saved.rs", wide)]).stderr.contains("UTF-16"));
    assert!(rrp(&["check", &file("saved.rs", "fn f( {")]).stderr.contains("saved.rs:1:7"));
}

#[test]
fn a_wrong_call_is_told_from_a_faulty_grammar() {
    let two = file(
        "two.rs",
        r#"rrp_grammar! { mod a; pub A = "a"; } mod m { rrp_grammar! { mod b; pub B = C; } }"#,
    );
    assert_eq!(rrp(&["check", &two]).code, 1);
    assert_eq!(rrp(&["check", &two, "--module", "a"]).code, 0);
    for (call, hint) in [
        (&["tables", &two][..], "`a`, `b`; choose one with `--module`"),
        (&["check", &two, "-m", "c"], "only `a`, `b`"),
        (&["check", "no-such-file.rs"], "cannot read"),
        (&["check", &file("none.rs", "fn main() {}")], "no call of `rrp_grammar!`"),
        (&["parse", &two, "-m", "a", "a a"], "add `--text`"),
        (&["parse", &two, "-m", "a", "-r", "B", "-t", "a"], "only `A`"),
        (&["report", &two, "-m", "a", "-o", &two], "was not overwritten"),
        (&["frobnicate"], "Usage"),
    ] {
        let run = rrp(call);
        assert!(run.code == 2 && run.stderr.contains(hint), "{run:?}");
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rrp"));
    command.args(["tables", &in_repository("examples/lua/grammar.rs")]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop((child.stdout.take(), child.stderr.take()));
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn the_manual_quotes_real_output() {
    let page = std::fs::read_to_string(in_repository("docs/cli.md")).unwrap();
    let transcripts: Vec<&str> =
        page.split("```").filter_map(|block| block.strip_prefix("console\n$ rrp ")).collect();
    assert!(!transcripts.is_empty());
    for (call, output) in transcripts.iter().filter_map(|transcript| transcript.split_once('\n')) {
        let call = call.replace("examples/", "../examples/");
        assert_eq!(stdout(&call.split(' ').collect::<Vec<&str>>()), output);
    }
}

#[test]
fn a_count_in_braces_gets_a_warning() {
    let warnings = |name: &str, rule: &str| {
        let run = rrp(&["check", &grammar(name, &format!("token DIGIT = \"[0-9]\"; {rule}"))]);
        assert_eq!(run.code, 0);
        run.stderr.matches("warning: this is an action with the value 4").count()
    };
    assert_eq!(warnings("count", "pub S: u8 = DIGIT{4};"), 1);
    assert_eq!(warnings("count_twice", "pub S = T<DIGIT> T<DIGIT>; T<X> = (X{4})?  \"a\";"), 1);
    assert_eq!(warnings("action", "pub S: u8 = DIGIT {4};"), 0);
}

/// What `check` says of a grammar that the macro takes without a word.
fn warnings(name: &str, header: &str, rules: &str) -> String {
    let body = format!("{header} mod g; skip \" \"; {rules}");
    assert!(rrp_syntax::compile(body.parse().unwrap()).diagnostics.is_empty());
    let run = rrp(&["check", &file(&format!("{name}.rs"), format!("rrp_grammar! {{ {body} }}"))]);
    assert_eq!(run.code, 0);
    run.stderr
}

#[test]
fn a_contextual_grammar_that_splits_words_gets_one_warning() {
    let rules = r#"token NAME = "[a-z]+"; pub S = "if" NAME $ "or" "then" NAME;"#;
    let warning = warnings("split", "#[contextual]", rules);
    assert_eq!(warning.matches("warning").count(), 1);
    assert!(
        warning.contains("in the input `ifa then a`") && warning.contains("`#[word]`"),
        "{warning}"
    );
    assert_eq!(warnings("split", "#[contextual]", &format!("#[word] {rules}")), "");
    assert_eq!(warnings("split", "", rules), "");
}

#[test]
fn a_literal_that_hides_two_others_gets_a_warning() {
    let rules =
        r#"token ID = "[a-z]+"; pub S = (E ";" | "list" "[" ID "];")*; E = ID ("[" E "]")?;"#;
    let warning = warnings("hidden", "", rules);
    assert!(
        warning.contains(r#"`"];"` hides `"]" ";"`"#) && warning.contains("`a [ a ];`"),
        "{warning}"
    );
    assert_eq!(warnings("hidden", "#[contextual]", &format!("#[word] {rules}")), "");
    assert_eq!(warnings("hidden", "", &format!("#[allow(unused)] token \"];\"; {rules}")), "");
}

#[test]
fn an_i_literal_with_other_letters_gets_a_warning() {
    assert!(warnings("case", "", r#"pub S = "если"i;"#).contains(r#"write `"если"iu`"#));
    assert_eq!(warnings("case", "", r#"pub S = "если"iu | "a→"i | "é";"#), "");
}

#[test]
fn a_level_that_settles_nothing_and_a_repeated_alternative_get_warnings() {
    assert!(
        warnings("idle", "", r#"nonassoc "-"; pub E = "x" | "-" E;"#)
            .contains("this level settles nothing")
    );
    assert_eq!(warnings("idle", "", r#"left "+"; right "-"; pub E = "x" | "-" E | E "+" E;"#), "");
    assert!(
        warnings("twice", "", r#"pub S = "a" ("b" | "c")* | "d" | "a" ("b" | "c")*;"#)
            .contains("same as an earlier one")
    );
    assert_eq!(warnings("twice", "", r#"pub S = "a" "b"* "c" | "a" "b"+ "d";"#), "");
}

#[test]
fn marked_conflicts_are_listed_with_the_tokens_that_decide_them() {
    let rules = r#"pub S = A "x" "y" "1" | B "x" "y" "2" | C "z"+ "1" | D "z"+ "2";
        #[lookahead] A = "a"; B = "a"; #[lookahead] C = "c"; D = "c";"#;
    let output = stdout(&["check", &grammar("marked", rules)]);
    let marked: Vec<&str> =
        output.lines().filter_map(|line| line.strip_prefix("  marked:    ")).collect();
    assert_eq!(
        marked,
        [
            r#"after `a`, before `"x"`: end `A = "a"`, or end `B = "a"`; 3 tokens always decide"#,
            r#"after `c`, before `"z"`: end `C = "c"`, or end `D = "c"`; no bound on the tokens was found"#
        ]
    );
}

#[test]
fn a_literal_is_not_split_where_that_is_ambiguous() {
    let rules = r#"pub Or = And $ "&&"; And = Unary $ "&"; Unary = "&" Unary | "n";"#;
    assert!(!warnings("split", "", rules).contains(r#"write `"&" "&"`"#));
    let alone = r#"pub Or = Unary $ "&&"; Unary = "&" Unary | "n";"#;
    assert!(warnings("split", "", alone).contains(r#"write `"&" "&"`"#));
}

#[test]
fn an_attribute_that_settles_nothing_gets_a_warning() {
    let both = warnings("attributes", "", r#"pub S = #[lookahead] "a" | #[prefer_shift] "b";"#);
    for attribute in ["lookahead", "prefer_shift"] {
        assert!(both.contains(&format!("this `#[{attribute}]` settles nothing")), "{both}");
    }
    let needed = r#"pub S = #[prefer_shift] "if" S ("else" S)? | A "x" "1" | B "x" "2";
        A = #[lookahead] "a"; B = "a";"#;
    assert_eq!(warnings("attributes", "", needed), "");
}

#[test]
fn a_preference_in_the_way_of_a_mark_gets_a_warning() {
    let rules = r#"pub S = A "x" "1"; A = #[prefer_shift] "a" (#[lookahead] "x" "2")?;"#;
    let warning = warnings("overruled", "", rules);
    assert!(warning.contains("that this `#[lookahead]` allows"), "{warning}");
    assert!(warning.contains("`a x 1` is refused"), "{warning}");
}
