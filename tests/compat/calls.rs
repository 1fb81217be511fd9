//! Handles, errors and trees.

use rrp::{BoxError, Error, ErrorKind, Kind, Node, Repair, Tree};

rrp::rrp_grammar! {
    mod nest;
    skip SPACE = " +";
    token NUM = "[0-9]+";
    pub Nest: u8 = n:NUM { n.parse()? } | "[" Nest "]";
}

const LIMITED: nest::NestParser =
    nest::Nest.max_depth(2).max_length(12).max_errors(0).max_repair_steps(100);

#[test]
fn errors() {
    let error: Error<BoxError> = nest::Nest.parse("[1 2").unwrap_err();
    assert_eq!((error.line(), error.column(), std::ops::Range::from(error.span())), (1, 4, 3..4));
    assert_eq!(
        (error.span().len(), error.span().is_empty(), error.span().range()),
        (1, false, 3..4)
    );
    assert_eq!(
        (error.kind(), error.expected(), error.is_incomplete()),
        (ErrorKind::UnexpectedToken, &[r#""]""#][..], false)
    );
    assert_eq!(error.message().to_string(), r#"expected "]", found "2""#);
    assert!(error.action_error().is_none() && error.snippet("[1 2").contains('^'));
    assert!(miette::Diagnostic::labels(&error).is_some());
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();

    let kind = |text: &str| LIMITED.parse(text).unwrap_err().kind();
    let kinds = ["?", "999", "[[[1]]]", "1            "].map(kind);
    assert_eq!(
        kinds,
        [ErrorKind::InvalidToken, ErrorKind::Action, ErrorKind::TooDeep, ErrorKind::TooLong]
    );
    assert_eq!(LIMITED.recover("[1").1[0].kind(), ErrorKind::TooManyErrors);
}

#[test]
fn repairs() {
    let (value, errors) = nest::Nest.recover("[1");
    let [repair]: &[Repair] = errors[0].repairs() else { panic!("one repair") };
    assert_eq!((value, repair.is_insertion(), repair.span().start), (Some(1), true, 2));
    assert_eq!(
        (repair.to_string(), errors[0].opened_at().unwrap().start),
        (r#"missing "]""#.into(), 0)
    );
    assert!(nest::Nest.recover_tree("[1").0.leaves().any(Node::is_missing));
    assert!(nest::Nest.recover_tree("[1?]").0.leaves().any(Node::is_error));
}

#[test]
fn trees() {
    let tree: Tree<'_> = nest::Nest.tree("[ 1]").unwrap();
    assert_eq!(tree.to_string(), r#"(Nest "[" (Nest "1") "]")"#);
    assert_eq!(format!("{tree:#}").lines().count(), 5);
    let root: Node<'_, '_> = tree.root();
    assert_eq!(
        (root.children().count(), root.children_with_skipped().count(), root.descendants().count()),
        (3, 4, 5)
    );
    let kinds: Vec<Kind> =
        [1, 2].iter().map(|&offset| tree.node_at(offset).unwrap().kind()).collect();
    assert_eq!(kinds, [nest::kind::SPACE, nest::kind::NUM]);
    let last = tree.leaves().next_back().unwrap();
    assert_eq!(
        (last.name(), last.text(), last.span().start, last.parent()),
        (r#""]""#, "]", 3, Some(root))
    );
    assert!(
        root.is_rule() && last.is_token() && !last.is_skipped() && root.kind() == nest::kind::Nest
    );
}
