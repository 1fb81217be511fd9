// What would hang the compiler is refused at the rule or token concerned.

rrp::rrp_grammar! {
    mod rule;
    X = "x";
    pub S = X ("a" | "b")* "a" Ten<("a" | "b")> Ten<("a" | "b")> Ten<("a" | "b")>;
    Ten<X> = X X X X X X X X X X;
}

rrp::rrp_grammar! {
    mod expansion;
    pub S = Ten<Ten<Ten<Ten<Ten<"a">>>>>;
    Ten<X> = X X X X X X X X X X;
}

rrp::rrp_grammar! {
    mod lexer;
    token NUM = "[0-9]+";
    token LONG = "[ab]*a[ab]{30}";
    pub S = NUM LONG;
}

fn main() {}
