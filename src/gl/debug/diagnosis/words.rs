//! Numbers and state as the messages word them.

use std::fmt;

use crate::gl::prelude::{GLuint, Name, Token};
use image::Rect;
use ir::Stage;
use render::pipeline::inspect::{Loss, Stored};
use render::pipeline::{FragmentState, Merge, Polygons, StencilFace};

pub fn name_of_loss(loss: Loss) -> &'static str {
    match loss {
        Loss::NotFinite => "not finite",
        Loss::Clipped => "clipped",
        Loss::Outside => "outside the viewport",
        Loss::NoArea => "without area",
        Loss::Culled => "culled",
        Loss::Scissor => "outside the scissor",
        Loss::Discard => "discarded by the shader",
        Loss::Alpha => "failed alpha",
        Loss::Stencil => "failed stencil",
        Loss::Depth => "failed depth",
        Loss::Mask => "masked",
    }
}

pub fn name_of_stage(stage: Stage) -> &'static str {
    match stage {
        Stage::Vertex => "vertex",
        Stage::Geometry => "geometry",
        Stage::Fragment => "fragment",
    }
}

/// A number of things, and the singular of their name.
pub struct Count(pub u64, pub &'static str);

impl fmt::Display for Count {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

/// A 32-bit integer or float, with the fewest digits that tell it from others.
pub struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let whole = self.0 as i64;
        match whole as f64 == self.0 && whole.unsigned_abs() <= u32::MAX.into() {
            true => write!(formatter, "{whole}"),
            false => write!(formatter, "{:?}", self.0 as f32),
        }
    }
}

pub fn number(value: f32) -> Number {
    Number(value.into())
}

pub fn vector<T: Copy + Into<f64>>(components: &[T]) -> String {
    let components: Vec<_> = components.iter().map(|&component| Number(component.into()).to_string()).collect();
    format!("({})", components.join(", "))
}

pub fn rectangle(Rect { x0, y0, x1, y1 }: Rect) -> String {
    format!("{}x{} at {x0},{y0}", i64::from(x1) - i64::from(x0), i64::from(y1) - i64::from(y0))
}

pub fn framebuffer(name: GLuint) -> String {
    if name == 0 { "the default framebuffer".to_owned() } else { format!("framebuffer {name}") }
}

pub fn stored(Stored { color, depth, stencil }: &Stored) -> String {
    let parts = [
        color.map(|color| format!("colour {}", vector(&color))),
        depth.map(|depth| format!("depth {}", number(depth))),
        stencil.map(|stencil| format!("stencil {stencil}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

pub fn culling(polygons: &Polygons) -> String {
    let faces = match polygons.cull {
        [true, true] => "GL_FRONT_AND_BACK",
        [true, false] => "GL_FRONT",
        [false, _] => "GL_BACK",
    };
    let front = if polygons.front_is_clockwise { "GL_CW" } else { "GL_CCW" };
    format!("GL_CULL_FACE is enabled, glCullFace is {faces} and glFrontFace is {front}")
}

pub fn stencil_test(faces: [StencilFace; 2]) -> String {
    let [front, back] = faces.map(|StencilFace { compare, reference, value_mask, .. }| {
        format!("{}, reference {reference}, mask {value_mask:#x}", Name(compare.token()))
    });
    if front == back { front } else { format!("{front} for front faces and {back} for back faces") }
}

/// `None` if a fragment's colour replaces that of this draw buffer.
pub fn merge(state: &FragmentState, draw_buffer: u8) -> Option<String> {
    match state.merge {
        Merge::Blend { rgb, .. } if state.blended >> draw_buffer & 1 != 0 => Some(format!(
            "blending ({}, {}, {})",
            Name(rgb.equation.token()),
            name_in_use(rgb.source),
            name_in_use(rgb.destination)
        )),
        Merge::Logic(table) => Some(format!("the logic operation {}", Name(crate::gl::CLEAR + u32::from(table)))),
        _ => None,
    }
}

/// A token by its name in one use. Small values, such as those of the primitives, have no distinct name.
pub fn name_in_use<T: Token>(value: T) -> String {
    let row = T::TOKENS.iter().find(|row| row.0 == value.token());
    format!("GL_{}", row.expect("every value has a row").1)
}
