//! The macro works wherever it stands, whatever names are around it.

use rrp::rrp_grammar;

#[test]
fn any_delimiter_works() {
    rrp_grammar! { mod braces; pub S = "a"; }
    rrp_grammar!(mod parentheses; pub S = "b";);
    rrp_grammar![mod brackets; pub S = "c";];
    assert!(braces::S.parse("a").is_ok());
    assert!(parentheses::S.parse("b").is_ok());
    assert!(brackets::S.parse("c").is_ok());
}

#[test]
fn inside_a_function_its_local_items_are_seen() {
    #[derive(Debug, PartialEq)]
    enum Expr {
        Leaf(usize),
    }
    use Expr::Leaf;
    const FACTOR: usize = 10;
    fn scale(count: usize) -> usize {
        count * FACTOR
    }
    rrp_grammar! { mod g; pub Expr: Expr = all:"x"* { Leaf(scale(all.len())) }; }
    assert_eq!(g::Expr.parse("xx").unwrap(), Expr::Leaf(20));
}

const WHERE: &str = "outer";

mod inner {
    const WHERE: &str = "inner";

    rrp::rrp_grammar! {
        pub mod g;
        pub S: [&'static str; 3] = "x" { [WHERE, self::WHERE, super::WHERE] };
    }
}

#[test]
fn paths_resolve_where_the_macro_stands() {
    assert_eq!(inner::g::S.parse("x").unwrap(), ["inner", "inner", "outer"]);
}

#[allow(dead_code, non_upper_case_globals, non_camel_case_types, unused_macros)]
mod crowded {
    pub struct Result;
    pub struct Option;
    pub struct Vec;
    pub struct Box;
    pub struct Error;
    pub struct Span;
    pub struct Default;
    pub struct Some;
    pub struct None;
    pub struct Ok;
    pub struct Err;
    pub struct str;
    pub struct usize;
    pub struct u8;
    pub trait Into {}
    pub trait From {}
    mod core {}
    mod std {}
    mod alloc {}
    const value: () = ();
    const text: () = ();
    const input: () = ();
    const span: () = ();
    const handle: () = ();
    const error: () = ();
    const state: () = ();
    fn drop() {}
    macro_rules! vec {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }

    ::rrp::rrp_grammar! {
        pub mod g;
        skip " ";
        token NUM = "[0-9]+";
        pub Sum: i64 = sign:"-"? terms:@Term $ ops:("+" | "plus") {
            terms.value.iter().sum::<i64>() + sign.map_or(0, |_| 100) + ops.len() as i64
        };
        Term: i64 = n:NUM { n.parse()? } | "(" Sum ")" | "here" { span!().start as i64 };
        pub Own: (Result, Vec, Error) = "own" { (Result, Vec, Error) };
    }
}

#[test]
fn the_users_names_may_shadow_the_prelude() {
    assert_eq!(crowded::g::Sum.parse("- 1 + (here)").unwrap(), 109);
    assert!(crowded::g::Own.parse("own").is_ok());
}

#[no_implicit_prelude]
mod bare {
    ::rrp::rrp_grammar! {
        pub mod g;
        token N = "[0-9]";
        pub S: usize = all:(N "!"?)* last:@"."? { all.len() + last.span.end };
    }
}

#[test]
fn no_prelude_is_needed() {
    assert_eq!(bare::g::S.parse("1!2.").unwrap(), 6);
}

#[test]
fn rules_may_have_awkward_names() {
    rrp_grammar! {
        mod g;
        pub Self_ = token r#type skip left Option Größe;
        pub token = "a";
        pub r#type = "b";
        skip = "c";
        left = "d";
        pub Option = "e";
        pub Größe = "f";
    }
    let expected =
        r#"(Self_ (token "a") (type "b") (skip "c") (left "d") (Option "e") (Größe "f"))"#;
    assert_eq!(g::Self_.tree("abcdef").unwrap().to_string(), expected);
    assert!(g::token.parse("a").is_ok() && g::r#type.parse("b").is_ok());
}

#[test]
fn bindings_may_have_the_names_that_generated_code_would_choose() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub S: String = text:N span:N value:N handle:N r#type:N input:(self_:N { self_ })
            { format!("{text}{span}{value}{handle}{type}{input}{}", span!().end) };
    }
    assert_eq!(g::S.parse("123456").unwrap(), "1234566");
}

#[test]
fn a_users_macro_may_pass_any_fragment() {
    macro_rules! list_of {
        ($module:ident, $visibility:vis $rule:ident, $regex:literal, $between:expr, $item:ty, |$text:ident| $convert:expr) => {
            rrp_grammar! {
                $visibility mod $module;
                token ITEM = $regex;
                pub $rule: Vec<$item> = "[" items:Item %* $between "]" { items };
                Item: $item = $text:ITEM { $convert };
            }
        };
    }
    list_of!(numbers, pub List, "[0-9]+", ",", u8, |digits| digits.parse()?);
    list_of!(lengths, List, "[a-z]+", ';', (usize, usize), |items| (items.len(), 0));
    assert_eq!(numbers::List.parse("[1,2]").unwrap(), [1, 2]);
    assert_eq!(lengths::List.parse("[ab;c]").unwrap(), [(2, 0), (1, 0)]);
}

#[test]
fn a_users_macro_may_pass_whole_rules_and_blocks() {
    macro_rules! with_spaces {
        ($action:block $($rules:tt)*) => {
            rrp_grammar! {
                mod g;
                skip " ";
                pub Own: (usize, &'input str) = word:"own" { (span!().start, word) };
                pub Block: u8 = "block" $action;
                $($rules)*
            }
        };
    }
    with_spaces! {
        { 7 }
        pub Given: (usize, &'input str) = word:"given" { (span!().start, word) };
    }
    assert_eq!(g::Own.parse(" own").unwrap(), (1, "own"));
    assert_eq!(g::Given.parse("  given").unwrap(), (2, "given"));
    assert_eq!(g::Block.parse("block").unwrap(), 7);
}

#[test]
fn rules_named_like_declarations_may_stand_before_other_items() {
    rrp::rrp_grammar! {
        mod g;
        pub S = type name mod name pub name;
        type = "t"; mod = "m"; pub = "p"; name = "n";
    }
    assert!(g::S.parse("tnmnpn").is_ok());
}
