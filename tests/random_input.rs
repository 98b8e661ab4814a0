//! The fuzz targets on seeded input: hostile values in every argument of every command, and in pixels, settings and
//! shaders.
//!
//! `SOFTGL_SEEDS=FIRST..END` chooses other seeds.

// These tests call the C interface.
#![allow(unsafe_code)]

#[path = "../fuzz/src/lib.rs"]
mod targets;

/// SplitMix64.
fn bytes(mut state: u64, length: usize) -> Vec<u8> {
    let words = std::iter::repeat_with(|| {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    });
    words.flat_map(u64::to_le_bytes).take(length).collect()
}

fn survives(target: fn(&[u8]), length: usize, default_seeds: u64) {
    let chosen = std::env::var("SOFTGL_SEEDS").unwrap_or(format!("0..{default_seeds}"));
    let (first, end) = chosen.split_once("..").expect("SOFTGL_SEEDS is a range");
    let seeds = first.parse().unwrap()..end.parse().unwrap();
    let fails = |&seed: &u64| std::panic::catch_unwind(|| target(&bytes(seed, length))).is_err();
    assert_eq!(seeds.filter(fails).take(10).collect::<Vec<_>>(), [], "the seeds that fail");
}

#[test]
fn calls_with_arbitrary_arguments_do_no_harm() {
    survives(targets::calls::run, 8192, 500);
}

#[test]
fn arbitrary_pixels_and_settings_do_no_harm() {
    survives(targets::inputs::run, 96, 3000);
}

#[test]
fn arbitrary_shader_source_does_no_harm() {
    survives(targets::source::run, 64, 3000);
}
