// Each unknown name gets the help that fits it, and uses of the grammar get no error.

rrp::rrp_grammar! {
    mod g;
    skip SPACE = " +";
    token NUMBER = "[0-9]+";
    pub Statement: u8 = Expresion ";" { 1 } | NAME { 2 } | while { 3 } | _ "x" EOI { 4 } | SPACE { 5 };
    Expression = NUMBER;
}

fn main() {
    let _: u8 = g::Statement.parse("1;").unwrap();
}
