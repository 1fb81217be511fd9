// A misspelt type gives one message.

rrp::rrp_grammar! {
    mod g;
    pub S: Strnig = "a" { todo!() } | "(" S ")";
}

fn main() {}
