//! Finds the active attributes and gives them locations (OpenGL 2.1, section 2.15.3).

use ir::Input;

use super::Linker;
use crate::lower::Interface;
use crate::names::Set;
use crate::unit::Storage;
use crate::{Attribute, Stage};

/// By provisional location, the index of an attribute's global and of a column in it.
pub(super) type Provisional = Vec<(usize, u8)>;

impl Linker<'_> {
    pub(super) fn number_attributes_provisionally(&mut self, interface: &mut Interface) -> Option<Provisional> {
        let mut columns = Provisional::new();
        let inputs = self.program.globals_of(Stage::Vertex, Storage::Input);
        for (index, global) in inputs.filter(|(_, global)| global.variable.built_in.is_none() && global.usage.is_used) {
            let shape = global.ty.numeric().expect("an attribute is a scalar, a vector or a matrix");
            let mut names = Vec::new();
            for column in 0..shape.columns {
                let Ok(location) = u8::try_from(columns.len()) else {
                    return self.too_many_attributes(columns.len() + 1);
                };
                names.extend((0..shape.rows).map(|row| Input::Attribute(ir::Attribute::Generic(location), row)));
                columns.push((index, column));
            }
            interface.inputs.push((index, names));
        }
        Some(columns)
    }

    fn too_many_attributes<T>(&mut self, count: usize) -> Option<T> {
        let limit = self.request.limits.vertex_attribs;
        self.errors.fail(|| {
            format!("the vertex shader needs {count} attribute locations, but GL_MAX_VERTEX_ATTRIBS is {limit}")
        })
    }

    pub(super) fn assign_attribute_locations(
        &mut self,
        shader: &mut ir::Shader,
        provisional: &Provisional,
        interface: &Interface,
    ) -> Option<Vec<Attribute>> {
        let read: Set<Input> = shader.inputs().collect();
        let is_active = |names: &[Input]| names.iter().any(|name| read.contains(name));
        let active: Vec<usize> =
            interface.inputs.iter().filter(|(_, names)| is_active(names)).map(|&(index, _)| index).collect();
        let attribute = |&index: &usize| {
            let global = &self.program.globals[index];
            Some(Attribute { name: global.name.to_owned(), ty: global.ty.numeric()?, array_size: None, location: None })
        };
        let mut attributes: Vec<Attribute> = active.iter().filter_map(attribute).collect();
        self.locate(&mut attributes)?;

        shader.rename_inputs(|input| {
            let Input::Attribute(ir::Attribute::Generic(old), row) = input else { return input };
            let (index, column) = provisional[usize::from(old)];
            let location =
                active.iter().position(|&other| other == index).and_then(|position| attributes[position].location);
            Input::Attribute(ir::Attribute::Generic(location.expect("what is read is active") as u8 + column), row)
        });
        Some(attributes)
    }

    /// The program's bindings come first, and may overlap. The rest take the lowest free locations, largest first.
    fn locate(&mut self, attributes: &mut [Attribute]) -> Option<()> {
        let limit = self.request.limits.vertex_attribs;
        let is_built_in = |attribute: &Attribute| attribute.name.starts_with("gl_");
        let built_in_count = attributes.iter().filter(|attribute| is_built_in(attribute)).count();
        // `gl_Vertex` is attribute 0.
        let first_free = u32::from(attributes.iter().any(|attribute| attribute.name == "gl_Vertex"));

        let mut taken: Set<u32> = Set::default();
        let mut unbound = Vec::new();
        for attribute in attributes.iter_mut().filter(|attribute| !is_built_in(attribute)) {
            let columns = u32::from(attribute.ty.columns);
            match self.request.attribute_bindings.iter().rfind(|(name, _)| *name == attribute.name) {
                Some(&(name, location)) if location.saturating_add(columns) > limit => {
                    let ty = attribute.ty;
                    return self.errors.fail(|| {
                        format!("the `{ty}` attribute `{name}` does not fit at location {location}: GL_MAX_VERTEX_ATTRIBS is {limit}")
                    });
                }
                Some(&(_, location)) => {
                    attribute.location = Some(location);
                    taken.extend(location..location + columns);
                }
                None => unbound.push(attribute),
            }
        }
        let count = built_in_count
            + taken.len()
            + unbound.iter().map(|attribute| usize::from(attribute.ty.columns)).sum::<usize>();
        if count > limit as usize {
            return self.too_many_attributes(count);
        }

        unbound.sort_by_key(|attribute| std::cmp::Reverse(attribute.ty.columns));
        for attribute in unbound {
            let columns = u32::from(attribute.ty.columns);
            let is_free =
                |&start: &u32| (start..start + columns).all(|location| location < limit && !taken.contains(&location));
            let Some(location) = (first_free..limit).find(is_free) else {
                let name = &attribute.name;
                return self
                    .errors
                    .fail(|| format!("the bound attributes leave no {columns} locations in a row for `{name}`"));
            };
            attribute.location = Some(location);
            taken.extend(location..location + columns);
        }
        Some(())
    }
}
