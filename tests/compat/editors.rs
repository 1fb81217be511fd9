//! Views, the ways between nodes, lines, errors of one's own, and completion.

use rrp::{Error, ErrorKind, Lines, OwnedTree, Position, Unit};

rrp::rrp_grammar! {
    #[views] mod g;
    skip " ";
    token NAME = "[a-z]+";
    pub List = "[" items:Item* "]" tail:"!"?;
    Item = #[name(Pair)] "pair" key:NAME value:Item | List | NAME;
}

#[test]
fn views_give_parts() {
    use g::view::{Item, ItemPair, List};
    let tree: OwnedTree = g::List.tree("[a pair b []]").unwrap().into_owned();
    let root = List::cast(tree.root()).unwrap();
    let describe = |item| match item {
        Item::Pair(pair) => pair.key().text(),
        Item::List(list) => list.node().text(),
        Item::NAME(name) | Item::Missing(name) => name.text(),
    };
    assert_eq!(
        (root.items().map(describe).collect::<Vec<_>>(), root.tail()),
        (vec!["a", "b"], None)
    );
    let pair = ItemPair::cast(tree.covering(3..9)).unwrap().node();
    assert_eq!(pair.previous_sibling().unwrap().next_sibling(), Some(pair));
    assert_eq!(
        (pair.ancestors().count(), pair.skipped_before().count(), pair.skipped_after().count()),
        (1, 1, 0)
    );
    assert_eq!(
        (tree.text().len(), tree.leaves().count(), tree.node_at(1).unwrap().text()),
        (13, 10, "a")
    );
}

#[test]
fn completion_lines_and_errors() {
    let completion = g::List.complete("[pa", 3);
    let pair = completion.tokens().iter().find(|token| token.text() == Some("pair")).unwrap();
    assert_eq!(
        (pair.name(), completion.word().range(), completion.can_end()),
        ("\"pair\"", 1..3, false)
    );
    assert_eq!((completion.rules().len(), completion.open()[0].kind()), (2, g::kind::List));

    let (lines, position) = (Lines::new("a\néb"), Position { line: 2, column: 2 });
    assert_eq!([Unit::Characters, Unit::Utf16].map(|unit| lines.position(4, unit)), [position; 2]);
    assert_eq!(lines.offset(position, Unit::Bytes), 2);

    let error: Error = Error::custom(0..1, "mine").located_in("a");
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Custom, "1:1: mine".to_owned()));
}
