//! Materials (2.14.2), which are vertex attributes, and their tracking of the current colour (2.14.3).
//!
//! The pipeline lights a tracking part with the colour itself, so `glColor` has no more to do. The colour is copied to
//! the part only when the part is about to be looked at, or to stop tracking.

use std::ops::Range;

use super::{Vector, VertexStep, padded};
use crate::gl::prelude::{Caps, Context, Dirty, Error, GLenum, Name, Params, Result, Token, Value, ensure, gl, tokens};
use crate::gl::raster::Faces;
use render::pipeline::attribute::{self, MATERIAL, MATERIAL_PARTS};

/// In the order of their attributes.
#[derive(Clone, Copy)]
pub(crate) enum MaterialPart {
    Ambient,
    Diffuse,
    Specular,
    Emission,
    Shininess,
}

const SHININESS: usize = MaterialPart::Shininess as usize;

/// The attribute that holds a part of the front (0) or the back (1) material.
fn attribute_of(side: usize, part: usize) -> usize {
    MATERIAL + side * MATERIAL_PARTS + part
}

fn sides(faces: Faces) -> impl Iterator<Item = usize> {
    (0..2).filter(move |&side| faces.sides()[side])
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Colors {
    Ambient,
    Diffuse,
    AmbientAndDiffuse,
    Specular,
    Emission,
}

tokens!(Colors {
    AMBIENT => Ambient, DIFFUSE => Diffuse, AMBIENT_AND_DIFFUSE => AmbientAndDiffuse,
    SPECULAR => Specular, EMISSION => Emission,
});

impl Colors {
    fn parts(self) -> Range<usize> {
        match self {
            Self::Ambient => 0..1,
            Self::Diffuse => 1..2,
            Self::AmbientAndDiffuse => 0..2,
            Self::Specular => 2..3,
            Self::Emission => 3..4,
        }
    }
}

/// What `glMaterial` changes on each side.
enum Change {
    Parts(Range<usize>, Vector),
    ColorIndexes([f32; 3]),
}

impl Change {
    fn parse(pname: GLenum, params: Params) -> Result<Self> {
        Ok(match (pname, Colors::from_token(pname)) {
            (_, Some(colors)) => Self::Parts(colors.parts(), params.color()?),
            (gl::SHININESS, _) => {
                let value = params.float();
                ensure!((0.0..=128.0).contains(&value), INVALID_VALUE, "shininess is {value}, but must be 0 to 128");
                Self::Parts(SHININESS..SHININESS + 1, padded([value]))
            }
            (gl::COLOR_INDEXES, _) => Self::ColorIndexes(params.floats()?),
            _ => return Err(Error::bad_enum("pname", pname)),
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct MaterialState {
    /// The arguments of `glColorMaterial`.
    tracking: (Faces, Colors),
    /// The colours of each side that follow the current one now.
    tracked: [[bool; 4]; 2],
    color_indexes: [[f32; 3]; 2],
}

impl Default for MaterialState {
    fn default() -> Self {
        let tracking = (Faces::Both, Colors::AmbientAndDiffuse);
        Self { tracking, tracked: Default::default(), color_indexes: [[0.0, 1.0, 1.0]; 2] }
    }
}

/// The materials' share of `LIGHTING_BIT`.
pub(crate) type SavedMaterial = (MaterialState, [Vector; 2 * MATERIAL_PARTS]);

impl Context {
    #[gl("Material{i,x,f}[v]", inside, unlisted)]
    pub(crate) fn set_material(&mut self, face: GLenum, pname: GLenum, params: Params) -> Result {
        match self.material_faces(face).and_then(|faces| Ok((faces, Change::parse(pname, params)?))) {
            Ok((faces, Change::Parts(parts, value))) => sides(faces).try_for_each(|side| {
                parts.clone().try_for_each(|part| self.specify(VertexStep::Attribute(attribute_of(side, part), value)))
            }),
            Ok((faces, Change::ColorIndexes(indexes))) => self.listed("glMaterial", move |context| {
                sides(faces).for_each(|side| context.material.color_indexes[side] = indexes);
                Ok(())
            }),
            Err(error) => self.listed_error("glMaterial", error),
        }
    }

    fn material_faces(&self, face: GLenum) -> Result<Faces> {
        let faces = self.parse("face", face)?;
        let is_offered = faces == Faces::Both || !self.is_es();
        ensure!(is_offered, INVALID_ENUM, "face is {}, but OpenGL ES has one material for both", Name(face));
        Ok(faces)
    }

    #[gl("GetMaterial{i,x,f}v")]
    pub(crate) fn get_material(&mut self, face: GLenum, pname: GLenum) -> Result<Value> {
        let side = match face {
            gl::FRONT => 0,
            gl::BACK => 1,
            _ => return Err(Error::bad_enum("face", face)),
        };
        self.settle_material();
        Ok(match (pname, Colors::from_token(pname).map(Colors::parts)) {
            (_, Some(parts)) if parts.len() == 1 => Value::normalized(&self.current[attribute_of(side, parts.start)]),
            (gl::SHININESS, _) => Value::float(self.current[attribute_of(side, SHININESS)][0]),
            (gl::COLOR_INDEXES, _) => Value::floats(&self.material.color_indexes[side]),
            _ => return Err(Error::bad_enum("pname", pname)),
        })
    }

    #[gl("ColorMaterial")]
    pub(crate) fn set_color_material(&mut self, face: GLenum, mode: GLenum) -> Result {
        self.material.tracking = (self.parse("face", face)?, self.parse("mode", mode)?);
        self.track_color_material();
        Ok(())
    }

    /// For front and back: whether ambient, diffuse, specular and emission follow the colour.
    pub(crate) fn color_material(&self) -> [[bool; 4]; 2] {
        self.material.tracked
    }

    /// A part of the front (0) or the back (1) material, which may be following the colour.
    pub(crate) fn material_value(&self, side: usize, part: MaterialPart) -> Vector {
        let is_tracked = self.material.tracked[side].get(part as usize) == Some(&true);
        self.current[if is_tracked { attribute::COLOR } else { attribute_of(side, part as usize) }]
    }

    /// Follows a change of `COLOR_MATERIAL`, or of what it applies to.
    pub(crate) fn track_color_material(&mut self) {
        self.settle_material();
        let (faces, colors) = self.material.tracking;
        let on = self.enabled.contains(Caps::COLOR_MATERIAL);
        let tracked =
            faces.sides().map(|side| std::array::from_fn(|part| on && side && colors.parts().contains(&part)));
        self.dirty.update(Dirty::LIGHTING, &mut self.material.tracked, tracked);
    }

    /// Copies the current colour to the parts that follow it.
    fn settle_material(&mut self) {
        for (side, tracked) in self.material.tracked.into_iter().enumerate() {
            for part in (0..tracked.len()).filter(|&part| tracked[part]) {
                self.current[attribute_of(side, part)] = self.current[attribute::COLOR];
            }
        }
    }

    pub(crate) fn save_material(&mut self) -> SavedMaterial {
        self.settle_material();
        (self.material, std::array::from_fn(|part| self.current[MATERIAL + part]))
    }

    /// `COLOR_MATERIAL` is in the same group, so what was tracked then is tracked again.
    pub(crate) fn restore_material(&mut self, (state, values): SavedMaterial) {
        self.dirty.update(Dirty::LIGHTING, &mut self.material.tracked, state.tracked);
        self.material = state;
        self.current[MATERIAL..].copy_from_slice(&values);
    }

    #[gl(get)]
    pub(crate) fn material_rows(&self, pname: GLenum) -> Option<Value> {
        match pname {
            gl::COLOR_MATERIAL_FACE => Some(Value::token(self.material.tracking.0.token())),
            gl::COLOR_MATERIAL_PARAMETER => Some(Value::token(self.material.tracking.1.token())),
            _ => None,
        }
    }
}
