//! The texture lookup functions (section 8.7, and the extensions that add to it).
//!
//! There are several hundred overloads, but their parameters follow from the parts of the name and from the sampler.

use std::fmt;

use arrayvec::ArrayVec;
use ir::Query;

use super::availability::{Availability, DESKTOP, MODERN, since, with};
use crate::types::{Element, Type};
use crate::{Extensions, SamplerTarget, SamplerType, Scalar, Stage};

/// The arguments of a lookup are a sampler, coordinates, a level or gradients, an offset and a bias. Most are optional.
#[derive(Clone, Copy)]
pub(crate) struct LookupForm {
    pub query: Query,
    /// Whether the coordinates are divided by their last component.
    pub is_projective: bool,
    pub lod: LodArguments,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LodArguments {
    None,
    Bias,
    /// A level, or the sample of a multisample texture.
    Level,
    Gradients,
}

/// One overload.
#[derive(Clone)]
pub(crate) struct LookupFunction {
    pub form: LookupForm,
    pub parameters: ArrayVec<Type, 5>,
    /// The index of the parameter that is an offset in texels.
    pub offset: Option<usize>,
    pub result: Type,
    pub availability: Availability,
}

impl LookupFunction {
    pub fn display(&self, name: &str) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, "{name}(")?;
            for parameter in &self.parameters {
                match parameter.element {
                    Element::Sampler(sampler) => write!(f, "{sampler}")?,
                    Element::Numeric(numeric) => write!(f, ", {numeric}")?,
                    _ => {}
                }
            }
            f.write_str(")")
        })
    }
}

/// What the name of a lookup says.
#[derive(Clone, Copy)]
struct Family {
    form: LookupForm,
    has_offset: bool,
    /// The sampler that a name from before GLSL 1.30 spells out.
    only_for: Option<SamplerType>,
    availability: Availability,
}

const RECTANGLES: Availability = since(140).or_with(Extensions::GL_ARB_texture_rectangle);
const ARRAYS: Availability = with(Extensions::GL_EXT_texture_array);
const OLD_ES: Availability = DESKTOP.es_before(300);

/// The stems of the names from before GLSL 1.30. Each stands before those that it begins with.
#[rustfmt::skip]
static OLD_STEMS: &[(&str, SamplerTarget, Availability)] = &[
    ("texture1DArray", SamplerTarget::D1Array, ARRAYS),
    ("texture2DArray", SamplerTarget::D2Array, ARRAYS),
    ("texture2DRect", SamplerTarget::Rectangle, RECTANGLES),
    ("texture1D", SamplerTarget::D1, DESKTOP),
    ("texture2D", SamplerTarget::D2, OLD_ES),
    ("texture3D", SamplerTarget::D3, DESKTOP.or_with(Extensions::GL_OES_texture_3D)),
    ("textureCube", SamplerTarget::Cube, OLD_ES),
    ("shadow1DArray", SamplerTarget::D1Array, ARRAYS),
    ("shadow2DArray", SamplerTarget::D2Array, ARRAYS),
    ("shadow2DRect", SamplerTarget::Rectangle, RECTANGLES),
    ("shadow1D", SamplerTarget::D1, DESKTOP),
    ("shadow2D", SamplerTarget::D2, DESKTOP),
];

fn without_prefix<'a>(text: &'a str, prefix: &str) -> (bool, &'a str) {
    text.strip_prefix(prefix).map_or((false, text), |rest| (true, rest))
}

/// Such as `texture2DProjLod`. A name can have one availability in fragment shaders and another elsewhere.
fn old_families(name: &str) -> Option<ArrayVec<Family, 2>> {
    let &(stem, target, availability) = OLD_STEMS.iter().find(|(stem, ..)| name.starts_with(stem))?;
    let (is_projective, suffix) = without_prefix(&name[stem.len()..], "Proj");
    let only_for = Some(SamplerType { target, shadow: stem.starts_with("shadow"), result: Scalar::Float });
    let family = |lod, availability| {
        let form = LookupForm { query: Query::Filtered, is_projective, lod };
        Family { form, has_offset: false, only_for, availability }
    };
    let is_array = target.shape().is_array();
    let is_in_es = matches!(stem, "texture2D" | "textureCube");
    let desktop_lod = Extensions::GL_ARB_shader_texture_lod;
    let es_lod = with(Extensions::GL_EXT_shader_texture_lod);
    let mut families = ArrayVec::new();
    families.push(match suffix {
        "" => family(LodArguments::None, availability),
        "Lod" if is_array => family(LodArguments::Level, availability),
        "Lod" => family(LodArguments::Level, availability.not_in(Stage::Fragment)),
        "GradARB" if !is_array => family(LodArguments::Gradients, with(desktop_lod)),
        "LodEXT" if is_in_es => family(LodArguments::Level, es_lod.only_in(Stage::Fragment)),
        "GradEXT" if is_in_es => family(LodArguments::Gradients, es_lod),
        _ => return None,
    });
    if suffix == "Lod" && !is_array {
        families.push(family(LodArguments::Level, since(130).or_with(desktop_lod).only_in(Stage::Fragment)));
    }
    Some(families)
}

/// Such as `textureProjGradOffset`.
fn family(name: &str) -> Option<Family> {
    let family = |query, lod, has_offset, availability| Family {
        form: LookupForm { query, is_projective: false, lod },
        has_offset,
        only_for: None,
        availability,
    };
    let unfiltered = MODERN.or_with(Extensions::GL_ARB_texture_multisample);
    Some(match name {
        "textureSize" => family(Query::Size, LodArguments::Level, false, unfiltered),
        "texelFetch" => family(Query::Texel, LodArguments::Level, false, unfiltered),
        "texelFetchOffset" => family(Query::Texel, LodArguments::Level, true, MODERN),
        "textureQueryLOD" => {
            let availability = with(Extensions::GL_ARB_texture_query_lod).only_in(Stage::Fragment);
            family(Query::Lod, LodArguments::None, false, availability)
        }
        _ => {
            let (is_projective, rest) = without_prefix(name.strip_prefix("texture")?, "Proj");
            let without_offset = rest.strip_suffix("Offset");
            let lod = match without_offset.unwrap_or(rest) {
                "" => LodArguments::None,
                "Lod" => LodArguments::Level,
                "Grad" => LodArguments::Gradients,
                _ => return None,
            };
            let plain = family(Query::Filtered, lod, without_offset.is_some(), MODERN);
            Family { form: LookupForm { is_projective, ..plain.form }, ..plain }
        }
    })
}

/// Where the coordinates of a shadow lookup hold the depth to compare with.
pub(crate) fn reference_component(target: SamplerTarget) -> usize {
    target.shape().coordinates().max(2)
}

impl Family {
    fn takes(self, sampler: SamplerType) -> bool {
        let SamplerType { target, shadow, .. } = sampler;
        let is_cube = target == SamplerTarget::Cube;
        let is_plain_grid = target.is_filtered() && !is_cube;
        if self.has_offset && !is_plain_grid || self.form.is_projective && (!is_plain_grid || target.shape().is_array())
        {
            return false;
        }
        match (self.form.query, self.form.lod) {
            (Query::Size, _) => true,
            (Query::Texel, _) => !shadow && !is_cube,
            (Query::Lod, _) => target.has_mipmaps(),
            (Query::Filtered, LodArguments::None | LodArguments::Gradients) => target.is_filtered(),
            (Query::Filtered, _) if shadow && target == SamplerTarget::D2Array => false,
            (Query::Filtered, LodArguments::Bias) => target.has_mipmaps(),
            (Query::Filtered, LodArguments::Level) => target.has_mipmaps() && !(shadow && is_cube),
        }
    }

    /// The types that the coordinates can have. `textureSize` has one way, with none.
    fn points(self, sampler: SamplerType) -> Vec<Option<Type>> {
        let shape = sampler.target.shape();
        let floats = |count: usize| Some(Type::vector(Scalar::Float, count as u8));
        match self.form.query {
            Query::Size => vec![None],
            Query::Texel => vec![Some(Type::vector(Scalar::Int, shape.coordinates() as u8))],
            Query::Lod => vec![floats(shape.axes())],
            Query::Filtered if self.form.is_projective && (sampler.shadow || shape.axes() == 3) => vec![floats(4)],
            Query::Filtered if self.form.is_projective => vec![floats(shape.axes() + 1), floats(4)],
            Query::Filtered if sampler.shadow => vec![floats(reference_component(sampler.target) + 1)],
            Query::Filtered => vec![floats(shape.coordinates())],
        }
    }

    fn result(self, sampler: SamplerType) -> Type {
        match self.form.query {
            Query::Size if sampler.target == SamplerTarget::Cube => Type::vector(Scalar::Int, 2),
            Query::Size => Type::vector(Scalar::Int, sampler.target.shape().coordinates() as u8),
            Query::Lod => Type::vector(Scalar::Float, 2),
            Query::Filtered if sampler.shadow && self.only_for.is_none() => Type::FLOAT,
            Query::Filtered | Query::Texel => Type::vector(sampler.result, 4),
        }
    }

    fn overload(self, sampler: SamplerType, point: Option<Type>) -> LookupFunction {
        let mut form = self.form;
        let has_samples = matches!(sampler.target, SamplerTarget::D2Multisample | SamplerTarget::D2MultisampleArray);
        let has_level = sampler.target.has_mipmaps() || has_samples && form.query == Query::Texel;
        if form.lod == LodArguments::Level && !has_level {
            form.lod = LodArguments::None;
        }
        let axes = sampler.target.shape().axes() as u8;
        let mut parameters = ArrayVec::from_iter([Type::single(Element::Sampler(sampler))].into_iter().chain(point));
        match form.lod {
            LodArguments::Level => parameters.push(if form.query == Query::Filtered { Type::FLOAT } else { Type::INT }),
            LodArguments::Gradients => parameters.extend([Type::vector(Scalar::Float, axes); 2]),
            LodArguments::None | LodArguments::Bias => {}
        }
        let offset = self.has_offset.then_some(parameters.len());
        parameters.extend(offset.map(|_| Type::vector(Scalar::Int, axes)));
        parameters.extend((form.lod == LodArguments::Bias).then_some(Type::FLOAT));
        // No specification before 4.30 has this one, but Mesa has it on the desktop.
        let is_late = self.has_offset
            && form.lod == LodArguments::None
            && sampler.shadow
            && sampler.target == SamplerTarget::D2Array;
        let availability = if is_late { since(130) } else { self.availability };
        LookupFunction { form, parameters, offset, result: self.result(sampler), availability }
    }

    fn with_bias(self) -> Option<Self> {
        (self.form.query == Query::Filtered && self.form.lod == LodArguments::None).then_some(Self {
            form: LookupForm { lod: LodArguments::Bias, ..self.form },
            availability: self.availability.only_in(Stage::Fragment),
            ..self
        })
    }
}

/// The overloads of this name in all versions, stages and extensions. If the name takes samplers of several types, they
/// are those for `given`, or else those for `sampler2D` as an example.
pub(crate) fn named(name: &str, given: Option<SamplerType>) -> Vec<LookupFunction> {
    const EXAMPLE: SamplerType = SamplerType { target: SamplerTarget::D2, shadow: false, result: Scalar::Float };
    let mut overloads = Vec::new();
    for plain in old_families(name).unwrap_or_else(|| family(name).into_iter().collect()) {
        let sampler = plain.only_for.or(given.filter(|&given| plain.takes(given))).unwrap_or(EXAMPLE);
        for family in [plain].into_iter().chain(plain.with_bias()).filter(|family| family.takes(sampler)) {
            overloads.extend(family.points(sampler).into_iter().map(|point| family.overload(sampler, point)));
        }
    }
    overloads
}
