//! Compiles a small Pascal to three-address code in one pass, prints that code, and runs it.
//!
//! ```text
//! $ cargo run --quiet --example compiler examples/compiler/primes.pas
//! ```
//!
//! No tree is built: each action emits code as its rule is reduced. A condition is compiled to
//! jumps, so `and` and `or` stop early. A jump whose target is not known yet is handed up as a
//! rule's value, and patched once it is.

mod code;
#[path = "../common/mod.rs"]
mod common;
mod machine;

use code::{
    Arithmetic::*, Comparison::*, Condition, Instruction, Jumps, Label, Operand, Program, Slot,
};
use std::process::ExitCode;

rrp::rrp_grammar! {
    mod pascal;
    // A comment may be in any code page.
    type Input = [u8];
    context code: Program;

    #[at_start]
    skip BYTE_ORDER_MARK = r"\xEF\xBB\xBF";
    skip r"\s+";
    skip COMMENT = r"\{[^}]*\}";

    #[label = "a name"]
    token NAME = r"[a-zA-Z][a-zA-Z0-9_]*";
    #[label = "a number"]
    token NUMBER = r"[0-9]+";

    left "or"i;
    left "and"i;
    right "not"i;
    left "+" "-";
    left "*" "div"i "mod"i;
    right NEGATION;

    pub Source =
        "program"i NAME ";" ("var"i (Declared $ "," ":" "integer"i ";")+)? "begin"i exits:Sequence
            "end"i "." { code.patch(exits, code.next()) };

    Declared = name:NAME { code.declare(str::from_utf8(name)?)? };

    // The value of a statement is its jumps to whatever comes after it.
    Sequence: Jumps =
        Statement
        | before:Sequence ";" here:Here exits:Statement {
            code.patch(before, here);
            exits
        };

    Statement: Jumps =
        () { Jumps::new() }
        | target:Variable ":=" value:Expression {
            code.emit(Instruction::Copy(target, value));
            Jumps::new()
        }
        | "write"i "(" value:Expression ")" {
            code.emit(Instruction::Write(value));
            Jumps::new()
        }
        | "begin"i Sequence "end"i
        | #[prefer_shift] "if"i test:Condition "then"i then:Here exits:Statement {
            code.patch(test.if_true, then);
            code::merge(test.if_false, exits)
        }
        | "if"i test:Condition "then"i then:Here first:Statement "else"i over:Jump otherwise:Here
            second:Statement
        {
            code.patch(test.if_true, then);
            code.patch(test.if_false, otherwise);
            code::merge(code::merge(first, over), second)
        }
        | "while"i start:Here test:Condition "do"i body:Here exits:Statement {
            let back = code.jump(span!());
            code.patch(test.if_true, body);
            code.patch(code::merge(exits, back), start);
            test.if_false
        }
        | "repeat"i start:Here exits:Sequence "until"i check:Here test:Condition {
            code.patch(exits, check);
            code.patch(test.if_false, start);
            test.if_true
        };

    // Rules that match nothing, for an effect in the middle of another.
    Here: Label = { code.next() };
    Jump: Jumps = { code.jump(span!()) };

    Condition: Condition =
        a:Condition "or"i second:Here b:Condition {
            code.patch(a.if_false, second);
            Condition { if_true: code::merge(a.if_true, b.if_true), if_false: b.if_false }
        }
        | a:Condition "and"i second:Here b:Condition {
            code.patch(a.if_true, second);
            Condition { if_true: b.if_true, if_false: code::merge(a.if_false, b.if_false) }
        }
        | "not"i a:Condition { Condition { if_true: a.if_false, if_false: a.if_true } }
        | "(" Condition ")"
        | a:Expression op:(
            "=" { Equal } | "<>" { NotEqual } | "<" { Less } | "<=" { LessOrEqual }
            | ">" { Greater } | ">=" { GreaterOrEqual }
        ) b:Expression { code.compare(a, op, b, span!()) };

    #[label = "an expression"]
    Expression: Operand =
        digits:NUMBER { Operand::Constant(str::from_utf8(digits)?.parse()?) }
        | slot:Variable { Operand::Slot(slot) }
        | "(" Expression ")"
        | #[prec(NEGATION)] "-" a:Expression {
            code.compute(Operand::Constant(0), Subtract, a, span!())
        }
        | a:Expression op:("+" { Add } | "-" { Subtract }) b:Expression {
            code.compute(a, op, b, span!())
        }
        | a:Expression op:("*" { Multiply } | "div"i { Divide } | "mod"i { Remainder }) b:Expression
        {
            code.compute(a, op, b, span!())
        };

    Variable: Slot = name:NAME { code.look_up(str::from_utf8(name)?)? };
}

fn main() -> ExitCode {
    common::run(|text: &[u8]| {
        let mut program = Program::default();
        pascal::Source
            .parse_with(text, &mut program)
            .map_err(|error| common::faults(text, error, pascal::Source.recover_tree(text).1))?;
        let output = machine::run(&program)
            .map_err(|(span, reason)| vec![common::fault_at(text, span, reason)])?;
        Ok(format!("{program}output:\n{output}"))
    })
}
