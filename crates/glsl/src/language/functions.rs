//! The built-in functions (chapter 8), but for the lookups.

use std::fmt;

use ir::{Builder, Op, Value};

use super::availability::{ALWAYS, Availability, COMPATIBILITY, DESKTOP, MODERN, since, with};
use super::feature::GEOMETRY_SHADERS;
use crate::operations::{Operand, library, matrix, packing};
use crate::syntax::tree::BinaryOperator;
use crate::types::{Element, Type};
use crate::{Extensions, Numeric, Scalar, Stage};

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
    /// `modf`, whose second argument is written.
    Split,
    EmitVertex,
    EndPrimitive,
    /// `ftransform`, which the checker writes out as a product.
    FixedTransform,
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
    /// N columns of N rows.
    Square,
}

impl Pattern {
    pub fn with_sizes(self, (n, m): (u8, u8)) -> Type {
        match self {
            Self::Exactly(element) => Type::single(element),
            Self::Generic(scalar) | Self::Vector(scalar) => Type::vector(scalar, n),
            Self::Row => Type::vector(Scalar::Float, m),
            Self::Matrix => Numeric::matrix(m, n).into(),
            Self::Transposed => Numeric::matrix(n, m).into(),
            Self::Square => Numeric::matrix(n, n).into(),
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
                Pattern::Generic(Scalar::Int) => f.write_str("genIType"),
                Pattern::Generic(Scalar::Uint) => f.write_str("genUType"),
                Pattern::Generic(Scalar::Bool) => f.write_str("genBType"),
                Pattern::Exactly(_) | Pattern::Generic(_) => f.write_str("genType"),
                Pattern::Vector(Scalar::Float) | Pattern::Row => f.write_str("vec"),
                Pattern::Vector(Scalar::Int) => f.write_str("ivec"),
                Pattern::Vector(Scalar::Uint) => f.write_str("uvec"),
                Pattern::Vector(Scalar::Bool) => f.write_str("bvec"),
                Pattern::Matrix | Pattern::Transposed | Pattern::Square => f.write_str("mat"),
            }?;
        }
        f.write_str(")")
    }
}

const fn floats(rows: u8) -> Pattern {
    Pattern::Exactly(Element::Numeric(Numeric::vector(Scalar::Float, rows)))
}

const GEN: Pattern = Pattern::Generic(Scalar::Float);
const GEN_INT: Pattern = Pattern::Generic(Scalar::Int);
const GEN_UINT: Pattern = Pattern::Generic(Scalar::Uint);
const GEN_BOOL: Pattern = Pattern::Generic(Scalar::Bool);
const UVEC: Pattern = Pattern::Vector(Scalar::Uint);
const VEC: Pattern = Pattern::Vector(Scalar::Float);
const IVEC: Pattern = Pattern::Vector(Scalar::Int);
const BVEC: Pattern = Pattern::Vector(Scalar::Bool);
const MAT: Pattern = Pattern::Matrix;
const BOOL: Pattern = Pattern::Exactly(Type::BOOL.element);
const INT: Pattern = Pattern::Exactly(Type::INT.element);
const UINT: Pattern = Pattern::Exactly(Type::UINT.element);
const VOID: Pattern = Pattern::Exactly(Element::Void);
const FLOAT: Pattern = floats(1);
const VEC2: Pattern = floats(2);
const VEC3: Pattern = floats(3);
const VEC4: Pattern = floats(4);

const GEOMETRY: Availability = GEOMETRY_SHADERS.only_in(Stage::Geometry);
const DERIVATIVES: Availability =
    DESKTOP.and_es(300).or_with(Extensions::GL_OES_standard_derivatives).only_in(Stage::Fragment);
/// The specification has these from 1.30, but Mesa has them in every version, and programs rely on that.
const INTEGERS: Availability = DESKTOP.and_es(300);
const ALL_MATRICES: Availability = since(120).and_es(300);
const BIT_ENCODING: Availability = since(330).and_es(300).or_with(Extensions::GL_ARB_shader_bit_encoding);
const PACKED_BYTES: Availability = with(Extensions::GL_ARB_shading_language_packing);
const PACKED_PAIRS: Availability = PACKED_BYTES.and_es(300);

const fn row(name: &'static str, parameters: &'static [Pattern], result: Pattern, meaning: Meaning) -> BuiltInFunction {
    BuiltInFunction { name, result, parameters, meaning, availability: ALWAYS }
}

impl BuiltInFunction {
    const fn available(self, availability: Availability) -> Self {
        Self { availability, ..self }
    }
}

#[rustfmt::skip]
static FUNCTIONS: &[BuiltInFunction] = &[
    row("radians", &[GEN], GEN, Meaning::Each(library::radians)),
    row("degrees", &[GEN], GEN, Meaning::Each(library::degrees)),
    row("sin", &[GEN], GEN, Meaning::Op(Op::Sin)),
    row("cos", &[GEN], GEN, Meaning::Op(Op::Cos)),
    row("tan", &[GEN], GEN, Meaning::Op(Op::Tan)),
    row("asin", &[GEN], GEN, Meaning::Each(library::asin)),
    row("acos", &[GEN], GEN, Meaning::Each(library::acos)),
    row("atan", &[GEN, GEN], GEN, Meaning::Op(Op::Atan2)),
    row("atan", &[GEN], GEN, Meaning::Each(library::atan)),

    row("sinh", &[GEN], GEN, Meaning::Each(library::sinh)).available(MODERN),
    row("cosh", &[GEN], GEN, Meaning::Each(library::cosh)).available(MODERN),
    row("tanh", &[GEN], GEN, Meaning::Each(library::tanh)).available(MODERN),
    row("asinh", &[GEN], GEN, Meaning::Each(library::asinh)).available(MODERN),
    row("acosh", &[GEN], GEN, Meaning::Each(library::acosh)).available(MODERN),
    row("atanh", &[GEN], GEN, Meaning::Each(library::atanh)).available(MODERN),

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

    row("trunc", &[GEN], GEN, Meaning::Op(Op::Trunc)).available(MODERN),
    row("round", &[GEN], GEN, Meaning::Op(Op::RoundEven)).available(MODERN),
    row("roundEven", &[GEN], GEN, Meaning::Op(Op::RoundEven)).available(MODERN),
    row("modf", &[GEN, GEN], GEN, Meaning::Split).available(MODERN),
    row("mix", &[GEN, GEN, GEN_BOOL], GEN, Meaning::Each(library::choose)).available(MODERN),
    row("isnan", &[GEN], GEN_BOOL, Meaning::Each(library::is_nan)).available(MODERN),
    row("isinf", &[GEN], GEN_BOOL, Meaning::Each(library::is_infinite)).available(MODERN),

    row("abs", &[GEN_INT], GEN_INT, Meaning::Op(Op::IntAbs)).available(INTEGERS),
    row("sign", &[GEN_INT], GEN_INT, Meaning::Each(library::int_sign)).available(INTEGERS),
    row("min", &[GEN_INT, GEN_INT], GEN_INT, Meaning::Op(Op::IntMin)).available(INTEGERS),
    row("min", &[IVEC, INT], IVEC, Meaning::Op(Op::IntMin)).available(INTEGERS),
    row("max", &[GEN_INT, GEN_INT], GEN_INT, Meaning::Op(Op::IntMax)).available(INTEGERS),
    row("max", &[IVEC, INT], IVEC, Meaning::Op(Op::IntMax)).available(INTEGERS),
    row("clamp", &[GEN_INT, GEN_INT, GEN_INT], GEN_INT, Meaning::Each(library::int_clamp)).available(INTEGERS),
    row("clamp", &[IVEC, INT, INT], IVEC, Meaning::Each(library::int_clamp)).available(INTEGERS),

    row("min", &[GEN_UINT, GEN_UINT], GEN_UINT, Meaning::Each(library::unsigned_min)).available(MODERN),
    row("min", &[UVEC, UINT], UVEC, Meaning::Each(library::unsigned_min)).available(MODERN),
    row("max", &[GEN_UINT, GEN_UINT], GEN_UINT, Meaning::Each(library::unsigned_max)).available(MODERN),
    row("max", &[UVEC, UINT], UVEC, Meaning::Each(library::unsigned_max)).available(MODERN),
    row("clamp", &[GEN_UINT, GEN_UINT, GEN_UINT], GEN_UINT, Meaning::Each(library::unsigned_clamp)).available(MODERN),
    row("clamp", &[UVEC, UINT, UINT], UVEC, Meaning::Each(library::unsigned_clamp)).available(MODERN),

    row("floatBitsToInt", &[GEN], GEN_INT, Meaning::Op(Op::FloatToBits)).available(BIT_ENCODING),
    row("floatBitsToUint", &[GEN], GEN_UINT, Meaning::Op(Op::FloatToBits)).available(BIT_ENCODING),
    row("intBitsToFloat", &[GEN_INT], GEN, Meaning::Op(Op::BitsToFloat)).available(BIT_ENCODING),
    row("uintBitsToFloat", &[GEN_UINT], GEN, Meaning::Op(Op::BitsToFloat)).available(BIT_ENCODING),

    row("packUnorm2x16", &[VEC2], UINT, Meaning::Whole(packing::pack_unorm)).available(PACKED_PAIRS),
    row("packSnorm2x16", &[VEC2], UINT, Meaning::Whole(packing::pack_snorm)).available(PACKED_PAIRS),
    row("packHalf2x16", &[VEC2], UINT, Meaning::Whole(packing::pack_half)).available(PACKED_PAIRS),
    row("packUnorm4x8", &[VEC4], UINT, Meaning::Whole(packing::pack_unorm)).available(PACKED_BYTES),
    row("packSnorm4x8", &[VEC4], UINT, Meaning::Whole(packing::pack_snorm)).available(PACKED_BYTES),
    row("unpackUnorm2x16", &[UINT], VEC2, Meaning::Whole(packing::unpack_unorm::<2>)).available(PACKED_PAIRS),
    row("unpackSnorm2x16", &[UINT], VEC2, Meaning::Whole(packing::unpack_snorm::<2>)).available(PACKED_PAIRS),
    row("unpackHalf2x16", &[UINT], VEC2, Meaning::Whole(packing::unpack_half)).available(PACKED_PAIRS),
    row("unpackUnorm4x8", &[UINT], VEC4, Meaning::Whole(packing::unpack_unorm::<4>)).available(PACKED_BYTES),
    row("unpackSnorm4x8", &[UINT], VEC4, Meaning::Whole(packing::unpack_snorm::<4>)).available(PACKED_BYTES),

    row("length", &[GEN], FLOAT, Meaning::Whole(library::length)),
    row("distance", &[GEN, GEN], FLOAT, Meaning::Whole(library::distance)),
    row("dot", &[GEN, GEN], FLOAT, Meaning::Whole(library::dot)),
    row("cross", &[VEC3, VEC3], VEC3, Meaning::Whole(library::cross)),
    row("normalize", &[GEN], GEN, Meaning::Whole(library::normalize)),
    row("ftransform", &[], VEC4, Meaning::FixedTransform).available(COMPATIBILITY.only_in(Stage::Vertex)),
    row("faceforward", &[GEN, GEN, GEN], GEN, Meaning::Whole(library::faceforward)),
    row("reflect", &[GEN, GEN], GEN, Meaning::Whole(library::reflect)),
    row("refract", &[GEN, GEN, FLOAT], GEN, Meaning::Whole(library::refract)),

    row("matrixCompMult", &[MAT, MAT], MAT, Meaning::Op(Op::Multiply)),
    row("outerProduct", &[VEC, Pattern::Row], MAT, Meaning::Whole(library::outer_product)).available(ALL_MATRICES),
    row("transpose", &[MAT], Pattern::Transposed, Meaning::Whole(library::transpose)).available(ALL_MATRICES),
    row("determinant", &[Pattern::Square], FLOAT, Meaning::Whole(matrix::determinant)).available(since(150).and_es(300)),
    row("inverse", &[Pattern::Square], Pattern::Square, Meaning::Whole(matrix::inverse)).available(since(140).and_es(300)),

    row("lessThan", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::Less)),
    row("lessThan", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::Less)),
    row("lessThan", &[UVEC, UVEC], BVEC, Meaning::Compare(BinaryOperator::Less)).available(MODERN),
    row("lessThanEqual", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::LessEqual)),
    row("lessThanEqual", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::LessEqual)),
    row("lessThanEqual", &[UVEC, UVEC], BVEC, Meaning::Compare(BinaryOperator::LessEqual)).available(MODERN),
    row("greaterThan", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::Greater)),
    row("greaterThan", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::Greater)),
    row("greaterThan", &[UVEC, UVEC], BVEC, Meaning::Compare(BinaryOperator::Greater)).available(MODERN),
    row("greaterThanEqual", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::GreaterEqual)),
    row("greaterThanEqual", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::GreaterEqual)),
    row("greaterThanEqual", &[UVEC, UVEC], BVEC, Meaning::Compare(BinaryOperator::GreaterEqual)).available(MODERN),
    row("equal", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::Equal)),
    row("equal", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::Equal)),
    row("equal", &[UVEC, UVEC], BVEC, Meaning::Compare(BinaryOperator::Equal)).available(MODERN),
    row("equal", &[BVEC, BVEC], BVEC, Meaning::Compare(BinaryOperator::Equal)),
    row("notEqual", &[VEC, VEC], BVEC, Meaning::Compare(BinaryOperator::NotEqual)),
    row("notEqual", &[IVEC, IVEC], BVEC, Meaning::Compare(BinaryOperator::NotEqual)),
    row("notEqual", &[UVEC, UVEC], BVEC, Meaning::Compare(BinaryOperator::NotEqual)).available(MODERN),
    row("notEqual", &[BVEC, BVEC], BVEC, Meaning::Compare(BinaryOperator::NotEqual)),
    row("any", &[BVEC], BOOL, Meaning::Whole(library::any)),
    row("all", &[BVEC], BOOL, Meaning::Whole(library::all)),
    row("not", &[BVEC], BVEC, Meaning::Op(Op::Not)),

    row("dFdx", &[GEN], GEN, Meaning::Each(library::dfdx)).available(DERIVATIVES),
    row("dFdy", &[GEN], GEN, Meaning::Each(library::dfdy)).available(DERIVATIVES),
    row("fwidth", &[GEN], GEN, Meaning::Each(library::fwidth)).available(DERIVATIVES),

    row("EmitVertex", &[], VOID, Meaning::EmitVertex).available(GEOMETRY),
    row("EndPrimitive", &[], VOID, Meaning::EndPrimitive).available(GEOMETRY),

    row("noise1", &[GEN], FLOAT, Meaning::Noise).available(DESKTOP),
    row("noise2", &[GEN], VEC2, Meaning::Noise).available(DESKTOP),
    row("noise3", &[GEN], VEC3, Meaning::Noise).available(DESKTOP),
    row("noise4", &[GEN], VEC4, Meaning::Noise).available(DESKTOP),
];

/// The functions of this name in all versions, stages and extensions.
pub(crate) fn named(name: &str) -> impl Iterator<Item = &'static BuiltInFunction> {
    FUNCTIONS.iter().filter(move |function| function.name == name)
}
