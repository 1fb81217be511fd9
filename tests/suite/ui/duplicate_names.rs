// Names that are defined twice.

rrp::rrp_grammar! {
    mod g;
    token A = "a+";
    token A = "b+";
    token B = "c+";
    pub S = A B T;
    T = "t";
    T = "u";
    B = "v";
}

fn main() {}
