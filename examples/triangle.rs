//! Draws a triangle from Rust, and writes the picture to `triangle.ppm`. `docs/rust.md` shows how to use this file in a
//! crate of your own.
//!
//! ```sh
//! cargo run --release --example triangle
//! ```

// The functions are those of the C interface.
#![allow(unsafe_code)]

use std::error::Error;
use std::ffi::CStr;
use std::{fs, mem, slice};

use softgl::capi::{glBegin, glClear, glClearColor, glColor3f, glEnd, glVertex2f};
use softgl::gl;
use softgl::platform::native::{
    SOFTGL_TOP_DOWN, SoftglConfig, softglCreateContext, softglDestroyContext, softglGetFailure, softglGetPixels,
    softglMakeCurrent,
};

const SIDE: usize = 256;

/// Calls `draw` with a new context, and returns the RGBA pixels of its frame, top row first.
fn render(draw: impl FnOnce()) -> Result<Vec<[u8; 4]>, String> {
    let config = SoftglConfig {
        size: size_of::<SoftglConfig>(),
        width: SIDE as i32,
        height: SIDE as i32,
        flags: SOFTGL_TOP_DOWN,
        // SAFETY: zero is the default of every other field.
        ..unsafe { mem::zeroed() }
    };
    // SAFETY: the configuration's pointers are all null.
    let context = unsafe { softglCreateContext(&config) };
    if context.is_null() || !softglMakeCurrent(context) {
        // SAFETY: the reason is a C string, which lasts until another call fails.
        return Err(unsafe { CStr::from_ptr(softglGetFailure()) }.to_string_lossy().into_owned());
    }
    draw();
    // SAFETY: the frame has this many pixels, and lasts until the context is destroyed.
    let pixels = unsafe { slice::from_raw_parts(softglGetPixels(context).cast(), SIDE * SIDE) }.to_vec();
    softglDestroyContext(context);
    Ok(pixels)
}

fn draw_triangle() {
    // SAFETY: none of these commands takes a pointer.
    unsafe {
        glClearColor(0.0, 0.0, 0.25, 1.0);
        glClear(gl::COLOR_BUFFER_BIT);
        glBegin(gl::TRIANGLES);
        glColor3f(1.0, 0.5, 0.0);
        glVertex2f(-0.9, -0.9);
        glVertex2f(0.9, -0.9);
        glVertex2f(0.0, 0.9);
        glEnd();
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut ppm = format!("P6 {SIDE} {SIDE} 255\n").into_bytes();
    for [red, green, blue, _] in render(draw_triangle)? {
        ppm.extend([red, green, blue]);
    }
    Ok(fs::write("triangle.ppm", ppm)?)
}

#[test]
fn the_triangle_is_orange_and_points_up() {
    let pixels = render(draw_triangle).unwrap();
    let pixel = |x: usize, y: usize| pixels[y * SIDE + x];
    assert_eq!(pixel(30, 30), [0, 0, 64, 255]);
    assert_eq!(pixel(30, 230), [255, 128, 0, 255]);
}
