//! When actions run, and how they fail.

use rrp::{ErrorKind, rrp_grammar};
use std::cell::RefCell;
use std::num::ParseIntError;

thread_local! {
    static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn log(event: &str) {
    LOG.with_borrow_mut(|log| log.push(event.to_string()));
}

fn logged() -> String {
    LOG.take().join(" ")
}

#[test]
fn actions_run_once_each_in_the_order_of_reduction() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub List = "[" Item* "]" { log("list") };
        Item = n:N { log(n) } | List { log("item") };
    }
    g::List.parse("[1[2]3]").unwrap();
    assert_eq!(logged(), "1 2 list item 3 list");
}

#[test]
fn actions_of_groups_wait_for_the_enclosing_rule() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub S = (("a" { log("inner") }) Rule { log("outer") }) (n:N { log(n) })* Rule { log("S") };
        Rule = "r" { log("rule") };
    }
    g::S.parse("ar12r").unwrap();
    assert_eq!(logged(), "rule rule inner outer 1 2 S");
}

#[test]
fn actions_of_items_and_separators_alternate() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub S = (n:N { log(n) }) $ ("," { log("comma") });
    }
    g::S.parse("1,2,3").unwrap();
    assert_eq!(logged(), "1 comma 2 comma 3");
}

#[test]
fn actions_of_templates_and_inline_rules_wait_too() {
    rrp_grammar! {
        mod g;
        pub S = Inline Wrapped<Rule> Rule { log("S") };
        #[inline] Inline = "i" { log("inline") };
        Wrapped<X> = "(" X ")" { log("template") };
        Rule = "r" { log("rule") };
    }
    g::S.parse("i(r)r").unwrap();
    assert_eq!(logged(), "rule rule inline template S");
}

#[test]
fn a_rule_of_its_own_has_an_effect_in_mid_rule() {
    rrp_grammar! {
        mod g;
        pub Block = "{" Enter Block* "}" { log("leave") };
        Enter = { log("enter") };
    }
    g::Block.parse("{{}{}}").unwrap();
    assert_eq!(logged(), "enter enter leave enter leave leave");
}

#[test]
#[cfg(debug_assertions)]
fn a_backtrace_names_the_rule() {
    rrp::rrp_grammar! { mod traced; pub Greeting: String = "hi" { std::backtrace::Backtrace::force_capture().to_string() }; }
    assert!(traced::Greeting.parse("hi").unwrap().contains("reduce_Greeting"));
}

#[test]
fn a_tree_runs_no_action() {
    rrp_grammar! { mod g; pub S: u8 = "a" { log("ran"); "300".parse()? }; }
    assert_eq!(g::S.tree("a").unwrap().to_string(), r#"(S "a")"#);
    assert_eq!(logged(), "");
}

#[test]
fn reporting_an_error_runs_no_action_again() {
    rrp_grammar! { mod g; token N = "[0-9]"; pub S = Item* ";"; Item = n:N "," { log(n) }; }
    assert!(g::S.parse("1,2,3").is_err());
    assert!("1 2".starts_with(&logged()));
}

rrp_grammar! {
    mod bytes;
    skip r"\s+";
    token NUM = "[0-9]+";
    pub List: Vec<u8> = Byte $ ",";
    Byte: u8 = "#" n:NUM { n.parse()? } | "!" n:NUM { return Err(format!("no {n}").into()) };
    pub InGroup: Vec<u8> = "[" ("#" n:NUM { n.parse()? })* "]";
    pub Early: u8 = n:NUM {
        if n.len() > 3 {
            return Err("too long".into());
        }
        n.parse()?
    };
}

#[test]
fn a_failure_carries_the_span_of_its_alternative() {
    let error = bytes::List.parse("#1,\n  # 300 , #2").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 6..11));
    assert_eq!(error.to_string(), "2:3: number too large to fit in target type");
    assert!(error.action_error().unwrap().is::<ParseIntError>());
    assert!(error.expected().is_empty() && !error.is_incomplete());
}

#[test]
fn a_failure_in_a_group_carries_the_span_of_the_groups_alternative() {
    assert_eq!(bytes::InGroup.parse("[ #1 #300 #2 ]").unwrap_err().span().range(), 5..9);
}

#[test]
fn an_action_may_return_an_error() {
    assert_eq!(
        bytes::List.parse("!7").unwrap_err().into_action_error().unwrap().to_string(),
        "no 7"
    );
    assert_eq!(bytes::Early.parse("0001").unwrap_err().to_string(), "1:1: too long");
    assert_eq!(bytes::Early.parse("001").unwrap(), 1);
}

#[test]
fn the_error_type_can_be_the_users_and_needs_no_trait() {
    enum Fault {
        Number,
        Zero,
    }
    impl From<ParseIntError> for Fault {
        fn from(_: ParseIntError) -> Fault {
            Fault::Number
        }
    }
    rrp_grammar! {
        mod g;
        type Error = Fault;
        token NUM = "[0-9]+";
        pub S: u8 = n:NUM {
            match n.parse()? {
                0 => return Err(Fault::Zero),
                n => n,
            }
        };
    }
    let fault = |text| g::S.parse(text).err().and_then(rrp::Error::<Fault>::into_action_error);
    assert_eq!(g::S.parse("7").ok(), Some(7));
    assert!(matches!(fault("0"), Some(Fault::Zero)));
    assert!(matches!(fault("256"), Some(Fault::Number)));
    assert!(fault("x").is_none());
}

#[test]
fn an_action_may_parse_with_the_same_grammar() {
    rrp_grammar! {
        mod g;
        token QUOTED = "'[^']*'";
        pub S: usize = xs:"x"+ { xs.len() } | q:QUOTED { 10 * g::S.parse(q.trim_matches('\''))? };
    }
    assert_eq!(g::S.parse("'xxx'").unwrap(), 30);
}
