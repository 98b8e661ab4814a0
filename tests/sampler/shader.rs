//! The GLSL program that does a case's lookup.

use std::ffi::CString;
use std::ptr;

use softgl::capi::*;
use softgl::gl;

use crate::case::{Case, Operand, Shader, Stage};

/// GLSL 1.20 has the lookups of OpenGL 2.1, each by a name of its own. The others need 3.30.
fn needs_330(case: &Case, shader: &Shader) -> bool {
    let images = &case.images;
    let is_cube_shadow = case.compares() && images.target == gl::TEXTURE_CUBE_MAP;
    images.layer_axis().is_some() || images.integers().is_some() || is_cube_shadow || shader.offset != [0; 3]
}

fn dimensionality(case: &Case) -> &'static str {
    match case.images.target {
        gl::TEXTURE_1D => "1D",
        gl::TEXTURE_2D => "2D",
        gl::TEXTURE_3D => "3D",
        gl::TEXTURE_CUBE_MAP => "Cube",
        gl::TEXTURE_RECTANGLE => "2DRect",
        gl::TEXTURE_1D_ARRAY => "1DArray",
        _ => "2DArray",
    }
}

fn function(case: &Case, shader: &Shader) -> String {
    let kind = match shader.operand {
        Operand::Unused | Operand::Bias => "",
        Operand::Level => "Lod",
        Operand::GradientScale => "Grad",
    };
    if needs_330(case, shader) {
        return format!("texture{kind}{}", if shader.offset == [0; 3] { "" } else { "Offset" });
    }
    let prefix = if case.compares() { "shadow" } else { "texture" };
    format!("{prefix}{}{kind}{}", dimensionality(case), if kind == "Grad" { "ARB" } else { "" })
}

/// The call, in terms of the vectors `at`, `along_x` and `along_y` and the numbers `value` and `reference`.
fn call(case: &Case, shader: &Shader) -> String {
    let images = &case.images;
    let axes = if images.target == gl::TEXTURE_CUBE_MAP { 3 } else { images.axes() };
    let coordinates = axes + usize::from(images.layer_axis().is_some());
    let first = |vector: &str, count: usize| format!("{vector}.{}", &"xyz"[..count]);
    let mut arguments = vec![match (case.compares(), coordinates) {
        (false, _) => first("at", coordinates),
        (true, 3) => "vec4(at, reference)".into(),
        (true, _) => "vec3(at.xy, reference)".into(),
    }];
    match shader.operand {
        Operand::Level => arguments.push("value".into()),
        Operand::GradientScale => {
            arguments.extend(["along_y", "along_x"].map(|side| format!("{} * exp2(value)", first(side, axes))));
        }
        Operand::Unused | Operand::Bias => {}
    }
    if shader.offset != [0; 3] {
        let [x, y, z] = shader.offset;
        arguments.push(first(&format!("ivec3({x}, {y}, {z})"), axes));
    }
    if shader.operand == Operand::Bias {
        arguments.push("value".into());
    }
    format!("{}(image, {})", function(case, shader), arguments.join(", "))
}

/// The sources of the vertex and the fragment shader. The second texture coordinates are the pixel's.
fn sources(case: &Case, shader: &Shader) -> [String; 2] {
    let version = match needs_330(case, shader) {
        true => "#version 330 compatibility",
        false => "#version 120\n#extension GL_ARB_shader_texture_lod : require",
    };
    let prefix = case.images.integers().map_or("", |integers| if integers.signed { "i" } else { "u" });
    let sampler = format!("{prefix}sampler{}{}", dimensionality(case), if case.compares() { "Shadow" } else { "" });
    let call = call(case, shader);
    let color = if case.images.integers().is_some() {
        // A float holds half of an integer exactly.
        format!("vec4(high_half ? {call} >> 16 : {call} & {prefix}vec4(0xFFFF))")
    } else if case.compares() && needs_330(case, shader) {
        format!("vec4(vec3({call}), 1.0)")
    } else {
        call
    };
    let divisor = if case.images.target == gl::TEXTURE_CUBE_MAP { "1.0" } else { "coordinates.w" };
    let look_up = format!(
        "uniform {sampler} image;
        uniform vec3 values, along_x, along_y;
        uniform bool high_half;
        vec4 look_up(vec4 coordinates, vec2 pixel) {{
            vec3 at = coordinates.xyz / {divisor};
            float value = dot(values, vec3(1.0, pixel));
            float reference = 0.113 + 0.1217 * pixel.x;
            return {color};
        }}"
    );
    let (vertex_functions, passed, fragment_functions, color) = match shader.stage {
        Stage::Vertex => (&*look_up, "look_up(gl_MultiTexCoord0, gl_MultiTexCoord1.xy)", "", "passed"),
        Stage::Fragment => ("", "gl_MultiTexCoord0", &*look_up, "look_up(passed, floor(gl_FragCoord.xy))"),
    };
    let head = format!("{version}\nvarying vec4 passed;");
    [
        format!("{head} {vertex_functions} void main() {{ gl_Position = gl_Vertex; passed = {passed}; }}"),
        format!("{head} {fragment_functions} void main() {{ gl_FragColor = {color}; }}"),
    ]
}

/// Makes the program current, and returns the location of the switch between the halves of integers.
pub fn use_program(case: &Case, shader: &Shader) -> i32 {
    // SAFETY: each pointer is to as much memory as its call reads or writes.
    unsafe {
        let program = glCreateProgram();
        for (kind, source) in [gl::VERTEX_SHADER, gl::FRAGMENT_SHADER].into_iter().zip(sources(case, shader)) {
            let object = glCreateShader(kind);
            glShaderSource(object, 1, &CString::new(&*source).unwrap().as_ptr(), ptr::null());
            glCompileShader(object);
            let (mut log, mut length) = ([0_u8; 1000], 0);
            glGetShaderInfoLog(object, log.len() as i32, &mut length, log.as_mut_ptr().cast());
            assert_eq!(String::from_utf8_lossy(&log[..length as usize]), "", "{source}");
            glAttachShader(program, object);
        }
        glLinkProgram(program);
        glUseProgram(program);
        let [_, along_x, along_y] = &case.mapping;
        glUniform3fv(glGetUniformLocation(program, c"values".as_ptr()), 1, shader.value.as_ptr());
        glUniform3fv(glGetUniformLocation(program, c"along_x".as_ptr()), 1, along_x.as_ptr());
        glUniform3fv(glGetUniformLocation(program, c"along_y".as_ptr()), 1, along_y.as_ptr());
        glGetUniformLocation(program, c"high_half".as_ptr())
    }
}
