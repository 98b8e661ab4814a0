//! The GLSL program that does a case's lookup.

use std::ffi::CString;
use std::ptr;

use softgl::capi::*;
use softgl::gl;

use crate::case::{Case, Operand, Shader, Stage};

fn dimensionality(case: &Case) -> &'static str {
    match case.images.target {
        gl::TEXTURE_1D => "1D",
        gl::TEXTURE_2D => "2D",
        gl::TEXTURE_3D => "3D",
        gl::TEXTURE_CUBE_MAP => "Cube",
        _ => "2DRect",
    }
}

/// The call, in terms of the vectors `at`, `along_x` and `along_y` and the numbers `value` and `reference`.
fn call(case: &Case, shader: &Shader) -> String {
    let axes = &"xyz"[..if case.images.target == gl::TEXTURE_CUBE_MAP { 3 } else { case.images.axes() }];
    let (prefix, coordinates) =
        if case.compares() { ("shadow", "vec3(at.xy, reference)".into()) } else { ("texture", format!("at.{axes}")) };
    let (suffix, operands) = match shader.operand {
        Operand::Unused => ("", String::new()),
        Operand::Bias => ("", ", value".into()),
        Operand::Level => ("Lod", ", value".into()),
        Operand::GradientScale => ("GradARB", format!(", along_y.{axes} * exp2(value), along_x.{axes} * exp2(value)")),
    };
    format!("{prefix}{}{suffix}(image, {coordinates}{operands})", dimensionality(case))
}

/// The sources of the vertex and the fragment shader. The second texture coordinates are the pixel's.
fn sources(case: &Case, shader: &Shader) -> [String; 2] {
    let sampler = format!("sampler{}{}", dimensionality(case), if case.compares() { "Shadow" } else { "" });
    let call = call(case, shader);
    let divisor = if case.images.target == gl::TEXTURE_CUBE_MAP { "1.0" } else { "coordinates.w" };
    let look_up = format!(
        "uniform {sampler} image;
        uniform vec3 values, along_x, along_y;
        vec4 look_up(vec4 coordinates, vec2 pixel) {{
            vec3 at = coordinates.xyz / {divisor};
            float value = dot(values, vec3(1.0, pixel));
            float reference = 0.113 + 0.1217 * pixel.x;
            return {call};
        }}"
    );
    let (vertex_functions, passed, fragment_functions, color) = match shader.stage {
        Stage::Vertex => (&*look_up, "look_up(gl_MultiTexCoord0, gl_MultiTexCoord1.xy)", "", "passed"),
        Stage::Fragment => ("", "gl_MultiTexCoord0", &*look_up, "look_up(passed, floor(gl_FragCoord.xy))"),
    };
    let head = "#version 120\n#extension GL_ARB_shader_texture_lod : require\nvarying vec4 passed;";
    [
        format!("{head} {vertex_functions} void main() {{ gl_Position = gl_Vertex; passed = {passed}; }}"),
        format!("{head} {fragment_functions} void main() {{ gl_FragColor = {color}; }}"),
    ]
}

/// Makes the program current, with its uniforms set.
pub fn use_program(case: &Case, shader: &Shader) {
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
    }
}
