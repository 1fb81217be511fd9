//! The manual as rustdoc shows it. Its pages link to one another's files, which rustdoc lacks.

use std::path::Path;

/// A link to `docs/lexing.md#modes` becomes one to `crate::manual::lexing#modes`.
fn relink(line: &str) -> String {
    let mut pieces = line.split("](");
    let mut relinked = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let target = piece.split_once(".md").filter(|(path, _)| !path.contains([')', ':']));
        relinked += &match target {
            Some((path, rest)) => {
                format!("](crate::manual::{}{rest}", path.trim_start_matches("docs/"))
            }
            None => format!("]({piece}"),
        };
    }
    relinked
}

/// The page at this path in the package, with its pictures in place.
pub fn page(path: &str) -> std::io::Result<String> {
    let path = Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path);
    let mut page = String::new();
    for line in std::fs::read_to_string(&path)?.lines() {
        let picture = line.strip_prefix("![").and_then(|rest| rest.split_once("]("));
        page += &match picture {
            Some((_, file)) => {
                let svg = std::fs::read(path.with_file_name(file.trim_end_matches(')')))?;
                let escaped: String = svg.iter().map(|byte| format!("%{byte:02x}")).collect();
                line.replace(file, &format!("data:image/svg+xml,{escaped})"))
            }
            None => relink(line),
        };
        page.push('\n');
    }
    Ok(page)
}
