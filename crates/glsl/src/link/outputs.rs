//! Gives locations to the outputs that a fragment shader declares (OpenGL 3.3, section 3.9.2).

use ir::Output;

use super::Linker;
use super::globals::Global;
use crate::language::feature;
use crate::lower::{GlobalComponent, Interface};
use crate::names::Set;
use crate::unit::Storage;
use crate::{FragmentOutput, Stage};

fn length(global: &Global) -> u32 {
    global.final_type().length().unwrap_or(1)
}

impl Linker<'_> {
    /// The shader's locations come first, and then the program's. The rest take the lowest that are free.
    pub(super) fn locate_fragment_outputs(&mut self, interface: &mut Interface) -> Option<Vec<FragmentOutput>> {
        let program = self.program;
        let mut outputs: Vec<_> = program.own_globals_of(Stage::Fragment, Storage::Output).collect();
        if program.has(feature::UNUSED_OUTPUTS_VANISH) {
            outputs.retain(|(_, global)| global.usage.is_used);
        }
        outputs.sort_by_key(|(_, global)| self.given_location(global).is_none());

        let mut taken = Set::default();
        let mut reflected = Vec::new();
        for (index, global) in outputs {
            let (location, source) = self.take_location(global, &mut taken)?;
            let rows = global.ty.without_array().components(&global.unit.structs);
            for component in (0..global.components()).filter(|_| global.usage.is_written) {
                let (buffer, row) = ((location + component / rows) as u8, (component % rows) as u8);
                let name = if source == 0 { Output::Data { buffer, component: row } } else { Output::SecondData(row) };
                interface.outputs.push((name, GlobalComponent { global: index, instance: 0, component }));
            }
            let array_size = global.final_type().length();
            reflected.push(FragmentOutput { name: global.name.to_owned(), array_size, location, index: source });
        }
        Some(reflected)
    }

    fn given_location(&self, global: &Global) -> Option<(u32, u32)> {
        let is_named = |name: &str| {
            name == global.name || global.ty.array.is_some() && name.strip_suffix("[0]") == Some(global.name)
        };
        let bound = self.request.program.output_bindings.iter().rfind(|(name, ..)| is_named(name));
        global.location.or(bound.map(|&(_, location, index)| (location, index)))
    }

    /// Gives the location and index of an output.
    fn take_location(&mut self, global: &Global, taken: &mut Set<(u32, u32)>) -> Option<(u32, u32)> {
        let limits = self.request.limits;
        let run = |(location, index): (u32, u32)| (location..location + length(global)).map(move |each| (each, index));
        let (location, index) = self.given_location(global).unwrap_or_else(|| {
            let is_free = |&location: &u32| !run((location, 0)).any(|each| taken.contains(&each));
            ((0..limits.draw_buffers).find(is_free).unwrap_or(limits.draw_buffers), 0)
        });
        let (limit_name, limit) = match index {
            0 => ("GL_MAX_DRAW_BUFFERS", limits.draw_buffers),
            _ => ("GL_MAX_DUAL_SOURCE_DRAW_BUFFERS", limits.dual_source_draw_buffers),
        };
        let name = global.name;
        if location.saturating_add(length(global)) > limit {
            return self
                .errors
                .fail(|| format!("the output `{name}` does not fit at location {location}: {limit_name} is {limit}"));
        }
        if !run((location, index)).all(|each| taken.insert(each)) {
            return self.errors.fail(|| format!("the output `{name}` at location {location} overlaps another"));
        }
        Some((location, index))
    }
}
