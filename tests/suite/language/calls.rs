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
