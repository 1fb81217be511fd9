//! Grammars in parts, and `cfg`. Parts of other crates are in `embedding.rs`.

use crate::compile::only_message;

mod common {
    rrp::rrp_grammar! {
        /// Spaces and numbers.
        pub part numbers;
        skip " +";
        token NUM = "[0-9]+";
        token SPARE = "#";
        Number: i64 = n:NUM { crate::parts::common::read(n) };
        Spare = SPARE;
    }

    pub fn read(digits: &str) -> i64 {
        digits.parse().unwrap()
    }

    rrp::rrp_grammar! {
        part sums;
        use numbers;
        left "+";
        Expr: i64 = Number | a:Expr "+" b:Expr { a + b } | "sum" "(" ..all:Expr $ "," ")" { all.sum() };
    }
}

mod extras {
    rrp::rrp_grammar! {
        part numbers;
        use super::common::numbers;
        context steps: usize;
        type Error = String;
        Expr |= "step" n:Number { *steps += 1; if n == 0 { Err("no step".to_owned())? } else { n } };
    }
}

rrp::rrp_grammar! {
    mod script;
    type Error = std::string::String;
    context count: usize;
    Expr |= a:Expr "*" b:Expr { *count += 10; a * b };
    use common::sums;
    left "*";
    use crate::parts::extras::numbers;
    use common::numbers;
    pub Program: Vec<i64> = Expr $ ";";
}

#[test]
fn parts_stand_in_the_place_of_their_use_and_count_once() {
    let mut count = 0;
    assert_eq!(
        script::Program.parse_with("1 + 2 * 3; sum(step 4, 5)", &mut count).unwrap(),
        [7, 9]
    );
    assert_eq!(count, 11);
    assert_eq!(
        script::Program.parse_with("step 0", &mut count).unwrap_err().to_string(),
        "1:1: no step"
    );
}

#[test]
fn a_part_may_come_later_and_its_names_are_those_around_the_grammar() {
    rrp::rrp_grammar! { mod g; use words; List<X> |= "none" { Vec::new() }; pub All: Vec<Word> = List<Any>; }
    rrp::rrp_grammar! {
        part words;
        token WORD = "[a-z]+";
        context seen: u8;
        pub Any: Word = word:WORD { macro_rules! twice { ($x:expr) => { $x * 2 } } *seen += 1; Word(twice!(word.len()), span!()) };
        List<X> = "[" X $* "," "]";
    }
    #[derive(Debug, PartialEq)]
    struct Word(usize, rrp::Span);
    assert_eq!(g::All.parse_with("[ab]", &mut 0).unwrap(), [Word(4, (1..3).into())]);
    assert_eq!(g::All.parse_with("none", &mut 0).unwrap(), []);
    assert!(g::Any.parse_with("a", &mut 0).is_ok());
}

#[test]
fn a_macro_may_make_parts() {
    macro_rules! keyword {
        ($module:ident, $word:literal, $ty:ty, $value:expr, $(#[$attribute:meta])*) => {
            mod $module { rrp::rrp_grammar! { pub part word; $(#[$attribute])* Word |= $word { <$ty>::from($value * 2) } | "or" $word { $value * crate::parts::common::read("3") as u8 }; } }
        };
    }
    mod made {
        keyword!(one, "one", u8, 1 + 1, #[cfg(test)]);
        keyword!(two, "two", u8, 3, #[cfg(not(test))]);
        rrp::rrp_grammar! { pub mod g; use one::word; use two::word; pub Word: u8 = "none" { 0 }; }
    }
    assert_eq!((made::g::Word.parse("one").unwrap(), made::g::Word.parse("two").ok()), (4, None));
    assert_eq!(made::g::Word.parse("orone").unwrap(), 6);
}

#[test]
fn cfg_works_on_the_mod_line_a_declaration_and_an_alternative() {
    rrp::rrp_grammar! { #[cfg(not(test))] mod g; use no::such::part; pub A = Unknown; }
    rrp::rrp_grammar! {
        #[cfg(test)]
        #[cfg_attr(test, views)]
        mod g;
        #[cfg(not(test))] type Input = [u8];
        #[cfg(not(test))] use no::such::part;
        #[cfg(not(test))] mode other { token X = "x"; }
        /// Digits.
        #[cfg(any(test, windows))] token T = "[0-9]";
        #[cfg(not(any(test, windows)))] token T = "[a-z]";
        #[push(inner)] token "<";
        mode inner { #[cfg(not(test))] token "-"; #[pop] token ">"; }
        pub A: u8 = #[cfg(not(test))] "a" Unknown { unknown() }
            | #[cfg(test)] (#[cfg(not(test))] "async")? T { 1 }
            | "<" (#[cfg(not(test))] "-" | ">") { #[cfg(test)] { 2 } }
            | #[cfg(test)] #[cfg(not(test))] "z" { 3 };
    }
    let all = ["1", "<>", "a", "async1", "<-", "z", ""].map(|text| g::A.parse(text).ok());
    assert_eq!(all, [Some(1), Some(2), None, None, None, None, None]);
    assert!(g::view::A::cast(g::A.tree("1").unwrap().root()).is_some());
}

#[test]
fn there_may_be_more_predicates_than_macros_can_nest() {
    macro_rules! many {
        ($($word:literal)*) => {
            rrp::rrp_grammar! {
                mod g;
                pub A = "a" $(| #[cfg(any(test, target_os = $word))] $word "1" | #[cfg(all(test, target_os = $word, false))] $word "2" | #[cfg(not(all(target_os = $word, false)))] $word "3"
                    | #[cfg(any(target_os = $word, test))] $word "4" | #[cfg(any(target_os = $word, true))] $word "5" | #[cfg(any(true, target_os = $word))] $word "6"
                    | #[cfg(all(false, target_os = $word))] $word "7" | #[cfg(all(target_os = $word, false))] $word "8")*;
            }
        };
    }
    many!("aix" "android" "cuda" "emscripten" "freebsd" "fuchsia" "haiku" "hermit" "illumos" "ios" "linux" "macos" "netbsd" "none" "openbsd" "redox" "solaris" "wasi");
    assert!(g::A.parse("wasi6").is_ok() && g::A.parse("wasi7").is_err());
}

#[test]
fn what_cannot_work_says_why() {
    for (rules, words) in [
        (r#"pub A = B; B |= "b";"#, "no rule `B` to add to"),
        (r#"pub A = "a"; A: u8 |= "b";"#, "has the type of its rule"),
        (r#"pub A = "a"; pub A |= "b";"#, "belong where the rule is defined"),
        (r#"pub A = L<"a">; L<X> = X; L |= "b";"#, "write `L<X> |= …;`"),
        (r#"pub A = #[cfg(false)] "a";"#, "leaves `A` with no alternative"),
        (r#"pub A = "a" (#[cfg(false)] "b")+;"#, "leaves this group with no alternative"),
        (r#"pub A = #[cfg] "a";"#, "is written `#[cfg(predicate)]`"),
        (r#"part p; pub A = "a";"#, "one `mod` line or one `part` line"),
        (r#"pub A = "a" A |= "b";"#, "expected `;`"),
    ] {
        assert!(only_message(rules).contains(words), "{}", only_message(rules));
    }
}

#[test]
#[deny(warnings)]
fn parts_may_agree_on_tokens_and_what_is_off_leaves_nothing_unused() {
    rrp::rrp_grammar! { part one; skip " "; token N = "[0-9]"; One = "one" N; }
    rrp::rrp_grammar! { part two; skip " "; token N = "[0-9]"; Two = "two" N; }
    rrp::rrp_grammar! {
        mod g;
        use one;
        use two;
        token W = "[A-Z]";
        layout { newline END; #[cfg(not(test))] indent IN OUT; }
        pub All = (One Two | #[cfg(not(test))] W) END;
    }
    assert!(g::All.parse("one 1 two 2").is_ok());
}

fn two_more(_opening: &str, _rest: &str) -> Result<usize, &'static str> {
    Ok(2)
}

mod exported {
    rrp::rrp_grammar! { pub part tags; token TAG = "@" with crate::parts::two_more; One = "1" TAG; }
    rrp::rrp_grammar! { part labels; token TAG = "@" with crate :: parts :: two_more; Two = "2" TAG; }
}

#[test]
fn a_token_with_a_path_from_crate_is_one_token_within_that_crate() {
    rrp::rrp_grammar! {
        mod g;
        use exported::tags;
        use exported::labels;
        token TAG = "@" with crate::parts::two_more;
        pub All = One Two TAG;
    }
    assert!(g::All.parse("1@ab2@cd@ef").is_ok());
}

mod shadowing {
    mod core {
        rrp::rrp_grammar! { part ops; Sign = "+"; }
    }
    mod std {
        rrp::rrp_grammar! { part prelude; Name = "x"; }
    }
    rrp::rrp_grammar! { mod g; use core::ops; use std::prelude; pub All = Sign Name; }

    #[test]
    fn a_part_may_lie_in_a_module_that_is_called_like_one_of_rust() {
        assert!(g::All.parse("+x").is_ok());
    }
}
