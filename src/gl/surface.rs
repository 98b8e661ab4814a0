//! The buffers of the default framebuffer, and the moment at which they are shown.
//!
//! Drawing always goes to our own images. A [`Window`] stands for whatever the user looks at, be it an array or an X
//! drawable, and is read and written only here. So the pipeline has one kind of target, and never holds a pointer
//! that the program could free.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::gl::prelude::{Context, Dirty, GLint};
use image::{Channels, Encoding, Format, Image, OutOfMemory, Workers};

/// Which buffers a surface has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SurfaceConfig {
    pub color: Format,
    pub double_buffered: bool,
    /// 0, 16 or 24.
    pub depth_bits: u8,
    /// 0 or 8.
    pub stencil_bits: u8,
    /// 0 or 16, for each component.
    pub accum_bits: u8,
    pub multisample: bool,
}

impl SurfaceConfig {
    /// A single buffer of 8-bit RGBA and nothing else.
    pub const PLAIN: Self = Self {
        color: Format::new(Channels::Rgba, Encoding::Unorm8),
        double_buffered: false,
        depth_bits: 0,
        stencil_bits: 0,
        accum_bits: 0,
        multisample: false,
    };

    pub(super) fn depth_stencil(&self) -> Option<Format> {
        let encoding = if self.depth_bits == 16 { Encoding::Unorm16 } else { Encoding::Unorm24 };
        match (self.depth_bits, self.stencil_bits) {
            (0, 0) => None,
            (0, _) => Some(Format::new(Channels::Stencil, Encoding::Unorm8)),
            (_, 0) => Some(Format::new(Channels::Depth, encoding)),
            _ => Some(Format::new(Channels::DepthStencil, encoding)),
        }
    }
}

impl Default for SurfaceConfig {
    fn default() -> Self {
        Self::PLAIN
    }
}

/// The images of a surface at one size.
#[derive(Clone, Debug)]
pub struct Buffers {
    pub width: usize,
    pub height: usize,
    pub front: Arc<Image>,
    /// The same image as `front` on a single-buffered surface, where a double-buffered context may draw too.
    pub back: Arc<Image>,
    pub depth_stencil: Option<Arc<Image>>,
    pub accum: Option<Arc<Image>>,
}

impl Buffers {
    fn new(config: &SurfaceConfig, [width, height]: [usize; 2]) -> Result<Self, OutOfMemory> {
        let image = |format, multisample| Image::buffer(format, width, height, multisample).map(Arc::new);
        let front = image(config.color, config.multisample)?;
        let back = if config.double_buffered { image(config.color, config.multisample)? } else { front.clone() };
        let accum = (config.accum_bits > 0).then_some(Format::new(Channels::Rgba, Encoding::Float));
        Ok(Self {
            width,
            height,
            front,
            back,
            depth_stencil: config.depth_stencil().map(|format| image(format, config.multisample)).transpose()?,
            accum: accum.map(|format| image(format, false)).transpose()?,
        })
    }

    pub fn size(&self) -> [usize; 2] {
        [self.width, self.height]
    }
}

/// Where the front buffer is seen.
pub trait Window: Send {
    /// The size now, if it is one that changes behind our back.
    fn size(&mut self) -> Option<[usize; 2]> {
        None
    }

    /// Copies what is there already into the front buffer, to be drawn over.
    fn load(&mut self, _workers: Workers, _front: &Image) {}

    fn show(&mut self, workers: Workers, buffers: &Buffers);

    /// Changes whenever there is something new to show.
    fn revision(&self, buffers: &Buffers) -> u64 {
        buffers.front.revision()
    }
}

/// A set of buffers that contexts bind, with the window that shows them.
pub struct Surface {
    pub config: SurfaceConfig,
    state: Mutex<State>,
}

struct State {
    buffers: Buffers,
    window: Box<dyn Window>,
    /// Loading waits for the first use, since OSMesa programs describe a buffer's rows only after they bind it.
    loaded: bool,
    /// The revision that the window has.
    shown: Option<u64>,
    resizes: u64,
}

impl State {
    fn show(&mut self, workers: Workers) {
        self.shown = Some(self.window.revision(&self.buffers));
        self.window.show(workers, &self.buffers);
    }
}

impl Surface {
    pub fn new(config: SurfaceConfig, size: [usize; 2], window: Box<dyn Window>) -> Result<Arc<Self>, OutOfMemory> {
        let state = State { buffers: Buffers::new(&config, size)?, window, loaded: false, shown: None, resizes: 0 };
        Ok(Arc::new(Self { config, state: Mutex::new(state) }))
    }

    /// The images, ready to be drawn to or read.
    pub fn buffers(&self, workers: Workers) -> Buffers {
        let state = &mut *self.state.lock();
        if !state.loaded {
            state.window.load(workers, &state.buffers.front);
            (state.loaded, state.shown) = (true, Some(state.window.revision(&state.buffers)));
        }
        state.buffers.clone()
    }

    /// Follows the window's size, and returns it. Short of memory, the old buffers stay.
    pub fn follow_window(&self) -> [usize; 2] {
        let state = &mut *self.state.lock();
        if let Some(size) = state.window.size().filter(|&size| size != state.buffers.size())
            && let Ok(buffers) = Buffers::new(&self.config, size)
        {
            (state.buffers, state.loaded) = (buffers, false);
            state.resizes += 1;
        }
        state.buffers.size()
    }

    /// Shows the buffers in another window from now on.
    pub fn set_window(&self, window: Box<dyn Window>) {
        let mut state = self.state.lock();
        (state.window, state.shown) = (window, None);
    }

    /// Takes the window's pixels for the front buffer when that is next used.
    pub fn reload(&self) {
        self.state.lock().loaded = false;
    }

    /// Shows the front buffer if it has changed. Draws to it must have been flushed.
    pub fn present(&self, workers: Workers) {
        let mut state = self.state.lock();
        if state.loaded && state.shown != Some(state.window.revision(&state.buffers)) {
            state.show(workers);
        }
    }

    /// Copies the back buffer to the front and shows it. An exchange would be cheaper, but programs that grew up on
    /// Mesa read the back buffer after a swap.
    pub fn swap(&self, workers: Workers) {
        if !self.config.double_buffered {
            return self.present(workers);
        }
        let Buffers { front, back, .. } = self.buffers(workers);
        if Arc::as_ptr(&front) < Arc::as_ptr(&back) {
            let mut target = front.write();
            target.words.copy_from_slice(&back.read().words);
        } else {
            let source = back.read();
            front.write().words.copy_from_slice(&source.words);
        }
        self.state.lock().show(workers);
    }
}

/// The default framebuffer of a context. Without surfaces it is undefined.
#[derive(Default)]
pub struct Surfaces {
    /// That of the draw surface, except that the context decides whether there is a back buffer.
    pub config: SurfaceConfig,
    pub draw: Option<Arc<Surface>>,
    pub read: Option<Arc<Surface>>,
    /// How often the draw surface had been resized when the context last looked, and `None` until it has had one.
    resizes: Option<u64>,
}

impl Context {
    /// What converts this context's pixels.
    pub(crate) fn workers(&self) -> Workers {
        Workers { level: self.renderer.level(), threads: self.renderer.threads() }
    }

    /// Makes the surfaces the default framebuffer. The first one sets the viewport and the scissor box (2.11.1, 4.1.2).
    pub(crate) fn bind_surfaces(&mut self, draw: Option<Arc<Surface>>, read: Option<Arc<Surface>>) {
        self.draw_pending();
        self.renderer.flush();
        if let Some(draw) = &draw {
            self.surfaces.config =
                SurfaceConfig { double_buffered: self.surfaces.config.double_buffered, ..draw.config };
        }
        let is_first = self.surfaces.resizes.is_none();
        (self.surfaces.draw, self.surfaces.read) = (draw, read);
        self.refresh_surfaces();
        self.dirty |= Dirty::FRAMEBUFFER;
        if let Some(draw) = self.surfaces.draw.as_ref().filter(|_| is_first) {
            let [width, height] = draw.state.lock().buffers.size();
            let whole = [0, 0, width as GLint, height as GLint];
            self.viewport(whole).and_then(|()| self.scissor(whole)).expect("a surface's size is not negative");
        }
    }

    /// Notices that a window was resized.
    pub(crate) fn refresh_surfaces(&mut self) {
        let Surfaces { draw: Some(draw), read: Some(read), .. } = &self.surfaces else { return };
        if !Arc::ptr_eq(draw, read) {
            read.follow_window();
        }
        draw.follow_window();
        let resizes = Some(draw.state.lock().resizes);
        self.dirty.update(Dirty::FRAMEBUFFER, &mut self.surfaces.resizes, resizes);
    }

    /// Completes all drawing and shows the front buffer (5.5). Nothing runs in the background, so the two are one.
    #[gl("Flush", "Finish", unlisted)]
    pub(crate) fn present(&mut self) {
        self.draw_pending();
        self.renderer.flush();
        if let Some(surface) = &self.surfaces.draw {
            surface.present(self.workers());
        }
    }
}
