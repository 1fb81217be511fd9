//! Streams that go on: `rest`, `skip` and `skip_past`.

rrp::rrp_grammar! {
    mod log;
    skip " ";
    token WORD = r"\w+";
    pub Line: Vec<&str> = words:WORD+ "\n" { words };
}

rrp::rrp_grammar! {
    mod frames;
    type Input = [u8];
    token HEAD = r"\xfe[\x00-\xff]";
    pub Head: usize = head:HEAD { head[1].into() };
}

#[test]
fn a_log_passes_over_its_bad_lines() {
    let (mut stream, mut reader) = (log::Line.stream(), &b"a b\nc ?\n\xff\nd\n"[..]);
    let mut given = Vec::new();
    while let Some(line) = stream.next_from(&mut reader).unwrap() {
        let line = line.map(|words| words.len()).map_err(|error| (error.line(), error.column()));
        if line.is_err() {
            stream.skip_past(b'\n');
        }
        given.push(line);
    }
    assert_eq!(given, [Ok(2), Err((2, 3)), Err((3, 1)), Ok(1)]);
}

#[test]
fn a_protocol_passes_over_a_body_and_hands_on_the_rest() {
    let mut stream: frames::HeadStream = frames::Head.stream();
    stream.push(b"\xfe\x03a");
    let length = stream.next().unwrap().unwrap();
    stream.skip(length);
    stream.push(b"bc\xfe\0other");
    assert_eq!(stream.next().unwrap().unwrap(), 0);
    let shared = &stream;
    let rest: &[u8] = shared.rest();
    assert_eq!(rest, b"other");
}
