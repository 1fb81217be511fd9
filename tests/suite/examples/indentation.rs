//! Layout against CPython's `tokenize`, on its standard library.

use rrp_judges::python;

// An f-string is one token here, so the files that nest its own quotes in one are left to the example.
rrp::rrp_grammar! {
    mod tokens;
    skip r"[ \t\f\r\n]+|#[^\r\n]*";
    skip JOIN = r"\\(\r\n?|\n)";
    token WORD = r"\w+";
    token SIGN = r#"[^\w\s'"()\[\]{}#\\]"#;
    token STRING = r#"(?s)'([^'\\\r\n]|\\\r\n|\\.)*'|"([^"\\\r\n]|\\\r\n|\\.)*"|'''('{0,2}([^'\\]|\\.))*'''|"""("{0,2}([^"\\]|\\.))*""""#;
    layout {
        newline NEWLINE;
        indent INDENT DEDENT;
        brackets "(" ")" "[" "]" "{" "}";
        except JOIN;
    }
    pub File: String = all:Item* { all.concat() };
    Item: &str = NEWLINE { "N" } | INDENT { "I" } | DEDENT { "D" }
        | (WORD | SIGN | STRING | "(" | ")" | "[" | "]" | "{" | "}") { "" };
}

const TOKENIZE: &str = r#"
import io, json, sys, tokenize
letters = {tokenize.NEWLINE: "N", tokenize.INDENT: "I", tokenize.DEDENT: "D"}
for text in json.load(sys.stdin):
    try:
        all = tokenize.generate_tokens(io.StringIO(text, newline="").readline)
        print("".join(letters.get(token.type, "") for token in all))
    except (SyntaxError, tokenize.TokenError):
        print("-")
"#;

fn with_tabs(text: &str) -> String {
    let line = |line: &str| {
        let rest = line.trim_start_matches(' ');
        "\t".repeat(line.len() - rest.len()) + rest
    };
    text.split_inclusive('\n').map(line).collect()
}

#[test]
#[ignore = "needs CPython 3.13"]
fn layout_gives_the_tokens_of_cpython() {
    let files =
        python::standard_library().into_iter().filter(|file| !file.0.ends_with("test_fstring.py"));
    let (mut paths, mut texts) = (Vec::new(), Vec::new());
    for (path, text) in files {
        let text = text.replace("\r\n", "\n");
        texts.extend([
            text.replace('\n', "\r\n"),
            with_tabs(&text),
            text.trim_end().to_owned(),
            text,
        ]);
        paths.push(path);
    }
    let expected = python::run(TOKENIZE, &serde_json::to_string(&texts).unwrap());
    let (mut compared, mut different) = (0, Vec::new());
    for (index, expected) in expected.lines().enumerate().filter(|line| line.1 != "-") {
        compared += 1;
        if tokens::File.parse(&texts[index]).ok().as_deref() != Some(expected) {
            different.push((&paths[index / 4], index % 4, tokens::File.parse(&texts[index]).err()));
        }
    }
    assert!(different.is_empty() && compared > 4 * 500, "of {compared}: {different:#?}");
}
