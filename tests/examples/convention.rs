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
        assert!(run.stderr.starts_with("<stdin>:2:2: expected "), "{run:?}");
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
        assert!(run.stderr.starts_with("bad:1:1: expected "), "{run:?}");

        let run = folder.run(example, &["missing", ".", "bad", "one"]);
        assert_eq!((run.code, &*run.stdout), (2, "1\n"));
        let named: Vec<_> = run.stderr.lines().filter_map(|line| line.split(':').next()).collect();
        assert_eq!(named, ["missing", ".", "bad"]);
    }
}

#[test]
fn text_that_is_not_utf8_is_refused_with_its_place() {
    for example in EXAMPLES {
        let run = on_input(example, b"1\n\xc3\xa9 \xff");
        assert_eq!(run, Run::new(1, "", "<stdin>:2:3: the text is not valid UTF-8\n"));
        let run = on_input(example, b"\xef\xbb\xbf1\xc3");
        assert_eq!(run, Run::new(1, "", "<stdin>:1:2: the text is not valid UTF-8\n"));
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
