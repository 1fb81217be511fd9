use crate::program::{Folder, Run, on_input, public_files};
use serde_json::Value;
use std::fs;

#[test]
fn keys_look_like_values() {
    let run = on_input("toml", "1979-05-27 = 1979-05-27 07:32:00z\n3.14 = [[true]] # pi\n");
    let expected = concat!(
        r#"{"1979-05-27":{"type":"datetime","value":"1979-05-27T07:32:00Z"},"#,
        r#""3":{"14":[[{"type":"bool","value":"true"}]]}}"#,
        "\n"
    );
    assert_eq!(run, Run::new(0, expected, ""));
}

#[test]
fn line_breaks_in_strings_do_not_depend_on_how_the_file_was_saved() {
    let text = "a = \"\"\"\n1\n2\\r\\n\"\"\"\nb = '''1\n2'''\n";
    let expected = concat!(
        r#"{"a":{"type":"string","value":"1\n2\r\n"},"b":{"type":"string","value":"1\n2"}}"#,
        "\n"
    );
    assert_eq!(on_input("toml", text.replace('\n', "\r\n")), Run::new(0, expected, ""));
}

#[test]
fn faults_are_explained() {
    for (text, fault) in [
        ("a.b = 1\n[a]", r#"2:1: the key "a" is already defined"#),
        ("a = {b = 1}\na.c = 2", r#"2:1: the key "a" is already defined"#),
        ("a = []\n[[a]]", r#"2:1: the key "a" is already defined"#),
        ("a = 2023-02-29", "1:5: there is no such date"),
        ("a = 9223372036854775808", "1:5: this integer does not fit in 64 bits"),
        (r#"a = "\ud800""#, "1:5: this string has an invalid escape sequence"),
        ("a 1", r#"1:3: missing "=""#),
    ] {
        assert_eq!(on_input("toml", text).first_fault(), fault);
    }
}

#[test]
fn a_very_long_dotted_key_is_no_crash() {
    assert_eq!(on_input("toml", format!("{}a = 1", "a.".repeat(100_000))).code, 0);
}

/// The suite spells one number or time in several ways.
fn normalised(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(normalised).collect(),
        Value::Object(mut members) => {
            let kind = members.get("type").and_then(Value::as_str).unwrap_or_default().to_owned();
            if let Some(Value::String(text)) = members.get_mut("value") {
                if kind == "float" {
                    *text = format!("{:?}", text.parse::<f64>().unwrap());
                } else if let Some((whole, rest)) =
                    text.split_once('.').filter(|_| kind.contains("time"))
                {
                    let (fraction, zone) =
                        rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
                    *text = format!("{whole}.{fraction:0<9}{zone}");
                }
            }
            members.into_iter().map(|(key, value)| (key, normalised(value))).collect()
        }
        other => other,
    }
}

#[test]
#[ignore = "needs the public data, in the folder that RRP_DATA names"]
fn public_suite_gives_its_values_and_its_refusals() {
    let folder = Folder::new("toml");
    let valid = public_files("toml-test/valid", "toml");
    let run = folder.run("toml", &valid);
    assert_eq!((run.code, &*run.stderr, run.stdout.lines().count()), (0, "", valid.len()));
    for (path, printed) in valid.iter().zip(run.stdout.lines()) {
        let expected = fs::read_to_string(path.with_extension("json")).unwrap();
        let [printed, expected] =
            [printed, &expected].map(|json| normalised(serde_json::from_str(json).unwrap()));
        assert_eq!(printed, expected, "{}", path.display());
    }
    for path in public_files("toml-test/invalid", "toml") {
        assert_eq!(folder.run("toml", &[&path]).code, 1, "{}", path.display());
    }
}
