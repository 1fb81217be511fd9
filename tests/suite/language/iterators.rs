//! `..` binds an iterator.

use crate::compile::only_message;
use rrp::rrp_grammar;
use std::rc::Rc;

rrp_grammar! {
    mod g;
    skip " ";
    token N = "[0-9]+";
    token ID = "[a-z]+";

    Number: i64 = n:N { n.parse().unwrap() };
    pub Lines: i64 = ..all:(Line ";")* { all.sum() };
    Line: i64 = Sum
        | "two" ..a:Number* "/" ..b:Number+ { a.rev().zip(b).map(|(a, b)| a * b).sum() }
        | "pairs" ..all:(ID "=" Number) $* "," ","? { all.map(|(key, value)| key.len() as i64 * value).sum() }
        | "spans" ..all:(@ID)+ { all.map(|one| one.span.len() as i64).sum() }
        | "signs" ..all:("+" { 1 } | "-" { -1 })* { all.sum() };
    Sum: i64 = ..terms:Product $ ..signs:("+" | "-") {
        let first = terms.next().unwrap();
        terms.zip(signs).fold(first, |sum, (term, sign)| if sign == "+" { sum + term } else { sum - term })
    };
    Product: i64 = ..factors:Number $ "*" { factors.product() };
}

#[test]
fn every_kind_of_list_has_one() {
    for (text, value) in [
        ("7;", 7),
        ("1 + 2 * 3 - 4 - 5 * 6 * 7;", -207),
        ("two 1 2 3 / 10 100;", 230),
        ("two / 1;", 0),
        ("pairs ab = 2, c = 3,; pairs;", 7),
        ("spans ab c;", 3),
        ("signs + - - -;", -2),
    ] {
        assert_eq!(g::Lines.parse(text).unwrap(), value, "{text}");
    }
}

#[test]
fn nothing_is_allocated_once_the_buffers_have_grown() {
    let line = format!(
        "two {0}1 / {0}1; pairs {1}; spans {2}; signs + - +;",
        "2 ".repeat(30),
        "a = 1, ".repeat(30),
        "x ".repeat(30)
    ) + &"1 * 2 - ".repeat(30)
        + "3;";
    let count = |lines: usize| {
        let text = line.repeat(lines);
        allocation_counter::measure(|| assert!(g::Lines.parse(&text).is_ok())).count_total
    };
    // Only the stacks that hold all lines double once more.
    assert!(count(400) <= count(200) + 4, "{} and {}", count(200), count(400));
}

#[test]
fn what_an_action_leaves_is_dropped_once() {
    rrp_grammar! {
        mod shared;
        context own: Rc<()>;
        Item: Rc<()> = "i" { own.clone() };
        pub Outer: usize = ..all:Inner* { all.sum() };
        Inner: usize = "(" ..all:Item* ")" { all.next(); all.next_back(); all.len() }
            | "[" .._:Item* "," ..all:Item* "]" { Err(format!("{}", all.len()))? };
    }
    let mut own = Rc::new(());
    assert_eq!(shared::Outer.parse_with("(iii)()(iiiiiiiii)(i)", &mut own).unwrap(), 8);
    assert_eq!(
        shared::Outer.parse_with("(ii)[i,iiiiii]", &mut own).unwrap_err().message().to_string(),
        "6"
    );
    assert_eq!(Rc::strong_count(&own), 1);
}

#[test]
fn the_actions_of_the_items_have_run_before() {
    rrp_grammar! {
        mod logged;
        context log: String;
        pub All = .._items:("a" { log.push('a') } | "b" { log.push('b') })* { log.push('.') };
    }
    let mut log = String::new();
    logged::All.parse_with("abba", &mut log).unwrap();
    assert_eq!(log, "abba.");
}

#[test]
fn only_a_list_has_one() {
    assert!(
        only_message(r#"pub A = ..one:"a"? {};"#).starts_with("`..` binds the items of a list")
    );
    assert!(only_message(r#"pub A = ..all:@"a"* {};"#).ends_with("write `(@x)*`"));
}

#[test]
fn an_iterator_reaches_its_list_through_templates_groups_and_options() {
    rrp::rrp_grammar! {
        mod g;
        token NUM = "[0-9]+";
        Num: u32 = n:NUM { n.parse()? };
        Listed<X> = "[" X $* "," "]";
        pub Trailing: Vec<u32> = "(" ..items:(Num $ "," ","?)? ")" { items.rev().collect() };
        pub Rows: Vec<u32> = ..rows:Listed<(..row:Listed<Num> { row.sum::<u32>() })> { rows.collect() };
        pub Words: usize = ..first:NUM+? ";" ..second:("<" NUM ">")* { 10 * first.len() + second.len() };
        pub Chain: u32 = ..terms:(Num $ "+") { terms.sum() };
    }
    let trailing = ["()", "(1)", "(1,2,)"].map(|text| g::Trailing.parse(text).unwrap());
    assert_eq!(trailing, [vec![], vec![1], vec![2, 1]]);
    assert_eq!(g::Rows.parse("[[1,2],[],[4]]").unwrap(), [3, 0, 4]);
    assert_eq!([";", "7;<1><2>"].map(|text| g::Words.parse(text).unwrap()), [0, 12]);
    assert_eq!(["5", "5+6"].map(|text| g::Chain.parse(text).unwrap()), [5, 11]);
}
