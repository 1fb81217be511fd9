//! The lossless tree and how it displays.

use rrp::rrp_grammar;

rrp_grammar! {
    mod g;
    skip r"\s+";
    skip COMMENT = r"#[^\n]*";
    token NUM = "[0-9]+";
    token TEXT = r#""[^"]*""#;
    pub Sum = Product $ "+";
    Product = Atom $ "*";
    Atom = NUM | TEXT | "(" Sum ")";
    pub Block = "{" Marks (NUM ("," NUM)*)? "}";
    pub Marks = "!"*;
}

#[test]
fn a_tree_displays_on_one_line_without_skipped_text() {
    let tree = g::Sum.tree(" 1 + # one\n 2 ").unwrap();
    assert_eq!(tree.to_string(), r#"(Sum (Product (Atom "1")) "+" (Product (Atom "2")))"#);
}

#[test]
fn token_text_is_escaped_as_debug_does() {
    let text = "\"é\n\\\"";
    assert_eq!(g::Sum.tree(text).unwrap().to_string(), format!("(Sum (Product (Atom {text:?})))"));
}

#[test]
fn repeats_and_groups_are_flat_and_an_empty_rule_is_its_name() {
    let tree = g::Block.tree("{ 1, 2, 3 }").unwrap();
    assert_eq!(tree.to_string(), r#"(Block "{" (Marks) "1" "," "2" "," "3" "}")"#);
    assert_eq!(g::Marks.tree("").unwrap().to_string(), "(Marks)");
}

#[test]
fn the_alternate_form_is_indented() {
    let expected = r#"(Block
  "{"
  (Marks
    "!")
  "}")"#;
    assert_eq!(format!("{:#}", g::Block.tree("{!}").unwrap()), expected);
}

#[test]
fn leaves_spell_the_input() {
    for text in ["1", "\u{feff} 1", "  ( 1 # one\n * \"é\" )\t+ 2 # end", "1\n\n"] {
        let tree = g::Sum.tree(text).unwrap();
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        assert!(tree.leaves().all(|leaf| &text[leaf.span().range()] == leaf.text()));
    }
    let only_skipped = g::Marks.tree(" # nothing").unwrap();
    assert_eq!(
        only_skipped.leaves().map(|leaf| leaf.text()).collect::<Vec<_>>(),
        [" ", "# nothing"]
    );
}

#[test]
fn a_named_skip_names_its_leaves() {
    let tree = g::Sum.tree("1 # one\n+ 2 # two").unwrap();
    let comments = tree.leaves().filter(|leaf| leaf.name() == "COMMENT");
    assert_eq!(comments.map(|leaf| leaf.text()).collect::<Vec<_>>(), ["# one", "# two"]);
}

#[test]
fn nodes_lead_to_their_children_and_back() {
    let tree = g::Block.tree(" { ! ! 7 } ").unwrap();
    let children: Vec<_> = tree.root().children().collect();
    let described: Vec<_> = children.iter().map(|node| (node.name(), node.text())).collect();
    assert_eq!(described, [(r#""{""#, "{"), ("Marks", "! !"), ("NUM", "7"), (r#""}""#, "}")]);
    assert!(children.iter().all(|child| child.parent() == Some(tree.root())));
}

#[test]
fn a_node_has_sixteen_bytes() {
    let (text, mut tree) = ("1 + ".repeat(1000) + "2", None);
    let heap = allocation_counter::measure(|| tree = g::Sum.tree(&text).ok());
    assert_eq!(heap.bytes_current as usize, 16 * (1 + tree.unwrap().root().descendants().len()));
}

#[test]
#[ignore = "reads 4 GiB"]
fn a_text_of_over_four_gibibytes_has_a_tree() {
    rrp_grammar! { mod wide; token GAP = "[^a]+"; pub All = One GAP One; One = "a"; }
    let mut bytes = vec![0; (1 << 32) + 9];
    (bytes[0], bytes[(1 << 32) + 8]) = (b'a', b'a');
    let text = String::from_utf8(bytes).unwrap();
    let tree = wide::All.max_length(usize::MAX).tree(&text).unwrap();
    let ends = Vec::from_iter(tree.root().children().map(|child| child.span().end));
    assert_eq!(ends, [1, text.len() - 1, text.len()]);
    assert_eq!(tree.node_at(text.len() - 1).unwrap().parent().unwrap().text(), "a");
}

#[test]
fn a_tree_fails_as_a_parse_does() {
    for text in ["", "1 +", "(1 2", "1 ?"] {
        assert_eq!(
            g::Sum.tree(text).unwrap_err().to_string(),
            g::Sum.parse(text).unwrap_err().to_string()
        );
    }
}

#[test]
fn every_child_lies_within_its_parent() {
    rrp_grammar! {
        mod items;
        skip r"\s+";
        skip COMMENT = "//.*";
        pub File = Item*;
        Item = Vis Head ";";
        Head = Async "fn";
        Vis = "pub"?;
        Async = "async"?;
    }
    let tree = items::File.tree("fn; // c\nfn;").unwrap();
    let comment = tree.leaves().find(|leaf| leaf.name() == "COMMENT").unwrap();
    assert_eq!(comment.parent(), Some(tree.root()));
    let second = tree.root().children().last().unwrap();
    let inside: Vec<String> = second.descendants().map(|node| format!("{node:?}")).collect();
    assert_eq!(inside[..3], ["Vis@9..9", "Head@9..11", "Async@9..9"]);

    let (tree, _) = items::File.recover_tree(" ? fn; ? ");
    assert_eq!(tree.root().text(), "? fn; ?");
}
