//! Grammars in parts, and `--cfg`.

use crate::{file, rrp, scratch, stdout};

/// Writes a package, and gives the path of its first file.
fn package(name: &str, manifest: &str, files: &[(&str, &str)]) -> String {
    let write = |(path, text): (&str, &str)| {
        std::fs::create_dir_all(scratch(&format!("{name}/{path}")).parent().unwrap()).unwrap();
        file(&format!("{name}/{path}"), text)
    };
    write((
        "Cargo.toml",
        &format!(
            "package = {{ name = '{}', edition = '2024' }}\n{manifest}",
            name.replace('/', "_")
        ),
    ));
    files.iter().copied().map(write).collect::<Vec<String>>().remove(0)
}

#[test]
fn parts_are_found_in_the_crate_and_in_its_dependencies() {
    let base = r#"rrp_grammar! { pub part base; skip " "; Item = #[cfg(feature = "on")] "on" | #[cfg(feature = "own")] "off"; }"#;
    package("found/base", "features = { on = [], own = [] }", &[("src/lib.rs", base)]);
    let main = package(
        "found",
        "workspace = {}\ndependencies.other = { package = 'found_base', path = 'base', features = ['on'] }",
        &[
            (
                "src/main.rs",
                "rrp_grammar! { mod g; use a::words; use crate::b::inner::words; pub All = Item*; }",
            ),
            (
                "src/a.rs",
                r#"rrp_grammar! { part words; use other::base; Item |= "a" | #[cfg(all(feature = "own", not(test)))] "own"; }"#,
            ),
            (
                "src/b/mod.rs",
                r#"rrp_grammar! { part words; Item |= "unused"; }
                #[cfg(test)] mod inner { rrp_grammar! { part words; Item |= "test"; } }
                #[cfg(not(test))] mod inner { rrp_grammar! { part words; use super::super::a::words; Item |= "b"; } }"#,
            ),
        ],
    );
    let accepted = |flags: &[&str]| {
        let is_accepted =
            |text: &&str| rrp(&[&["parse", &main, "--text", text], flags].concat()).code == 0;
        ["on", "off", "a", "own", "unused", "test", "b"]
            .into_iter()
            .filter(is_accepted)
            .collect::<Vec<&str>>()
    };
    assert_eq!(accepted(&[]), ["on", "a", "b"]);
    assert_eq!(accepted(&["--cfg", "feature=\"own\""]), ["on", "a", "own", "b"]);
    assert_eq!(accepted(&["--cfg", "feature=own", "--cfg", "test"]), ["on", "a", "test"]);
}

#[test]
fn each_message_is_in_the_file_that_it_concerns() {
    let grammars = "rrp_grammar! { mod clash; use one::p; use two::p; pub All = Item; }\n\
        rrp_grammar! { mod lost; use nowhere; }\nrrp_grammar! { mod round; use a; }\nrrp_grammar! { mod torn; use p; }";
    let main = package(
        "messages",
        "workspace = {}",
        &[
            ("src/lib.rs", grammars),
            (
                "src/one.rs",
                "rrp_grammar! { part p; Item = \"a\" \"b\"; }\nrrp_grammar! { part a; use b; }\nrrp_grammar! { part b; use a; }",
            ),
            ("src/two.rs", "rrp_grammar! { part p; Item |= Other \"b\";\nOther = \"a\"; }"),
        ],
    );
    for (module, words, place) in [
        ("clash", "shift/reduce conflict", "two.rs:2:9"),
        ("lost", "no such part", "lib.rs:2:30"),
        ("round", "leads back to itself", "one.rs:3:28"),
        ("torn", "several parts", "lib.rs:4:30"),
    ] {
        let run = rrp(&["check", &main, "--module", module]);
        assert!(
            run.code == 1 && run.stderr.contains(words) && run.stderr.contains(place),
            "{run:?}"
        );
    }
    assert!(rrp(&["check", &main.replace("lib.rs", "two.rs")]).stderr.contains("has only parts"));
}

#[test]
fn parts_are_alike_where_the_macro_finds_them_so() {
    let token = r#"token TAG = "@" with crate::rest;"#;
    let parts = format!(
        r#"rrp_grammar! {{ pub part tags; {token} }} rrp_grammar! {{ pub part text; type Input = str; }}
           rrp_grammar! {{ pub part plain; token TAG = "@"; }}"#
    );
    package("alike/base", "", &[("src/lib.rs", &parts)]);
    let cases = [
        ("use base::tags; use alike::tags;".to_owned(), Some("`TAG` is defined twice")),
        (format!("use alike::tags; {token}"), Some("`TAG` is defined twice")),
        (format!("use crate::near; {token}"), None),
        ("use base::plain; use alike::plain;".to_owned(), None),
        ("use base::plain; use base::text; type Input = [u8];".to_owned(), Some("asks for text")),
    ];
    for (lines, error) in cases {
        let program = format!(
            "rrp_grammar! {{ pub part near; {token} }} rrp_grammar! {{ mod g; {lines} pub A = TAG; }}"
        );
        let main = package(
            "alike",
            "workspace = {}\ndependencies.base = { package = 'alike_base', path = 'base' }",
            &[("src/main.rs", &program), ("src/lib.rs", &parts)],
        );
        let run = rrp(&["check", &main]);
        assert_eq!(run.code, i32::from(error.is_some()), "{lines}: {run:?}");
        assert!(run.stderr.contains(error.unwrap_or_default()), "{lines}: {run:?}");
    }
}

#[test]
fn a_grammar_that_is_off_says_so() {
    let path = file("off.rs", r#"rrp_grammar! { #[cfg(fancy)] mod g; pub A = "a"; }"#);
    assert!(rrp(&["check", &path]).stderr.contains("`g` is turned off by its `cfg`"));
    assert_eq!(stdout(&["generate", &path, "--cfg", "fancy"]).trim(), "a");
    assert_eq!(rrp(&["check", &path, "--cfg", "all(a, b)"]).code, 2);
}

#[test]
fn a_part_in_a_function_is_seen_there_alone_and_the_target_is_this_machine() {
    let function = |name: &str| {
        format!(
            r#"fn {name}() {{ rrp_grammar! {{ part p; A = #[cfg(any(target_endian = "little", target_endian = "big"))] "{name}"; }} rrp_grammar! {{ mod {name}; use p; pub S = A; }} }}"#
        )
    };
    let path = package(
        "functions",
        "workspace = {}",
        &[("src/lib.rs", &(function("one") + &function("two")))],
    );
    assert_eq!(
        ["one", "two"].map(|name| stdout(&["generate", &path, "--module", name])),
        ["one\n", "two\n"]
    );
}
