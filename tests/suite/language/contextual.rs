//! `#[contextual]`: the lexer looks only for what can come next.

use crate::compile::{messages, only_message};

#[test]
fn a_soft_keyword_is_a_name_elsewhere() {
    rrp::rrp_grammar! {
        #[contextual] mod g;
        skip " ";
        token NAME = "[a-z]+";
        pub S: (&str, &str) = "import" NAME "as" NAME;
    }
    assert_eq!(g::S.parse("import as as import").unwrap(), ("as", "import"));
    assert_eq!(
        g::S.parse("import x y").unwrap_err().to_string(),
        r#"1:10: expected "as", found "y""#
    );
}

#[test]
fn two_closing_angles_beside_a_shift() {
    rrp::rrp_grammar! {
        #[contextual] mod g;
        skip " ";
        token NAME = "[a-z]+";
        pub S: (usize, usize) = depth:Type "=" terms:NAME $ ">>" { (depth, terms.len()) };
        Type: usize = NAME inner:("<" Type ">")? { inner.map_or(0, |depth| depth + 1) };
    }
    assert_eq!(g::S.parse("a<b<c>>=x>>y").unwrap(), (2, 2));
    assert!(g::S.parse("a=x> >y").is_err());
}

#[test]
fn a_merged_lookahead_does_not_change_which_token_wins() {
    rrp::rrp_grammar! {
        #[contextual] mod g;
        skip " ";
        token ID = "[a-z]+";
        pub S = "a" X "k" | "b" X ID;
        X = "x"+;
    }
    assert!(g::S.parse("b x k").is_ok() && g::S.parse("a x k").is_ok());
    assert!(g::S.parse("a x j").is_err());
}

#[test]
fn regexes_may_overlap_if_they_never_compete() {
    rrp::rrp_grammar! {
        #[contextual] mod g;
        token LOW = "[0-5]+";
        token HIGH = "[3-9]+";
        pub S: (&str, &str) = LOW "-" HIGH;
    }
    assert_eq!(g::S.parse("03-39").unwrap(), ("03", "39"));
    let tokens = r#"token LOW = "[0-5]+"; token HIGH = "[3-9]+";"#;
    assert!(only_message(&format!("{tokens} pub S = LOW \"-\" HIGH;")).contains("both match `3`"));
    assert_eq!(messages(r#"token LOW = "[0-5]+"; pub S = LOW;"#), [""; 0]);
}

#[test]
fn recovery_reads_each_token_in_its_context() {
    rrp::rrp_grammar! {
        #[contextual] mod g;
        skip " ";
        token KEY = "[a-z0-9]+";
        token NUM = "[0-9]+";
        pub S: Vec<(&str, &str)> = (KEY "=" NUM ";")*;
    }
    let (value, errors) = g::S.recover("1 2; b = x 3; c = 4;");
    assert_eq!(value.unwrap(), [("1", "2"), ("b", "3"), ("c", "4")]);
    let repairs: Vec<String> = errors.iter().map(|error| error.repairs()[0].to_string()).collect();
    assert_eq!(repairs, [r#"missing "=""#, r#"unexpected "x""#]);
}
