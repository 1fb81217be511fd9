//! What an editor asks of any grammar.

use rrp::{Completion, Error, ErrorKind, Lines, Node, OwnedTree, Position, Unit, rrp_grammar};

rrp_grammar! {
    mod g;
    skip r"\s+";
    skip COMMENT = r"#[^\n]*";
    token NAME = "[a-z]+";
    layout { newline NEWLINE; indent INDENT DEDENT; }
    pub File = Line*;
    Line = "if" Value Block ("else" Block)? | "pass" NEWLINE | "say" Value $ "\\" NEWLINE;
    Block = ":" NEWLINE INDENT Line+ DEDENT;
    Value = NAME;
}

fn at_caret(text: &str) -> Completion {
    g::File.complete(&text.replace('|', ""), text.find('|').unwrap())
}

fn words(completion: &Completion) -> Vec<&str> {
    completion.tokens().iter().filter_map(|token| token.text()).collect()
}

#[test]
fn the_indentation_at_the_caret_counts() {
    assert_eq!(words(&at_caret("if a:\n  pass\n  |")), ["if", "pass", "say"]);
    assert_eq!(words(&at_caret("if a:\n  pass\nel|")), ["else", "if", "pass", "say"]);
    assert_eq!(words(&at_caret("say a |")), ["\\"]);
}

#[test]
fn completion_names_the_open_rules_and_works_after_errors() {
    let completion = at_caret("say ? a\nif a:\n  say |\npass");
    let names = |all: &[rrp::Candidate]| Vec::from_iter(all.iter().map(rrp::Candidate::name));
    assert_eq!(
        (names(completion.tokens()), names(completion.rules())),
        (vec!["NAME"], vec!["Value"])
    );
    assert_eq!(names(completion.open()), ["Line", "Block", "Line", "File"]);
}

#[test]
fn nothing_comes_in_a_comment_and_any_offset_serves() {
    assert!(at_caret("pass # a|\n").tokens().is_empty());
    assert_eq!(g::File.complete("é", 1).word().range(), 0..0);
    assert!(g::File.complete("", usize::MAX).can_end());
}

#[test]
fn comments_are_found_wherever_they_hang() {
    let tree = g::File.tree("# a\nsay x # b\n# c\nsay y # d").unwrap();
    let comments = |all: &mut dyn Iterator<Item = Node<'_, '_>>| {
        String::from_iter(all.filter(|node| node.kind() == g::kind::COMMENT).map(Node::text))
    };
    let value = tree.covering(8..9).parent().unwrap();
    assert_eq!((value.name(), comments(&mut value.skipped_after())), ("Value", "# b# c".into()));
    assert_eq!(comments(&mut value.parent().unwrap().skipped_before()), "# a");
    assert_eq!(comments(&mut tree.root().skipped_after()), "# d");
    assert_eq!(tree.covering(8..20), tree.root());
}

#[test]
fn an_owned_tree_is_the_same_tree() {
    fn kept(tree: impl Send + Sync + 'static + Into<OwnedTree>) -> OwnedTree {
        tree.into()
    }
    let tree = g::File.tree("say x").unwrap();
    assert_eq!(kept(tree.clone().into_owned()).to_string(), tree.to_string());
}

#[test]
fn a_tree_serializes_flat() {
    let tree = g::File.tree("say x").unwrap();
    let value = tree.node_at(4).unwrap().parent().unwrap();
    assert_eq!(
        serde_json::to_value(value).unwrap(),
        serde_json::json!([
            { "name": "Value", "role": "rule", "start": 4, "end": 5, "parent": null, "text": null },
            { "name": "NAME", "role": "token", "start": 4, "end": 5, "parent": 0, "text": "x" },
        ])
    );
    assert_eq!(serde_json::to_value(&tree).unwrap()[0]["name"], "File");
}

#[test]
fn lines_agree_with_counting_by_hand() {
    let mut rng = fastrand::Rng::with_seed(1);
    type Width = fn(char) -> usize;
    let widths: [(Unit, Width); 3] =
        [(Unit::Characters, |_| 1), (Unit::Bytes, char::len_utf8), (Unit::Utf16, char::len_utf16)];
    for _ in 0..300 {
        let pieces = Vec::from_iter(
            (0..rng.usize(..12))
                .map(|_| rng.choice(["a", "é", "語", "😀", "\n", "\r\n", "\ra"]).unwrap()),
        );
        let text = pieces.concat();
        let lines = Lines::new(&text);
        for (count, (unit, width)) in
            (0..=pieces.len()).flat_map(|count| widths.map(|one| (count, one)))
        {
            let before = pieces[..count].concat();
            let split = before.replace("\r\n", "\n");
            let split = Vec::from_iter(split.split(['\n', '\r']));
            let position = Position {
                line: split.len(),
                column: 1 + split.last().unwrap().chars().map(width).sum::<usize>(),
            };
            assert_eq!(
                (lines.position(before.len(), unit), lines.offset(position, unit)),
                (position, before.len()),
                "{text:?}"
            );
        }
        assert_eq!(
            lines.offset(Position { line: usize::MAX, column: usize::MAX }, Unit::Utf16),
            text.len()
        );
    }
}

#[test]
fn an_error_of_ones_own_shows_as_the_parsers_do() {
    let text = "say x\nsay y";
    let error: Error = Error::custom(10..11, "no {y}").located_in(text);
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Custom, "2:5: no {y}".into()));
    assert!(error.snippet(text).ends_with("2 | say y\n  |     ^"));
}

rrp_grammar! {
    mod dots;
    skip " +";
    token ID = "[a-z]+";
    token GREEK = "[α-ω]+";
    token TAG = "<[a-z]*>";
    pub S = ID Rest | "." $* GREEK | (ID | "type" | TAG) (")" | TAG)?;
    Rest = ")" (A (ID | "if") "b" | B (ID | "if") ID) | "b"? TAG TAG $ GREEK+;
    #[lookahead] A = "." "." ("type" | "if") | ".";
    B = "." "." ("type" | "if") | GREEK;
}

#[test]
fn a_repair_that_leaves_out_the_word_does_not_change_what_can_come_there() {
    for steps in (0..300).step_by(10) {
        let completion = dots::S.max_repair_steps(steps).complete(" a ) . . type type b ", 14);
        let names = Vec::from_iter(completion.tokens().iter().map(rrp::Candidate::name));
        assert_eq!((names, completion.can_end()), (vec!["\"if\"", "ID"], false), "{steps}");
    }
}
