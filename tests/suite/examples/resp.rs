//! `tests/redis` runs it on a real server.

use crate::program::{self, Folder, Run, on_input};
use std::io::Write;

#[test]
fn counts_decide_where_strings_and_lists_end() {
    let input = b"*3\r\n$4\r\n\r\n\xff*\r\n*0\r\n$0\r\n\r\n|1\r\n+a\r\n_\r\n%1\r\n,1e3\r\n#t\r\n*-1\r\n-no\r\n";
    let output =
        "[\"\\r\\n\\xff*\", [], \"\"]\n{status \"a\": null} {1000.0: true}\nnull\nerror \"no\"\n";
    assert_eq!(on_input("resp", input), Run::new(0, output, ""));
    assert_eq!(on_input("resp", ""), Run::new(0, "", ""));
}

#[test]
fn a_fault_has_its_place() {
    for (input, fault) in [
        ("$5\r\nab", "2:1: the input ends within this token"),
        ("$1\r\nab\r\n", "2:2: expected \"\\r\\n\", found \"b\""),
        ("+OK\n", "1:1: this line ends in LF, and the protocol asks for CR LF"),
        (":9223372036854775808\r\n", "1:1: this integer has more than 64 bits"),
    ] {
        assert_eq!(on_input("resp", input).first_fault(), fault);
    }
    assert!(on_input("resp", "*2\r\n:1\r\n").first_fault().starts_with("3:1: expected a reply"));
    assert!(on_input("resp", "*1\r\n".repeat(1000)).first_fault().contains("deep"));
}

#[test]
fn a_stray_line_is_passed_over_and_a_broken_reply_is_the_last() {
    let run = on_input("resp", "hello\r\n:1\r\n\n:2\r\n*2\r\n?\r\n:3\r\n:4\r\n");
    let lines = Vec::from_iter(run.stderr.lines().map(|fault| fault.split(':').nth(1).unwrap()));
    assert_eq!((run.code, &*run.stdout, lines), (1, "1\n2\n", vec!["1", "3", "6"]));
}

#[test]
fn a_promise_beyond_the_limit_is_refused_while_the_pipe_is_open() {
    for promise in ["$536870912\r\n", "*1\r\n$99999999999999999999999\r\n", "*200000000\r\n"] {
        let mut child = program::command("resp").spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        pipe.write_all(promise.as_bytes()).unwrap();
        assert!(
            Run::from(child.wait_with_output().unwrap()).first_fault().contains("536870912 bytes")
        );
    }
}

#[test]
fn a_deep_reply_of_many_items_takes_little_memory() {
    let (depth, items) = (250, 75_000);
    let reply = format!("{}*{items}\r\n{}", "*1\r\n".repeat(depth - 1), ":1\r\n".repeat(items));
    let run = program::capped("resp", 100, &Folder::new("resp").write("deep", reply));
    assert_eq!((run.code, run.stdout.matches('1').count()), (0, items), "{}", run.stderr);
}
