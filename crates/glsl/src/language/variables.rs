//! The built-in variables, constants and structures (chapter 7).

use ir::{Attribute, Input, Output, Varying};

use super::availability::{
    ALWAYS, Availability, COMPATIBILITY, DESKTOP, ES, ES_100, ES_300, MODERN, NEVER, since, with,
};
use super::feature;
use crate::state::{Face, LightColor, LightProperty, MaterialProperty, Matrix};
use crate::{Extensions, Limits, Numeric, Scalar, Stage, StateVector};

pub(crate) struct BuiltInVariable {
    pub name: &'static str,
    pub shape: Shape,
    pub array: Option<ArraySize>,
    pub meaning: Meaning,
    pub availability: Availability,
    /// Where a shader may declare it again, with qualifiers.
    pub redeclaration: Availability,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Numeric(Numeric),
    Struct(&'static BuiltInStruct),
}

#[derive(Clone, Copy)]
pub(crate) enum ArraySize {
    Exactly(fn(&Limits) -> u32),
    /// Implicit, and a shader may declare it again with a size.
    AtMost(fn(&Limits) -> u32),
}

/// Inputs and outputs are named by the index of a component in the whole variable.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Constant(fn(&Limits) -> u32),
    Input(fn(u8) -> Input),
    Output(fn(u8) -> Output),
    /// A uniform. From the index of an element, and of a column or field in it, to the vector that holds that part.
    State(fn(u8, u8) -> StateVector),
}

pub(crate) struct BuiltInStruct {
    pub name: &'static str,
    pub fields: &'static [BuiltInField],
}

/// A field of `floats` components, which begin at `first` in their state vector.
pub(crate) struct BuiltInField {
    pub name: &'static str,
    pub floats: u8,
    pub first: u8,
}

const fn vector(name: &'static str, floats: u8) -> BuiltInField {
    BuiltInField { name, floats, first: 0 }
}

const fn component(name: &'static str, first: u8) -> BuiltInField {
    BuiltInField { name, floats: 1, first }
}

static DEPTH_RANGE: BuiltInStruct = BuiltInStruct {
    name: "gl_DepthRangeParameters",
    fields: &[component("near", 0), component("far", 1), component("diff", 2)],
};

static POINT: BuiltInStruct = BuiltInStruct {
    name: "gl_PointParameters",
    fields: &[
        component("size", 0),
        component("sizeMin", 1),
        component("sizeMax", 2),
        component("fadeThresholdSize", 3),
        component("distanceConstantAttenuation", 0),
        component("distanceLinearAttenuation", 1),
        component("distanceQuadraticAttenuation", 2),
    ],
};

fn point(_: u8, field: u8) -> StateVector {
    if field < 4 { StateVector::PointSize } else { StateVector::PointAttenuation }
}

static MATERIAL: BuiltInStruct = BuiltInStruct {
    name: "gl_MaterialParameters",
    fields: &[
        vector("emission", 4),
        vector("ambient", 4),
        vector("diffuse", 4),
        vector("specular", 4),
        component("shininess", 0),
    ],
};

fn color(index: u8) -> LightColor {
    [LightColor::Ambient, LightColor::Diffuse, LightColor::Specular][usize::from(index)]
}

fn material(face: Face, field: u8) -> StateVector {
    let property = match field {
        0 => MaterialProperty::Emission,
        1..=3 => MaterialProperty::Color(color(field - 1)),
        _ => MaterialProperty::Shininess,
    };
    StateVector::Material(face, property)
}

static LIGHT: BuiltInStruct = BuiltInStruct {
    name: "gl_LightSourceParameters",
    fields: &[
        vector("ambient", 4),
        vector("diffuse", 4),
        vector("specular", 4),
        vector("position", 4),
        vector("halfVector", 4),
        vector("spotDirection", 3),
        component("spotExponent", 3),
        component("spotCutoff", 0),
        component("spotCosCutoff", 3),
        component("constantAttenuation", 0),
        component("linearAttenuation", 1),
        component("quadraticAttenuation", 2),
    ],
};

fn light(index: u8, field: u8) -> StateVector {
    let property = match LIGHT.fields[usize::from(field)].name {
        "ambient" | "diffuse" | "specular" => LightProperty::Color(color(field)),
        "position" => LightProperty::Position,
        "halfVector" => LightProperty::HalfVector,
        "spotDirection" | "spotCosCutoff" => LightProperty::SpotDirection,
        "spotCutoff" => LightProperty::SpotCutoff,
        _ => LightProperty::Attenuation,
    };
    StateVector::Light(index, property)
}

static LIGHT_MODEL: BuiltInStruct = BuiltInStruct { name: "gl_LightModelParameters", fields: &[vector("ambient", 4)] };

static MODEL_PRODUCTS: BuiltInStruct =
    BuiltInStruct { name: "gl_LightModelProducts", fields: &[vector("sceneColor", 4)] };

static LIGHT_PRODUCTS: BuiltInStruct = BuiltInStruct {
    name: "gl_LightProducts",
    fields: &[vector("ambient", 4), vector("diffuse", 4), vector("specular", 4)],
};

static FOG: BuiltInStruct = BuiltInStruct {
    name: "gl_FogParameters",
    fields: &[
        vector("color", 4),
        component("density", 0),
        component("start", 1),
        component("end", 2),
        component("scale", 3),
    ],
};

fn fog(_: u8, field: u8) -> StateVector {
    if field == 0 { StateVector::FogColor } else { StateVector::FogParameters }
}

const fn floats(rows: u8) -> Shape {
    Shape::Numeric(Numeric::vector(Scalar::Float, rows))
}

const FLOAT: Shape = floats(1);
const VEC4: Shape = floats(4);
const MAT4: Shape = Shape::Numeric(Numeric::matrix(4, 4));
const BOOL: Shape = Shape::Numeric(Numeric::vector(Scalar::Bool, 1));

const INT: Shape = Shape::Numeric(Numeric::vector(Scalar::Int, 1));

const PER_VERTEX: Availability = ALWAYS.not_in(Stage::Fragment);
const GEOMETRY: Availability = since(150).only_in(Stage::Geometry);
const FRAGMENT: Availability = ALWAYS.only_in(Stage::Fragment);
const FIXED_ATTRIBUTE: Availability = COMPATIBILITY.only_in(Stage::Vertex);
const FIXED_PER_VERTEX: Availability = COMPATIBILITY.not_in(Stage::Fragment);
const FIXED_FRAGMENT: Availability = COMPATIBILITY.only_in(Stage::Fragment);
/// The core profile only deprecates these.
const FRAGMENT_COLORS: Availability = DESKTOP.es_before(300).only_in(Stage::Fragment);
const INSTANCED: Availability = with(Extensions::GL_ARB_draw_instanced).only_in(Stage::Vertex);
const INSTANCE_ID: Availability =
    since(140).and_es(300).or_with(Extensions::GL_ARB_draw_instanced).only_in(Stage::Vertex);

const CLIP_DISTANCES: ArraySize = ArraySize::AtMost(|limits| limits.clip_planes);
const LIGHTS: ArraySize = ArraySize::Exactly(|limits| limits.lights);
const COORDINATE_SETS: ArraySize = ArraySize::Exactly(|limits| limits.texture_coords);
const SOME_COORDINATE_SETS: ArraySize = ArraySize::AtMost(|limits| limits.texture_coords);

const fn variable(availability: Availability, name: &'static str, shape: Shape, meaning: Meaning) -> BuiltInVariable {
    BuiltInVariable { name, shape, array: None, meaning, availability, redeclaration: NEVER }
}

const fn constant(availability: Availability, name: &'static str, value: fn(&Limits) -> u32) -> BuiltInVariable {
    variable(availability, name, INT, Meaning::Constant(value))
}

const fn input(
    availability: Availability,
    name: &'static str,
    shape: Shape,
    input: fn(u8) -> Input,
) -> BuiltInVariable {
    variable(availability, name, shape, Meaning::Input(input))
}

const fn output(
    availability: Availability,
    name: &'static str,
    shape: Shape,
    output: fn(u8) -> Output,
) -> BuiltInVariable {
    variable(availability, name, shape, Meaning::Output(output))
}

const fn state(name: &'static str, shape: Shape, vector: fn(u8, u8) -> StateVector) -> BuiltInVariable {
    variable(COMPATIBILITY, name, shape, Meaning::State(vector))
}

impl BuiltInVariable {
    const fn array(self, size: ArraySize) -> Self {
        Self { array: Some(size), ..self }
    }

    const fn redeclared(self, redeclaration: Availability) -> Self {
        Self { redeclaration, ..self }
    }

    const fn color(self) -> Self {
        self.redeclared(feature::COLOR_REDECLARATIONS)
    }

    /// Whether it is a member of the block `gl_PerVertex` (section 7.1).
    pub fn is_per_vertex(&self) -> bool {
        matches!(self.meaning, Meaning::Output(_)) && self.availability.includes(Stage::Vertex)
    }
}

fn tex_coord(index: u8) -> Varying {
    Varying::TexCoord { set: index / 4, component: index % 4 }
}

/// A matrix and the three that are derived from it.
macro_rules! matrices {
    ($name:literal, $matrix:expr, $array:expr) => {
        [
            matrices!(one: $name, $matrix, $array, false, false),
            matrices!(one: concat!($name, "Inverse"), $matrix, $array, true, false),
            matrices!(one: concat!($name, "Transpose"), $matrix, $array, false, true),
            matrices!(one: concat!($name, "InverseTranspose"), $matrix, $array, true, true),
        ]
    };
    (one: $name:expr, $matrix:expr, $array:expr, $inverse:literal, $transpose:literal) => {
        BuiltInVariable {
            array: $array,
            ..state($name, MAT4, |element, column| {
                let matrix: fn(u8) -> Matrix = $matrix;
                StateVector::MatrixColumn { matrix: matrix(element), inverse: $inverse, transpose: $transpose, column }
            })
        }
    };
}

static MATRICES: [[BuiltInVariable; 4]; 4] = [
    matrices!("gl_ModelViewMatrix", |_| Matrix::ModelView, None),
    matrices!("gl_ProjectionMatrix", |_| Matrix::Projection, None),
    matrices!("gl_ModelViewProjectionMatrix", |_| Matrix::ModelViewProjection, None),
    matrices!("gl_TextureMatrix", Matrix::Texture, Some(COORDINATE_SETS)),
];

#[rustfmt::skip]
static VARIABLES: &[BuiltInVariable] = &[
    output(PER_VERTEX, "gl_Position", VEC4, Output::Position),
    output(PER_VERTEX, "gl_PointSize", FLOAT, |_| Output::PointSize),
    output(since(130).not_in(Stage::Fragment), "gl_ClipDistance", FLOAT, |i| Output::Varying(Varying::ClipDistance(i)))
        .array(CLIP_DISTANCES),
    output(FIXED_PER_VERTEX, "gl_ClipVertex", VEC4, Output::ClipVertex),

    input(MODERN.only_in(Stage::Vertex), "gl_VertexID", INT, |_| Input::VertexId),
    input(INSTANCE_ID, "gl_InstanceID", INT, |_| Input::InstanceId),
    input(INSTANCED, "gl_InstanceIDARB", INT, |_| Input::InstanceId),

    input(GEOMETRY, "gl_PrimitiveIDIn", INT, |_| Input::PrimitiveId),
    output(GEOMETRY, "gl_PrimitiveID", INT, |_| Output::PrimitiveId),
    output(GEOMETRY, "gl_Layer", INT, |_| Output::Layer),

    input(FRAGMENT, "gl_FragCoord", VEC4, Input::FragCoord).redeclared(feature::FRAG_COORD_LAYOUT),
    input(FRAGMENT, "gl_FrontFacing", BOOL, |_| Input::FrontFacing),
    input(since(120).and_es(100).only_in(Stage::Fragment), "gl_PointCoord", floats(2), Input::PointCoord),
    input(since(130).only_in(Stage::Fragment), "gl_ClipDistance", FLOAT, |i| Input::Varying(Varying::ClipDistance(i)))
        .array(CLIP_DISTANCES),
    input(since(150).only_in(Stage::Fragment), "gl_PrimitiveID", INT, |_| Input::PrimitiveId),
    output(FRAGMENT_COLORS, "gl_FragColor", VEC4, Output::Color),
    output(FRAGMENT_COLORS, "gl_FragData", VEC4, |i| Output::Data { buffer: i / 4, component: i % 4 })
        .array(ArraySize::Exactly(|limits| limits.draw_buffers)),
    output(DESKTOP.and_es(300).only_in(Stage::Fragment), "gl_FragDepth", FLOAT, |_| Output::Depth),
    output(with(Extensions::GL_EXT_frag_depth).only_in(Stage::Fragment), "gl_FragDepthEXT", FLOAT, |_| Output::Depth),

    input(FIXED_ATTRIBUTE, "gl_Vertex", VEC4, |i| Input::Attribute(Attribute::Position, i)),
    input(FIXED_ATTRIBUTE, "gl_Normal", floats(3), |i| Input::Attribute(Attribute::Normal, i)),
    input(FIXED_ATTRIBUTE, "gl_Color", VEC4, |i| Input::Attribute(Attribute::Color, i)),
    input(FIXED_ATTRIBUTE, "gl_SecondaryColor", VEC4, |i| Input::Attribute(Attribute::SecondaryColor, i)),
    input(FIXED_ATTRIBUTE, "gl_FogCoord", FLOAT, |i| Input::Attribute(Attribute::FogCoord, i)),
    input(FIXED_ATTRIBUTE, "gl_MultiTexCoord0", VEC4, |i| Input::Attribute(Attribute::TexCoord(0), i)),
    input(FIXED_ATTRIBUTE, "gl_MultiTexCoord1", VEC4, |i| Input::Attribute(Attribute::TexCoord(1), i)),
    input(FIXED_ATTRIBUTE, "gl_MultiTexCoord2", VEC4, |i| Input::Attribute(Attribute::TexCoord(2), i)),
    input(FIXED_ATTRIBUTE, "gl_MultiTexCoord3", VEC4, |i| Input::Attribute(Attribute::TexCoord(3), i)),
    input(FIXED_ATTRIBUTE, "gl_MultiTexCoord4", VEC4, |i| Input::Attribute(Attribute::TexCoord(4), i)),
    input(FIXED_ATTRIBUTE, "gl_MultiTexCoord5", VEC4, |i| Input::Attribute(Attribute::TexCoord(5), i)),
    input(FIXED_ATTRIBUTE, "gl_MultiTexCoord6", VEC4, |i| Input::Attribute(Attribute::TexCoord(6), i)),
    input(FIXED_ATTRIBUTE, "gl_MultiTexCoord7", VEC4, |i| Input::Attribute(Attribute::TexCoord(7), i)),

    output(FIXED_PER_VERTEX, "gl_FrontColor", VEC4, |i| Output::Varying(Varying::Color(i))).color(),
    output(FIXED_PER_VERTEX, "gl_BackColor", VEC4, |i| Output::Varying(Varying::BackColor(i))).color(),
    output(FIXED_PER_VERTEX, "gl_FrontSecondaryColor", VEC4, |i| Output::Varying(Varying::SecondaryColor(i))).color(),
    output(FIXED_PER_VERTEX, "gl_BackSecondaryColor", VEC4, |i| Output::Varying(Varying::BackSecondaryColor(i))).color(),
    output(FIXED_PER_VERTEX, "gl_TexCoord", VEC4, |i| Output::Varying(tex_coord(i))).array(SOME_COORDINATE_SETS),
    output(FIXED_PER_VERTEX, "gl_FogFragCoord", FLOAT, |_| Output::Varying(Varying::FogCoord)),

    input(FIXED_FRAGMENT, "gl_Color", VEC4, |i| Input::Varying(Varying::Color(i))).color(),
    input(FIXED_FRAGMENT, "gl_SecondaryColor", VEC4, |i| Input::Varying(Varying::SecondaryColor(i))).color(),
    input(FIXED_FRAGMENT, "gl_TexCoord", VEC4, |i| Input::Varying(tex_coord(i))).array(SOME_COORDINATE_SETS),
    input(FIXED_FRAGMENT, "gl_FogFragCoord", FLOAT, |_| Input::Varying(Varying::FogCoord)),

    constant(ALWAYS, "gl_MaxVertexAttribs", |limits| limits.vertex_attribs),
    constant(ALWAYS, "gl_MaxVertexTextureImageUnits", |limits| limits.vertex_texture_image_units),
    constant(ALWAYS, "gl_MaxCombinedTextureImageUnits", |limits| limits.combined_texture_image_units),
    constant(ALWAYS, "gl_MaxTextureImageUnits", |limits| limits.texture_image_units),
    constant(ALWAYS, "gl_MaxDrawBuffers", |limits| limits.draw_buffers),
    constant(COMPATIBILITY, "gl_MaxLights", |limits| limits.lights),
    constant(COMPATIBILITY, "gl_MaxClipPlanes", |limits| limits.clip_planes),
    constant(COMPATIBILITY, "gl_MaxTextureUnits", |limits| limits.texture_units),
    constant(COMPATIBILITY, "gl_MaxTextureCoords", |limits| limits.texture_coords),
    constant(DESKTOP, "gl_MaxVertexUniformComponents", |limits| limits.vertex_uniform_components),
    constant(DESKTOP, "gl_MaxFragmentUniformComponents", |limits| limits.fragment_uniform_components),
    constant(DESKTOP, "gl_MaxVaryingFloats", |limits| limits.varying_floats),
    constant(since(130), "gl_MaxVaryingComponents", |limits| limits.varying_floats),
    constant(since(130), "gl_MaxClipDistances", |limits| limits.clip_planes),
    constant(MODERN, "gl_MinProgramTexelOffset", |limits| limits.min_texel_offset.cast_unsigned()),
    constant(MODERN, "gl_MaxProgramTexelOffset", |limits| limits.max_texel_offset.cast_unsigned()),
    constant(since(150), "gl_MaxVertexOutputComponents", |limits| limits.vertex_output_components),
    constant(since(150), "gl_MaxGeometryInputComponents", |limits| limits.geometry_input_components),
    constant(since(150), "gl_MaxGeometryOutputComponents", |limits| limits.geometry_output_components),
    constant(since(150), "gl_MaxGeometryVaryingComponents", |limits| limits.geometry_output_components),
    constant(since(150), "gl_MaxFragmentInputComponents", |limits| limits.fragment_input_components),
    constant(since(150), "gl_MaxGeometryTextureImageUnits", |limits| limits.geometry_texture_image_units),
    constant(since(150), "gl_MaxGeometryOutputVertices", |limits| limits.geometry_output_vertices),
    constant(since(150), "gl_MaxGeometryTotalOutputComponents", |limits| limits.geometry_total_output_components),
    constant(since(150), "gl_MaxGeometryUniformComponents", |limits| limits.geometry_uniform_components),
    constant(ES, "gl_MaxVertexUniformVectors", |limits| limits.vertex_uniform_components / 4),
    constant(ES, "gl_MaxFragmentUniformVectors", |limits| limits.fragment_uniform_components / 4),
    constant(ES_100, "gl_MaxVaryingVectors", |limits| limits.varying_floats / 4),
    constant(ES_300, "gl_MaxVertexOutputVectors", |limits| limits.vertex_output_components / 4),
    constant(ES_300, "gl_MaxFragmentInputVectors", |limits| limits.fragment_input_components / 4),

    variable(ALWAYS, "gl_DepthRange", Shape::Struct(&DEPTH_RANGE), Meaning::State(|_, _| StateVector::DepthRange)),
    state("gl_NormalMatrix", Shape::Numeric(Numeric::matrix(3, 3)), |_, column| StateVector::NormalMatrixColumn(column)),
    state("gl_NormalScale", FLOAT, |_, _| StateVector::NormalScale),
    state("gl_ClipPlane", VEC4, |plane, _| StateVector::ClipPlane(plane))
        .array(ArraySize::Exactly(|limits| limits.clip_planes)),
    state("gl_Point", Shape::Struct(&POINT), point),
    state("gl_FrontMaterial", Shape::Struct(&MATERIAL), |_, field| material(Face::Front, field)),
    state("gl_BackMaterial", Shape::Struct(&MATERIAL), |_, field| material(Face::Back, field)),
    state("gl_LightSource", Shape::Struct(&LIGHT), light).array(LIGHTS),
    state("gl_LightModel", Shape::Struct(&LIGHT_MODEL), |_, _| StateVector::LightModelAmbient),
    state("gl_FrontLightModelProduct", Shape::Struct(&MODEL_PRODUCTS), |_, _| StateVector::SceneColor(Face::Front)),
    state("gl_BackLightModelProduct", Shape::Struct(&MODEL_PRODUCTS), |_, _| StateVector::SceneColor(Face::Back)),
    state("gl_FrontLightProduct", Shape::Struct(&LIGHT_PRODUCTS), |light, field| {
        StateVector::LightProduct(light, Face::Front, color(field))
    }).array(LIGHTS),
    state("gl_BackLightProduct", Shape::Struct(&LIGHT_PRODUCTS), |light, field| {
        StateVector::LightProduct(light, Face::Back, color(field))
    }).array(LIGHTS),
    state("gl_TextureEnvColor", VEC4, |unit, _| StateVector::TextureEnvColor(unit))
        .array(ArraySize::Exactly(|limits| limits.texture_units)),
    state("gl_EyePlaneS", VEC4, |unit, _| StateVector::EyePlane { unit, coordinate: 0 }).array(COORDINATE_SETS),
    state("gl_EyePlaneT", VEC4, |unit, _| StateVector::EyePlane { unit, coordinate: 1 }).array(COORDINATE_SETS),
    state("gl_EyePlaneR", VEC4, |unit, _| StateVector::EyePlane { unit, coordinate: 2 }).array(COORDINATE_SETS),
    state("gl_EyePlaneQ", VEC4, |unit, _| StateVector::EyePlane { unit, coordinate: 3 }).array(COORDINATE_SETS),
    state("gl_ObjectPlaneS", VEC4, |unit, _| StateVector::ObjectPlane { unit, coordinate: 0 }).array(COORDINATE_SETS),
    state("gl_ObjectPlaneT", VEC4, |unit, _| StateVector::ObjectPlane { unit, coordinate: 1 }).array(COORDINATE_SETS),
    state("gl_ObjectPlaneR", VEC4, |unit, _| StateVector::ObjectPlane { unit, coordinate: 2 }).array(COORDINATE_SETS),
    state("gl_ObjectPlaneQ", VEC4, |unit, _| StateVector::ObjectPlane { unit, coordinate: 3 }).array(COORDINATE_SETS),
    state("gl_Fog", Shape::Struct(&FOG), fog),
];

/// The variables of this name in all versions and stages.
pub(crate) fn named(name: &str) -> impl Iterator<Item = &'static BuiltInVariable> {
    VARIABLES.iter().chain(MATRICES.iter().flatten()).filter(move |variable| variable.name == name)
}

/// The members of `gl_PerVertex` in all versions.
pub(crate) fn per_vertex() -> impl Iterator<Item = &'static BuiltInVariable> {
    VARIABLES.iter().filter(|variable| variable.is_per_vertex())
}

/// A structure exists where its variables do.
pub(crate) fn struct_named(name: &str) -> Option<(&'static BuiltInStruct, Availability)> {
    VARIABLES.iter().find_map(|variable| match variable.shape {
        Shape::Struct(structure) if structure.name == name => Some((structure, variable.availability)),
        _ => None,
    })
}
