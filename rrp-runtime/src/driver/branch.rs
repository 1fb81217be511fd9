//! Stacks that fork for free, for trial parses.
//!
//! No entry that a [`Tops`] can reach is ever changed: a push adds one that points to the entry below. So a copy
//! of the tops is a fork. A branch may stand on the plain stacks, and then only reads them.

use super::{Machine, Mark, Memory, Stacks, Step};
use alloc::vec::Vec;
use rrp_tables::{Row, Tables};

/// An entry, and the position below it. Position `n` is the top of entry `n - 1`.
type Link<T> = (T, usize);

/// What the branches of one parse share.
#[derive(Default)]
pub(crate) struct Arena {
    marks: Vec<Link<Mark>>,
    trail: Vec<Link<Step>>,
}

/// All that tells one branch from another.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tops {
    pub(super) marks: usize,
    pub(super) trail: usize,
    /// The number of marks.
    pub depth: usize,
    /// Equal for the branches of one base whose marks have equal states.
    pub hash: u32,
}

#[inline]
fn share_of_hash(mark: Mark, depth: usize) -> u32 {
    let mixed = (u64::from(mark.row.0) << 32 | depth as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

/// A parse on states alone, with no limit on depth. Its positions run on from those of its bases.
pub(crate) struct Branch<'a> {
    base_marks: &'a [Mark],
    base_trail: &'a [Step],
    pub(super) arena: &'a mut Arena,
    pub tops: Tops,
    /// No other branch lives in the arena, so what this one pops can be freed.
    pub is_alone: bool,
}

#[inline]
fn before<T: Copy>(base: &[T], links: &[Link<T>], position: usize) -> Link<T> {
    match base.get(position - 1) {
        Some(entry) => (*entry, position - 1),
        None => links[position - 1 - base.len()],
    }
}

/// Keeps the entries at and below the `wanted` positions, and gives each position's new value.
#[inline]
fn compact<T: Copy>(
    links: &mut Vec<Link<T>>,
    wanted: &mut dyn Iterator<Item = usize>,
) -> Vec<usize> {
    let mut moved = alloc::vec![0; links.len() + 1];
    for position in wanted {
        moved[position] = 1;
    }
    for index in (0..links.len()).rev() {
        moved[links[index].1] |= moved[index + 1];
    }
    moved[0] = 0;
    let mut kept = 0;
    for index in 0..links.len() {
        if moved[index + 1] != 0 {
            links[kept] = (links[index].0, moved[links[index].1]);
            kept += 1;
            moved[index + 1] = kept;
        }
    }
    links.truncate(kept);
    moved
}

impl Arena {
    /// A branch from the top of the stacks. It ends all earlier ones.
    #[inline]
    pub fn over<'a>(&'a mut self, stacks: &'a mut Stacks) -> Branch<'a> {
        self.cut(Tops::default());
        self.still_over(stacks)
    }

    /// The same, beside the earlier ones. The stacks must not have changed since those began.
    #[inline]
    pub fn still_over<'a>(&'a mut self, stacks: &'a mut Stacks) -> Branch<'a> {
        let (base_marks, base_trail) = (stacks.marks.spilled(), &stacks.trail);
        let tops = Tops {
            marks: base_marks.len(),
            trail: base_trail.len(),
            depth: base_marks.len(),
            hash: 0,
        };
        Branch { base_marks, base_trail, arena: self, tops, is_alone: false }
    }

    /// A branch of a parse that lives in the arena alone.
    #[inline]
    pub fn at(&mut self, tops: Tops) -> Branch<'_> {
        Branch { base_marks: &[], base_trail: &[], arena: self, tops, is_alone: false }
    }

    /// Where later entries will go.
    #[inline]
    pub fn end(&self) -> Tops {
        Tops { marks: self.marks.len(), trail: self.trail.len(), ..Tops::default() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.marks.len() + self.trail.len()
    }

    /// Ends the branches that were made since [`end`](Self::end).
    #[inline]
    pub fn cut(&mut self, end: Tops) {
        self.marks.truncate(end.marks);
        self.trail.truncate(end.trail);
    }

    /// Ends all branches but these.
    #[inline]
    pub fn keep_only(&mut self, branches: Vec<&mut Tops>) {
        let marks = compact(&mut self.marks, &mut branches.iter().map(|tops| tops.marks));
        let in_marks = self.marks.iter().map(|link| link.0.trail);
        let trail =
            compact(&mut self.trail, &mut branches.iter().map(|tops| tops.trail).chain(in_marks));
        for link in &mut self.marks {
            link.0.trail = trail[link.0.trail];
        }
        for tops in branches {
            (tops.marks, tops.trail) = (marks[tops.marks], trail[tops.trail]);
        }
    }

    /// A branch's marks from the top down, each with its position.
    #[inline]
    pub fn marks(&self, tops: Tops) -> impl Iterator<Item = (&Mark, usize)> {
        let mut position = tops.marks;
        core::iter::from_fn(move || {
            let (mark, below) = self.marks.get(position.checked_sub(1)?)?;
            Some((mark, core::mem::replace(&mut position, *below)))
        })
    }
}

impl Branch<'_> {
    /// Those of a branch that has no base, from the top down.
    #[inline]
    pub fn marks(&self) -> impl Iterator<Item = (&Mark, usize)> {
        self.arena.marks(self.tops)
    }

    /// Whether two parses will do the same from here on, whatever comes.
    #[inline]
    pub fn are_alike(&self, tables: &Tables, both: [(Machine, Tops); 2]) -> bool {
        let ([(one, ours), (other, theirs)], needs) = (both, tables.needs);
        if (one.row, ours.depth, ours.hash) != (other.row, theirs.depth, theirs.hash) {
            return false;
        }
        // Only counts and drops see how far apart marks are, and only so far.
        let furthest = if needs.sweeps { tables.forks.longest_count + 2 } else { 0 };
        let seen = |(mark, _): Link<Mark>, height: usize| {
            (
                mark.row,
                (needs.named_marks || needs.walks).then_some(mark.symbol),
                furthest.min(height - mark.height),
            )
        };
        let (mut positions, mut heights) = ([ours.marks, theirs.marks], [one.height, other.height]);
        while positions[0] != 0 {
            let links =
                positions.map(|position| before(self.base_marks, &self.arena.marks, position));
            if seen(links[0], heights[0]) != seen(links[1], heights[1]) {
                return false;
            } else if positions[0] == positions[1] {
                break;
            }
            (positions, heights) = (links.map(|link| link.1), links.map(|link| link.0.height));
        }
        let mut positions = [ours.trail, theirs.trail];
        while needs.walks && positions[0] != positions[1] {
            let [Some(one), Some(other)] =
                positions.map(|at| (at != 0).then(|| self.step_before(at)))
            else {
                return false;
            };
            if (one.0.row, one.0.symbol) != (other.0.row, other.0.symbol) {
                return false;
            }
            positions = [one.1, other.1];
        }
        true
    }
}

impl Memory for Branch<'_> {
    #[inline]
    fn push_mark(&mut self, _tables: &Tables, mark: Mark, _target: Row) -> bool {
        self.arena.marks.push((mark, self.tops.marks));
        self.tops.marks = self.base_marks.len() + self.arena.marks.len();
        self.tops.hash ^= share_of_hash(mark, self.tops.depth);
        self.tops.depth += 1;
        true
    }

    #[inline]
    fn has_room(&self) -> bool {
        true
    }

    #[inline]
    fn pop_mark(&mut self) -> Mark {
        let mark;
        (mark, self.tops.marks) = before(self.base_marks, &self.arena.marks, self.tops.marks);
        self.tops.depth -= 1;
        self.tops.hash ^= share_of_hash(mark, self.tops.depth);
        if self.is_alone {
            self.arena.marks.truncate(self.tops.marks);
        }
        mark
    }

    #[inline]
    fn drop_mark_at(&mut self, height: usize) {
        if self.tops.depth > 0
            && before(self.base_marks, &self.arena.marks, self.tops.marks).0.height == height
        {
            self.pop_mark();
        }
    }

    #[inline]
    fn top(&self) -> usize {
        self.tops.marks
    }

    #[inline]
    fn trail(&self) -> usize {
        self.tops.trail
    }

    #[inline]
    fn push_step(&mut self, step: Step) {
        self.arena.trail.push((step, self.tops.trail));
        self.tops.trail = self.base_trail.len() + self.arena.trail.len();
    }

    #[inline]
    fn cut_trail(&mut self, position: usize) {
        self.tops.trail = position;
        if self.is_alone {
            self.arena.trail.truncate(position);
        }
    }

    #[inline]
    fn step_before(&self, position: usize) -> (Step, usize) {
        before(self.base_trail, &self.arena.trail, position)
    }

    #[inline]
    fn steps_from(&mut self, _position: usize) -> &mut [Step] {
        &mut []
    }
}
