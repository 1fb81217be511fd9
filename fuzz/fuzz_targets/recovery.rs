//! Any text gives a tree that spells it, and errors exactly if a plain parse gives one.

#![no_main]

#[path = "../../examples/lua/ast.rs"]
mod ast;
#[allow(dead_code)]
#[path = "../../examples/toml/document.rs"]
mod document;
#[path = "../../examples/lua/literals.rs"]
mod literals;
#[path = "../../examples/lua/grammar.rs"]
mod lua;
#[path = "../../examples/toml/scalars.rs"]
mod scalars;
#[path = "../../examples/toml/grammar.rs"]
mod toml;

use rrp::{Error, ErrorKind, Text, Tree};

// Modes, `error` items, a walk back, and marks that are pushed in vain.
rrp::rrp_grammar! {
    mod mixed;
    skip r"\s+|/\*(?s:.)*?\*/";
    token NAME = r"\p{L}+";
    #[push(string)] token "\"";
    #[pop] token "}";
    mode string {
        token TEXT = r#"[^"$]+"#;
        #[push(main)] token "${";
        #[pop] token "\"";
    }
    nonassoc "<";
    left "+" "-";

    pub File: Vec<usize> = (Expr ";" | text:error ";" { text.len() } | "1" "2" { 0 } | Run)*;
    Run: usize = "1" threes:"3"+ { threes.len() } | "4" ("4" "5" | Run)* "4" "6" { 0 };
    Expr: usize =
        name:@NAME { name.span.len() }
        | a:Expr op:("+" | "-") b:Expr { a + b + usize::from(op.as_bytes()[0]) }
        | Expr "<" Expr { 0 }
        | callee:Expr "(" all:Expr $* "," ")" { callee + all.len() }
        | "[" (Expr | error { 0 }) "]"
        | "\"" parts:(text:TEXT { text.len() } | "${" Expr "}")* "\"" { parts.len() };
    left "(";
}

fn check<T: Text + AsRef<[u8]> + ?Sized>(
    text: &str,
    plain: Result<Tree<'_, T>, Error>,
    (tree, errors): (Tree<'_, T>, Vec<Error>),
    fast: Option<Error>,
) {
    assert!(tree.leaves().flat_map(|leaf| leaf.text().as_ref()).eq(text.as_bytes()));
    if fast.as_ref().is_none_or(|error| error.kind() != ErrorKind::Action) {
        assert_eq!(fast.map(|error| error.to_string()), plain.as_ref().err().map(Error::to_string));
    }
    match plain {
        Ok(plain) => assert!(plain == tree && errors.is_empty()),
        Err(error) => assert_eq!(error.noticed_at().start, errors[0].noticed_at().start),
    }
    for error in &errors {
        assert!(text.as_bytes().get(error.span().range()).is_some());
        assert!(
            !format!("{error}{}", error.snippet(text))
                .contains(|one: char| one.is_control() && one != '\n')
        );
    }
    for (offset, _) in text.char_indices().take(8) {
        assert!(tree.node_at(offset).is_some_and(|leaf| leaf.span().range().contains(&offset)));
    }
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut characters = input.chars();
    let (choice, text) = (characters.next().map_or(0, u32::from), characters.as_str());
    let steps = [2_000, 0][choice as usize / 3 % 2];
    match choice % 3 {
        0 => {
            let (parser, arena) = (lua::lua::Chunk.max_repair_steps(steps), bumpalo::Bump::new());
            let bytes = text.as_bytes();
            let fast = parser.parse_with(bytes, &mut ast::Builder(&arena)).err();
            assert_eq!(
                parser.recover_with(bytes, &mut ast::Builder(&arena)).1.is_empty(),
                fast.is_none()
            );
            check(text, parser.tree(bytes), parser.recover_tree(bytes), fast);
        }
        1 => {
            let parser = toml::toml::File.max_repair_steps(steps);
            let fast = parser.parse_with(text, &mut document::Document::default()).err();
            assert_eq!(
                parser.recover_with(text, &mut document::Document::default()).1.is_empty(),
                fast.is_none()
            );
            check(text, parser.tree(text), parser.recover_tree(text), fast);
        }
        _ => {
            let parser = mixed::File.max_repair_steps(steps);
            let fast = parser.parse(text).err();
            assert_eq!(parser.recover(text).1.is_empty(), fast.is_none());
            check(text, parser.tree(text), parser.recover_tree(text), fast);
        }
    }
});
