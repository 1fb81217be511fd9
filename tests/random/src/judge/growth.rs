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

static MEASURES: [Measure; 2] = [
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
    let (base, mut middle) = (measure(&pumped.inputs[0])?, None);
    if base.iter().any(|cost| cost.steps > COSTLY) {
        let problems =
            compare(pumped, &base, 1, middle.insert(measure(&pumped.inputs[1])?), &mut |_| {});
        if !problems.is_empty() {
            return Ok(Vec::from_iter(problems.into_iter().map(|(_, problem)| problem)));
        }
    }
    let large = measure(&pumped.inputs[2])?;
    let mut problems = compare(pumped, &base, 2, &large, count);
    for size in [1, 3] {
        if !problems.is_empty() {
            let other = middle.take().map_or_else(|| measure(&pumped.inputs[size]), Ok)?;
            let mut sizes = [(REPEATS[size], &other), (REPEATS[2], &large)];
            sizes.sort_by_key(|(repeats, _)| *repeats);
            problems.retain(|&((call, measure), _)| {
                !is_straight(measure, sizes.map(|(repeats, all)| (repeats, &all[call])))
            });
        }
    }
    Ok(Vec::from_iter(problems.into_iter().map(|(_, problem)| problem)))
}

/// Whether a cost is linear between two later sizes, each given with its repeats. A call may be linear and yet take
/// more than twelve times those of the base, if some repeats are cheap: recovery reads its first tokens otherwise, finds
/// them in its cache, and leaves the last out in one go.
fn is_straight(measure: &Measure, [(few, smaller), (many, larger)]: [(usize, &Cost); 2]) -> bool {
    (measure.of)(larger) as f64 <= measure.slack * ((measure.of)(smaller) * many / few) as f64
}

/// Compares the costs at the base with those of the input that has the index `size`. A problem
/// comes with the index of its call, and its measure.
fn compare(
    pumped: &Pumped,
    base: &[Cost],
    size: usize,
    larger: &[Cost],
    count: &mut dyn FnMut(&'static str),
) -> Vec<((usize, &'static Measure), String)> {
    let bytes = pumped.inputs.each_ref().map(|input| input.text.len());
    // What is not repeated dilutes the ratio of the sizes, but need not cost anything.
    let ratio =
        (bytes[size] as f64 / bytes[0].max(1) as f64).max((REPEATS[size] / REPEATS[0]) as f64);
    // The middle size is only there to catch what is far from linear.
    let ratio = if size == 1 { ratio * 2.0 } else { ratio };
    let (mut problems, mut is_judged) = (Vec::new(), false);
    let pairs = base.iter().zip(larger).enumerate();
    for (index, (small, large)) in
        pairs.filter(|(_, (small, large))| !small.ends_in_limit && !large.ends_in_limit)
    {
        for measure @ &Measure { name, check, of, slack, floor } in &MEASURES {
            if of(small) >= floor {
                count(check);
                is_judged = true;
            }
            if of(large) as f64 > of(small).max(floor) as f64 * ratio * slack {
                let figure = |cost, size: usize| {
                    format!("{} for {} repeats ({} bytes)", of(cost), REPEATS[size], bytes[size])
                };
                let (call, small, large) = (&small.call, figure(small, 0), figure(large, size));
                let problem = format!("the {name} of {call} are not linear: {small}, {large}");
                problems.push(((index, measure), problem));
            }
        }
    }
    let shapes = SHAPES.iter().filter(|(shape, _)| is_judged && *shape == pumped.shape);
    shapes.for_each(|(_, check)| count(check));
    problems
}
