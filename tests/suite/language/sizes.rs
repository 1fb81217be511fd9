//! Grammars around the sizes at which a table needs wider numbers.
//!
//! The generator adds a few symbols and states of its own, so every size from 250 to 257 is tried.

use rrp::rrp_grammar;

/// Three grammars: with a token, a rule and a state for each pair of a name and a text.
macro_rules! tests_of_one_size {
    ($($name:ident $text:tt)*) => {
        #[test]
        fn tokens() {
            rrp_grammar! { mod g; pub S: &'static str = $($text { $text })|*; }
            for text in [$($text),*] {
                assert_eq!(g::S.parse(text).unwrap(), text);
            }
        }

        chain!([Start $($name)*] [$($name)* End]);
        sequence!($($name "x")*);
    };
}

/// Each rule leads to the next. With `Start` and `End` there are two more than there are names.
macro_rules! chain {
    ([$($name:ident)*] [$($next:ident)*]) => {
        #[test]
        fn rules() {
            rrp_grammar! { mod g; pub $($name = "x" $next | "y";)* End = "y"; }
            for (count, name) in [$(stringify!($name),)* "End"].into_iter().enumerate() {
                let text = "x".repeat(count) + "y";
                assert!(g::Start.parse(&text).is_ok());
                let tree = g::Start.tree(&text).unwrap();
                assert_eq!(tree.leaves().last().unwrap().parent().unwrap().name(), name);
            }
        }
    };
}

macro_rules! sequence {
    ($($name:ident $letter:tt)*) => {
        #[test]
        fn states() {
            rrp_grammar! { mod g; pub S = $($letter)*; }
            let text = concat!($($letter),*);
            assert!(g::S.parse(text).is_ok());
            assert_eq!(g::S.parse(&text[1..]).unwrap_err().expected(), [r#""x""#]);
            assert_eq!(g::S.parse(&format!("{text}x")).unwrap_err().span().start, text.len());
        }
    };
}

/// Adds one pair after another, and ends with a table of 257 states that each shift 257 tokens.
macro_rules! tests_of_each_size {
    ([$($pairs:tt)*] $size:ident $name:ident $text:tt $($rest:tt)*) => {
        mod $size {
            use super::*;
            tests_of_one_size!($($pairs)* $name $text);
        }
        tests_of_each_size!([$($pairs)* $name $text] $($rest)*);
    };
    ([$($name:ident $text:tt)*]) => {
        #[test]
        fn a_table_of_more_than_65_535_entries() {
            rrp_grammar! {
                mod g;
                pub Pair: [&'input str; 2] = $($text second:Any { [$text, second] })|*;
                Any: &'input str = $($text)|*;
            }
            let texts = [$($text),*];
            for pair in texts.iter().flat_map(|&first| texts.map(|second| [first, second])) {
                assert_eq!(g::Pair.parse(&pair.concat()).unwrap(), pair);
            }
        }
    };
}

tests_of_each_size! {
    [
        Aa "aa" Ab "ab" Ac "ac" Ad "ad" Ae "ae" Af "af" Ag "ag" Ah "ah" Ai "ai" Aj "aj" Ak "ak"
        Al "al" Am "am" An "an" Ao "ao" Ap "ap" Aq "aq" Ar "ar" As "as" At "at" Au "au" Av "av"
        Aw "aw" Ax "ax" Ay "ay" Az "az" Ba "ba" Bb "bb" Bc "bc" Bd "bd" Be "be" Bf "bf" Bg "bg"
        Bh "bh" Bi "bi" Bj "bj" Bk "bk" Bl "bl" Bm "bm" Bn "bn" Bo "bo" Bp "bp" Bq "bq" Br "br"
        Bs "bs" Bt "bt" Bu "bu" Bv "bv" Bw "bw" Bx "bx" By "by" Bz "bz" Ca "ca" Cb "cb" Cc "cc"
        Cd "cd" Ce "ce" Cf "cf" Cg "cg" Ch "ch" Ci "ci" Cj "cj" Ck "ck" Cl "cl" Cm "cm" Cn "cn"
        Co "co" Cp "cp" Cq "cq" Cr "cr" Cs "cs" Ct "ct" Cu "cu" Cv "cv" Cw "cw" Cx "cx" Cy "cy"
        Cz "cz" Da "da" Db "db" Dc "dc" Dd "dd" De "de" Df "df" Dg "dg" Dh "dh" Di "di" Dj "dj"
        Dk "dk" Dl "dl" Dm "dm" Dn "dn" Do "do" Dp "dp" Dq "dq" Dr "dr" Ds "ds" Dt "dt" Du "du"
        Dv "dv" Dw "dw" Dx "dx" Dy "dy" Dz "dz" Ea "ea" Eb "eb" Ec "ec" Ed "ed" Ee "ee" Ef "ef"
        Eg "eg" Eh "eh" Ei "ei" Ej "ej" Ek "ek" El "el" Em "em" En "en" Eo "eo" Ep "ep" Eq "eq"
        Er "er" Es "es" Et "et" Eu "eu" Ev "ev" Ew "ew" Ex "ex" Ey "ey" Ez "ez" Fa "fa" Fb "fb"
        Fc "fc" Fd "fd" Fe "fe" Ff "ff" Fg "fg" Fh "fh" Fi "fi" Fj "fj" Fk "fk" Fl "fl" Fm "fm"
        Fn "fn" Fo "fo" Fp "fp" Fq "fq" Fr "fr" Fs "fs" Ft "ft" Fu "fu" Fv "fv" Fw "fw" Fx "fx"
        Fy "fy" Fz "fz" Ga "ga" Gb "gb" Gc "gc" Gd "gd" Ge "ge" Gf "gf" Gg "gg" Gh "gh" Gi "gi"
        Gj "gj" Gk "gk" Gl "gl" Gm "gm" Gn "gn" Go "go" Gp "gp" Gq "gq" Gr "gr" Gs "gs" Gt "gt"
        Gu "gu" Gv "gv" Gw "gw" Gx "gx" Gy "gy" Gz "gz" Ha "ha" Hb "hb" Hc "hc" Hd "hd" He "he"
        Hf "hf" Hg "hg" Hh "hh" Hi "hi" Hj "hj" Hk "hk" Hl "hl" Hm "hm" Hn "hn" Ho "ho" Hp "hp"
        Hq "hq" Hr "hr" Hs "hs" Ht "ht" Hu "hu" Hv "hv" Hw "hw" Hx "hx" Hy "hy" Hz "hz" Ia "ia"
        Ib "ib" Ic "ic" Id "id" Ie "ie" If "if" Ig "ig" Ih "ih" Ii "ii" Ij "ij" Ik "ik" Il "il"
        Im "im" In "in" Io "io" Ip "ip" Iq "iq" Ir "ir" Is "is" It "it" Iu "iu" Iv "iv" Iw "iw"
        Ix "ix" Iy "iy" Iz "iz" Ja "ja" Jb "jb" Jc "jc" Jd "jd" Je "je" Jf "jf" Jg "jg" Jh "jh"
        Ji "ji" Jj "jj" Jk "jk" Jl "jl" Jm "jm" Jn "jn" Jo "jo"
    ]
    of_250 Jp "jp"
    of_251 Jq "jq"
    of_252 Jr "jr"
    of_253 Js "js"
    of_254 Jt "jt"
    of_255 Ju "ju"
    of_256 Jv "jv"
    of_257 Jw "jw"
}
