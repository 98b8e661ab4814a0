//! Generated texture coordinates (2.11.4).

use std::ops::Range;

use crate::gl::prelude::{
    Context, Dirty, Error, GLenum, Name, Params, Result, Token, UnitCaps, Value, ensure, gl, tokens,
};
use crate::settings::Profile;
use render::pipeline::{TexCoords, TexGen};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Coordinate {
    S,
    T,
    R,
    Q,
    /// OES_texture_cube_map generates these three together.
    Str,
}

tokens!(Coordinate { S => S, T => T, R => R, Q => Q, TEXTURE_GEN_STR_OES => Str });

impl Coordinate {
    /// The generators that it names.
    fn indices(self) -> Range<usize> {
        if self == Self::Str { 0..3 } else { self as usize..self as usize + 1 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum GenerationMode {
    ObjectLinear,
    EyeLinear,
    SphereMap,
    ReflectionMap,
    NormalMap,
}

tokens!(GenerationMode {
    OBJECT_LINEAR => ObjectLinear,
    EYE_LINEAR => EyeLinear,
    SPHERE_MAP => SphereMap,
    REFLECTION_MAP => ReflectionMap,
    NORMAL_MAP => NormalMap,
});

impl GenerationMode {
    /// How many coordinates, from s on, the mode defines.
    fn coordinates(self) -> usize {
        match self {
            Self::SphereMap => 2,
            Self::ReflectionMap | Self::NormalMap => 3,
            Self::ObjectLinear | Self::EyeLinear => 4,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Generator {
    mode: GenerationMode,
    object_plane: [f32; 4],
    /// In eye coordinates.
    eye_plane: [f32; 4],
}

impl Generator {
    fn function(&self) -> TexGen {
        match self.mode {
            GenerationMode::ObjectLinear => TexGen::ObjectLinear(self.object_plane),
            GenerationMode::EyeLinear => TexGen::EyeLinear(self.eye_plane),
            GenerationMode::SphereMap => TexGen::SphereMap,
            GenerationMode::ReflectionMap => TexGen::ReflectionMap,
            GenerationMode::NormalMap => TexGen::NormalMap,
        }
    }
}

/// A unit's generators for s, t, r and q.
#[derive(Clone, Copy)]
pub(super) struct Generation([Generator; 4]);

impl Generation {
    /// OpenGL ES has no linear modes.
    pub fn initial(profile: Profile) -> Self {
        let mode = if profile == Profile::Es1 { GenerationMode::ReflectionMap } else { GenerationMode::EyeLinear };
        let planes = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0; 4], [0.0; 4]];
        Self(planes.map(|plane| Generator { mode, object_plane: plane, eye_plane: plane }))
    }
}

impl Context {
    #[gl("TexGen{i,f,d}[v]", "TexGenx[v]OES", "MultiTexGen{i,f,d}[v]EXT")]
    pub(crate) fn tex_gen(&mut self, texunit: Option<GLenum>, coord: GLenum, pname: GLenum, params: Params) -> Result {
        let unit = self.coord_unit(texunit)?;
        let indices = self.parse::<Coordinate>("coord", coord)?.indices();
        let mut generator = self.textures.unit(unit).generation.0[indices.start];
        match pname {
            gl::TEXTURE_GEN_MODE => {
                generator.mode = self.parse("the generation mode", params.token())?;
                let defined = indices.end <= generator.mode.coordinates();
                ensure!(defined, INVALID_ENUM, "{} does not generate {}", Name(params.token()), Name(coord));
            }
            gl::OBJECT_PLANE => generator.object_plane = params.floats()?,
            gl::EYE_PLANE => generator.eye_plane = self.eye_plane(params.floats()?),
            _ => return Err(Error::bad_enum("pname", pname)),
        }
        for place in &mut self.textures.unit_mut(unit)?.generation.0[indices] {
            self.dirty.update(Dirty::TEX_COORDS, place, generator);
        }
        Ok(())
    }

    #[gl("GetTexGen{i,f,d}v", "GetTexGenxvOES", "GetMultiTexGen{i,f,d}vEXT")]
    pub(crate) fn get_tex_gen(&mut self, texunit: Option<GLenum>, coord: GLenum, pname: GLenum) -> Result<Value> {
        let unit = self.coord_unit(texunit)?;
        let indices = self.parse::<Coordinate>("coord", coord)?.indices();
        let generator = &self.textures.unit(unit).generation.0[indices.start];
        match pname {
            gl::TEXTURE_GEN_MODE => Ok(Value::token(generator.mode.token())),
            gl::OBJECT_PLANE => Ok(Value::floats(&generator.object_plane)),
            gl::EYE_PLANE => Ok(Value::floats(&generator.eye_plane)),
            _ => Err(Error::bad_enum("pname", pname)),
        }
    }

    pub(crate) fn generator_eye_plane(&self, unit: usize, coordinate: usize) -> [f32; 4] {
        self.textures.unit(unit).generation.0[coordinate].eye_plane
    }

    pub(crate) fn generator_object_plane(&self, unit: usize, coordinate: usize) -> [f32; 4] {
        self.textures.unit(unit).generation.0[coordinate].object_plane
    }

    pub(crate) fn prepare_tex_coords(&mut self) {
        const SWITCHES: [UnitCaps; 4] = [
            UnitCaps::TEXTURE_GEN_S.union(UnitCaps::TEXTURE_GEN_STR_OES),
            UnitCaps::TEXTURE_GEN_T.union(UnitCaps::TEXTURE_GEN_STR_OES),
            UnitCaps::TEXTURE_GEN_R.union(UnitCaps::TEXTURE_GEN_STR_OES),
            UnitCaps::TEXTURE_GEN_Q,
        ];
        for unit in 0..self.limits.texture_coords {
            let enabled = self.unit_enabled[unit];
            let Generation(generators) = &self.textures.unit(unit).generation;
            let generate = std::array::from_fn(|i| enabled.intersects(SWITCHES[i]).then(|| generators[i].function()));
            let coordinates = TexCoords { generate, matrix: self.texture_matrix(unit) };
            self.renderer.set_tex_coords(unit, &coordinates);
        }
    }
}
