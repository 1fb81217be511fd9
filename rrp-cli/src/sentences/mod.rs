//! Sentences of a grammar: first as tokens, and then as text.

mod derive;
mod pair;
mod spell;

pub use derive::{Deriver, Transition};
pub use pair::shortest_with_pair;
pub use spell::Speller;
