//! Mipmaps, copies and blits.

use super::*;

fn next_level(source: &Image, [width, height, depth]: [usize; 3], border: [bool; 3]) -> Image {
    let target = Image::new(source.format, width, height, depth).unwrap();
    downsample(WORKERS, source, &target, border, true);
    target
}

fn whole(axes: [Stretch; 2], source: &Image, target: &Image, linear: bool) -> Blit {
    Blit {
        axes,
        readable: [source.width, source.height],
        writable: target.bounds(),
        linear,
        srgb: false,
        stencil_mask: u8::MAX,
    }
}

/// Blits a row of reds onto a row of `len` nines.
fn blit_row(row: &[u32], len: usize, source: [f64; 2], target: [f64; 2], linear: bool) -> Vec<u32> {
    let (from, to) = (image_of(RGBA8, [row.len(), 1, 1], row), image_of(RGBA8, [len, 1, 1], &vec![9; len]));
    let axes = [Stretch { source, target }, Stretch { source: [0.0, 1.0], target: [0.0, 1.0] }];
    blit(WORKERS, Plane::Color, from.at([0; 3]), to.at([0; 3]), &whole(axes, &from, &to, linear)).unwrap();
    words(&to)
}

#[test]
fn a_mipmap_level_keeps_the_mean_at_any_size() {
    for_all(60, [1..300usize, 1..8, 1..4], |size| {
        let layout = tight(ClientFormat::Rgba, ClientType::U8, size);
        let mean = |image: &Image| {
            let colors = colors(image);
            colors.iter().map(|color| f64::from(color[1])).sum::<f64>() / colors.len() as f64
        };
        for (format, tolerance) in [(RGBA32F, 1e-6), (RGBA8, 0.51 / 255.0)] {
            let source = unpacked(WORKERS, format, &layout, &noise(layout.byte_len()));
            let target = next_level(&source, size.map(|side| (side / 2).max(1)), [false; 3]);
            assert!((mean(&source) - mean(&target)).abs() < tolerance);
        }
    });
}

#[test]
fn mipmaps_round_to_nearest_and_keep_borders_apart() {
    let square = image_of(RGBA8, [2, 2, 1], &[0xFF00_0101, 0xFF00_0100, 0xFF00_0000, 0xFFFF_0000]);
    assert_eq!(words(&next_level(&square, [1; 3], [false; 3])), [0xFF40_0100]);
    let bordered = image_of(RGBA8, [6, 1, 1], &[200, 10, 20, 30, 50, 100]);
    assert_eq!(words(&next_level(&bordered, [4, 1, 1], [true, false, false])), [200, 15, 40, 100]);
}

#[test]
fn srgb_mipmaps_average_light_and_depth_mipmaps_stay_exact() {
    let stripes = image_of(Format::new(Channels::Rgba, Encoding::Srgb8), [2, 1, 1], &[0, 0xFEFF_FFFF]);
    assert_eq!(words(&next_level(&stripes, [1; 3], [false; 3])), [0x7FBC_BCBC]);
    let flat = image_of(Format::new(Channels::DepthStencil, Encoding::Unorm24), [7, 3, 1], &[0xFF_FFFE; 21]);
    flat.write().stencil.fill(5);
    let next = next_level(&flat, [3, 1, 1], [false; 3]);
    assert_eq!((words(&next), next.read().stencil.to_vec()), (vec![0xFF_FFFE; 3], vec![5; 3]));
}

#[test]
fn copies_resolve_replicate_and_fill_in_missing_components() {
    let copy_color = |from: &Image, to: &Image| {
        copy(WORKERS, Plane::Color, from.at([0; 3]), to.at([0; 3]), [1, 1], &Transfer::NONE).unwrap();
        words(to)
    };
    let multisample = Image::buffer(Format::new(Channels::Rgb, Encoding::Unorm8), 1, 1, true).unwrap();
    multisample.write().words[..4].copy_from_slice(&[0, 10, 20, 255]);
    let (single, other) = (Image::new(RGBA8, 1, 1, 1).unwrap(), Image::buffer(RGBA8, 1, 1, true).unwrap());
    assert_eq!(copy_color(&multisample, &single), [0xFF00_0047]);
    assert_eq!(copy_color(&multisample, &other), [0, 10, 20, 255].map(|red| 0xFF00_0000 | red));
    assert_eq!(copy_color(&single, &other), [0xFF00_0047; 4]);
}

#[test]
fn a_copy_within_one_image_may_overlap() {
    let image = image_of(RGBA8, [1, 4, 1], &[1, 2, 3, 4]);
    copy(WORKERS, Plane::Color, image.at([0; 3]), image.at([0, 1, 0]), [1, 3], &Transfer::NONE).unwrap();
    assert_eq!(words(&image), [1, 1, 2, 3]);
}

#[test]
fn blits_stretch_mirror_and_clip() {
    assert_eq!(blit_row(&[1, 2], 5, [0.0, 2.0], [4.0, 0.0], false), [2, 2, 1, 1, 9]);
    assert_eq!(blit_row(&[1, 2], 4, [3.0, -1.0], [4.0, 0.0], true), [9, 1, 2, 9]);
    assert_eq!(blit_row(&[0, 200], 4, [0.0, 2.0], [0.0, 4.0], true), [0, 50, 150, 200]);
    let (least, most) = (i32::MIN.into(), i32::MAX.into());
    assert_eq!(blit_row(&[1, 2], 3, [least, most], [least, most], false), [1, 2, 9]);
    assert_eq!(blit_row(&[1, 2], 3, [1.0, 1.0], [0.0, 3.0], false), [9; 3]);
}

#[test]
fn a_blit_of_any_geometry_writes_only_source_pixels() {
    let edge = || prop_oneof![4 => (-6..12).prop_map(f64::from), 2 => -6.0..12.0, 1 => proptest::num::f64::ANY];
    for_all(2000, ([edge(), edge()], [edge(), edge()], any::<bool>()), |(source, target, linear)| {
        assert!(blit_row(&[4; 5], 7, source, target, linear).iter().all(|word| [4, 9].contains(word)));
    });
}
