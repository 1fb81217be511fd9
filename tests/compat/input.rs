//! Bytes, prefixes and streams.

use rrp::{ErrorKind, Place, Scan, Scanner, Text, Tree};

#[derive(Clone, Default, PartialEq)]
struct Frames(usize);

impl Scanner<[u8]> for Frames {
    fn saw(&mut self, _kind: rrp::Kind, text: &[u8]) {
        self.0 = text.last().map_or(0, |&count| count.into());
    }

    fn scan(&mut self, place: &mut Place<'_, [u8]>) -> Scan {
        if place.can_come(frames::kind::COUNTED) {
            return Scan::Token(frames::kind::COUNTED, self.0);
        }
        match place.rest()[place.seen()..].iter().position(|&byte| byte == 0) {
            Some(at) => Scan::Token(frames::kind::ENDED, place.seen() + at + 1),
            None if place.may_grow() => Scan::NeedsMore("more is to come"),
            None => Scan::Error("no zero ends this", 1),
        }
    }
}

rrp::rrp_grammar! {
    mod frames;
    type Input = [u8];
    context count: usize;
    token HEAD = r"\xfe[\x00-\xff]";
    scanner Frames { token COUNTED; token ENDED; }
    pub Frame: &[u8] = data:(HEAD data:COUNTED { data } | b"\xff" ENDED) { *count += 1; data };
}

rrp::rrp_grammar! {
    mod words;
    skip " ";
    token WORD = r"\w+";
    pub List: Vec<&str> = "[" words:WORD* "]" { words };
}

fn size<T: Text + ?Sized>(tree: &Tree<'_, T>) -> usize {
    tree.root().span().end
}

#[test]
fn bytes() {
    assert_eq!(frames::Frame.parse_with(b"\xfe\x01\xc3", &mut 0).unwrap(), b"\xc3");
    let tree: Tree<'_, [u8]> = frames::Frame.tree(b"\xff\x80\0").unwrap();
    assert_eq!((size(&tree), tree.root().text()), (3, &b"\xff\x80\0"[..]));
    let error = rrp::Error::<rrp::BoxError>::custom(2..3, "here").located_in_bytes(b"\xc3\xa9x");
    assert_eq!(error.column(), 3);
    assert!(error.snippet_of_bytes(b"\xc3\xa9x").contains('^'));
}

#[test]
fn prefixes() {
    assert_eq!(words::List.parse_prefix("[a b] ?").unwrap(), (vec!["a", "b"], 5));
    assert_eq!(frames::Frame.parse_prefix_with(b"\xfe\x01ab", &mut 0).unwrap(), (&b"a"[..], 3));
}

#[test]
fn streams() {
    let mut stream: words::ListStream = words::List.max_length(8).stream();
    stream.push(b"[\xc3");
    assert!(stream.next().is_none());
    stream.push(b"\xa9]");
    assert_eq!(stream.next().unwrap().unwrap(), ["é"]);
    assert_eq!(stream.next_from(&b"[b]"[..]).unwrap().unwrap().unwrap(), ["b"]);
    stream.push(String::from("[much too long]"));
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::TooLong);
    assert!(stream.is_done());

    let (mut stream, mut count): (frames::FrameStream<Frames>, usize) = (frames::Frame.stream(), 0);
    assert_eq!(
        stream.next_from_with(&b"\xfe\x02ab\xffc"[..], &mut count).unwrap().unwrap().unwrap(),
        b"ab"
    );
    assert!(stream.next_with(&mut count).is_none());
    stream.push([0]);
    stream.finish();
    assert_eq!((stream.next_with(&mut count).unwrap().unwrap(), count), (&b"c\0"[..], 2));
}
