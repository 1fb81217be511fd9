//! Loops that pass a run of bytes of one class.

use super::graph::Bytes;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// The classes that some loop tests for. Eight share a table, a bit each.
#[derive(Default)]
pub struct Runs(Vec<Bytes>);

/// The runs of consecutive members.
pub fn ranges(mut set: u128) -> Vec<(u8, u8)> {
    let mut ranges = Vec::new();
    while set != 0 {
        let low = set.trailing_zeros();
        let high = low + (set >> low).trailing_ones() - 1;
        ranges.push((low as u8, high as u8));
        set &= (u128::MAX << high) << 1;
    }
    ranges
}

/// Tests eight bytes at once for the end of the run, if a few operations can.
fn stops(class: Bytes) -> Option<TokenStream> {
    if !class.others {
        let [(low, high)] = ranges(class.ascii)[..] else { return None };
        return Some(quote!(!within(word, #low, #high)));
    }
    let tests: Vec<TokenStream> = ranges(!class.ascii)
        .into_iter()
        .map(|range| match range {
            (low, high) if low == high => quote!(equal(word, #low)),
            (0, high) => quote!(below(word, #high + 1)),
            (low, high) => quote!(within(word, #low, #high)),
        })
        .collect();
    (1..=4).contains(&tests.len()).then(|| quote!(#(#tests)|*))
}

impl Runs {
    /// Moves `at` past the run.
    pub fn pass(&mut self, class: Bytes) -> TokenStream {
        if class == Bytes::default() {
            return TokenStream::new();
        }
        let index = self.0.iter().position(|known| *known == class).unwrap_or_else(|| {
            self.0.push(class);
            self.0.len() - 1
        });
        let (table, bit) = (format_ident!("CLASSES_{}", index / 8), 1_u8 << (index % 8));
        match stops(class) {
            Some(stops) => quote!(at = long_run(text, at, #table, #bit, |word| #stops);),
            None if class.ascii >> b' ' == 1 && !class.others => {
                quote!(at = blank_run(text, at, #table, #bit);)
            }
            None if !class.others
                && class.ascii.count_ones() > 24
                && ranges(class.ascii).len() <= 6 =>
            {
                let tests = ranges(class.ascii)
                    .into_iter()
                    .map(|(low, high)| quote!((byte.wrapping_sub(#low) <= #high - #low)));
                quote!(at = wide_run(text, at, #table, #bit, |byte| #(#tests)|*);)
            }
            None => quote!(at = run(text, at, #table, #bit);),
        }
    }

    pub fn tables(&self) -> TokenStream {
        let table = |(index, classes): (usize, &[Bytes])| {
            let holds = |class: &Bytes, byte: usize| {
                if byte < 128 { class.ascii >> byte & 1 != 0 } else { class.others }
            };
            let entry = |byte: usize| {
                classes.iter().rev().fold(0, |bits, class| bits << 1 | u8::from(holds(class, byte)))
            };
            let (name, bytes) = (
                format_ident!("CLASSES_{index}"),
                Literal::byte_string(&(0..256).map(entry).collect::<Vec<u8>>()),
            );
            quote!(const #name: &[u8; 256] = #bytes;)
        };
        self.0.chunks(8).enumerate().map(table).collect()
    }
}
