use crate::program::{Run, on_input};

#[test]
fn operators_bind_as_in_arithmetic() {
    for (input, value) in [
        ("1 + 2 * 3", 7),
        ("(1 + 2) * 3", 9),
        ("10 - 3 - 2", 5),
        ("100 / 10 / 3", 3),
        ("2 * 7 % 4", 2),
        ("2 ^ 3 ^ 2", 512),
        ("-2 ^ 2", -4),
        ("2 ^ --2 * 3", 12),
        ("1 - -1", 2),
        ("-9223372036854775807 - 1", i64::MIN),
        ("(-9223372036854775807 - 1) % -1", 0),
    ] {
        assert_eq!(on_input("calc", input), Run::new(0, &format!("{value}\n"), ""), "{input}");
    }
}

#[test]
fn each_line_that_is_not_blank_has_a_value() {
    assert_eq!(on_input("calc", "1 + 1\r\n\n-3\n"), Run::new(0, "2\n-3\n", ""));
    assert_eq!(on_input("calc", ""), Run::new(0, "", ""));
}

#[test]
fn faults_are_reported_at_their_expression() {
    for (input, fault) in [
        ("1\n2 + 6 / (1 - 1)", "2:5: division by zero"),
        ("6 % 0", "1:1: division by zero"),
        ("2 ^ -1", "1:1: the exponent is negative"),
        ("2 ^ 9999999999", "1:1: the exponent is too large"),
        ("2 ^ 63", "1:1: the value does not fit in 64 bits"),
        ("1 + 9223372036854775808", "1:5: the value does not fit in 64 bits"),
        ("9223372036854775807 + 1", "1:1: the value does not fit in 64 bits"),
        ("4294967296 * 4294967296", "1:1: the value does not fit in 64 bits"),
        ("-(-9223372036854775807 - 1)", "1:1: the value does not fit in 64 bits"),
        ("(-9223372036854775807 - 1) / -1", "1:1: the value does not fit in 64 bits"),
        ("1 +", "1:4: expected an expression, found end of input"),
    ] {
        assert_eq!(on_input("calc", input).first_fault(), fault);
    }
}

#[test]
fn deep_nesting_is_an_error_and_no_crash() {
    let run = on_input("calc", "(".repeat(1_000_000));
    assert_eq!(run.code, 1);
    assert!(run.stderr.contains("nested too deeply"), "{run:?}");
}
