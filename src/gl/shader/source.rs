//! Shader objects: their source text and its compilation (2.15.1).

use std::sync::Arc;

use super::objects::{Contents, Shader};
use crate::gl::prelude::{Context, Feature, GLenum, GLuint, InTexts, Result, error, gl, tokens};
use ir::Stage;

tokens!(Stage { VERTEX_SHADER => Vertex, GEOMETRY_SHADER => Geometry, FRAGMENT_SHADER => Fragment });

/// The strings of one `glShaderSource`, joined.
#[derive(Default)]
pub(super) struct SourceText {
    pub bytes: Vec<u8>,
    /// Where each string ends in `bytes`. Messages and `__FILE__` tell the strings apart.
    ends: Vec<usize>,
}

impl SourceText {
    fn push(&mut self, string: &[u8]) -> Result {
        self.bytes.try_reserve(string.len())?;
        self.ends.try_reserve(1)?;
        self.bytes.extend_from_slice(string);
        self.ends.push(self.bytes.len());
        Ok(())
    }

    fn strings(&self) -> Result<Vec<&[u8]>> {
        let starts = std::iter::once(&0).chain(&self.ends);
        let mut strings = Vec::new();
        strings.try_reserve_exact(self.ends.len())?;
        strings.extend(starts.zip(&self.ends).map(|(&start, &end)| &self.bytes[start..end]));
        Ok(strings)
    }
}

impl Context {
    #[gl("CreateShader")]
    pub(crate) fn create_shader(&mut self, kind: GLenum) -> Result<GLuint> {
        let stage = self.parse("type", kind)?;
        let shader = Shader { stage, source: None, unit: None };
        self.shared.shaders.lock().create(Contents::Shader(shader))
    }

    #[gl("DeleteShader", unlisted)]
    pub(crate) fn delete_shader(&mut self, name: GLuint) -> Result {
        if name == 0 {
            return Ok(());
        }
        let mut objects = self.shared.shaders.lock();
        objects.shader(name)?;
        objects.delete(name)
    }

    #[gl("ShaderSource", unlisted)]
    pub(crate) fn shader_source(&mut self, name: GLuint, strings: InTexts<'_>) -> Result {
        self.shared.shaders.lock().shader(name)?;
        let mut source = SourceText::default();
        for (index, string) in strings.iter()?.enumerate() {
            source.push(string.ok_or_else(|| error!(INVALID_OPERATION, "string {index} is NULL"))?)?;
        }
        self.shared.shaders.lock().shader(name)?.source = Some(gl::try_arc(source)?);
        Ok(())
    }

    #[gl("CompileShader", unlisted)]
    pub(crate) fn compile_shader(&mut self, name: GLuint) -> Result {
        let mut objects = self.shared.shaders.lock();
        let shader = objects.shader(name)?;
        let stage = shader.stage;
        let source = shader.source.clone();
        drop(objects);

        let glsl::Outcome { log, result } = match source {
            Some(source) => glsl::compile(stage, &source.strings()?, &self.compiler_options()),
            None => glsl::Outcome { log: "error: the shader has no source text\n".to_owned(), result: None },
        };
        match result {
            Some(_) => self.debug_compiler_warnings(format_args!("shader {name} compiles with warnings"), &log),
            None => self.debug_compiler_failure(format_args!("shader {name} does not compile"), &log),
        }

        let mut objects = self.shared.shaders.lock();
        objects.shader(name)?.unit = result.map(Arc::new);
        objects.object(name)?.log = log;
        Ok(())
    }

    fn compiler_options(&self) -> glsl::Options {
        use glsl::Version;
        const VERSIONS: [(Feature, Version); 5] = [
            (Feature::VERSION_3_3, Version::V330),
            (Feature::VERSION_3_2, Version::V150),
            (Feature::VERSION_3_1, Version::V140),
            (Feature::VERSION_3_0, Version::V130),
            (Feature::VERSION_2_1, Version::V120),
        ];
        const ES_VERSIONS: [(Feature, Version); 2] = [
            (Feature::ARB_ES3_compatibility.or(Feature::ES_3), Version::ES300),
            (Feature::ARB_ES2_compatibility.or(Feature::ES_2), Version::ES100),
        ];
        let highest = |rows: &[(Feature, Version)]| rows.iter().find(|row| self.has(row.0)).map(|row| row.1);
        glsl::Options {
            version: highest(&VERSIONS).or((!self.is_es()).then_some(Version::V110)),
            es_version: highest(&ES_VERSIONS),
            has_compatibility: self.is_compatibility() && !self.settings.forward_compatible,
            extensions: glsl::Extensions::matching(|name| {
                self.offer.features.extensions().any(|offered| offered == name)
            }),
            limits: self.compiler_limits(),
        }
    }

    pub(crate) fn compiler_limits(&self) -> glsl::Limits {
        let limits = &self.limits;
        glsl::Limits {
            lights: limits.lights as u32,
            clip_planes: limits.clip_planes as u32,
            texture_units: limits.texture_units as u32,
            texture_coords: limits.texture_coords as u32,
            vertex_attribs: limits.vertex_attribs as u32,
            vertex_uniform_components: limits.vertex_uniform_components as u32,
            fragment_uniform_components: limits.fragment_uniform_components as u32,
            varying_floats: limits.varying_floats as u32,
            vertex_texture_image_units: limits.vertex_texture_image_units as u32,
            texture_image_units: limits.texture_image_units as u32,
            combined_texture_image_units: limits.combined_texture_image_units as u32,
            draw_buffers: limits.draw_buffers as u32,
            min_texel_offset: -1 - limits.texel_offset as i32,
            max_texel_offset: limits.texel_offset as i32,
            dual_source_draw_buffers: limits.dual_source_draw_buffers as u32,
            geometry_uniform_components: limits.geometry_uniform_components as u32,
            geometry_texture_image_units: limits.geometry_texture_image_units as u32,
            vertex_uniform_blocks: limits.vertex_uniform_blocks as u32,
            geometry_uniform_blocks: limits.geometry_uniform_blocks as u32,
            fragment_uniform_blocks: limits.fragment_uniform_blocks as u32,
            combined_uniform_blocks: limits.combined_uniform_blocks as u32,
            uniform_block_size: limits.uniform_block_size as u32,
            vertex_output_components: limits.vertex_output_components as u32,
            geometry_input_components: limits.geometry_input_components as u32,
            geometry_output_components: limits.geometry_output_components as u32,
            fragment_input_components: limits.fragment_input_components as u32,
            geometry_output_vertices: limits.geometry_output_vertices as u32,
            geometry_total_output_components: limits.geometry_total_output_components as u32,
            feedback_interleaved_components: limits.feedback_interleaved_components as u32,
            feedback_separate_attribs: limits.feedback_separate_attribs as u32,
            feedback_separate_components: limits.feedback_separate_components as u32,
        }
    }
}
