//! While one declaration is being typed, the others still count.

use rrp_core::Compiled;

const DECLARATIONS: [&str; 13] = [
    "pub mod g ;",
    "context depth : u32 ;",
    "skip \" +\" ;",
    "fragment DIGIT = \"[0-9]\" ;",
    "# [label = \"a number\"] token NUM = \"(?&DIGIT)+\" ;",
    "left \"+\" ;",
    "# [push(text)] token \"<\" ;",
    "mode text { #[pop] token END = \">\"; }",
    "pub Sum : Vec < u8 > = a : Sum \"+\" b : Sum { a } | all : List < Term > { all } ;",
    "Term : u8 = NUM { 1 } | # [prefer_shift] \"<\" END ? { 2 } | .. terms : Unit $ \"*\" { 3 } ;",
    "List < X > = \"[\" all : X * \"]\" { all } ;",
    "Term |= \"nil\" { 4 } ;",
    "pub (crate) Unit : () = \"unit\" { } ;",
];

fn compile(declarations: &[&[&str]]) -> Compiled {
    rrp_syntax::compile(declarations.concat().join("\n").parse().unwrap())
}

/// What Rust code and an editor depend on.
fn facts(compiled: &Compiled) -> Vec<String> {
    let grammar = &compiled.grammar;
    let parsers = grammar.entries().into_iter().map(|entry| format!("pub {}", grammar.name(entry)));
    let actions = compiled.productions.iter().filter(|own| own.root.has_action()).map(|own| {
        let symbols = Vec::from_iter(own.leaves.iter().map(|leaf| grammar.name(leaf.symbol)));
        format!("{} = {symbols:?}", grammar.name(own.rule))
    });
    let context = grammar.header.contexts.iter().map(|(name, _)| name.to_string());
    grammar
        .header
        .name
        .iter()
        .map(ToString::to_string)
        .chain(context)
        .chain(parsers)
        .chain(actions)
        .collect()
}

#[test]
fn every_beginning_of_a_declaration_leaves_the_others_whole() {
    let before = facts(&compile(&[&DECLARATIONS]));
    let mut losses = Vec::new();
    let renamed = |text: &str| {
        ["Sum :", "Term :", "List < X", "Unit :", "NUM =", "text {", "END ="]
            .iter()
            .fold(text.to_owned(), |text, head| text.replacen(head, &format!("New{head}"), 1))
    };
    for typed in DECLARATIONS[2..].iter().map(|text| renamed(text)) {
        let ends = typed.match_indices(' ').map(|(at, _)| &typed[..at]);
        for beginning in ends.filter(|text| text.parse::<proc_macro2::TokenStream>().is_ok()) {
            // The first two are left out, since `context depth: u32` can be items of a rule.
            for place in 2..=DECLARATIONS.len() {
                let (above, below) = DECLARATIONS.split_at(place);
                // `Name: Type = …` is a rule, and `token Name = …` a token, wherever their lines break.
                let next = below.first().filter(|next| next.starts_with(char::is_uppercase));
                let is_head = beginning.ends_with(':') && !beginning.contains('=')
                    || ["token", "skip", "fragment"].iter().any(|word| beginning.ends_with(word));
                if next.is_some() && is_head {
                    continue;
                }
                let after = facts(&compile(&[above, &[beginning], below]));
                let lost = Vec::from_iter(before.iter().filter(|fact| !after.contains(fact)));
                losses.extend(
                    lost.first().map(|fact| format!("`{beginning}` before {place}: {fact}")),
                );
            }
        }
    }
    assert!(losses.is_empty(), "{losses:#?}");
}

#[test]
fn a_faulty_alternative_leaves_the_others_of_its_rule() {
    let compiled =
        compile(&[&["mod g; pub S: u8 = \"a\" { 1 } | x: | \"b\" { 2 } | ~ | \"c\" { 3 };"]]);
    let expected = [
        "g",
        "pub S",
        r#"S = ["\"a\""]"#,
        r#"S = ["error"]"#,
        r#"S = ["\"b\""]"#,
        r#"S = ["\"c\""]"#,
    ];
    assert_eq!(
        (facts(&compiled), compiled.diagnostics.len()),
        (expected.map(String::from).to_vec(), 1)
    );
}
