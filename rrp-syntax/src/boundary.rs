//! Where a declaration ends that lacks its `;`.

use crate::cursor::Cursor;
use crate::rust;
use proc_macro2::Delimiter;

/// Whether a declaration starts here, though the one before has had no `;`.
pub(crate) fn at_declaration(cursor: &Cursor) -> bool {
    if cursor.is(0, "#") {
        return cursor.group(1, Delimiter::Bracket).is_some();
    }
    let Some(word) = cursor.word(0) else { return false };
    // No word is reserved, so only the `=` of a head tells it from the items of a rule.
    let has_keyword = matches!(word.to_string().as_str(), "pub" | "type" | "token" | "skip");
    let name = usize::from(has_keyword && cursor.word(1).is_some());
    let defines = |at: usize| cursor.is(at, "=") && !cursor.is(at, "=>");
    let defines_after_type = |at: usize| {
        cursor.has_equals_before_semicolon()
            && rust::type_length(cursor, at).is_some_and(|length| defines(at + length))
    };
    defines(name + 1)
        || cursor.is(1, "|=")
        || cursor.is(name + 1, ":") && defines_after_type(name + 2)
        || cursor.is(name + 1, "<") && defines_after_type(name)
}
