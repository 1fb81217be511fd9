//! What the actions and the tokens of a random grammar call.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Debug, Formatter};

thread_local! {
    pub(super) static LOG: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
    /// How many `Shown` there are.
    pub(super) static LIVE: Cell<usize> = const { Cell::new(0) };
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
}

/// Makes calls whose values, trees and messages are not rendered, and whose actions never fail. The
/// probe's own share of such a call is linear, and does not recurse on the input.
pub fn quietly<R>(work: impl FnOnce() -> R) -> R {
    let was_quiet = IS_QUIET.replace(true);
    let result = work();
    IS_QUIET.set(was_quiet);
    result
}

pub fn is_quiet() -> bool {
    IS_QUIET.get()
}

/// The `type Token`: an index into the vocabulary, and the text.
pub struct Tok<'input>(pub usize, pub &'input str);

pub struct Shown(String);

impl Debug for Shown {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Drop for Shown {
    fn drop(&mut self) {
        LIVE.set(LIVE.get() - 1);
    }
}

pub fn hash(text: &str) -> u64 {
    text.bytes().fold(7, |hash, byte| (hash * 257 + u64::from(byte)) % 1_000_003)
}

pub fn show(value: &dyn Debug) -> String {
    if is_quiet() { String::new() } else { format!("{value:?}") }
}

pub fn run(number: usize, values: &[&dyn Debug]) -> String {
    if is_quiet() {
        return String::new();
    }
    LOG.with_borrow_mut(|log| log.push(number));
    format!("{number}{values:?}")
}

/// The items in order, though it takes them from both ends by turns.
pub fn drain<T>(mut items: impl ExactSizeIterator<Item = T> + DoubleEndedIterator) -> Vec<T> {
    let (mut front, mut back) = (Vec::new(), Vec::new());
    for left in (1..=items.len()).rev() {
        assert_eq!(items.len(), left);
        if left % 2 == 0 { back.extend(items.next_back()) } else { front.extend(items.next()) }
    }
    assert!(items.next().is_none());
    front.extend(back.into_iter().rev());
    front
}

pub fn count(counter: &mut u32) -> u32 {
    *counter += 1;
    *counter
}

pub fn check(shown: String) -> Result<String, String> {
    if hash(&shown).is_multiple_of(7) && !is_quiet() { Err(shown) } else { Ok(shown) }
}

pub fn rest_of_tag<T: AsRef<[u8]> + ?Sized>(_opening: &T, rest: &T) -> Result<usize, &'static str> {
    let mut depth = 1;
    let end = rest.as_ref().iter().position(|&byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    });
    end.map(|at| at + 1).ok_or("this tag is not closed")
}

/// A value of any type that depends on all of a text.
pub trait Make {
    fn make(shown: String) -> Self;
}

pub fn make<T: Make>(shown: String) -> T {
    T::make(shown)
}

macro_rules! makers {
    ($(<$($parameter:ident),*> $ty:ty = |$shown:pat_param| $value:expr;)*) => {$(
        impl<$($parameter: Make),*> Make for $ty {
            fn make($shown: String) -> Self {
                $value
            }
        }
    )*};
}

fn part<T: Make>(shown: &str) -> T {
    make(hash(shown).to_string())
}

makers! {
    <> () = |_| {};
    <> u64 = |shown| hash(&shown);
    <> &str = |shown| hash(&shown).to_string().leak();
    <> &[u8] = |shown| hash(&shown).to_string().into_bytes().leak();
    <> rrp::Span = |shown| (0..hash(&shown) as usize).into();
    <> Shown = |shown| { LIVE.set(LIVE.get() + 1); Shown(shown) };
    <A> Option<A> = |shown| Some(make(shown));
    <A> Vec<A> = |shown| vec![make(shown)];
    <A> rrp::Spanned<A> = |shown| rrp::Spanned { value: make(shown), span: rrp::Span::default() };
    <A, B> (A, B) = |shown| (part(&shown), part(&shown));
    <A, B, C> (A, B, C) = |shown| (part(&shown), part(&shown), part(&shown));
    <A, B, C, D> (A, B, C, D) = |shown| (part(&shown), part(&shown), part(&shown), part(&shown));
}
