//! The `toml` example beside the `toml` crate.

use crate::Result;
use crate::examples::toml::{document::Document, grammar};
use crate::options::Options;
use crate::race::{self, Contender, Input};
use crate::random::Random;

fn with_rrp(text: &str) -> Option<usize> {
    let mut document = Document::default();
    grammar::toml::File.parse_with(text, &mut document).ok()?;
    Some(document.table(Document::ROOT).len())
}

/// The values differ, so each is dropped on the clock, and only the numbers of keys are compared.
const CONTENDERS: &[Contender<usize>] = &[
    Contender { name: "rrp", parse: with_rrp },
    #[cfg(feature = "all-peers")]
    Contender {
        name: "toml::Table",
        parse: |text| Some(text.parse::<::toml::Table>().ok()?.len()),
    },
    #[cfg(feature = "all-peers")]
    Contender {
        name: "toml::de::DeTable",
        parse: |text| Some(::toml::de::DeTable::parse(text).ok()?.get_ref().len()),
    },
];

fn settings(sections: usize) -> String {
    let mut random = Random::new(6);
    let section = |index: usize| {
        let (port, day) = (random.below(60_000), 10 + random.below(18));
        format!(
            "# Host {index}.\n[host-{index}.network]\nname = \"host\\t{index}\"\nport = {port}\nload = 0.{port}\n\
             enabled = true\nsince = 2024-05-{day}T07:32:00Z\nlimits.files = 1_024\nowner = {{ id = {day}, team = 'ops' }}\n\
             weights = [\n  1, 2, {day}, # more\n]\nnote = \"\"\"\nTwo lines\nof text.\"\"\"\n\n"
        )
    };
    (0..sections).map(section).collect()
}

pub fn run(options: &Options) -> Result<()> {
    let inputs = [
        Input::single("a lock file", include_str!("../Cargo.lock").to_owned()),
        Input::single("settings", settings(1_000)),
    ];
    race::run("TOML", CONTENDERS, &inputs, options)
}
