//! The grammar of the `lua` example, called in this process.

#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../../examples/lua/literals.rs"]
mod literals;

use grammar::lua::Chunk;
use rrp_judges::lua::{altered, texts};

#[test]
#[ignore = "needs Debian's nmap-common, lua-penlight and luarocks"]
fn public_lua_with_one_token_wrong_mostly_gives_one_error() {
    let (texts, mut single) = (texts(), 0);
    for (_, text) in altered(&texts, 3).filter(|(_, text)| Chunk.tree(text).is_err()).take(2000) {
        let (tree, errors) = Chunk.recover_tree(&text);
        assert!(tree.leaves().map(|leaf| leaf.text()).collect::<String>() == text);
        single += usize::from(errors.len() == 1);
    }
    assert!(single >= 1800, "only {single} of 2000");
}

#[test]
fn a_comment_without_its_mark_is_one_error() {
    let comment = "but can be a string of characters to be trimmed";
    let text = format!("local a = 1\n{comment}\nprint(a, a + 1)\nreturn a\n");
    let (_, errors) = Chunk.recover_tree(&text);
    let repairs = errors.iter().flat_map(|error| error.repairs());
    assert_eq!(repairs.map(|repair| &text[repair.span().range()]).collect::<Vec<_>>(), [comment]);
}

#[test]
fn literals_have_luas_values() {
    let arena = bumpalo::Bump::new();
    assert_eq!(
        literals::short_string(&arena, "'\\65\\x42\\u{e9}\\u{7fffffff}\\z \n\\\r\n\\''").unwrap(),
        b"AB\xc3\xa9\xfd\xbf\xbf\xbf\xbf\xbf\n'"
    );
    assert_eq!(literals::long_string(&arena, "[=[\r\na\r\n\n\r]]]=]"), b"a\n\n]]");
    let numerals = ["0xffffffffffffffff", "0x.8p2", "9223372036854775808", "12"]
        .map(|text| format!("{:?}", literals::numeral(text).unwrap()));
    assert_eq!(
        numerals,
        ["Integer(-1)", "Float(2.0)", "Float(9.223372036854776e18)", "Integer(12)"]
    );
}
