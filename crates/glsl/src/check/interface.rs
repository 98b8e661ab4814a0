//! The inputs and outputs of a stage: their types, locations and lengths (sections 4.3.4, 4.3.6 and 4.3.8).

use ir::InterpolationMode;

use super::Checker;
use super::layout::{Layout, Site};
use super::qualifier::Qualifiers;
use crate::arena::Id;
use crate::language::availability::{ALWAYS, NEVER};
use crate::language::{Availability, feature};
use crate::log::error;
use crate::source::Position;
use crate::syntax::tree::{LayoutItem, Name};
use crate::types::{Element, Length, Type};
use crate::unit::{StageLayout, Storage, Variable};
use crate::{Scalar, Stage};

impl Checker<'_> {
    /// Checks that an input or output may have its type.
    pub(super) fn check_interface_type(&mut self, variable: &Variable, position: Position) -> Option<()> {
        let Variable { ty, storage, .. } = *variable;
        let structs = &self.unit.structs;
        let holds_integers = ty.holds(Scalar::Int, structs) || ty.holds(Scalar::Uint, structs);
        let (kind, shape) = self.interface_shape(ty, storage);
        if ty.holds(Scalar::Bool, structs) || ty.holds_sampler(structs) || !shape.includes(self.language.stage) {
            return self.fail(position, |this| format!("{kind} cannot have the type `{}`", this.unit.type_name(ty)));
        }
        let numbers = if holds_integers { feature::INTEGER_INTERFACES } else { ALWAYS };
        if let Some(lacking) = [shape, numbers].into_iter().find(|&rule| !self.language.has(rule)) {
            return self.require(lacking, &format!("{kind} of type `{}`", self.unit.type_name(ty)), position);
        }
        let must_be_flat = match self.language.stage {
            Stage::Fragment => storage == Storage::Input,
            _ => storage == Storage::Output && self.language.has(feature::FLAT_INTEGER_OUTPUTS),
        };
        if holds_integers && must_be_flat && variable.interpolation.mode != Some(InterpolationMode::Flat) {
            return self.fail(position, |this| {
                format!("`{}` holds integers, and so must be `flat`", this.name(variable.name))
            });
        }
        Some(())
    }

    /// What such a variable is called, and where it can have the shape of `ty`.
    fn interface_shape(&self, ty: Type, storage: Storage) -> (&'static str, Availability) {
        let nowhere = NEVER.not_in(self.language.stage);
        match ty.element {
            Element::Struct(id) if self.is_varying(storage) => {
                let is_nested = ty.holds_array(&self.unit.structs) || self.unit.structs[id].depth > 1;
                ("a varying", if is_nested { feature::NESTED_VARYINGS } else { feature::STRUCT_VARYINGS })
            }
            _ if self.is_varying(storage) => ("a varying", ALWAYS),
            Element::Struct(_) if storage == Storage::Input => ("an attribute", nowhere),
            _ if storage == Storage::Input => {
                ("an attribute", if ty.array.is_some() { feature::ATTRIBUTE_ARRAYS } else { ALWAYS })
            }
            Element::Numeric(numeric) if !numeric.is_matrix() => ("a fragment output", ALWAYS),
            _ => ("a fragment output", nowhere),
        }
    }

    /// Applies the layout of a variable outside blocks.
    pub(super) fn variable_layout(
        &mut self,
        variable: &mut Variable,
        items: &[LayoutItem],
        qualifiers: Qualifiers,
        name: Name,
    ) {
        let site = match (self.language.stage, qualifiers.storage) {
            (Stage::Fragment, Storage::Input) if self.name(name.symbol) == "gl_FragCoord" => Site::FragCoord,
            _ if qualifiers.is_old_style => Site::Other,
            (Stage::Vertex, Storage::Input) => Site::Attribute,
            (Stage::Fragment, Storage::Output) => Site::FragmentOutput,
            _ => Site::Other,
        };
        let layout = self.layout(items, site, Layout::default());
        if layout.index.is_some() && layout.location.is_none() {
            error!(self.log, name.position, "an output with an `index` needs a `location`");
        }
        variable.location = layout.location.map(|location| (location, layout.index.unwrap_or(0)));
        if site == Site::FragCoord {
            let is_used = self.built_in_in_use(name.symbol).is_some_and(|id| self.unit.variables[id].usage.is_used);
            if is_used && self.unit.layout.frag_coord.is_none() {
                error!(self.log, name.position, "`gl_FragCoord` must be declared before it is used");
            }
            let layout = StageLayout { frag_coord: Some(layout.frag_coord), ..StageLayout::default() };
            self.add_to_stage_layout(layout, name.position);
        }
    }

    /// The length of an input of a geometry shader, which has an element for each vertex.
    pub(super) fn geometry_input_length(&mut self, written: Option<Length>, name: Name) -> Length {
        let text = &self.unit.names[name.symbol];
        match written {
            None => error!(self.log, name.position, "`{text}` must be an array, as an input of a geometry shader"),
            Some(Length::Implicit) => {}
            Some(Length::Explicit(length)) => {
                let expected = *self.input_length.get_or_insert(length);
                if length != expected {
                    error!(self.log, name.position, "`{text}` has {length} element(s), but the inputs have {expected}");
                }
                return Length::Explicit(length);
            }
        }
        self.unit.layout.input.map_or(Length::Implicit, |input| Length::Explicit(input.vertices() as u32))
    }

    /// Gives the inputs that were declared before the input primitive their length.
    pub(super) fn size_earlier_inputs(&mut self, vertices: u32, position: Position) {
        if let Some(length) = self.input_length.replace(vertices).filter(|&length| length != vertices) {
            error!(self.log, position, "this primitive has {vertices} vertices, but an input has {length} element(s)");
        }
        let mut elements = 0;
        let mut size = |array: &mut Option<Length>, used: u32| {
            if *array == Some(Length::Implicit) {
                *array = Some(Length::Explicit(vertices));
                elements = elements.max(used);
            }
        };
        for variable in self.unit.variables.values_mut() {
            if variable.storage == Storage::Input && variable.block.is_none() {
                size(&mut variable.ty.array, variable.usage.elements);
            }
        }
        for block in self.unit.blocks.values_mut().filter(|block| block.storage == Storage::Input) {
            size(&mut block.array, block.elements);
        }
        if elements > vertices {
            let index = elements - 1;
            error!(self.log, position, "this primitive has {vertices} vertices, but index {index} has been used");
        }
    }

    /// A fragment shader writes to `gl_FragColor`, to `gl_FragData` or to outputs of its own (section 7.2).
    pub(super) fn check_color_output(&mut self, id: Id<Variable>, position: Position) -> Option<()> {
        if !self.unit.is_color_output(&self.unit.variables[id]) {
            return Some(());
        }
        let first = *self.color_output.get_or_insert(id);
        let pair = [first, id].map(|id| &self.unit.variables[id]);
        if first == id || pair.iter().all(|variable| variable.built_in.is_none()) {
            return Some(());
        }
        let [first, second] = pair.map(|variable| variable.name);
        self.fail(position, |this| {
            format!("a shader cannot write to both `{}` and `{}`", this.name(first), this.name(second))
        })
    }
}
