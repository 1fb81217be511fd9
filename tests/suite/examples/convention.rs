//! What all examples that read files have in common.

use crate::program::{self, Folder, Run, on_input};
use std::io::Write;

/// Each of them prints the input `1` as it is, and refuses `?`.
const EXAMPLES: [&str; 2] = ["calc", "json"];

#[test]
fn without_paths_standard_input_is_read() {
    for example in EXAMPLES {
        assert_eq!(on_input(example, "1"), Run::new(0, "1\n", ""));
        let run = on_input(example, "\n ?");
        assert_eq!((run.code, &*run.stdout), (1, ""));
        assert!(run.stderr.starts_with("<stdin>:2:2: "), "{run:?}");
    }
}

#[test]
fn every_path_is_read_and_the_worst_outcome_is_the_exit_code() {
    let folder = Folder::new("exit-codes");
    folder.write("one", "1");
    folder.write("two", "2");
    folder.write("bad", "?");
    for example in EXAMPLES {
        assert_eq!(folder.run(example, &["one", "two"]), Run::new(0, "1\n2\n", ""));

        let run = folder.run(example, &["bad", "two"]);
        assert_eq!((run.code, &*run.stdout), (1, "2\n"));
        assert!(run.stderr.starts_with("bad:1:1: "), "{run:?}");

        let run = folder.run(example, &["missing", ".", "bad", "one"]);
        assert_eq!((run.code, &*run.stdout), (2, "1\n"));
        let named: Vec<_> =
            run.stderr.lines().filter_map(|line| Some(line.split_once(':')?.0)).collect();
        assert_eq!(named, ["missing", ".", "bad"]);
    }
}

#[test]
fn text_that_is_not_utf8_is_refused_with_its_place() {
    for example in ["calc", "json", "python", "toml"] {
        for (input, place) in [(&b"1\n\xc3\xa9 \xff"[..], "2:3"), (b"\xef\xbb\xbf1\xc3", "1:2")] {
            let fault = format!("{place}: the text is not valid UTF-8; if it is in Latin-1");
            assert!(on_input(example, input).first_fault().starts_with(&fault));
        }
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    for (example, text) in [
        ("calc", "1 +2\n3\n"),
        ("json", "[1,\n2]\n"),
        ("lua", "x = [[\n]] -- one\ny = 'a\\\nb'\n"),
        ("toml", "[a] # one\nb = [\n1]\n"),
        ("compiler", "program p;\nbegin write(1) end.\n"),
    ] {
        let expected = on_input(example, text);
        assert_eq!(expected.code, 0, "{expected:?}");
        for saved in [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.trim_end().into()]
        {
            assert_eq!(on_input(example, saved), expected);
        }
        for (mark, order) in
            [("", u16::to_le_bytes as fn(u16) -> [u8; 2]), ("\u{feff}", u16::to_be_bytes)]
        {
            let wide: Vec<u8> = format!("{mark}{text}").encode_utf16().flat_map(order).collect();
            assert_eq!(
                on_input(example, wide).first_fault(),
                "1:1: this file is in UTF-16; save it as UTF-8"
            );
        }
    }
}

#[test]
fn a_closed_pipe_does_not_change_the_exit_code() {
    for example in EXAMPLES {
        for (input, code) in [("1", 0), ("?", 1)] {
            let mut child = program::command(example).spawn().unwrap();
            drop((child.stdout.take(), child.stderr.take()));
            child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
            assert_eq!(child.wait().unwrap().code(), Some(code));
        }
    }
}
