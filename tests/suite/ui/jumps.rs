// `break` and `continue` cannot leave an action.

rrp::rrp_grammar! {
    mod g;
    token NUM = "[0-9]+";
    pub Broken: Vec<&str> = (n:NUM { if n == "0" { break; } n })*;
    pub Continued: Vec<&str> = (n:NUM { if n == "0" { continue; } n })*;
    pub OwnLoop: Vec<&str> = (n:NUM { loop { if !n.is_empty() { break n; } } })*;
}

fn main() {}
