// Mistakes in lexer modes.

#![deny(deprecated)]

rrp::rrp_grammar! {
    mod unknown;
    #[push(strnig)] token OPEN = "<";
    #[push(string)] #[pop] token SWITCH = "!";
    token "+";
    token "+";
    mode string {
        #[pop] token CLOSE = ">";
    }
    pub S = OPEN SWITCH CLOSE "+";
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

rrp::rrp_grammar! {
    mod stranded;
    #[push(code)] token "{";
    mode code { #[pop] token "}"; }
    pub S = "{" "+" "}";
}

rrp::rrp_grammar! {
    mod opening;
    #[at_start] token FIRST = "a";
    pub S = FIRST;
}

fn main() {}
