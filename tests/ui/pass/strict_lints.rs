//! Outside the test harness, `missing_docs` and `dead_code` see the generated code.

#[path = "../../language/lints.rs"]
pub mod lints;

fn main() {
    assert!(lints::settings::Undocumented.parse("key 1").is_ok());
}
