//! The types of the language (section 4.1).
//!
//! A value of any type is a flat run of scalar components: a matrix column by column, an array element by element and
//! a structure field by field. A sampler is one component.

use std::fmt;

use crate::arena::{Arena, Id};
use crate::names::{Names, Symbol};
use crate::{Numeric, SamplerType, Scalar};

/// A type, or the type of an array's elements. No version that we implement has arrays of arrays.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Element {
    /// The type of what has already been reported as wrong. It is accepted everywhere, so that one fault is one message.
    Error,
    Void,
    Numeric(Numeric),
    Sampler(SamplerType),
    Struct(Id<Struct>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Length {
    /// The array takes its size from a later declaration, or from the highest index used.
    Implicit,
    Explicit(u32),
}

/// We compute everything in full precision, so this only decides which shaders are valid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    Low,
    Medium,
    High,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Type {
    pub element: Element,
    pub array: Option<Length>,
}

impl Type {
    pub const ERROR: Self = Self::single(Element::Error);
    pub const VOID: Self = Self::single(Element::Void);
    pub const BOOL: Self = Self::vector(Scalar::Bool, 1);
    pub const INT: Self = Self::vector(Scalar::Int, 1);
    pub const UINT: Self = Self::vector(Scalar::Uint, 1);
    pub const FLOAT: Self = Self::vector(Scalar::Float, 1);

    pub const fn single(element: Element) -> Self {
        Self { element, array: None }
    }

    pub const fn vector(scalar: Scalar, rows: u8) -> Self {
        Self::single(Element::Numeric(Numeric::vector(scalar, rows)))
    }

    pub fn is_error(self) -> bool {
        self.element == Element::Error
    }

    pub fn is_implicitly_sized(self) -> bool {
        self.array == Some(Length::Implicit)
    }

    pub fn length(self) -> Option<u32> {
        match self.array {
            Some(Length::Explicit(length)) => Some(length),
            _ => None,
        }
    }

    pub fn with_length(self, length: u32) -> Self {
        Self { array: Some(Length::Explicit(length)), ..self }
    }

    pub fn without_array(self) -> Self {
        Self::single(self.element)
    }

    /// This type, if it is a scalar, a vector or a matrix.
    pub fn numeric(self) -> Option<Numeric> {
        match self {
            Self { element: Element::Numeric(numeric), array: None } => Some(numeric),
            _ => None,
        }
    }

    pub fn sampler(self) -> Option<SamplerType> {
        match self {
            Self { element: Element::Sampler(sampler), array: None } => Some(sampler),
            _ => None,
        }
    }

    /// The number of scalar components, with an implicit length taken as 1. It saturates.
    pub fn components(self, structs: &Structs) -> u32 {
        let element = match self.element {
            Element::Error | Element::Void => 0,
            Element::Numeric(numeric) => numeric.components(),
            Element::Sampler(_) => 1,
            Element::Struct(id) => structs[id].components,
        };
        element.saturating_mul(self.length().unwrap_or(1))
    }

    pub fn holds_sampler(self, structs: &Structs) -> bool {
        match self.element {
            Element::Sampler(_) => true,
            Element::Struct(id) => structs[id].holds_sampler,
            _ => false,
        }
    }

    pub fn holds_array(self, structs: &Structs) -> bool {
        self.array.is_some() || matches!(self.element, Element::Struct(id) if structs[id].holds_array)
    }

    pub fn holds(self, scalar: Scalar, structs: &Structs) -> bool {
        match self.element {
            Element::Numeric(numeric) => numeric.scalar == scalar,
            Element::Struct(id) => structs[id].scalars.contains(&scalar),
            _ => false,
        }
    }

    /// What each component is, in order.
    pub fn component_types(self, structs: &Structs) -> Vec<Component> {
        let mut types = Vec::with_capacity(self.components(structs) as usize);
        self.push_component_types(structs, &mut types);
        types
    }

    fn push_component_types(self, structs: &Structs, types: &mut Vec<Component>) {
        let start = types.len();
        match self.element {
            Element::Error | Element::Void => {}
            Element::Numeric(numeric) => {
                types.resize(start + numeric.components() as usize, Component::Scalar(numeric.scalar));
            }
            Element::Sampler(sampler) => types.push(Component::Sampler(sampler)),
            Element::Struct(id) => {
                for field in &structs[id].fields {
                    field.ty.push_component_types(structs, types);
                }
            }
        }
        let first_element = start..types.len();
        for _ in 1..self.length().unwrap_or(1) {
            types.extend_from_within(first_element.clone());
        }
    }

    /// The type as GLSL spells it.
    pub fn display<'a>(self, structs: &'a Structs, names: &'a Names) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            match self.element {
                Element::Error => f.write_str("?")?,
                Element::Void => f.write_str("void")?,
                Element::Numeric(numeric) => write!(f, "{numeric}")?,
                Element::Sampler(sampler) => write!(f, "{sampler}")?,
                Element::Struct(id) => f.write_str(structs[id].name.map_or("struct", |name| &names[name]))?,
            }
            match self.array {
                None => Ok(()),
                Some(Length::Implicit) => f.write_str("[]"),
                Some(Length::Explicit(length)) => write!(f, "[{length}]"),
            }
        })
    }
}

impl From<Numeric> for Type {
    fn from(numeric: Numeric) -> Self {
        Self::single(Element::Numeric(numeric))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Component {
    Scalar(Scalar),
    /// Its value is the number of the uniform word that it stands for.
    Sampler(SamplerType),
}

impl Component {
    pub fn ir_type(self) -> ir::Type {
        match self {
            Self::Scalar(Scalar::Float) => ir::Type::Float,
            Self::Scalar(Scalar::Int | Scalar::Uint) | Self::Sampler(_) => ir::Type::Int,
            Self::Scalar(Scalar::Bool) => ir::Type::Bool,
        }
    }
}

/// A structure. Its fields mention only structures that were added before it.
pub(crate) struct Struct {
    pub name: Option<Symbol>,
    pub fields: Vec<Field>,
    pub components: u32,
    pub holds_sampler: bool,
    pub holds_array: bool,
    /// The types that its components have.
    pub scalars: Vec<Scalar>,
    /// By field, in GLSL ES.
    pub precisions: Vec<Option<Precision>>,
    /// 1 for a structure that contains no other.
    pub depth: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub name: Symbol,
    pub ty: Type,
    /// The index of its first component in the structure.
    pub offset: u32,
}

pub(crate) type Structs = Arena<Struct>;

impl Struct {
    pub fn new(name: Option<Symbol>, fields: &[(Symbol, Type)], structs: &Structs) -> Self {
        let mut this = Self {
            name,
            fields: Vec::new(),
            components: 0,
            holds_sampler: false,
            holds_array: false,
            scalars: Vec::new(),
            precisions: Vec::new(),
            depth: 1,
        };
        for &(name, ty) in fields {
            this.fields.push(Field { name, ty, offset: this.components });
            this.components = this.components.saturating_add(ty.components(structs));
            this.holds_sampler |= ty.holds_sampler(structs);
            this.holds_array |= ty.holds_array(structs);
            if let Element::Struct(inner) = ty.element {
                this.depth = this.depth.max(structs[inner].depth + 1);
            }
        }
        this.scalars = vec![Scalar::Float, Scalar::Int, Scalar::Uint, Scalar::Bool];
        this.scalars.retain(|&scalar| fields.iter().any(|(_, ty)| ty.holds(scalar, structs)));
        this
    }
}
