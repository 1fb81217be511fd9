// Mistakes in precedence levels.

rrp::rrp_grammar! {
    mod no_level;
    left "+";
    pub E = "n" | E "+" E | #[prec(NEGATE)] "-" E;
}

rrp::rrp_grammar! {
    mod twice;
    left "-";
    right "-";
    pub E = "n" | E "-" E | "-" E;
}

rrp::rrp_grammar! {
    mod of_a_rule;
    left Op;
    pub E = "n" | E Op E;
    Op = "+";
}

rrp::rrp_grammar! {
    mod endless;
    left "x";
    left EMPTY;
    pub S = Nothing S "y" | "x";
    Nothing = #[prec(EMPTY)] ();
}

fn main() {}
