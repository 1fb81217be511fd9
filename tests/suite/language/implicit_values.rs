//! The value of an alternative that has no action.

use rrp::rrp_grammar;

rrp_grammar! {
    mod g;
    skip " ";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";

    Number: u32 = n:NUM { n.parse()? };
    Untyped = "~" NUM;

    pub One: u32 = "(" Number ")";
    pub Several: (&'input str, u32, Option<u32>) = ID "=" Number ":" Number?;
    pub NoItem: &'input str = "<" Untyped ">";
    pub Ignored: u32 = "!"? "?"* Untyped? "." Untyped+ Number "#"+ Untyped*;
    pub Pairs: Vec<(&'input str, u32)> = (ID ":" Number) $* ",";
    pub Operator: &'input str = ("+" | "-");
    pub GroupCounts: (&'input str, u32) = ("+" | "-") Number;
    pub GroupUnderOption: (Option<&'input str>, u32) = ("-")? Number;
    pub GroupText: Vec<&'input str> = ("<" "-"+ ">")*;
    pub Nested: (u32, (u32, &'input str)) = Number (Number ID);
    pub Mixed: u32 = Number | "(" Mixed ")" | "-" { 0 };
    pub Empty: &'input str = ;
    pub BoundUntyped: Vec<()> = all:Untyped* { all };
}

#[test]
fn one_item_gives_its_value() {
    assert_eq!(g::One.parse("(7)").unwrap(), 7);
    assert_eq!([g::Mixed.parse("((7))").unwrap(), g::Mixed.parse("(-)").unwrap()], [7, 0]);
}

#[test]
fn several_items_give_a_tuple() {
    assert_eq!(g::Several.parse("a = 1 :").unwrap(), ("a", 1, None));
    assert_eq!(g::Pairs.parse("a: 1, b: 2").unwrap(), [("a", 1), ("b", 2)]);
    assert_eq!(g::Nested.parse("1 2 c").unwrap(), (1, (2, "c")));
}

#[test]
fn no_item_gives_the_matched_text() {
    assert_eq!(g::NoItem.parse("  < ~ 1 >  ").unwrap(), "< ~ 1 >");
    assert_eq!(g::Operator.parse(" - ").unwrap(), "-");
    assert_eq!(g::GroupText.parse("<-> < -- >").unwrap(), ["<->", "< -- >"]);
    assert_eq!(g::Empty.parse("  ").unwrap(), "");
}

#[test]
fn literals_and_untyped_rules_are_left_out_under_postfix_operators_too() {
    assert_eq!(g::Ignored.parse("! ?? ~1 . ~2 ~3 4 ## ~5").unwrap(), 4);
    assert_eq!(g::Ignored.parse(". ~2 4 #").unwrap(), 4);
}

#[test]
fn a_group_always_counts() {
    assert_eq!(g::GroupCounts.parse("- 3").unwrap(), ("-", 3));
    assert_eq!(g::GroupUnderOption.parse("- 3").unwrap(), (Some("-"), 3));
    assert_eq!(g::GroupUnderOption.parse("3").unwrap(), (None, 3));
}

#[test]
fn an_untyped_rule_has_the_unit_value() {
    assert_eq!(g::BoundUntyped.parse("~1 ~2").unwrap(), [(), ()]);
}

#[test]
fn values_that_nothing_uses_need_not_agree() {
    rrp_grammar! {
        mod g;
        token ID = "[a-z]+";
        Number: u32 = "1" { 1 };
        Flag: bool = "!" { true };
        pub Untyped = Number | Flag ID | ID*;
        pub Unbound: u32 = (Flag | ID | Flag Flag ID)? "=" n:Number { n };
    }
    assert!(["1", "!a", "a", ""].iter().all(|text| g::Untyped.parse(text).is_ok()));
    assert!(["=1", "!=1", "a=1", "!!a=1"].iter().all(|text| g::Unbound.parse(text).unwrap() == 1));
}

#[test]
fn an_unused_value_is_not_mistaken_for_a_used_one_of_its_type() {
    rrp_grammar! {
        mod g;
        token NUM = "[0-9]";
        Number: u32 = n:NUM { n.parse()? };
        Discard = "(" Number* ")";
        pub S: (u32, u32) = Number a:Number Discard Number* "," b:Number Number? { (a, b) };
        pub Texts: (&'input str, &'input str) = NUM "=" Tail | NUM NUM;
        Tail: &'input str = Kept | Dropped;
        Kept: &'input str = NUM "!";
        Dropped: &'input str = NUM "?" { "dropped" };
    }
    assert_eq!(g::S.parse("12(34)56,78").unwrap(), (2, 7));
    assert_eq!(g::Texts.parse("1=2!").unwrap(), ("1", "2"));
    assert_eq!(g::Texts.parse("1=2?").unwrap(), ("1", "dropped"));
}
