//! Keywords that are told from names by a lookup, where a branch on each letter would be mispredicted.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rrp_tables::Symbol;

/// A keyword fits one `u64`.
pub const MAX_LENGTH: usize = 8;
/// With more, a table in which none collide would be too large.
pub const MAX_KEYWORDS: usize = 48;
const TRIES: u64 = 200;

#[derive(Clone, PartialEq)]
pub struct Words {
    pub name: Symbol,
    /// Each with its bytes, lowest first. None of those is zero.
    pub keywords: Vec<(u64, Symbol)>,
}

impl Words {
    /// A factor and a number of bits with which no two keywords have the same place.
    fn hash(&self) -> (u64, u32) {
        let is_perfect = |&(factor, bits): &(u64, u32)| {
            let mut is_taken = vec![false; 1 << bits];
            self.keywords
                .iter()
                .all(|word| !std::mem::replace(&mut is_taken[place(word.0, factor, bits)], true))
        };
        let factors = || {
            (1..=TRIES).map(|seed| {
                seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)
                    .rotate_left(29)
                    .wrapping_mul(0xbf58_476d_1ce4_e5b9)
                    | 1
            })
        };
        let mut all = (self.keywords.len().ilog2() + 1..)
            .flat_map(|bits| factors().map(move |factor| (factor, bits)));
        all.find(is_perfect).expect("the tables grow until one fits")
    }

    /// The table, and the expression for the symbol of the word that has been passed.
    pub fn code(&self, index: usize) -> (TokenStream, TokenStream) {
        let ((factor, bits), table, name) =
            (self.hash(), format_ident!("WORDS_{index}"), self.name.0);
        let mut entries = vec![[0; 10]; 1 << bits];
        for &(word, symbol) in &self.keywords {
            let entry = &mut entries[place(word, factor, bits)];
            entry[..8].copy_from_slice(&word.to_le_bytes());
            entry[8..].copy_from_slice(&(symbol.0 as u16).to_le_bytes());
        }
        let entries = Literal::byte_string(entries.as_flattened());
        (
            quote!(const #table: &[[u8; 10]] = #entries.as_slice().as_chunks().0;),
            quote!(keyword(text, start..at, #table, #factor, #name)),
        )
    }
}

/// As the runtime's `keyword` finds it.
fn place(word: u64, factor: u64, bits: u32) -> usize {
    (word.wrapping_mul(factor) >> (64 - bits)) as usize
}
