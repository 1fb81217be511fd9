//! `context`, and parameters on the `mod` line.

use bumpalo::Bump;

#[derive(Debug, PartialEq)]
enum Nest<'a> {
    Leaf(&'a str),
    List(&'a [&'a Nest<'a>]),
}

rrp::rrp_grammar! {
    mod arena<'a>;
    context bump: &'a Bump;
    token NAME = "[a-z]+";
    pub Nest: &'a Nest<'a> =
        name:NAME { bump.alloc(Nest::Leaf(bump.alloc_str(name))) }
        | "[" items:Nest $* "," "]" { bump.alloc(Nest::List(bump.alloc_slice_copy(&items))) };
}

#[test]
fn values_in_an_arena_outlive_the_text() {
    let bump = Bump::new();
    let nest = arena::Nest.parse_with(&String::from("[a,[]]"), &mut &bump).unwrap();
    assert_eq!(nest, &Nest::List(&[&Nest::Leaf("a"), &Nest::List(&[])]));
    assert_eq!(arena::Nest.recover_with("[a,[]", &mut &bump).0, Some(nest));
    assert!(arena::Nest.tree("[a]").is_ok());
}

trait Algebra {
    type Value;
    type Error;
    fn one(&mut self) -> Result<Self::Value, Self::Error>;
    fn add(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
}

rrp::rrp_grammar! {
    mod generic<A: Algebra>;
    type Error = A::Error;
    context algebra: A;
    pub Sum: A::Value = One | a:Sum "+" b:One { algebra.add(a, b) };
    One: A::Value = "1" { algebra.one()? };
}

/// It has this many ones to give.
struct Purse(u8);

impl Algebra for Purse {
    type Value = u8;
    type Error = ();

    fn one(&mut self) -> Result<u8, ()> {
        self.0 = self.0.checked_sub(1).ok_or(())?;
        Ok(1)
    }

    fn add(&mut self, a: u8, b: u8) -> u8 {
        a + b
    }
}

#[test]
fn a_type_parameter_chooses_the_builder() {
    let mut purse = Purse(4);
    assert_eq!(generic::Sum.parse_with("1+1+1", &mut purse), Ok(3));
    assert_eq!(generic::Sum.parse_with("1+1", &mut purse).unwrap_err().span().range(), 2..3);
    assert!(generic::Sum.tree("1+1").is_ok());
}

#[test]
fn the_token_type_may_have_a_parameter() {
    rrp::rrp_grammar! {
        mod g<T>;
        type Token = Option<T>;
        token ITEM: T = Some(item) => item;
        token "," = None;
        pub List: Vec<T> = ITEM $ ",";
    }
    let tokens = || {
        [Some('a'), None, Some('b')]
            .into_iter()
            .zip(0..)
            .map(|(token, at)| (Ok::<_, ()>(token), at..at + 1))
    };
    assert_eq!(g::List.parse(tokens()).unwrap(), ['a', 'b']);
    assert_eq!(g::List.tree("a,b", tokens()).unwrap().to_string(), r#"(List "a" "," "b")"#);
}
