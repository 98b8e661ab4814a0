//! Goes through a uniform as GL lists it, with structures member by member.

use std::fmt::Write;

use crate::BasicType;
use crate::bounds::MAX_UNIFORM_NAME_BYTES;
use crate::types::{Element, Type};
use crate::unit::Unit;

pub(super) enum Step<'a> {
    /// A value of a basic type, or an array of them, which begins at component `offset` of the uniform.
    Leaf { name: &'a str, ty: BasicType, array_size: Option<u32>, offset: u32 },
    /// The start or the end of a structure.
    StructEdge,
}

#[derive(Default)]
pub(super) struct LeafWalk {
    /// The name of what is being visited.
    name: String,
    name_bytes: usize,
}

impl LeafWalk {
    /// Fails when the names of all walks together pass their limit.
    pub fn walk(&mut self, name: &str, unit: &Unit, ty: Type, visit: &mut impl FnMut(Step)) -> Option<()> {
        name.clone_into(&mut self.name);
        self.descend(unit, ty, 0, visit)
    }

    fn descend(&mut self, unit: &Unit, ty: Type, offset: u32, visit: &mut impl FnMut(Step)) -> Option<()> {
        let basic = match ty.element {
            Element::Numeric(numeric) => BasicType::Numeric(numeric),
            Element::Sampler(sampler) => BasicType::Sampler(sampler),
            Element::Struct(id) => {
                let structure = &unit.structs[id];
                let name_length = self.name.len();
                for element in 0..ty.length().unwrap_or(1) {
                    visit(Step::StructEdge);
                    for field in &structure.fields {
                        if ty.array.is_some() {
                            write!(self.name, "[{element}]").ok()?;
                        }
                        self.name.extend([".", &unit.names[field.name]]);
                        self.descend(unit, field.ty, offset + element * structure.components + field.offset, visit)?;
                        self.name.truncate(name_length);
                    }
                }
                visit(Step::StructEdge);
                return Some(());
            }
            Element::Void | Element::Error => unreachable!("a uniform has a type"),
        };
        self.name_bytes = Some(self.name_bytes + self.name.len()).filter(|&bytes| bytes <= MAX_UNIFORM_NAME_BYTES)?;
        visit(Step::Leaf { name: &self.name, ty: basic, array_size: ty.length(), offset });
        Some(())
    }
}
