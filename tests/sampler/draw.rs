//! Draws a case as a program would.

use std::array::from_fn;
use std::ptr;

use softgl::capi::*;
use softgl::gl;
use softgl::platform::native::*;

use crate::case::{Case, Images, SIDE, Scheme, Stage};
use crate::shader;

pub type Picture = [[[f64; 4]; SIDE]; SIDE];

/// The texture's colour at each pixel.
pub fn draw(case: &Case) -> Picture {
    let quality = match case.scheme {
        Scheme::Fastest { .. } => c"aniso=fastest",
        Scheme::Gaussian { nicest: true, .. } => c"aniso=nicest",
        Scheme::Reference { .. } => c"aniso=reference",
        _ => c"aniso=balanced",
    };
    let settings = [quality.as_ptr(), ptr::null()];
    // SAFETY: zeros are a valid configuration, and each pointer is to as much memory as its call reads or writes.
    unsafe {
        let context = softglCreateContext(&SoftglConfig {
            size: size_of::<SoftglConfig>(),
            width: SIDE as i32,
            height: SIDE as i32,
            format: if case.float_frame { SOFTGL_FORMAT_RGBA32F } else { SOFTGL_FORMAT_RGBA8 },
            settings: settings.as_ptr(),
            ..std::mem::zeroed()
        });
        assert!(softglMakeCurrent(context));
        upload(&case.images);
        set_parameters(case);
        let high_half = case.shader.as_ref().map(|shader| shader::use_program(case, shader));
        // A texture that has been probed as often as it has texels gets another layout, which must change nothing.
        let [width, height, _] = case.images.level_size(0);
        let mut picture = draw_times(case, 1 + 12 * width * height / (SIDE * SIDE));
        assert_eq!(draw_times(case, 1), picture);
        if let Some(location) = high_half.filter(|_| case.images.integers().is_some()) {
            glUniform1i(location, 1);
            let high = draw_times(case, 1);
            picture = from_fn(|y| from_fn(|x| from_fn(|i| 65536.0 * high[y][x][i] + picture[y][x][i])));
        }
        assert_eq!(glGetError(), gl::NO_ERROR);
        softglDestroyContext(context);
        picture
    }
}

/// Covers the frame with a triangle, or with a point for each pixel, and reads it.
fn draw_times(case: &Case, times: usize) -> Picture {
    let by_points = case.shader.as_ref().is_some_and(|shader| shader.stage == Stage::Vertex);
    let side = SIDE as f64;
    let vertices = match by_points {
        true => grid([SIDE as i64, SIDE as i64, 1]).map(|[x, y, _]| [x as f64 + 0.5, y as f64 + 0.5]).collect(),
        false => vec![[0.0, 0.0], [2.0 * side, 0.0], [0.0, 2.0 * side]],
    };
    let mut pixels = [[[0.0_f32; 4]; SIDE]; SIDE];
    // SAFETY: each pointer is to as much memory as its call reads or writes.
    unsafe {
        glBegin(if by_points { gl::POINTS } else { gl::TRIANGLES });
        for [x, y] in vertices.repeat(times) {
            glTexCoord4dv(case.coordinates(x, y).as_ptr());
            glMultiTexCoord2d(gl::TEXTURE1, x.floor(), y.floor());
            glVertex2d(2.0 * x / side - 1.0, 2.0 * y / side - 1.0);
        }
        glEnd();
        glReadPixels(0, 0, SIDE as i32, SIDE as i32, gl::RGBA, gl::FLOAT, pixels.as_mut_ptr().cast());
    }
    pixels.map(|row| row.map(|color| color.map(f64::from)))
}

fn upload(images: &Images) {
    let targets = match images.target {
        gl::TEXTURE_CUBE_MAP => gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z,
        target => target..=target,
    };
    for (face, target) in targets.enumerate() {
        for level in 0..=images.last_level() {
            let margin: [i64; 3] = from_fn(|axis| (images.border && axis < images.axes()).into());
            let size = from_fn(|axis| images.level_size(level)[axis] as i64 + 2 * margin[axis]);
            if images.is_compressed() {
                let blocks = grid([(size[0] + 3) / 4, (size[1] + 3) / 4, 1]);
                let blocks = blocks.flat_map(|[x, y, _]| images.block(face, level, [x, y]).to_le_bytes());
                upload_blocks(images, target, level as i32, size, &blocks.collect::<Vec<_>>());
            } else {
                let texels = grid(size).map(|at| images.texel(face, level, from_fn(|axis| at[axis] - margin[axis])));
                let words: Vec<u32> = texels.flat_map(|texel| client_words(images, texel)).collect();
                upload_texels(images, target, level as i32, size, &words);
            }
        }
    }
}

fn grid([width, height, depth]: [i64; 3]) -> impl Iterator<Item = [i64; 3]> {
    (0..width * height * depth).map(move |index| [index % width, index / width % height, index / width / height])
}

/// The format and type in which texels are uploaded. Every element is a word.
fn client_format(images: &Images) -> (u32, u32) {
    match (images.format, images.integers()) {
        (gl::STENCIL_INDEX8, _) => (gl::STENCIL_INDEX, gl::UNSIGNED_INT),
        (gl::DEPTH24_STENCIL8, _) => (gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8),
        (_, Some(integers)) => (gl::RGBA_INTEGER, if integers.signed { gl::INT } else { gl::UNSIGNED_INT }),
        (_, None) => (if images.is_depth() { gl::DEPTH_COMPONENT } else { gl::RGBA }, gl::FLOAT),
    }
}

fn client_words(images: &Images, texel: [f64; 4]) -> impl Iterator<Item = u32> {
    let (format, ty) = client_format(images);
    let words = texel.map(|value| match ty {
        gl::FLOAT => (value as f32).to_bits(),
        gl::UNSIGNED_INT_24_8 => 0xABCD_EF00 | value as u32,
        _ => value as i64 as u32,
    });
    words.into_iter().take(if matches!(format, gl::RGBA | gl::RGBA_INTEGER) { 4 } else { 1 })
}

fn upload_blocks(images: &Images, target: u32, level: i32, size: [i64; 3], bytes: &[u8]) {
    let ([width, height, _], data) = (size.map(|length| length as i32), bytes.as_ptr().cast());
    // SAFETY: the size given is that of the data.
    unsafe { glCompressedTexImage2D(target, level, images.format, width, height, 0, bytes.len() as i32, data) }
}

fn upload_texels(images: &Images, target: u32, level: i32, size: [i64; 3], words: &[u32]) {
    let [width, height, depth] = size.map(|length| length as i32);
    let (internal, border, data) = (images.format as i32, images.border.into(), words.as_ptr().cast());
    let (format, ty) = client_format(images);
    // SAFETY: there is a group of components for each texel.
    unsafe {
        match images.axes() + usize::from(images.layer_axis().is_some()) {
            1 => glTexImage1D(target, level, internal, width, border, format, ty, data),
            2 => glTexImage2D(target, level, internal, width, height, border, format, ty, data),
            _ => glTexImage3D(target, level, internal, width, height, depth, border, format, ty, data),
        }
    }
}

fn set_parameters(case: &Case) {
    let Case { images, filters, detail, scheme, reduction, .. } = case;
    let (degree, sgix_degree) = match *scheme {
        Scheme::Isotropic => (1.0, 1),
        Scheme::Sgix { degree, overridden } => (overridden, degree),
        Scheme::Fastest { degree } | Scheme::Gaussian { degree, .. } | Scheme::Reference { degree } => (degree, 1),
    };
    let parameters = [
        (gl::TEXTURE_MIN_FILTER, filters.min as f32),
        (gl::TEXTURE_MAG_FILTER, filters.mag as f32),
        (gl::TEXTURE_WRAP_S, filters.wrap[0] as f32),
        (gl::TEXTURE_WRAP_T, filters.wrap[1] as f32),
        (gl::TEXTURE_WRAP_R, filters.wrap[2] as f32),
        (gl::TEXTURE_COMPARE_MODE, filters.compare.map_or(gl::NONE, |_| gl::COMPARE_R_TO_TEXTURE) as f32),
        (gl::TEXTURE_COMPARE_FUNC, filters.compare.unwrap_or(gl::LEQUAL) as f32),
        (gl::TEXTURE_BASE_LEVEL, detail.levels[0] as f32),
        (gl::TEXTURE_MAX_LEVEL, detail.levels[1] as f32),
        (gl::TEXTURE_MIN_LOD, detail.range[0]),
        (gl::TEXTURE_MAX_LOD, detail.range[1]),
        (gl::TEXTURE_LOD_BIAS, detail.biases[0]),
        (gl::TEXTURE_LOD_BIAS_S_SGIX, detail.axis_bias[0]),
        (gl::TEXTURE_LOD_BIAS_T_SGIX, detail.axis_bias[1]),
        (gl::TEXTURE_LOD_BIAS_R_SGIX, detail.axis_bias[2]),
        (gl::TEXTURE_MAX_ANISOTROPY_EXT, degree),
        (gl::TEXTURE_MIPMAP_ANISOTROPY_SGIX, sgix_degree as f32),
        (gl::TEXTURE_REDUCTION_MODE_EXT, *reduction as f32),
    ];
    // SAFETY: each pointer is to a colour.
    unsafe {
        for (name, value) in parameters {
            glTexParameterf(images.target, name, value);
        }
        if images.integers().is_some() {
            let color = case.border_color().map(|value| value as i32);
            glTexParameterIiv(images.target, gl::TEXTURE_BORDER_COLOR, color.as_ptr());
        } else {
            glTexParameterfv(images.target, gl::TEXTURE_BORDER_COLOR, filters.border_color.as_ptr());
        }
        if images.format == gl::DEPTH24_STENCIL8 {
            glTexParameteri(images.target, gl::DEPTH_STENCIL_TEXTURE_MODE, gl::STENCIL_INDEX as i32);
        }
        if matches!(images.format, gl::STENCIL_INDEX8 | gl::DEPTH24_STENCIL8) {
            glTexParameteri(images.target, gl::DEPTH_TEXTURE_MODE, gl::RED as i32);
        }
        glTexEnvf(gl::TEXTURE_FILTER_CONTROL, gl::TEXTURE_LOD_BIAS, detail.biases[1]);
        glTexEnvi(gl::TEXTURE_ENV, gl::TEXTURE_ENV_MODE, gl::COMBINE as i32);
        glTexEnvi(gl::TEXTURE_ENV, gl::COMBINE_RGB, gl::REPLACE as i32);
        glTexEnvi(gl::TEXTURE_ENV, gl::COMBINE_ALPHA, gl::REPLACE as i32);
        if filters.seamless {
            glEnable(gl::TEXTURE_CUBE_MAP_SEAMLESS);
        }
        if case.shader.is_none() {
            glEnable(images.target);
        }
    }
}
