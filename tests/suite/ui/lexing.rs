#[derive(Clone, Default, PartialEq)]
struct NoScanner;

rrp::rrp_grammar! {
    mod words;
    #[word] skip " ";
    token NAME = "[a-z]+";
    token OTHER = "[A-Z]+";
    token NAME as KIND;
    soft "a" as NAME;
    soft "a" as OTHER;
    pub S = NAME OTHER;
}

rrp::rrp_grammar! {
    mod aliases;
    token "+" as PLUS;
    soft "a" as NAME;
    pub S = PLUS;
}

rrp::rrp_grammar! {
    mod fragments;
    fragment LOOP = "a(?&LOOP)";
    token A = "(?&DIGIT)+";
    token B = "a(?=bc)";
    pub S = A B;
}

rrp::rrp_grammar! {
    mod lines;
    layout { newline NEWLINE; brackets "(" ")" "["; indentation A B; }
    pub S = NEWLINE;
}

rrp::rrp_grammar! {
    mod own_lexer;
    type Token = char;
    layout { newline NEWLINE; }
    pub S = NEWLINE;
}

rrp::rrp_grammar! {
    mod modes;
    mode one: two { #[push(one)] token "a"; }
    mode two: one { token "b"; }
    pub S = "a" "b";
}

rrp::rrp_grammar! {
    mod scanned;
    scanner NoScanner { token BODY; }
    pub S = BODY;
}

fn main() {}
