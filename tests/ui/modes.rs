// Mistakes in lexer modes.

#![deny(deprecated)]

rrp::rrp_grammar! {
    mod unknown;
    #[push(strnig)] token OPEN = "<";
    #[push(string)] #[pop] token BOTH = "!";
    token "+";
    token "+";
    mode string {
        #[pop] token CLOSE = ">";
    }
    pub S = OPEN BOTH CLOSE "+";
}

rrp::rrp_grammar! {
    mod contents;
    mode main {
        token A = "a";
    }
    mode other {
        Rule = "b";
    }
    pub S = A;
}

rrp::rrp_grammar! {
    mod unused;
    mode string {
        token TEXT = "[a-z]+";
    }
    pub S = TEXT | "x";
}

fn main() {}
