//! `..` binds an iterator.

rrp::rrp_grammar! {
    mod g;
    token DIGIT = "[0-9]";
    pub Last: (usize, &str, &str) = "[" ..digits:DIGIT $ ..marks:("," | ";") "]" {
        (digits.len(), digits.next_back().unwrap(), marks.next().unwrap_or(""))
    };
}

#[test]
fn it_is_mutable_and_has_a_length_and_two_ends() {
    assert_eq!(g::Last.parse("[1;2,3]").unwrap(), (3, "3", ";"));
}
