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
    for (_, text) in
        altered(&texts, 3).filter(|(_, text)| Chunk.tree(text.as_bytes()).is_err()).take(2000)
    {
        let (tree, errors) = Chunk.recover_tree(text.as_bytes());
        assert!(tree.leaves().flat_map(|leaf| leaf.text()).eq(text.as_bytes()));
        single += usize::from(errors.len() == 1);
    }
    assert!(single >= 1800, "only {single} of 2000");
}

#[test]
#[ignore = "needs Debian's nmap-common, lua-penlight and luarocks"]
fn public_lua_completes_after_a_slip_as_without_it() {
    let (texts, mut rng) = (texts(), fastrand::Rng::with_seed(4));
    let compare = |(index, text): (usize, String)| {
        let sound = &texts[index];
        let after =
            sound.bytes().rev().zip(text.bytes().rev()).take_while(|pair| pair.0 == pair.1).count();
        // On a later line, and mostly on one of the next few.
        let lines =
            sound.as_bytes()[sound.len() - after..].iter().position(|&byte| byte == b'\n')?;
        let room = (after - lines).min([200, 2000, usize::MAX][rng.usize(..3)]);
        let from_end = after - lines - 1 - rng.usize(..room);
        Chunk.tree(text.as_bytes()).err()?;
        let (own, other) = (
            Chunk.complete(sound.as_bytes(), sound.len() - from_end),
            Chunk.complete(text.as_bytes(), text.len() - from_end),
        );
        Some(
            (own.tokens(), own.rules(), own.open(), own.word().len())
                == (other.tokens(), other.rules(), other.open(), other.word().len()),
        )
    };
    let same = altered(&texts, 4).filter_map(compare).take(1000).filter(|&is_same| is_same).count();
    println!("{same} of 1000");
    assert!(same >= 950, "only {same} of 1000");
}

#[test]
fn a_comment_without_its_mark_is_one_error() {
    let comment = "but can be a string of characters to be trimmed";
    let text = format!("local a = 1\n{comment}\nprint(a, a + 1)\nreturn a\n");
    let (_, errors) = Chunk.recover_tree(text.as_bytes());
    let repairs = errors.iter().flat_map(|error| error.repairs());
    assert_eq!(repairs.map(|repair| &text[repair.span().range()]).collect::<Vec<_>>(), [comment]);
}

#[test]
fn literals_have_luas_values() {
    let arena = bumpalo::Bump::new();
    assert_eq!(
        literals::short_string(&arena, b"'\\65\\x42\\u{e9}\\u{7fffffff}\\z \n\\\r\n\\''").unwrap(),
        b"AB\xc3\xa9\xfd\xbf\xbf\xbf\xbf\xbf\n'"
    );
    assert_eq!(literals::long_string(&arena, b"[=[\r\na\r\n\n\r]]]=]"), b"a\n\n]]");
    let numerals = ["0xffffffffffffffff", "0x.8p2", "9223372036854775808", "12"]
        .map(|text| format!("{:?}", literals::numeral(text.as_bytes()).unwrap()));
    assert_eq!(
        numerals,
        ["Integer(-1)", "Float(2.0)", "Float(9.223372036854776e18)", "Integer(12)"]
    );
}

fn messages(text: &str) -> Vec<String> {
    Chunk.recover_tree(text.as_bytes()).1.iter().map(ToString::to_string).collect()
}

const FUNCTIONS: &str = "\
function one(t)
  for i = 1, 3 do
    if t[i] then
      print(i)
    end
    print(t)
  end
  print(2)
end

function two()
  return 2
end

function three()
  return 3
end
";

#[test]
fn a_lost_end_is_put_after_its_loop() {
    let text = FUNCTIONS.replace("t)\n  end\n", "t)\n");
    assert_eq!(messages(&text), [r#"6:13: missing "end" for the "for" at 2:3"#]);
    let (tree, _) = Chunk.recover_tree(text.as_bytes());
    assert_eq!(tree.root().children().next().unwrap().children().count(), 3);
}

#[test]
fn a_lost_line_is_placed_above_its_block() {
    let text = FUNCTIONS.replace("    if t[i] then\n", "");
    assert_eq!(
        messages(&text),
        [r#"3:7: a line is missing before this one, to open the block for the "end" at 4:5"#]
    );
}

#[test]
fn an_open_string_and_an_open_call_are_one_short_error_in_every_call() {
    for (text, message) in [
        ("log(\"hello, name)\nx = 1\n", "1:5: this string is not closed"),
        ("f(1, 2\n", r#"1:7: missing ")" for the "(" at 1:2"#),
    ] {
        assert_eq!(messages(text), [message]);
        assert_eq!(Chunk.tree(text.as_bytes()).unwrap_err().to_string(), message);
    }
}
