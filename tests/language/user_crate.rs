//! What only a crate of its own can show.

use std::fs;
use std::path::Path;
use std::process::Command;

const LIBRARY: &str = r#"
#![no_std]

renamed::rrp_grammar! {
    /// Words about the module.
    pub mod words;
    token WORD = "[a-z]+";

    /// Words about the rule.
    pub Count: usize = all:WORD $ "," { all.len() };
}

pub fn count(text: &str) -> Result<usize, renamed::Error> {
    words::Count.parse(text)
}
"#;

#[test]
fn a_no_std_crate_of_an_old_edition_may_rename_the_dependency_and_gets_its_docs() {
    let product = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("user-crate");
    let manifest = format!(
        r#"workspace = {{}}
package = {{ name = "user", edition = "2018" }}
dependencies.renamed = {{ package = "rrp", path = {product:?} }}
"#
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/lib.rs"), LIBRARY).unwrap();
    fs::copy(product.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    for command in [&["check"][..], &["doc", "--no-deps"]] {
        let output = Command::new(env!("CARGO"))
            .args(command)
            .args(["--offline", "--target-dir", "target"])
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    let page = fs::read_to_string(folder.join("target/doc/user/words/index.html")).unwrap();
    assert!(page.contains("Words about the module.") && page.contains("Words about the rule."));
}
