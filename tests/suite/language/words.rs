//! `#[word]`, `soft`, and the names and cases of literals.

use crate::compile::{messages, only_message};

#[test]
fn a_word_is_never_split_and_a_keyword_stays_reserved() {
    rrp::rrp_grammar! {
        #[contextual] mod g;
        skip " ";
        #[word] token NAME = "[a-z]+";
        pub S = "if" NAME $ "or" "then" NAME | NAME "=" NAME | "class" NAME;
    }
    accepted!(g::S, "if a or der then order");
    assert_eq!(
        refused!(g::S, "if a order then b").to_string(),
        r#"1:6: expected "or" or "then", found "order""#
    );
    assert_eq!(refused!(g::S, "iffy thence").column(), 6);
    assert_eq!(refused!(g::S, "x = class").to_string(), r#"1:5: expected NAME, found "class""#);
}

rrp::rrp_grammar! {
    mod cases;
    skip " ";
    token NAME = "[a-z]+";
    soft "match" "case" as NAME;
    pub S: String =
        "match" subject:NAME ":" { format!("match on {subject}") }
        | name:NAME "=" values:NAME+ { format!("{name} is {values:?}") }
        | "show" "case"? name:NAME { format!("show {name}") }
        | "one" which:("case" { "keyword" } | NAME) { which.to_owned() };
}

#[test]
fn a_soft_keyword_stands_wherever_its_name_does() {
    assert_eq!(accepted!(cases::S, "match match:").0, "match on match");
    assert_eq!(accepted!(cases::S, "match = case x").0, r#"match is ["case", "x"]"#);
    assert_eq!(accepted!(cases::S, "show case").0, "show case");
    assert_eq!(accepted!(cases::S, "show case case").0, "show case");
    let tree = cases::S.tree("match match:").unwrap();
    assert_eq!(
        Vec::from_iter(tree.root().children().map(|node| node.name())),
        ["\"match\"", "NAME", "\":\""]
    );
}

#[test]
fn where_one_rule_reads_it_both_ways_it_is_the_keyword() {
    assert_eq!(accepted!(cases::S, "one case").0, "keyword");
    assert_eq!(accepted!(cases::S, "one match").0, "match");
}

#[test]
fn where_it_is_only_a_name_messages_and_repairs_say_so() {
    assert_eq!(refused!(cases::S, "x =").expected(), ["NAME"]);
    assert_eq!(refused!(cases::S, "=").expected(), ["\"match\"", "\"one\"", "\"show\"", "NAME"]);
    assert_eq!(cases::S.recover("x =").0, None);
    assert_eq!(cases::S.recover_tree("x =").0.to_string(), r#"(S "x" "=" (MISSING NAME))"#);
}

#[test]
fn two_readings_that_survive_are_a_conflict() {
    let rules = r#"token NAME = "[a-z]+"; soft "await" as NAME; pub E = "await" E | A | A "(" ")" | "(" E ")"; A = NAME;"#;
    let message = only_message(rules);
    assert!(message.contains("conflict") && message.contains("await"), "{message}");
}

#[test]
fn as_a_name_it_has_the_level_of_the_name() {
    rrp::rrp_grammar! {
        mod g;
        skip " ";
        token NAME = "[a-z]+";
        token NUM = "[0-9]";
        soft "mod" as NAME;
        left "+";
        left NAME;
        pub E: String = n:NUM { n.into() } | a:E op:NAME b:E { format!("({a} {op} {b})") } | a:E "+" b:E { format!("({a} + {b})") };
    }
    assert_eq!(accepted!(g::E, "1 + 2 mod 3 mod 4 + 5").0, "((1 + ((2 mod 3) mod 4)) + 5)");
}

#[test]
fn a_soft_keyword_of_your_own_lexer() {
    rrp::rrp_grammar! {
        mod g;
        type Token = char;
        token "k" = 'k';
        token NAME = 'a'..='j';
        soft "k" as NAME;
        pub S: usize = "k" name:NAME { name.start };
    }
    assert_eq!(g::S.parse([(Ok::<_, ()>('k'), 0..1), (Ok('k'), 2..3)]).unwrap(), 2);
}

#[test]
fn a_literal_can_name_its_kind() {
    rrp::rrp_grammar! { mod g; token "+" as PLUS; token "`" as TICK; pub S = "+" "`"; }
    let tree = g::S.tree("+`").unwrap();
    assert_eq!(
        Vec::from_iter(tree.leaves().map(|leaf| leaf.kind())),
        [g::kind::PLUS, g::kind::TICK]
    );
    assert_eq!(refused!(g::S, "").expected(), ["\"+\""]);
}

#[test]
fn iu_folds_all_letters_and_i_only_ascii() {
    rrp::rrp_grammar! { mod g; pub S = "если"iu | "écrire"i | "kiss"iu; }
    for text in ["Если", "ЕСЛИ", "éCRIRE", "\u{212a}iſS"] {
        accepted!(g::S, text);
    }
    refused!(g::S, "Écrire");
}

#[test]
fn the_new_words_are_not_reserved() {
    let rules = r#"pub soft = layout scanner fragment EOF; layout = "a"; scanner = "b"; fragment = "c"; token EOF = "d";"#;
    assert_eq!(messages(rules), [""; 0]);
    rrp::rrp_grammar! { mod g; pub S = "a" EOF; EOF = "b"; }
    accepted!(g::S, "ab");
}

macro_rules! sql {
    ($($keyword:literal)*) => {
        rrp::rrp_grammar! {
            mod sql;
            skip r"\s+";
            token NAME = "[a-zA-Z_][a-zA-Z0-9_]*";
            token NUM = "[0-9]+";
            soft $($keyword)* "set"i "show"i "value"i as NAME;
            left "or"i;
            nonassoc "=";

            pub Script: Vec<String> = (Statement ";")*;
            Statement: String =
                "select"i columns:Column % "," "from"i table:NAME filter:("where"i Expr)? { format!("{columns:?} of {table} if {filter:?}") }
                | "set"i option:($($keyword)|*) "value"i? value:NUM { format!("{option} to {value}") }
                | "show"i name:NAME { format!("show {name}") }
                | "drop"i name:NAME { format!("drop {name}") };
            Column: String = value:Expr alias:("as"i? NAME)? { value + alias.unwrap_or("") };
            Expr: String = path:NAME % "." { path.join("/") }
                | n:NUM { n.into() }
                | name:NAME "(" arguments:Expr %* "," ")" { format!("{name}{arguments:?}") }
                | a:Expr op:"or"i b:Expr { a + op + &b }
                | a:Expr op:"=" b:Expr { a + op + &b };
        }
        const KEYWORDS: &[&str] = &[$(stringify!($keyword)),*];
    };
}

include!("words_sql.in");

#[test]
fn sql_with_400_soft_keywords() {
    assert_eq!(KEYWORDS.len(), 400);
    for word in KEYWORDS
        .iter()
        .map(|keyword| keyword.trim_end_matches('i').trim_matches('"').to_uppercase())
    {
        let text = format!(
            "select {word}.{word} {word}, {word}(set) from {word} where {word} = 1; set {word} 2; show {word};"
        );
        let (value, tree) = accepted!(sql::Script, &*text);
        let select =
            format!(r#"["{word}/{word}{word}", "{word}[\"set\"]"] of {word} if Some("{word}=1")"#);
        assert_eq!(value, [select, format!("{word} to 2"), format!("show {word}")]);
        assert!(tree.contains(&format!(r#"(Statement "show" "{word}")"#)));
    }
    assert_eq!(refused!(sql::Script, "drop ;").to_string(), r#"1:6: expected NAME, found ";""#);
    let (tree, errors) = sql::Script.recover_tree("drop ; select set from; show value;");
    assert_eq!((errors.len(), tree.to_string().matches("(MISSING NAME)").count()), (2, 2));
}
