//! Reads the replies of a Redis server from an `io::Read`, and prints each as soon as it is whole.
//! A line that begins no reply, such as the banner of a proxy, is reported and passed over.
//!
//! ```text
//! $ printf '*2\r\n$5\r\nhello\r\n:7\r\n+OK\r\n' | cargo run --quiet --example resp
//! ["hello", 7]
//! status "OK"
//! ```

#[path = "../common/streams.rs"]
mod common;
mod grammar;
mod reply;

use common::{Outcome, print, report};
use grammar::{MARKERS, MAX_LENGTH, resp};
use std::io::Read;
use std::process::ExitCode;

/// The parser never recurses, but printing and dropping a `Reply` do.
const MAX_DEPTH: usize = 256;

fn print_replies(name: &str, reader: &mut dyn Read) -> Outcome {
    let mut stream = resp::Reply.max_length(MAX_LENGTH).max_depth(MAX_DEPTH).stream();
    let mut worst = Outcome::Valid;
    loop {
        worst = worst.max(match stream.next_from(&mut *reader) {
            Ok(Some(Ok(reply))) => print(&format!("{reply}\n")),
            Ok(Some(Err(error))) => {
                // Within a reply that is broken, nothing tells where the next one begins.
                let is_stray = stream.rest().first().is_some_and(|first| !MARKERS.contains(first));
                if is_stray && error.action_error().is_none() {
                    stream.skip_past(b'\n');
                }
                report(Outcome::Invalid, format_args!("{name}:{error}"))
            }
            Ok(None) => return worst,
            Err(error) => return report(Outcome::IoFailure, format_args!("{name}: {error}")),
        });
    }
}

fn main() -> ExitCode {
    common::for_each_input(print_replies)
}
