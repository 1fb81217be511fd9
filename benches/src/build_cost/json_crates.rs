//! A JSON crate for each generator, made of the same source files that the race runs.

use super::project::{
    LALRPOP_BUILD_SCRIPT, LALRPOP_DEPENDENCIES, Project, REPOSITORY, rrp_dependency,
};
use crate::{Result, cargo};
use std::path::Path;

const MAIN: &str = "
#[allow(dead_code)]
mod baseline;
mod parser;
use baseline::Json;

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    std::hint::black_box(parser::parse(&text));
}
";

const LALRPOP_PARSER: &str = "
use super::Json;
lalrpop_util::lalrpop_mod!(grammar);

pub fn parse(text: &str) -> Option<Json<'_>> {
    grammar::ValueParser::new().parse(text).ok()
}
";

const LALRPOP_WITH_LOGOS: &str = r#"
lalrpop-util = "0.23"
logos = "0.16"
[build-dependencies]
lalrpop = "0.23"
"#;

const ASCENT_PARSER: &str = "
use super::{Json, tokens::Token};
use logos::Logos;
lalrpop_util::lalrpop_mod!(grammar);

pub fn parse(text: &str) -> Option<Json<'_>> {
    let tokens = Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    grammar::ValueParser::new().parse(tokens).ok()
}
";

pub fn empty() -> Project {
    let files = vec![("src/main.rs", "fn main() {}".to_string())];
    Project { name: "empty".to_string(), dependencies: String::new(), files }
}

/// What `rrp expand` makes of the grammar.
fn expanded() -> Result<String> {
    let mut command = cargo();
    command.current_dir(REPOSITORY).args(["run", "--quiet", "--package", "rrp-cli", "--"]);
    let output = command.args(["expand", "benches/src/json/with_rrp.rs"]).output()?;
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout)?),
        false => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}

/// Each has the default features of its dependencies, as a new user's crate would, but for `rrp-expanded`.
pub fn all() -> Result<Vec<Project>> {
    let (expanded, folder) = (expanded()?, Path::new(REPOSITORY).join("rrp-runtime"));
    let runtime = |has_all: bool| {
        format!("rrp-runtime = {{ path = {folder:?}, default-features = {has_all} }}")
    };
    let ascent = include_str!("../json/grammar.lalrpop").replacen(
        "\ngrammar",
        "\n#[recursive_ascent]\ngrammar",
        1,
    );
    Ok(vec![
        project("rrp-expanded", &runtime(false), &[("src/parser.rs", &expanded)]),
        project("rrp-expanded+all-calls", &runtime(true), &[("src/parser.rs", &expanded)]),
        project(
            "rrp",
            &rrp_dependency(),
            &[("src/parser.rs", include_str!("../json/with_rrp.rs"))],
        ),
        project("peg", r#"peg = "0.8""#, &[("src/parser.rs", include_str!("../json/with_peg.rs"))]),
        project(
            "logos",
            r#"logos = "0.16""#,
            &[
                ("src/tokens.rs", include_str!("../json/tokens.rs")),
                ("src/parser.rs", include_str!("../json/with_logos.rs")),
            ],
        ),
        project(
            "pest",
            "pest = \"2.9\"\npest_derive = \"2.9\"",
            &[
                ("src/json/grammar.pest", include_str!("../json/grammar.pest")),
                ("src/parser.rs", include_str!("../json/with_pest.rs")),
            ],
        ),
        project(
            "lalrpop-ascent+logos",
            LALRPOP_WITH_LOGOS,
            &[
                ("src/tokens.rs", include_str!("../json/tokens.rs")),
                ("src/grammar.lalrpop", &ascent),
                ("src/parser.rs", ASCENT_PARSER),
                ("build.rs", LALRPOP_BUILD_SCRIPT),
            ],
        ),
        project(
            "lalrpop",
            LALRPOP_DEPENDENCIES,
            &[
                ("src/grammar.lalrpop", include_str!("json_with_own_lexer.lalrpop")),
                ("src/parser.rs", LALRPOP_PARSER),
                ("build.rs", LALRPOP_BUILD_SCRIPT),
            ],
        ),
    ])
}

fn project(name: &str, dependencies: &str, sources: &[(&'static str, &str)]) -> Project {
    let has_lexer = sources.iter().any(|(path, _)| *path == "src/tokens.rs");
    let main = format!("{}{MAIN}", if has_lexer { "mod tokens;" } else { "" });
    let shared =
        [("src/main.rs", &*main), ("src/baseline.rs", include_str!("../json/baseline.rs"))];
    let files = sources.iter().chain(&shared).map(|&(path, text)| (path, text.to_string()));
    Project {
        name: name.to_string(),
        dependencies: dependencies.to_string(),
        files: files.collect(),
    }
}
