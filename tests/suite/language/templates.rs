//! Templates and `#[inline]` rules.

use rrp::{Span, rrp_grammar};

rrp_grammar! {
    mod g;
    skip " ";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";

    List<X> = X $* ",";
    Trailing<X> = mut items:(X ",")* last:X? { items.extend(last); items };
    Between<Open, X, Close> = Open inner:X Close { inner };
    Bracketed<X> = Between<"[", List<X>, "]">;
    Pair<K, V> = K ":" V;
    Place<X> = X { span!() };

    Number: u32 = n:NUM { n.parse()? };

    pub Names: Vec<&'input str> = List<ID>;
    pub Numbers: Vec<u32> = List<Number>;
    pub Loose: Vec<u32> = Trailing<Number>;
    pub Matrix: Vec<Vec<u32>> = Bracketed<Bracketed<Number>>;
    pub Map: Vec<(&'input str, Option<u32>)> = List<Pair<ID, Number?>>;
    pub Signs: Vec<i8> = List<("+" { 1 } | "-" { -1 })>;
    pub Places: Vec<Span> = Place<ID>*;
    pub Depth: u32 = inner:Bracketed<Depth> { 1 + inner.into_iter().max().unwrap_or(0) };
}

#[test]
fn a_template_has_the_value_of_its_body_for_each_argument() {
    assert_eq!(g::Names.parse("a, b").unwrap(), ["a", "b"]);
    assert_eq!(g::Numbers.parse("1, 2").unwrap(), [1, 2]);
}

#[test]
fn a_template_may_have_an_action() {
    for text in ["1, 2", "1, 2,"] {
        assert_eq!(g::Loose.parse(text).unwrap(), [1, 2]);
    }
    let places = g::Places.parse(" a  bc").unwrap();
    assert_eq!(places.into_iter().map(Span::range).collect::<Vec<_>>(), [1..2, 4..6]);
}

#[test]
fn arguments_may_be_any_item() {
    assert_eq!(g::Matrix.parse("[[1, 2], []]").unwrap(), [vec![1, 2], vec![]]);
    assert_eq!(g::Map.parse("a: 1, b:").unwrap(), [("a", Some(1)), ("b", None)]);
    assert_eq!(g::Signs.parse("-, +").unwrap(), [-1, 1]);
    assert_eq!(g::Depth.parse("[[], [[]]]").unwrap(), 3);
}

#[test]
fn a_template_leaves_no_node() {
    assert_eq!(
        g::Numbers.tree("1, 2").unwrap().to_string(),
        r#"(Numbers (Number "1") "," (Number "2"))"#
    );
}

#[test]
fn a_template_adds_no_conflict_and_hides_no_binding() {
    rrp_grammar! {
        mod g;
        Count<X> = n:X* { n.len() };
        pub S: (usize, usize) = n:Count<("@" "a")> m:Count<("@" "b")> { (n, m) };
    }
    assert_eq!(g::S.parse("@a@b@b").unwrap(), (1, 2));
}

#[test]
fn a_parameter_hides_a_rule_of_its_name() {
    rrp_grammar! { mod g; Twice<X> = X X; pub S = Twice<"a"> X; X = "x"; }
    assert_eq!(g::S.tree("aax").unwrap().to_string(), r#"(S "a" "a" (X "x"))"#);
}

#[test]
fn inline_rules_remove_a_conflict_and_leave_no_node() {
    rrp_grammar! {
        mod g;
        pub S = As Bs;
        #[inline] As = A*;
        #[inline] Bs = B*;
        A = "@" "a";
        B = "@" "b";
    }
    assert_eq!(g::S.tree("@a@b").unwrap().to_string(), r#"(S (A "@" "a") (B "@" "b"))"#);
}

#[test]
fn an_inline_rule_keeps_its_type_or_its_lack_of_one() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub S: (u8, Box<dyn Fn(u8) -> u8>) = Digit Noise Step;
        #[inline] Digit: u8 = n:N { n.parse()? };
        #[inline] Noise = "~" N;
        #[inline] Step: Box<dyn Fn(u8) -> u8> = "+" { Box::new(|n| n + 1) } | "-" { Box::new(|n| n - 1) };
    }
    let (digit, step) = g::S.parse("7~1-").unwrap();
    assert_eq!(step(digit), 6);
}

#[test]
fn an_inline_rule_lends_its_level() {
    rrp_grammar! {
        mod g;
        left "+" "-";
        left "*";
        pub E: i32 = "2" { 2 } | a:E sign:Sign b:E { a + sign * b } | a:E "*" b:E { a * b };
        #[inline] Sign: i32 = "+" { 1 } | "-" { -1 };
    }
    assert_eq!(g::E.parse("2-2*2+2").unwrap(), 0);
}

#[test]
fn a_template_may_declare_its_type() {
    rrp::rrp_grammar! {
        mod g;
        token NUM = "[0-9]+";
        Byte: u8 = n:NUM { n.parse()? };
        Wide<X>: u64 = x:X { x.into() };
        Set<X>: std::collections::BTreeSet<X> = "{" ..all:X $* "," "}" { all.collect() };
        pub Square: u64 = n:Wide<Byte> { n.pow(2) };
        pub Sizes: [usize; 2] = a:Set<Byte> b:Set<NUM> { [a.len(), b.len()] };
    }
    assert_eq!(g::Square.parse("200").unwrap(), 40_000);
    assert_eq!(g::Sizes.parse("{1,01}{1,01}").unwrap(), [1, 2]);
}
