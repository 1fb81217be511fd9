//! Runs LALRPOP on its grammars.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "all-peers")]
    {
        generate("json", "json_tables", "#[table_driven]");
        generate("json", "json_ascent", "#[recursive_ascent]");
        generate("statements", "statements_tables", "#[table_driven]");
    }
}

/// The back end is chosen in the grammar's text, so each one gets a copy of that text.
#[cfg(feature = "all-peers")]
fn generate(workload: &str, name: &str, back_end: &str) {
    use std::{env, fs, path::PathBuf};

    let source = format!("src/{workload}/grammar.lalrpop");
    println!("cargo::rerun-if-changed={source}");
    let grammar = fs::read_to_string(source).expect("the grammar is readable");
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let copy = out_dir.join(name).with_extension("lalrpop");
    let chosen = grammar.replacen("\ngrammar", &format!("\n{back_end}\ngrammar"), 1);
    fs::write(&copy, chosen).expect("OUT_DIR is writable");
    lalrpop::Configuration::new().process_file(copy).expect("LALRPOP accepts the grammar");
}
