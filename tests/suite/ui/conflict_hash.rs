// The parser cannot tell where a rule began.

rrp::rrp_grammar! {
    mod g;
    pub Block = "b"+ ("c" | Block "d");
}

fn main() {}
