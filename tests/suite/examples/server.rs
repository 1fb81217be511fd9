//! The `server` example: its formatter in this process, and all of it through a real client.

#[path = "../../../examples/server/src/format.rs"]
mod format;
#[path = "../../../examples/server/src/grammar.rs"]
mod grammar;

use fastrand::Rng;
use grammar::tiny::{Program, kind};
use std::process::Command;

/// The ways to replace each word that is in capitals. The first is the one that ends soonest.
fn ways(word: &str) -> &'static [&'static str] {
    match word {
        "P" => &["", "P fn f ( ) B", "fn é ( a , b ) B P"],
        "B" => &["{ }", "{ S }", "{ S S S }"],
        "S" => {
            &["return ;", "let x = E ;", "if E B", "if E B else B", "print E , E ;", "return E ;"]
        }
        "E" => &["x", "1", "\"//😀\"", "E + E", "( E < E )", "E / E", "f ( )", "f ( E , E )"],
        _ => &[],
    }
}

fn program(rng: &mut Rng) -> String {
    let (mut pending, mut text, mut fuel) = (vec!["P", ""], String::new(), 60_usize);
    let gaps = [
        " ",
        " ",
        " ",
        "\t",
        "\n",
        "\r\n",
        "\n\n\n",
        " // a \n",
        "\n// b\r\n",
        "\n\n //\n\n",
        " // c\n// d\n",
    ];
    while let Some(word) = pending.pop() {
        fuel = fuel.saturating_sub(1);
        match ways(word) {
            [] => text += &format!("{word}{}", rng.choice(gaps).unwrap()),
            ways => {
                pending.extend(ways[rng.usize(..if fuel > 0 { ways.len() } else { 1 })].rsplit(' '))
            }
        }
    }
    text + rng.choice(["", "// e"]).unwrap()
}

fn formatted(text: &str) -> String {
    format::format(Program.tree(text).unwrap().root())
}

#[test]
fn formatting_twice_is_formatting_once_and_loses_nothing() {
    let words = |text: &str| {
        let tree = Program.tree(text).unwrap();
        let kept = tree.leaves().filter(|leaf| leaf.is_token() || leaf.kind() == kind::COMMENT);
        Vec::from_iter(kept.map(|leaf| leaf.text().trim_end().to_owned()))
    };
    let mut rng = Rng::with_seed(1);
    for text in (0..2000).map(|_| program(&mut rng)) {
        let once = formatted(&text);
        assert_eq!(formatted(&once), once, "of {text:?}");
        assert_eq!(words(&once), words(&text));
    }
}

#[test]
fn comments_keep_their_places() {
    let text = "// top\nfn f(a,b){let x=(a+b)*2;// why\n\n\n// next\nif x<1{return;}else{print f(x,1);\n// last\n}}";
    let expected = "\
// top
fn f(a, b) {
    let x = (a + b) * 2; // why

    // next
    if x < 1 {
        return;
    } else {
        print f(x, 1);
        // last
    }
}
";
    assert_eq!(formatted(text), expected);
}

#[test]
#[ignore = "needs a Python with pytest-lsp, in RRP_LSP_PYTHON"]
fn a_real_client_is_served() {
    let run = Command::new(std::env::var("RRP_LSP_PYTHON").unwrap_or("python3".to_owned()))
        .args(["-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "--asyncio-mode=auto"])
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/server_client.py"))
        .env("RRP_SERVER", crate::program::command("server").get_program())
        .output()
        .unwrap();
    assert!(
        run.status.success(),
        "{}{}",
        String::from_utf8_lossy(&run.stdout),
        String::from_utf8_lossy(&run.stderr)
    );
}
