//! Runs the program of a batch on the inputs of one of its grammars.

use crate::probe::{Input, Wire};
use rrp_judges::user_crate::UserCrate;
use std::fs;
use std::process::Command;

/// What the job gives for each input, or how the program died on it. It is then started again for the rest.
pub fn ask<T: Wire>(
    user: &UserCrate,
    job: &str,
    grammar: usize,
    inputs: Vec<Input>,
) -> Vec<Result<T, String>> {
    let (mut outcomes, path) = (Vec::new(), user.target().join("inputs"));
    while outcomes.len() < inputs.len() {
        let mut wire = String::new();
        inputs[outcomes.len()..].to_vec().put(&mut wire);
        fs::write(&path, wire).unwrap();
        let mut program = Command::new(user.target().join("debug/random"));
        let output = program.args([job, &grammar.to_string()]).arg(&path).output().unwrap();
        let mut answers = str::from_utf8(&output.stdout).unwrap();
        while !answers.is_empty() {
            outcomes.push(Ok(T::get(&mut answers)));
        }
        if !output.status.success() {
            let last_words = String::from_utf8_lossy(&output.stderr);
            outcomes.push(Err(match last_words.trim() {
                words if words.starts_with("a panic") => words.to_owned(),
                words => format!("the program dies: {}\n{words}", output.status),
            }));
        }
    }
    outcomes
}
