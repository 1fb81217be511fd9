//! An imported grammar with precedence groups its input as Bison's own parser does.

use crate::{compile_imported, file, scratch, stdout};
use fastrand::Rng;
use rrp::__private::Interpreter;
use std::process::Command;

const OPERATORS: [char; 5] = ['+', '*', '?', ':', '!'];
/// `R` is a rule and `o` an operator.
const SHAPES: [&str; 10] = ["RoR", "RoR", "RoR", "oR", "Ro", "RoRoR", "oRoR", "RooR", "(R)", "Ron"];

const PROLOGUE: &str = r#"%{
#define _GNU_SOURCE
#include <stdio.h>
int yylex(void);
void yyerror(const char *message);
%}
%define api.value.type {char *}
%define lr.type canonical-lr
"#;
const EPILOGUE: &str = r#"%%
static const char *next;
int yylex(void) { return *next ? *next++ : 0; }
void yyerror(const char *message) { puts("refused"); }
int main(int count, char **texts) { while (--count) { next = *++texts; yyparse(); } }
"#;

/// For each rule its sides, in which a digit is a rule. The first side is one token.
fn random_rules(rng: &mut Rng) -> Vec<Vec<String>> {
    let count = rng.u32(1..3);
    let side = |rule: u32, rng: &mut Rng| -> String {
        let shape = SHAPES[rng.usize(..SHAPES.len())].chars();
        let symbol = |part: char| match part {
            'R' if rng.u8(..4) > 0 => char::from_digit(rule, 10).unwrap(),
            'R' => char::from_digit(rng.u32(..count), 10).unwrap(),
            'o' => OPERATORS[rng.usize(..OPERATORS.len())],
            other => other,
        };
        shape.map(symbol).collect()
    };
    let rule = |rule: u32| {
        let mut sides = vec![["n", "m"][rule as usize].to_owned()];
        sides.extend((0..rng.u8(1..5)).map(|_| side(rule, rng)));
        sides
    };
    (0..count).map(rule).collect()
}

/// Each action writes its tree as `rrp` prints one. Some operators get no level.
fn yacc(rules: &[Vec<String>], rng: &mut Rng) -> String {
    let (mut text, mut operators) = (PROLOGUE.to_owned(), OPERATORS);
    rng.shuffle(&mut operators);
    for level in operators[rng.usize(..2)..].chunks(rng.usize(1..3)) {
        text += ["%left", "%left", "%right", "%nonassoc", "%precedence"][rng.usize(..5)];
        text += &(level.iter().map(|token| format!(" '{token}'")).collect::<String>() + "\n");
    }
    text += "%%\ntop: r0 '.' { puts($1); YYACCEPT; };\n";
    for (rule, side) in rules
        .iter()
        .enumerate()
        .flat_map(|(rule, sides)| sides.iter().map(move |side| (rule, side)))
    {
        let (mut symbols, mut format, mut values) = (String::new(), String::new(), String::new());
        for (index, symbol) in (1..).zip(side.chars()) {
            if symbol.is_ascii_digit() {
                (symbols, format, values) = (
                    symbols + &format!(" r{symbol}"),
                    format + " %s",
                    values + &format!(", ${index}"),
                );
            } else {
                (symbols, format) =
                    (symbols + &format!(" '{symbol}'"), format + &format!(r#" \"{symbol}\""#));
            }
        }
        if rng.u8(..6) == 0 {
            symbols += &format!(" %prec '{}'", OPERATORS[rng.usize(..OPERATORS.len())]);
        }
        text +=
            &format!("r{rule}:{symbols} {{ asprintf(&$$, \"(r{rule}{format})\"{values}); }};\n");
    }
    text + EPILOGUE
}

fn sentence(rules: &[Vec<String>], rule: usize, depth: u32, rng: &mut Rng) -> String {
    let side = &rules[rule][if depth == 0 { 0 } else { rng.usize(..rules[rule].len()) }];
    let part = |symbol: char| match symbol.to_digit(10) {
        Some(inner) => sentence(rules, inner as usize, depth - 1, rng),
        None => symbol.to_string(),
    };
    side.chars().map(part).collect()
}

#[track_caller]
fn run(program: &mut Command) -> String {
    let output = program.current_dir(scratch("")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn an_alternative_has_the_level_of_its_last_token_or_none() {
    let path = file("ternary.y", "%left '?'\n%%\ne: e '?' e ':' e | 'n';");
    let parser =
        compile_imported(&stdout(&["import", &path])).start("e").map(Interpreter::new).unwrap();
    assert_eq!(
        parser.tree("n?n:n?n:n").unwrap().to_string().replace('"', ""),
        "(e (e n) ? (e n) : (e (e n) ? (e n) : (e n)))"
    );
}

#[test]
#[ignore = "needs Debian's bison and a C compiler"]
fn random_grammars_with_precedence_give_bisons_trees() {
    let (mut rng, mut judged, mut refused) = (Rng::with_seed(9), 0, 0);
    while judged < 150 {
        let rules = random_rules(&mut rng);
        let yacc = yacc(&rules, &mut rng);
        let imported = stdout(&["import", &file("trees.y", &yacc)]);
        // A conflict is reported; and a list has a flat tree by design.
        let is_list =
            [")*", "\"*;", ")+", "\"+;", " $ "].iter().any(|mark| imported.contains(mark));
        let Some(parser) =
            compile_imported(&imported).start("top").map(Interpreter::new).filter(|_| !is_list)
        else {
            continue;
        };
        run(Command::new("bison").args(["-o", "trees.c", "trees.y"]));
        run(Command::new("cc").args(["-w", "-o", "trees", "trees.c"]));
        let texts: Vec<String> = (0..60).map(|_| sentence(&rules, 0, 4, &mut rng) + ".").collect();
        let trees = run(Command::new(scratch("trees")).args(&texts));
        assert_eq!(trees.lines().count(), texts.len());
        for (text, expected) in texts.iter().zip(trees.lines()) {
            let tree =
                parser.tree(text).map(|tree| tree.root().children().next().unwrap().to_string());
            assert_eq!(tree.as_deref().unwrap_or("refused"), expected, "{yacc}{imported}{text}");
            refused += usize::from(tree.is_err());
        }
        judged += 1;
    }
    assert!((1..3000).contains(&refused), "{refused} of 9000 texts were refused");
}
