//! `rrp fmt`. `RRP_SEEDS=1000` runs more random grammars.

use crate::{file, in_repository, rrp, scratch, stdout};
use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::fs;
use std::path::Path;
use std::process::Command;

/// The text after `rrp fmt`, which changes nothing the second time.
#[track_caller]
fn formatted(name: &str, text: &str) -> String {
    let path = file(name, text);
    stdout(&["fmt", &path]);
    stdout(&["fmt", "--check", &path]);
    fs::read_to_string(path).unwrap()
}

const UNTIDY: &str = r#"fn  before ( ) { }
mod inner {
    rrp::rrp_grammar!{

 /// Sums.
  pub(crate)  mod  g < 'a , T : ?Sized > ; skip" +" ;
mode text:main{#[pop]token END="'";token  RAW  =  "[^']+"  with |_,rest| rest_of(rest) ;}
 layout{newline NL;}


   left"+""-"; // weakest
pub Sum:Vec< &'a  [u8] >=a:Sum"+" b:Sum{join(a,b)}
// The usual case.

|#[prec(X)]..all:@List<( A|B ) ? , C>$*",""," ?{let mut n=0;for x in all{n+=x;} n};
Sign:i8="+"{1}|"-"{-1};
Word="abstract"|"assert"|"boolean"|"break"|"byte"|"case"|"catch"|"char"|"class"|"const"|"continue";
Sum|=op:("left shift"{Operator::ShiftLeft(1)}|"right shift"{Operator::ShiftRight(2)}|"rotate"{Operator::Rotate}) /* why */ A|;
}
}
"#;

const TIDY: &str = r#"fn  before ( ) { }
mod inner {
    rrp::rrp_grammar!{
        /// Sums.
        pub(crate) mod g<'a, T: ?Sized>;
        skip " +";
        mode text: main {
            #[pop] token END = "'";
            token RAW = "[^']+" with |_,rest| rest_of(rest);
        }
        layout { newline NL; }

        left "+" "-"; // weakest
        pub Sum: Vec<&'a [u8]> =
            a:Sum "+" b:Sum { join(a, b) }
            // The usual case.

            | #[prec(X)] ..all:@List<(A | B)?, C> $* "," ","? {
                let mut n = 0;
                for x in all {
                    n += x;
                }
                n
            };
        Sign: i8 =
            "+" { 1 }
            | "-" { -1 };
        Word =
            "abstract" | "assert" | "boolean" | "break" | "byte" | "case" | "catch" | "char"
            | "class" | "const" | "continue";
        Sum |=
            op:(
                "left shift" { Operator::ShiftLeft(1) }
                | "right shift" { Operator::ShiftRight(2) }
                | "rotate" { Operator::Rotate }
            ) /* why */ A
            |;
    }
}
"#;

#[test]
fn a_grammar_is_laid_out_and_nothing_around_it() {
    assert_eq!(formatted("untidy.rs", UNTIDY), TIDY);
    let as_on_windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(formatted("windows.rs", &as_on_windows(UNTIDY)), as_on_windows(TIDY));
    for kept in [
        "#[rustfmt::skip]\nrrp::rrp_grammar!{mod g;}",
        "macro_rules! m {()=>{rrp_grammar!{mod g;}}}",
    ] {
        assert_eq!(formatted("kept.rs", kept), kept);
    }
}

#[test]
fn the_settings_are_those_of_the_project() {
    fs::create_dir_all(scratch("narrow/src")).unwrap();
    file("narrow/rustfmt.toml", "hard_tabs = true\nmax_width = 40\n");
    let text = "rrp_grammar! { mod g; pub S: u8 = \"a\" { add(the_first_one, the_second, \"x\n  y\") }; }\n";
    let expected = "rrp_grammar! {\n\tmod g;\n\tpub S: u8 = \"a\" {\n\t\tadd(\n\t\t\tthe_first_one,\n\t\t\tthe_second,\n\t\t\t\"x\n  y\",\n\t\t)\n\t};\n}\n";
    assert_eq!(formatted("narrow/src/lib.rs", text), expected);
}

#[test]
fn actions_stay_as_they_are_where_rustfmt_is_of_no_help() {
    let path = file("alone.rs", "rrp_grammar! { mod g; pub S:u8=\"a\"{1+1}; }");
    let mut command = Command::new(env!("CARGO_BIN_EXE_rrp"));
    let output = command.env("RUSTFMT", "no-such-program").args(["fmt", &path]).output().unwrap();
    assert!(
        output.status.success()
            && String::from_utf8_lossy(&output.stderr).contains("rustfmt does not run")
    );
    assert!(fs::read_to_string(path).unwrap().contains("    pub S: u8 = \"a\" {1+1};\n"));

    let path = file("no-rust.rs", "rrp_grammar! { mod g; A:u8=\"a\"{1+}; B:u8=\"b\"{1+1}; }");
    assert!(rrp(&["fmt", &path]).stderr.contains("cannot read an action"));
    assert!(
        fs::read_to_string(path).unwrap().contains("\"a\" {1+};\n    B: u8 = \"b\" { 1 + 1 };")
    );
}

#[test]
fn a_call_that_checks_or_fails_writes_nothing() {
    fs::create_dir_all(scratch("folder/deep")).unwrap();
    let (untidy, folder) = (file("folder/deep/a.rs", UNTIDY), scratch("folder"));
    let faulty = file("folder/b.rs", "rrp_grammar! {\nmod g;\nA = \"a\"\nB = \"b\";\n}");
    let run = rrp(&["fmt", folder.to_str().unwrap()]);
    assert!(
        run.code == 1 && run.stderr.contains("expected `;`") && run.stderr.contains("b.rs:3:5"),
        "{run:?}"
    );
    fs::remove_file(faulty).unwrap();
    let run = rrp(&["fmt", "--check", folder.to_str().unwrap()]);
    assert_eq!((run.code, run.stderr), (1, format!("{untidy} would change\n")));
    assert_eq!(fs::read_to_string(untidy).unwrap(), UNTIDY);
}

fn grammars(tokens: TokenStream) -> Vec<Group> {
    let all = Vec::from_iter(tokens);
    let within = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) if index >= 2 && all[index - 2].to_string() == "rrp_grammar" => {
            vec![group.clone()]
        }
        TokenTree::Group(group) => grammars(group.stream()),
        _ => Vec::new(),
    };
    all.iter().enumerate().flat_map(within).collect()
}

/// Of what is in braces, it has only the words, since rustfmt may add and remove marks.
fn words(tokens: TokenStream, is_in_braces: bool) -> Vec<String> {
    let of = |token: TokenTree| match token {
        TokenTree::Group(group) => {
            words(group.stream(), is_in_braces || group.delimiter() == Delimiter::Brace)
        }
        TokenTree::Punct(_) if is_in_braces => Vec::new(),
        token => vec![token.to_string()],
    };
    tokens.into_iter().flat_map(of).collect()
}

/// The words, the tables and the messages of each grammar.
fn meaning(text: &str) -> Vec<String> {
    let of = |call: Group| {
        let settled = rrp_syntax::cfg::settle(call.stream(), &mut |_| true).unwrap_or_default();
        let compiled = rrp_syntax::compile(settled);
        let tables =
            compiled.tables.map(|all| (all.cells, all.reductions, all.names, all.lexer.next.bytes));
        let messages = Vec::from_iter(compiled.diagnostics.into_iter().map(|one| one.message));
        format!("{:?} {tables:?} {messages:?}", words(call.stream(), false))
    };
    grammars(text.parse().unwrap()).into_iter().map(of).collect()
}

/// Before some of the spaces and line breaks between two tokens, it puts a numbered comment or a blank line.
fn strewn(text: &str, rng: &mut Rng) -> (String, usize) {
    let (mut ends, mut pending) = (Vec::new(), Vec::from_iter(grammars(text.parse().unwrap())));
    while let Some(group) = pending.pop() {
        for token in group.stream() {
            ends.push(token.span().byte_range().end);
            // rustfmt moves the comments in an action as it sees fit.
            match token {
                TokenTree::Group(inner)
                    if inner.delimiter() != Delimiter::Brace || rng.u8(..20) == 0 =>
                {
                    pending.push(inner)
                }
                _ => {}
            }
        }
    }
    let is_doc = |end: usize| text[..end].rsplit('\n').next().unwrap().contains("///");
    ends.retain(|&end| {
        text[end..].starts_with([' ', '\n', ';', ')', '?']) && !is_doc(end) && rng.u8(..12) == 0
    });
    ends.sort();
    let mut text = text.to_owned();
    for (number, &end) in ends.iter().enumerate().rev() {
        let forms = [
            " // N\n",
            "\n// N\n",
            " /* N */",
            "\n/* N */",
            "\n\n// N\n\n",
            " /* N /*\n*/ */ /**/\n",
        ];
        text.insert_str(end, &rng.choice(forms).unwrap().replace('N', &format!("note {number}.")));
    }
    (text, ends.len())
}

fn assert_nothing_is_lost(name: &str, text: &str, rng: &mut Rng) {
    let (text, count) = strewn(text, rng);
    let after = formatted(name, &text);
    assert!(meaning(&after) == meaning(&text), "{name} has another meaning");
    let places = (0..count).map(|number| after.find(&format!("note {number}.")));
    assert!(
        places.collect::<Option<Vec<usize>>>().is_some_and(|all| all.is_sorted()),
        "{name} has lost a comment"
    );
}

#[test]
fn random_grammars_lose_nothing() {
    for seed in 0..std::env::var("RRP_SEEDS").map_or(6, |count| count.parse().unwrap()) {
        let text = rrp_random::calls_text(seed);
        assert_nothing_is_lost(&format!("strewn-{seed}.rs"), &text, &mut Rng::with_seed(seed));
    }
}

#[test]
#[ignore = "compiles every grammar of the repository twice"]
fn the_grammars_of_the_repository_lose_nothing() {
    let root = in_repository("");
    let listed = Command::new("git")
        .args(["grep", "-l", "rrp_grammar! {", "--", "*.rs"])
        .current_dir(&root)
        .output();
    let mut count = 0;
    for path in String::from_utf8(listed.unwrap().stdout).unwrap().lines() {
        let text = fs::read_to_string(Path::new(&root).join(path)).unwrap();
        // The tests of messages have grammars that cannot be read.
        if !path.contains("/ui/") || rrp(&["fmt", &file("readable.rs", &text)]).code == 0 {
            assert_nothing_is_lost(&path.replace('/', "-"), &text, &mut Rng::with_seed(count));
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}
