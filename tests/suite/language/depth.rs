//! The limit on nesting, and inputs that would overflow a recursive parser's stack.

use rrp::{ErrorKind, rrp_grammar};

rrp_grammar! {
    mod g;
    skip " ";
    pub Nested = "(" Nested? ")";
    pub Right = "x" Right?;
    pub Left = Left "x" | "x";
    pub Flat = "x" $ "+";
    pub Sum = Product $ "+";
    Product = Atom $ "*";
    Atom = "x" | "(" Sum ")";
    pub FalseStarts = ("a" "b" | Inner)*;
    Inner = "a" "c"+;
}

fn nested(depth: usize) -> String {
    "(".repeat(depth) + &")".repeat(depth)
}

fn kind<T>(result: Result<T, rrp::Error>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn the_default_limit_is_ten_thousand() {
    assert_eq!(kind(g::Nested.parse(&nested(10_000))), None);
    assert_eq!(kind(g::Nested.parse(&nested(10_001))), Some(ErrorKind::TooDeep));
    assert_eq!(kind(g::Nested.tree(&nested(10_000))), None);
    assert_eq!(kind(g::Nested.tree(&nested(10_001))), Some(ErrorKind::TooDeep));
}

#[test]
fn a_handle_can_have_another_limit() {
    let shallow = g::Nested.max_depth(3);
    assert_eq!(kind(shallow.parse("((()))")), None);
    let error = shallow.parse("(((())))").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::TooDeep, 3..4));
    assert!(!error.is_incomplete());
    assert_eq!(kind(g::Nested.max_depth(usize::MAX).parse(&nested(20_000))), None);
}

#[test]
fn right_recursion_counts() {
    assert_eq!(kind(g::Right.max_depth(3).parse("xxx")), None);
    assert_eq!(kind(g::Right.max_depth(3).parse("xxxx")), Some(ErrorKind::TooDeep));
}

#[test]
fn repeats_and_left_recursion_do_not_count() {
    assert_eq!(kind(g::Flat.max_depth(1).parse("x+x+x+x")), None);
    assert_eq!(kind(g::Left.max_depth(1).parse("xxxx")), None);
}

#[test]
fn rules_that_begin_at_one_token_count_once() {
    assert_eq!(kind(g::Sum.max_depth(3).parse("((x))")), None);
    assert_eq!(kind(g::Sum.max_depth(3).parse("((((x))))")), Some(ErrorKind::TooDeep));
}

#[test]
fn a_rule_that_only_might_have_begun_does_not_count() {
    let text = "a b ".repeat(1_000_000);
    assert_eq!(kind(g::FalseStarts.max_depth(2).parse(&text)), None);
    assert_eq!(kind(g::FalseStarts.tree(&text)), None);
}

#[test]
fn a_million_open_parentheses_are_a_depth_error() {
    let text = "(".repeat(1_000_000);
    assert_eq!(kind(g::Sum.parse(&text)), Some(ErrorKind::TooDeep));
    assert_eq!(kind(g::Sum.tree(&text)), Some(ErrorKind::TooDeep));
}

#[test]
#[ignore = "slow without optimisation"]
fn an_error_after_a_million_flat_terms_is_a_syntax_error() {
    let error = g::Sum.parse(&("x+".repeat(1_000_000) + ")")).unwrap_err();
    assert_eq!((error.kind(), error.column()), (ErrorKind::UnexpectedToken, 2_000_001));
}

#[test]
fn deep_trees_are_built_printed_and_dropped_without_recursion() {
    const DEPTH: usize = 200_000;
    let (parentheses, letters) = (nested(DEPTH), "x".repeat(DEPTH));
    for tree in [g::Nested.max_depth(DEPTH).tree(&parentheses), g::Left.tree(&letters)] {
        let tree = tree.unwrap();
        assert!(tree.to_string().len() > DEPTH);
        assert!(format!("{tree:#}").lines().count() >= DEPTH);
    }
}

#[test]
fn all_calls_agree_on_the_depth_of_empty_rules() {
    rrp::rrp_grammar! {
        mod empty;
        pub S = E $ "b";
        E = "a"?;
    }
    for (depth, text, kind) in [
        (0, "", Some(rrp::ErrorKind::TooDeep)),
        (0, "?", Some(rrp::ErrorKind::InvalidToken)),
        (1, "", None),
    ] {
        let parser = empty::S.max_depth(depth);
        assert_eq!(parser.parse(text).err().map(|error| error.kind()), kind);
        assert_eq!(parser.tree(text).err().map(|error| error.kind()), kind);
    }
}

#[test]
fn a_stream_judges_the_depth_of_an_empty_rule_as_parse_does() {
    rrp_grammar! {
        mod climbs;
        pub All = (Line ";")+ | #[lookahead] "a" ";" ";" ";";
        Line: u8 = "a" Rest;
        Rest: u8 = n:Nothing "b"? { n };
        Nothing: u8 = { 0 };
    }
    for limit in 0..4 {
        let (parser, text) = (climbs::All.max_depth(limit), "a;a;");
        let mut stream = parser.stream();
        stream.push(text);
        stream.finish();
        assert_eq!(kind(stream.next().unwrap()), kind(parser.parse(text)), "{limit}");
    }
}
