// Each declaration that cannot be read gives one message.

rrp::rrp_grammar! {
    mod g;
    use std::fmt;
    type Value = u8;
    type Error = String;
    type Error = u8;
    pub token A = "a+";
    token B;
    token C: i64 = "[0-9]+";
    token D = "d+"i;
    left "+", "-";
    context first: u8;
    context second: u8;
    pub S = A B C D;
}

fn main() {}
