//! Judges how the cost of each call grows with the size of its input.

use crate::probe::{Cost, Input};
use crate::pump::{Pumped, REPEATS, Shape};

pub const STEPS: &str = "pumped calls whose steps were judged";
pub const HEAP: &str = "pumped calls whose heap was judged";
pub const SHAPES: [(Shape, &str); 6] = [
    (Shape::List, "pumped lists"),
    (Shape::Nest, "pumped nests"),
    (Shape::RightChain, "pumped chains to the right"),
    (Shape::LeftChain, "pumped chains to the left"),
    (Shape::Slips, "pumped slips"),
    (Shape::SlipsInDepth, "pumped slips in depth"),
];

struct Measure {
    name: &'static str,
    check: &'static str,
    of: fn(&Cost) -> usize,
    /// How much more than the input it may grow.
    slack: f64,
    /// A smaller figure is mostly constants, so it is taken to be this much.
    floor: usize,
}

const MEASURES: [Measure; 2] = [
    Measure { name: "steps", check: STEPS, of: |cost| cost.steps, slack: 1.2, floor: 500 },
    // A vector that doubles may be full at one size and half empty at the other.
    Measure {
        name: "bytes of heap",
        check: HEAP,
        of: |cost| cost.peak_heap,
        slack: 2.0,
        floor: 4096,
    },
];

/// With more steps at the base, a call that is not linear would take minutes at the full size.
const COSTLY: usize = 100_000;

/// The problems. `measure` gives the cost of each call on an input, or says how the program died.
pub fn judge(
    pumped: &Pumped,
    measure: &dyn Fn(&Input) -> Result<Vec<Cost>, String>,
    count: &mut dyn FnMut(&'static str),
) -> Result<Vec<String>, String> {
    let base = measure(&pumped.inputs[0])?;
    if base.iter().any(|cost| cost.steps > COSTLY) {
        let problems = compare(pumped, &base, 1, &measure(&pumped.inputs[1])?, &mut |_| {});
        if !problems.is_empty() {
            return Ok(problems);
        }
    }
    Ok(compare(pumped, &base, 2, &measure(&pumped.inputs[2])?, count))
}

/// Compares the costs at the base with those of the input that has the index `size`.
fn compare(
    pumped: &Pumped,
    base: &[Cost],
    size: usize,
    larger: &[Cost],
    count: &mut dyn FnMut(&'static str),
) -> Vec<String> {
    let bytes = pumped.inputs.each_ref().map(|input| input.text.len());
    // What is not repeated dilutes the ratio of the sizes, but need not cost anything.
    let ratio =
        (bytes[size] as f64 / bytes[0].max(1) as f64).max((REPEATS[size] / REPEATS[0]) as f64);
    // The middle size is only there to catch what is far from linear.
    let ratio = if size == 1 { ratio * 1.25 } else { ratio };
    let (mut problems, mut is_judged) = (Vec::new(), false);
    let pairs = base.iter().zip(larger);
    for (small, large) in
        pairs.filter(|(small, large)| !small.ends_in_limit && !large.ends_in_limit)
    {
        for Measure { name, check, of, slack, floor } in MEASURES {
            if of(small) >= floor {
                count(check);
                is_judged = true;
            }
            if of(large) as f64 > of(small).max(floor) as f64 * ratio * slack {
                let figure = |cost, size: usize| {
                    format!("{} for {} repeats ({} bytes)", of(cost), REPEATS[size], bytes[size])
                };
                let (call, small, large) = (&small.call, figure(small, 0), figure(large, size));
                problems.push(format!("the {name} of {call} are not linear: {small}, {large}"));
            }
        }
    }
    let shapes = SHAPES.iter().filter(|(shape, _)| is_judged && *shape == pumped.shape);
    shapes.for_each(|(_, check)| count(check));
    problems
}
