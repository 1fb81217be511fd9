//! Values need no trait, and each is dropped exactly once however a parse ends.

use rrp::rrp_grammar;
use std::cell::RefCell;
use std::panic::catch_unwind;

thread_local! {
    /// For each value made, how often it has been dropped.
    static DROPS: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
}

/// Neither `Clone`, `Default` nor `Debug`.
struct Tracked {
    id: usize,
    children: Vec<Tracked>,
}

fn tracked(children: Vec<Tracked>) -> Tracked {
    DROPS.with_borrow_mut(|drops| {
        drops.push(0);
        Tracked { id: drops.len() - 1, children }
    })
}

impl Drop for Tracked {
    fn drop(&mut self) {
        DROPS.with_borrow_mut(|drops| drops[self.id] += 1);
    }
}

rrp_grammar! {
    mod g;
    skip " ";
    pub Value: Tracked =
        "v" { tracked(vec![]) }
        | "[" items:Value* "]" { tracked(items) }
        | "<" Value Value? ">" { tracked(vec![]) }
        | "(" items:(v:Value bad:"!"? { if bad.is_some() { Err("in a group")? } else { v } })* ")"
            { tracked(items) }
        | "fail" Value { return Err("failed".into()) }
        | "panic" kept:Value { panic!("with {} children", kept.children.len()) };
}

fn assert_each_dropped_once() {
    let drops = DROPS.take();
    assert!(drops.len() >= 3 && drops.iter().all(|&count| count == 1), "{drops:?}");
}

#[test]
fn after_success_only_the_result_lives() {
    let value = g::Value.parse("[v <v v>]").unwrap();
    assert_eq!(DROPS.with_borrow(Vec::clone), [0, 1, 1, 0, 0]);
    assert_eq!(value.children.len(), 2);
    drop(value);
    assert_each_dropped_once();
}

#[test]
fn after_an_error() {
    for text in ["[v [v v fail v] v]", "[v (v v ! v)]", "[v [v v v >", "[v [v v v §", "[v [v v v"]
    {
        assert!(g::Value.parse(text).is_err());
        assert_each_dropped_once();
    }
    assert!(g::Value.max_depth(3).parse("[v v [v v [[[[v]]]]]]").is_err());
    assert_each_dropped_once();
}

#[test]
fn after_a_panic() {
    assert!(catch_unwind(|| g::Value.parse("[v [v panic [v v]] v]").is_ok()).is_err());
    assert_each_dropped_once();
}

#[test]
fn values_borrow_from_the_input() {
    rrp_grammar! { mod g; skip " "; token ID = "[a-z]+"; pub S: &'input str = "let" ID; }
    let text = String::from("let name");
    assert!(std::ptr::eq(g::S.parse(&text).unwrap(), &text[4..]));
}

#[test]
fn a_closure_may_borrow_the_input() {
    rrp::rrp_grammar! { mod g; pub S: Box<dyn Fn(&str) -> usize + '_> = a:"a" { Box::new(move |more| a.len() + more.len()) }; }
    assert_eq!(g::S.parse("a").unwrap()("bc"), 3);
}
