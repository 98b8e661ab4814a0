//! ARB_invalidate_subdata for textures. Keeping the texels costs nothing, so the commands only check their arguments.

use super::level::{Shape, extent};
use super::sub_image::origin_within;
use crate::gl::prelude::{Context, GLint, GLsizei, GLuint, Result, ensure, error};
use render::sampler::Target;

impl Context {
    #[gl("InvalidateTexImage", unlisted)]
    pub(crate) fn invalidate_tex_image(&mut self, name: GLuint, level: GLint) -> Result {
        self.invalidated_shape(name, level).map(drop)
    }

    #[gl("InvalidateTexSubImage", unlisted)]
    pub(crate) fn invalidate_tex_sub_image(
        &mut self,
        name: GLuint,
        level: GLint,
        offset: [GLint; 3],
        size: [GLsizei; 3],
    ) -> Result {
        let (whole, border) = match self.invalidated_shape(name, level)? {
            // The faces of a cube map count as its slices.
            Some(Shape { target: Target::Cube, size: [width, height, _], border, .. }) => ([width, height, 6], border),
            Some(shape) => (shape.size, shape.border),
            None => ([0; 3], [0; 3]),
        };
        origin_within(whole, border, offset, extent(size)?).map(drop)
    }

    fn invalidated_shape(&self, name: GLuint, level: GLint) -> Result<Option<Shape>> {
        let object = self.shared.textures.lock().get(name).cloned();
        let object = object.ok_or_else(|| error!(INVALID_VALUE, "{name} is not the name of a texture"))?;
        let last = self.last_texture_level(object.target);
        ensure!((0..=last as GLint).contains(&level), INVALID_VALUE, "level is {level}, but must be 0 to {last}");
        Ok(self.level_shape(&object, 0, level as usize))
    }
}
