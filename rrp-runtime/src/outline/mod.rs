//! The outline of a text: its lists, as the tight loop has found them, so that recovery can jump over their items.
//!
//! A *landmark* is the first token of a line, with the state in which the parser began to take it, after all
//! reductions that it set off. A *run* is landmarks of one list that have the same state, indentation and
//! [`Situation`]. Between two of them lies a [`Stretch`].
//!
//! A stretch leads from a state back to that state, and leaves the marks as they were. So any parse that comes to
//! its first landmark in that state will come to its last in that state too, whatever lies below on its stack, and
//! may go on there as if the stretch were skipped text. Its nodes and its ways at forks are kept for the second pass.
//!
//! Where a slip has upset the rules, lines of one list differ in their indentation. So a run ends before the item
//! that has the slip, and recovery reads that item, but for the runs within it.
//!
//! # Invariants
//!
//! - Each part of the text is drawn at most once, so landmarks and nodes are in the order of the text.
//! - A stretch is at most half as deep as the limit allows, and is offered only to parses that are no deeper.

mod drawing;
mod linking;

pub(crate) use drawing::Drawable;

use crate::checks::{count_steps, takes_short_cuts};
use crate::driver::{Arena, Head, Parser, Token};
use crate::entry::Entry;
use crate::input::{Cursor, Situation};
use crate::tree::{Cut, Nodes, TreeBuilder};
use alloc::vec::Vec;
use rrp_tables::{Cell, Row, Tables};

/// A drawing begins no sooner than this after the last one has stopped, which pays for setting it up.
const GAP: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LandmarkId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
struct RunId(u32);

/// A text of 4 GiB has none, so its numbers are small.
#[derive(Clone, Copy)]
pub(crate) struct Landmark {
    pub token: Token,
    /// That of the cursor right before the token.
    pub offset: u32,
    /// Where the token before it ends.
    pub last_end: u32,
    cut: Cut,
    /// How many ways had been taken at forks.
    ways: u32,
    /// Its run, and how many landmarks of that come before it.
    run: Option<(RunId, u32)>,
    /// The one before it in its run. Of no meaning for the first.
    previous: LandmarkId,
}

struct Run {
    row: Row,
    situation: Situation,
    /// The bytes of indentation before each of its landmarks.
    margin: u16,
    last: LandmarkId,
    /// All of its landmarks, once a jump has had to end before the last.
    members: Vec<LandmarkId>,
}

/// The text from one landmark up to a later one of the same run.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub from: LandmarkId,
    pub to: LandmarkId,
}

/// What a parse must have in common with a stretch to jump over it.
pub(crate) struct Terms {
    pub row: Row,
    pub situation: Situation,
    pub margin: usize,
}

pub(crate) struct Outline {
    /// The nodes of all drawings, one after the other.
    builder: TreeBuilder,
    ways: Vec<Cell>,
    landmarks: Vec<Landmark>,
    runs: Vec<Run>,
    /// The offset of a cursor from which the next drawing may begin.
    undrawn: usize,
    max_depth: usize,
    max_readings: usize,
    /// The index that the last search for a landmark found. The next is likely to find the same.
    sought: usize,
    /// The first drawing has accepted the input.
    pub is_valid: bool,
}

impl Outline {
    /// Draws the input up to its first error. Unless it is `for_tree`, the nodes only serve to keep the tokens.
    #[inline]
    pub fn new(
        tables: &Tables,
        entry: &Entry,
        text: &[u8],
        input: &mut dyn Drawable,
        for_tree: bool,
    ) -> Outline {
        let mut outline = Outline {
            builder: TreeBuilder::new(text.len()),
            ways: Vec::new(),
            landmarks: Vec::new(),
            runs: Vec::new(),
            undrawn: usize::MAX,
            max_depth: entry.max_depth / 2,
            max_readings: entry.max_readings(),
            sought: 0,
            is_valid: false,
        };
        outline.builder.keeps_soft_keywords = !for_tree;
        if !text.is_empty() && takes_short_cuts() {
            let (parser, start) =
                (Parser::new(tables, entry.row, outline.max_depth), input.start());
            outline.is_valid = input.draw(tables, &mut outline, text, parser, start);
        }
        outline
    }

    /// The tree of an input that [is valid](Self::is_valid).
    #[inline]
    pub fn into_tree(self, tables: &Tables) -> Nodes {
        debug_assert!(self.is_valid);
        self.builder.finish(tables, None)
    }

    /// Draws on from a trial up to its next error, if it has come to text that has not been drawn.
    #[inline]
    pub fn draw_on(
        &mut self,
        tables: &Tables,
        (head, arena): (Head, &Arena),
        cursor: Cursor,
        (text, input): (&[u8], &mut dyn Drawable),
    ) {
        // Skipped text that the trial has passed would have no nodes.
        if cursor.offset < self.undrawn
            || head.tops.depth > self.max_depth
            || input.offset_in_text(cursor) != head.machine.end
        {
            return;
        }
        let parser = arena.parser(tables, head, self.max_depth);
        let copied = head.tops.depth + parser.stacks.trail.len();
        input.draw(tables, self, text, parser, cursor);
        // The text up to the next drawing pays for the next copy of the stacks.
        self.undrawn = self.undrawn.max(cursor.offset + copied);
    }

    #[inline]
    pub fn landmark(&self, id: LandmarkId) -> &Landmark {
        &self.landmarks[id.0 as usize]
    }

    /// The longest stretch that begins right after the last token of the parse, and that ends at a landmark which
    /// `may_reach` allows. That must allow all landmarks before one that it allows.
    #[inline]
    pub fn stretch_after(
        &mut self,
        head: Head,
        may_reach: &dyn Fn(&Landmark) -> bool,
    ) -> Option<Stretch> {
        let is_before = |landmark: &Landmark| (landmark.last_end as usize) < head.machine.end;
        let (earlier, later) = self.landmarks.split_at(self.sought);
        if !earlier.last().is_none_or(is_before) || later.first().is_some_and(is_before) {
            self.sought = self.landmarks.partition_point(is_before);
        }
        let (from, first) = (LandmarkId(self.sought as u32), self.landmarks.get(self.sought)?);
        if first.last_end as usize != head.machine.end || head.tops.depth > self.max_depth {
            return None;
        }
        let to = self.furthest(first.run?.0, may_reach)?;
        (from < to).then_some(Stretch { from, to })
    }

    #[inline]
    fn furthest(
        &mut self,
        run: RunId,
        may_reach: &dyn Fn(&Landmark) -> bool,
    ) -> Option<LandmarkId> {
        let Run { last, members, .. } = &mut self.runs[run.0 as usize];
        let landmark = |id: LandmarkId| &self.landmarks[id.0 as usize];
        if may_reach(landmark(*last)) {
            return Some(*last);
        } else if members.is_empty() {
            let previous =
                |&id: &LandmarkId| (landmark(id).run?.1 > 0).then_some(landmark(id).previous);
            members.extend(core::iter::successors(Some(*last), previous));
            count_steps(members.len());
        }
        members.get(members.partition_point(|&id| !may_reach(landmark(id)))).copied()
    }

    #[inline]
    fn place_in_run(&self, id: LandmarkId) -> (RunId, u32) {
        self.landmark(id).run.expect("a stretch lies in a run")
    }

    #[inline]
    pub fn terms(&self, stretch: Stretch) -> Terms {
        let Run { row, situation, margin, .. } =
            self.runs[self.place_in_run(stretch.from).0.0 as usize];
        Terms { row, situation, margin: margin.into() }
    }

    /// How many landmarks of its run the stretch passes, its first among them.
    #[inline]
    pub fn lines(&self, Stretch { from, to }: Stretch) -> usize {
        (self.place_in_run(to).1 - self.place_in_run(from).1) as usize
    }

    /// The builder that has the stretch's nodes, and where they lie in it.
    #[inline]
    pub fn nodes(&self, Stretch { from, to }: Stretch) -> (&TreeBuilder, [Cut; 2]) {
        (&self.builder, [from, to].map(|id| self.landmark(id).cut))
    }

    #[inline]
    pub fn ways(&self, Stretch { from, to }: Stretch) -> &[Cell] {
        &self.ways[self.landmark(from).ways as usize..self.landmark(to).ways as usize]
    }
}
