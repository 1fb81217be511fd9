// Regexes that are invalid, unsupported, too large or can be empty.

rrp::rrp_grammar! {
    mod g;
    token UNCLOSED = r"[a-z";
    token PLUS = "+";
    token AHEAD = r"(?=b)a";
    token BACK = r"(a)\1";
    token START = r"a^b";
    token END = r"(a$)+";
    token BOUNDARY = r"i\bf";
    token BYTE = r"(?-u:\xff)";
    token EMPTY = r"[0-9]*";
    token HUGE = r"(x{1000}){1000}";
    pub S = UNCLOSED PLUS AHEAD BACK START END BOUNDARY BYTE EMPTY HUGE;
}

fn main() {}
