use crate::fields::part;
use crate::indices::Symbol;

part! {
    /// What lies between the lexer and the parser. `END` stands for a token that the grammar lacks.
    Stages {
        numbers {
            /// What each token is to layout. Empty if there is no layout.
            roles,
            /// The indices of the patterns of the user's scanner.
            scanned,
        }
        lists {}
        newline: Symbol as Symbol,
        indent: Symbol as Symbol,
        dedent: Symbol as Symbol,
        eof: Symbol as Symbol,
    }
}

impl Stages {
    pub const OPENS: u32 = 1;
    pub const CLOSES: u32 = 1 << 1;
    /// A line break after it ends the line.
    pub const MAY_END_LINE: u32 = 1 << 2;

    #[inline(always)]
    pub fn has_layout(&self) -> bool {
        !self.roles.is_empty()
    }

    #[inline(always)]
    pub fn has_scanner(&self) -> bool {
        !self.scanned.is_empty()
    }
}
