//! The operations on a fragment's samples (4.1.3), and where the samples lie (3.3.1 of OpenGL 3.3).

use super::saturate;
use crate::gl::prelude::{Context, Dirty, GLbitfield, GLenum, GLuint, Name, Result, Value, ensure, gl};
use render::pipeline::sample_position;

fn check_mask_word(index: GLuint) -> Result {
    ensure!(index == 0, INVALID_VALUE, "the index is {index}, but the sample mask has one word");
    Ok(())
}

impl Context {
    #[gl("SampleCoverage[x]")]
    pub(crate) fn set_sample_coverage(&mut self, value: f64, invert: bool) {
        self.dirty.update(Dirty::FRAGMENT, &mut self.sample_coverage, (saturate(value) as f32, invert));
    }

    #[gl("SampleMaski")]
    pub(crate) fn set_sample_mask(&mut self, index: GLuint, mask: GLbitfield) -> Result {
        check_mask_word(index)?;
        self.dirty.update(Dirty::FRAGMENT, &mut self.sample_mask, mask);
        Ok(())
    }

    pub(in crate::gl) fn sample_mask_row(&self, pname: GLenum, index: GLuint) -> Option<Result<Value>> {
        (pname == gl::SAMPLE_MASK_VALUE).then(|| check_mask_word(index).map(|()| Value::int(self.sample_mask)))
    }

    #[gl("GetMultisamplefv")]
    pub(crate) fn get_multisample(&self, pname: GLenum, index: GLuint) -> Result<Value> {
        ensure!(pname == gl::SAMPLE_POSITION, INVALID_ENUM, "pname is {}, not GL_SAMPLE_POSITION", Name(pname));
        let samples = self.draw_samples();
        ensure!((index as usize) < samples, INVALID_VALUE, "the index is {index}, but GL_SAMPLES is {samples}");
        Ok(Value::floats(&sample_position(index as usize)))
    }

    #[gl(get)]
    pub(crate) fn coverage_rows(&self, pname: GLenum) -> Option<Value> {
        let (value, invert) = self.sample_coverage;
        match pname {
            gl::SAMPLE_COVERAGE_VALUE => Some(Value::float(value)),
            gl::SAMPLE_COVERAGE_INVERT => Some(Value::boolean(invert)),
            _ => None,
        }
    }
}
