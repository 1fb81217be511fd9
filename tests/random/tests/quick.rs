//! A short run. `cargo run --release -p rrp-random` goes on from here.

use rrp_random::{Options, run};

#[test]
#[ignore = "compiles dozens of grammars; CI runs it"]
fn random_grammars_give_the_derived_values_and_trees() {
    let scratch = env!("CARGO_TARGET_TMPDIR").into();
    let report = run(&Options {
        seeds: 0..43,
        scratch,
        product: None,
        expander: None,
        workers: 1,
        keeps_going: false,
        is_long: false,
    });
    assert!(report.failures.is_empty(), "{}", report.failures.join("\n\n"));
    for (what, count) in &report.counts {
        assert!(*count > 0, "the run had no {what}");
    }
}
