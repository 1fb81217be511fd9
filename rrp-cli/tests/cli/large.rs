//! A generated grammar with the shape of a large SQL dialect, and the flags that such grammars need.

use crate::{compile_imported, file, rrp, stdout, table};

/// Hundreds of keywords, most of which may be names, and statements that end a name with many tokens.
fn dialect(misplaced: &str) -> String {
    let words = |range: std::ops::Range<usize>, between: &str| {
        Vec::from_iter(range.map(|n| format!("KEY{n}_P"))).join(between)
    };
    let statements =
        (0..120).map(|n| format!("KEY{n}_P names KEY{}_P e KEY{}_P", 200 + n % 40, 240 + n % 20));
    format!(
        "%token <text> IDENT\n%token <word> {}\n%left '+'\n%left ','\n%%\ns: {};\nnames: name | names ',' name;\n\
         e: e '+' e | name | '(' e ')' | KEY199_P;\nname: IDENT | unreserved | column;\nunreserved: {};\ncolumn: {}{misplaced};\n",
        words(0..260, " "),
        Vec::from_iter(statements).join("\n | "),
        words(0..150, " | "),
        words(150..199, " | ")
    )
}

fn imported(name: &str, yacc: &str, flags: &[&str]) -> String {
    stdout(&[&["import", &file(&format!("{name}.y"), yacc)], flags].concat())
}

#[test]
fn a_keyword_in_a_second_list_is_named_where_it_is_out_of_order() {
    let grammar = imported("misplaced", &dialect(" | KEY12_P"), &["--keywords"]);
    assert!(
        grammar.contains(r#"names = name $ ",";"#) && grammar.matches("PLACEHOLDER").count() == 2,
        "{grammar}"
    );
    let run = rrp(&["check", &file("misplaced.rs", &grammar)]);
    let line = 1 + grammar.lines().position(|line| line.ends_with(r#"| "key12"i;"#)).unwrap();
    assert_eq!(run.stderr.matches("error: ").count(), 1);
    assert!(
        run.stderr.contains(r#"ends with `"key12"i`"#)
            && run.stderr.contains(&format!("misplaced.rs:{line}:")),
        "{}",
        run.stderr
    );
}

#[test]
fn tables_and_reports_can_be_narrowed() {
    let grammar = file("dialect.rs", imported("dialect", &dialect(""), &["--keywords"]));
    let state = stdout(&["tables", &grammar, "--state", "7"]);
    assert!(
        table(&state, "Action")[1..].iter().all(|row| row[0] == "7") && !state.contains("FIRST")
    );
    let sets = stdout(&["tables", &grammar, "--section", "sets", "--rule", "names"]);
    assert_eq!((table(&sets, "Nullable").len(), sets.contains("Action")), (2, false));
    let page = stdout(&["report", &grammar, "--rule", "e", "--section", "rules"]);
    assert_eq!((page.matches("<section").count(), page.contains("FIRST")), (1, false));
    assert!(stdout(&["report", &grammar]).len() < 5_000_000);
    assert_eq!(
        [["--rule", "none"], ["--state", "0"]]
            .map(|flag| rrp(&["tables", &grammar, flag[0], flag[1]]).code),
        [2, 2]
    );
}

#[test]
fn what_yacc_settles_silently_can_be_written_in() {
    let yacc = "%%\ns: 'i' s | 'i' s 'e' s | b 'x' | a 'x' | a 'y' | b 'z' | e;\na: 'k';\nb: 'k';\ne: 'n' | e '-' e | '-' e | e e;\n";
    assert!(compile_imported(&imported("silent", yacc, &[])).tables.is_none());
    let grammar = imported("silent", yacc, &["--settle"]);
    assert!(grammar.contains(r#"#[prefer_shift] "i" s /* SETTLED: yacc shifts */"#), "{grammar}");
    let path = file("silent.rs", grammar);
    assert_eq!(rrp(&["check", &path]).stderr, "");
    assert_eq!(
        stdout(&["parse", &path, "--text", "i i k x e k z"]),
        "(s \"i\" (s \"i\" (s (a \"k\") \"x\") \"e\" (s (b \"k\") \"z\")))\n"
    );
}

#[test]
fn an_alias_loses_its_quotes_and_a_character_keeps_its_text() {
    let grammar =
        imported("aliases", "%token IF \"'if'\" CALL \"(\"\n%%\ns: IF '(' | CALL 'x';\n", &[]);
    assert!(grammar.contains(r#"pub s = "if" "(" | CALL "x";"#), "{grammar}");
}
