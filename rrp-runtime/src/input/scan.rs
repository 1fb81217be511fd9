//! What generated lexers call: their results, and the loops that pass a run of bytes of one class. It has
//! nothing to do with the user's scanner.

use crate::driver::Token;
use crate::span::Span;
use core::ops::Range;
use rrp_tables::Symbol;

/// Beside a symbol: it is skipped text.
pub const SKIPPED: u32 = 1 << 16;
/// Beside the index of a pattern: the tables say what more it does.
pub const PATTERN: u32 = 1 << 17;
/// The tables are to take over from the start of the span.
pub const DEFERRED: u32 = 1 << 18;

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH: u64 = ONES * 0x80;

#[inline(always)]
pub fn token(symbol: u32, start: usize, end: usize) -> Token {
    Token { symbol: Symbol(symbol), span: Span { start, end } }
}

/// The byte at `at`; past the end, one that UTF-8 never holds.
#[inline(always)]
pub fn byte(text: &[u8], at: usize) -> u8 {
    match text.get(at) {
        Some(byte) => *byte,
        None => 0xff,
    }
}

/// The length of the character whose first byte is `lead`, which is not ASCII.
#[inline(always)]
pub fn width(lead: u8) -> usize {
    lead.leading_ones() as usize
}

#[inline(always)]
pub fn has<const N: usize>(text: &[u8], at: usize, rest: &[u8; N]) -> bool {
    text.get(at..at + N).is_some_and(|bytes| bytes == rest)
}

/// Passes the bytes whose entry in `classes` has `bit`.
#[inline(always)]
pub fn run(text: &[u8], mut at: usize, classes: &[u8; 256], bit: u8) -> usize {
    while at < text.len() && classes[text[at] as usize] & bit != 0 {
        at += 1;
    }
    at
}

/// As [`run`], eight bytes at a time. `stops` sets the high bit of the first byte of a word that
/// is not in the class, and of none before it.
#[inline(always)]
pub fn long_run(
    text: &[u8],
    mut at: usize,
    classes: &[u8; 256],
    bit: u8,
    stops: impl Fn(u64) -> u64,
) -> usize {
    while let Some(word) = text.get(at..).and_then(<[u8]>::first_chunk) {
        let found = stops(u64::from_le_bytes(*word)) & HIGH;
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    run(text, at, classes, bit)
}

/// As [`run`], for the letters of a name: its length costs no branch. The optimiser makes vector
/// operations of the sixteen tests.
#[inline(always)]
pub fn wide_run(
    text: &[u8],
    mut at: usize,
    classes: &[u8; 256],
    bit: u8,
    is_within: impl Fn(u8) -> bool,
) -> usize {
    while let Some(bytes) = text.get(at..).and_then(<[u8]>::first_chunk::<16>) {
        let (mut stops, mut index) = ([0; 16], 0);
        while index < 16 {
            stops[index] = if is_within(bytes[index]) { 0 } else { 0xff };
            index += 1;
        }
        match u128::from_le_bytes(stops) {
            0 => at += 16,
            found => return at + found.trailing_zeros() as usize / 8,
        }
    }
    run(text, at, classes, bit)
}

/// The symbol of a word that has no zero byte. An entry of the table is the bytes of a keyword and its
/// symbol; their number is a power of two.
#[inline(always)]
pub fn keyword(text: &[u8], word: Range<usize>, table: &[[u8; 10]], factor: u64, name: u32) -> u32 {
    #[cold]
    fn padded(rest: &[u8]) -> [u8; 8] {
        core::array::from_fn(|at| rest.get(at).copied().unwrap_or(0))
    }
    let (rest, length) = (&text[word.start..], word.end - word.start);
    let bytes = u64::from_le_bytes(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
    let key = bytes & u64::MAX >> (8 * 8_usize.saturating_sub(length) % 64);
    let [entry @ .., low, high] =
        table[(key.wrapping_mul(factor) >> (64 - table.len().ilog2())) as usize];
    let is_keyword = (u64::from_le_bytes(entry) == key) & (length <= 8);
    core::hint::select_unpredictable(is_keyword, u16::from_le_bytes([low, high]).into(), name)
}

/// Flags the bytes of `word` below `limit`, which is ASCII. A borrow may flag later ones too.
#[inline(always)]
pub fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * limit as u64) & !word
}

/// Flags the bytes of `word` that equal the ASCII `byte`, and maybe later ones.
#[inline(always)]
pub fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (ONES * byte as u64), 1)
}

/// Flags exactly the bytes of `word` in the ASCII range `low..=high`.
#[inline(always)]
pub fn within(word: u64, low: u8, high: u8) -> u64 {
    let ascii = word & !HIGH;
    (ascii + ONES * (0x80 - low as u64)) & !(ascii + ONES * (0x7f - high as u64)) & !word
}

/// As [`run`], for a class whose highest byte is the space: indentation is passed eight bytes at a time.
#[inline(always)]
pub fn blank_run(text: &[u8], mut at: usize, classes: &[u8; 256], bit: u8) -> usize {
    let is_blank = |at: usize| {
        text.get(at).is_some_and(|&byte| {
            byte <= b' ' && (byte == b' ' || classes[byte as usize] & bit != 0)
        })
    };
    if is_blank(at) {
        at += 1;
        while is_blank(at) {
            at += 1;
            while let Some(word) = text[at..].first_chunk() {
                let others = u64::from_le_bytes(*word) ^ (ONES * b' ' as u64);
                if others != 0 {
                    at += others.trailing_zeros() as usize / 8;
                    break;
                }
                at += 8;
            }
        }
    }
    at
}
