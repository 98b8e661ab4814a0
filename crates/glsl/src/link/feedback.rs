//! Finds the outputs that transform feedback captures (OpenGL 3.3, section 2.11.6).

use ir::{Output, Varying};

use super::Linker;
use super::globals::Global;
use super::varyings::Slots;
use crate::language::stage_name;
use crate::language::variables::Meaning;
use crate::log::printable;
use crate::lower::{GlobalComponent, Interface};
use crate::names::Set;
use crate::types::{Element, Type};
use crate::unit::Storage;
use crate::{FeedbackVarying, Numeric};

/// The run of components that one name stands for.
pub(super) struct Capture {
    name: String,
    first: GlobalComponent,
    ty: Numeric,
    size: u32,
}

impl Capture {
    fn component_count(&self) -> u32 {
        self.ty.components() * self.size
    }

    fn components(&self) -> impl Iterator<Item = GlobalComponent> {
        let first = self.first;
        (0..self.component_count()).map(move |index| GlobalComponent { component: first.component + index, ..first })
    }
}

/// The number in a leading `[n]`, if that is below `length`, and what follows it.
fn subscript(text: &str, length: u32) -> Option<(u32, &str)> {
    let (digits, rest) = text.strip_prefix('[')?.split_once(']')?;
    let index = digits.parse().ok().filter(|&index| index < length && !digits.starts_with('+'))?;
    Some((index, rest))
}

/// The instance of `global` that `name` begins with, and the rest of the name.
fn instance_named<'n>(global: &Global, name: &'n str) -> Option<(u32, &'n str)> {
    let block = global.variable.block.map(|block| &global.unit.blocks[block]);
    let Some(block) = block.filter(|block| block.instance.is_some()) else {
        return Some((0, name.strip_prefix(global.name)?));
    };
    let rest = name.strip_prefix(global.block_name()?)?;
    let (instance, rest) = if block.array.is_some() { subscript(rest, global.instances)? } else { (0, rest) };
    Some((instance, rest.strip_prefix('.')?.strip_prefix(global.name)?))
}

/// The first component and the type of the part of `global` that a path such as `[1].color` selects.
fn part_named(global: &Global, mut path: &str) -> Option<(u32, Type)> {
    let unit = global.unit;
    let mut offset = 0;
    let mut ty = global.final_type();
    while !path.is_empty() {
        match (ty.length(), ty.element) {
            (Some(length), _) => {
                let (index, rest) = subscript(path, length)?;
                ty = ty.without_array();
                offset += index * ty.components(&unit.structs);
                path = rest;
            }
            (None, Element::Struct(id)) => {
                let selector = path.strip_prefix('.')?;
                let (name, rest) = selector.split_at(selector.find(['.', '[']).unwrap_or(selector.len()));
                let field = unit.structs[id].fields.iter().find(|field| &unit.names[field.name] == name)?;
                ty = field.ty;
                offset += field.offset;
                path = rest;
            }
            _ => return None,
        }
    }
    Some((offset, ty))
}

impl Linker<'_> {
    pub(super) fn find_captures(&mut self) -> Option<Vec<Capture>> {
        let request = self.request.program;
        let limits = self.request.limits;
        if request.feedback_separate && request.feedback_varyings.len() > limits.feedback_separate_attribs as usize {
            let (count, limit) = (request.feedback_varyings.len(), limits.feedback_separate_attribs);
            return self.errors.fail(|| {
                format!("{count} varyings are captured, but GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS is {limit}")
            });
        }
        let (limit_name, limit) = match request.feedback_separate {
            true => ("GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS", limits.feedback_separate_components),
            false => ("GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS", limits.feedback_interleaved_components),
        };
        let mut captures = Vec::new();
        let mut captured = Set::default();
        for name in request.feedback_varyings {
            let capture = self.find_capture(name)?;
            let earlier = if request.feedback_separate { 0 } else { captured.len() as u32 };
            let count = earlier + capture.component_count();
            if count > limit {
                return self.errors.fail(|| {
                    format!("capturing `{name}` puts {count} components in one buffer, but {limit_name} is {limit}")
                });
            }
            if !capture.components().all(|component| captured.insert(component)) {
                return self.errors.fail(|| format!("`{name}` is captured twice"));
            }
            captures.push(capture);
        }
        Some(captures)
    }

    fn find_capture(&mut self, name: &str) -> Option<Capture> {
        let stage = self.program.last_vertex_stage();
        let found = self.program.globals_of(stage, Storage::Output).find_map(|(index, global)| {
            let (instance, path) = instance_named(global, name)?;
            let (component, ty) = part_named(global, path)?;
            Some((GlobalComponent { global: index, instance, component }, ty))
        });
        let fault = match found {
            Some((first, whole @ Type { element: Element::Numeric(ty), .. })) => {
                return Some(Capture { name: name.to_owned(), first, ty, size: whole.length().unwrap_or(1) });
            }
            Some(_) => "it is a structure; name its fields".to_owned(),
            None => format!("no {} shader has such an output", stage_name(stage)),
        };
        self.errors.fail(|| format!("`{}` cannot be captured, since {fault}", printable(name.as_bytes())))
    }

    /// Adds what is captured to the outputs of the last stage before rasterization.
    pub(super) fn capture(
        &self,
        captures: &[Capture],
        slots: &mut Slots,
        interface: &mut Interface,
    ) -> Vec<FeedbackVarying> {
        let mut output_of = |source: GlobalComponent| {
            let output = match self.program.globals[source.global].variable.built_in.map(|built_in| built_in.meaning) {
                Some(Meaning::Output(name)) => name(source.component as u8),
                _ => Output::Varying(Varying::User(*slots.of.entry(source).or_insert_with(|| {
                    slots.count += 1;
                    slots.count - 1
                }))),
            };
            if !interface.outputs.contains(&(output, source)) {
                interface.outputs.push((output, source));
            }
            output
        };
        let varying = |capture: &Capture| {
            let outputs = capture.components().map(&mut output_of).collect();
            FeedbackVarying { name: capture.name.clone(), ty: capture.ty, size: capture.size, outputs }
        };
        captures.iter().map(varying).collect()
    }
}
