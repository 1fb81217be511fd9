// One text would have two values.

rrp::rrp_grammar! {
    mod repeats;
    pub S: usize = a:"x"* b:"x"* { a.len() - b.len() };
}

rrp::rrp_grammar! {
    mod options;
    pub S: bool = x:"d"? y:"d"? "d" { x.is_some() && y.is_none() };
}

rrp::rrp_grammar! {
    mod alternatives;
    pub S: u8 = "a"+ { 1 } | "a" "a" { 2 };
}

rrp::rrp_grammar! {
    mod in_a_group;
    pub S: u8 = "(" ("a"+ { 1 } | "a" "a" { 2 }) ")";
}

fn main() {}
