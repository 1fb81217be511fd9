//! The automata for Graphviz: each rule's, and the parser's.

use crate::analysis::Analysis;

/// A line for each of `lines`. Graphviz reads both backslashes and entities in a label.
fn label(lines: &[impl AsRef<str>]) -> String {
    let escape = |line: &str| line.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!(
        "\"{}\"",
        lines.iter().map(|line| escape(line.as_ref())).collect::<Vec<String>>().join(r"\n")
    )
}

pub fn graph(analysis: &Analysis<'_>) -> String {
    let mut lines = vec!["digraph {".to_owned(), "  rankdir=LR;".to_owned()];
    for rule in analysis.rules() {
        lines.push(format!(
            "  subgraph cluster_{} {{ label={};",
            rule.0,
            label(&[analysis.name(rule)])
        ));
        for &item in analysis.items_of(rule) {
            let shape = if analysis.source.rules.item(item).is_complete() {
                "doublecircle"
            } else {
                "circle"
            };
            lines.push(format!(
                "    item{} [label={}, shape={shape}];",
                item.0,
                analysis.number(item)
            ));
            let edges = analysis.edges(item).into_iter();
            lines.extend(edges.map(|(names, target)| {
                format!("    item{} -> item{} [label={}];", item.0, target.0, label(&names))
            }));
        }
        lines.push("  }".to_owned());
    }
    lines.push("  subgraph cluster_parser { label=\"parser\"; node [shape=box];".to_owned());
    for (state, number) in analysis.machine.states.iter().zip(1..) {
        let [kernel, _] = analysis.state_items(state);
        lines.push(format!(
            "    state{number} [label={}];",
            label(&[format!("{number}"), kernel.join(" ")])
        ));
        for symbol in analysis.tokens.iter().copied().chain(analysis.rules()) {
            lines.extend(analysis.move_on(state, symbol).map(|(mark, target)| {
                format!(
                    "    state{number} -> state{target} [label={}];",
                    label(&[format!("{mark}{}", analysis.name(symbol))])
                )
            }));
        }
    }
    lines.join("\n") + "\n  }\n}\n"
}
