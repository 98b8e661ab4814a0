//! How many values the vector form of a command reads for a parameter.
//!
//! Each function has the name of a method that takes `Params`, and the entry points of that method call it. A command
//! reads one value for a parameter that is not its own, since the program may have no more.

use super::prelude::{GLenum, gl};

pub fn light(pname: GLenum) -> usize {
    match pname {
        gl::AMBIENT | gl::DIFFUSE | gl::SPECULAR | gl::POSITION => 4,
        gl::SPOT_DIRECTION => 3,
        _ => 1,
    }
}

pub fn light_model(pname: GLenum) -> usize {
    if pname == gl::LIGHT_MODEL_AMBIENT { 4 } else { 1 }
}

pub fn set_material(pname: GLenum) -> usize {
    match pname {
        gl::AMBIENT | gl::DIFFUSE | gl::SPECULAR | gl::EMISSION | gl::AMBIENT_AND_DIFFUSE => 4,
        gl::COLOR_INDEXES => 3,
        _ => 1,
    }
}

pub fn set_fog(pname: GLenum) -> usize {
    if pname == gl::FOG_COLOR { 4 } else { 1 }
}

pub fn point_parameter(pname: GLenum) -> usize {
    if pname == gl::POINT_DISTANCE_ATTENUATION { 3 } else { 1 }
}

pub fn tex_env(pname: GLenum) -> usize {
    if pname == gl::TEXTURE_ENV_COLOR { 4 } else { 1 }
}

pub fn tex_gen(pname: GLenum) -> usize {
    if matches!(pname, gl::OBJECT_PLANE | gl::EYE_PLANE) { 4 } else { 1 }
}

pub fn tex_parameter(pname: GLenum) -> usize {
    if matches!(pname, gl::TEXTURE_SWIZZLE_RGBA | gl::TEXTURE_CROP_RECT_OES) { 4 } else { sampler_parameter(pname) }
}

pub fn sampler_parameter(pname: GLenum) -> usize {
    if pname == gl::TEXTURE_BORDER_COLOR { 4 } else { 1 }
}
