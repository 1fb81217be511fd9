//! One text through every call.

/// The value and the tree of a valid text, on which all four calls agree.
macro_rules! accepted {
    ($parser:expr, $text:expr) => {{
        let (parser, text) = ($parser, $text);
        let (value, tree) = (parser.parse(text).unwrap(), parser.tree(text).unwrap());
        let ((recovered, errors), (recovered_tree, tree_errors)) =
            (parser.recover(text), parser.recover_tree(text));
        assert!(errors.is_empty() && tree_errors.is_empty() && recovered_tree == tree, "{text:?}");
        assert_eq!(recovered.as_ref(), Some(&value));
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), *text);
        (value, tree.to_string())
    }};
}

/// The error of an invalid text, which all four calls find at one place.
macro_rules! refused {
    ($parser:expr, $text:expr) => {{
        let (parser, text) = ($parser, $text);
        let (error, (tree, errors)) =
            (parser.parse(text).err().expect(text), parser.recover_tree(text));
        assert_eq!(parser.tree(text).unwrap_err().to_string(), error.to_string());
        assert_eq!(
            [errors[0].span(), parser.recover(text).1[0].span()],
            [error.span(); 2],
            "{text:?}"
        );
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), *text);
        error
    }};
}

/// What a stream gives for the input in pieces of each size, which must not differ.
macro_rules! streamed {
    ($parser:expr, $input:expr) => {{
        let input = $input;
        let input: &[u8] = input.as_ref();
        let of_size = |size: usize| {
            let (mut stream, mut given, mut pieces) =
                ($parser.stream(), Vec::new(), input.chunks(size));
            while !stream.is_done() {
                match pieces.next() {
                    Some(piece) => stream.push(piece),
                    None => stream.finish(),
                }
                while let Some(next) = stream.next() {
                    given.push(
                        next.map_or_else(|error| error.to_string(), |value| format!("{value:?}")),
                    );
                }
            }
            given
        };
        let whole = of_size(input.len().max(1));
        for size in [1, 2, 3, 7, 64] {
            assert_eq!(of_size(size), whole, "in pieces of {size}");
        }
        whole
    }};
}
