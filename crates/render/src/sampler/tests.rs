//! The sampler's invariants, on random textures and on operands that include extreme values. `tests/sampler` at the top
//! of the repository holds its results against a reference.

use std::array::from_fn;
use std::cell::Cell;
use std::sync::Arc;

use bytemuck::zeroed_box;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;
use image::{Channels, Encoding, Format, Image, Plane};
use simd::{Kernel, LANES, Lanes, Level, Simd};

const VECTORS: usize = 3;
const ALL_LANES: usize = VECTORS * LANES;
const ALL_LIVE: [u16; VECTORS] = [u16::MAX; VECTORS];

/// The bits of each lane's colour.
type Colors = [[u32; 4]; ALL_LANES];

#[derive(Clone, Debug)]
struct Setup {
    target: Target,
    format: Format,
    side: usize,
    sampler: Sampler,
    kind: DetailKind,
    precise: bool,
    /// Whether most texels are zero, and of floats a few infinite.
    is_sparse: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum DetailKind {
    Implicit,
    Bias,
    Level,
    Gradients,
}

/// The operands of one lane.
#[derive(Clone, Copy, Debug)]
struct Lane {
    coordinates: [f32; 3],
    reference: f32,
    lod: f32,
    gradients: [[f32; 3]; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum TexelLayout {
    Rows,
    /// Where the texture can have them.
    Strips,
}

impl Setup {
    fn texture(&self) -> Texture {
        let mipmapped = self.sampler.mip_filter.is_some();
        let levels = if mipmapped { self.side.ilog2() + 1 } else { 1 };
        let faces = self.target.faces();
        let images = (0..levels as usize * faces).map(|number| self.image(self.side >> (number / faces), number));
        Texture {
            target: self.target,
            images: images.map(Arc::new).collect(),
            plane: if self.format.channels.has_depth() { Plane::Depth } else { Plane::Color },
            border: false,
            swizzle: self.format.channels.sampled(),
            sampler: self.sampler,
            cache: Default::default(),
        }
    }

    fn image(&self, side: usize, seed: usize) -> Image {
        let [width, height, depth] = from_fn(|axis| if axis < self.target.dimensions() { side } else { 1 });
        let image = Image::new(self.format, width, height, depth).unwrap();
        for (index, word) in image.write().words.iter_mut().enumerate() {
            let noise = ((index + 7919 * seed + 1) as u32).wrapping_mul(0x9E37_79B1);
            let noise = (noise ^ noise >> 15).wrapping_mul(0x85EB_CA6B);
            let fraction = noise as f32 / u32::MAX as f32;
            *word = match self.format.words() {
                _ if self.format.channels.has_depth() => self.format.encode_depth(fraction),
                _ if self.is_sparse && noise >> 24 != 0 => 0,
                _ if self.is_sparse && noise >> 20 == 0 && self.format.encoding == Encoding::Half => 0x7C00,
                _ if self.is_sparse && noise >> 20 == 0 && self.format.encoding == Encoding::Float => {
                    f32::INFINITY.to_bits()
                }
                _ if self.format.is_narrow() => noise & 0x3BFF_3BFF,
                1 => noise,
                _ => fraction.to_bits(),
            };
        }
        image
    }

    fn with_bound<R>(&self, layout: TexelLayout, work: impl FnOnce(&Bound) -> R) -> R {
        let texture = self.texture();
        let locked: Vec<_> = texture.images.iter().map(|image| image.read()).collect();
        let words: Vec<_> = locked.iter().map(|pixels| super::ImageWords::Complete(&pixels.words)).collect();
        if layout == TexelLayout::Strips {
            // The first binding notes the images' revisions, from which probes count.
            Bound::new(&texture, &words, false, image::Workers { level: Level::Avx512, threads: Some(1) }).unwrap();
            texture.count_probes(u64::MAX);
        }
        work(&Bound::new(&texture, &words, false, image::Workers { level: Level::Avx512, threads: Some(1) }).unwrap())
    }

    fn look_up(&self, level: Level, layout: TexelLayout, lanes: &[Lane], live: [u16; VECTORS]) -> Colors {
        let register = |operand: &dyn Fn(&Lane) -> f32| -> [Lanes; VECTORS] {
            from_fn(|vector| Lanes(from_fn(|lane| operand(&lanes[vector * LANES + lane]).to_bits())))
        };
        let coordinates: [_; 3] = from_fn(|axis| register(&|lane| lane.coordinates[axis]));
        let [along_x, along_y]: [[_; 3]; 2] =
            from_fn(|side| from_fn(|axis| register(&|lane| lane.gradients[side][axis])));
        let lods = register(&|lane| lane.lod);
        let lookup = ShaderLookup {
            offset: [0; 3],
            live: &live,
            coordinates: from_fn(|axis| &coordinates[axis][..]),
            reference: Some(&register(&|lane| lane.reference)),
            detail: match self.kind {
                DetailKind::Implicit => Detail::Implicit,
                DetailKind::Bias => Detail::Bias(&lods),
                DetailKind::Level => Detail::Level(&lods),
                DetailKind::Gradients => Detail::Gradients {
                    along_x: from_fn(|axis| &along_x[axis][..]),
                    along_y: from_fn(|axis| &along_y[axis][..]),
                },
            },
            precise: self.precise,
        };
        self.with_bound(layout, |bound| level.run(Run { bound, lookup }))
    }

    /// On the best level, in rows.
    fn colors(&self, lanes: &[Lane], live: [u16; VECTORS]) -> Colors {
        self.look_up(Level::Avx512, TexelLayout::Rows, lanes, live)
    }
}

struct Run<'a> {
    bound: &'a Bound<'a>,
    lookup: ShaderLookup<'a>,
}

impl Kernel for Run<'_> {
    type Output = Colors;

    fn run<S: Simd>(self) -> Colors {
        let mut scratch = zeroed_box::<SamplerScratch>();
        // What earlier lookups left behind must not matter.
        scratch.operands.coordinates = [[Lanes([f32::NAN.to_bits(); LANES]); 3]; MAX_VECTORS];
        let texels = sample_for_shader::<S>(self.bound, &self.lookup, &mut scratch);
        let registers = written::<S>(&texels);
        if self.bound.has_short_way(true) {
            let ShaderLookup { live, coordinates, offset, precise, .. } = self.lookup;
            check_short_way(live, coordinates, offset, &registers, |lookup| {
                sample_directly::<S>(self.bound, &DirectLookup { precise, ..lookup }, &mut scratch).is_some()
            });
        }
        from_fn(|lane| registers.map(|register| register[lane / LANES].0[lane % LANES]))
    }
}

fn written<S: Simd>(texels: &ShaderTexels) -> [[Lanes; VECTORS]; 4] {
    let mut registers = [[Lanes::default(); VECTORS]; 4];
    for (component, register) in registers.iter_mut().enumerate() {
        simd::kernel!(S, texels.write::<S>(component, register));
    }
    registers
}

thread_local! {
    /// How many lookups have been held against a short way.
    static SHORT_WAYS: Cell<usize> = const { Cell::new(0) };
}

fn as_register(vectors: &[Lanes]) -> [Cell<Lanes>; MAX_VECTORS] {
    from_fn(|vector| Cell::new(*vectors.get(vector).unwrap_or(&Lanes([!0; _]))))
}

/// `take` returns whether the short way has not given up.
fn check_short_way(
    live: &[u16],
    coordinates: [&[Lanes]; 3],
    offset: [i8; 3],
    expected: &[[Lanes; VECTORS]; 4],
    take: impl FnOnce(DirectLookup) -> bool,
) {
    let coordinates = coordinates.map(as_register);
    let targets: [_; 4] = from_fn(|_| as_register(&[]));
    let live = &from_fn(|vector| *live.get(vector).unwrap_or(&0));
    let coordinates = coordinates.each_ref();
    if !take(DirectLookup { live, coordinates, targets: targets.each_ref().map(Some), offset, precise: false }) {
        return;
    }
    SHORT_WAYS.set(SHORT_WAYS.get() + 1);
    for (vector, lane) in (0..ALL_LANES).map(|number| (number / LANES, number % LANES)) {
        if live[vector] >> (lane / 4 * 4) & 0b1111 != 0 {
            let color = targets.each_ref().map(|target| target[vector].get().0[lane]);
            assert_eq!(color, expected.map(|register| register[vector].0[lane]), "the short way differs");
        }
    }
}

fn for_all<T: Strategy>(strategy: T, test: impl Fn(T::Value)) {
    let config = Config { cases: 1500, failure_persistence: None, max_shrink_iters: 0, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap();
}

fn samplers() -> impl Strategy<Value = Sampler> {
    use Wrap::{Clamp, ClampToBorder, ClampToEdge, MirrorClamp, MirrorClampToBorder, MirroredRepeat, Repeat};
    let filter = || select(&[Filter::Nearest, Filter::Linear]);
    let wrap = select(&[Repeat, MirroredRepeat, Clamp, ClampToEdge, ClampToBorder, MirrorClamp, MirrorClampToBorder]);
    let filters = (filter(), filter(), prop::option::weighted(0.8, filter()));
    let wraps = prop_oneof![Just([Repeat; 3]), prop::array::uniform3(wrap)];
    let qualities =
        select(&[AnisoQuality::Fastest, AnisoQuality::Balanced, AnisoQuality::Nicest, AnisoQuality::Reference]);
    let anisotropy = (select(&[1.0, 1.0, 3.0, 16.0]), qualities, select(&[1, 1, 1, 5]));
    let reductions = select(&[Reduction::WeightedAverage, Reduction::WeightedAverage, Reduction::Min, Reduction::Max]);
    let axis_bias = select(&[[0.0; 3], [0.0; 3], [1.0, -1.0, 0.5], [-200.0, 200.0, f32::INFINITY]]);
    (filters, wraps, anisotropy, reductions, axis_bias, any::<[bool; 2]>()).prop_map(
        |(filters, wrap, anisotropy, reduction, axis_bias, [compares, seamless_cube])| Sampler {
            mag_filter: filters.0,
            min_filter: filters.1,
            mip_filter: filters.2,
            wrap,
            border_color: [0.1, 0.9, 0.35, 0.6],
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.25,
            max_lod_bias: 2.0,
            axis_bias,
            max_anisotropy: anisotropy.0,
            aniso_quality: anisotropy.1,
            mipmap_anisotropy: anisotropy.2,
            reduction,
            compare: compares.then_some(Compare::LessEqual),
            seamless_cube,
            border_integers: [0; 4],
            minifies_late: true,
            decodes_srgb: true,
        },
    )
}

fn setups() -> impl Strategy<Value = Setup> {
    use DetailKind::{Bias, Gradients, Implicit, Level};
    use Encoding::{Float, Half, Srgb8, Unorm8, Unorm16, Unorm24};
    let targets = select(&[Target::D1, Target::D2, Target::D2, Target::D3, Target::Cube, Target::Rectangle]);
    let encodings = select(&[Unorm8, Unorm8, Srgb8, Unorm16, Half, Float, Unorm24]);
    let channels = select(&[Channels::Rgba, Channels::Rgba, Channels::Red, Channels::Rg, Channels::LuminanceAlpha]);
    let kinds = select(&[Implicit, Bias, Level, Gradients]);
    (targets, (channels, encodings), select(&[1, 8, 13, 16]), samplers(), kinds, any::<[bool; 2]>()).prop_map(
        |(target, (channels, encoding), side, mut sampler, kind, [precise, prefers_depth])| {
            if target == Target::Rectangle {
                sampler.mip_filter = None;
                sampler.wrap = [Wrap::ClampToEdge, Wrap::Clamp, Wrap::Clamp];
            }
            let format = match encoding {
                Unorm24 if target.coordinates() == 3 => Format::new(Channels::Rgb, Unorm8),
                Unorm24 => Format::new(Channels::Depth, Unorm24),
                Float if prefers_depth && target.coordinates() < 3 => Format::new(Channels::Depth, Float),
                Srgb8 => Format::new(Channels::Rgba, Srgb8),
                _ => Format::new(channels, encoding),
            };
            Setup { target, format, side, sampler, kind, precise, is_sparse: false }
        },
    )
}

/// Mostly up to `size` either way, and now and then extreme.
fn number(size: f32) -> impl Strategy<Value = f32> {
    const EXTREMES: [f32; 9] =
        [f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -3e9, 70000.5, -1e-42, -0.0];
    (0..40 * EXTREMES.len(), -size..size).prop_map(|(choice, plain)| *EXTREMES.get(choice).unwrap_or(&plain))
}

/// The lanes of each quad lie close together.
fn lanes() -> impl Strategy<Value = Vec<Lane>> {
    let vector = |size| [number(size), number(size), number(size)];
    let lane = (vector(0.15), number(1.0), number(3.0), [vector(0.4), vector(0.1)]);
    let quad = (vector(1.5), prop::array::uniform4(lane)).prop_map(|(centre, lanes)| {
        lanes.map(|(offset, reference, lod, gradients)| {
            let coordinates = from_fn(|axis| centre[axis] + offset[axis]);
            Lane { coordinates, reference, lod, gradients }
        })
    });
    prop::collection::vec(quad, ALL_LANES / 4).prop_map(|quads| quads.concat())
}

#[test]
fn every_level_and_layout_gives_the_same_bits() {
    let levels = Level::to_compare("every_level_and_layout_gives_the_same_bits");
    for_all((setups(), lanes()), |(setup, lanes)| {
        let expected = setup.colors(&lanes, ALL_LIVE);
        for &level in &levels {
            for layout in [TexelLayout::Rows, TexelLayout::Strips] {
                assert!(setup.look_up(level, layout, &lanes, ALL_LIVE) == expected, "on {level:?}");
            }
        }
    });
}

#[test]
fn a_quad_does_not_depend_on_the_others_or_on_what_is_live() {
    let masks = prop::array::uniform(any::<[u16; 3]>().prop_map(|[a, b, c]| a & b & c));
    for_all((setups(), lanes(), masks, 1..ALL_LANES / 4), |(setup, lanes, live, quads)| {
        let expected = setup.colors(&lanes, ALL_LIVE);
        // Quads change their places, and every other one of them is replaced by its neighbour.
        let origin = |lane: usize| ((lane / 4 + quads) % (ALL_LANES / 4)) / 2 * 8 + lane % 4;
        let moved: [Lane; ALL_LANES] = from_fn(|lane| lanes[origin(lane)]);
        let colors = setup.colors(&moved, live);
        for lane in (0..ALL_LANES).filter(|lane| live[lane / LANES] >> (lane % LANES / 4 * 4) & 0b1111 != 0) {
            assert_eq!(colors[lane], expected[origin(lane)], "lane {lane}");
        }
    });
}

/// Each lookup makes the comparison itself. This sees to it that many can take a short way.
#[test]
fn the_short_ways_give_the_same_bits() {
    let targets = select(&[Target::D1, Target::D2, Target::D3, Target::D3]);
    for_all((setups(), lanes(), targets, any::<[bool; 2]>()), |(mut setup, mut lanes, target, [is_sparse, clamps])| {
        setup.target = target;
        setup.is_sparse = is_sparse;
        if setup.format.channels.has_depth() {
            setup.format = Format::new(Channels::Red, Encoding::Unorm16);
        }
        setup.sampler = Sampler {
            mag_filter: Filter::Linear,
            min_filter: Filter::Linear,
            mip_filter: None,
            max_anisotropy: 1.0,
            mipmap_anisotropy: 1,
            reduction: Reduction::WeightedAverage,
            ..setup.sampler
        };
        if clamps {
            setup.sampler.wrap = [Wrap::ClampToEdge; 3];
        } else if target == Target::D3 {
            for coordinate in lanes.iter_mut().flat_map(|lane| &mut lane.coordinates) {
                *coordinate = if coordinate.abs() < 2.0 { 0.5 + *coordinate / 4.0 } else { 0.5 };
            }
        }
        setup.look_up(Level::Avx512, TexelLayout::Strips, &lanes, ALL_LIVE);
    });
    assert!(SHORT_WAYS.get() > 400);
}

#[test]
fn the_short_way_of_a_fetch_gives_the_same_bits() {
    struct Fetch<'a>(&'a Bound<'a>, TexelFetch<'a>);
    impl Kernel for Fetch<'_> {
        type Output = ();

        fn run<S: Simd>(self) {
            let Self(bound, fetch) = self;
            let mut scratch = zeroed_box::<SamplerScratch>();
            let expected = written::<S>(&fetch_texels::<S>(bound, &fetch, &mut scratch));
            check_short_way(fetch.live, fetch.coordinates, fetch.offset, &expected, |lookup| {
                fetch_directly::<S>(bound, &lookup, &as_register(fetch.level), &mut scratch).is_some()
            });
        }
    }
    // One lane may stray to another level, or off the image.
    let stray = (0..3_usize, 0..3 * ALL_LANES, select(&[-2, -1, 1, 8, 13, 16, i32::MAX, i32::MIN]));
    let operands = (any::<[[u8; 32]; 3]>(), 0..2_u32, stray, any::<[u16; VECTORS]>());
    for_all((setups(), operands), |(mut setup, (numbers, level, (operand, lane, value), live))| {
        setup.target = Target::D2;
        let side = (setup.side as u32 >> level).max(1);
        let coordinate = |number: usize| u32::from(numbers.as_flattened()[number]) % side;
        let mut registers: [[Lanes; VECTORS]; 3] = from_fn(|operand| {
            from_fn(|vector| {
                Lanes(from_fn(|lane| match operand {
                    2 => level,
                    axis => coordinate(axis * ALL_LANES + vector * LANES + lane).wrapping_sub(axis as u32),
                }))
            })
        });
        if lane < ALL_LANES {
            registers[operand][lane / LANES].0[lane % LANES] = value as u32;
        }
        let [x, y, level] = &registers;
        let fetch = TexelFetch { live: &live, coordinates: [x, y, &[]], level, offset: [0, 1, 0] };
        setup.with_bound(TexelLayout::Rows, |bound| Level::Avx512.run(Fetch(bound, fetch)));
    });
    assert!(SHORT_WAYS.get() > 400);
}

/// A value that all lanes share is planned for quads, and any other for lanes.
#[test]
fn a_lane_does_not_depend_on_the_bias_level_or_gradients_of_the_others() {
    for_all((setups(), lanes(), 0..ALL_LANES), |(setup, lanes, chosen)| {
        let alike: [Lane; ALL_LANES] = from_fn(|lane| match setup.kind {
            DetailKind::Level | DetailKind::Gradients => lanes[chosen],
            DetailKind::Implicit | DetailKind::Bias => Lane { coordinates: lanes[lane].coordinates, ..lanes[chosen] },
        });
        assert_eq!(setup.colors(&alike, ALL_LIVE)[chosen], setup.colors(&lanes, ALL_LIVE)[chosen]);
    });
}

#[test]
fn on_a_repeating_axis_a_coordinate_that_is_not_finite_counts_as_zero() {
    let values = select(&[f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -3e9]);
    for_all((setups(), lanes(), values), |(mut setup, lanes, value)| {
        if matches!(setup.target, Target::Cube | Target::Rectangle) {
            setup.target = Target::D2;
        }
        setup.kind = DetailKind::Level;
        setup.sampler.wrap[0] = Wrap::Repeat;
        let [extreme, zero] = [value, 0.0].map(|s| {
            let mut lanes = lanes.clone();
            lanes.iter_mut().for_each(|lane| lane.coordinates[0] = s);
            setup.colors(&lanes, ALL_LIVE)
        });
        assert!(extreme == zero);
    });
}

/// The coordinates lie within a hundredth of a texel of the centres, where the weights are smallest.
#[test]
fn the_average_lies_between_the_minimum_and_the_maximum() {
    for_all((setups(), lanes()), |(mut setup, mut lanes)| {
        // Filtering bytes rounds the border colour, and the average is compared in floats.
        setup.sampler.border_color = [0.2, 1.0, 0.0, 0.6];
        setup.precise = true;
        let texels = if setup.target == Target::Rectangle { 1.0 } else { setup.side as f32 };
        for coordinate in lanes.iter_mut().flat_map(|lane| &mut lane.coordinates) {
            let position = *coordinate * texels;
            *coordinate = (position.floor() + 0.5 + position.fract() * 0.01) / texels;
        }
        let [least, average, greatest] =
            [Reduction::Min, Reduction::WeightedAverage, Reduction::Max].map(|reduction| {
                setup.sampler.reduction = reduction;
                setup.colors(&lanes, ALL_LIVE).map(|color| color.map(f32::from_bits))
            });
        for (lane, component) in (0..ALL_LANES).flat_map(|lane| [0, 1, 2, 3].map(|component| (lane, component))) {
            // The weights add up to 1 only as nearly as `f32` can.
            let range = least[lane][component] - 2e-5..=greatest[lane][component] + 2e-5;
            assert!(range.contains(&average[lane][component]), "{} is not in {range:?}", average[lane][component]);
        }
    });
}

#[test]
fn each_code_of_16_bits_is_decoded_as_by_a_division() {
    use super::components::{Field, Unorm16};
    struct Check;
    impl Kernel for Check {
        type Output = ();

        fn run<S: Simd>(self) {
            for first in (0..=i32::from(u16::MAX)).step_by(LANES) {
                let codes = simd::I32::<S>::from_array(from_fn(|lane| first + lane as i32));
                assert!(
                    (Unorm16::decode(codes, 0) * Unorm16::SCALE).lanes().0 == (codes.to_float() / 65535.0).lanes().0
                );
            }
        }
    }
    Level::Avx512.run(Check);
}
