//! Any tokens give tables or an error, with no panic and in good time.

#![no_main]

use rrp_core::Severity;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(tokens) = text.parse() else { return };
    let compiled = rrp_syntax::compile(tokens);
    let has_error = compiled.diagnostics.iter().any(|one| one.severity == Severity::Error);
    assert_eq!(compiled.tables.is_none(), has_error);
});
