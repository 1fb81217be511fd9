// rustc's messages point at the user's own code.

rrp::rrp_grammar! {
    mod in_an_action;
    token NUM = "[0-9]+";
    pub Wrong: u32 = n:NUM { n };
    pub Misspelt: usize = n:NUM { n.lenght() };
}

rrp::rrp_grammar! {
    mod without_an_action;
    token NUM = "[0-9]+";
    pub S: u32 = "0" { 0 } | "(" NUM ")";
}

rrp::rrp_grammar! {
    mod in_a_group;
    pub S: Vec<u32> = ("a" { 1 } | "b" { "two" })*;
}

rrp::rrp_grammar! {
    mod in_a_failure;
    type Error = std::fmt::Error;
    token NUM = "[0-9]+";
    pub S: u32 = n:NUM { n.parse()? };
}

fn main() {}
