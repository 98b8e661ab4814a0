//! Valid shaders and assembly programs, so that arbitrary calls meet programs that are bound and have uniforms.

use std::ffi::CStr;
use std::ptr;

use softgl::capi::{
    glAttachShader, glBindProgramARB, glCompileShader, glCreateProgram, glCreateShader, glEnable, glLinkProgram,
    glProgramStringARB, glShaderSource, glUseProgram,
};
use softgl::gl;

use super::fixture::Input;

pub const VERTEX_SHADER: &CStr = c"#version 120
attribute vec4 offset; attribute mat2 turn;
uniform vec4 table[6]; uniform int index; uniform mat2x3 stretch; uniform sampler2D heights;
varying vec4 shade;
void main() {
    shade = table[index] + offset + texture2DLod(heights, turn * gl_MultiTexCoord0.xy, offset.w);
    gl_FrontColor = gl_Color * gl_LightSource[index].diffuse;
    gl_BackColor = vec4(stretch * gl_Normal.xy, 1);
    gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;
    gl_PointSize = table[0].x;
    gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
    gl_Position = ftransform();
}";

pub const FRAGMENT_SHADER: &CStr = c"#version 120
uniform sampler2D image; uniform float bias; uniform bool cuts; uniform ivec2 steps; uniform mat4 mixer;
void main() {
    vec4 color = gl_Color + texture2DProj(image, gl_TexCoord[0], bias) + vec4(gl_PointCoord, dFdx(gl_FragCoord.zw));
    for (int i = steps.x; i < steps.y; i++) color = mixer * color;
    if (cuts && color.a < 0.5) discard;
    gl_FragData[0] = color;
    gl_FragDepth = gl_FrontFacing ? color.r : bias;
}";

const ES_VERTEX_SHADER: &CStr = c"attribute vec4 offset; attribute mat2 turn;
uniform vec4 table[6]; uniform int index;
varying vec4 shade;
void main() {
    shade = table[index] + vec4(turn[0], turn[1]);
    gl_PointSize = table[0].x + 3.0;
    gl_Position = offset;
}";

const ES_FRAGMENT_SHADER: &CStr = c"precision mediump float;
uniform sampler2D image; uniform float bias;
varying vec4 shade;
void main() { gl_FragColor = shade + texture2D(image, gl_PointCoord, bias); }";

/// Some of the names in the shaders, and some that are nearly theirs.
pub const NAMES: &[&CStr] = &[
    c"offset",
    c"turn",
    c"table",
    c"table[5]",
    c"table[4294967296]",
    c"table[",
    c"image",
    c"gl_Vertex",
    c"Block",
    c"shade",
    c"color",
    c"gl_Position",
    c"",
    c"\xFF",
];

const VERTEX_PROGRAM: &str = "!!ARBvp1.0
PARAM table[] = { program.env[0..3], state.matrix.program[1] }; ADDRESS index;
ARL index.x, vertex.attrib[6].x;
ADD result.position, vertex.position, program.local[0];
MOV result.color, table[index.x + 1];
MOV result.pointsize, program.local[1];
MOV result.texcoord, vertex.texcoord;
END";

const FRAGMENT_PROGRAM: &str = "!!ARBfp1.0
OPTION ARB_fog_exp; TEMP color;
TXB color, fragment.texcoord, texture[1], 2D;
KIL program.env[1];
MAD_SAT result.color, color, program.local[0], fragment.color;
END";

/// Binds a shader for one stage or both, or an assembly program.
pub fn bind(input: &mut Input) {
    let vertex = (gl::VERTEX_SHADER, VERTEX_SHADER);
    let fragment = (gl::FRAGMENT_SHADER, FRAGMENT_SHADER);
    match input.below(8) {
        6 | 7 => use_shaders(&[(gl::VERTEX_SHADER, ES_VERTEX_SHADER), (gl::FRAGMENT_SHADER, ES_FRAGMENT_SHADER)]),
        0 => use_shaders(&[vertex]),
        1 => use_shaders(&[fragment]),
        2 => use_assembly(gl::VERTEX_PROGRAM_ARB, 1, VERTEX_PROGRAM),
        3 => use_assembly(gl::FRAGMENT_PROGRAM_ARB, 2, FRAGMENT_PROGRAM),
        _ => use_shaders(&[vertex, fragment]),
    }
}

fn use_shaders(stages: &[(u32, &CStr)]) {
    let program = unlinked_program(stages);
    // SAFETY: no pointers.
    unsafe {
        glLinkProgram(program);
        glUseProgram(program);
    }
}

pub fn unlinked_program(stages: &[(u32, &CStr)]) -> u32 {
    // SAFETY: each source is one terminated string.
    unsafe {
        let program = glCreateProgram();
        for (stage, source) in stages {
            let shader = glCreateShader(*stage);
            glShaderSource(shader, 1, &source.as_ptr(), ptr::null());
            glCompileShader(shader);
            glAttachShader(program, shader);
        }
        program
    }
}

fn use_assembly(target: u32, name: u32, text: &str) {
    // SAFETY: the text has the length that is given.
    unsafe {
        glBindProgramARB(target, name);
        glProgramStringARB(target, gl::PROGRAM_FORMAT_ASCII_ARB, text.len() as i32, text.as_ptr().cast());
        glEnable(target);
    }
}

#[cfg(test)]
mod tests {
    use softgl::capi::glGetError;

    use super::super::fixture::Fixture;
    use super::{Input, bind, gl};

    #[test]
    fn every_program_is_valid() {
        for choice in 0..8 {
            // The last two are in GLSL ES, and the same two numbers choose contexts of OpenGL ES 2.0 and 3.0.
            let profile = if choice < 6 { 0 } else { choice };
            let _context = Fixture::of_any_profile(&mut Input(&[profile]));
            bind(&mut Input(&[choice]));
            // SAFETY: no pointers.
            assert_eq!(unsafe { glGetError() }, gl::NO_ERROR, "choice {choice}");
        }
    }
}
