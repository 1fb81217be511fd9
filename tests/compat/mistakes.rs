//! Mistakes that the grammar knows.

rrp::rrp_grammar! {
    mod g;
    skip " ";
    token NUM = "[0-9]+";
    pub All: Vec<&str> = Statement*;
    Statement: &str = "print" "(" NUM ")" ";" | #[error = "`print` needs parentheses"] "print" NUM ";";
}

#[test]
fn a_known_mistake_is_an_error_with_its_message() {
    let error = g::All.parse("print(1); print 2;").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (rrp::ErrorKind::Mistake, 10..18));
    assert_eq!(error.message().to_string(), "`print` needs parentheses");
    assert!(g::All.tree("print 2;").is_err());
}

#[test]
fn recovery_keeps_its_value() {
    let (value, errors) = g::All.recover("print 1; print(2);");
    assert_eq!((value, errors.len()), (Some(vec!["1", "2"]), 1));
}

#[test]
fn it_is_not_offered() {
    assert_eq!(g::All.parse("print").unwrap_err().expected(), [r#""(""#]);
}
