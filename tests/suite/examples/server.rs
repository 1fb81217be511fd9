//! The `server` example: its answers in this process, and all of it as a program.

#[path = "../../../examples/server/src/document.rs"]
mod document;
#[path = "../../../examples/server/src/format.rs"]
mod format;
#[path = "../../../examples/server/src/grammar.rs"]
mod grammar;
#[path = "../../../examples/server/src/names.rs"]
mod names;

use document::Document;
use fastrand::Rng;
use grammar::tiny::{Program, kind};
use serde_json::{Value, json};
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
fn a_name_is_declared_from_the_end_of_its_let_to_the_end_of_its_block() {
    let text = "fn f(a) { let b = b; if a { let b = 1; let c = b; print c; } print b, c, g(), f, h(); } fn g() { print a; }";
    let document = Document::new(text);
    let diagnostics = document.diagnostics();
    let start = |range: &Value| document.offset(&range["start"]);
    let found = diagnostics.as_array().unwrap().iter().map(|one| start(&one["range"]));
    let undeclared = ["b; if", "c, g", "f, h", "h()", "a; }"].map(|rest| text.find(rest).unwrap());
    assert_eq!(Vec::from_iter(found), undeclared);

    let declared = |rest| document.definition(text.find(rest).unwrap()).map(|range| start(&range));
    assert_eq!(
        ["b; print", "b, c", "c, g"].map(declared),
        [text.find("b = 1"), text.find("b = b"), None]
    );
}

/// Programs that grow in one way each, with this many repeats.
fn long_programs(count: usize) -> [String; 5] {
    let each = |piece: fn(usize) -> String| String::from_iter((1..count).map(piece));
    [
        format!(
            "fn f(v0) {{ {} print v0; }}",
            each(|index| format!("let v{index} = v{};\n", index - 1))
        ),
        format!(
            "fn f(v0{}) {{ print {}v0; }}",
            each(|index| format!(", v{index}")),
            each(|index| format!("v{index} + "))
        ),
        format!(
            "{} fn f(v0) {{ print v0; }}",
            each(|index| format!("fn f{index}(a) {{ print f(a), lost; }}"))
        ),
        format!(
            "fn f(v0) {{ {} print v0; }}",
            each(|index| format!("let é{index} = 1; if v0 {{ print v0; }} "))
        ),
        format!("fn {} f(v0) {{ print v0; }}", each(|_| "// note\n".to_owned())),
    ]
}

/// Opens the program and makes every request, at its last name where that needs a place.
fn serve(text: &str) {
    let (document, offset) = (Document::new(text), text.rfind("v0").unwrap());
    let _ = (document.diagnostics(), document.outline(), document.highlights());
    assert!(
        document.completions(offset).as_array().unwrap().iter().any(|item| item["label"] == "v0")
    );
    assert!(document.definition(offset).is_some() && document.formatting().is_some());
}

#[test]
fn ten_times_the_program_takes_about_ten_times_the_allocation() {
    let allocated = |text: &String| allocation_counter::measure(|| serve(text)).bytes_total;
    for (small, large) in long_programs(100).iter().zip(&long_programs(1000)) {
        let (few, many) = (allocated(small), allocated(large));
        assert!(many < 16 * few, "{few} and {many} bytes for {}", &small[..60]);
    }
}

/// Work that allocates nothing escapes that count. At this size, a quadratic share of it would stall the run.
#[test]
#[ignore = "slow without optimisation"]
fn very_long_programs_are_served() {
    long_programs(40_000).iter().for_each(|text| serve(text));
}

/// The exit status after these methods, and the last message of the server.
fn session(methods: &[&str]) -> (i32, Value) {
    let frame = |(id, &method): (usize, &&str)| {
        let mut message = json!({ "jsonrpc": "2.0", "method": method, "params": {} });
        if !["initialized", "exit"].contains(&method) {
            message["id"] = id.into();
        }
        format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
    };
    let all = ["initialize", "initialized"].iter().chain(methods);
    let run = crate::program::on_input("server", String::from_iter(all.enumerate().map(frame)));
    (run.code, serde_json::from_str(run.stdout.rsplit("\r\n").next().unwrap()).unwrap())
}

#[test]
fn the_exit_status_tells_whether_a_shutdown_came_first() {
    assert_eq!([session(&["shutdown", "exit"]).0, session(&["exit"]).0, session(&[]).0], [0, 1, 1]);
    let (status, last) = session(&["shutdown", "textDocument/formatting", "exit"]);
    assert_eq!((status, &last["error"]["code"]), (0, &json!(-32600)));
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
