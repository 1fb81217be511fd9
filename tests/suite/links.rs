//! Every link of the manual leads somewhere, in the repository and in rustdoc's pages.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use rrp_judges::user_crate::repository;
use std::fs;
use std::path::{Path, PathBuf};

struct Page {
    links: Vec<String>,
    anchors: Vec<String>,
}

fn markdown(text: &str) -> Page {
    let (mut page, mut heading) = (Page { links: Vec::new(), anchors: Vec::new() }, String::new());
    for event in Parser::new_ext(text, Options::ENABLE_TABLES) {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                page.links.push(dest_url.to_string())
            }
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(words) | Event::Code(words) => heading += &words.to_lowercase(),
            Event::End(TagEnd::Heading(_)) => {
                heading.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
                page.anchors.push(heading.replace(' ', "-"));
            }
            _ => {}
        }
    }
    page
}

/// Only the links of the documentation's own text.
fn html(text: &str) -> Page {
    let values = |text: &str, attribute: &str| -> Vec<String> {
        let starts = text.split(attribute).skip(1);
        starts.filter_map(|rest| Some(rest.split_once('"')?.0.to_owned())).collect()
    };
    let blocks = text.split("<div class=\"docblock\">").skip(1);
    let blocks = blocks.map(|rest| rest.split("</details>").next().unwrap());
    let links = blocks.flat_map(|block| [values(block, " href=\""), values(block, " src=\"")]);
    Page { links: links.flatten().collect(), anchors: values(text, " id=\"") }
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let own = |path: PathBuf| match path.is_dir() {
        true => files(&path, extension),
        false => {
            Vec::from_iter(path.extension().is_some_and(|own| own == extension).then_some(path))
        }
    };
    paths.flat_map(own).collect()
}

fn check(paths: &[PathBuf], read: fn(&str) -> Page) {
    let (mut checked, mut dead) = (0, Vec::new());
    for path in paths {
        let links = read(&fs::read_to_string(path).unwrap()).links;
        // The source of other crates is there only if they were documented too.
        for link in links.iter().filter(|link| !link.contains(':') && !link.contains("../src/")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_anchor = |text: String| read(&text).anchors.iter().any(|own| own == anchor);
            if !(target.exists()
                && (anchor.is_empty() || fs::read_to_string(target).is_ok_and(has_anchor)))
            {
                dead.push(format!("{}: {link}", path.display()));
            }
            checked += 1;
        }
    }
    assert!(dead.is_empty() && checked > 20, "of {checked} links, these are dead: {dead:#?}");
}

#[test]
fn the_links_of_the_manual_lead_somewhere() {
    let pages = files(&repository().join("docs"), "md");
    check(&[pages, vec![repository().join("README.md")]].concat(), markdown);
}

#[test]
#[ignore = "needs the output of `cargo doc`"]
fn the_links_of_rustdocs_pages_lead_somewhere() {
    check(&files(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("../doc/rrp"), "html"), html);
}
