//! The `python` example on CPython's standard library.

use crate::Result;
use crate::examples::python::{builder::Builder, grammar::python::File};
use crate::options::Options;
use crate::race::{self, Contender, Input};

/// The trees differ, so each is dropped on the clock, and only the verdicts are compared.
const CONTENDERS: &[Contender<()>] = &[
    #[cfg(feature = "ruff")]
    Contender { name: "ruff", parse: |text| ruff_python_parser::parse_module(text).ok().map(drop) },
    Contender {
        name: "rrp",
        parse: |text| {
            File.parse_with(text, &mut Builder::new(&bumpalo::Bump::new(), text)).ok().map(drop)
        },
    },
    Contender { name: "rrp-tree", parse: |text| File.tree(text).ok().map(drop) },
    #[cfg(feature = "tree-sitter")]
    Contender {
        name: "tree-sitter",
        parse: |text| {
            crate::slips::with_tree_sitter::parse(tree_sitter_python::LANGUAGE.into(), text)
        },
    },
];

pub fn run(options: &Options) -> Result<()> {
    let contenders = options.select(CONTENDERS, |contender| contender.name)?;
    let mut texts = Vec::from_iter(
        rrp_judges::python::standard_library().into_iter().map(|file| &*file.1.leak()),
    );
    texts.retain(|text| contenders.iter().all(|contender| (contender.parse)(text).is_some()));
    let input = Input { name: format!("{} files", texts.len()), texts };
    race::run(
        "Python",
        CONTENDERS,
        &[input],
        &Options { rounds: options.rounds.or(Some(5)), ..options.clone() },
    )
}
