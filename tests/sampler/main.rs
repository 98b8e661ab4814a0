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

/// Checks every third pixel, which includes each corner of the quads.
fn check(cases: impl Strategy<Value = Case>) {
    let config = Config { failure_persistence: None, max_shrink_iters: 300, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (checks, leeway) = (Cell::new(0.0), Cell::new(0.0));
    let outcome = runner.run(&cases, |case| {
        let picture = draw::draw(&case);
        for (x, y) in (0..SIDE * SIDE).step_by(3).map(|index| (index % SIDE, index / SIDE)) {
            let (got, wanted) = (picture[y][x], lookup::lookup(&case, x, y));
            prop_assert!(wanted.contains(got, case.tolerance()), "pixel {x},{y} is {got:?}, not in {wanted:?}");
            checks.set(checks.get() + 1.0);
            leeway.set(leeway.get() + wanted.width());
        }
        Ok(())
    });
    outcome.unwrap();
    let mean = leeway.get() / checks.get();
    assert!(mean < 0.05, "the reference allows too much to prove anything: {mean} on average");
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

fn check_shaders(stage: Stage) {
    const REDUCTIONS: &[u32] = &[gl::WEIGHTED_AVERAGE_EXT, gl::WEIGHTED_AVERAGE_EXT, gl::MIN, gl::MAX];
    let schemes = || prop_oneof![Just(Scheme::Isotropic), anisotropic()];
    check(case::through_shader(with(case::any_case(&ALL_TARGETS), schemes(), REDUCTIONS), stage));
    check(case::through_shader(with(case::tiled_case(), schemes(), REDUCTIONS), stage));
}

#[test]
fn vertex_shaders_with_levels_and_gradients() {
    check_shaders(Stage::Vertex);
}

#[test]
fn fragment_shaders_with_biases_levels_and_gradients() {
    check_shaders(Stage::Fragment);
}
