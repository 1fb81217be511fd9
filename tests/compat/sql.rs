//! A subset of SQL's `SELECT`: keywords in any case, levels, templates.

#[derive(Debug, PartialEq)]
struct Select<'a> {
    is_distinct: bool,
    columns: Vec<(String, Option<&'a str>)>,
    tables: Vec<&'a str>,
    filter: Option<String>,
    order: Vec<(String, bool)>,
    limit: Option<u32>,
}

rrp::rrp_grammar! {
    mod sql;

    skip r"\s+";
    skip COMMENT = "--.*";
    #[label = "a name"]
    token NAME = "[a-zA-Z_][a-zA-Z0-9_]*";
    token NUMBER = "[0-9]+";
    token STRING = "'([^']|'')*'";

    left "or"i;
    left "and"i;
    right "not"i;
    nonassoc "=" "<" "is"i;
    left "+" "-";
    left "*";
    right NEGATION;

    Commas<X> = X $ ",";

    pub Query: Select<'input> =
        "select"i distinct:"distinct"i? columns:Commas<Column> "from"i tables:Commas<NAME>
        filter:("where"i Expr)? order:("order"i "by"i Commas<Ordering>)? limit:("limit"i Count)? ";"?
    {
        Select { is_distinct: distinct.is_some(), columns, tables, filter, order: order.unwrap_or_default(), limit }
    };

    Column: (String, Option<&'input str>) = "*" { ("*".into(), None) } | Expr ("as"i NAME)?;
    Ordering: (String, bool) = Expr ("desc"i { true } | "asc"i? { false });
    Count: u32 = digits:NUMBER { digits.parse()? };

    #[label = "an expression"]
    Expr: String =
        text:(NAME | NUMBER | STRING) { text.into() }
        | "(" Expr ")"
        | a:Expr "or"i b:Expr { format!("({a} or {b})") }
        | a:Expr "and"i b:Expr { format!("({a} and {b})") }
        | "not"i a:Expr { format!("(not {a})") }
        | a:Expr op:("=" | "<") b:Expr { format!("({a} {op} {b})") }
        | a:Expr "is"i "null"i { format!("({a} null)") }
        | a:Expr op:("+" | "-") b:Expr { format!("({a} {op} {b})") }
        | a:Expr '*' b:Expr { format!("({a} * {b})") }
        | #[prec(NEGATION)] "-" a:Expr { format!("(-{a})") };
}

#[test]
fn queries() {
    let text = "Select DISTINCT *, -a * 2 as selection FROM t, u -- both\nwhere not a = 'it''s' or b is NULL order by a desc, b limit 3;";
    let expected = Select {
        is_distinct: true,
        columns: vec![("*".into(), None), ("((-a) * 2)".into(), Some("selection"))],
        tables: vec!["t", "u"],
        filter: Some("((not (a = 'it''s')) or (b null))".into()),
        order: vec![("a".into(), true), ("b".into(), false)],
        limit: Some(3),
    };
    assert_eq!(sql::Query.parse(text).unwrap(), expected);
    assert_eq!(
        sql::Query.parse("select a from").unwrap_err().to_string(),
        "1:14: expected a name, found end of input"
    );
    assert!(sql::Query.parse("select 1 < 2 < 3 from t").is_err());
}
