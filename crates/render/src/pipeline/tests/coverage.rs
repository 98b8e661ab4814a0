//! Which samples primitives cover.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Counter, HEIGHT, WIDTH};
use crate::pipeline::{Topology, VertexState, pieces};
use simd::Level;

/// The diamond-exit rule, straight from its definition.
fn exits_diamond([from, to]: [[f64; 2]; 2], pixel: usize) -> bool {
    let centre = [(pixel % WIDTH) as f64 + 0.5, (pixel / WIDTH) as f64 + 0.5];
    let [from, to] = [from, to].map(|end| [end[0] - 1e-5 - centre[0], end[1] - 1e-10 - centre[1]]);
    let mut enters = 0.0_f64;
    let mut leaves = f64::INFINITY;
    for [x, y] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
        let (start, end) = (0.5 - x * from[0] - y * from[1], 0.5 - x * to[0] - y * to[1]);
        if (end - start).abs() < 1e-9 && start <= 0.0 {
            return false;
        } else if end - start > 1e-9 {
            enters = enters.max(start / (start - end));
        } else if start - end > 1e-9 {
            leaves = leaves.min(start / (start - end));
        }
    }
    enters < leaves && leaves <= 1.0
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_fan_hits_every_sample_once(
        centre in prop::array::uniform2(-0.9_f32..0.9),
        rim in prop::collection::vec((0.0_f32..0.9, 1.0_f32..14.0, 0.1_f32..9.0), 12),
        multisample: bool,
        level in prop::sample::select(Level::to_compare("a_fan_hits_every_sample_once")),
    ) {
        let mut fan = vec![[centre[0], centre[1], 0.0, 1.0]];
        for (step, (jitter, reach, w)) in rim.into_iter().enumerate() {
            let (sin, cos) = ((step as f32 + jitter) * std::f32::consts::TAU / 12.0).sin_cos();
            let radius = 4.0 + reach.exp2();
            fan.push([(centre[0] + radius * cos) * w, (centre[1] + radius * sin) * w, 0.0, w]);
        }
        fan.push(fan[1]);
        let hits = Counter::new(level, multisample).draw(Topology::TriangleFan, &fan);
        prop_assert_eq!(hits.iter().position(|&count| count != 1), None);
    }

    #[test]
    fn lines_follow_the_diamond_exit_rule(quarters in prop::array::uniform2(prop::array::uniform2(240..272_i32))) {
        let ends = quarters.map(|end| end.map(|quarter| f64::from(quarter) / 4.0));
        let positions = ends.map(|[x, y]| [(2.0 * x / WIDTH as f64 - 1.0) as f32, (2.0 * y / HEIGHT as f64 - 1.0) as f32, 0.0, 1.0]);
        let hits = Counter::new(Level::Avx512, false).draw(Topology::Lines, &positions);
        prop_assert_eq!((0..hits.len()).find(|&pixel| hits[pixel] != u32::from(exits_diamond(ends, pixel))), None);
    }
}

#[test]
fn a_strip_longer_than_a_piece_has_no_seam() {
    let count = 2 * pieces::PIECE_VERTICES + 10;
    let column = |vertex: usize| (vertex / 2) as f32 / (count / 2 - 1) as f32 * 2.0 - 1.0;
    let strip: Vec<_> = (0..count).map(|vertex| [column(vertex), (vertex % 2) as f32 * 2.0 - 1.0, 0.0, 1.0]).collect();
    for topology in [Topology::TriangleStrip, Topology::QuadStrip] {
        assert!(Counter::new(Level::Avx512, true).draw(topology, &strip).iter().all(|&count| count == 1));
    }
}

#[test]
fn a_line_keeps_its_slope_in_a_viewport_beyond_the_guard_band() {
    let mut counter = Counter::new(Level::Avx512, false);
    counter.renderer.set_vertex(&VertexState { viewport: [-16000, -16000, 16384, 16384], ..Default::default() });
    let end = |x: f32, y: f32| [(x + 16000.0) / 8192.0 - 1.0, (y + 16000.0) / 8192.0 - 1.0, 0.0, 1.0];
    let hits = counter.draw(Topology::Lines, &[end(-15999.5, -3999.5), end(200.5, 50.5)]);
    assert_eq!([hits[0], hits[10 * WIDTH + 40], hits[30 * WIDTH + 120]], [1; 3]);
    assert_eq!(hits.iter().sum::<u32>(), WIDTH as u32);
}
