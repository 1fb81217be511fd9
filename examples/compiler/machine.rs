//! Runs three-address code.

use crate::code::{Arithmetic, Comparison, Instruction, Operand, Program};
use rrp::Span;

const MAX_STEPS: usize = 20_000_000;

fn compute(a: i64, op: Arithmetic, b: i64) -> Result<i64, &'static str> {
    let result = match op {
        Arithmetic::Divide | Arithmetic::Remainder if b == 0 => return Err("division by zero"),
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Subtract => a.checked_sub(b),
        Arithmetic::Multiply => a.checked_mul(b),
        Arithmetic::Divide => a.checked_div(b),
        Arithmetic::Remainder => a.checked_rem(b),
    };
    result.ok_or("the value does not fit in 64 bits")
}

fn holds(a: i64, op: Comparison, b: i64) -> bool {
    match op {
        Comparison::Equal => a == b,
        Comparison::NotEqual => a != b,
        Comparison::Less => a < b,
        Comparison::LessOrEqual => a <= b,
        Comparison::Greater => a > b,
        Comparison::GreaterOrEqual => a >= b,
    }
}

/// What the program writes, or where and why it fails.
pub fn run(program: &Program) -> Result<String, (Span, &'static str)> {
    let (mut slots, mut output, mut next, mut steps) =
        (vec![0; program.names.len()], String::new(), 0, 0);
    while let Some(&instruction) = program.instructions.get(next) {
        (next, steps) = (next + 1, steps + 1);
        let value = |operand: Operand| match operand {
            Operand::Constant(value) => value,
            Operand::Slot(slot) => slots[slot.0],
        };
        match instruction {
            Instruction::Copy(to, from) => slots[to.0] = value(from),
            Instruction::Compute(to, a, op, b, span) => {
                slots[to.0] = compute(value(a), op, value(b)).map_err(|reason| (span, reason))?;
            }
            Instruction::Jump(.., span) if steps > MAX_STEPS => {
                return Err((span, "the program runs too long"));
            }
            Instruction::Jump(Some((a, op, b)), ..) if !holds(value(a), op, value(b)) => {}
            Instruction::Jump(_, label, _) => next = label.0,
            Instruction::Write(operand) => output += &format!("{}\n", value(operand)),
        }
    }
    Ok(output)
}
