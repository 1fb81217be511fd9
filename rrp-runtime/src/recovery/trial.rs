//! Parses that can be tried from any point and thrown away.

use super::edits::{Edit, Insertion};
use crate::driver::{Arena, Fed, Machine, Notes, Token, Tops};
use crate::input::{Cursor, Input, Outlook};
use crate::tables::{Needs, Symbol, Tables};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

const CACHED_TOKENS: usize = 256;
/// A read of more bytes than this is never forgotten, since every trial would pay for it again.
const LONG_READ: usize = 256;
/// Branches that differ below this many marks are not recognised as equal.
const COMPARED_MARKS: usize = 24;

/// A parse as it stands after a token.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub machine: Machine,
    pub tops: Tops,
    pub cursor: Cursor,
}

/// A token that lies ahead, past skipped text.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    pub token: Token,
    pub before: Cursor,
    pub after: Cursor,
}

pub(super) struct Trials<'a, L: ?Sized> {
    pub tables: Tables,
    pub input: &'a mut L,
    pub arena: Arena,
    pub insertions: Vec<Insertion>,
    pub notes: Notes,
    /// How often a `with` function has refused, which may have cost it the rest of the text.
    pub refusals: usize,
    /// Tokens that searches for the end of an `error` item have passed, far from their errors.
    pub sought: usize,
    /// Each with the cursor and the context that it was read from.
    cache: Vec<Option<((Cursor, usize), Ahead)>>,
    long_reads: BTreeMap<(Cursor, usize), Ahead>,
}

impl<'a, L: Input + ?Sized> Trials<'a, L> {
    pub fn new(tables: &Tables, input: &'a mut L, insertions: Vec<Insertion>) -> Self {
        // No value is built here, so only walks need the trail.
        let tables =
            Tables { needs: Needs { trail: tables.needs.walks, ..tables.needs }, ..*tables };
        Trials {
            tables,
            input,
            arena: Arena::default(),
            insertions,
            notes: Notes::default(),
            refusals: 0,
            sought: 0,
            cache: Vec::new(),
            long_reads: BTreeMap::new(),
        }
    }

    /// Leaves the cursor alone, and all of `point` unless the token is shifted.
    pub fn feed(&mut self, point: &mut Point, symbol: Symbol) -> Fed {
        let mut branch = self.arena.at(point.tops);
        let fed = branch.feed(&self.tables, &mut point.machine, symbol, &mut self.notes);
        point.tops = branch.tops;
        fed
    }

    pub fn context(&self, point: &Point) -> usize {
        self.tables.context(point.machine.row)
    }

    /// A run of invalid text is one token.
    fn read(&mut self, mut cursor: Cursor, context: usize) -> Ahead {
        let (refusals, outlook) = (self.input.refusals(), &mut Outlook { context });
        let mut ahead = loop {
            let before = cursor;
            let lexeme = self.input.lexeme(&mut cursor, outlook);
            if !lexeme.is_skipped {
                break Ahead { token: lexeme.token, before, after: cursor };
            }
        };
        self.refusals += self.input.refusals() - refusals;
        let refusals = self.input.refusals();
        while ahead.token.symbol == Symbol::INVALID
            && (context == self.tables.lexer.contexts || self.tables.lexer.contexts < 2)
        {
            let next = self.input.lexeme(&mut cursor, outlook);
            if next.token.symbol != Symbol::INVALID
                || self.input.refusals() > refusals
                || next.token.span.start != ahead.token.span.end
            {
                break;
            }
            (ahead.token.span.end, ahead.after) = (next.token.span.end, cursor);
        }
        ahead
    }

    pub fn ahead(&mut self, cursor: Cursor, context: usize) -> Ahead {
        self.cache.resize(CACHED_TOKENS, None);
        let slot = cursor.offset.wrapping_add(context * 37) % CACHED_TOKENS;
        let key = (cursor, context);
        if let Some((_, ahead)) = self.cache[slot].filter(|known| known.0 == key) {
            return ahead;
        }
        let ahead = self.long_reads.get(&key).copied().unwrap_or_else(|| {
            let refusals = self.refusals;
            let ahead = self.read(cursor, context);
            if ahead.after.offset - cursor.offset > LONG_READ || self.refusals > refusals {
                self.long_reads.insert(key, ahead);
            }
            ahead
        });
        self.cache[slot] = Some((key, ahead));
        ahead
    }

    /// The token to leave out next: what the parser would read, or else any token at all.
    pub fn junk(&mut self, cursor: Cursor, context: usize) -> Ahead {
        let ahead = self.ahead(cursor, context);
        match self.tables.lexer.contexts {
            all @ 2.. if ahead.token.symbol == Symbol::INVALID => self.ahead(ahead.before, all),
            _ => ahead,
        }
    }

    /// Whether the next token can be left out. Without one that changes the mode, all after it
    /// would be read as something else.
    pub fn keeps_mode(&mut self, point: &Point) -> bool {
        self.junk(point.cursor, self.context(point)).after.modes == point.cursor.modes
    }

    /// Leaves `point` alone if the edit is rejected.
    pub fn apply(&mut self, point: &mut Point, edit: Edit) -> Fed {
        let context = self.context(point);
        let (symbol, cursor) = match edit {
            Edit::Insert(insertion) => {
                let mut cursor = point.cursor;
                self.input.supply(&mut cursor, insertion.change);
                (insertion.symbol, cursor)
            }
            Edit::Shift => {
                let ahead = self.ahead(point.cursor, context);
                (ahead.token.symbol, ahead.after)
            }
            Edit::Delete => {
                let junk = self.junk(point.cursor, context);
                // What is left out changes no mode.
                point.cursor.offset = junk.after.offset;
                return if junk.token.symbol == Symbol::END {
                    Fed::Rejected
                } else {
                    Fed::Shifted(0)
                };
            }
        };
        let fed = self.feed(point, symbol);
        if fed != Fed::Rejected {
            point.cursor = cursor;
        }
        fed
    }

    /// The point after an edit, unless it is rejected.
    pub fn after(&mut self, mut point: Point, edit: Edit) -> Option<Point> {
        (self.apply(&mut point, edit) != Fed::Rejected).then_some(point)
    }

    /// Equal for points that will, as far as can be seen cheaply, go on alike.
    pub fn fingerprint(&self, point: &Point) -> u64 {
        let mix = |hash: u64, part: usize| {
            (hash.rotate_left(23) ^ part as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let parts = [
            point.cursor.offset,
            point.cursor.modes.0 as usize,
            point.machine.row.0 as usize,
            point.tops.depth,
        ];
        let mut hash = parts.into_iter().fold(1, mix);
        for (index, (mark, position)) in self.arena.marks(point.tops).enumerate() {
            if index == COMPARED_MARKS {
                return mix(hash, position);
            }
            hash = mix(hash, mark.row.0 as usize);
        }
        hash
    }
}

/// Remembers fingerprints. It may forget one, which costs only time.
pub(super) struct Seen(Vec<u64>);

impl Seen {
    #[inline]
    pub fn new(slots: usize) -> Seen {
        Seen(alloc::vec![0; slots])
    }

    #[inline]
    pub fn is_new(&mut self, fingerprint: u64) -> bool {
        let slot = (fingerprint >> 32) as usize % self.0.len();
        core::mem::replace(&mut self.0[slot], fingerprint) != fingerprint
    }
}
