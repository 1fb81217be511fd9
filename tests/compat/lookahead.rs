//! More than one token, priorities, and a token that switches modes.

use rrp::ErrorKind;

rrp::rrp_grammar! {
    mod statements;
    skip " ";
    token NAME = "[a-z]+";

    pub Statement: u8 = Type "*" NAME ("=" NAME)? { 0 } | Value ("*" NAME)+ { 1 } | "!" Now;
    #[lookahead] Type = #[priority(1)] NAME;
    Value = NAME;
    Now: u8 = NAME "?"? { 2 } | #[priority(1)] NAME { 3 };
}

rrp::rrp_grammar! {
    mod fields;
    #[push(name)] token "{";
    mode name {
        token NAME = "[a-z]+";
        #[pop] #[push(format)] token ":";
    }
    mode format {
        token FORMAT = "[^}]+";
        #[pop] token "}";
    }
    pub Fields: Vec<(&str, &str)> = ("{" NAME ":" FORMAT "}")*;
}

#[test]
fn readings_and_priorities() {
    let values = ["a * b", "a * b * c", "! a ?", "! a"];
    assert_eq!(values.map(|text| statements::Statement.parse(text).unwrap()), [0, 1, 2, 3]);
    let error = statements::Statement.max_readings(1).parse("a * b * c").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooManyReadings));
    assert_ne!(error.kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_switch_of_modes() {
    assert_eq!(fields::Fields.parse("{a:b:c}{d:e}").unwrap(), [("a", "b:c"), ("d", "e")]);
}
