//! Writes each frame that is shown as a numbered PNG, for golden-image tests.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::complain;
use crate::gl::{Buffers, Load, Window};
use crate::settings::Settings;
use image::{ClientFormat, ClientType, Image, Layout, Packing, Workers};

/// Wraps the window if the settings ask for captures.
pub fn watch(window: impl Window + 'static, settings: &Settings) -> Arc<dyn Window> {
    match &settings.capture {
        Some(folder) if !is_privileged() => Arc::new(Capture { window, folder: folder.clone() }),
        _ => Arc::new(window),
    }
}

/// In a set-user-id program, whoever sets the environment must not choose where files are written.
fn is_privileged() -> bool {
    // SAFETY: the call has no preconditions.
    unsafe { libc::getauxval(libc::AT_SECURE) != 0 }
}

struct Capture<W> {
    window: W,
    folder: PathBuf,
}

impl<W: Window> Window for Capture<W> {
    fn is_resizable(&self) -> bool {
        self.window.is_resizable()
    }

    fn size(&self) -> Option<[usize; 2]> {
        self.window.size()
    }

    fn load(&self, workers: Workers, front: &Image, reason: Load) -> bool {
        self.window.load(workers, front, reason)
    }

    fn show(&self, workers: Workers, buffers: &Buffers) {
        self.window.show(workers, buffers);
        if let Err(error) = save(&self.folder, workers, &buffers.front) {
            complain(format!("SOFTGL_CAPTURE: cannot write frames to {:?}: {error}", self.folder));
        }
    }

    fn revision(&self, buffers: &Buffers) -> u64 {
        self.window.revision(buffers)
    }
}

/// Alpha is left out, as on a screen: many programs clear it to zero.
fn save(folder: &Path, workers: Workers, frame: &Image) -> io::Result<()> {
    static FRAMES: AtomicU64 = AtomicU64::new(0);
    let (width, height) = (frame.width, frame.height);
    if frame.bounds().is_empty() {
        return Ok(());
    }
    let layout = Layout::rows(ClientFormat::Rgb, ClientType::U8, width, height, 3 * width);
    let layout = layout.ok_or(io::ErrorKind::OutOfMemory)?.top_down();
    let mut bytes = bytemuck::try_zeroed_vec(layout.byte_len()).map_err(|()| io::ErrorKind::OutOfMemory)?;
    image::pack(workers, frame.at([0; 3]), &Packing::RAW, &layout, &mut bytes);

    fs::create_dir_all(folder)?;
    let name = format!("frame-{:06}.png", FRAMES.fetch_add(1, Ordering::Relaxed));
    let mut file = BufWriter::new(File::create(folder.join(name))?);
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes)?;
    writer.finish()?;
    file.flush()
}
