use crate::{file, grammar, in_repository, rrp, scratch, stdout};
use std::fs;
use std::process::Command;

const HOSTILE: &str = r#"pub List = Item $ "</script>"; #[label = "<script>"] Item = "<script>document.title='run'</script>" | "&amp;\\N\"";"#;

#[test]
fn a_grammar_with_conflicts_gets_a_page_and_exit_code_1() {
    let run = rrp(&["report", &grammar("faulty", r#"pub E = E "<" E | "n";"#)]);
    assert_eq!(run.code, 1);
    for part in
        ["shift/reduce conflict", r#"id="rule-E""#, "Conflicts under LR(1): 1", "&quot;&lt;&quot;"]
    {
        assert!(run.stdout.contains(part), "{part}");
    }
    assert!(
        rrp(&["report", &grammar("unknown", "pub E = Missing;")])
            .stdout
            .contains("no rule or token")
    );
}

#[test]
fn the_page_loads_nothing_and_is_the_same_each_time() {
    let path = grammar("offline", HOSTILE);
    let page = stdout(&["report", &path]);
    assert_eq!(page, stdout(&["report", &path]));
    assert!(
        !["<script", "src=", "<link", "url(", "href=\"http"]
            .iter()
            .any(|loader| page.contains(loader))
    );
}

#[test]
fn the_readmes_diagram_is_current() {
    let drawn = stdout(&["report", &in_repository("examples/json/main.rs"), "--svg", "Value"]);
    assert_eq!(drawn, fs::read_to_string(in_repository("docs/json-value.svg")).unwrap());
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_literals_as_they_are() {
    let graph = file("hostile.dot", stdout(&["report", &grammar("dot", HOSTILE), "--dot"]));
    let drawn = Command::new("dot").args(["-Tsvg", &graph]).output().unwrap();
    assert!(drawn.status.success() && drawn.stderr.is_empty());
    assert!(
        String::from_utf8(drawn.stdout).unwrap().contains(r">&quot;&amp;amp;\\N\&quot;&quot;<")
    );
}

/// Clicks the first link of a diagram, and writes what it then sees.
const PROBE: &str = r#"<script>
addEventListener("load", () => {
  document.querySelector("svg a").dispatchEvent(new MouseEvent("click", { bubbles: true }));
  setTimeout(() => {
    const texts = [...document.querySelectorAll("svg.railroad text")].map(text => text.textContent.trim());
    const seen = [document.querySelector(":target").id, document.scripts.length, document.title, texts.includes('"</' + 'script>"')];
    document.body.textContent = seen.join("|");
  }, 100);
});
</script>"#;

#[test]
#[ignore = "needs Chromium"]
fn a_browser_follows_a_link_and_sees_literals_as_text() {
    let page = file("hostile.html", stdout(&["report", &grammar("browser", HOSTILE)]) + PROBE);
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let output = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()))
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update"])
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", scratch("profile").display()))
        .args(["--virtual-time-budget=5000", "--dump-dom", &format!("file://{page}")])
        .output()
        .unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    assert!(dom.contains("<body>rule-Item|1|Grammar g|true</body>"), "{dom}");
}
