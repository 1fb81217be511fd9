//! Far from an error, recovery jumps over the items of lists. That may change its time, and nothing that is sure.

use rrp::__private::{steps, without_short_cuts};
use rrp::{Kind, Place, Scan, Scanner, rrp_grammar};

fn steps_of<R>(call: impl FnOnce() -> R) -> u64 {
    let before = steps();
    call();
    steps() - before
}

fn messages(errors: &[rrp::Error]) -> Vec<String> {
    errors.iter().map(|error| format!("{error} {:?}", error.expected())).collect()
}

/// `$item` is repeated on both sides of each of `$middles`, of which only the first is valid. Each call must give
/// what it does token by token, in less than twice the steps of `tree`.
macro_rules! check_jumps {
    ($parser:expr, [$open:expr, $item:expr, $close:expr], $middles:expr) => {{
        let (parser, half) = ($parser, $item.repeat(400));
        let texts = $middles.map(|middle| format!("{}{half}{middle}{half}{}", $open, $close));
        let (valid, caret) = (&texts[0], $open.len() + half.len());
        assert_eq!(parser.recover(valid).0, Some(parser.parse(valid).unwrap()));
        let most = 2 * steps_of(|| parser.tree(valid));
        for (index, text) in texts.iter().enumerate() {
            let all = || {
                let ((tree, errors), (value, _)) =
                    (parser.recover_tree(text), parser.recover(text));
                let completions = [caret, text.len() - 3].map(|at| parser.complete(text, at));
                (tree, messages(&errors), value, completions)
            };
            let (jumped, read) = (all(), without_short_cuts(all));
            assert_eq!((jumped.1.len(), &jumped.1), (index.min(1), &read.1));
            assert!(jumped == read, "{}", $middles[index]);
            for taken in
                [steps_of(|| parser.recover_tree(text)), steps_of(|| parser.complete(text, caret))]
            {
                assert!(taken < most, "{taken} steps, not under {most}: {}", $middles[index]);
            }
        }
    }};
}

#[test]
fn blocks_that_lack_their_closers() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        skip COMMENT = "#.*";
        token ID = "[a-z]+";
        pub File: usize = Block;
        Block: usize = ..all:Statement* { all.sum() };
        Statement: usize = "if" ID "then" inner:Block "end" { inner + 1 } | ID "=" all:ID $ "+" ";" { all.len() };
    }
    check_jumps!(
        g::File,
        ["", "# one\nif a then\n  b = c + d;\n  e = f;\nend\nx = y;\n", ""],
        [
            "",
            "if a then\n  b = c;\n",
            "if a then\n  if b then\n    c = d\n",
            "  b = c;\nend\n",
            "x = = y;\n"
        ]
    );
}

#[test]
fn a_list_whose_items_are_no_rule() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token KEY = "[a-z]+";
        pub Value: usize = "0" { 1 } | "{" ..all:(KEY ":" value:Value { value }) $* "," "}" { all.sum() };
    }
    check_jumps!(
        g::Value,
        ["{\n", "  a: 0,\n  b: {\n    c: 0,\n    d: {}\n  },\n", "  z: 0\n}\n"],
        ["", "  a: 0\n", "  a: {\n    b: 0,\n"]
    );
}

#[test]
fn items_that_begin_with_an_empty_rule_and_have_views() {
    rrp_grammar! {
        #[views]
        mod g;
        skip r"\s+";
        skip COMMENT = "#.*";
        token ID = "[a-z]+";
        soft "on" as ID;
        pub File: Vec<&str> = "begin" all:Item* "end" { all };
        Item: &str = Modifiers "let" name:ID "on"? ";" { name };
        Modifiers = "pub"*;
    }
    check_jumps!(
        g::File,
        ["begin\n", "  let on on; # so\n  pub let b;\n", "end\n"],
        ["", "  let a\n"]
    );
}

#[test]
fn layout_modes_and_forks() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        layout { newline NEWLINE; indent INDENT DEDENT; brackets "(" ")"; }
        token ID = "[a-z]+";
        #[push(text)] token "«";
        mode text { #[pop] token "»"; token TEXT = "[^»]+"; }
        pub File: usize = ..all:Line* { all.sum() };
        Line: usize = "if" ID ":" NEWLINE INDENT ..all:Line+ DEDENT { all.sum() }
            | Targets "=" Values NEWLINE { 2 }
            | Values NEWLINE { 1 };
        Targets = Target $ ",";
        #[lookahead] Target = ID;
        Values = Value $ ",";
        Value = ID | "«" TEXT "»" | "(" Values ")";
    }
    check_jumps!(
        g::File,
        ["", "a, b = «x», c\nif a:\n  a, b\n  c = (\n    d,\n    e,\n    f)\n", ""],
        ["", "if a:\n  b = (c\n", "a = b c\n"]
    );
}

/// Whether the last token was a word, after which a line break ends a statement.
#[derive(Clone, Default, PartialEq)]
struct Semicolons(bool);

impl Scanner for Semicolons {
    fn saw(&mut self, kind: Kind, _text: &str) {
        self.0 = kind == scanned::kind::ID;
    }

    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        match self.0 && place.skipped().contains('\n') {
            true => Scan::Token(scanned::kind::AUTO, 0),
            false => Scan::Pass,
        }
    }
}

rrp_grammar! {
    mod scanned;
    skip r"\s+";
    token ID = "[a-z]+";
    scanner Semicolons { token AUTO; }
    pub Block: usize = "{" ..all:Statement* "}" { all.sum() };
    Statement: usize = Block | "let" ID "=" ID (";" | AUTO) { 1 };
}

#[test]
fn a_scanner_that_has_few_states() {
    check_jumps!(
        scanned::Block,
        ["{\n", "  let a = b\n  {\n    let c = d;\n  }\n", "}\n"],
        ["", "  {\n    let a = b\n", "  let a b\n"]
    );
}

#[test]
fn the_limit_on_depth_holds_within_what_is_jumped_over() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        pub Nest = "(" Nest* ")";
    }
    let (flat, deep) = ("()\n".repeat(400), "((((((()))))))\n");
    let text = format!("(\n{flat}? {}{flat}{deep}{flat}{})", "(\n".repeat(4), ")\n".repeat(4));
    for max_depth in 8..32 {
        let kinds = || {
            let errors = g::Nest.max_depth(max_depth).recover_tree(&text).1;
            Vec::from_iter(errors.iter().map(|error| (error.kind(), error.span())))
        };
        assert_eq!(kinds(), without_short_cuts(kinds), "{max_depth}");
    }
}
