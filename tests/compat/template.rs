//! A template language: modes, a context, `with` and `#[at_start]`.

use std::collections::HashMap;

fn rest_of_comment(_opening: &str, rest: &str) -> Result<usize, &'static str> {
    rest.find("#}").map(|at| at + 2).ok_or("this comment is never closed")
}

rrp::rrp_grammar! {
    mod template<'v>;
    context values: HashMap<&'v str, &'v str>;

    #[at_start] skip "#!.*\n";
    skip r"\{#" with rest_of_comment;
    token TEXT = r"[^{]+|\{";
    #[push(code)] token "{{";

    mode code {
        skip r"\s+";
        token NAME = "[a-z]+";
        token "if";
        token "end";
        token "|";
        #[pop] token "}}";
    }

    pub Page: String = parts:Part* { parts.concat() };

    Part: String =
        text:TEXT { text.to_owned() }
        | "{{" Value "}}"
        | "{{" "if" test:Value "}}" body:Part* "{{" "end" "}}" { if test.is_empty() { String::new() } else { body.concat() } };

    Value: String =
        name:NAME { values.get(name).ok_or("no such value")?.to_string() }
        | value:Value "|" filter:NAME {
            if filter != "upper" {
                return Err("no such filter".into());
            }
            value.to_uppercase()
        };
}

#[test]
fn pages() {
    let mut values = HashMap::from([("name", "Ada"), ("none", "")]);
    let text =
        "#!page\nif {a} {# note #}{{ if name }}{{ name | upper }}{{if none}}x{{end}}{{ end }}!";
    assert_eq!(template::Page.parse_with(text, &mut values).unwrap(), "if {a} ADA!");
    let (page, errors) = template::Page.recover_with("{{ name", &mut values);
    assert_eq!((page.as_deref(), errors.len()), (Some("Ada"), 1));
}
