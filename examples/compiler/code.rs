//! Three-address code, and the symbol table.

use rrp::Span;
use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

/// The index of an instruction.
#[derive(Clone, Copy, Default)]
pub struct Label(pub usize);

/// A variable or a temporary.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

#[derive(Clone, Copy)]
pub enum Operand {
    Constant(i64),
    Slot(Slot),
}

#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Those that can fail or loop know where they come from.
#[derive(Clone, Copy)]
pub enum Instruction {
    Copy(Slot, Operand),
    Compute(Slot, Operand, Arithmetic, Operand, Span),
    Jump(Option<(Operand, Comparison, Operand)>, Label, Span),
    Write(Operand),
}

/// Jumps that wait for their target.
pub type Jumps = Vec<Label>;

pub struct Condition {
    pub if_true: Jumps,
    pub if_false: Jumps,
}

pub fn merge(mut jumps: Jumps, more: Jumps) -> Jumps {
    jumps.extend(more);
    jumps
}

#[derive(Default)]
pub struct Program {
    pub instructions: Vec<Instruction>,
    /// Of each slot.
    pub names: Vec<String>,
    /// By name in lower case, since Pascal ignores case.
    variables: HashMap<String, Slot>,
}

impl Program {
    fn add_slot(&mut self, name: String) -> Slot {
        self.names.push(name);
        Slot(self.names.len() - 1)
    }

    pub fn declare(&mut self, name: &str) -> Result<(), String> {
        let slot = self.add_slot(name.to_owned());
        match self.variables.insert(name.to_lowercase(), slot) {
            Some(_) => Err(format!("`{name}` is declared twice")),
            None => Ok(()),
        }
    }

    pub fn look_up(&self, name: &str) -> Result<Slot, String> {
        self.variables
            .get(&name.to_lowercase())
            .copied()
            .ok_or_else(|| format!("`{name}` is not declared"))
    }

    pub fn next(&self) -> Label {
        Label(self.instructions.len())
    }

    pub fn emit(&mut self, instruction: Instruction) -> Label {
        self.instructions.push(instruction);
        Label(self.instructions.len() - 1)
    }

    pub fn compute(&mut self, a: Operand, op: Arithmetic, b: Operand, span: Span) -> Operand {
        let result = self.add_slot(format!("%{}", self.names.len() - self.variables.len()));
        self.emit(Instruction::Compute(result, a, op, b, span));
        Operand::Slot(result)
    }

    pub fn jump(&mut self, span: Span) -> Jumps {
        vec![self.emit(Instruction::Jump(None, Label::default(), span))]
    }

    pub fn compare(&mut self, a: Operand, op: Comparison, b: Operand, span: Span) -> Condition {
        let if_true = vec![self.emit(Instruction::Jump(Some((a, op, b)), Label::default(), span))];
        Condition { if_true, if_false: self.jump(span) }
    }

    pub fn patch(&mut self, jumps: Jumps, target: Label) {
        for jump in jumps {
            if let Instruction::Jump(_, label, _) = &mut self.instructions[jump.0] {
                *label = target;
            }
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let show = |operand: Operand| match operand {
            Operand::Constant(value) => value.to_string(),
            Operand::Slot(slot) => self.names[slot.0].clone(),
        };
        for (index, &instruction) in self.instructions.iter().enumerate() {
            write!(f, "{index:>4}: ")?;
            match instruction {
                Instruction::Copy(to, value) => {
                    writeln!(f, "{} := {}", self.names[to.0], show(value))
                }
                Instruction::Compute(to, a, op, b, _) => {
                    let op = ["+", "-", "*", "div", "mod"][op as usize];
                    writeln!(f, "{} := {} {op} {}", self.names[to.0], show(a), show(b))
                }
                Instruction::Jump(None, label, _) => writeln!(f, "goto {}", label.0),
                Instruction::Jump(Some((a, op, b)), label, _) => {
                    let op = ["=", "<>", "<", "<=", ">", ">="][op as usize];
                    writeln!(f, "if {} {op} {} goto {}", show(a), show(b), label.0)
                }
                Instruction::Write(value) => writeln!(f, "write {}", show(value)),
            }?;
        }
        Ok(())
    }
}
