use crate::{compile_imported, file, rrp, scratch, stdout};
use rrp::__private::Interpreter;
use rrp_judges::automata::Automata;
use rrp_judges::grammar::{Alternative, Expr, Grammar, LETTERS, Symbol, spell};
use rrp_judges::{earley, random};
use std::process::Command;

const STATEMENTS: &str = r#"
%{ char *end = "%% %}"; /* not yet: %} */ // nor here: \
   %} still the comment
%}
%union { struct { int n; } pair; }
%token <std::vector<int>> NUM 300 "number"
%token IF "if" ARROW "->"
%left '+' '-'
%left '*'
%right NEG
%start program
%%
list-of.args /* c */ : exp | list-of.args ',' exp ;
program: %empty | program statement { if (x) { puts("}"); putchar('}'); } /* } */ }
statement: type name ';' | IF exp { mid(); } "->" statement ; | error '\n'
type: "int"
name: 'x'
exp[result]: NUM | exp[a] '+' exp | exp '*' exp | '-' exp %prec NEG | '+' '(' list-of.args ')' '*' exp;
unused: 'u' unused;
%%
int main() { %% }
"#;

const IMPORTED: &str = r#"// Note: left out: actions (2)
// Note: left out: blocks of code around the grammar (2)
// Note: left out: %union
// Note: these rules can be part of no sentence, and were left out: unused
rrp::rrp_grammar! {
    pub mod statements;

    skip r"[ \t\r]+"; // PLACEHOLDER: what your lexer skips
    #[label = "number"]
    token NUM = "NUM"; // PLACEHOLDER: write its regex

    left "+" "-";
    left "*";
    right NEG;

    list_of_args = exp $ ",";

    pub program = statement*;

    statement = type name ";" | "if" exp "->" statement | error "\n";

    type = "int";

    name = "x";

    exp =
        NUM
        | exp "+" exp
        | exp "*" exp
        | #[prec(NEG)] "-" exp
        | #[prec("*")] "+" "(" list_of_args ")" "*" exp;
}
"#;

#[test]
fn a_grammar_comes_over_and_checks_at_once() {
    assert_eq!(stdout(&["import", &file("statements.y", STATEMENTS)]), IMPORTED);
    let saved = format!("\u{feff}{}", STATEMENTS.replace('\n', "\r\n"));
    assert_eq!(stdout(&["import", &file("statements.y", saved)]), IMPORTED);
    let imported = file("statements.rs", IMPORTED);
    assert_eq!(rrp(&["check", &imported]).stderr, "");
    stdout(&["parse", &imported, "-t", "if -NUM * NUM -> int x;"]);
}

#[test]
fn recursion_becomes_a_list_unless_that_adds_a_conflict() {
    let yacc = "%%\ns: c 'x' | 'y' t | 'z' r | 'a' 'b' 'x'; t: 'a' | 'a' ';' t; r: 'b' | r 'b'; c: 'a' | c 'a';";
    let imported = stdout(&["import", &file("lists.y", yacc)]);
    assert!(
        [r#"t = "a" $ ";";"#, r#"r = "b"+;"#, r#"c = "a"+;"#]
            .iter()
            .all(|list| imported.contains(list)),
        "{imported}"
    );

    // As a list, `l` could take another `a` where it now must end.
    let yacc = "%%\ns: l 'a' 'b' | 'y' r; l: 'a' | l 'a'; r: 'b' | r 'b';";
    let imported = stdout(&["import", &file("lists.y", yacc)]);
    assert!(
        imported.contains(r#"l = "a" | l "a";"#) && imported.contains(r#"r = "b"+;"#),
        "{imported}"
    );
}

#[test]
fn a_faulty_file_gets_a_message_with_a_place() {
    for (yacc, message) in [
        ("%%\na: b { c", "broken.y:2:6: this `{` is never closed"),
        ("%token A\n", "broken.y:1:9: expected"),
        ("%%\na: a 'b';", "the start symbol derives no sentence"),
    ] {
        let run = rrp(&["import", &file("broken.y", yacc)]);
        assert!(run.code == 1 && run.stderr.contains(message), "{run:?}");
    }
}

fn bison_finds_no_conflict(path: &str) -> bool {
    let mut bison = Command::new("bison");
    bison
        .args(["-Dlr.type=canonical-lr", "-fsyntax-only", path])
        .env("LC_ALL", "C")
        .current_dir(scratch(""));
    let output = bison.output().unwrap();
    output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("conflict")
}

#[test]
#[ignore = "needs Debian's bison"]
fn bisons_examples_import_without_conflicts() {
    let found = Command::new("find")
        .args(["/usr/share/doc/bison/examples", "-name", "*.y", "-o", "-name", "*.yy"])
        .output();
    let paths = String::from_utf8(found.unwrap().stdout).unwrap();
    assert!(paths.lines().count() > 10);
    for path in paths.lines() {
        let run = rrp(&["check", &file("example.rs", stdout(&["import", path]))]);
        let is_deterministic = !std::fs::read_to_string(path).unwrap().contains("%glr-parser");
        assert_eq!(run.stderr.is_empty(), is_deterministic, "{path}: {run:?}");
    }
}

/// Plain BNF, often with a rule that is a list, and its text for yacc.
fn random_bnf(rng: &mut fastrand::Rng) -> (Grammar, String) {
    let (count, mut yacc) = (rng.usize(1..5), "%%\n".to_owned());
    let symbol = |rng: &mut fastrand::Rng| match rng.u8(..3) {
        0 => Symbol::Rule(rng.usize(..count)),
        _ => Symbol::Token(LETTERS[rng.usize(..LETTERS.len())]),
    };
    let rule = |index: usize| {
        let mut sides: Vec<Vec<Symbol>> =
            (0..rng.u8(1..4)).map(|_| (0..rng.u8(..4)).map(|_| symbol(rng)).collect()).collect();
        if rng.bool() {
            let (item, between): (_, Vec<Symbol>) =
                (sides.remove(0), (0..rng.u8(..2)).map(|_| symbol(rng)).collect());
            let mut parts = [vec![Symbol::Rule(index)], between, item.clone()];
            parts[..if rng.bool() { 3 } else { 0 }].reverse();
            sides = vec![if rng.u8(..3) == 0 { Vec::new() } else { item }, parts.concat()];
        }
        let word = |symbol: &Symbol| match symbol {
            Symbol::Token(letter) => format!("'{letter}' "),
            Symbol::Rule(rule) => format!("r{rule} "),
        };
        let words: Vec<String> = sides.iter().map(|side| side.iter().map(word).collect()).collect();
        yacc += &format!("r{index}: {};\n", words.join("| "));
        let items = |side: Vec<Symbol>| {
            side.into_iter().map(|symbol| (Expr::Symbol(symbol), false)).collect()
        };
        sides.into_iter().map(|side| Alternative { items: items(side), action: None }).collect()
    };
    (Grammar { rules: (0..count).map(rule).collect() }, yacc)
}

#[test]
#[ignore = "needs Debian's bison"]
fn random_grammars_without_conflicts_keep_their_sentences() {
    let (mut rng, mut judged, mut lists) = (fastrand::Rng::with_seed(8), 0, 0);
    while judged < 300 {
        let (grammar, yacc) = random_bnf(&mut rng);
        let (automata, path) = (Automata::new(&grammar), file("random.y", &yacc));
        // In its canonical mode, Bison 3.8 overlooks true conflicts if a grammar has useless rules.
        if !automata.is_well_formed() || !bison_finds_no_conflict(&path) {
            continue;
        }
        let imported = stdout(&["import", &path]);
        stdout(&["check", &file("random.rs", &imported)]);
        let parser = compile_imported(&imported).start("r0").map(Interpreter::new).unwrap();
        let short = (0..4).flat_map(|length| {
            (0..4_usize.pow(length))
                .map(move |code| (0..length).map(|at| LETTERS[code >> (2 * at) & 3]).collect())
        });
        for input in random::inputs(&grammar, 30, 12).into_iter().chain(short) {
            assert_eq!(
                parser.tree(&spell(&input)).is_ok(),
                earley::refusal(&automata, &input).is_none(),
                "{yacc}{imported}{input:?}"
            );
        }
        let rules = imported.split_once("pub r0").unwrap().1;
        (judged, lists) = (judged + 1, lists + usize::from(rules.contains(['*', '+', '$'])));
    }
    assert!(lists > 50, "only {lists} grammars had a list");
}
