//! What GLX and EGL need of an X server: its visuals, and drawables to put frames in. Only the core protocol and
//! MIT-SHM are used.
//!
//! | File | Its job |
//! | --- | --- |
//! | `library`, `xcb` | Loading the system's libraries; requests and replies as bytes |
//! | `protocol`, `setup` | The layout of our requests; the screens and visuals |
//! | `connection` | Questions about drawables |
//! | `xlib` | The program's `Display`, and its error handlers |
//! | `window`, `segment`, `font` | Frames to and from a drawable; shared memory; glyphs |

mod connection;
mod font;
mod library;
mod protocol;
mod segment;
mod setup;
mod window;
mod xcb;
mod xlib;

pub use connection::{Connection, Drawable, DrawableKind, Extension, ReservedId};
pub use font::Glyph;
pub use setup::Visual;
pub use window::XWindow;
pub use x11_dl::xlib::{Display, XID};
pub use xcb::is_loaded;
pub use xlib::{XDisplay, XError, is_display};
