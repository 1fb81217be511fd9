//! The grammars of `grammars.json`, with their verdicts and trees.

use crate::{compile, messages};
use rrp_core::{Compiled, Lookahead};
use rrp_judges::user_crate::UserCrate;
use serde_json::Value;
use std::collections::BTreeSet;

fn cases() -> Vec<Value> {
    let cases: Vec<Value> = serde_json::from_str(rrp_generated::LISTED).unwrap();
    assert_eq!(cases.len(), 170);
    cases
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

fn compile_case(case: &Value, mode: &str) -> Compiled {
    compile(&format!("{mode} #[allow(unused)] mod g; pub {}", strings(&case["rules"]).join(" ")))
}

#[test]
fn the_macro_gives_the_listed_trees() {
    for case in cases().iter().filter(|case| strings(&case["conflicts"]).is_empty()) {
        let (name, parse) = rrp_generated::CASES.iter().find(|one| case["name"] == one.0).unwrap();
        for input in case["inputs"].as_array().unwrap() {
            let text = input["text"].as_str().unwrap();
            assert_eq!(parse(text).as_deref(), input["tree"].as_str(), "{name} on {text:?}");
        }
    }
}

#[test]
fn the_macro_refuses_the_others() {
    let mut program = String::new();
    for case in cases() {
        for (mode, is_refused) in
            [("#[strict]", case["strict"] == false), ("", case["conflicts"][0].is_string())]
        {
            if is_refused {
                let rules = strings(&case["rules"]).join(" ");
                program += &format!(
                    "const _: () = {{ rrp::rrp_grammar! {{ {mode} mod g; pub {rules} }} }};\n"
                );
            }
        }
    }
    let manifest = "workspace = {}\npackage = { name = \"refused\", edition = \"2024\" }\ndependencies.rrp.path = $RRP";
    let user = UserCrate::new(
        env!("CARGO_TARGET_TMPDIR"),
        "refused",
        &[("Cargo.toml", manifest), ("src/lib.rs", &program)],
    );
    let errors =
        String::from_utf8(user.cargo(&["build", "--message-format=short"]).stderr).unwrap();
    for (line, grammar) in (1..).zip(program.lines()) {
        let place = format!("src/lib.rs:{line}:");
        let is_conflict = |error: &str| error.contains(&place) && error.contains(" conflict");
        assert!(errors.lines().any(is_conflict), "{grammar}\n{errors}");
    }
}

#[test]
fn states_hash_cells_and_classes_are_as_listed() {
    for case in cases() {
        let (name, class) = (&case["name"], compile_case(&case, "").class().unwrap());
        assert_eq!(case["states"], class.states, "{name}");
        assert_eq!(case["hash_cells"], class.hash_cells, "{name}");
        assert_eq!(case["strict"], class.strict, "{name}");
        assert_eq!(case["lalr"], class.lookahead <= Lookahead::Lalr, "{name}");
        assert!(!class.strict || !(class.counts || class.named_marks || class.walks), "{name}");
    }
}

#[test]
fn conflicts_are_of_the_listed_kinds() {
    for case in cases() {
        let compiled = compile_case(&case, "");
        let listed: BTreeSet<&str> = strings(&case["conflicts"]).into_iter().collect();
        let kind = |message: &'_ str| message.split(" conflict").next().unwrap().replace('`', "");
        let found: BTreeSet<String> = messages(&compiled).into_iter().map(kind).collect();
        let found: BTreeSet<&str> = found.iter().map(String::as_str).collect();
        assert_eq!(found, listed, "{}: {:#?}", case["name"], messages(&compiled));
    }
}
