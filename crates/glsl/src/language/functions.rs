//! The built-in functions (chapter 8; ARB_texture_rectangle; ARB_shader_texture_lod).

use std::fmt;

use ir::{Builder, Op, Value};

use super::{ALWAYS, Availability, since, with};
use crate::operations::{Operand, library};
use crate::syntax::tree::BinaryOperator;
use crate::types::{Element, Type};
use crate::{Extensions, Numeric, SamplerTarget, SamplerType, Scalar, Stage};

/// A family of overloads: one for each way to choose the sizes in its patterns.
pub(crate) struct BuiltInFunction {
    pub name: &'static str,
    pub result: Pattern,
    pub parameters: &'static [Pattern],
    pub meaning: Meaning,
    pub availability: Availability,
}

#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    /// One operation on each component. Here and in `Each`, a scalar argument stands for all components.
    Op(Op),
    Each(fn(&mut Builder, &[Value]) -> Value),
    Compare(BinaryOperator),
    Whole(fn(&mut Builder, &[Operand]) -> Vec<Value>),
    Noise,
    Lookup(LookupForm),
    /// `ftransform`, which the checker writes out as a product.
    FixedTransform,
}

/// The arguments of a lookup are a sampler, the coordinates, and what `lod` says.
#[derive(Clone, Copy)]
pub(crate) struct LookupForm {
    /// Whether the coordinates are divided by their last component.
    pub is_projective: bool,
    pub lod: LodArguments,
}

#[derive(Clone, Copy)]
pub(crate) enum LodArguments {
    None,
    Bias,
    Level,
    Gradients,
}

/// A type that may depend on a function's sizes N and M.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pattern {
    Exactly(Element),
    /// A scalar or vector of N components.
    Generic(Scalar),
    /// A vector of N components.
    Vector(Scalar),
    /// A vector of M floats.
    Row,
    /// M columns of N rows.
    Matrix,
    /// N columns of M rows.
    Transposed,
}

impl Pattern {
    pub fn with_sizes(self, (n, m): (u8, u8)) -> Type {
        match self {
            Self::Exactly(element) => Type::single(element),
            Self::Generic(scalar) | Self::Vector(scalar) => Type::vector(scalar, n),
            Self::Row => Type::vector(Scalar::Float, m),
            Self::Matrix => Numeric::matrix(m, n).into(),
            Self::Transposed => Numeric::matrix(n, m).into(),
        }
    }
}

impl BuiltInFunction {
    /// The sizes N and M of each overload.
    pub fn sizes(&self) -> impl Iterator<Item = (u8, u8)> {
        let (n, m) = match self.parameters.iter().find(|pattern| !matches!(pattern, Pattern::Exactly(_))) {
            None => (1..=1, 1..=1),
            Some(Pattern::Generic(_)) => (1..=4, 1..=1),
            Some(_) if matches!(self.result, Pattern::Matrix | Pattern::Transposed) => (2..=4, 2..=4),
            Some(_) => (2..=4, 1..=1),
        };
        n.flat_map(move |n| m.clone().map(move |m| (n, m)))
    }
}

impl fmt::Display for BuiltInFunction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}(", self.name)?;
        for (index, pattern) in self.parameters.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            match pattern {
                Pattern::Exactly(Element::Numeric(numeric)) => write!(f, "{numeric}"),
                Pattern::Exactly(Element::Sampler(sampler)) => write!(f, "{sampler}"),
                Pattern::Generic(Scalar::Int) => f.write_str("genIType"),
                Pattern::Exactly(_) | Pattern::Generic(_) => f.write_str("genType"),
                Pattern::Vector(Scalar::Float) | Pattern::Row => f.write_str("vec"),
                Pattern::Vector(Scalar::Int | Scalar::Uint) => f.write_str("ivec"),
                Pattern::Vector(Scalar::Bool) => f.write_str("bvec"),
                Pattern::Matrix | Pattern::Transposed => f.write_str("mat"),
            }?;
        }
        f.write_str(")")
    }
}

const fn floats(rows: u8) -> Pattern {
    Pattern::Exactly(Element::Numeric(Numeric::vector(Scalar::Float, rows)))
}

const fn sampler(target: SamplerTarget, shadow: bool) -> Pattern {
    Pattern::Exactly(Element::Sampler(SamplerType { target, shadow, result: Scalar::Float }))
}

const GEN: Pattern = Pattern::Generic(Scalar::Float);
const GEN_INT: Pattern = Pattern::Generic(Scalar::Int);
const VEC: Pattern = Pattern::Vector(Scalar::Float);
const IVEC: Pattern = Pattern::Vector(Scalar::Int);
const BVEC: Pattern = Pattern::Vector(Scalar::Bool);
const MAT: Pattern = Pattern::Matrix;
const BOOL: Pattern = Pattern::Exactly(Type::BOOL.element);
const INT: Pattern = Pattern::Exactly(Type::INT.element);
const FLOAT: Pattern = floats(1);
const VEC2: Pattern = floats(2);
const VEC3: Pattern = floats(3);
const VEC4: Pattern = floats(4);

const VERTEX: Availability = ALWAYS.only_in(Stage::Vertex);
const FRAGMENT: Availability = ALWAYS.only_in(Stage::Fragment);
const RECTANGLE: Availability = with(Extensions::GL_ARB_texture_rectangle);
const SHADER_LOD: Availability = with(Extensions::GL_ARB_shader_texture_lod);

const fn row(name: &'static str, parameters: &'static [Pattern], result: Pattern, meaning: Meaning) -> BuiltInFunction {
    BuiltInFunction { name, result, parameters, meaning, availability: ALWAYS }
}

impl BuiltInFunction {
    const fn available(self, availability: Availability) -> Self {
        Self { availability, ..self }
    }
}

#[rustfmt::skip]
static ARITHMETIC: &[BuiltInFunction] = &[
    row("radians", &[GEN], GEN, Meaning::Each(library::radians)),
    row("degrees", &[GEN], GEN, Meaning::Each(library::degrees)),
    row("sin", &[GEN], GEN, Meaning::Op(Op::Sin)),
    row("cos", &[GEN], GEN, Meaning::Op(Op::Cos)),
    row("tan", &[GEN], GEN, Meaning::Op(Op::Tan)),
    row("asin", &[GEN], GEN, Meaning::Each(library::asin)),
    row("acos", &[GEN], GEN, Meaning::Each(library::acos)),
    row("atan", &[GEN, GEN], GEN, Meaning::Op(Op::Atan2)),
    row("atan", &[GEN], GEN, Meaning::Each(library::atan)),

    row("pow", &[GEN, GEN], GEN, Meaning::Op(Op::Pow)),
    row("exp", &[GEN], GEN, Meaning::Each(library::exp)),
    row("log", &[GEN], GEN, Meaning::Each(library::log)),
    row("exp2", &[GEN], GEN, Meaning::Op(Op::Exp2)),
    row("log2", &[GEN], GEN, Meaning::Op(Op::Log2)),
    row("sqrt", &[GEN], GEN, Meaning::Op(Op::Sqrt)),
    row("inversesqrt", &[GEN], GEN, Meaning::Op(Op::InverseSqrt)),

    row("abs", &[GEN], GEN, Meaning::Op(Op::Abs)),
    row("sign", &[GEN], GEN, Meaning::Op(Op::Sign)),
    row("floor", &[GEN], GEN, Meaning::Op(Op::Floor)),
    row("ceil", &[GEN], GEN, Meaning::Op(Op::Ceil)),
    row("fract", &[GEN], GEN, Meaning::Op(Op::Fract)),
    row("mod", &[GEN, GEN], GEN, Meaning::Each(library::modulo)),
    row("mod", &[VEC, FLOAT], VEC, Meaning::Each(library::modulo)),
    row("min", &[GEN, GEN], GEN, Meaning::Op(Op::Min)),
    row("min", &[VEC, FLOAT], VEC, Meaning::Op(Op::Min)),
    row("max", &[GEN, GEN], GEN, Meaning::Op(Op::Max)),
    row("max", &[VEC, FLOAT], VEC, Meaning::Op(Op::Max)),
    row("clamp", &[GEN, GEN, GEN], GEN, Meaning::Each(library::clamp)),
    row("clamp", &[VEC, FLOAT, FLOAT], VEC, Meaning::Each(library::clamp)),
    row("mix", &[GEN, GEN, GEN], GEN, Meaning::Each(library::mix)),
    row("mix", &[VEC, VEC, FLOAT], VEC, Meaning::Each(library::mix)),
    row("step", &[GEN, GEN], GEN, Meaning::Each(library::step)),
    row("step", &[FLOAT, VEC], VEC, Meaning::Each(library::step)),
    row("smoothstep", &[GEN, GEN, GEN], GEN, Meaning::Each(library::smoothstep)),
    row("smoothstep", &[FLOAT, FLOAT, VEC], VEC, Meaning::Each(library::smoothstep)),

    // The specification has these from 1.30, but Mesa has them in every version, and programs rely on that.
    row("abs", &[GEN_INT], GEN_INT, Meaning::Op(Op::IntAbs)),
    row("sign", &[GEN_INT], GEN_INT, Meaning::Each(library::int_sign)),
    row("min", &[GEN_INT, GEN_INT], GEN_INT, Meaning::Op(Op::IntMin)),
    row("min", &[IVEC, INT], IVEC, Meaning::Op(Op::IntMin)),
    row("max", &[GEN_INT, GEN_INT], GEN_INT, Meaning::Op(Op::IntMax)),
    row("max", &[IVEC, INT], IVEC, Meaning::Op(Op::IntMax)),
    row("clamp", &[GEN_INT, GEN_INT, GEN_INT], GEN_INT, Meaning::Each(library::int_clamp)),
    row("clamp", &[IVEC, INT, INT], IVEC, Meaning::Each(library::int_clamp)),

    row("length", &[GEN], FLOAT, Meaning::Whole(library::length)),
    row("distance", &[GEN, GEN], FLOAT, Meaning::Whole(library::distance)),
    row("dot", &[GEN, GEN], FLOAT, Meaning::Whole(library::dot)),
    row("cross", &[VEC3, VEC3], VEC3, Meaning::Whole(library::cross)),
    row("normalize", &[GEN], GEN, Meaning::Whole(library::normalize)),
    row("ftransform", &[], VEC4, Meaning::FixedTransform).available(VERTEX),
    row("faceforward", &[GEN, GEN, GEN], GEN, Meaning::Whole(library::faceforward)),
    row("reflect", &[GEN, GEN], GEN, Meaning::Whole(library::reflect)),
    row("refract", &[GEN, GEN, FLOAT], GEN, Meaning::Whole(library::refract)),

    row("matrixCompMult", &[MAT, MAT], MAT, Meaning::Op(Op::Multiply)),
    row("outerProduct", &[VEC, Pattern::Row], MAT, Meaning::Whole(library::outer_product)).available(since(120)),
    row("transpose", &[MAT], Pattern::Transposed, Meaning::Whole(library::transpose)).available(since(120)),

    row("lessThan", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::Less)),
    row("lessThan", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::Less)),
    row("lessThanEqual", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::LessEqual)),
    row("lessThanEqual", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::LessEqual)),
    row("greaterThan", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::Greater)),
    row("greaterThan", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::Greater)),
    row("greaterThanEqual", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::GreaterEqual)),
    row("greaterThanEqual", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::GreaterEqual)),
    row("equal", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::Equal)),
    row("equal", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::Equal)),
    row("equal", &[BVEC, BVEC], BVEC, Meaning::Compare(BinaryOperator::Equal)),
    row("notEqual", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::NotEqual)),
    row("notEqual", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::NotEqual)),
    row("notEqual", &[BVEC, BVEC], BVEC, Meaning::Compare(BinaryOperator::NotEqual)),
    row("any", &[BVEC], BOOL, Meaning::Whole(library::any)),
    row("all", &[BVEC], BOOL, Meaning::Whole(library::all)),
    row("not", &[BVEC], BVEC, Meaning::Op(Op::Not)),

    row("dFdx", &[GEN], GEN, Meaning::Each(library::dfdx)).available(FRAGMENT),
    row("dFdy", &[GEN], GEN, Meaning::Each(library::dfdy)).available(FRAGMENT),
    row("fwidth", &[GEN], GEN, Meaning::Each(library::fwidth)).available(FRAGMENT),

    row("noise1", &[GEN], FLOAT, Meaning::Noise),
    row("noise2", &[GEN], VEC2, Meaning::Noise),
    row("noise3", &[GEN], VEC3, Meaning::Noise),
    row("noise4", &[GEN], VEC4, Meaning::Noise),
];

const fn lookup(
    name: &'static str,
    parameters: &'static [Pattern],
    is_projective: bool,
    lod: LodArguments,
) -> BuiltInFunction {
    row(name, parameters, VEC4, Meaning::Lookup(LookupForm { is_projective, lod }))
}

/// Writes out the forms of each lookup, from its name, sampler, coordinates, gradient and whether it is projective.
macro_rules! lookups {
    (
        with mipmaps { $($name:literal $sampler:ident $point:ident $gradient:ident $projective:literal)* }
        rectangles { $($r_name:literal $r_sampler:ident $r_point:ident $r_projective:literal)* }
    ) => {
        &[
            $(
                lookup($name, &[$sampler, $point], $projective, LodArguments::None),
                lookup($name, &[$sampler, $point, FLOAT], $projective, LodArguments::Bias).available(FRAGMENT),
                lookup(concat!($name, "Lod"), &[$sampler, $point, FLOAT], $projective, LodArguments::Level)
                    .available(VERTEX),
                lookup(concat!($name, "Lod"), &[$sampler, $point, FLOAT], $projective, LodArguments::Level)
                    .available(SHADER_LOD.only_in(Stage::Fragment)),
                lookup(
                    concat!($name, "GradARB"),
                    &[$sampler, $point, $gradient, $gradient],
                    $projective,
                    LodArguments::Gradients,
                )
                .available(SHADER_LOD),
            )*
            $(
                lookup($r_name, &[$r_sampler, $r_point], $r_projective, LodArguments::None).available(RECTANGLE),
                lookup(
                    concat!($r_name, "GradARB"),
                    &[$r_sampler, $r_point, VEC2, VEC2],
                    $r_projective,
                    LodArguments::Gradients,
                )
                .available(SHADER_LOD),
            )*
        ]
    };
}

const SAMPLER_1D: Pattern = sampler(SamplerTarget::D1, false);
const SAMPLER_2D: Pattern = sampler(SamplerTarget::D2, false);
const SAMPLER_3D: Pattern = sampler(SamplerTarget::D3, false);
const SAMPLER_CUBE: Pattern = sampler(SamplerTarget::Cube, false);
const SAMPLER_RECT: Pattern = sampler(SamplerTarget::Rectangle, false);
const SHADOW_1D: Pattern = sampler(SamplerTarget::D1, true);
const SHADOW_2D: Pattern = sampler(SamplerTarget::D2, true);
const SHADOW_RECT: Pattern = sampler(SamplerTarget::Rectangle, true);

static LOOKUPS: &[BuiltInFunction] = lookups! {
    with mipmaps {
        "texture1D"         SAMPLER_1D   FLOAT FLOAT false
        "texture1DProj"     SAMPLER_1D   VEC2  FLOAT true
        "texture1DProj"     SAMPLER_1D   VEC4  FLOAT true
        "texture2D"         SAMPLER_2D   VEC2  VEC2  false
        "texture2DProj"     SAMPLER_2D   VEC3  VEC2  true
        "texture2DProj"     SAMPLER_2D   VEC4  VEC2  true
        "texture3D"         SAMPLER_3D   VEC3  VEC3  false
        "texture3DProj"     SAMPLER_3D   VEC4  VEC3  true
        "textureCube"       SAMPLER_CUBE VEC3  VEC3  false
        "shadow1D"          SHADOW_1D    VEC3  FLOAT false
        "shadow1DProj"      SHADOW_1D    VEC4  FLOAT true
        "shadow2D"          SHADOW_2D    VEC3  VEC2  false
        "shadow2DProj"      SHADOW_2D    VEC4  VEC2  true
    }
    rectangles {
        "texture2DRect"     SAMPLER_RECT VEC2  false
        "texture2DRectProj" SAMPLER_RECT VEC3  true
        "texture2DRectProj" SAMPLER_RECT VEC4  true
        "shadow2DRect"      SHADOW_RECT  VEC3  false
        "shadow2DRectProj"  SHADOW_RECT  VEC4  true
    }
};

/// The functions of versions that we do not implement, for the messages.
#[rustfmt::skip]
static UNIMPLEMENTED: &[(Availability, &[&str])] = &[
    (since(130), &[
        "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "trunc", "round", "roundEven", "modf", "isnan", "isinf",
        "texture", "textureProj", "textureLod", "textureOffset", "textureProjOffset", "textureLodOffset",
        "textureProjLod", "textureProjLodOffset", "textureGrad", "textureGradOffset", "textureProjGrad",
        "textureProjGradOffset", "textureSize", "texelFetch", "texelFetchOffset",
    ]),
    (since(140), &["inverse"]),
    (since(150), &["determinant"]),
    (since(330), &["floatBitsToInt", "floatBitsToUint", "intBitsToFloat", "uintBitsToFloat"]),
];

/// The functions of this name in all versions, stages and extensions.
pub(crate) fn named(name: &str) -> impl Iterator<Item = &'static BuiltInFunction> {
    ARITHMETIC.iter().chain(LOOKUPS).filter(move |function| function.name == name)
}

pub(crate) fn unimplemented(name: &str) -> Option<Availability> {
    UNIMPLEMENTED.iter().find(|(_, names)| names.contains(&name)).map(|&(availability, _)| availability)
}
