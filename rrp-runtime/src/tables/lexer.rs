use super::{Numbers, Symbol};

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
}

/// What it means that a literal or a regex has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub symbol: Symbol,
    pub skip: bool,
    /// The index of its `with` function.
    pub extension: Option<u32>,
    pub change: ModeChange,
}

/// A DFA over classes of characters.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables {
    pub ascii_classes: Numbers,
    /// The first code point of each run of one class, from U+0080 up.
    pub run_starts: Numbers,
    pub run_classes: Numbers,
    pub classes: usize,
    /// A row of `classes` entries for each state.
    pub next: Numbers,
    /// For each state: 0, or one more than the index of the pattern that it accepts.
    pub accepts: Numbers,
    /// A pattern is two numbers: its symbol and `with` function, then the rest.
    pub patterns: Numbers,
    /// For each mode: a start state for each context, then one for all tokens at once.
    pub starts: Numbers,
    pub contexts: usize,
    pub modes: usize,
    /// Some pattern pushes or pops a mode.
    pub changes_modes: bool,
    /// A scan can fail any distance past the last complete token.
    pub overshoots: bool,
    /// One more mode follows the others, with the skips that only the start of the text may have.
    pub has_opening: bool,
}

impl Pattern {
    pub fn to_bits(self) -> [u32; 2] {
        let change = match self.change {
            ModeChange::None => 0,
            ModeChange::Pop => 1,
            ModeChange::Push(mode) => mode + 2,
        };
        let extension = self.extension.map_or(0, |index| index + 1);
        [self.symbol.0 | extension << 16, u32::from(self.skip) | change << 1]
    }
}

impl LexerTables {
    #[inline(always)]
    pub fn start(&self, mode: u32, context: usize) -> LexerState {
        LexerState(self.starts.get(mode as usize * (self.contexts + 1) + context))
    }

    /// The class and the length of the character at `at`. None at the end of the text.
    #[inline(always)]
    pub fn class_at(&self, text: &[u8], at: usize) -> Option<(usize, usize)> {
        let lead = *text.get(at)?;
        if lead.is_ascii() {
            return Some((self.ascii_classes.get(lead.into()) as usize, 1));
        }
        let width = lead.leading_ones() as usize;
        let rest = text.get(at + 1..at + width)?.iter();
        let code = rest
            .fold(u32::from(lead) & 0x7f >> width, |code, byte| code << 6 | u32::from(byte & 0x3f));
        let above = self.run_starts.first_above(0..self.run_starts.len(), code);
        Some((self.run_classes.get(above - 1) as usize, width))
    }

    #[inline(always)]
    pub fn step(&self, state: LexerState, class: usize) -> LexerState {
        LexerState(self.next.get(state.0 as usize * self.classes + class))
    }

    #[inline(always)]
    pub fn is_accepting(&self, state: LexerState) -> bool {
        self.accepts.get(state.0 as usize) != 0
    }

    #[inline]
    pub fn accepted(&self, state: LexerState) -> Option<Pattern> {
        let index = self.accepts.get(state.0 as usize).checked_sub(1)?;
        Some(self.pattern(index as usize))
    }

    #[inline]
    pub fn all_patterns(&self) -> impl Iterator<Item = Pattern> {
        (0..self.patterns.len() / 2).map(|index| self.pattern(index))
    }

    #[inline]
    pub fn pattern(&self, index: usize) -> Pattern {
        let (first, second) = (self.patterns.get(2 * index), self.patterns.get(2 * index + 1));
        Pattern {
            symbol: Symbol(first & 0xffff),
            extension: (first >> 16).checked_sub(1),
            skip: second & 1 != 0,
            change: match second >> 1 {
                0 => ModeChange::None,
                1 => ModeChange::Pop,
                mode => ModeChange::Push(mode - 2),
            },
        }
    }
}
