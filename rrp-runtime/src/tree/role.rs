//! What a node stands for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Rule,
    Token,
    /// A token whose text is not closed, or has a wrong character.
    Broken,
    Skipped,
    Missing,
    /// Text that recovery left out. If its symbol is `ERROR`, an `error` item stands for it.
    Error,
    /// In a tree: such text, for which none does.
    LeftOut,
}
