//! An imported grammar gives the values and the verdicts that LALRPOP gives.

use fastrand::Rng;
use rrp_against_lalrpop::*;

/// Each sentence, with its spaces widened, and with a word left out, doubled, or taken from another.
fn inputs(subject: &Subject) -> Vec<String> {
    let sentences = subject.sentences.lines().map(|line| serde_json::from_str(line).unwrap());
    let (sentences, mut rng): (Vec<String>, _) = (sentences.collect(), Rng::with_seed(0));
    let extra =
        ["reserved", "xx", "x7", "~", "#c\n%", "%%", "BeGin", "all", "never", "7", "256", "§"];
    let words = Vec::from_iter(sentences.iter().flat_map(|one| one.split(' ')).chain(extra));
    let mut inputs = sentences.clone();
    for sentence in sentences.iter().cycle().take(8 * sentences.len()) {
        let mut own = Vec::from_iter(sentence.split(' '));
        let at = rng.usize(..own.len());
        match rng.u8(..6) {
            0 => _ = own.remove(at),
            1 => own.insert(at, own[at]),
            2 => own[at] = rng.choice(&words).unwrap(),
            3 => own.insert(at, rng.choice(extra).unwrap()),
            _ => {}
        }
        inputs.push(
            own.iter().flat_map(|word| [&"   "[rng.usize(..3)..], word]).chain([" "]).collect(),
        );
    }
    inputs
}

/// Gives how many inputs both accept, and how many both refuse.
#[track_caller]
fn compare(subject: &Subject, compares_values: bool) -> [usize; 2] {
    let mut counts = [0; 2];
    for input in inputs(subject) {
        let (theirs, ours) = ((subject.theirs)(&input), (subject.ours)(&input));
        // Before a wrong token, either may have run an action that the other has not.
        let has_wrong_token = |own: &Verdict| {
            own.as_ref()
                .is_err_and(|error| error.as_ref().is_none_or(|text| text.contains("no token")))
        };
        let is_alike = match (&theirs, &ours) {
            (Err(Some(_)), Err(_)) | (Err(_), Err(Some(_)))
                if has_wrong_token(&theirs) != has_wrong_token(&ours) =>
            {
                true
            }
            (Err(_), Err(_)) if has_wrong_token(&theirs) => true,
            _ => theirs == ours || !compares_values && theirs.is_ok() && ours.is_ok(),
        };
        assert!(
            is_alike,
            "{}\n{input:?}\nLALRPOP: {theirs:?}\nrrp:     {ours:?}",
            subject.imported
        );
        counts[usize::from(ours.is_err())] += 1;
    }
    counts
}

#[track_caller]
fn assert_alike(subject: Subject, marks: usize) {
    let counts = compare(&subject, true);
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
    let count = |mark: &str| subject.imported.matches(mark).count();
    assert_eq!([count("// CHECK:"), count("// Note:")], [marks; 2], "{}", subject.imported);
}

#[test]
fn values_and_failing_actions() {
    assert_alike(subject!(values), 0);
    assert_eq!((subject!(values).ours)("even 3"), Err(Some(r#""odd""#.to_owned())));
}

#[test]
fn macros_and_levels() {
    assert_alike(subject!(macros), 0);
    for head in ["Listed<T, Between>:", "Braced<T> =", "SeveralName:", "TestNoBlocks:", "TestAll:"]
    {
        assert!(macros::IMPORTED.contains(head), "{head} is not in {}", macros::IMPORTED);
    }
}

#[test]
fn a_match_block() {
    assert_alike(subject!(lexing), 0);
}

#[test]
fn an_extern_block_and_parameters() {
    let subject = subject!(
        own_lexer,
        |parser, text| parser.parse(&mut Vec::new(), 1 << 27, Some(&'a'), tokens(text)),
        |text| own_lexer::ours::Top.parse_with(
            rrp::from_triples(tokens(text)),
            &mut (&mut Vec::new(), 1 << 27, Some(&'a'))
        )
    );
    assert_alike(subject, 0);
}

#[test]
fn places_and_the_text() {
    let subject = subject!(places, |parser, text| parser.parse(text), |text| places::ours::Top
        .parse_with(text, &mut { text }));
    assert_alike(subject, 1);
}

#[test]
fn recovery_is_marked_and_finds_the_same_texts_faulty() {
    let subject = subject!(
        recovery,
        |parser, text| {
            let mut faults = 0;
            let end = lalrpop_util::ParseError::InvalidToken { location: 0 };
            parser
                .parse(&mut faults, text)
                .and_then(|all| if faults > 0 { Err(end) } else { Ok(all) })
        },
        |text| recovery::ours::Top.parse_with(text, &mut 0)
    );
    assert_alike(subject, 1);
    let (text, mut faults) = ("{ print 1; 2 3 4 5; print 6; }", [0, 0]);
    let theirs = recovery::theirs::TopParser::new().parse(&mut faults[0], text).ok();
    assert_eq!(recovery::ours::Top.recover_with(text, &mut faults[1]).0, theirs);
    assert_eq!(faults, [1, 1]);
}

#[test]
fn random_grammars_differ_only_where_they_are_marked() {
    let subjects = random_subjects();
    let is_exact = |subject: &Subject| !subject.imported.contains("// CHECK:");
    subjects.iter().for_each(|subject| assert!(compare(subject, is_exact(subject))[0] > 0));
    let exact = subjects.iter().filter(|subject| is_exact(subject)).count();
    println!("{exact} of {} have no mark", subjects.len());
    assert!(2 * exact > subjects.len());
}
