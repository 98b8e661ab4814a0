//! Damaged programs load or fail in good order.

use proptest::prelude::{any, prop_assert, prop_assert_eq, proptest};
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::{cases, environment, text_of};
use crate::assembly::assemble;

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn spliced_programs_never_panic(
        (target, body) in select(cases(include_str!("valid.txt")).collect::<Vec<_>>()),
        [cut, from] in any::<[Index; 2]>(),
        removed in 0..4_usize,
        inserted in 0..6_usize,
    ) {
        let mut text = text_of(target, body).into_bytes();
        let piece: Vec<_> = text[from.index(text.len())..].iter().copied().take(inserted).collect();
        let start = cut.index(text.len());
        text.splice(start..text.len().min(start + removed), piece);
        match assemble(target, &text, &environment()) {
            Ok((shader, _)) => prop_assert_eq!(ir::validate(&shader), Ok(())),
            Err(fault) => prop_assert!(fault.position <= text.len() && fault.log(&text).contains(&fault.message)),
        }
    }
}
