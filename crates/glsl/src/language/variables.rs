//! The built-in variables, constants and structures (chapter 7).

use ir::{Attribute, Input, Output, Varying};

use super::{ALWAYS, Availability, since};
use crate::state::{Face, LightColor, LightProperty, MaterialProperty, Matrix};
use crate::{Limits, Numeric, Scalar, Stage, StateVector};

pub(crate) struct BuiltInVariable {
    pub name: &'static str,
    pub shape: Shape,
    pub array: Option<ArraySize>,
    pub meaning: Meaning,
    pub availability: Availability,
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

const VERTEX: Availability = ALWAYS.only_in(Stage::Vertex);
const FRAGMENT: Availability = ALWAYS.only_in(Stage::Fragment);

const LIGHTS: ArraySize = ArraySize::Exactly(|limits| limits.lights);
const COORDINATE_SETS: ArraySize = ArraySize::Exactly(|limits| limits.texture_coords);
const SOME_COORDINATE_SETS: ArraySize = ArraySize::AtMost(|limits| limits.texture_coords);

const fn constant(name: &'static str, value: fn(&Limits) -> u32) -> BuiltInVariable {
    let shape = Shape::Numeric(Numeric::vector(Scalar::Int, 1));
    BuiltInVariable { name, shape, array: None, meaning: Meaning::Constant(value), availability: ALWAYS }
}

const fn input(
    availability: Availability,
    name: &'static str,
    shape: Shape,
    input: fn(u8) -> Input,
) -> BuiltInVariable {
    BuiltInVariable { name, shape, array: None, meaning: Meaning::Input(input), availability }
}

const fn output(
    availability: Availability,
    name: &'static str,
    shape: Shape,
    output: fn(u8) -> Output,
) -> BuiltInVariable {
    BuiltInVariable { name, shape, array: None, meaning: Meaning::Output(output), availability }
}

const fn state(name: &'static str, shape: Shape, vector: fn(u8, u8) -> StateVector) -> BuiltInVariable {
    BuiltInVariable { name, shape, array: None, meaning: Meaning::State(vector), availability: ALWAYS }
}

impl BuiltInVariable {
    const fn array(self, size: ArraySize) -> Self {
        Self { array: Some(size), ..self }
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
    output(VERTEX, "gl_Position", VEC4, Output::Position),
    output(VERTEX, "gl_PointSize", FLOAT, |_| Output::PointSize),
    output(VERTEX, "gl_ClipVertex", VEC4, Output::ClipVertex),

    input(FRAGMENT, "gl_FragCoord", VEC4, Input::FragCoord),
    input(FRAGMENT, "gl_FrontFacing", BOOL, |_| Input::FrontFacing),
    output(FRAGMENT, "gl_FragColor", VEC4, Output::Color),
    output(FRAGMENT, "gl_FragData", VEC4, |i| Output::Data { buffer: i / 4, component: i % 4 })
        .array(ArraySize::Exactly(|limits| limits.draw_buffers)),
    output(FRAGMENT, "gl_FragDepth", FLOAT, |_| Output::Depth),

    input(VERTEX, "gl_Vertex", VEC4, |i| Input::Attribute(Attribute::Position, i)),
    input(VERTEX, "gl_Normal", floats(3), |i| Input::Attribute(Attribute::Normal, i)),
    input(VERTEX, "gl_Color", VEC4, |i| Input::Attribute(Attribute::Color, i)),
    input(VERTEX, "gl_SecondaryColor", VEC4, |i| Input::Attribute(Attribute::SecondaryColor, i)),
    input(VERTEX, "gl_FogCoord", FLOAT, |i| Input::Attribute(Attribute::FogCoord, i)),
    input(VERTEX, "gl_MultiTexCoord0", VEC4, |i| Input::Attribute(Attribute::TexCoord(0), i)),
    input(VERTEX, "gl_MultiTexCoord1", VEC4, |i| Input::Attribute(Attribute::TexCoord(1), i)),
    input(VERTEX, "gl_MultiTexCoord2", VEC4, |i| Input::Attribute(Attribute::TexCoord(2), i)),
    input(VERTEX, "gl_MultiTexCoord3", VEC4, |i| Input::Attribute(Attribute::TexCoord(3), i)),
    input(VERTEX, "gl_MultiTexCoord4", VEC4, |i| Input::Attribute(Attribute::TexCoord(4), i)),
    input(VERTEX, "gl_MultiTexCoord5", VEC4, |i| Input::Attribute(Attribute::TexCoord(5), i)),
    input(VERTEX, "gl_MultiTexCoord6", VEC4, |i| Input::Attribute(Attribute::TexCoord(6), i)),
    input(VERTEX, "gl_MultiTexCoord7", VEC4, |i| Input::Attribute(Attribute::TexCoord(7), i)),

    output(VERTEX, "gl_FrontColor", VEC4, |i| Output::Varying(Varying::Color(i))),
    output(VERTEX, "gl_BackColor", VEC4, |i| Output::Varying(Varying::BackColor(i))),
    output(VERTEX, "gl_FrontSecondaryColor", VEC4, |i| Output::Varying(Varying::SecondaryColor(i))),
    output(VERTEX, "gl_BackSecondaryColor", VEC4, |i| Output::Varying(Varying::BackSecondaryColor(i))),
    output(VERTEX, "gl_TexCoord", VEC4, |i| Output::Varying(tex_coord(i))).array(SOME_COORDINATE_SETS),
    output(VERTEX, "gl_FogFragCoord", FLOAT, |_| Output::Varying(Varying::FogCoord)),

    input(FRAGMENT, "gl_Color", VEC4, |i| Input::Varying(Varying::Color(i))),
    input(FRAGMENT, "gl_SecondaryColor", VEC4, |i| Input::Varying(Varying::SecondaryColor(i))),
    input(FRAGMENT, "gl_TexCoord", VEC4, |i| Input::Varying(tex_coord(i))).array(SOME_COORDINATE_SETS),
    input(FRAGMENT, "gl_FogFragCoord", FLOAT, |_| Input::Varying(Varying::FogCoord)),
    input(since(120).only_in(Stage::Fragment), "gl_PointCoord", floats(2), Input::PointCoord),

    constant("gl_MaxLights", |limits| limits.lights),
    constant("gl_MaxClipPlanes", |limits| limits.clip_planes),
    constant("gl_MaxTextureUnits", |limits| limits.texture_units),
    constant("gl_MaxTextureCoords", |limits| limits.texture_coords),
    constant("gl_MaxVertexAttribs", |limits| limits.vertex_attribs),
    constant("gl_MaxVertexUniformComponents", |limits| limits.vertex_uniform_components),
    constant("gl_MaxVaryingFloats", |limits| limits.varying_floats),
    constant("gl_MaxVertexTextureImageUnits", |limits| limits.vertex_texture_image_units),
    constant("gl_MaxCombinedTextureImageUnits", |limits| limits.combined_texture_image_units),
    constant("gl_MaxTextureImageUnits", |limits| limits.texture_image_units),
    constant("gl_MaxFragmentUniformComponents", |limits| limits.fragment_uniform_components),
    constant("gl_MaxDrawBuffers", |limits| limits.draw_buffers),

    state("gl_NormalMatrix", Shape::Numeric(Numeric::matrix(3, 3)), |_, column| StateVector::NormalMatrixColumn(column)),
    state("gl_NormalScale", FLOAT, |_, _| StateVector::NormalScale),
    state("gl_DepthRange", Shape::Struct(&DEPTH_RANGE), |_, _| StateVector::DepthRange),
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

/// The variables of versions that we do not implement, for the messages.
static UNIMPLEMENTED: &[(Availability, &[&str])] = &[
    (since(130), &["gl_VertexID", "gl_ClipDistance", "gl_MaxClipDistances", "gl_MaxVaryingComponents"]),
    (since(140), &["gl_InstanceID"]),
    (since(150), &["gl_PrimitiveID"]),
];

/// The variables of this name in all versions and stages.
pub(crate) fn named(name: &str) -> impl Iterator<Item = &'static BuiltInVariable> {
    VARIABLES.iter().chain(MATRICES.iter().flatten()).filter(move |variable| variable.name == name)
}

pub(crate) fn struct_named(name: &str) -> Option<&'static BuiltInStruct> {
    VARIABLES.iter().find_map(|variable| match variable.shape {
        Shape::Struct(structure) if structure.name == name => Some(structure),
        _ => None,
    })
}

pub(crate) fn unimplemented(name: &str) -> Option<Availability> {
    UNIMPLEMENTED.iter().find(|(_, names)| names.contains(&name)).map(|&(availability, _)| availability)
}
