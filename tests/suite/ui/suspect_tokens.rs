// Warnings about tokens that are surely mistakes.

#![deny(deprecated)]

rrp::rrp_grammar! {
    mod dot;
    token DOT = ".";
    pub S = DOT;
}

rrp::rrp_grammar! {
    mod hidden;
    token IF = "if";
    pub S = IF | "if" "!";
}

rrp::rrp_grammar! {
    mod impossible;
    token NEVER = r"[a&&b]";
    pub S = NEVER | "a";
}

fn main() {}
