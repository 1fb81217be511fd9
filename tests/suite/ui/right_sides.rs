// Right sides written as in other notations.

rrp::rrp_grammar! {
    mod g;
    token N = "[0-9]+";
    pub Slash = "a" / "b";
    pub Tilde = "a" ~ "b";
    pub Comma = "a", "b";
    pub Not = !"a" N;
    pub Angles = <n:N> { drop(n) };
    pub Arrow = N => ();
    pub Class = ['a'..='z'];
    pub Range = 'a'..='z';
    pub Any = .;
    pub Separated = N ** ",";
    pub MidRule = "a" { } "b";
    pub NameAfterAt = @n:N { drop(n) };
    pub NoSeparator = N $;
}

fn main() {}
