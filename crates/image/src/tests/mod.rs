//! Images against values worked out from the specification, and the same on every level and number of threads.

mod blocks;
mod cells;
mod client;
mod deferred;
mod resample;
mod s3tc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;
use simd::Level;

const WORKERS: Workers = Workers { level: Level::Avx512, threads: Some(1) };
const RGBA8: Format = Format::new(Channels::Rgba, Encoding::Unorm8);
const RGBA32F: Format = Format::new(Channels::Rgba, Encoding::Float);

fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap();
}

fn noise(len: usize) -> Vec<u8> {
    (0..len as u32).map(|index| (index.wrapping_add(1).wrapping_mul(0x9E37_79B1) >> 13) as u8).collect()
}

fn tight(format: ClientFormat, ty: ClientType, size: [usize; 3]) -> Layout {
    Layout::new(format, ty, size, &PixelStore::TIGHT).unwrap()
}

fn unpacked(workers: Workers, format: Format, layout: &Layout, bytes: &[u8]) -> Image {
    let [width, height, depth] = layout.size();
    let image = Image::new(format, width, height, depth).unwrap();
    unpack(workers, layout, bytes, &Transfer::NONE, image.at([0; 3]));
    image
}

fn download(workers: Workers, image: &Image, layout: &Layout) -> Vec<u8> {
    let mut bytes = vec![0; layout.byte_len()];
    pack(workers, image.at([0; 3]), &Packing::RAW, layout, &mut bytes);
    bytes
}

/// An image whose words are given.
fn image_of(format: Format, [width, height, depth]: [usize; 3], words: &[u32]) -> Image {
    let image = Image::new(format, width, height, depth).unwrap();
    image.write().words[..words.len()].copy_from_slice(words);
    image
}

fn words(image: &Image) -> Vec<u32> {
    let words = &image.read().words;
    words[..words.len() - Image::SLACK].to_vec()
}

fn colors(image: &Image) -> Vec<[f32; 4]> {
    let layout = tight(ClientFormat::Rgba, ClientType::F32, [image.width, image.height, image.layers]);
    bytemuck::pod_collect_to_vec(&download(WORKERS, image, &layout))
}

#[test]
fn every_level_and_thread_count_gives_the_same_bytes() {
    let (size, half) = ([514, 258, 1], [257, 129, 1]);
    let cases = [
        (ClientFormat::Bgr, ClientType::U8, RGBA8),
        (ClientFormat::LuminanceAlpha, ClientType::I16, Format::new(Channels::LuminanceAlpha, Encoding::Unorm16)),
        (ClientFormat::Rgb, ClientType::Packed(Packed::R5G6B5), Format::new(Channels::Rgb, Encoding::Srgb8)),
        (ClientFormat::Depth, ClientType::F32, Format::new(Channels::Depth, Encoding::Unorm24)),
    ];
    for (client, ty, format) in cases {
        let layout = tight(client, ty, size);
        let run = |workers| {
            let image = unpacked(workers, format, &layout, &noise(layout.byte_len()));
            let next = Image::new(format, half[0], half[1], 1).unwrap();
            downsample(workers, &image, &next, [false; 3], true);
            (download(workers, &image, &layout.top_down()), words(&next))
        };
        let expected = run(Workers { level: Level::Portable, threads: Some(1) });
        for (level, threads) in [(Level::Avx2, 2), (Level::Avx512, 5)] {
            assert!(run(Workers { level, threads: Some(threads) }) == expected, "{client:?} {ty:?} on {level:?}");
        }
    }
}

#[test]
fn every_srgb_code_survives_decoding() {
    let mut cells = [0; 256];
    srgb::encode(&[[f32::NAN, 0.5, 2.0, -1.0]], &mut cells);
    assert_eq!(cells[0].to_le_bytes(), [0, 188, 255, 0]);
    let (greys, mut colors) = (std::array::from_fn(|code| code as u32 * 0x0101_0101), [[0.0; 4]; 256]);
    srgb::decode(&greys, &mut colors);
    srgb::encode(&colors, &mut cells);
    assert_eq!(cells, greys);
    assert!((srgb::to_linear()[128] - 0.215_860_5).abs() < 1e-6);
}
