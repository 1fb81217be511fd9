//! Generated programs.

use crate::random::Random;

/// Some begin like a keyword, so that no lexer gets by on a prefix.
const NAMES: &[&str] = &[
    "i",
    "x",
    "n",
    "count",
    "total",
    "index",
    "letter",
    "buffer",
    "next_node",
    "iffy",
    "result",
    "returned",
    "max_width",
    "item2",
];
const COMMON_OPERATORS: &[&str] = &["+", "-", "*", "==", "<", "&&"];
const OPERATORS: &[&str] = &[
    "||", "&&", "==", "!=", "<", "<=", ">", ">=", "|", "^", "&", "<<", ">>", "+", "-", "*", "/",
    "%",
];

/// Short expressions, as in most code.
pub fn typical(bytes: usize) -> String {
    program(bytes, 3)
}

pub fn long_expressions(bytes: usize) -> String {
    program(bytes, 9)
}

fn program(bytes: usize, most_operands: usize) -> String {
    let mut writer = Writer { text: String::new(), random: Random::new(4), most_operands };
    while writer.text.len() < bytes {
        writer.function();
    }
    writer.text
}

struct Writer {
    text: String,
    random: Random,
    most_operands: usize,
}

impl Writer {
    fn write(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn one_of(&mut self, choices: &[&str]) {
        self.text.push_str(self.random.pick(choices));
    }

    fn new_line(&mut self, indent: usize) {
        self.write("\n");
        self.write(&"    ".repeat(indent));
    }

    fn parenthesized_list(&mut self, element: impl Fn(&mut Writer)) {
        self.write("(");
        for index in 0..self.random.below(4) {
            self.write(if index == 0 { "" } else { ", " });
            element(self);
        }
        self.write(")");
    }

    fn function(&mut self) {
        self.write("// What the function below does, and why.\nfn ");
        self.one_of(NAMES);
        self.parenthesized_list(|writer| writer.one_of(NAMES));
        self.block(0);
        self.write("\n\n");
    }

    fn block(&mut self, indent: usize) {
        self.write(" {");
        for _ in 0..=self.random.below(6) {
            self.new_line(indent + 1);
            if self.random.below(8) == 0 {
                self.write("// A note on the next line.");
                self.new_line(indent + 1);
            }
            if indent < 3 && self.random.below(4) == 0 {
                self.compound_statement(indent + 1);
            } else {
                self.simple_statement();
            }
        }
        self.new_line(indent);
        self.write("}");
    }

    fn compound_statement(&mut self, indent: usize) {
        let keyword = self.random.pick(&["if ", "if ", "while "]);
        self.write(keyword);
        self.expression(0);
        self.block(indent);
        if keyword == "if " && self.random.below(2) == 0 {
            self.write(" else");
            self.block(indent);
        }
    }

    fn simple_statement(&mut self) {
        match self.random.below(16) {
            0 => return self.write("return;"),
            1..=2 => self.write("return "),
            3..=5 => {}
            kind => {
                self.write(if kind < 12 { "let " } else { "" });
                self.one_of(NAMES);
                self.write(" = ");
            }
        }
        self.expression(0);
        self.write(";");
    }

    fn expression(&mut self, depth: usize) {
        self.operand(depth);
        for _ in 0..self.random.below(self.most_operands.div_ceil(depth + 1)) {
            let operators = self.random.pick(&[COMMON_OPERATORS, OPERATORS]);
            self.write(" ");
            self.one_of(operators);
            self.write(" ");
            self.operand(depth);
        }
    }

    fn operand(&mut self, depth: usize) {
        match self.random.below(if depth < 2 { 20 } else { 15 }) {
            0..=7 => self.one_of(NAMES),
            8..=11 => self.one_of(&["0", "1", "2", "10", "255", "86400"]),
            12 => self.one_of(&["true", "false"]),
            13 => self.one_of(&[r#""done""#, r#""no such \"item\"\n""#]),
            14 => {
                self.one_of(&["-", "!"]);
                self.operand(depth);
            }
            15 | 16 => {
                self.one_of(NAMES);
                self.parenthesized_list(|writer| writer.expression(depth + 1));
            }
            17 => {
                self.one_of(NAMES);
                self.write("[");
                self.expression(depth + 1);
                self.write("]");
            }
            _ => {
                self.write("(");
                self.expression(depth + 1);
                self.write(")");
            }
        }
    }
}
