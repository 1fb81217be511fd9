use crate::program::{Run, on_input};

fn compile(body: &str) -> Run {
    on_input("compiler", format!("program p; var a, b: integer; begin {body} end."))
}

fn output(run: &Run) -> Vec<&str> {
    run.stdout.split_once("output:\n").unwrap_or_else(|| panic!("{run:?}")).1.lines().collect()
}

#[test]
fn the_sample_prints_primes() {
    let run = on_input("compiler", include_str!("../../../examples/compiler/primes.pas"));
    assert_eq!(output(&run), ["2", "3", "5", "7", "11", "13", "17", "19", "23", "29"]);
}

#[test]
fn jumps_are_patched() {
    let expected = "   0: if a < 1 goto 4
   1: goto 2
   2: if b = 2 goto 7
   3: goto 4
   4: %0 := a + 1
   5: a := %0
   6: goto 8
   7: write b
output:
";
    assert_eq!(compile("if (a < 1) or not (b = 2) then a := a + 1 else write(b)").stdout, expected);
}

#[test]
fn conditions_stop_early_and_else_goes_with_the_nearest_if() {
    let body = "IF (a <> 0) AND (1 div a > 0) THEN write(1); \
                if a = 0 then if b = 1 then write(2) else write(3); \
                repeat A := a - -2 * 2 until a > 5; write(a)";
    assert_eq!(output(&compile(body)), ["3", "8"]);
}

#[test]
fn faults_have_their_place() {
    assert_eq!(compile("c := 1").first_fault(), "1:37: `c` is not declared");
    assert_eq!(compile("b := 1 div a").first_fault(), "1:42: division by zero");
    assert!(compile("while 1 = 1 do").first_fault().ends_with("the program runs too long"));
    assert_eq!(
        on_input("compiler", "program p; var a, A: integer; begin end.").first_fault(),
        "1:19: `A` is declared twice"
    );
}
