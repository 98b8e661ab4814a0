//! The buffers of the default framebuffer, and the moment at which they are shown.
//!
//! Drawing always goes to our own images. A [`Window`] stands for whatever the user looks at, be it an array or an X
//! drawable, and is read and written only here. So the pipeline has one kind of target, and never holds a pointer
//! that the program could free.
//!
//! A window can run the host's code, such as its handler for a lost connection, so it is never called under a lock.

use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use parking_lot::Mutex;

use crate::gl::prelude::{Context, Dirty, GLint};
use image::{Channels, Encoding, Format, Image, OutOfMemory, Plane, Transfer, Workers};

/// Which buffers a surface has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SurfaceConfig {
    pub color: Format,
    pub double_buffered: bool,
    /// 0, 16, 24, or 32 in a float.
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
        let encoding = match self.depth_bits {
            16 => Encoding::Unorm16,
            32 => Encoding::Float,
            _ => Encoding::Unorm24,
        };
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

    fn has_two_colors(&self) -> bool {
        !Arc::ptr_eq(&self.front, &self.back)
    }

    /// Buffers of another size, with the same pixels where both have one. A frame may be half drawn.
    fn resized(&self, config: &SurfaceConfig, size: [usize; 2], workers: Workers) -> Result<Self, OutOfMemory> {
        let new = Self::new(config, size)?;
        let common = [self.width.min(new.width), self.height.min(new.height)];
        for (from, to) in self.images().zip(new.images()) {
            for plane in [Plane::Color, Plane::Depth, Plane::Stencil].into_iter().filter(|&plane| from.has(plane)) {
                image::copy(workers, plane, from.at([0; 3]), to.at([0; 3]), common, &Transfer::NONE)?;
            }
        }
        Ok(new)
    }

    fn images(&self) -> impl Iterator<Item = &Arc<Image>> {
        let back = self.has_two_colors().then_some(&self.back);
        [Some(&self.front), back, self.depth_stencil.as_ref(), self.accum.as_ref()].into_iter().flatten()
    }
}

/// Why a window is asked for its pixels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Load {
    FirstUse,
    /// Something other than GL may have drawn to it.
    Overdrawn,
}

/// Where the front buffer is seen.
pub trait Window: Send + Sync {
    /// Whether its size changes behind our back.
    fn is_resizable(&self) -> bool {
        false
    }

    /// The size now, if it is resizable and still exists.
    fn size(&self) -> Option<[usize; 2]> {
        None
    }

    /// Copies what is there already into the front buffer, to be drawn over, and says whether it did.
    fn load(&self, _workers: Workers, _front: &Image, _reason: Load) -> bool {
        false
    }

    fn show(&self, workers: Workers, buffers: &Buffers);

    /// Changes whenever there is something new to show.
    fn revision(&self, buffers: &Buffers) -> u64 {
        buffers.front.revision()
    }
}

/// A set of buffers that contexts bind, with the window that shows them.
pub struct Surface {
    pub config: SurfaceConfig,
    is_resizable: bool,
    state: Mutex<State>,
}

struct State {
    buffers: Buffers,
    window: Arc<dyn Window>,
    /// Loading waits for the next use, since OSMesa programs describe a buffer's rows only after they bind it.
    pending_load: Option<Load>,
    /// The revision that the window has.
    shown: Option<u64>,
    /// Whether the buffers were used since the last flush or swap. The use that begins a frame looks at the window's
    /// size: any earlier look would miss what the program does between two frames.
    is_in_frame: bool,
}

impl State {
    fn revision(&self) -> Option<u64> {
        Some(self.window.revision(&self.buffers))
    }

    fn has_news(&self) -> bool {
        self.pending_load.is_none() && self.shown != self.revision()
    }
}

impl Surface {
    pub fn new(config: SurfaceConfig, size: [usize; 2], window: Arc<dyn Window>) -> Result<Arc<Self>, OutOfMemory> {
        Ok(Self::with_buffers(config, Buffers::new(&config, size)?, window))
    }

    /// A surface of fixed size with one colour image, which is its back buffer too if the configuration has one.
    pub fn unswapped(
        config: SurfaceConfig,
        size: [usize; 2],
        window: Arc<dyn Window>,
    ) -> Result<Arc<Self>, OutOfMemory> {
        let buffers = Buffers::new(&SurfaceConfig { double_buffered: false, ..config }, size)?;
        Ok(Self::with_buffers(config, buffers, window))
    }

    fn with_buffers(config: SurfaceConfig, buffers: Buffers, window: Arc<dyn Window>) -> Arc<Self> {
        let is_resizable = window.is_resizable();
        let shown = Some(window.revision(&buffers));
        let state = State { buffers, window, pending_load: Some(Load::FirstUse), shown, is_in_frame: false };
        Arc::new(Self { config, is_resizable, state: Mutex::new(state) })
    }

    /// A surface to take the place of this one, with the same window and bytes but another encoding of 8-bit colours.
    /// Draws to this one must have been flushed.
    pub fn with_encoding(&self, encoding: Encoding, workers: Workers) -> Result<Arc<Self>, OutOfMemory> {
        let config = SurfaceConfig { color: Format::new(self.config.color.channels, encoding), ..self.config };
        let old = self.buffers(workers);
        let images = SurfaceConfig { double_buffered: old.has_two_colors(), ..config };
        let surface = Self::with_buffers(config, old.resized(&images, old.size(), workers)?, self.window());
        surface.state.lock().pending_load = None;
        Ok(surface)
    }

    /// The images, ready to be drawn to or read.
    pub fn buffers(&self, workers: Workers) -> Buffers {
        let mut state = self.state.lock();
        let begins_frame = !std::mem::replace(&mut state.is_in_frame, true);
        let pending_load = state.pending_load.take();
        let mut buffers = state.buffers.clone();
        drop(state);
        if begins_frame && self.is_resizable {
            buffers = self.follow_window(buffers, workers);
        }
        if pending_load.is_some_and(|reason| self.window().load(workers, &buffers.front, reason)) {
            let mut state = self.state.lock();
            state.shown = state.revision();
        }
        buffers
    }

    fn window(&self) -> Arc<dyn Window> {
        self.state.lock().window.clone()
    }

    /// The window's size, which the buffers have when the next frame begins.
    pub fn size(&self) -> [usize; 2] {
        self.window().size().unwrap_or_else(|| self.state.lock().buffers.size())
    }

    /// Short of memory, the old buffers stay.
    fn follow_window(&self, old: Buffers, workers: Workers) -> Buffers {
        let size = self.size();
        let resized = (size != old.size()).then(|| old.resized(&self.config, size, workers).ok());
        let mut state = self.state.lock();
        // Another thread that draws to the window may have been first.
        if let Some(new) = resized.flatten().filter(|_| Arc::ptr_eq(&state.buffers.front, &old.front)) {
            let had_news = state.has_news();
            state.buffers = new;
            state.shown = state.revision().filter(|_| !had_news);
        }
        state.buffers.clone()
    }

    /// Whether the window was resized in the middle of a frame.
    fn is_outgrown(&self) -> bool {
        let state = self.state.lock();
        let size_in_use = state.is_in_frame.then(|| state.buffers.size());
        drop(state);
        size_in_use.is_some_and(|size| size != self.size())
    }

    /// Shows the buffers in another window from now on.
    pub fn set_window(&self, window: Arc<dyn Window>) {
        let mut state = self.state.lock();
        state.window = window;
        state.shown = None;
    }

    /// Takes the window's pixels for the front buffer when that is next used. With a back buffer, programs draw there
    /// and the next swap replaces all.
    pub fn reload(&self) {
        let mut state = self.state.lock();
        if !state.buffers.has_two_colors() {
            state.pending_load = Some(Load::Overdrawn);
        }
    }

    /// Whether it has a back buffer of its own, which only a swap shows.
    pub fn is_swapped(&self) -> bool {
        self.state.lock().buffers.has_two_colors()
    }

    /// Whether the front buffer has changed since it was shown. Draws to it must have been flushed.
    pub fn has_news(&self) -> bool {
        self.state.lock().has_news()
    }

    /// Shows the front buffer if it has changed. Draws to it must have been flushed.
    pub fn present(&self, workers: Workers) {
        if self.has_news() {
            self.show(workers);
        }
    }

    fn show(&self, workers: Workers) {
        let mut state = self.state.lock();
        state.shown = state.revision();
        let window = state.window.clone();
        let buffers = state.buffers.clone();
        drop(state);
        window.show(workers, &buffers);
    }

    /// Copies the back buffer to the front and shows it. An exchange would be cheaper, but programs that grew up on
    /// Mesa read the back buffer after a swap. All of it is shown, since a window may have lost what it had.
    pub fn swap(&self, workers: Workers) {
        if !self.state.lock().buffers.has_two_colors() {
            return self.present(workers);
        }
        let Buffers { front, back, .. } = self.buffers(workers);
        // Images are locked in the order of their addresses.
        if Arc::as_ptr(&front) < Arc::as_ptr(&back) {
            let mut target = front.write();
            workers.copy_bytes(cast_slice(&back.read().words), cast_slice_mut(&mut target.words));
        } else {
            let source = back.read();
            workers.copy_bytes(cast_slice(&source.words), cast_slice_mut(&mut front.write().words));
        }
        self.show(workers);
        self.end_frame();
    }

    fn end_frame(&self) {
        self.state.lock().is_in_frame = false;
    }
}

/// The default framebuffer of a context. Without surfaces it is undefined.
#[derive(Default)]
pub struct Surfaces {
    /// That of the draw surface, with a back buffer only if the context was made for one too.
    pub config: SurfaceConfig,
    pub draw: Option<Arc<Surface>>,
    pub read: Option<Arc<Surface>>,
    pub(super) wants_back_buffer: bool,
    has_had_one: bool,
}

impl Surfaces {
    /// None yet, for a context of this configuration.
    pub fn new(config: SurfaceConfig) -> Self {
        Self { config, wants_back_buffer: config.double_buffered, ..Self::default() }
    }

    /// Each of the two, once, that follows a window's size.
    fn resizable(&self) -> impl Iterator<Item = &Arc<Surface>> {
        let is_other = |read: &&Arc<Surface>| self.draw.as_ref().is_none_or(|draw| !Arc::ptr_eq(draw, read));
        self.draw.iter().chain(self.read.as_ref().filter(is_other)).filter(|surface| surface.is_resizable)
    }
}

impl Context {
    /// What converts this context's pixels.
    pub(crate) fn workers(&self) -> Workers {
        self.renderer.workers()
    }

    /// Makes the surfaces the default framebuffer. The first one sets the viewport and the scissor box (2.11.1, 4.1.2).
    pub(crate) fn bind_surfaces(&mut self, draw: Option<Arc<Surface>>, read: Option<Arc<Surface>>) {
        self.draw_pending();
        self.renderer.flush();
        // The renderer would keep the images of a destroyed surface in memory.
        self.renderer.set_framebuffer(&Default::default());
        self.dirty |= Dirty::FRAMEBUFFER;
        self.surfaces.draw = draw.clone();
        self.surfaces.read = read;
        self.end_frame();

        let Some(draw) = draw else { return };
        let double_buffered = self.surfaces.wants_back_buffer && draw.config.double_buffered;
        self.surfaces.config = SurfaceConfig { double_buffered, ..draw.config };
        if !std::mem::replace(&mut self.surfaces.has_had_one, true) {
            let [width, height] = draw.size();
            let whole = [0, 0, width as GLint, height as GLint];
            self.viewport(whole).and_then(|()| self.scissor(whole)).expect("a surface's size is not negative");
        }
    }

    /// Notices that a window was resized in the middle of a frame.
    pub(crate) fn refresh_surfaces(&mut self) {
        if self.surfaces.resizable().any(|surface| surface.is_outgrown()) {
            self.draw_pending();
            self.renderer.flush();
            self.end_frame();
        }
    }

    /// Makes the next command that uses a window look at its size. Nothing may be queued.
    pub(crate) fn end_frame(&mut self) {
        for surface in self.surfaces.resizable() {
            surface.end_frame();
            self.dirty |= Dirty::FRAMEBUFFER;
        }
    }

    /// Completes all drawing and shows the front buffer (5.5). Nothing runs in the background, so the two are one.
    #[gl("Flush", "Finish", unlisted)]
    pub(crate) fn present(&mut self) {
        self.draw_pending();
        self.renderer.flush();
        self.note_flush();
        if let Some(surface) = self.surfaces.draw.as_ref().filter(|surface| surface.has_news()) {
            surface.show(self.workers());
        }
        self.end_frame();
    }
}
