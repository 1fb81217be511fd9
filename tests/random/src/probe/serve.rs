//! The program of a batch: it reads the inputs of one grammar, and prints what came of each.

use super::{Calls, Input, Wire, measure, observe};
use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering};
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

/// How many pieces of work have begun.
static BEGUN: AtomicU64 = AtomicU64::new(0);

pub fn note_progress() {
    BEGUN.fetch_add(1, Ordering::Relaxed);
}

/// Not a test of speed: it turns a hang into a failure that names its grammar.
fn watch() {
    let mut seen = None;
    while seen.replace(BEGUN.load(Ordering::Relaxed)) != seen {
        std::thread::sleep(Duration::from_secs(300));
    }
    eprintln!("a call hangs");
    std::process::exit(1)
}

/// Each answer is out before the next input is begun, as a panic ends the program.
fn print_each<T: Wire>(inputs: &[Input], work: impl Fn(&Input) -> T) {
    for input in inputs {
        let mut wire = String::new();
        note_progress();
        work(input).put(&mut wire);
        print!("{wire}");
        std::io::stdout().flush().unwrap();
    }
}

/// Its arguments are `observe` or `measure`, the index of a grammar, and a file of inputs.
pub fn serve(grammars: &[Calls], instruments: &Instruments) {
    std::thread::spawn(watch);
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().unwrap();
        let file = place.file().rsplit("src/").next().unwrap();
        eprintln!("a panic in {file}, line {}: {panic}", place.line());
        std::process::exit(1)
    }));
    let arguments: Vec<String> = std::env::args().collect();
    let calls = &grammars[arguments[2].parse::<usize>().unwrap()];
    let inputs: Vec<Input> = Wire::get(&mut &*std::fs::read_to_string(&arguments[3]).unwrap());
    match &*arguments[1] {
        "observe" => print_each(&inputs, |input| observe(calls, input, instruments)),
        _ => print_each(&inputs, |input| measure(calls, input, instruments)),
    }
}
