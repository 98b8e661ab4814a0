//! What a server says of itself as a connection begins: its screens, their visuals, and how it lays out pixels.

use x11_dl::xlib::{DirectColor, TrueColor};

use super::xcb::field;
use image::{ClientFormat, ClientType, Layout, Packed, PixelStore};

pub struct Setup {
    pub screens: Vec<Screen>,
    pub bitmaps: BitmapFormat,
}

pub struct Screen {
    pub root: u32,
    /// Those that we can draw to. The first is the default one if possible, and otherwise TrueColor of depth 24.
    pub visuals: Vec<Visual>,
}

/// A TrueColor or DirectColor visual whose pixels we can write.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Visual {
    pub id: u32,
    pub screen: usize,
    pub depth: u8,
    /// Whether its pixels go through a colour map.
    pub is_direct_color: bool,
    pixel: Pixel,
}

/// A pixel as GL would name it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Pixel {
    format: ClientFormat,
    kind: ClientType,
    bytes: usize,
    /// Whether the server's byte order is not ours.
    swap_bytes: bool,
}

#[derive(Clone, Copy)]
pub struct BitmapFormat {
    is_big_endian: bool,
    is_high_bit_first: bool,
    unit_bytes: usize,
    /// Rows are padded to a multiple of this.
    pad_bits: usize,
}

impl Setup {
    /// `None` if the bytes end too soon.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        const FORMAT_BYTES: usize = 8;
        let vendor_length = usize::from(field::<u16>(bytes, 24)?);
        let [screen_count, format_count, byte_order, bit_order, unit_bits, pad_bits] = field::<[u8; 6]>(bytes, 28)?;
        let bitmaps = BitmapFormat {
            is_big_endian: byte_order != 0,
            is_high_bit_first: bit_order != 0,
            unit_bytes: usize::from(unit_bits / 8).max(1),
            pad_bits: usize::from(pad_bits).max(8),
        };
        let after_vendor = bytes.get(40 + vendor_length.next_multiple_of(4)..)?;
        let (formats, mut rest) = after_vendor.split_at_checked(FORMAT_BYTES * usize::from(format_count))?;
        let pixel = |depth: u8, red_mask: u32| {
            // A format is a depth, the bits of a pixel, and those to which a row is padded.
            let format = formats.chunks_exact(FORMAT_BYTES).find(|format| format[0] == depth && format[2] == 32)?;
            Pixel::new(depth, format[1], red_mask, bitmaps.is_big_endian)
        };
        let screens = (0..usize::from(screen_count)).map(|number| Screen::parse(&mut rest, number, &pixel));
        Some(Self { screens: screens.collect::<Option<_>>()?, bitmaps })
    }

    pub fn screen_of_root(&self, root: u32) -> Option<usize> {
        self.screens.iter().position(|screen| screen.root == root)
    }
}

impl Screen {
    /// Takes one screen off the front of `bytes`.
    fn parse(bytes: &mut &[u8], number: usize, pixel: &dyn Fn(u8, u32) -> Option<Pixel>) -> Option<Self> {
        let screen = bytes.split_off(..40)?;
        let mut visuals = Vec::new();
        for _ in 0..field::<u8>(screen, 39)? {
            let group = bytes.split_off(..8)?;
            let depth = field(group, 0)?;
            for _ in 0..field::<u16>(group, 2)? {
                let visual = bytes.split_off(..24)?;
                let class = i32::from(field::<u8>(visual, 4)?);
                let is_direct_color = class == DirectColor;
                if let Some(pixel) = pixel(depth, field(visual, 8)?).filter(|_| is_direct_color || class == TrueColor) {
                    visuals.push(Visual { id: field(visual, 0)?, screen: number, depth, is_direct_color, pixel });
                }
            }
        }
        let default: u32 = field(screen, 32)?;
        visuals.sort_by_key(|visual| (visual.id != default, visual.is_direct_color, visual.depth != 24));
        Some(Self { root: field(screen, 0)?, visuals })
    }

    pub fn visual(&self, id: u32) -> Option<Visual> {
        self.visuals.iter().find(|visual| visual.id == id).copied()
    }

    /// The visual by which the pixels of a pixmap are understood.
    pub fn visual_of_depth(&self, depth: u8) -> Option<Visual> {
        self.visuals.iter().find(|visual| visual.depth == depth).copied()
    }
}

impl Pixel {
    fn new(depth: u8, bits: u8, red_mask: u32, is_big_endian: bool) -> Option<Self> {
        let word = |bits| ClientType::Packed(Packed { bits, reversed: true });
        let (format, kind) = match (depth, bits, red_mask) {
            (24 | 32, 32, 0xFF_0000) => (ClientFormat::Bgra, word([8; 4])),
            (24 | 32, 32, 0xFF) => (ClientFormat::Rgba, word([8; 4])),
            (24, 24, 0xFF_0000 | 0xFF) if is_big_endian == (red_mask == 0xFF) => (ClientFormat::Bgr, ClientType::U8),
            (24, 24, 0xFF_0000 | 0xFF) => (ClientFormat::Rgb, ClientType::U8),
            (30, 32, 0x3FF0_0000) => (ClientFormat::Bgra, word([10, 10, 10, 2])),
            (16, 16, 0xF800) => (ClientFormat::Rgb, ClientType::Packed(Packed::R5G6B5)),
            (15, 16, 0x7C00) => (ClientFormat::Bgra, word([5, 5, 5, 1])),
            _ => return None,
        };
        Some(Self {
            format,
            kind,
            bytes: usize::from(bits / 8),
            swap_bytes: is_big_endian != cfg!(target_endian = "big"),
        })
    }
}

impl Visual {
    /// Whether a compositor blends its windows with what lies behind them.
    pub fn has_alpha(&self) -> bool {
        self.depth == 32
    }

    /// Whether the two differ in nothing but their number.
    pub fn is_like(&self, other: &Visual) -> bool {
        *self == Visual { id: self.id, ..*other }
    }

    pub(super) fn row_bytes(&self, width: usize) -> usize {
        (width * self.pixel.bytes).next_multiple_of(4)
    }

    pub(super) fn layout(&self, [width, height]: [usize; 2]) -> Option<Layout> {
        let store = PixelStore { alignment: 4, swap_bytes: self.pixel.swap_bytes, ..PixelStore::default() };
        Some(Layout::new(self.pixel.format, self.pixel.kind, [width, height, 1], &store)?.top_down())
    }

    /// The bits of a word of pixels that the server keeps.
    pub(super) fn kept_bits(&self) -> u32 {
        let bits = if self.pixel.bytes == 4 { u32::MAX >> (32 - self.depth) } else { u32::MAX };
        if self.pixel.swap_bytes { bits.swap_bytes() } else { bits }
    }
}

impl BitmapFormat {
    /// Whether a pixel is set, with `y` counted from the top.
    pub fn bit(&self, bytes: &[u8], width: usize, x: usize, y: usize) -> bool {
        let row = y * width.next_multiple_of(self.pad_bits) / 8;
        let reversal = if self.is_big_endian == self.is_high_bit_first { 0 } else { self.unit_bytes - 1 };
        let bit = if self.is_high_bit_first { 0x80 >> (x % 8) } else { 1 << (x % 8) };
        bytes.get(row + ((x / 8) ^ reversal)).is_some_and(|byte| byte & bit != 0)
    }
}
