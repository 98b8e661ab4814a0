//! Uploads that are put off give the cells of those that are not, however they come to be read.

use super::{RGBA8, WORKERS, noise, tight, words};
use crate::{
    Channels, ClientFormat, ClientType, Compression, Encoding, Format, Image, Layout, Packed, PixelStore, Sampled,
    Transfer, Workers, unpack, upload, upload_blocks,
};
use simd::{Gather, I32, Kernel, OnDemand, OnDemandTables, Simd};

const THREADS: Workers = Workers { threads: Some(3), ..WORKERS };
const RGB565: ClientType = ClientType::Packed(Packed::R5G6B5);

fn is_incomplete(image: &Image) -> bool {
    matches!(image.sample(), Sampled::Incomplete(_))
}

/// Reads the four words at each index.
struct Fetch<'a>(OnDemand<'a>, [i32; 16]);

impl Kernel for Fetch<'_> {
    type Output = [[i32; 16]; 4];

    #[inline(always)]
    fn run<S: Simd>(self) -> Self::Output {
        let mut tables = OnDemandTables::default();
        let mut addresses = [Gather::<S>::new(tables.add(self.0).unwrap()).at(I32::from_array(self.1))];
        tables.redirect(&mut addresses);
        addresses[0].records::<S>().map(I32::to_array)
    }
}

/// Several threads read some of an image on demand, and then all of it is read.
fn check_cells(image: &Image, expected: &[u32]) {
    let Sampled::Incomplete(mut pixels) = image.sample() else { panic!("the upload was not put off") };
    let table = pixels.words();
    std::thread::scope(|scope| {
        for thread in 0..4 {
            scope.spawn(move || {
                // Each reaches into the next page, and two threads want the same ones.
                let indices = std::array::from_fn(|lane| (lane * 7 + thread / 2) * 2560 + 254);
                let indices = indices.map(|index| index.min(expected.len() - 4));
                let fetched = WORKERS.level.run(Fetch(table, indices.map(|index| index as i32)));
                for (offset, fetched) in fetched.into_iter().enumerate() {
                    assert_eq!(fetched, indices.map(|index| expected[index + offset] as i32));
                }
            });
        }
    });
    drop(pixels);
    assert!(words(image) == expected);
    assert!(!is_incomplete(image));
}

#[test]
fn blocks_decode_alike_on_demand_and_at_once() {
    let cases = [
        (Compression::Dxt5, RGBA8, [301, 263, 1]),
        (Compression::Dxt1Rgba, RGBA8, [130, 132, 4]),
        (Compression::Rgtc1, Format::new(Channels::Red, Encoding::Snorm8), [259, 257, 1]),
        (Compression::Etc2Rgba, RGBA8, [70, 67, 1]),
        (Compression::EacR, Format::new(Channels::Red, Encoding::Unorm16), [3, 1400, 1]),
    ];
    for (compression, format, size @ [width, height, layers]) in cases {
        let blocks = noise(compression.byte_len(size));
        let [whole, by_rows] = [(); 2].map(|()| Image::compressed(format, compression, size).unwrap());
        upload_blocks(THREADS, whole.at([0; 3]), size, &blocks);
        let rows = (0..layers).flat_map(|layer| (0..height).step_by(4).map(move |y| [0, y, layer]));
        for (origin, blocks) in rows.zip(blocks.chunks(compression.byte_len([width, 4, 1]))) {
            upload_blocks(WORKERS, by_rows.at(origin), [width, 4.min(height - origin[1]), 1], blocks);
        }
        assert!(!is_incomplete(&by_rows));
        check_cells(&whole, &words(&by_rows));
    }
}

#[test]
fn packed_pixels_widen_alike_on_demand_and_at_once() {
    let padded = PixelStore { alignment: 8, ..PixelStore::TIGHT };
    let cases = [
        ([301, 263, 1], [0, 0, 0], [301, 263, 1]),
        ([400, 300, 2], [7, 9, 1], [301, 263, 1]),
        ([65, 33, 40], [2, 0, 3], [61, 33, 35]),
        ([300, 1, 300], [0, 5, 0], [300, 290, 1]),
    ];
    for ([width, height, layers], origin, size) in cases {
        let layout = Layout::new(ClientFormat::Rgb, RGB565, size, &padded).unwrap();
        let bytes = noise(layout.byte_len());
        let [deferred, eager] = [(); 2].map(|()| Image::new(RGBA8, width, height, layers).unwrap());
        [&deferred, &eager].iter().for_each(|image| image.write().words.fill(0x1234_5678));
        upload(THREADS, &layout, &bytes, &Transfer::NONE, deferred.at(origin));
        unpack(WORKERS, &layout, &bytes, &Transfer::NONE, eager.at(origin));
        check_cells(&deferred, &words(&eager));
    }
}

#[test]
fn an_upload_drops_one_that_it_hides_and_completes_any_other() {
    let [deferred, eager] = [(); 2].map(|()| Image::new(RGBA8, 400, 400, 1).unwrap());
    let bytes = noise(1 << 19);
    let steps = [(50, 300, true), (50, 300, true), (20, 350, true), (30, 360, false), (0, 400, false)];
    for (step, (corner, side, is_deferred)) in steps.into_iter().enumerate() {
        let layout = tight(ClientFormat::Rgb, RGB565, [side, side, 1]);
        upload(WORKERS, &layout, &bytes[step..], &Transfer::NONE, deferred.at([corner, corner, 0]));
        unpack(WORKERS, &layout, &bytes[step..], &Transfer::NONE, eager.at([corner, corner, 0]));
        assert_eq!(is_incomplete(&deferred), is_deferred, "step {step}");
        assert!(is_deferred || words(&deferred) == words(&eager), "step {step}");
    }
}

#[test]
fn an_image_that_was_wanted_whole_is_in_time_put_off_again() {
    let image = Image::new(RGBA8, 256, 256, 1).unwrap();
    let layout = tight(ClientFormat::Rgb, RGB565, [256, 256, 1]);
    let bytes = noise(layout.byte_len());
    let defers = || {
        upload(WORKERS, &layout, &bytes, &Transfer::NONE, image.at([0; 3]));
        is_incomplete(&image)
    };
    assert!(defers());
    drop(image.read());
    assert_eq!((0..100).position(|_| defers()), Some(32));
    image.clear(THREADS);
    check_cells(&image, &vec![0; 256 * 256]);
}
