//! Shader objects: their source text and its compilation (2.15.1).

use std::sync::Arc;

use super::objects::{Contents, Shader};
use crate::gl::prelude::{Context, Feature, GLenum, GLuint, InTexts, Result, error, gl, tokens};
use ir::Stage;

/// The stages for which a program can create a shader.
#[derive(Clone, Copy)]
enum ShaderType {
    Vertex,
    Fragment,
}

tokens!(ShaderType { VERTEX_SHADER => Vertex, FRAGMENT_SHADER => Fragment });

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
        let stage = match self.parse("type", kind)? {
            ShaderType::Vertex => Stage::Vertex,
            ShaderType::Fragment => Stage::Fragment,
        };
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
        glsl::Options {
            version: Some(if self.has(Feature::VERSION_2_1) { glsl::Version::V120 } else { glsl::Version::V110 }),
            es_version: None,
            has_compatibility: true,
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
            ..Default::default()
        }
    }
}
