//! Texture lookups, drawn through the GL entry points, against a plain `f64` reference.
//!
//! The cases are random but seeded. `PROPTEST_CASES` asks for more of them.

// These tests call the C interface.
#![allow(unsafe_code)]

mod case;
mod draw;
mod footprint;
mod lookup;
mod shader;

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use softgl::gl;

use case::{Case, SIDE, Scheme, Stage};

const ALL_TARGETS: [u32; 5] =
    [gl::TEXTURE_2D, gl::TEXTURE_1D, gl::TEXTURE_3D, gl::TEXTURE_CUBE_MAP, gl::TEXTURE_RECTANGLE];
const ARRAYS: [u32; 2] = [gl::TEXTURE_1D_ARRAY, gl::TEXTURE_2D_ARRAY];
const STAGES: [Stage; 2] = [Stage::Vertex, Stage::Fragment];

fn check(cases: impl Strategy<Value = Case>) {
    check_share(1, cases);
}

/// Runs the usual number of cases over `divisor`. It checks every third pixel, which includes each corner of the quads.
fn check_share(divisor: u32, cases: impl Strategy<Value = Case>) {
    let usual = Config::default();
    let config = Config { cases: usual.cases / divisor, failure_persistence: None, max_shrink_iters: 300, ..usual };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (checks, leeway) = (Cell::new(0.0), Cell::new(0.0));
    // The lookups of integers for which the reference has more than one answer.
    let undecided = Cell::new(0.0);
    let outcome = runner.run(&cases, |case| {
        let picture = draw::draw(&case);
        for (x, y) in (0..SIDE * SIDE).step_by(3).map(|index| (index % SIDE, index / SIDE)) {
            let (got, wanted) = (picture[y][x], lookup::lookup(&case, x, y));
            prop_assert!(wanted.contains(got, case.tolerance()), "pixel {x},{y} is {got:?}, not in {wanted:?}");
            checks.set(checks.get() + 1.0);
            if case.tolerance() > 0.0 {
                leeway.set(leeway.get() + wanted.width());
            } else if wanted.width() > 0.0 {
                undecided.set(undecided.get() + 1.0);
            }
        }
        Ok(())
    });
    outcome.unwrap();
    let mean = leeway.get() / checks.get();
    assert!(mean < 0.05, "the reference allows too much to prove anything: {mean} on average");
    let share = undecided.get() / checks.get();
    assert!(share < 0.1, "the reference decides too few integers to prove anything: {share} are open");
}

fn with(
    cases: impl Strategy<Value = Case>,
    schemes: impl Strategy<Value = Scheme>,
    reductions: &'static [u32],
) -> impl Strategy<Value = Case> {
    (cases, schemes, select(reductions)).prop_map(|(case, scheme, reduction)| Case { scheme, reduction, ..case })
}

const AVERAGE: &[u32] = &[gl::WEIGHTED_AVERAGE_EXT];
const EXTREMES: &[u32] = &[gl::MIN, gl::MAX];

fn sgix() -> impl Strategy<Value = Scheme> {
    (2..=20, 1.0..16.0f32).prop_map(|(degree, overridden)| Scheme::Sgix { degree, overridden })
}

fn fastest() -> impl Strategy<Value = Scheme> {
    (2..=20u8).prop_map(|degree| Scheme::Fastest { degree: degree.into() })
}

fn gaussian() -> impl Strategy<Value = Scheme> {
    (1.5..20.0f32, any::<bool>()).prop_map(|(degree, nicest)| Scheme::Gaussian { degree, nicest })
}

fn anisotropic() -> impl Strategy<Value = Scheme> {
    prop_oneof![sgix(), fastest(), gaussian()]
}

#[test]
fn isotropic_filters() {
    for target in ALL_TARGETS {
        check(case::any_case(&[target]));
    }
}

#[test]
fn sgix_formula() {
    check(with(case::any_case(&ALL_TARGETS), sgix(), AVERAGE));
}

#[test]
fn fastest_scheme() {
    check(with(case::any_case(&ALL_TARGETS), fastest(), AVERAGE));
}

#[test]
fn gaussian_schemes() {
    check(with(case::any_case(&ALL_TARGETS), gaussian(), AVERAGE));
}

#[test]
fn minimum_and_maximum() {
    check(with(case::any_case(&ALL_TARGETS), Just(Scheme::Isotropic), EXTREMES));
    check(with(case::any_case(&ALL_TARGETS), anisotropic(), EXTREMES));
}

/// These take the sampler's fastest paths, which the other cases would seldom meet.
#[test]
fn repeating_powers_of_two() {
    for reductions in [AVERAGE, EXTREMES] {
        check(with(case::tiled_case(), Just(Scheme::Isotropic), reductions));
        check(with(case::tiled_case(), anisotropic(), reductions));
    }
}

/// The scheme takes hundreds of probes at a high degree, which would make the reference slow.
#[test]
fn reference_scheme() {
    let reference = || (1.5..4.0f32).prop_map(|degree| Scheme::Reference { degree });
    check_share(8, with(case::any_case(&ALL_TARGETS), reference(), AVERAGE));
    check_share(8, with(case::tiled_case(), reference(), AVERAGE));
    check_share(16, with(case::any_case(&ALL_TARGETS), reference(), EXTREMES));
    check_share(16, case::through_shader(with(case::tiled_case(), reference(), AVERAGE), Stage::Fragment, false));
}

fn any_scheme() -> impl Strategy<Value = Scheme> {
    prop_oneof![Just(Scheme::Isotropic), anisotropic()]
}

const ANY_REDUCTION: &[u32] = &[gl::WEIGHTED_AVERAGE_EXT, gl::WEIGHTED_AVERAGE_EXT, gl::MIN, gl::MAX];

#[test]
fn biases_levels_and_gradients_from_both_stages() {
    for stage in STAGES {
        check(case::through_shader(with(case::any_case(&ALL_TARGETS), any_scheme(), ANY_REDUCTION), stage, false));
        check(case::through_shader(with(case::tiled_case(), any_scheme(), ANY_REDUCTION), stage, false));
    }
}

#[test]
fn arrays_and_offsets() {
    for stage in STAGES {
        for targets in [ARRAYS.as_slice(), &ALL_TARGETS] {
            let cases = with(case::any_case(targets), any_scheme(), ANY_REDUCTION);
            check_share(2, case::through_shader(cases, stage, true));
        }
    }
}

#[test]
fn integers_and_stencil_indices_reduce_exactly() {
    let targets = [ALL_TARGETS.as_slice(), &ARRAYS].concat();
    for stage in STAGES {
        check(case::through_shader(with(case::integer_case(&targets), any_scheme(), EXTREMES), stage, true));
    }
}

/// Under the weighted average they are complete only with these filters.
#[test]
fn integers_and_stencil_indices_give_the_nearest_texel() {
    let cases = case::integer_case(&[ALL_TARGETS.as_slice(), &ARRAYS].concat()).prop_map(|mut case| {
        let has_mipmaps = !matches!(case.filters.min, gl::NEAREST | gl::LINEAR);
        case.filters.min = if has_mipmaps { gl::NEAREST_MIPMAP_NEAREST } else { gl::NEAREST };
        case.filters.mag = gl::NEAREST;
        case
    });
    check(case::through_shader(cases, Stage::Fragment, true));
}
