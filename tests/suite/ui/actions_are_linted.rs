// Lints that generated code is spared still hold for the user's actions.

#![deny(unused_variables, unused_mut, unused_must_use)]

rrp::rrp_grammar! {
    mod g;
    token NUM = "[0-9]+";
    pub S: usize = forgotten:NUM "," mut n:NUM { n.parse::<u8>(); n.len() };
}

fn main() {
    g::S.parse("1,2").unwrap();
}
