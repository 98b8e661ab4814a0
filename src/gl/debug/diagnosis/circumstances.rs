//! The names of what a draw uses, which the renderer does not know.

use std::fmt;

use super::super::print::Text;
use super::undefined::ChecksOfDraw;
use super::words;
use crate::gl::prelude::{Context, GLuint, Name, Token};
use crate::gl::texture::IMAGE_UNITS;
use render::pipeline::TEXTURE_UNITS;
use render::pipeline::inspect::TextureUse;
use render::sampler::Target;

#[derive(Default)]
pub(crate) struct Circumstances {
    pub framebuffer: GLuint,
    pub program: GLuint,
    pub(super) group: Group,
    /// Whether a query or transform feedback is active, so that the draw need not be meant to show.
    pub has_other_purpose: bool,
    pub textures: Vec<UsedTexture>,
    /// The name of each input of the vertex shader, and the number of its attribute.
    pub inputs: Vec<(String, usize)>,
    /// The uniform matrices that are all zero.
    pub zero_matrices: Vec<String>,
    pub checks: Option<ChecksOfDraw>,
}

/// The innermost debug group. It is displayed as the end of a line.
#[derive(Default)]
pub(super) struct Group(Option<String>);

impl fmt::Display for Group {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.as_ref().map_or(Ok(()), |text| write!(formatter, " (in debug group \"{text}\")"))
    }
}

/// What a sampler or an enabled unit finds, complete or not.
pub(crate) struct UsedTexture {
    pub source: TextureUse,
    /// Only GLSL's have a name.
    pub sampler: Option<String>,
    pub unit: usize,
    pub target: Target,
    pub name: GLuint,
    /// If nothing is bound: the name, target and unit of a texture that may have been meant.
    nearby: Option<(GLuint, Target, usize)>,
}

impl fmt::Display for UsedTexture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "texture {} ({}, unit {}", self.name, Name(self.target.token()), self.unit)?;
        if let Some(sampler) = &self.sampler {
            write!(formatter, ", sampler `{sampler}`")?;
        }
        write!(formatter, ")")
    }
}

impl Circumstances {
    pub(super) fn program(&self) -> String {
        if self.program == 0 { "no program".to_owned() } else { format!("program {}", self.program) }
    }

    /// For the end of a cause. The default framebuffer without a program or a group needs no words.
    pub(super) fn place(&self) -> String {
        let program = (self.program != 0).then(|| self.program());
        let framebuffer = (self.framebuffer != 0).then(|| words::framebuffer(self.framebuffer));
        let parts: Vec<_> = program.into_iter().chain(framebuffer).collect();
        if parts.is_empty() { self.group.to_string() } else { format!(" ({}){}", parts.join(", "), self.group) }
    }

    pub(super) fn describe_empty_unit(&self, texture: &UsedTexture) -> String {
        let reader = match &texture.sampler {
            Some(sampler) => format!("sampler `{sampler}` of {}", self.program()),
            None => "an assembly program's lookup".to_owned(),
        };
        let nearby = texture.nearby.map_or_else(String::new, |(name, target, unit)| {
            format!("; texture {name} is bound to {} on unit {unit}", Name(target.token()))
        });
        format!(
            "{reader} reads as black: unit {} has no texture bound to {}, and texture 0 is incomplete{nearby}",
            texture.unit,
            Name(texture.target.token())
        )
    }
}

impl Context {
    /// Those of a command that uses no shader and no texture.
    pub(super) fn plain_circumstances(&self) -> Circumstances {
        Circumstances {
            framebuffer: self.framebuffers.draw_name(),
            program: self.shaders.program_name(),
            group: Group(self.debug.groups.last().map(|group| Text(&group.text).to_string())),
            has_other_purpose: self.renderer.counts_samples() || self.transform_feedback.running().is_some(),
            ..Circumstances::default()
        }
    }

    /// Those of a draw that has been prepared.
    pub(super) fn circumstances(&self) -> Circumstances {
        let mut circumstances = self.plain_circumstances();
        self.describe_shaders(&mut circumstances);
        for unit in (0..TEXTURE_UNITS).filter(|_| !self.has_fragment_shader()) {
            let used = |target| self.used_texture(TextureUse::FixedUnit(unit), None, unit, target);
            circumstances.textures.extend(self.enabled_target(unit).map(used));
        }
        circumstances
    }

    pub(crate) fn used_texture(
        &self,
        source: TextureUse,
        sampler: Option<String>,
        unit: usize,
        target: Target,
    ) -> UsedTexture {
        let name = self.textures.bound_name(unit, target);
        let other_targets = Target::TOKENS.iter().filter_map(|row| Some((Target::from_token(row.0)?, unit)));
        let other_units = (0..IMAGE_UNITS).map(|unit| (target, unit));
        let mut others = other_targets.chain(other_units).take_while(|_| name == 0);
        let nearby = others.find_map(|(target, unit)| {
            Some((self.textures.bound_name(unit, target), target, unit)).filter(|&(name, ..)| name != 0)
        });
        UsedTexture { source, sampler, unit, target, name, nearby }
    }
}
