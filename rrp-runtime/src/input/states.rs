//! The states of the user's scanner.
//!
//! A scanner may be large, as one is that keeps all declared names. So a cursor does not hold a copy, but
//! the list of [`Change`]s that lead from the *root* state to its own. A state is built only when the
//! scanner is to be asked in it, by making those changes. While a parse goes forward, that moves one copy
//! along. Only going back needs another, which is built from a *pinned* copy further back.
//!
//! Say that a recovery has asked the scanner after the 1,000th token, and goes back to the 990th. The one
//! copy is of no use, so the root is copied and shown 990 tokens. On the way, copies are pinned 512, 256, …, 1
//! tokens before the goal, so that going back again costs about as much as the distance that it goes back.
//!
//! # Invariants
//!
//! - A scanner has no effects outside itself, so making the same changes gives the same state.
//! - There are at most [`MAX_COPIES`] copies, sorted by their links. Any may be dropped, at a cost in time only.
//! - Where no cursor goes back, the root is changed in place, and there are no changes and no copies.

use super::scanner::{Place, Question, Scanner};
use crate::driver::Token;
use crate::kind::kind;
use crate::links::{Link, Links};
use crate::text::{Text, unquoted};
use alloc::vec::Vec;
use core::cell::Cell;
use rrp_tables::Symbol;

const MAX_COPIES: usize = 64;
/// A scanner that only minds the last few tokens has few states between two lines. One that gathers names never has
/// the same again, and this bounds what it costs to find that out.
const MAX_NUMBERED: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    /// The scanner saw this token of the text.
    Saw(Token),
    /// It saw this literal, which recovery has supplied.
    SawLiteral(Symbol),
    /// It changed as it gave a token. The index is that of a [`Questioning`].
    Scanned(usize),
}

/// All that a call of `scan` could learn, so that it can be made again.
pub(super) struct Questioning {
    /// Where the skipped text starts, where the rest does, and where the text ended at that time.
    pub offsets: [usize; 3],
    pub may_grow: bool,
    /// The value of `Place::seen`, which is a length in bytes.
    pub seen: usize,
    /// The value of `Place::column`, if the scanner asked for it.
    pub column: usize,
    /// The questions to which the answer was yes.
    pub affirmed: Vec<Question>,
}

/// Why a copy stays as it is.
#[derive(Clone, Copy, PartialEq)]
enum Pin {
    /// A parse has gone back to a place near it.
    Checkpoint,
    /// It stands for all equal states of cursors at this offset.
    Identity(usize),
    /// Parses seldom go back past it. It is never dropped.
    Anchor,
}

struct Snapshot<S> {
    link: Link,
    state: S,
    /// None if it may be moved along to a later state.
    pin: Option<Pin>,
    /// By the clock of [`States`].
    used_at: u64,
}

/// What the changes refer to.
pub(super) struct Referents<'a, T: ?Sized> {
    /// Those of the grammar's symbols.
    pub names: &'a [&'a str],
    pub text: &'a T,
}

#[derive(Default)]
pub(super) struct States<S> {
    root: S,
    changes: Links<Change>,
    questionings: Vec<Questioning>,
    copies: Vec<Snapshot<S>>,
    /// The greatest link whose state has ever been built. To pass a lesser one is to have gone back.
    newest_built: Link,
    /// Counts the uses of copies.
    clock: u64,
    /// The changes that are about to be made, the first last.
    path: Vec<(Change, Link)>,
    /// The states that have been given a [number](Self::number).
    numbered: Vec<S>,
}

fn make_change<T: Text + ?Sized, S: Scanner<T>>(
    state: &mut S,
    change: Change,
    questionings: &[Questioning],
    &Referents { names, text }: &Referents<'_, T>,
) {
    match change {
        Change::Saw(token) => state.saw(kind(token.symbol.0), text.within(token.span.range())),
        Change::SawLiteral(symbol) => {
            let mut literal = T::Buffer::default();
            T::append(&mut literal, unquoted(names[symbol.index()]).unwrap_or_default().as_bytes());
            state.saw(kind(symbol.0), &literal);
        }
        Change::Scanned(index) => {
            let Questioning {
                offsets: [last_end, start, end],
                may_grow,
                seen,
                column,
                ref affirmed,
            } = questionings[index];
            let (skipped, rest) = (text.within(last_end..start), text.within(start..end));
            let answer = &mut |question| affirmed.contains(&question);
            state.scan(&mut Place {
                rest,
                skipped,
                may_grow,
                seen,
                has_looked: Cell::new(false),
                column: &|| column,
                answer,
            });
        }
    }
}

impl<S: Default> States<S> {
    pub fn new(root: S) -> States<S> {
        States { root, ..States::default() }
    }
}

impl<S: Clone + PartialEq> States<S> {
    /// The link of the state that follows the one at `link`.
    #[inline(always)]
    pub fn change<T: Text + ?Sized>(
        &mut self,
        link: Link,
        change: Change,
        referents: &Referents<'_, T>,
        may_go_back: bool,
    ) -> Link
    where
        S: Scanner<T>,
    {
        if may_go_back {
            return self.changes.push_shared(link, change);
        }
        debug_assert_eq!(link, Link::EMPTY, "the input has not settled");
        make_change(&mut self.root, change, &[], referents);
        link
    }

    /// The link of `changed`, which a call of `scan` has made of a copy of the state at `link`. The
    /// questioning is None where no cursor goes back.
    pub fn after_scan(&mut self, link: Link, changed: S, questioning: Option<Questioning>) -> Link {
        let Some(questioning) = questioning else {
            self.root = changed;
            return link;
        };
        let index = self.find(link).ok();
        if changed == *index.map_or(&self.root, |index| &self.copies[index].state) {
            return link;
        }
        self.copies.retain(|copy| copy.link != link || copy.pin.is_some());
        self.questionings.push(questioning);
        let after = self.changes.push(link, Change::Scanned(self.questionings.len() - 1));
        self.keep(after, changed, None);
        after
    }

    fn find(&self, link: Link) -> Result<usize, usize> {
        self.copies.binary_search_by_key(&link, |copy| copy.link)
    }

    /// Adds a copy in the place of the one that was used longest ago, and gives its index.
    fn keep(&mut self, link: Link, state: S, pin: Option<Pin>) -> usize {
        if self.copies.len() == MAX_COPIES {
            let age = |&index: &usize| {
                (self.copies[index].pin == Some(Pin::Anchor), self.copies[index].used_at)
            };
            self.copies.remove((0..MAX_COPIES).min_by_key(age).unwrap_or(0));
        }
        debug_assert!(self.find(link).is_err(), "a state has one copy at most");
        let index = self.find(link).unwrap_or_else(|index| index);
        self.copies.insert(index, Snapshot { link, state, pin, used_at: self.clock });
        self.newest_built = self.newest_built.max(link);
        index
    }

    /// Fills `path` back to the nearest state that has a copy, and gives the index of that. None for the root.
    fn find_path(&mut self, link: Link) -> Option<usize> {
        debug_assert!(self.path.is_empty());
        for (change, link) in self.changes.backwards(link) {
            if let Ok(index) = self.copies.binary_search_by_key(&link, |copy| copy.link) {
                self.copies[index].used_at = self.clock;
                return Some(index);
            }
            self.path.push((change, link));
        }
        None
    }

    /// The index of the copy of this state, which is not the root.
    fn build<T: Text + ?Sized>(&mut self, link: Link, referents: &Referents<'_, T>) -> usize
    where
        S: Scanner<T>,
    {
        self.clock += 1;
        let mut state = match self.find_path(link) {
            Some(index) if self.path.is_empty() => return index,
            Some(index) if self.copies[index].pin.is_none() => self.copies.remove(index).state,
            Some(index) => self.copies[index].state.clone(),
            None => self.root.clone(),
        };
        let built_before = self.newest_built;
        while let Some((change, passed)) = self.path.pop() {
            make_change(&mut state, change, &self.questionings, referents);
            if self.path.len().is_power_of_two() && passed <= built_before {
                self.keep(passed, state.clone(), Some(Pin::Checkpoint));
            }
        }
        self.keep(link, state, None)
    }

    /// The state at `link`. The caller must leave it as it is.
    #[inline]
    pub fn at<T: Text + ?Sized>(&mut self, link: Link, referents: &Referents<'_, T>) -> &mut S
    where
        S: Scanner<T>,
    {
        if link == Link::EMPTY {
            return &mut self.root;
        }
        let index = self.build(link, referents);
        &mut self.copies[index].state
    }

    /// A number that is equal for equal states, wherever they are met. None if there are too many.
    #[inline]
    pub fn number<T: Text + ?Sized>(
        &mut self,
        link: Link,
        referents: &Referents<'_, T>,
    ) -> Option<u8>
    where
        S: Scanner<T>,
    {
        let mut numbered = core::mem::take(&mut self.numbered);
        let state = self.at(link, referents);
        let index = numbered.iter().position(|known| known == state).unwrap_or(numbered.len());
        numbered.extend((index == numbered.len() && index < MAX_NUMBERED).then(|| state.clone()));
        self.numbered = numbered;
        (index < MAX_NUMBERED).then_some(index as u8)
    }

    /// States whose root is the one at `link`. They borrow the numbers of these.
    pub fn fork<T: Text + ?Sized>(&mut self, link: Link, referents: &Referents<'_, T>) -> States<S>
    where
        S: Scanner<T>,
    {
        let root = self.at(link, referents).clone();
        States { root, numbered: core::mem::take(&mut self.numbered), ..States::default() }
    }

    /// Takes the numbers back from a [fork](Self::fork).
    pub fn learn_numbers_from(&mut self, fork: &mut States<S>) {
        self.numbered = core::mem::take(&mut fork.numbered);
    }

    /// Makes the state at `link` the root, and forgets all others. Nothing is copied.
    #[inline]
    pub fn settle<T: Text + ?Sized>(&mut self, link: Link, referents: &Referents<'_, T>)
    where
        S: Scanner<T>,
    {
        if let Some(index) = self.find_path(link) {
            self.root = self.copies.swap_remove(index).state;
        }
        while let Some((change, _)) = self.path.pop() {
            make_change(&mut self.root, change, &self.questionings, referents);
        }
        self.changes.restart(0);
        self.questionings.clear();
        self.copies.clear();
        self.newest_built = Link::EMPTY;
    }

    /// Drops all copies but that of the state at `link`, which then stays. All links remain valid.
    pub fn anchor<T: Text + ?Sized>(&mut self, link: Link, referents: &Referents<'_, T>)
    where
        S: Scanner<T>,
    {
        if link != Link::EMPTY {
            let index = self.build(link, referents);
            self.copies[index].pin = Some(Pin::Anchor);
        }
        self.copies.retain(|copy| copy.link == link);
    }

    /// The link that stands for all states, of cursors at this offset, that are equal to the one at `link`.
    pub fn identify<T: Text + ?Sized>(
        &mut self,
        link: Link,
        offset: usize,
        referents: &Referents<'_, T>,
    ) -> Link
    where
        S: Scanner<T>,
    {
        if link == Link::EMPTY {
            return link;
        }
        let (index, identity) = (self.build(link, referents), Some(Pin::Identity(offset)));
        let state = &self.copies[index].state;
        let is_equal = |other: &Snapshot<S>| other.link == link || other.state == *state;
        let stands_for_others =
            |other: &&Snapshot<S>| other.pin == identity || other.pin == Some(Pin::Anchor);
        let known = self.copies.iter().filter(stands_for_others).find(|other| is_equal(other));
        match known.map(|known| known.link) {
            _ if *state == self.root => Link::EMPTY,
            Some(known) => known,
            None => {
                self.copies[index].pin = identity;
                link
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Change, MAX_COPIES, Referents, States};
    use crate::driver::Token;
    use crate::input::{Place, Scan, Scanner};
    use crate::kind::Kind;
    use crate::links::Link;
    use crate::span::Span;
    use alloc::string::String;
    use rrp_tables::Symbol;

    const LETTERS: Referents<'_, str> = Referents { names: &[], text: "ab-" };

    /// All that it has seen but hyphens.
    #[derive(Clone, Default, PartialEq)]
    struct Spelling(String);

    impl Scanner for Spelling {
        fn saw(&mut self, _kind: Kind, text: &str) {
            self.0 += text.trim_matches('-');
        }

        fn scan(&mut self, _place: &mut Place<'_>) -> Scan {
            Scan::Pass
        }
    }

    fn see(states: &mut States<Spelling>, link: Link, at: usize) -> Link {
        let token = Token { symbol: Symbol(4), span: Span { start: at, end: at + 1 } };
        states.change(link, Change::Saw(token), &LETTERS, true)
    }

    #[test]
    fn any_state_can_be_gone_back_to_with_few_copies() {
        let (mut states, mut known) =
            (States::default(), alloc::vec![(Link::EMPTY, String::new())]);
        for number in 1..2000_usize {
            let from =
                if number % 5 == 0 { number * 7919 % 1009 % known.len() } else { known.len() - 1 };
            let (link, spelt) =
                (see(&mut states, known[from].0, number % 2), known[from].1.clone());
            known.push((link, spelt + &LETTERS.text[number % 2..][..1]));
            let (link, spelt) = &known[number * 104_729 % 1013 % known.len()];
            assert_eq!(states.at(*link, &LETTERS).0, *spelt);
            assert!(states.copies.len() <= MAX_COPIES);
            if number % 500 == 0 {
                states.anchor(*link, &LETTERS);
            }
        }
        states.settle(known[1234].0, &LETTERS);
        assert_eq!(states.at(Link::EMPTY, &LETTERS).0, known[1234].1);
        assert_eq!((states.copies.len(), states.changes.len()), (0, 0));
    }

    #[test]
    fn equal_states_get_one_link_however_they_came_about() {
        let mut states = States::default();
        let [late, early, other, none] = [[0, 2], [2, 0], [1, 2], [2, 2]].map(|tokens| {
            let link = tokens.iter().fold(Link::EMPTY, |link, &at| see(&mut states, link, at));
            states.identify(link, 2, &LETTERS)
        });
        assert!(late == early && late != other && none == Link::EMPTY);
    }
}
