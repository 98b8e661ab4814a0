//! Choosing a texture unit (2.11.2 of OpenGL 2.1).
//!
//! One selector numbers three things. A set of coordinates has the current coordinates, their array, their generation
//! and their matrix. An image unit has the bindings and the environment. A fixed-function unit is the first few of both.

use super::prelude::{Context, GLenum, GLuint, Name, Result, ensure, gl};

/// What a piece of state belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum UnitPart {
    Coordinates,
    Image,
}

impl Context {
    #[gl("ActiveTexture")]
    pub(crate) fn select_texture_unit(&mut self, texture: GLenum) -> Result {
        self.active_texture = numbered(texture, self.selectable_units())?;
        Ok(())
    }

    fn selectable_units(&self) -> usize {
        self.limits.texture_coords.max(self.limits.combined_texture_image_units)
    }

    #[inline]
    fn count_of(&self, part: UnitPart) -> (usize, &'static str) {
        match part {
            UnitPart::Coordinates => (self.limits.texture_coords, "sets of texture coordinates"),
            UnitPart::Image => (self.limits.combined_texture_image_units, "texture image units"),
        }
    }

    /// The set of coordinates that a token names, for the commands of vertices and their arrays.
    #[inline]
    pub(crate) fn coord_set(&self, token: GLenum) -> Result<usize> {
        numbered(token, self.limits.texture_coords)
    }

    /// The unit that a `glMultiTex*EXT` command names, or else the active one, if it has a set of coordinates.
    #[inline]
    pub(crate) fn coord_unit(&self, texunit: Option<GLenum>) -> Result<usize> {
        self.unit_with(UnitPart::Coordinates, texunit)
    }

    /// The unit that a `glMultiTex*EXT` command names, or else the active one, if it is an image unit.
    #[inline]
    pub(crate) fn image_unit(&self, texunit: Option<GLenum>) -> Result<usize> {
        self.unit_with(UnitPart::Image, texunit)
    }

    #[inline]
    pub(super) fn unit_with(&self, part: UnitPart, texunit: Option<GLenum>) -> Result<usize> {
        let unit = match texunit {
            Some(token @ gl::TEXTURE0..) => (token - gl::TEXTURE0) as usize,
            Some(token) => return numbered(token, self.selectable_units()),
            None => self.active_texture,
        };
        let (count, what) = self.count_of(part);
        ensure!(unit < count, INVALID_OPERATION, "the texture unit is {unit}, but there are {count} {what}");
        Ok(unit)
    }

    /// The unit that `glBindMultiTextureEXT` or a matrix mode names, which is checked as `glActiveTexture` checks it.
    pub(super) fn selected_unit(&self, part: UnitPart, texunit: Option<GLenum>) -> Result<usize> {
        texunit.map(|token| numbered(token, self.selectable_units())).transpose()?;
        self.unit_with(part, texunit)
    }

    /// The unit of an indexed command.
    pub(super) fn indexed_unit(&self, part: UnitPart, index: GLuint) -> Result<usize> {
        let (count, what) = self.count_of(part);
        ensure!((index as usize) < count, INVALID_VALUE, "the index is {index}, but there are {count} {what}");
        Ok(index as usize)
    }

    /// Runs a query as if the selectors of a texture unit were `index` (EXT_direct_state_access).
    pub(super) fn with_unit<T>(
        &mut self,
        part: UnitPart,
        index: GLuint,
        query: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let unit = self.indexed_unit(part, index)?;
        let selectors = (self.active_texture, self.client_active_texture);
        self.active_texture = unit;
        if part == UnitPart::Coordinates {
            self.client_active_texture = unit;
        }
        let answer = query(self);
        (self.active_texture, self.client_active_texture) = selectors;
        answer
    }
}

/// The `i` of `TEXTUREi`, which must be below `count`.
#[inline]
fn numbered(token: GLenum, count: usize) -> Result<usize> {
    let unit = token.wrapping_sub(gl::TEXTURE0) as usize;
    ensure!(unit < count, INVALID_ENUM, "the unit is {}, but there are {count} texture units", Name(token));
    Ok(unit)
}
