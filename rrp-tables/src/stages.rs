use crate::fields::part;
use crate::indices::Symbol;

part! {
    /// What lies between the lexer and the parser. Read the tokens by their methods: in a field, `END` stands
    /// for one that the grammar lacks.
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

#[inline(always)]
fn present(token: Symbol) -> Option<Symbol> {
    (token != Symbol::END).then_some(token)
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

    /// Whether any stage can give a token that has no text.
    #[inline(always)]
    pub fn supplies_tokens(&self) -> bool {
        self.has_layout() || self.has_scanner() || self.eof().is_some()
    }

    /// Whether the token is the newline, the indent or the dedent.
    #[inline(always)]
    pub fn is_of_layout(&self, token: Symbol) -> bool {
        [self.newline(), self.indent(), self.dedent()].contains(&Some(token))
    }

    /// Whether the token is `END`, or the grammar's `EOF`.
    #[inline(always)]
    pub fn is_end(&self, token: Symbol) -> bool {
        token == Symbol::END || token == self.eof
    }

    #[inline(always)]
    pub fn newline(&self) -> Option<Symbol> {
        present(self.newline)
    }

    #[inline(always)]
    pub fn indent(&self) -> Option<Symbol> {
        present(self.indent)
    }

    #[inline(always)]
    pub fn dedent(&self) -> Option<Symbol> {
        present(self.dedent)
    }

    #[inline(always)]
    pub fn eof(&self) -> Option<Symbol> {
        present(self.eof)
    }
}
