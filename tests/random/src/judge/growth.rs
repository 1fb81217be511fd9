//! Judges how the cost of each call grows with the size of its input.

use crate::probe::Cost;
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

/// The problems, given the costs of all calls at both sizes.
pub fn judge(
    pumped: &Pumped,
    [smaller, larger]: [&[Cost]; 2],
    count: &mut dyn FnMut(&'static str),
) -> Vec<String> {
    let [small_size, large_size] = pumped.inputs.each_ref().map(|input| input.text.len());
    // What is not repeated dilutes the ratio of the sizes, but need not cost anything.
    let ratio =
        (large_size as f64 / small_size.max(1) as f64).max((REPEATS[1] / REPEATS[0]) as f64);
    let (mut problems, mut is_judged) = (Vec::new(), false);
    let pairs = smaller.iter().zip(larger);
    for (small, large) in
        pairs.filter(|(small, large)| !small.ends_in_limit && !large.ends_in_limit)
    {
        for Measure { name, check, of, slack, floor } in MEASURES {
            if of(small) >= floor {
                count(check);
                is_judged = true;
            }
            if of(large) as f64 > of(small).max(floor) as f64 * ratio * slack {
                problems.push(format!(
                    "the {name} of {} are not linear: {} for {small_size} bytes, {} for {large_size}",
                    small.call, of(small), of(large)
                ));
            }
        }
    }
    let shapes = SHAPES.iter().filter(|(shape, _)| is_judged && *shape == pumped.shape);
    shapes.for_each(|(_, check)| count(check));
    problems
}
