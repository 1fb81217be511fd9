// Operators without levels: one message for all of them.

rrp::rrp_grammar! {
    mod infix;
    pub E = E "+" E | E "*" E | E "-" E | "n";
}

rrp::rrp_grammar! {
    mod prefix;
    pub E = E "-" E | "-" E | "n";
}

rrp::rrp_grammar! {
    mod one_more;
    left "+";
    pub E = E "+" E | E "*" E | "n";
}

rrp::rrp_grammar! {
    mod mixed;
    left "+";
    left "*";
    pub E = E ("+" | "*") E | "n";
}

rrp::rrp_grammar! {
    mod grouped;
    pub E = E ("+" | "*") E | "n";
}

rrp::rrp_grammar! {
    mod in_a_rule;
    pub E = E Op E | "n";
    Op = "+" | "*";
}

fn main() {}
