//! Clearing the buffers (4.2.3).

#![expect(unsafe_code, reason = "the buffer that is named decides how many values the program's pointer has")]

use crate::gl::fragment::{ClearColor, saturate};
use crate::gl::prelude::{
    ClientPtr, Context, Dirty, Error, GLbitfield, GLenum, GLint, Name, Payload, Result, ensure, error, gl,
};
use render::pipeline::{Clear, Scalar};

/// The bytes of the value of `glClearBuffer*v`. There are none for a buffer that it refuses.
fn value_length(buffer: GLenum, scalar: Scalar) -> usize {
    match (buffer, scalar) {
        (gl::COLOR, _) => 16,
        (gl::DEPTH, Scalar::F32) | (gl::STENCIL, Scalar::I32) => 4,
        _ => 0,
    }
}

fn check_only_buffer(buffer: GLenum, index: GLint) -> Result {
    ensure!(index == 0, INVALID_VALUE, "drawbuffer is {index}, but must be 0 for {}", Name(buffer));
    Ok(())
}

/// What one command clears, and to which values.
#[derive(Default)]
struct ClearValues {
    /// With a bit for each draw buffer that takes it.
    color: Option<(ClearColor, u8)>,
    depth: Option<f64>,
    stencil: Option<GLint>,
}

impl Context {
    #[gl("Clear")]
    pub(crate) fn clear(&mut self, mask: GLbitfield) -> Result {
        let accum = if self.is_compatibility() { gl::ACCUM_BUFFER_BIT } else { 0 };
        let known = gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT | accum;
        ensure!(mask & !known == 0, INVALID_VALUE, "mask {mask:#x} has bits that name no buffer");
        let clears = |bit: GLbitfield| mask & bit != 0;
        self.clear_to(ClearValues {
            color: clears(gl::COLOR_BUFFER_BIT).then_some((self.color_buffer.clear, u8::MAX)),
            depth: clears(gl::DEPTH_BUFFER_BIT).then_some(self.depth.clear),
            stencil: clears(gl::STENCIL_BUFFER_BIT).then_some(self.stencil.clear),
        })?;
        if clears(gl::ACCUM_BUFFER_BIT) && self.clears_take_effect() { self.clear_accumulation() } else { Ok(()) }
    }

    /// # Safety
    /// The pointer leads to as many values as the buffer takes.
    #[gl("ClearBuffer{i,ui,f}v", copy = copy_clear_value(buffer, scalar))]
    pub(crate) unsafe fn clear_buffer(
        &mut self,
        buffer: GLenum,
        index: GLint,
        scalar: Scalar,
        value: Payload<'_>,
    ) -> Result {
        let length = value_length(buffer, scalar);
        ensure!(length > 0, INVALID_ENUM, "this form of the command does not clear {}", Name(buffer));
        match buffer {
            gl::COLOR => drop(self.draw_buffer_number(index as u32)?),
            _ => check_only_buffer(buffer, index)?,
        }
        let bytes = match value {
            // SAFETY: the caller's promise.
            Payload::Client(pointer) => unsafe { pointer.bytes(length) },
            Payload::List(bytes) => bytes,
        };
        let bytes = bytes.ok_or_else(|| error!(INVALID_VALUE, "value is NULL"))?;
        let word = |number: usize| bytemuck::pod_read_unaligned::<u32>(&bytes[4 * number..][..4]);
        let none = ClearValues::default();
        self.clear_to(match buffer {
            gl::DEPTH => ClearValues { depth: Some(saturate(f32::from_bits(word(0)).into())), ..none },
            gl::STENCIL => ClearValues { stencil: Some(word(0) as GLint), ..none },
            _ => {
                let words = [0, 1, 2, 3].map(word);
                let color = match scalar {
                    Scalar::F32 => ClearColor::Float(words.map(f32::from_bits)),
                    _ => ClearColor::Integer(words.map(i64::from)),
                };
                ClearValues { color: Some((color, 1 << index)), ..none }
            }
        })
    }

    /// # Safety
    /// As for [`Self::clear_buffer`].
    pub(crate) unsafe fn copy_clear_value(
        &self,
        buffer: GLenum,
        scalar: Scalar,
        value: ClientPtr,
    ) -> Result<Option<Vec<u8>>> {
        // SAFETY: the caller's promise.
        unsafe { value.bytes(value_length(buffer, scalar)) }.map(gl::try_copy).transpose()
    }

    #[gl("ClearBufferfi")]
    pub(crate) fn clear_depth_and_stencil(
        &mut self,
        buffer: GLenum,
        index: GLint,
        depth: f64,
        stencil: GLint,
    ) -> Result {
        if buffer != gl::DEPTH_STENCIL {
            return Err(Error::bad_enum("buffer", buffer));
        }
        check_only_buffer(buffer, index)?;
        self.clear_to(ClearValues { color: None, depth: Some(saturate(depth)), stencil: Some(stencil) })
    }

    fn clears_take_effect(&self) -> bool {
        self.is_rendering() && !self.discards_fragments()
    }

    /// Clears through the scissor test and the write masks.
    fn clear_to(&mut self, values: ClearValues) -> Result {
        self.prepare_clear()?;
        if !self.clears_take_effect() {
            return Ok(());
        }
        let (color, buffers) = values.color.unwrap_or((ClearColor::Float([0.0; 4]), 0));
        let mask_of =
            |buffer: usize| if buffers >> buffer & 1 != 0 { self.color_buffer.masks[buffer] } else { [false; 4] };
        let clear = Clear {
            scissor: self.scissor_rect(),
            color: color.components(),
            color_masks: std::array::from_fn(mask_of),
            depth: values.depth.filter(|_| self.depth.write_mask).map(|depth| depth as f32),
            stencil: values.stencil.map(|stencil| (stencil as u8, self.stencil_write_mask())),
        };
        self.submit_clear(&clear)?;
        // All layers of each attachment are cleared, however few the others have (4.4.7 of OpenGL 3.3).
        for alone in std::mem::take(&mut self.framebuffers.deeper_images) {
            self.dirty |= Dirty::FRAMEBUFFER;
            self.renderer.set_framebuffer(&alone);
            self.renderer.clear(&clear)?;
        }
        Ok(())
    }
}
