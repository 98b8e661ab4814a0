//! The rules for a program's stages as wholes: their versions, their layouts and their built-in outputs.

use ir::{GeometryLayout, Stage};

use super::{Errors, Linker, Program};
use crate::language::{feature, stage_name};
use crate::types::Length;
use crate::unit::{Storage, Unit, Variable};

impl Program<'_> {
    /// The stage whose outputs are rasterized and captured.
    pub(super) fn last_vertex_stage(&self) -> Stage {
        if self.has_stage(Stage::Geometry) { Stage::Geometry } else { Stage::Vertex }
    }

    pub(super) fn merge_stages(&mut self, errors: &mut Errors) {
        self.check_versions(errors);
        for (index, unit) in self.units.iter().enumerate() {
            if let Err(what) = self.layouts[unit.stage as usize].merge(unit.layout) {
                errors.add(|| format!("{what} in {} differs from an earlier shader's", self.place(index, 0)));
            }
        }
        self.check_frag_coord(errors);
        if self.has_stage(Stage::Geometry) {
            self.complete_geometry(errors);
        }
        self.count_instances();
    }

    fn check_versions(&self, errors: &mut Errors) {
        let Some(first) = self.units.first().map(|unit| unit.language) else { return };
        for language in self.units.iter().map(|unit| unit.language).filter(|other| other.version != first.version) {
            if !first.has(feature::MIXED_VERSIONS) || !language.has(feature::MIXED_VERSIONS) {
                let [first, second] = [first.version, language.version];
                return errors
                    .add(|| format!("shaders of `#version {first}` and `#version {second}` cannot be linked"));
            }
        }
        let has_fixed_stages = first.offered.version.is_some();
        let is_complete = self.has_stage(Stage::Vertex) && self.has_stage(Stage::Fragment);
        if !has_fixed_stages && !is_complete {
            errors.add(|| "a program of OpenGL ES needs both a vertex and a fragment shader".to_owned());
        }
    }

    /// Section 4.3.8.1.
    fn check_frag_coord(&self, errors: &mut Errors) {
        if self.layouts[Stage::Fragment as usize].frag_coord.is_some() {
            let is_plain_use = |unit: &Unit, variable: &Variable| {
                unit.layout.frag_coord.is_none()
                    && variable.usage.is_used
                    && &unit.names[variable.name] == "gl_FragCoord"
            };
            if let Some((unit, _)) = self.find_variable(Stage::Fragment, is_plain_use) {
                errors.add(|| {
                    format!("{} uses `gl_FragCoord` without declaring it, as another does", self.place(unit, 0))
                });
            }
        }
    }

    /// Checks the layout of the geometry stage, and gives its inputs their length.
    fn complete_geometry(&mut self, errors: &mut Errors) {
        if !self.has_stage(Stage::Vertex) {
            errors.add(|| "a program with a geometry shader needs a vertex shader".to_owned());
        }
        let layout = self.layouts[Stage::Geometry as usize];
        let needs = [
            (layout.input.is_some(), "its input primitive, as in `layout(triangles) in;`"),
            (layout.output.is_some(), "its output primitive, as in `layout(triangle_strip) out;`"),
            (layout.max_vertices.is_some(), "its most vertices, as in `layout(max_vertices = 3) out;`"),
        ];
        for (_, what) in needs.into_iter().filter(|(is_given, _)| !is_given) {
            errors.add(|| format!("the geometry shader does not declare {what}"));
        }

        let Some(vertices) = layout.input.map(|input| input.vertices() as u32) else { return };
        let mut size = |name: &str, array: &mut Option<Length>, elements: u32| {
            let written = array.replace(Length::Explicit(vertices));
            if elements > vertices || written != *array && written != Some(Length::Implicit) {
                errors.add(|| format!("the input `{name}` does not fit a primitive of {vertices} vertices"));
            }
        };
        let is_input = |unit: &Unit, storage| unit.stage == Stage::Geometry && storage == Storage::Input;
        for global in self.globals.iter_mut().filter(|global| is_input(global.unit, global.variable.storage)) {
            if global.variable.block.is_none() && global.variable.built_in.is_none() {
                size(global.name, &mut global.ty.array, global.usage.elements);
            }
        }
        for block in self.blocks.iter_mut().filter(|block| is_input(block.first.unit, block.first.block.storage)) {
            size(block.first.name(), &mut block.array, block.elements);
        }
    }

    /// The index of the first unit of a stage that has such a variable, and its name.
    fn find_variable(&self, stage: Stage, is_wanted: impl Fn(&Unit, &Variable) -> bool) -> Option<(usize, &str)> {
        self.units.iter().enumerate().filter(|(_, unit)| unit.stage == stage).find_map(|(index, unit)| {
            let (_, variable) = unit.variables.iter().find(|(_, variable)| is_wanted(unit, variable))?;
            Some((index, &unit.names[variable.name]))
        })
    }

    fn is_invariant(&self, stage: Stage, name: &str) -> bool {
        let is_invariant = |unit: &Unit, variable: &Variable| {
            let by_pragma = unit.language.is_all_invariant && variable.storage == Storage::Output;
            (variable.is_invariant || by_pragma) && &unit.names[variable.name] == name
        };
        self.find_variable(stage, is_invariant).is_some()
    }

    fn writer(&self, stage: Stage, name: &str) -> Option<(usize, &str)> {
        self.find_variable(stage, |unit, variable| variable.usage.is_written && &unit.names[variable.name] == name)
    }
}

impl Linker<'_> {
    /// Sections 7.1 and 7.2.
    pub(super) fn check_built_in_outputs(&mut self) {
        let program = self.program;
        let needs_position = program.has_stage(Stage::Vertex) && program.has(feature::POSITION_IS_REQUIRED);
        if needs_position && program.writer(Stage::Vertex, "gl_Position").is_none() {
            self.errors.add(|| "the vertex shader does not write to `gl_Position`".to_owned());
        }
        for stage in [Stage::Vertex, Stage::Geometry] {
            if program.writer(stage, "gl_ClipVertex").and(program.writer(stage, "gl_ClipDistance")).is_some() {
                let stage = stage_name(stage);
                self.errors.add(|| format!("the {stage} shader writes to both `gl_ClipVertex` and `gl_ClipDistance`"));
            }
        }
        for (source, derived) in [("gl_Position", "gl_FragCoord"), ("gl_PointSize", "gl_PointCoord")] {
            let is_unfounded =
                program.is_invariant(Stage::Fragment, derived) && !program.is_invariant(Stage::Vertex, source);
            if is_unfounded && program.has(feature::DERIVED_INVARIANCE) {
                self.errors.add(|| format!("`{derived}` can only be invariant if `{source}` is"));
            }
        }
        let own = program.find_variable(Stage::Fragment, |unit, variable| {
            variable.usage.is_written && variable.built_in.is_none() && unit.is_color_output(variable)
        });
        let built_in = ["gl_FragColor", "gl_FragData"].map(|name| program.writer(Stage::Fragment, name));
        let mut colors = built_in.into_iter().chain([own]).flatten().map(|(unit, name)| (program.place(unit, 0), name));
        if let Some(((here, first), (there, second))) = colors.next().zip(colors.next()) {
            self.errors.add(|| format!("{here} writes to `{first}`, but {there} writes to `{second}`"));
        }
    }

    pub(super) fn declare_layout(&mut self, shader: &mut ir::Shader) {
        let layout = self.program.layouts[shader.stage() as usize];
        let frag_coord = layout.frag_coord.unwrap_or_default();
        shader.declarations.origin_upper_left = frag_coord.origin_upper_left;
        shader.declarations.pixel_center_integer = frag_coord.pixel_center_integer;

        let Some(((input, output), max_vertices)) = layout.input.zip(layout.output).zip(layout.max_vertices) else {
            return;
        };
        shader.declarations.geometry = Some(GeometryLayout { input, output, max_vertices });
        let components = shader.emitted().count() * max_vertices as usize;
        let limit = self.request.limits.geometry_total_output_components;
        if components > limit as usize {
            self.errors.add(|| {
                format!("the geometry shader can emit {components} components, but GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS is {limit}")
            });
        }
    }
}
