//! Unpacking and packing.

use bytemuck::{cast_slice, pod_collect_to_vec};
use proptest::sample::select;

use super::*;

const ONE: [usize; 3] = [1; 3];

fn color_client() -> impl Strategy<Value = (ClientFormat, ClientType)> {
    use ClientFormat::{Abgr, Alpha, Bgr, Bgra, Blue, Green, Luminance, LuminanceAlpha, Red, Rg, Rgb, Rgba};
    use ClientType::{I8, I16, U8, U16};
    let formats = vec![Red, Green, Blue, Alpha, Rg, Rgb, Bgr, Rgba, Bgra, Abgr, Luminance, LuminanceAlpha];
    let fields = vec![[3, 3, 2, 0], [5, 6, 5, 0], [4; 4], [5, 5, 5, 1], [8; 4], [10, 10, 10, 2]];
    let packed =
        (select(fields), any::<bool>(), select(vec![Rgba, Bgra, Abgr])).prop_map(|(bits, reversed, format)| {
            (if bits[3] == 0 { Rgb } else { format }, ClientType::Packed(Packed { bits, reversed }))
        });
    prop_oneof![(select(formats), select(vec![U8, U8, I8, U16, I16])), packed]
}

fn store() -> impl Strategy<Value = PixelStore> {
    let counts = [0..12usize, 0..3, 0..11, 0..6, 0..2, 0..4];
    (any::<[bool; 2]>(), counts).prop_map(|([swap_bytes, lsb_first], counts)| {
        let [row_length, skip_rows, skip_pixels, image_height, skip_images, alignment] = counts;
        let alignment = 1 << alignment;
        PixelStore { swap_bytes, lsb_first, row_length, skip_rows, skip_pixels, alignment, image_height, skip_images }
    })
}

#[test]
fn elements_convert_as_the_tables_say() {
    use ClientFormat::{Abgr, Bgra, Green, LuminanceAlpha, Rgb, Rgba};
    let packed = |bits, reversed| ClientType::Packed(Packed { bits, reversed });
    let cases: [(_, _, &[u8], [f32; 4]); 8] = [
        (Abgr, ClientType::U8, &[255, 0, 51, 102], [0.4, 0.2, 0.0, 1.0]),
        (LuminanceAlpha, ClientType::I8, &[127, 128], [1.0, 1.0, 1.0, -1.0]),
        (Green, ClientType::I16, &[0, 0], [0.0, 1.0 / 65535.0, 0.0, 1.0]),
        (Green, ClientType::F16, &0xC100u16.to_ne_bytes(), [0.0, -2.5, 0.0, 1.0]),
        (Rgb, packed([3, 3, 2, 0], false), &[0b1110_0001], [1.0, 0.0, 1.0 / 3.0, 1.0]),
        (Rgb, packed([3, 3, 2, 0], true), &[0b0100_0111], [1.0, 0.0, 1.0 / 3.0, 1.0]),
        (Bgra, packed([5, 5, 5, 1], true), &0x801Fu16.to_ne_bytes(), [0.0, 0.0, 1.0, 1.0]),
        (Rgba, packed([10, 10, 10, 2], false), &0x003F_F002u32.to_ne_bytes(), [0.0, 1.0, 0.0, 2.0 / 3.0]),
    ];
    for (format, ty, bytes, expected) in cases {
        assert_eq!(
            colors(&unpacked(WORKERS, RGBA32F, &tight(format, ty, ONE), bytes)),
            [expected],
            "{format:?} {ty:?}"
        );
    }
}

#[test]
fn unsigned_colours_come_back_unchanged() {
    let unsigned = color_client().prop_filter("", |(_, ty)| !matches!(ty, ClientType::I8 | ClientType::I16));
    for_all(200, (unsigned, 1..300usize, any::<bool>()), |((format, ty), width, swap_bytes)| {
        let layout = Layout::new(format, ty, [width, 2, 2], &PixelStore { swap_bytes, ..PixelStore::TIGHT }).unwrap();
        let bytes = noise(layout.byte_len());
        let image = unpacked(WORKERS, Format::new(Channels::Rgba, Encoding::Unorm16), &layout, &bytes);
        assert_eq!(download(WORKERS, &image, &layout), bytes);
    });
}

#[test]
fn direct_conversions_agree_with_the_general_path() {
    for_all(300, (color_client(), store(), 1..40usize), |((format, ty), store, width)| {
        let layout = Layout::new(format, ty, [width, 3, 2], &store).unwrap();
        let bytes = noise(layout.byte_len());
        let (direct, floats) = (unpacked(WORKERS, RGBA8, &layout, &bytes), unpacked(WORKERS, RGBA32F, &layout, &bytes));
        let float_layout = tight(ClientFormat::Rgba, ClientType::F32, layout.size());
        let converted = unpacked(WORKERS, RGBA8, &float_layout, cast_slice(&colors(&floats)));
        assert_eq!(words(&direct), words(&converted));
        let widened = unpacked(WORKERS, RGBA32F, &float_layout, cast_slice(&colors(&direct)));
        assert_eq!(download(WORKERS, &direct, &layout), download(WORKERS, &widened, &layout));
    });
}

#[test]
fn storage_modes_address_what_the_formulas_say() {
    for_all(300, (store(), [1..6usize, 1..4, 1..3]), |(store, size @ [width, height, depth])| {
        let layout = Layout::new(ClientFormat::Rgb, ClientType::U16, size, &store).unwrap();
        let bytes = noise(layout.byte_len());
        let or = |given, otherwise| if given > 0 { given } else { otherwise };
        let row = (6 * or(store.row_length, width)).next_multiple_of(store.alignment);
        let mut expected = Vec::new();
        for z in 0..depth {
            for y in 0..height {
                let rows = (store.skip_images + z) * or(store.image_height, height) + store.skip_rows + y;
                let shorts = bytes[rows * row + 6 * store.skip_pixels..][..6 * width].as_chunks().0;
                expected.extend(shorts.iter().flat_map(|&[a, b]| if store.swap_bytes { [b, a] } else { [a, b] }));
            }
        }
        assert_eq!(layout.tighten(&bytes).unwrap(), expected);
        let tight = tight(ClientFormat::Rgb, ClientType::U16, size);
        assert_eq!(download(WORKERS, &unpacked(WORKERS, RGBA32F, &layout, &bytes), &tight), expected);
    });
}

#[test]
fn packing_leaves_the_gaps_alone() {
    let store = PixelStore { skip_pixels: 1, row_length: 3, ..PixelStore::default() };
    let layout = Layout::new(ClientFormat::Red, ClientType::U8, [2, 2, 1], &store).unwrap();
    let mut bytes = vec![9; layout.byte_len()];
    pack(WORKERS, image_of(RGBA8, [2, 2, 1], &[1, 2, 3, 4]).at([0; 3]), &Packing::RAW, &layout.top_down(), &mut bytes);
    assert_eq!(bytes, [9, 3, 4, 9, 9, 1, 2]);
}

#[test]
fn bitmaps_follow_the_bit_order_and_skips() {
    let store = PixelStore { lsb_first: true, skip_pixels: 6, row_length: 16, ..PixelStore::TIGHT };
    let layout = Layout::new(ClientFormat::ColorIndex, ClientType::Bitmap, [4, 2, 1], &store).unwrap();
    let bytes = [0b0100_0000, 0b10, 0b1011_1111, 0b1111_1101];
    let image = Image::new(RGBA8, 4, 2, 1).unwrap();
    unpack_bitmap(&layout, &bytes, &image);
    assert_eq!(words(&image), [1, 0, 0, 1, 0, 1, 1, 0]);
    assert_eq!(layout.tighten(&bytes).unwrap(), [0b1001_0000, 0b0110_0000]);
}

#[test]
fn sizes_beyond_the_address_space_have_no_layout() {
    let huge = i32::MAX as usize;
    assert_eq!(Layout::new(ClientFormat::Rgba, ClientType::F32, [huge; 3], &PixelStore::TIGHT), None);
    let store = PixelStore { row_length: huge, skip_rows: huge, ..PixelStore::TIGHT };
    assert_eq!(Layout::new(ClientFormat::Rgba, ClientType::F32, ONE, &store), None);
}

#[test]
fn depth_and_stencil_come_back_exactly() {
    let format = Format::new(Channels::DepthStencil, Encoding::Unorm24);
    let size = [5000, 1, 1];
    let mut bytes = noise(4 * size[0]);
    bytes[..8].copy_from_slice(&[0, 0, 0, 0, 255, 255, 255, 255]);
    let packed = tight(ClientFormat::DepthStencil, ClientType::U24S8, size);
    let image = unpacked(WORKERS, format, &packed, &bytes);
    assert_eq!(download(WORKERS, &image, &packed), bytes);
    let routes = [
        tight(ClientFormat::Depth, ClientType::U32, size),
        tight(ClientFormat::Depth, ClientType::I32, size),
        tight(ClientFormat::Depth, ClientType::F32, size),
        Layout::new(
            ClientFormat::DepthStencil,
            ClientType::F32S8,
            size,
            &PixelStore { swap_bytes: true, ..PixelStore::TIGHT },
        )
        .unwrap(),
    ];
    for layout in routes {
        let again = unpacked(WORKERS, format, &layout, &download(WORKERS, &image, &layout));
        assert_eq!(words(&again), words(&image), "{:?}", layout.ty);
        assert_eq!(*again.read().stencil == *image.read().stencil, layout.format == ClientFormat::DepthStencil);
    }
    assert_eq!(pod_collect_to_vec::<u8, u32>(&download(WORKERS, &image, &routes[0]))[..2], [0, u32::MAX]);
}

#[test]
fn transfer_scales_then_maps_and_indices_skip_both() {
    let mut maps = PixelMaps::default();
    maps.set(PixelMap::RToR, vec![0.125, 0.25, 0.5]);
    maps.set(PixelMap::IToG, vec![0.0, 0.25, 0.75, 7.0]);
    maps.set(PixelMap::SToS, vec![40.0, 41.0]);
    let modes = TransferModes {
        scale: [2.0; 4],
        bias: [-0.25; 4],
        map_color: true,
        map_stencil: true,
        index_shift: -1,
        index_offset: -1,
        ..TransferModes::default()
    };
    let transfer = Transfer { modes, maps: &maps, srgb: false };
    let through = |format, client, values: &[f32]| {
        let image = Image::new(format, values.len(), 1, 1).unwrap();
        let layout = tight(client, ClientType::F32, [values.len(), 1, 1]);
        unpack(WORKERS, &layout, cast_slice(values), &transfer, image.at([0; 3]));
        image
    };
    let reds = colors(&through(RGBA32F, ClientFormat::Red, &[f32::NAN, 0.375, 9.0]));
    assert_eq!(reds, [0.125, 0.25, 0.5].map(|red| [red, 0.0, 0.0, 0.0]));
    let greens = colors(&through(RGBA32F, ClientFormat::ColorIndex, &[0.0, 5.5, 14.0]));
    assert_eq!(greens, [1.0, 0.25, 0.75].map(|green| [0.0, green, 0.0, 0.0]));
    let stencil = through(Format::new(Channels::Stencil, Encoding::Unorm8), ClientFormat::StencilIndex, &[2.0, 4.0]);
    assert_eq!(*stencil.read().stencil, [40, 41]);
}

#[test]
fn luminance_is_a_sum_only_where_asked() {
    let image = image_of(RGBA8, [2, 1, 1], &[0x0003_0201, 0x00C8_C8C8]);
    let layout = tight(ClientFormat::Luminance, ClientType::U8, [2, 1, 1]);
    let mut bytes = [0; 2];
    pack(WORKERS, image.at([0; 3]), &Packing { sum_luminance: true, ..Packing::RAW }, &layout, &mut bytes);
    assert_eq!(bytes, [6, 255]);
    assert_eq!(download(WORKERS, &image, &layout), [1, 200]);
}
