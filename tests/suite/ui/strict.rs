// Grammars that fail only, or also, because of `#[strict]`.

rrp::rrp_grammar! {
    #[strict]
    mod hash;
    pub E = E "+" T | T;
    T = T "*" F | F;
    F = "(" E ")" | "id";
}

rrp::rrp_grammar! {
    #[strict]
    mod follow;
    pub S = L "=" R | R;
    L = "*" R | "id";
    R = L;
}

rrp::rrp_grammar! {
    #[strict]
    mod ambiguous;
    pub Block = "b"+ ("c" | Block "d");
}

fn main() {}
