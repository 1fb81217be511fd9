//! The program of a batch: it reads the inputs of one grammar, and prints what came of each.

use super::{Calls, Input, Wire, measure, observe};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

/// Runs the work once.
pub type Runner<R> = fn(&mut dyn FnMut()) -> R;

/// What only a checkout with the feature `__checks` has.
pub struct Checks {
    pub steps: fn() -> u64,
    pub without_short_cuts: Runner<()>,
}

/// What the batch's `main` hands in, so that the probe itself names no crate but `rrp`.
pub struct Instruments {
    pub checks: Option<Checks>,
    pub peak_heap: Runner<u64>,
}

fn print_each<T: Wire>(inputs: &[Input], work: impl Fn(&Input) -> T) {
    let outcome = |input: &Input| {
        catch_unwind(AssertUnwindSafe(|| work(input))).map_err(|panic| {
            let fixed = panic.downcast_ref::<&str>().map(ToString::to_string);
            format!("a panic: {:?}", fixed.as_ref().or(panic.downcast_ref()))
        })
    };
    let mut wire = String::new();
    Vec::from_iter(inputs.iter().map(outcome)).put(&mut wire);
    print!("{wire}");
}

/// Its arguments are `observe` or `measure`, the index of a grammar, and a file of inputs.
pub fn serve(grammars: &[Calls], instruments: &Instruments) {
    // Not a test of speed: it turns a hang into a failure that names its grammar.
    std::thread::spawn(|| {
        std::thread::sleep(Duration::from_secs(300));
        eprintln!("a call hangs");
        std::process::exit(1)
    });
    let arguments: Vec<String> = std::env::args().collect();
    let calls = &grammars[arguments[2].parse::<usize>().unwrap()];
    let inputs: Vec<Input> = Wire::get(&mut &*std::fs::read_to_string(&arguments[3]).unwrap());
    match &*arguments[1] {
        "observe" => print_each(&inputs, |input| observe(calls, input, instruments)),
        _ => print_each(&inputs, |input| measure(calls, input, instruments)),
    }
}
