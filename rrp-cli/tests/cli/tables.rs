use crate::{FIGURE_1, grammar, stdout, table};

fn lines(rows: Vec<Vec<String>>) -> Vec<String> {
    rows.iter().map(|row| row.join("|")).collect()
}

#[test]
fn first_follow_and_the_ll1_table_are_the_textbooks() {
    let rules =
        r#"pub E = T Ex; Ex = ("+" T Ex)?; T = F Tx; Tx = ("*" F Tx)?; F = "(" E ")" | "id";"#;
    let output = stdout(&["tables", &grammar("ll1", rules)]);
    assert_eq!(
        lines(table(&output, "Nullable"))[1..],
        ["E|no|( id|) ⊣", "Ex|yes|+|) ⊣", "T|no|( id|+ ) ⊣", "Tx|yes|*|+ ) ⊣", "F|no|( id|+ * ) ⊣"]
    );
    assert_eq!(
        lines(table(&output, "LL(1)")),
        [
            "rule|+|*|(|)|id|⊣",
            "E|||T Ex||T Ex|",
            "Ex|+ T Ex|||ε||ε",
            "T|||F Tx||F Tx|",
            "Tx|ε|* F Tx||ε||ε",
            "F|||( E )||id|"
        ]
    );
}

#[test]
fn the_table_is_in_the_notation_of_the_thesis() {
    let output = stdout(&["tables", &grammar("notation", FIGURE_1)]);
    assert_eq!(lines(table(&output, "States"))[3], "3|T.2|E.0 T.0");
    assert_eq!(
        lines(table(&output, "Action"))[..3],
        ["state|+|i|(|-|)|*|⊣|E|T", "1||↓2|↓3|||||4|↓5", "2|↑T||||↑T|6|↑T||"]
    );
    let hash =
        stdout(&["tables", &grammar("hash", r#"pub E = E "+" F | F; F = "(" E ")" | "i";"#)]);
    assert_eq!(
        table(&hash, "Action").concat().iter().filter(|cell| cell.starts_with('#')).count(),
        1
    );
}

#[test]
fn each_method_has_its_own_states_and_conflicts() {
    let path = grammar("methods", r#"pub S = L "=" R | R; L = "*" R | "id"; R = L;"#);
    let [lr0, slr, lalr, lr1] = ["lr0", "slr", "lalr", "lr1"]
        .map(|method| stdout(&["tables", &path, "--lookahead", method]));
    assert!(
        lr0.contains("Conflicts under LR(0): 1") && lalr.contains("Conflicts under LALR(1): none")
    );
    assert_eq!(table(&slr, "Conflicts")[1][1..], ["shift/reduce", "R.1", "="]);
    assert!(table(&slr, "Action").concat().iter().any(|cell| cell.ends_with("/↑R")));
    assert!(table(&lr1, "States").len() > table(&lalr, "States").len());
}
