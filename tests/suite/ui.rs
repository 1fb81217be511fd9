//! The macro's messages, as the user sees them. `TRYBUILD=overwrite` records new ones.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
