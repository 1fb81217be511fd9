//! Broken tokens, and the two places of an error.

rrp::rrp_grammar! {
    mod g;
    skip r"\s+";
    token TEXT = "'[^'\n]*'";
    pub All = (TEXT ";")*;
}

#[test]
fn a_broken_token_is_a_token() {
    let (tree, errors) = g::All.recover_tree("'a;\n'b';");
    let first = tree.leaves().next().unwrap();
    assert!(first.is_broken() && first.is_token() && first.kind() == g::kind::TEXT);
    assert_eq!(errors.len(), 1);
}

#[test]
fn an_error_may_be_noticed_after_its_place() {
    let (_, errors) = g::All.recover_tree("'a'\n'b';");
    assert_eq!((errors[0].line(), errors[0].noticed_at().range()), (1, 4..7));
}
