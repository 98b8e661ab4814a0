//! Valid objects of OpenGL 3.3, so that arbitrary calls meet a geometry shader, a uniform block, transform feedback,
//! the later kinds of texture, a layered framebuffer and active queries.

use std::ffi::CStr;
use std::ptr;

use softgl::capi::{
    glActiveTexture, glBeginQuery, glBeginTransformFeedback, glBindBuffer, glBindBufferBase, glBindFramebuffer,
    glBindTexture, glBindVertexArray, glBufferData, glDrawArraysInstanced, glDrawBuffers, glEnableVertexAttribArray,
    glFramebufferTexture, glGenBuffers, glGenFramebuffers, glGenQueries, glGenTextures, glGenVertexArrays,
    glGetUniformLocation, glLinkProgram, glTexBuffer, glTexStorage2DMultisample, glTexStorage3D,
    glTransformFeedbackVaryings, glUniform1i, glUseProgram, glVertexAttribIPointer, glVertexAttribPointer,
};
use softgl::gl;

use super::fixture::Input;
use super::programs::unlinked_program;

const VERTEX_SHADER: &CStr = c"#version 330
layout(location = 0) in vec4 corner; layout(location = 1) in ivec2 choice;
layout(std140) uniform Block { vec4 table[6]; mat2 turn; };
uniform samplerBuffer texels; uniform uvec2 steps;
out Vertex { vec4 shade; flat int layer; } vertex;
void main() {
    vertex.shade = table[choice.x] + texelFetch(texels, gl_VertexID + int(steps.x));
    vertex.layer = gl_InstanceID + choice.y;
    gl_Position = corner + vec4(turn * vec2(steps), 0, 0);
}";

const GEOMETRY_SHADER: &CStr = c"#version 330
layout(triangles) in; layout(triangle_strip, max_vertices = 4) out;
in Vertex { vec4 shade; flat int layer; } vertices[];
uniform int index;
noperspective out vec4 shade; flat out int number;
void main() {
    for (int i = 0; i < 3 + index; i++) {
        shade = vertices[i].shade;
        number = gl_PrimitiveIDIn;
        gl_Layer = vertices[0].layer;
        gl_ClipDistance[0] = shade.x;
        gl_Position = gl_in[i].gl_Position;
        EmitVertex();
    }
}";

const FRAGMENT_SHADER: &CStr = c"#version 330
noperspective in vec4 shade; flat in int number;
uniform usampler2DArray layers; uniform sampler2DMS samples; uniform float bias;
layout(location = 0) out vec4 color; layout(location = 1) out uvec4 counts;
void main() {
    color = shade + texelFetch(samples, ivec2(gl_FragCoord.xy), number);
    counts = textureOffset(layers, shade.xyz, ivec2(-8, 7), bias) + uint(textureSize(layers, number).z);
}";

/// Sets all of it up, with or without feedback and the framebuffer object.
pub fn bind(input: &mut Input) {
    use_program();
    bind_buffers();
    bind_textures();
    if input.below(2) == 0 {
        bind_framebuffer();
    }
    // SAFETY: no pointers.
    unsafe {
        glBeginQuery(input.pick(&[gl::ANY_SAMPLES_PASSED, gl::PRIMITIVES_GENERATED]), new_name(glGenQueries));
        if input.below(2) == 0 {
            glBeginTransformFeedback(gl::TRIANGLES);
        }
    }
}

/// A draw that both profiles have.
pub fn draw(input: &mut Input) {
    let mode = input.pick(&[gl::TRIANGLES, gl::TRIANGLE_STRIP, gl::TRIANGLE_FAN, gl::LINES_ADJACENCY]);
    // SAFETY: the fuzzer disables each array that does not lead to its data.
    unsafe { glDrawArraysInstanced(mode, 0, 6, input.below(4) as i32) };
}

fn new_name(generate: unsafe extern "C" fn(i32, *mut u32)) -> u32 {
    let mut name = 0;
    // SAFETY: there is room for one name.
    unsafe { generate(1, &mut name) };
    name
}

fn use_program() {
    let program = unlinked_program(&[
        (gl::VERTEX_SHADER, VERTEX_SHADER),
        (gl::GEOMETRY_SHADER, GEOMETRY_SHADER),
        (gl::FRAGMENT_SHADER, FRAGMENT_SHADER),
    ]);
    let varyings = [c"shade".as_ptr(), c"number".as_ptr()];
    // SAFETY: the names are terminated, and as many as is said.
    unsafe {
        glTransformFeedbackVaryings(program, 2, varyings.as_ptr(), gl::INTERLEAVED_ATTRIBS);
        glLinkProgram(program);
        glUseProgram(program);
        for (unit, sampler) in (0..).zip([c"texels", c"layers", c"samples"]) {
            glUniform1i(glGetUniformLocation(program, sampler.as_ptr()), unit);
        }
    }
}

/// A buffer of triangles that cover the viewport, bound to `ARRAY_BUFFER`.
fn new_buffer() -> u32 {
    let corners = [[-1.0f32, -1.0, 0.0, 1.0], [3.0, -1.0, 0.0, 1.0], [-1.0, 3.0, 0.0, 1.0]].repeat(6);
    let buffer = new_name(glGenBuffers);
    // SAFETY: the data has the size that is given.
    unsafe {
        glBindBuffer(gl::ARRAY_BUFFER, buffer);
        glBufferData(gl::ARRAY_BUFFER, size_of_val(&corners[..]) as isize, corners.as_ptr().cast(), gl::STATIC_DRAW);
    }
    buffer
}

fn bind_buffers() {
    // SAFETY: the pointers are offsets into a buffer.
    unsafe {
        glBindBufferBase(gl::UNIFORM_BUFFER, 0, new_buffer());
        glBindBufferBase(gl::TRANSFORM_FEEDBACK_BUFFER, 0, new_buffer());
        glBindVertexArray(new_name(glGenVertexArrays));
        glVertexAttribPointer(0, 4, gl::FLOAT, 0, 0, ptr::null());
        glVertexAttribIPointer(1, 2, gl::BYTE, 0, ptr::null());
        glEnableVertexAttribArray(0);
        glEnableVertexAttribArray(1);
    }
}

fn new_texture(unit: u32, target: u32) -> u32 {
    let texture = new_name(glGenTextures);
    // SAFETY: no pointers.
    unsafe {
        glActiveTexture(unit);
        glBindTexture(target, texture);
    }
    texture
}

fn new_array_texture(format: u32) -> u32 {
    let texture = new_texture(gl::TEXTURE1, gl::TEXTURE_2D_ARRAY);
    // SAFETY: no pointers.
    unsafe { glTexStorage3D(gl::TEXTURE_2D_ARRAY, 2, format, 9, 5, 3) };
    texture
}

fn bind_textures() {
    new_array_texture(gl::RG16UI);
    // SAFETY: no pointers.
    unsafe {
        new_texture(gl::TEXTURE2, gl::TEXTURE_2D_MULTISAMPLE);
        glTexStorage2DMultisample(gl::TEXTURE_2D_MULTISAMPLE, 4, gl::R11F_G11F_B10F, 7, 7, 1);
        new_texture(gl::TEXTURE0, gl::TEXTURE_BUFFER);
        glTexBuffer(gl::TEXTURE_BUFFER, gl::RGB32F, new_buffer());
    }
}

/// The last attachment stays bound, so that the program samples what it draws to.
fn bind_framebuffer() {
    let attachments = [
        (gl::DEPTH_STENCIL_ATTACHMENT, gl::DEPTH24_STENCIL8),
        (gl::COLOR_ATTACHMENT0, gl::SRGB8_ALPHA8),
        (gl::COLOR_ATTACHMENT1, gl::R8UI),
    ];
    // SAFETY: the list of draw buffers is as long as is said.
    unsafe {
        glBindFramebuffer(gl::FRAMEBUFFER, new_name(glGenFramebuffers));
        for (attachment, format) in attachments {
            glFramebufferTexture(gl::FRAMEBUFFER, attachment, new_array_texture(format), 0);
        }
        glDrawBuffers(2, [gl::COLOR_ATTACHMENT0, gl::COLOR_ATTACHMENT1].as_ptr());
    }
}

#[cfg(test)]
mod tests {
    use softgl::capi::{glFinish, glGetError};

    use super::super::fixture::Fixture;
    use super::{Input, bind, draw, gl};

    #[test]
    fn every_scene_is_valid() {
        for choices in [[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]] {
            let _context = Fixture::new(&mut Input(&[]));
            bind(&mut Input(&choices));
            draw(&mut Input(&[0, 3]));
            // SAFETY: no pointers.
            let error = unsafe {
                glFinish();
                glGetError()
            };
            assert_eq!(error, gl::NO_ERROR, "choices {choices:?}");
        }
    }
}
