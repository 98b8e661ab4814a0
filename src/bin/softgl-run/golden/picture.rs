//! The pixels of a PNG file, however it is stored. Gamma and colour profiles are ignored.

use std::io::{self, Cursor};

use png::{BitDepth, ColorType, DecodingError, Transformations};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The chunk that ends every PNG file, with its checksum.
const END: &[u8] = b"IEND\xae\x42\x60\x82";
/// The largest frame has this many.
const MOST_PIXELS: usize = 1 << 28;

pub type Pixel = [u16; 4];

/// What a picture's samples mean.
#[derive(Clone, Copy, PartialEq)]
pub struct Format {
    /// The largest value of a sample: 255 or 65535.
    pub full: u16,
    pub has_alpha: bool,
    /// Whether it is grey of 16 bits, as depths are captured.
    pub is_depth: bool,
}

pub struct Picture {
    pub size: [usize; 2],
    pub format: Format,
    /// RGBA, top row first.
    pub pixels: Vec<Pixel>,
}

/// Whether the bytes begin and end as a PNG file does.
pub fn looks_whole(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE) && bytes.ends_with(END)
}

impl Picture {
    /// An error completes the sentence "The file ...".
    pub fn decode(bytes: &[u8]) -> Result<Self, String> {
        if !bytes.starts_with(SIGNATURE) {
            return Err(what_it_is_instead(bytes));
        }
        Self::decode_png(bytes).map_err(|error| match error {
            DecodingError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => cut_off(bytes),
            DecodingError::LimitsExceeded => "is larger than any frame".to_owned(),
            _ if !bytes.windows(END.len()).any(|window| window == END) => cut_off(bytes),
            error => format!("is damaged: {}", error.to_string().trim_end_matches('.')),
        })
    }

    fn decode_png(bytes: &[u8]) -> Result<Self, DecodingError> {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(Transformations::EXPAND);
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let mut reader = decoder.read_info()?;
        let size = [reader.info().width, reader.info().height].map(|side| side as usize);
        let length = reader.output_buffer_size().filter(|_| size[0] * size[1] <= MOST_PIXELS);
        let mut samples = vec![0; length.ok_or(DecodingError::LimitsExceeded)?];
        let stored = reader.next_frame(&mut samples)?;
        reader.finish()?;

        let is_deep = stored.bit_depth == BitDepth::Sixteen;
        let format = Format {
            full: if is_deep { u16::MAX } else { 255 },
            has_alpha: matches!(stored.color_type, ColorType::GrayscaleAlpha | ColorType::Rgba),
            is_depth: is_deep && stored.color_type == ColorType::Grayscale,
        };
        let expand = |bytes: &[u8]| {
            let sample = |at: usize| match is_deep {
                true => u16::from_be_bytes([bytes[2 * at], bytes[2 * at + 1]]),
                false => bytes[at].into(),
            };
            match stored.color_type.samples() {
                1 => [sample(0), sample(0), sample(0), format.full],
                2 => [sample(0), sample(0), sample(0), sample(1)],
                3 => [sample(0), sample(1), sample(2), format.full],
                _ => [sample(0), sample(1), sample(2), sample(3)],
            }
        };
        let pixel_bytes = stored.color_type.samples() * if is_deep { 2 } else { 1 };
        Ok(Self { size, format, pixels: samples.chunks_exact(pixel_bytes).map(expand).collect() })
    }

    /// The picture as it would have been captured in that format.
    pub fn converted_to(mut self, format: Format) -> Self {
        if !format.has_alpha {
            self.pixels.iter_mut().for_each(|pixel| pixel[3] = self.format.full);
        }
        if self.format.full < format.full {
            self.pixels.as_flattened_mut().iter_mut().for_each(|sample| *sample *= 257);
        } else if self.format.full > format.full {
            // Some tools make 16 bits of 8 by a shift, which rounding would not undo.
            let is_shifted = self.pixels.iter().all(|pixel| pixel[..3].iter().all(|sample| sample % 256 == 0));
            let narrow = |sample: u16| if is_shifted { sample >> 8 } else { ((u32::from(sample) + 128) / 257) as u16 };
            self.pixels.as_flattened_mut().iter_mut().for_each(|sample| *sample = narrow(*sample));
        }
        Self { format, ..self }
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[Pixel]> {
        self.pixels.chunks_exact(self.size[0])
    }
}

fn cut_off(bytes: &[u8]) -> String {
    format!("is cut off after {} bytes", bytes.len())
}

fn what_it_is_instead(bytes: &[u8]) -> String {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let other_format = match bytes {
        [] => return "is empty".to_owned(),
        _ if SIGNATURE.starts_with(bytes) => return cut_off(bytes),
        _ if text.starts_with(b"version https://git-lfs") => {
            return "is a Git LFS pointer, not a picture; `git lfs pull` fetches it".to_owned();
        }
        [0x89, b'P', b'N', b'G', ..] => {
            return "has had its line ends converted; put `*.png binary` in .gitattributes".to_owned();
        }
        [0xff, 0xd8, ..] => "JPEG",
        [b'P', b'1'..=b'7', ..] => "Netpbm",
        [b'B', b'M', ..] => "BMP",
        _ => return "is not a PNG file".to_owned(),
    };
    format!("is a {other_format} file, not a PNG")
}
