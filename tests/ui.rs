//! The macro's messages, as the user sees them. `TRYBUILD=overwrite` records new ones.

#[test]
fn messages() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
    cases.pass("tests/ui/pass/*.rs");
}
