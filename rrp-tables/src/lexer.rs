use crate::fields::part;
use crate::indices::Symbol;

/// A state of the lexer's DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LexerState(pub u32);

impl LexerState {
    pub const DEAD: LexerState = LexerState(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    None,
    Pop,
    Push(u32),
    /// The mode takes the place of the current one.
    Switch(u32),
}

/// What it means that a literal, a regex or the scanner has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub symbol: Symbol,
    pub skip: bool,
    /// Layout sees no line break in it.
    pub is_excepted: bool,
    /// The index of its `with` function.
    pub extension: Option<u32>,
    pub change: ModeChange,
}

part! {
    /// A DFA over classes of characters. After the last class comes the edge of the text.
    LexerTables {
        numbers {
            ascii_classes,
            /// The first code point of each run of one class, from U+0080 up.
            run_starts,
            run_classes,
            /// A row of `classes` entries for each state.
            next,
            /// For each state: 0, or one more than the index of the pattern that it accepts. The rows
            /// of `choices` are numbered on from the patterns.
            accepts,
            /// Rows that say, for each class of the next character, what is accepted before it.
            choices,
            /// A pattern is two numbers: its symbol and `with` function, then the rest.
            patterns,
            /// For each mode, for each context and then for all tokens at once, for each kind.
            starts,
            /// The kind of each class, as the character before a token. Empty if there is one kind.
            kind_of_class,
            /// For each mode, whether it must be closed. Empty if none must.
            must_close,
        }
        lists {
            /// For each mode, the patterns that change it.
            changers,
        }
        classes: usize as Count,
        /// If not, the tokens come from a lexer of the user's own.
        is_built_in: bool as Flag,
        /// Each byte is a character, with its value as its code point.
        reads_bytes: bool as Flag,
        contexts: usize as Count,
        kinds: usize as Count,
        modes: usize as Count,
        /// Some pattern pushes or pops a mode.
        changes_modes: bool as Flag,
        /// A scan can fail any distance past the last complete token.
        overshoots: bool as Flag,
        /// One more mode follows the others, with the skips that only the start of the text may have.
        has_opening: bool as Flag,
    }
}

impl ModeChange {
    /// The mode that it enters.
    #[inline]
    pub fn target(self) -> Option<usize> {
        match self {
            ModeChange::Push(mode) | ModeChange::Switch(mode) => Some(mode as usize),
            ModeChange::None | ModeChange::Pop => None,
        }
    }
}

impl Pattern {
    pub fn to_bits(self) -> [u32; 2] {
        let change = match self.change {
            ModeChange::None => 0,
            ModeChange::Pop => 1,
            ModeChange::Push(mode) => 2 * mode + 2,
            ModeChange::Switch(mode) => 2 * mode + 3,
        };
        let extension = self.extension.map_or(0, |index| index + 1);
        [
            self.symbol.0 | extension << 16,
            u32::from(self.skip) | u32::from(self.is_excepted) << 1 | change << 2,
        ]
    }
}

impl LexerTables {
    /// `before` is the text up to the token, without a byte-order mark.
    #[inline(always)]
    pub fn start(&self, mode: u32, context: usize, before: &[u8]) -> LexerState {
        let kind = if self.kinds > 1 { self.kind_after(before) } else { 0 };
        self.start_after(mode, context, kind)
    }

    /// The start after a character of this kind.
    #[inline(always)]
    pub fn start_after(&self, mode: u32, context: usize, kind: usize) -> LexerState {
        LexerState(
            self.starts.get((mode as usize * (self.contexts + 1) + context) * self.kinds + kind),
        )
    }

    #[inline]
    fn kind_after(&self, text: &[u8]) -> usize {
        let last = text.iter().rposition(|byte| self.reads_bytes || byte & 0xc0 != 0x80);
        let class =
            last.and_then(|at| self.class_at(text, at)).map_or(self.classes, |found| found.0);
        self.kind_of_class.get(class) as usize
    }

    /// The class and the length of the character at `at`. None at the end of the text.
    #[inline(always)]
    pub fn class_at(&self, text: &[u8], at: usize) -> Option<(usize, usize)> {
        let lead = *text.get(at)?;
        if lead.is_ascii() {
            return Some((self.ascii_classes.get(lead.into()) as usize, 1));
        }
        let (width, bits) = if self.reads_bytes {
            (1, 0xff)
        } else {
            (lead.leading_ones() as usize, 0x7f >> lead.leading_ones())
        };
        let rest = text.get(at + 1..at + width)?.iter();
        let code =
            rest.fold(u32::from(lead) & bits, |code, byte| code << 6 | u32::from(byte & 0x3f));
        let above = self.run_starts.first_above(0..self.run_starts.len(), code);
        Some((self.run_classes.get(above - 1) as usize, width))
    }

    #[inline(always)]
    pub fn step(&self, state: LexerState, class: usize) -> LexerState {
        LexerState(self.next.get(state.0 as usize * self.classes + class))
    }

    /// The index of the pattern that the state accepts before a character of the `next` class.
    #[inline(always)]
    pub fn accepted(&self, state: LexerState, next: impl FnOnce() -> usize) -> Option<u32> {
        let index = self.accepts.get(state.0 as usize).checked_sub(1)?;
        match (index as usize).checked_sub(self.patterns.len() / 2) {
            Some(row) => self.choices.get(row * (self.classes + 1) + next()).checked_sub(1),
            None => Some(index),
        }
    }

    /// Whether what the state accepts depends on the next character.
    #[inline]
    pub fn looks_ahead(&self, state: LexerState) -> bool {
        self.accepts.get(state.0 as usize) as usize > self.patterns.len() / 2
    }

    /// What the token does to this mode.
    #[inline]
    pub fn change(&self, mode: u32, token: Symbol) -> ModeChange {
        let own = self.changes_modes.then(|| {
            self.changers
                .iter(mode as usize)
                .map(|index| self.pattern(index))
                .find(|own| own.symbol == token)
        });
        own.flatten().map_or(ModeChange::None, |own| own.change)
    }

    #[inline]
    pub fn all_patterns(&self) -> impl Iterator<Item = Pattern> {
        (0..self.patterns.len() as u32 / 2).map(|index| self.pattern(index))
    }

    #[inline]
    pub fn pattern(&self, index: u32) -> Pattern {
        let [first, second] = [0, 1].map(|half| self.patterns.get(2 * index as usize + half));
        Pattern {
            symbol: Symbol(first & 0xffff),
            extension: (first >> 16).checked_sub(1),
            skip: second & 1 != 0,
            is_excepted: second & 2 != 0,
            change: match second >> 2 {
                0 => ModeChange::None,
                1 => ModeChange::Pop,
                mode if mode % 2 == 0 => ModeChange::Push(mode / 2 - 1),
                mode => ModeChange::Switch(mode / 2 - 1),
            },
        }
    }
}
