//! Compiles a grammar in this process, for tests that make or edit its text.

/// The errors and warnings that the macro would give.
pub fn messages(rules: &str) -> Vec<String> {
    let compiled = rrp_syntax::compile(format!("mod g; {rules}").parse().unwrap());
    compiled.diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
}

#[track_caller]
pub fn only_message(rules: &str) -> String {
    let mut messages = messages(rules);
    assert_eq!(messages.len(), 1, "{messages:#?}");
    messages.remove(0)
}

/// The lines that the errors mark, in the order in which rustc shows them.
pub fn marked_lines(rules: &str) -> Vec<usize> {
    let compiled = rrp_syntax::compile(format!("mod g; {rules}").parse().unwrap());
    let marks = compiled.diagnostics.into_iter().flat_map(|error| {
        let pointers = error.pointers(&|span| (String::new(), span.start().line));
        [error].into_iter().chain(pointers)
    });
    marks.map(|mark| mark.place.first.start().line).collect()
}
