// Two rules may end at one place.

rrp::rrp_grammar! {
    mod ambiguous;
    token ID = "[a-z]+";
    pub S = Type | Variable;
    Type = ID;
    Variable = ID;
}

rrp::rrp_grammar! {
    mod two_tokens_ahead;
    pub S = A "x" "1" | B "x" "2";
    A = "a";
    B = "a";
}

rrp::rrp_grammar! {
    mod empty_twice;
    pub S = "(" Items? ")" | "[" (Items | Nothing) "]";
    Items = "i"*;
    Nothing = ;
}

rrp::rrp_grammar! {
    mod unbounded;
    pub S = A "x" "1" | B "x" "2";
    A = "a" A?;
    B = "a" B?;
}

fn main() {}
