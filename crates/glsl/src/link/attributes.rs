//! Finds the active attributes and gives them locations (OpenGL 2.1, section 2.15.3).

use ir::Input;

use super::Linker;
use crate::language::feature;
use crate::lower::Interface;
use crate::names::Set;
use crate::unit::Storage;
use crate::{Attribute, Scalar, Stage};

/// By provisional location, the index of an attribute's global and of a column in it.
pub(super) type Provisional = Vec<(usize, u8)>;

fn locations(attribute: &Attribute) -> u32 {
    u32::from(attribute.ty.columns) * attribute.array_size.unwrap_or(1)
}

impl Linker<'_> {
    pub(super) fn number_attributes_provisionally(&mut self, interface: &mut Interface) -> Option<Provisional> {
        let mut columns = Provisional::new();
        let inputs = self.program.own_globals_of(Stage::Vertex, Storage::Input);
        for (index, global) in inputs.filter(|(_, global)| global.usage.is_used) {
            let shape = global.ty.without_array().numeric().expect("an attribute is a scalar, a vector or a matrix");
            let mut names = Vec::new();
            for column in 0..global.components() / u32::from(shape.rows) {
                let Ok(location) = u8::try_from(columns.len()) else {
                    return self.too_many_attributes(columns.len() + 1);
                };
                names.extend((0..shape.rows).map(|row| Input::Attribute(ir::Attribute::Generic(location), row)));
                columns.push((index, column as u8));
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
            let name = global.name.to_owned();
            let location = global.location.map(|(location, _)| location).or_else(|| self.bound_location(&name));
            let array_size = global.final_type().length();
            Some(Attribute { name, ty: global.ty.without_array().numeric()?, array_size, location })
        };
        let mut attributes: Vec<Attribute> = active.iter().filter_map(attribute).collect();
        if !self.program.has(feature::ALIASED_ATTRIBUTES) {
            let declared = self.program.own_globals_of(Stage::Vertex, Storage::Input);
            let declared: Vec<Attribute> = declared.filter_map(|(index, _)| attribute(&index)).collect();
            self.refuse_overlaps(&declared)?;
        }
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

    /// In GLSL ES 3.00, attributes alias by their declarations, whether or not they are active (its section 12.46).
    fn refuse_overlaps(&mut self, attributes: &[Attribute]) -> Option<()> {
        let mut taken: Set<u32> = Set::default();
        for attribute in attributes {
            let Some(location) = attribute.location else { continue };
            if !(location..location.saturating_add(locations(attribute))).all(|each| taken.insert(each)) {
                let name = &attribute.name;
                return self.errors.fail(|| format!("the attribute `{name}` at location {location} overlaps another"));
            }
        }
        Some(())
    }

    fn bound_location(&self, name: &str) -> Option<u32> {
        let bound = self.request.program.attribute_bindings.iter().rfind(|(bound, _)| *bound == name);
        bound.filter(|_| !name.starts_with("gl_")).map(|&(_, location)| location)
    }

    /// The locations that are given come first, and may overlap. The rest take the lowest free locations, largest first.
    fn locate(&mut self, attributes: &mut [Attribute]) -> Option<()> {
        let limit = self.request.limits.vertex_attribs;
        let is_built_in = |attribute: &Attribute| attribute.name.starts_with("gl_");
        // `gl_VertexID` and `gl_InstanceID` take no room.
        let built_in_count = attributes
            .iter()
            .filter(|attribute| is_built_in(attribute) && attribute.ty.scalar == Scalar::Float)
            .count();
        // `gl_Vertex` is attribute 0.
        let first_free = u32::from(attributes.iter().any(|attribute| attribute.name == "gl_Vertex"));

        let mut taken: Set<u32> = Set::default();
        let mut unbound = Vec::new();
        for attribute in attributes.iter_mut().filter(|attribute| !is_built_in(attribute)) {
            let columns = locations(attribute);
            let name = &attribute.name;
            match attribute.location {
                Some(location) if location.saturating_add(columns) > limit => {
                    let ty = attribute.ty;
                    return self.errors.fail(|| {
                        format!("the `{ty}` attribute `{name}` does not fit at location {location}: GL_MAX_VERTEX_ATTRIBS is {limit}")
                    });
                }
                Some(location) => taken.extend(location..location + columns),
                None => unbound.push(attribute),
            }
        }
        let count =
            built_in_count + taken.len() + unbound.iter().map(|attribute| locations(attribute) as usize).sum::<usize>();
        if count > limit as usize {
            return self.too_many_attributes(count);
        }

        unbound.sort_by_key(|attribute| std::cmp::Reverse(locations(attribute)));
        for attribute in unbound {
            let columns = locations(attribute);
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
