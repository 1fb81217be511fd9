// Bindings that no action sees, or that clash.

rrp::rrp_grammar! {
    mod g;
    token N = "[0-9]+";
    pub NoAction: &'input str = n:N;
    pub InGroup: u8 = (n:N ",")* { 0 };
    pub Separator = N $ commas:",";
    pub Twice: u8 = n:N "," n:N { 0 };
}

rrp::rrp_grammar! {
    mod with_context;
    context count: u8;
    pub S = count:"a" { };
}

fn main() {}
