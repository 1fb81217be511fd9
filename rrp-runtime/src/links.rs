//! Lists that share their tails: the one linked arena of the runtime.
//!
//! A list is named by the [`Link`] to its last entry, and each entry points to the one before it. No
//! entry is ever changed, so copying a link copies a list. The stacks of trial parses, the scout's log,
//! the lexer's modes, the levels of indentation and a scanner's past are all such lists.
//!
//! # Invariants
//!
//! - An entry's link is greater than that of the entry before it. So cutting the arena back to a link
//!   leaves every list up to that link whole.

use crate::checks::count_steps;
use alloc::vec::Vec;

/// Parses that run side by side add the same entries at about the same time. Looking back this far
/// gives their equal lists one link.
const RECENT: usize = 32;

/// The position right after an entry. The default is the empty list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link(u32);

impl Link {
    pub const EMPTY: Link = Link(0);

    #[inline]
    pub fn at(position: usize) -> Link {
        Link(u32::try_from(position).expect("no memory holds 2³² entries"))
    }

    #[inline(always)]
    pub fn position(self) -> usize {
        self.0 as usize
    }
}

pub(crate) struct Links<T> {
    /// The positions up to this one belong to a plain stack that the lists stand on.
    floor: usize,
    entries: Vec<(T, Link)>,
}

impl<T> Default for Links<T> {
    fn default() -> Self {
        Links { floor: 0, entries: Vec::new() }
    }
}

impl<T: Copy> Links<T> {
    /// Ends all lists. The next ones may stand on a plain stack of `floor` entries.
    #[inline]
    pub fn restart(&mut self, floor: usize) {
        self.entries.clear();
        self.floor = floor;
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The link of the newest entry.
    #[inline]
    pub fn end(&self) -> Link {
        Link::at(self.floor + self.entries.len())
    }

    /// Ends the lists that were made since [`end`](Self::end) gave this link.
    #[inline]
    pub fn cut(&mut self, end: Link) {
        self.entries.truncate(end.position() - self.floor);
    }

    #[inline]
    pub fn push(&mut self, before: Link, entry: T) -> Link {
        debug_assert!(before <= self.end(), "a list was used after it had been cut");
        self.entries.push((entry, before));
        self.end()
    }

    /// The last entry of a list, and the list before it. None at the floor or below it.
    #[inline]
    pub fn split(&self, list: Link) -> Option<(T, Link)> {
        debug_assert!(list <= self.end(), "a list was used after it had been cut");
        self.entries.get(list.position().wrapping_sub(self.floor + 1)).copied()
    }

    /// The entries of a list, the last first, each with its link.
    #[inline]
    pub fn backwards(&self, mut list: Link) -> impl Iterator<Item = (T, Link)> {
        core::iter::from_fn(move || {
            let (entry, before) = self.split(list)?;
            count_steps(1);
            Some((entry, core::mem::replace(&mut list, before)))
        })
    }

    /// Frees the entries that are in none of these lists. Gives the new link for each old position.
    #[inline]
    pub fn keep_only(&mut self, lists: &mut dyn Iterator<Item = Link>) -> Vec<Link> {
        const WANTED: Link = Link(1);
        debug_assert_eq!(self.floor, 0, "lists that stand on a plain stack are never moved");
        count_steps(self.entries.len());
        let mut moved = alloc::vec![Link::EMPTY; self.entries.len() + 1];
        for list in lists {
            moved[list.position()] = WANTED;
        }
        for (index, (_, before)) in self.entries.iter().enumerate().rev() {
            moved[before.position()].0 |= moved[index + 1].0;
        }
        moved[0] = Link::EMPTY;
        let mut kept = 0;
        for index in 0..self.entries.len() {
            if moved[index + 1] == WANTED {
                let (entry, before) = self.entries[index];
                self.entries[kept] = (entry, moved[before.position()]);
                kept += 1;
                moved[index + 1] = Link::at(kept);
            }
        }
        self.entries.truncate(kept);
        moved
    }

    #[inline]
    pub fn entries_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut().map(|(entry, _)| entry)
    }

    /// Frees all but one list, and gives its new link.
    #[inline]
    pub fn keep_one(&mut self, list: Link) -> Link {
        self.keep_only(&mut core::iter::once(list))[list.position()]
    }

    /// A store of one list alone, and its link there.
    #[inline]
    pub fn copy_of(&self, list: Link) -> (Links<T>, Link) {
        let (mut copy, entries) = (Links::default(), Vec::from_iter(self.backwards(list)));
        let link =
            entries.iter().rev().fold(Link::EMPTY, |below, &(entry, _)| copy.push(below, entry));
        (copy, link)
    }
}

impl<T: Copy + PartialEq> Links<T> {
    /// As [`push`](Self::push), but an equal list that was made a moment ago keeps its link.
    #[inline]
    pub fn push_shared(&mut self, before: Link, entry: T) -> Link {
        let mut recent = self.entries.iter().rev().take(RECENT);
        match recent.position(|known| *known == (entry, before)) {
            Some(age) => Link::at(self.end().position() - age),
            None => self.push(before, entry),
        }
    }

    /// Pushes onto a stack. If no earlier stack `may_go_back` into use, what has been popped is freed.
    #[inline]
    pub fn push_onto_stack(&mut self, below: Link, top: T, may_go_back: bool) -> Link {
        if may_go_back {
            return self.push_shared(below, top);
        }
        self.cut(below);
        self.push(below, top)
    }
}

#[cfg(test)]
mod tests {
    use super::{Link, Links};
    use alloc::string::String;

    fn spell(links: &Links<char>, list: Link) -> String {
        links.backwards(list).map(|(letter, _)| letter).collect()
    }

    fn push_all(links: &mut Links<char>, before: Link, letters: &str) -> Link {
        letters.chars().fold(before, |list, letter| links.push_shared(list, letter))
    }

    #[test]
    fn equal_lists_share_a_link_and_others_a_tail() {
        let mut links = Links::default();
        let [cat, cow, again] =
            ["cat", "cow", "cat"].map(|word| push_all(&mut links, Link::EMPTY, word));
        assert_eq!((spell(&links, cat), spell(&links, cow)), ("tac".into(), "woc".into()));
        assert_eq!((again, links.len()), (cat, 5));
    }

    #[test]
    fn only_the_wanted_lists_are_kept() {
        let mut links = Links::default();
        let [_, cow, _, cot] =
            ["cat", "cow", "dog", "cot"].map(|word| push_all(&mut links, Link::EMPTY, word));
        let moved = links.keep_only(&mut [cot, cow, Link::EMPTY].into_iter());
        let kept = [cow, cot, Link::EMPTY].map(|list| spell(&links, moved[list.position()]));
        assert_eq!((kept, links.len()), (["woc".into(), "toc".into(), String::new()], 4));
    }

    #[test]
    fn a_list_ends_at_the_plain_stack_that_it_stands_on() {
        let mut links = Links::default();
        links.restart(5);
        let list = push_all(&mut links, Link::at(3), "ab");
        assert_eq!((list, spell(&links, list)), (Link::at(7), "ba".into()));
        assert_eq!(links.split(Link::at(6)), Some(('a', Link::at(3))));
        links.cut(Link::at(6));
        assert_eq!(links.end(), Link::at(6));
    }
}
