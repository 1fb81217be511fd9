//! A calculator for whole numbers. It prints the value of each line.
//!
//! ```text
//! $ echo '-2 ^ 2 + 3 * (4 + 1)' | cargo run --quiet --example calc
//! 11
//! ```

mod common;

use std::process::ExitCode;

rrp::rrp_grammar! {
    mod calc;

    skip r"[ \t\r]+";

    #[label = "a number"]
    token NUMBER = r"[0-9]+";
    #[label = "a new line"]
    token NEWLINE = r"\n";

    // Weakest first. `NEGATE` is no token, only a name for the level of the unary minus.
    left "+" "-";
    left "*" "/" "%";
    right NEGATE;
    right "^";

    // A blank line is `None`.
    pub Lines: Vec<Option<i64>> = Expr? $ NEWLINE;

    #[label = "an expression"]
    Expr: i64 =
        digits:NUMBER { digits.parse().map_err(|_| OVERFLOW)? }
        | "(" Expr ")"
        | a:Expr "+" b:Expr { a.checked_add(b).ok_or(OVERFLOW)? }
        | a:Expr "-" b:Expr { a.checked_sub(b).ok_or(OVERFLOW)? }
        | a:Expr "*" b:Expr { a.checked_mul(b).ok_or(OVERFLOW)? }
        | a:Expr "/" b:Expr { a.checked_div(divisor(b)?).ok_or(OVERFLOW)? }
        | a:Expr "%" b:Expr { a.wrapping_rem(divisor(b)?) }
        | a:Expr "^" b:Expr { a.checked_pow(exponent(b)?).ok_or(OVERFLOW)? }
        | #[prec(NEGATE)] "-" a:Expr { a.checked_neg().ok_or(OVERFLOW)? };
}

const OVERFLOW: &str = "the value does not fit in 64 bits";

fn divisor(value: i64) -> Result<i64, &'static str> {
    if value == 0 { Err("division by zero") } else { Ok(value) }
}

fn exponent(value: i64) -> Result<u32, &'static str> {
    let fault = if value < 0 { "the exponent is negative" } else { "the exponent is too large" };
    value.try_into().map_err(|_| fault)
}

fn main() -> ExitCode {
    common::run(|text: &str| {
        let values = calc::Lines
            .parse(text)
            .map_err(|error| common::faults(text, error, calc::Lines.recover_tree(text).1))?;
        Ok(values.into_iter().flatten().map(|value| format!("{value}\n")).collect())
    })
}
