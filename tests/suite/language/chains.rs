//! Chains of rules with one term each, which the parser climbs by a short cut.

rrp::rrp_grammar! {
    mod g;
    skip " ";
    context log: Vec<&'static str>;
    token NUM = "[0-9]+";

    pub Top: String = Sum | "~" Sum "~" { String::new() };
    Sum: String = terms:Product $ ops:("+" { '+' } | "-" { '-' }) { log.push("sum"); format!("S{terms:?}{ops:?}") };
    Product: String = terms:Power $ "*" { log.push("product"); terms.join("*") };
    Power: String = terms:Size $ "^" { if terms[0] == "13" { Err("unlucky")? } else { terms.join("^") } };
    Size: String = base:@Atom unit:"k"? { format!("{}{}", base.value, unit.map_or(String::new(), |_| format!("@{:?}", base.span.range()))) };
    Atom: u32 = digits:NUM { digits.parse()? };
}

#[test]
fn each_action_runs_once_and_in_order() {
    let mut log = Vec::new();
    assert_eq!(
        g::Top.parse_with("1 - 2 * 3k ^ 4 + 5", &mut log).unwrap(),
        r#"S["1", "2*3@8..9^4", "5"]['-', '+']"#
    );
    assert_eq!(log, ["product", "product", "product", "sum"]);
    assert_eq!(g::Top.parse_with("7", &mut log).unwrap(), r#"S["7"][]"#);
}

#[test]
fn a_value_without_a_use_is_dropped_and_its_actions_still_run() {
    let mut log = Vec::new();
    assert_eq!(g::Top.parse_with("~ 7 ~", &mut log).unwrap(), "");
    assert_eq!(log, ["product", "sum"]);
}

#[test]
fn a_failure_half_way_up_has_its_span() {
    assert_eq!(g::Top.parse_with("1 + 13 ", &mut Vec::new()).unwrap_err().span().range(), 4..6);
}
