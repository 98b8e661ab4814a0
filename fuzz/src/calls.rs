//! Sequences of GL calls with valid pointers and arbitrary values, among draws that take the state to the pipeline.

use std::ffi::c_void;
use std::ptr;

use softgl::capi::*;
use softgl::gl;

use super::arguments::{Source, integer};
use super::fixture::{Fixture, Input};
use super::{programs, scene};

type Call = (&'static str, fn(&mut Source));

include!(concat!(env!("SOFTGL_GENERATED"), "/calls.rs"));

/// Commands that decide the most, and would otherwise be lost among the hundreds of variants of the others.
const FREQUENT: &[&str] = &[
    "glEnable",
    "glEnableClientState",
    "glTexParameteri",
    "glTexParameterf",
    "glTexEnvi",
    "glTexImage2D",
    "glBindTexture",
    "glBindBuffer",
    "glBufferData",
    "glVertexPointer",
    "glDrawArrays",
    "glDrawElements",
    "glDrawPixels",
    "glReadPixels",
    "glCallList",
    "glEndList",
    "glUseProgram",
    "glUniform1i",
    "glUniform4fv",
    "glVertexAttribPointer",
    "glEnableVertexAttribArray",
    "glActiveTexture",
    "glBindBufferRange",
    "glBlitFramebuffer",
    "glClearBufferfv",
    "glDrawElementsInstancedBaseVertex",
    "glFramebufferTextureLayer",
    "glTexImage3D",
    "glVertexAttribDivisor",
];

pub fn run(data: &[u8]) {
    let mut input = Input(data);
    let fixture = Fixture::of_any_profile(&mut input);
    let mut source = Source::new(input);
    // SAFETY: the texture's pixels are NULL.
    unsafe {
        glTexParameteri(gl::TEXTURE_2D, gl::GENERATE_MIPMAP, 1);
        glTexImage2D(gl::TEXTURE_2D, 0, gl::RGBA as i32, 8, 4, 0, gl::RGBA, gl::UNSIGNED_BYTE, ptr::null());
        glEnable(gl::TEXTURE_2D);
    }
    // Early, so that the programs have the small names that arbitrary calls use.
    for _ in 0..source.input.below(3) {
        programs::bind(&mut source.input);
    }
    if source.input.below(3) == 0 {
        scene::bind(&mut source.input);
        disable_invalid_arrays(&source);
    }
    while !source.input.0.is_empty() {
        let (name, call) = match source.input.below(16) {
            0 => ("a draw", draw as fn(&mut Source)),
            6 => ("an instanced draw", draw_instanced as fn(&mut Source)),
            5 if source.input.below(8) == 0 => ("binding a program", bind_program as fn(&mut Source)),
            1..=4 => {
                let wanted = source.input.pick(FREQUENT);
                CALLS[CALLS.partition_point(|call| call.0 < wanted)]
            }
            _ => source.input.pick(CALLS),
        };
        source.start(name);
        call(&mut source);
        if ["Pointer", "Array", "Buffer", "Client"].iter().any(|word| name.contains(word)) {
            disable_invalid_arrays(&source);
        }
        fixture.check(name);
    }
    // SAFETY: no pointers.
    unsafe {
        glEnd();
        glFinish();
    }
    fixture.check("the last frame");
}

fn bind_program(source: &mut Source) {
    programs::bind(&mut source.input);
}

fn draw_instanced(source: &mut Source) {
    scene::draw(&mut source.input);
}

fn draw(source: &mut Source) {
    // SAFETY: no pointers.
    unsafe {
        glBegin(source.input.below(14) as u32);
        for _ in 0..4 {
            glTexCoord3d(source.float(), source.float(), source.float());
            glVertex3d(source.float(), source.float(), source.float());
        }
        glEnd();
    }
}

/// An array without a buffer object must point to our data, and take its indices from our small ones.
fn disable_invalid_arrays(source: &Source) {
    let indices_are_small = integer(gl::ELEMENT_ARRAY_BUFFER_BINDING) == 0;
    let is_valid = |pointer: *mut c_void, buffer: i32| buffer != 0 || (source.is_data(pointer) && indices_are_small);
    let check = |array, pointer_name, binding| {
        let mut pointer = ptr::null_mut();
        // SAFETY: the query writes one pointer.
        unsafe { glGetPointerv(pointer_name, &mut pointer) };
        if !is_valid(pointer, integer(binding)) {
            // SAFETY: no pointers.
            unsafe { glDisableClientState(array) };
        }
    };
    check(gl::VERTEX_ARRAY, gl::VERTEX_ARRAY_POINTER, gl::VERTEX_ARRAY_BUFFER_BINDING);
    check(gl::NORMAL_ARRAY, gl::NORMAL_ARRAY_POINTER, gl::NORMAL_ARRAY_BUFFER_BINDING);
    check(gl::COLOR_ARRAY, gl::COLOR_ARRAY_POINTER, gl::COLOR_ARRAY_BUFFER_BINDING);
    check(gl::INDEX_ARRAY, gl::INDEX_ARRAY_POINTER, gl::INDEX_ARRAY_BUFFER_BINDING);
    check(gl::EDGE_FLAG_ARRAY, gl::EDGE_FLAG_ARRAY_POINTER, gl::EDGE_FLAG_ARRAY_BUFFER_BINDING);
    check(gl::FOG_COORD_ARRAY, gl::FOG_COORD_ARRAY_POINTER, gl::FOG_COORD_ARRAY_BUFFER_BINDING);
    check(gl::SECONDARY_COLOR_ARRAY, gl::SECONDARY_COLOR_ARRAY_POINTER, gl::SECONDARY_COLOR_ARRAY_BUFFER_BINDING);
    check(gl::POINT_SIZE_ARRAY_OES, gl::POINT_SIZE_ARRAY_POINTER_OES, gl::POINT_SIZE_ARRAY_BUFFER_BINDING_OES);
    let active = integer(gl::CLIENT_ACTIVE_TEXTURE) as u32;
    // SAFETY: no pointers. Here and below, the extension's name is in every version of OpenGL, and the other in ES.
    let select = |unit| unsafe {
        glClientActiveTextureARB(unit);
        glClientActiveTexture(unit);
    };
    for unit in gl::TEXTURE0..=gl::TEXTURE7 {
        select(unit);
        check(gl::TEXTURE_COORD_ARRAY, gl::TEXTURE_COORD_ARRAY_POINTER, gl::TEXTURE_COORD_ARRAY_BUFFER_BINDING);
    }
    select(active);
    for index in 0..integer(gl::MAX_VERTEX_ATTRIBS) as u32 {
        let mut pointer = ptr::null_mut();
        let mut buffer = 0;
        // SAFETY: each query writes one value.
        unsafe {
            glGetVertexAttribPointervARB(index, gl::VERTEX_ATTRIB_ARRAY_POINTER, &mut pointer);
            glGetVertexAttribivARB(index, gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &mut buffer);
            glGetVertexAttribPointerv(index, gl::VERTEX_ATTRIB_ARRAY_POINTER, &mut pointer);
            glGetVertexAttribiv(index, gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &mut buffer);
            if !is_valid(pointer, buffer) {
                glDisableVertexAttribArrayARB(index);
                glDisableVertexAttribArray(index);
            }
        }
    }
}
