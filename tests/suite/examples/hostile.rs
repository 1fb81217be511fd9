//! Huge inputs, under a cap of 2 GiB.

use crate::program::{Folder, capped};

#[test]
#[ignore = "slow without optimisation"]
fn huge_inputs_end_with_a_result_or_a_clear_error() {
    let (folder, mut rng) = (Folder::new("hostile"), fastrand::Rng::with_seed(6));
    let noise: String = (0..10_000_000).map(|_| char::from(rng.u8(b'\t'..0x7f))).collect();
    for (example, start, open, term, end) in [
        ("calc", "", "(", "1+", "1"),
        ("json", "[", "[", "1,", "1]"),
        ("lua", "x = ", "(", "1+", "1"),
        ("python", "x = [", "(", "1,", "1]"),
        ("toml", "x = [", "[", "1,", "1]"),
        ("compiler", "program p; begin write(", "(", "1+", "1) end."),
    ] {
        let run = |text: String| capped(example, 2048, &folder.write(example, text));
        let (nested, terms) =
            (run(format!("{start}{}", open.repeat(1_000_000))), term.repeat(1_000_000));
        assert!(
            nested.code == 1 && nested.stderr.contains("nested too deeply"),
            "{example}: {nested:?}"
        );
        assert_eq!(run(format!("{start}{terms}{end}")).code, 0, "{example}");
        for broken in [run(format!("{start}{terms}?")), run(noise.clone())] {
            assert!(broken.code == 1 && broken.stderr.len() < 1_000_000, "{example}");
        }
    }
}
