//! Makes a PNG of a region, with the top row first.

use std::io;

use crate::gl::Region;
use image::{ClientFormat, ClientType, Layout, Packing, Plane, Workers};
use png::{BitDepth, ColorType};

pub struct Png {
    pub file: Vec<u8>,
    /// Whether all samples are zero.
    pub is_blank: bool,
}

/// Alpha is left out unless it is asked for, as on a screen: many programs clear it to zero. Depths and integers get
/// 16 bits.
///
/// Users compare captures with `diff`, so the bytes of an 8-bit RGB file must stay as they are.
pub fn png(workers: Workers, region: Region, with_alpha: bool) -> io::Result<Png> {
    let (format, color_type) = match region.plane {
        Plane::Depth => (ClientFormat::Depth, ColorType::Grayscale),
        _ if with_alpha => (ClientFormat::Rgba, ColorType::Rgba),
        _ => (ClientFormat::Rgb, ColorType::Rgb),
    };
    let is_deep = region.plane == Plane::Depth || region.place.image.format.is_integer();
    let (sample, bit_depth) =
        if is_deep { (ClientType::U16, BitDepth::Sixteen) } else { (ClientType::U8, BitDepth::Eight) };

    let [width, height] = region.size;
    let layout = Layout::rows(format, sample, width, height, width * color_type.samples() * sample.unit_bytes());
    let layout = layout.ok_or(io::ErrorKind::OutOfMemory)?.top_down();
    let mut bytes = bytemuck::try_zeroed_vec(layout.byte_len()).map_err(|()| io::ErrorKind::OutOfMemory)?;
    image::pack_plane(workers, region.plane, region.place, &Packing::RAW, &layout, &mut bytes);
    if is_deep {
        bytes.as_chunks_mut().0.iter_mut().for_each(|sample| *sample = u16::from_ne_bytes(*sample).to_be_bytes());
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    encoder.set_color(color_type);
    encoder.set_depth(bit_depth);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes)?;
    writer.finish()?;
    Ok(Png { file, is_blank: bytes.iter().all(|&byte| byte == 0) })
}
