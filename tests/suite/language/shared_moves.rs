//! A move keeps its token's text if any production wants it, and every other must then find it.

use rrp::rrp_grammar;

rrp_grammar! {
    mod g;
    skip " ";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";

    pub Let: (&str, &str) = ID "=" Name;
    Name: &str = n:(ID | "type") { n };

    pub Turned: (&str, &str) = ID "=" KeywordFirst;
    KeywordFirst: &str = n:("type" | ID) { n };

    pub Arg: String = v:(ID | NUM) { v.to_owned() } | k:ID "=" v:NUM { format!("{k}:{v}") };
    pub Args: Vec<String> = Arg $ ",";
}

#[test]
fn a_keyword_that_may_be_a_name_has_its_own_text() {
    for (text, value) in [("x = type", ("x", "type")), ("x = y", ("x", "y"))] {
        assert_eq!(g::Let.parse(text).unwrap(), value);
        assert_eq!(g::Turned.parse(text).unwrap(), value);
    }
}

#[test]
fn a_choice_of_tokens_works_where_another_alternative_keeps_one_of_them() {
    assert_eq!(g::Arg.parse("1").unwrap(), "1");
    assert_eq!(g::Args.parse("a, 1, b = 2, 3, c").unwrap(), ["a", "1", "b:2", "3", "c"]);
}
