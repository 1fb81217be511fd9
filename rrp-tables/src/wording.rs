use crate::fields::part;
use crate::indices::Symbol;
use alloc::format;
use alloc::string::String;

part! {
    /// What error messages and repairs need to know of a grammar.
    Wording {
        numbers {
            /// The tokens that can be expected, in the order in which messages list them.
            order,
            /// The flags of each token.
            roles,
            /// The rules that a message may name in place of their first tokens: those with labels, and
            /// then others, the widest first.
            rules,
            /// For each of `rules`, where its set begins in `firsts`.
            first_starts,
            /// Sets of tokens, eight to a number.
            firsts,
        }
        lists {}
        /// Some state may expect more than a short list. If not, no program needs the code that shortens one.
        has_long_lists: bool as Flag,
    }
}

impl Wording {
    /// A list of this many tokens, in this many bytes, is always short enough.
    pub const SHORT_LIST: (usize, usize) = (12, 64);

    /// An opening bracket.
    pub const OPENS: u32 = 1;
    /// A closing bracket, or a keyword that only ever ends a rule, as `end` does.
    pub const CLOSES: u32 = 1 << 1;
    /// A comma, a semicolon or a colon.
    pub const SEPARATES: u32 = 1 << 2;
    /// It has a level, or is other punctuation than those and `=`.
    pub const OPERATOR: u32 = 1 << 3;
    /// A literal that begins with a letter or a digit.
    pub const KEYWORD: u32 = 1 << 4;
    pub const LITERAL: u32 = 1 << 5;
    /// It has text and is no literal, and the rules name no other such token more often.
    pub const COMMONEST: u32 = 1 << 6;

    /// How a message of a grammar of bytes shows these. None if they read well as text in quotes.
    #[inline]
    pub fn in_hex(bytes: &[u8]) -> Option<String> {
        let is_binary = |byte: &u8| byte.is_ascii_control() && !b"\t\n\r".contains(byte);
        match bytes {
            [byte] if !matches!(byte, b' '..=b'~') => Some(format!("{byte:#04x}")),
            _ => bytes.iter().any(is_binary).then(|| format!("\"{}\"", bytes.escape_ascii())),
        }
    }

    /// Whether the token has any of these flags.
    #[inline]
    pub fn is(&self, token: Symbol, flags: u32) -> bool {
        self.roles.get(token.index()) & flags != 0
    }

    /// Whether the rule at this index of `rules` can begin with the token.
    #[inline]
    pub fn begins(&self, rule: usize, token: Symbol) -> bool {
        let eight = self.firsts.get(self.first_starts.get(rule) as usize + token.index() / 8);
        eight >> (token.0 % 8) & 1 != 0
    }
}
