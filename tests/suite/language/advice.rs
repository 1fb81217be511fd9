//! The advice in a conflict's message, followed to the letter, makes the grammar compile.

use crate::compile::{messages, only_message};

/// Pastes in the indented lines of the help, and puts `#[inline]` where the help says.
fn follow_advice(rules: &str, message: &str) -> String {
    let (_, help) = message.split_once("help: ").expect("the message has advice");
    let mut mended = rules.to_string();
    for pasted in help.lines().filter_map(|line| line.strip_prefix("    ")) {
        match pasted.split_once("] ") {
            Some((_attribute, alternative)) => {
                let start = mended.rfind(alternative).expect("the advice quotes the grammar");
                mended.replace_range(start..start + alternative.len(), pasted);
            }
            None => mended.push_str(pasted),
        }
    }
    if let Some((_, rest)) = help.split_once("put `#[inline]` before ") {
        for rule in rest.lines().next().unwrap().split('`').skip(1).step_by(2) {
            mended = mended.replace(&format!("; {rule} ="), &format!("; #[inline] {rule} ="));
        }
    }
    mended
}

#[track_caller]
fn assert_cured(rules: &str, kind: &str, cure: &str) {
    let message = only_message(rules);
    assert!(message.lines().next().unwrap().contains(kind), "{message}");
    let mended = follow_advice(rules, &message);
    assert!(mended.contains(cure), "{message}");
    assert_eq!(messages(&mended), [""; 0], "{mended}");
}

#[test]
fn operators_without_levels() {
    let rules = r#"pub E = E "+" E | E "*" E | E "-" E | "n";"#;
    assert_cured(rules, "shift/reduce conflict", r#"left "+" "-";left "*";"#);
}

#[test]
fn an_operator_that_is_both_infix_and_prefix() {
    let rules = r#"pub E = E "-" E | E "*" E | E "(" E ")" | "n" | "-" E;"#;
    assert_cured(rules, "shift/reduce conflict", "#[prec(");
}

#[test]
fn the_dangling_else() {
    for rules in [
        r#"pub S = "x" | "if" "c" S ("else" S)?;"#,
        r#"pub S = "x" | "if" "c" S "else" S | "if" "c" S;"#,
    ] {
        assert_cured(rules, "shift/reduce conflict", "#[prefer_shift]");
    }
}

#[test]
fn lists_that_begin_alike() {
    let rules = r#"pub S = As Bs; As = A*; Bs = B*; A = "@" "a"; B = "@" "b";"#;
    assert_cured(rules, "shift/reduce conflict", "#[inline]");
}

#[test]
fn rules_that_differ_two_tokens_later() {
    let rules = r#"pub S = A "x" "1" | B "x" "2"; A = "a"; B = "a";"#;
    assert_cured(rules, "reduce/reduce conflict", "#[inline]");
}

#[test]
fn rules_that_share_operators_get_one_table() {
    let rules = r#"pub S = "int" D "=" E; D = "*" D | D "[" "]" | "x";
                   E = E "+" E | E "*" E | E "[" E "]" | "x";"#;
    assert_cured(rules, "binds in `D` and `E`", r#"left "+";left "*";"#);
}

#[test]
fn operands_side_by_side_bind_tighter_than_infix_and_looser_than_postfix() {
    let regex = r#"pub R = R "|" R | R R | R "*" | "(" R ")" | "a";"#;
    assert_cured(regex, "shift/reduce", r#"left "|";left "(" "a" ADJACENT;left "*";"#);
    let calls = r#"pub E = E "+" E | E A | "fn" "x" "." E | A; A = "x" | "(" E ")";"#;
    assert_cured(calls, "shift/reduce", r#"left "+";left "x" "(";"#);
    let lambda = r#"pub E = E E | "fn" "x" "." E | "x";"#;
    assert_cured(lambda, "shift/reduce", "right LOOSE;left");
}

#[test]
fn a_new_operator_is_placed_among_the_levels() {
    let message =
        only_message(r#"left "+"; left "*"; pub E = E "+" E | E "*" E | E "==" E | "n";"#);
    assert!(message.ends_with(r#"put "==" before the level of "+""#), "{message}");
}

#[test]
fn an_operator_that_is_also_part_of_another_needs_a_narrower_rule() {
    let between = r#"pub E = E "and" E | #[prec("between")] E "between" E "and" E | "n";"#;
    let plain = between.replace(r#"#[prec("between")]"#, "");
    for rules in [format!(r#"left "and"; left "between"; {between}"#), plain] {
        let all = messages(&rules);
        assert!(all.iter().any(|message| message.contains("use a narrower rule")), "{all:#?}");
    }
}

#[test]
fn an_empty_rule_that_gives_way_is_no_loop() {
    assert_cured(r#"pub S = S S "b" | ();"#, "shift/reduce conflict", "#[prefer_shift] ()");
}

#[test]
fn notations_that_are_nearly_right_say_what_to_write() {
    for (rules, help) in [
        (r#"L<X> = X*; pub S = L<"a" | "b">;"#, "write `<( … | … )>`"),
        (r#"L<X> = X*; pub S = L<a:"a" { a }>;"#, "write `<(name:Item { … })>`"),
        (r#"type Token = T; skip T::Blank; token "a" = T::A; pub S = "a";"#, "`skip NAME = "),
    ] {
        assert!(only_message(rules).contains(help), "{rules}");
    }
}

/// The title, and the first cure.
#[track_caller]
fn title_and_cure(rules: &str) -> (String, String) {
    let message = only_message(rules);
    let help = message.split_once("\nhelp: ").unwrap().1.lines().skip(1);
    let pasted: Vec<&str> = help.map_while(|line| line.strip_prefix("    ")).collect();
    (message.lines().next().unwrap().to_owned(), pasted.join(" "))
}

#[test]
fn what_the_grammar_declares_is_preferred() {
    let bind = r#"right LET; right "|"; left "+"; left "."; pub E = Bind E | E "|" E | E "+" E | E "." "n" | "n"; Bind = "let" "n" ";";"#;
    assert_eq!(title_and_cure(&format!("#[allow(unused)] {bind}")).1, "#[prec(LET)] Bind E");
    let infix = r#"token OPERATOR = "~+"; left OPERATOR; left "+"; pub E = E Infix E | E "+" E | "n"; Infix = OPERATOR;"#;
    assert_eq!(title_and_cure(infix).1, "#[prec(OPERATOR)] E Infix E");
    for operator in [r#"Op E; Op = "+" | "*";"#, r#"("+" | "*") E;"#] {
        let rules = format!(r#"left "+"; left "*"; pub E = "n" | E {operator}"#);
        assert_eq!(title_and_cure(&rules).1, r#"E "+" E | E "*" E"#);
    }
}

#[test]
fn the_one_operator_without_a_level_is_named() {
    let operators = ["+", "-", "*", "/", "<", ">", "&", "|", "^", "%"];
    let (levels, alternatives): (String, String) =
        operators.iter().map(|one| (format!("left {one:?};"), format!("| E {one:?} E"))).unzip();
    let title = title_and_cure(&format!(r#"{levels} pub E = "n" {alternatives} | E "|>" E;"#)).0;
    assert!(title.contains(r#"cannot tell how tightly `"|>"` binds in `E`: "#), "{title}");
}

#[test]
fn a_dangling_elif_is_no_operator() {
    let rules = r#"left "elif"; left "else"; pub S = Head | Head "else" S | "x"; Head = "if" S | Head "elif" S;"#;
    let (title, cure) = title_and_cure(rules);
    assert!(
        title.contains("whether `S` ends before") && cure == "#[prefer_shift] Head",
        "{title} {cure}"
    );
}

#[test]
fn targets_beside_expressions_get_one_message() {
    let rules = r#"token N = "[a-z]"; pub S = (Targets "=")* E $ ","; Targets = T $ ",";
        T = N | P "." N | P "[" E "]" | "(" Targets? ")" | "[" Targets? "]" | "*" T;
        E = P | "*" P; P = A | P "." N | P "[" E "]"; A = N | "(" E $* "," ")" | "[" E $* "," "]";"#;
    let message = only_message(rules);
    assert!(message.contains("put `#[lookahead]` before `T`\n"), "{message}");
    assert_eq!(messages(&rules.replace(" T = ", " #[lookahead] T = ")), [""; 0]);
}

#[test]
fn a_cure_that_drops_sentences_says_so() {
    let message = only_message(r#"pub S = A ("b" "c"?)?; A = "a" "b"*;"#);
    assert!(
        message.contains("#[prefer_shift]")
            && message.contains("that drops sentences: the input `a b c` is then refused"),
        "{message}"
    );
    assert!(!only_message(r#"pub S = "x" | "if" S ("else" S)?;"#).contains("drops"));
}

#[test]
fn a_conflict_is_found_however_many_contexts_it_has() {
    let each = |form: fn(usize) -> String| Vec::from_iter((0..250).map(form)).join(" | ");
    let (statements, prefixes) =
        (each(|n| format!(r#""s{n}" E "e{n}""#)), each(|n| format!(r#""p{n}" "q{n}" E"#)));
    let title = title_and_cure(&format!(
        r#"pub S = {statements}; E = Name | "now" | {prefixes}; Name = "id" | "now";"#
    ))
    .0;
    assert!(
        title.starts_with(
            r#"reduce/reduce conflict: cannot tell whether `E` or `Name` ends with `"now"`"#
        ),
        "{title}"
    );
}

#[test]
fn a_soft_keyword_can_be_made_to_win() {
    let tokens = r#"skip " "; token ID = "[a-z]+"; soft "optional" as ID;"#;
    for rules in [
        r#"pub Field = Label? Type ID; Label = "optional";"#,
        r#"pub Field = "(" "optional"? Type ")";"#,
    ] {
        let rules = format!(r#"{tokens} {rules} Type = "."? ID $ ".";"#);
        let message = messages(&rules).join("\n");
        assert!(message.contains("is soft, so it may also stand for `ID`"), "{message}");
        let inline =
            message.lines().find(|line| line.contains("the keyword wins")).expect(&message);
        assert_eq!(messages(&follow_advice(&rules, inline)), [""; 0]);
        assert_eq!(
            message.contains(r#"#[lookahead] #[priority(1)] "optional""#),
            rules.contains("Label"),
            "{message}"
        );
    }
}

#[test]
fn a_sentence_that_is_dropped_in_another_context_is_shown() {
    let message = only_message(
        r#"pub S = "table" Query Data | "create" "view" Query ("with" "check")?;
        Query = "q" Data; Data = "with" "data" | ();"#,
    );
    assert!(message.contains("`create view q with check` is then refused"), "{message}");
}

#[test]
fn operators_in_a_template_keep_their_levels() {
    let message = only_message(
        r#"left "+" "-"; left "*" "/"; Mul = "*" | "/"; Add = "+" | "-";
        Bin<Op> = E Op E; pub E = "n" | Bin<Mul> | Bin<Add>;"#,
    );
    for cure in [r#"#[prec("*")] Bin<Mul>"#, r#"#[prec("+")] Bin<Add>"#] {
        assert!(message.contains(cure), "{message}");
    }
}

#[test]
fn a_new_operator_joins_its_class_only_where_the_class_agrees() {
    let rules = r#"pub E = "n" | E "//" E | E "+" E | E "*" E | E "/" E | E "%" E;"#;
    let message = only_message(&format!(r#"right "//"; left "+"; left "*" "/"; {rules}"#));
    assert!(message.contains(r#"put "%" on the level of "*" and "/""#), "{message}");
    let message = only_message(&format!(r#"right "//"; left "/"; left "+"; left "*"; {rules}"#));
    assert!(message.contains(r#"do not tell where "%" belongs"#), "{message}");
}

#[test]
fn a_new_prefix_operator_gets_the_level_of_the_other() {
    let rules = r#"left "|"; left "^"; left "+"; left "*"; right UNARY;
        pub E = "n" | E "|" E | E "^" E | E "+" E | E "*" E | #[prec(UNARY)] "!" E | "~" E;"#;
    assert_eq!(title_and_cure(rules).1, r#"#[prec(UNARY)] "~" E"#);
}

#[test]
fn what_comes_before_operators_of_two_levels_needs_a_rule_for_each() {
    let message = messages(
        r#"token ID = "[a-z]+"; token NUM = "[0-9]+"; left "+"; left "*";
        #[lookahead] pub E = E (ID "!")* "+" E | E (ID "!")* "*" E | NUM;"#,
    )
    .join("\n");
    assert!(message.contains("a rule for each level") && !message.contains("most languages"));
}

#[test]
fn one_way_to_match_nothing_is_not_called_two() {
    let one = r#"pub S = "temp" Table Name | Name "limit"; Table = "table" | (); Name = "temp" | "limit";"#;
    assert!(only_message(one).contains("one of the two matches nothing"));
    assert!(only_message(r#"pub S = A?; A = "a"?;"#).contains("two ways to match nothing"));
}

#[test]
fn a_mark_whose_readings_may_tie_says_so() {
    let bounded = only_message(r#"pub S = A "x" "1" | B "x" "2"; A = "a"; B = "a";"#);
    assert!(bounded.contains("#[lookahead]") && !bounded.contains("never tie"), "{bounded}");
    let open = only_message(r#"pub S = A N "1" | B N "2"; A = "a"; B = "a"; N = "(" N? ")";"#);
    assert!(open.contains("could not be proved that the readings never tie"), "{open}");
}

#[test]
fn the_notations_of_lalrpop_are_named_with_ours() {
    for (rules, ours) in [
        (r#"pub S: u8 = e:! { 0 };"#, "`e:error"),
        (r#"pub S: usize = l:@L "a" { l };"#, "`@"),
        (r#"match { "a" } pub S = "a";"#, "`token NAME"),
        (r#"extern { type Location = usize; } pub S = "a";"#, "`type Token"),
        (r#"grammar; pub S = "a";"#, "`pub mod name;`"),
        (r#"N: u8 = "n" { 1 }; pub S: u8 = "(" <N> ")";"#, "leave out the angle brackets"),
        (r#"pub S: u8 = "a" =>? Ok(1);"#, "n.parse()?"),
        (r#"pub S = #[precedence(level = "0")] "a";"#, "`left "),
    ] {
        let message = only_message(rules);
        assert!(message.contains("LALRPOP") && message.contains(ours), "{message}");
    }
}
