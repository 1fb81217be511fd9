//! Makes landmarks of the lines of a drawing, and links them into runs.

use super::drawing::Boundary;
use super::{Landmark, LandmarkId, Run, RunId};
use crate::checks::count_steps;
use crate::driver::Token;
use crate::input::{Nesting, Situation};
use crate::tree::{Cut, TreeBuilder};
use alloc::vec::Vec;
use rrp_tables::{Cell, Row, Tables};

/// An item of a list may have this many lines that no reduction has taken in, as `KEY ":" Value` may have two.
const LINES_OF_AN_ITEM: usize = 4;
/// A line with more indentation than this is no landmark, so that looking at one takes constant time.
const MAX_MARGIN: usize = 256;

/// A token that may begin a line, once the parser has taken it.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub token: Token,
    pub offset: usize,
    pub last_end: usize,
    pub situation: (Situation, Nesting),
    pub boundary: Boundary,
    /// The index of the token's node.
    pub leaf: usize,
    pub ways: usize,
}

/// The blanks before a landmark.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Margin {
    bytes: u16,
    tabs: u16,
}

/// A landmark that no reduction has taken in yet.
#[derive(Clone, Copy)]
struct Open {
    id: LandmarkId,
    cut: Cut,
    height: usize,
    /// What all landmarks of a run have in common.
    key: (Row, Margin, (Situation, Nesting)),
}

pub(super) struct Linker<'a> {
    text: &'a [u8],
    landmarks: &'a mut Vec<Landmark>,
    runs: &'a mut Vec<Run>,
    /// The outermost first. Of a run, only the last is here.
    open: Vec<Open>,
}

impl<'a> Linker<'a> {
    #[inline]
    pub fn new(text: &'a [u8], landmarks: &'a mut Vec<Landmark>, runs: &'a mut Vec<Run>) -> Self {
        let text = if u32::try_from(text.len()).is_ok() { text } else { &[] };
        Linker { text, landmarks, runs, open: Vec::new() }
    }

    /// None unless a token that starts here begins a line, and is no line break itself.
    #[inline]
    fn margin(&self, start: usize) -> Option<Margin> {
        let (before, rest) = self.text.split_at_checked(start)?;
        let mut margin = Margin { bytes: 0, tabs: 0 };
        for &byte in before.iter().rev().take(MAX_MARGIN) {
            match byte {
                b'\n' | b'\r' => {
                    return rest.first().filter(|&&first| first > b' ').map(|_| margin);
                }
                b' ' | b'\t' => margin.bytes += 1,
                _ => break,
            }
            margin.tabs += u16::from(byte == b'\t');
        }
        None
    }

    #[inline(never)]
    pub fn add(&mut self, tables: &Tables, builder: &TreeBuilder, line: Line) {
        let Line { token, situation, boundary: Boundary { row, height, nodes }, .. } = line;
        let cut = Cut { first: nodes as u32, leaf: line.leaf as u32 };
        let Some(margin) = self.margin(token.span.start).filter(|_| builder.is_open(cut, height))
        else {
            return;
        };
        while self.open.pop_if(|open| !builder.is_open(open.cut, open.height)).is_some() {}
        let id = LandmarkId(self.landmarks.len() as u32);
        let new = Open { id, cut, height, key: (row, margin, situation) };
        let (mut run, mut previous) = (None, id);
        if let Some(index) = self.predecessor(tables, builder, &new) {
            previous = self.open[index].id;
            run = Some(self.extend_run(previous, &new));
            self.open.truncate(index);
        }
        let (offset, last_end, ways) = (line.offset as u32, line.last_end as u32, line.ways as u32);
        self.landmarks.push(Landmark { token, offset, last_end, cut, ways, run, previous });
        self.open.push(new);
    }

    /// The index of the open landmark from which a stretch leads to the new one.
    #[inline]
    fn predecessor(&self, tables: &Tables, builder: &TreeBuilder, new: &Open) -> Option<usize> {
        let (mut row, margin, _) = new.key;
        let within = self.open.iter().enumerate().rev().take(LINES_OF_AN_ITEM);
        let mut within = within.take_while(|(_, open)| open.key.1.bytes >= margin.bytes);
        let (index, open) = within.find(|(_, open)| open.key == new.key)?;
        // A walk could tell two items of the state apart, and the stretch may lead from one to the other.
        if tables.needs.walks && tables.items.kernels.range(tables.state_index(row)).len() > 1 {
            return None;
        }
        for height in open.height..new.height {
            count_steps(1);
            let cell = tables.cell(row, builder.symbol_at(height));
            if !cell.has(Cell::MOVES) || cell.has(Cell::PUSHES) || cell.has(Cell::REDUCES) {
                return None;
            }
            row = cell.target();
        }
        debug_assert!(row == new.key.0, "the parser has made these moves");
        Some(index)
    }

    /// Gives the run of `previous`, which may be a new one, and the new landmark's place in it.
    #[inline]
    fn extend_run(&mut self, previous: LandmarkId, new: &Open) -> (RunId, u32) {
        let (row, Margin { bytes: margin, .. }, (situation, _)) = new.key;
        let (run, place) = *self.landmarks[previous.0 as usize].run.get_or_insert_with(|| {
            self.runs.push(Run { row, situation, margin, last: previous, members: Vec::new() });
            (RunId(self.runs.len() as u32 - 1), 0)
        });
        self.runs[run.0 as usize].last = new.id;
        (run, place + 1)
    }
}
