use crate::program::{Folder, Run, on_input};
use rrp_judges::lua;
use std::process::Command;

#[test]
fn functions_are_listed_with_their_spans() {
    let text = "#!/usr/bin/lua\nlocal function f(a, ...) end\nfunction m.n:o() return #t end";
    assert_eq!(
        on_input("lua", text),
        Run::new(0, "local f(a, ...)  bytes 15..43\nm.n:o()  bytes 44..74\n", "")
    );
}

const VALID: [&str; 12] = [
    "",
    "x = [==[ ]] ]=] ]==] --[=[ ]] ]=] y = 1 --[= z",
    r#"x = "\65\x41\u{7FFFFFFF}\z
        \"" .. '\
'"#,
    "x = 0x.1p-2 + 0XA + 3. + .5e+1 + 0x1e+2 + 99999999999999999999",
    "local a <const>, b <close> = 1, nil",
    "::top:: goto top",
    "a = b\n(f)(x)",
    "f{1; 2, [3] = 4, k = 5,}'s'[[t]]:m().x = -2 ^ -3 // ~4 ~ 5",
    "for i = 1, 2, 3 do break end for k, v in t do end repeat until true return;",
    "\u{feff}# first line\r\nx = 1\r\n",
    "if a then elseif b then else end while a do end",
    "x = function(...) return ... end",
];
const INVALID: [&str; 16] = [
    "x = 3x",
    "x = 1..2",
    "x = 0x",
    "x = 1e+",
    "x = 0x1p",
    "x = '\\q'",
    "x = '\\256'",
    "x = '\\u{80000000}'",
    "x = 'a\nb'",
    "--[[ open",
    "x = [=[ ]]",
    "local a <other>",
    "(a) = 1",
    "a.b",
    "return 1 x = 2",
    " #!first",
];

#[test]
fn all_of_the_syntax_is_known() {
    for (texts, code) in [(&VALID[..], 0), (&INVALID, 1)] {
        for text in texts {
            assert_eq!(on_input("lua", text).code, code, "{text}: {:?}", on_input("lua", text));
        }
    }
}

#[test]
fn a_legacy_code_page_is_as_good_as_utf8() {
    assert_eq!(on_input("lua", b"x = 'caf\xe9' -- \xa9"), Run::new(0, "", ""));
}

#[test]
fn every_error_of_a_file_is_shown() {
    let run = on_input("lua", "if x y() end\nprint(1, 2\nlocal t = {1,, 2}\n");
    let heads: Vec<&str> = run.stderr.lines().filter(|line| line.starts_with("<stdin>")).collect();
    assert_eq!(
        heads,
        [
            r#"<stdin>:1:6: missing "then""#,
            r#"<stdin>:2:11: missing ")" for the "(" at 2:6"#,
            r#"<stdin>:3:14: unexpected ",""#
        ]
    );
    assert!(run.stderr.contains("2 | print(1, 2\n  |      -    ^ missing"), "{}", run.stderr);
}

/// What `luac` checks beyond the syntax.
const NOT_SYNTAX: [&str; 7] = [
    "no visible label",
    "break outside",
    "outside a vararg function",
    "to const variable",
    "already defined",
    "jumps into the scope",
    "multiple to-be-closed",
];

#[test]
#[ignore = "needs Debian's lua5.4, nmap-common, lua-penlight and luarocks"]
fn public_lua_is_accepted_and_altered_copies_agree_with_luac() {
    let (folder, corpus) = (Folder::new("lua"), lua::corpus());
    let run = folder.run("lua", &corpus);
    assert_eq!((run.code, &*run.stderr, corpus.len() > 800), (0, "", true));

    let samples = VALID.iter().chain(&INVALID).map(ToString::to_string);
    let texts = lua::texts();
    let copies = samples.chain(lua::altered(&texts, 1).map(|(_, copy)| copy).take(2400));
    let (mut names, mut refused) = (Vec::new(), Vec::new());
    for (index, copy) in copies.enumerate() {
        let name = format!("{index}.lua");
        let luac =
            Command::new("luac5.4").arg("-p").arg(folder.write(&name, copy)).output().unwrap();
        if !NOT_SYNTAX.iter().any(|reason| String::from_utf8_lossy(&luac.stderr).contains(reason)) {
            refused.extend((!luac.status.success()).then(|| name.clone()));
            names.push(name);
        }
    }
    assert!(names.len() > 2000 && refused.len() < names.len());
    assert_eq!(folder.run("lua", &names).refused(&names), refused);
}
