//! Random tokens against the `regex` crate, and every other set, which has context, against `fancy-regex`.

use crate::{compile, messages, seeds};
use rrp::__private::Interpreter;
use rrp_judges::lexers::Lexer;

#[test]
fn the_lexer_as_code_takes_the_longest_match() {
    for &(seed, parse) in rrp_generated::LEXERS {
        let lexer = Lexer::random(seed);
        for text in lexer.inputs(40) {
            let tokens = parse(&text).map_err(|error| error.span().start);
            assert_eq!(tokens, lexer.tokens(&text), "{} on {text:?}", lexer.text());
        }
    }
}

#[test]
fn the_lexer_as_tables_takes_the_longest_match() {
    for lexer in seeds(60).map(Lexer::random) {
        let compiled = compile(&lexer.text());
        let parser = compiled
            .start("All")
            .map(Interpreter::new)
            .unwrap_or_else(|| panic!("{:?}", messages(&compiled)));
        for text in lexer.inputs(10) {
            let tree = parser.tree(&text).map_err(|error| error.span().start);
            let found = tree.map(|tree| tree.root().children().map(|node| node.text()).collect());
            let texts =
                |tokens: Vec<_>| tokens.into_iter().map(|(_, text)| text).collect::<Vec<_>>();
            assert_eq!(found, lexer.tokens(&text).map(texts), "{} on {text:?}", lexer.text());
        }
    }
}
