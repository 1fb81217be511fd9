// A grammar needs something to call.

rrp::rrp_grammar! {
    mod no_rules;
}

rrp::rrp_grammar! {
    mod no_pub_rule;
    List = Item*;
    Item = "a";
}

fn main() {}
