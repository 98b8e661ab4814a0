//! What works on the current context: waiting (GLX 3.3.9), fonts (3.3.11), swap control, and the queries that
//! libglvnd answers itself unless a program has looked them up through EGL.

use std::ffi::{c_int, c_uint};
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;

use x11_dl::glx::{GLX_BAD_CONTEXT, GLX_BAD_VALUE};

use crate::gl;
use crate::platform::context as current;
use crate::platform::glx::context::{self, Binding, Handle, current_binding};
use crate::platform::glx::display;
use crate::platform::glx::drawable::MAX_SWAP_INTERVAL;
use crate::platform::glx::error::{Error, Opcode};
use crate::platform::handles::handle_of;
use crate::platform::x11::{Display, Glyph, XID};

/// Runs an entry point on the current display, and says whether it succeeded. Without one the result is `None`.
pub(super) fn entry(opcode: Opcode, work: impl FnOnce(&Binding) -> Result<(), Error>) -> Option<bool> {
    let binding = current_binding().filter(|binding| !binding.display.connection.is_closed())?;
    // SAFETY: the display is open.
    Some(unsafe { display::entry(binding.display.raw(), opcode, false, |_| work(&binding).map(|()| true)) })
}

pub extern "C" fn glXWaitGL() {
    entry(Opcode::WaitGl, |_| context::flush_current());
}

pub extern "C" fn glXWaitX() {
    entry(Opcode::WaitX, |binding| {
        binding.display.connection.sync();
        context::flush_current().map(|()| current::wait_native())
    });
}

pub extern "C" fn glXUseXFont(font: XID, first: c_int, count: c_int, base: c_int) {
    /// A font has no more glyphs than this.
    const MOST_GLYPHS: c_int = 1 << 16;
    entry(Opcode::UseXFont, |binding| {
        if current::with_current(|gl| gl.lists.is_compiling()) == Some(true) {
            return Err(Error::GlxBadContextState);
        }
        context::flush_current()?;
        let codes = (0..count.min(MOST_GLYPHS)).map(|offset| first.wrapping_add(offset));
        let glyphs = binding.display.connection.glyphs(font, codes).ok_or(Error::BadFont(font))?;
        for (offset, glyph) in (0..).zip(glyphs) {
            current::with_current(|gl| {
                let defined = define_list(gl, base.wrapping_add(offset) as u32, glyph);
                defined.unwrap_or_else(|error| gl.report("glXUseXFont", error));
            });
        }
        Ok(())
    });
}

/// A character that the font lacks gets an empty list.
fn define_list(context: &mut gl::Context, name: u32, glyph: Option<Glyph>) -> gl::Result {
    context.new_list(name, gl::COMPILE)?;
    let recorded = glyph.map_or(Ok(()), |Glyph { size, origin, advance, bits }| {
        context.record_bitmap(size, origin, [advance, 0.0], bits)
    });
    context.end_list().and(recorded)
}

pub extern "C" fn glXSwapIntervalMESA(interval: c_uint) -> c_int {
    match current_binding().as_ref().and_then(Binding::draw) {
        _ if interval > MAX_SWAP_INTERVAL => GLX_BAD_VALUE,
        None => GLX_BAD_CONTEXT,
        Some(draw) => {
            draw.swap_interval.store(interval, Relaxed);
            0
        }
    }
}

pub extern "C" fn glXSwapIntervalSGI(interval: c_int) -> c_int {
    if interval > 0 { glXSwapIntervalMESA(interval as c_uint) } else { GLX_BAD_VALUE }
}

pub extern "C" fn glXGetSwapIntervalMESA() -> c_int {
    current_binding().as_ref().and_then(Binding::draw).map_or(0, |draw| draw.swap_interval.load(Relaxed) as c_int)
}

pub extern "C" fn glXGetCurrentContext() -> Handle {
    current::current::<context::GlxContext>().map_or(ptr::null_mut(), |glx| handle_of(&glx))
}

pub extern "C" fn glXGetCurrentDisplay() -> *mut Display {
    current_binding().map_or(ptr::null_mut(), |binding| binding.display.raw())
}

pub extern "C" fn glXGetCurrentDrawable() -> XID {
    current_binding().map_or(0, |binding| binding.ids[0])
}

pub extern "C" fn glXGetCurrentReadDrawable() -> XID {
    current_binding().map_or(0, |binding| binding.ids[1])
}
