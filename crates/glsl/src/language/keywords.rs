//! The keywords and reserved words (section 3.6).

use ir::InterpolationMode;

use super::Language;
use super::availability::{ALWAYS, Availability, DESKTOP, ES, ES_300, MODERN, NEVER, since};
use super::feature::PRECISIONS;
use crate::types::{Element, Precision};
use crate::{Extensions, Numeric, SamplerTarget, SamplerType, Scalar};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keyword {
    Qualifier(Qualifier),
    Type(Element),
    Bool(bool),
    Struct,
    If,
    Else,
    For,
    While,
    Do,
    Break,
    Continue,
    Return,
    Discard,
    Switch,
    Case,
    Default,
    Precision,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Qualifier {
    Layout,
    Invariant,
    Interpolation(InterpolationMode),
    Centroid,
    Const,
    Attribute,
    Uniform,
    Varying,
    In,
    Out,
    InOut,
    Precision(Precision),
}

impl Qualifier {
    pub fn text(self) -> &'static str {
        ROWS.iter().find(|row| row.keyword == Some(Keyword::Qualifier(self))).expect("each qualifier has a row").words
            [0]
    }
}

/// What a word is in a shader's language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WordClass {
    Identifier,
    Keyword(Keyword),
    Reserved,
}

#[derive(Clone, Copy)]
struct Row {
    /// Words that are alike but for their spelling.
    words: &'static [&'static str],
    /// A word that is only ever reserved has none.
    keyword: Option<Keyword>,
    availability: Availability,
    /// Where it is not available, it is either reserved or an identifier.
    reserved: Availability,
}

const fn keyword(words: &'static [&'static str], keyword: Keyword, availability: Availability) -> Row {
    Row { words, keyword: Some(keyword), availability, reserved: NEVER }
}

const fn qualifier(words: &'static [&'static str], qualifier: Qualifier, availability: Availability) -> Row {
    keyword(words, Keyword::Qualifier(qualifier), availability)
}

const fn vector(words: &'static [&'static str], scalar: Scalar, rows: u8) -> Row {
    let availability = if matches!(scalar, Scalar::Uint) { MODERN } else { ALWAYS };
    keyword(words, Keyword::Type(Element::Numeric(Numeric::vector(scalar, rows))), availability)
}

const fn matrix(words: &'static [&'static str], columns: u8, rows: u8, availability: Availability) -> Row {
    keyword(words, Keyword::Type(Element::Numeric(Numeric::matrix(columns, rows))), availability)
}

const fn reserved(words: &'static [&'static str], reserved: Availability) -> Row {
    Row { words, keyword: None, availability: NEVER, reserved }
}

impl Row {
    const fn reserved_in(self, reserved: Availability) -> Self {
        Self { reserved, ..self }
    }
}

const ALL_MATRICES: Availability = since(120).and_es(300);
const LAYOUT: Availability = since(140)
    .and_es(300)
    .or_with(Extensions::GL_ARB_explicit_attrib_location)
    .or_with(Extensions::GL_ARB_fragment_coord_conventions)
    .or_with(Extensions::GL_ARB_uniform_buffer_object);

#[rustfmt::skip]
static ROWS: &[Row] = &[
    vector(&["float"], Scalar::Float, 1),
    vector(&["vec2"], Scalar::Float, 2),
    vector(&["vec3"], Scalar::Float, 3),
    vector(&["vec4"], Scalar::Float, 4),
    vector(&["int"], Scalar::Int, 1),
    vector(&["ivec2"], Scalar::Int, 2),
    vector(&["ivec3"], Scalar::Int, 3),
    vector(&["ivec4"], Scalar::Int, 4),
    vector(&["uint"], Scalar::Uint, 1),
    vector(&["uvec2"], Scalar::Uint, 2),
    vector(&["uvec3"], Scalar::Uint, 3),
    vector(&["uvec4"], Scalar::Uint, 4),
    vector(&["bool"], Scalar::Bool, 1),
    vector(&["bvec2"], Scalar::Bool, 2),
    vector(&["bvec3"], Scalar::Bool, 3),
    vector(&["bvec4"], Scalar::Bool, 4),
    matrix(&["mat2"], 2, 2, ALWAYS),
    matrix(&["mat3"], 3, 3, ALWAYS),
    matrix(&["mat4"], 4, 4, ALWAYS),
    matrix(&["mat2x2"], 2, 2, ALL_MATRICES),
    matrix(&["mat2x3"], 2, 3, ALL_MATRICES),
    matrix(&["mat2x4"], 2, 4, ALL_MATRICES),
    matrix(&["mat3x2"], 3, 2, ALL_MATRICES),
    matrix(&["mat3x3"], 3, 3, ALL_MATRICES),
    matrix(&["mat3x4"], 3, 4, ALL_MATRICES),
    matrix(&["mat4x2"], 4, 2, ALL_MATRICES),
    matrix(&["mat4x3"], 4, 3, ALL_MATRICES),
    matrix(&["mat4x4"], 4, 4, ALL_MATRICES),
    keyword(&["void"], Keyword::Type(Element::Void), ALWAYS),
    keyword(&["struct"], Keyword::Struct, ALWAYS),
    keyword(&["true"], Keyword::Bool(true), ALWAYS),
    keyword(&["false"], Keyword::Bool(false), ALWAYS),

    qualifier(&["const"], Qualifier::Const, ALWAYS),
    qualifier(&["attribute"], Qualifier::Attribute, DESKTOP.es_before(300)).reserved_in(ES),
    qualifier(&["uniform"], Qualifier::Uniform, ALWAYS),
    qualifier(&["varying"], Qualifier::Varying, DESKTOP.es_before(300)).reserved_in(ES),
    qualifier(&["in"], Qualifier::In, ALWAYS),
    qualifier(&["out"], Qualifier::Out, ALWAYS),
    qualifier(&["inout"], Qualifier::InOut, ALWAYS),
    qualifier(&["centroid"], Qualifier::Centroid, since(120).and_es(300)),
    qualifier(&["invariant"], Qualifier::Invariant, since(120).and_es(100)),
    qualifier(&["layout"], Qualifier::Layout, LAYOUT),
    qualifier(&["smooth"], Qualifier::Interpolation(InterpolationMode::Smooth), MODERN),
    qualifier(&["flat"], Qualifier::Interpolation(InterpolationMode::Flat), MODERN).reserved_in(ES),
    qualifier(&["noperspective"], Qualifier::Interpolation(InterpolationMode::NoPerspective), since(130))
        .reserved_in(ES_300),
    qualifier(&["lowp"], Qualifier::Precision(Precision::Low), PRECISIONS).reserved_in(since(120)),
    qualifier(&["mediump"], Qualifier::Precision(Precision::Medium), PRECISIONS).reserved_in(since(120)),
    qualifier(&["highp"], Qualifier::Precision(Precision::High), PRECISIONS).reserved_in(since(120)),
    keyword(&["precision"], Keyword::Precision, PRECISIONS).reserved_in(since(120)),

    keyword(&["if"], Keyword::If, ALWAYS),
    keyword(&["else"], Keyword::Else, ALWAYS),
    keyword(&["for"], Keyword::For, ALWAYS),
    keyword(&["while"], Keyword::While, ALWAYS),
    keyword(&["do"], Keyword::Do, ALWAYS),
    keyword(&["break"], Keyword::Break, ALWAYS),
    keyword(&["continue"], Keyword::Continue, ALWAYS),
    keyword(&["return"], Keyword::Return, ALWAYS),
    keyword(&["discard"], Keyword::Discard, ALWAYS),
    keyword(&["switch"], Keyword::Switch, MODERN).reserved_in(ALWAYS),
    keyword(&["case"], Keyword::Case, MODERN),
    keyword(&["default"], Keyword::Default, MODERN).reserved_in(ALWAYS),

    reserved(&[
        "asm", "class", "union", "enum", "typedef", "template", "this", "goto", "inline", "noinline", "volatile",
        "public", "static", "extern", "external", "interface", "long", "short", "double", "half", "fixed", "unsigned",
        "input", "output", "hvec2", "hvec3", "hvec4", "dvec2", "dvec3", "dvec4", "fvec2", "fvec3", "fvec4",
        "sampler3DRect", "sizeof", "cast", "namespace", "using",
    ], ALWAYS),
    reserved(&["packed"], DESKTOP.es_before(300)),
    reserved(&["superp"], since(130).and_es(100)),
    reserved(&["row_major", "image1DShadow", "image2DShadow", "image1DArrayShadow", "image2DArrayShadow"], since(130)),
    reserved(&[
        "common", "partition", "active", "filter", "image1D", "image2D", "image3D", "imageCube", "iimage1D", "iimage2D",
        "iimage3D", "iimageCube", "uimage1D", "uimage2D", "uimage3D", "uimageCube", "image1DArray", "image2DArray",
        "iimage1DArray", "iimage2DArray", "uimage1DArray", "uimage2DArray", "imageBuffer", "iimageBuffer",
        "uimageBuffer",
    ], MODERN),
    reserved(&[
        "coherent", "restrict", "readonly", "writeonly", "resource", "atomic_uint", "patch", "sample", "subroutine",
    ], ES_300),
];

/// The type that a word such as `isampler2DArray` names.
fn sampler_type(word: &str) -> Option<SamplerType> {
    let (result, rest) = match word.split_once("sampler")? {
        ("", rest) => (Scalar::Float, rest),
        ("i", rest) => (Scalar::Int, rest),
        ("u", rest) => (Scalar::Uint, rest),
        _ => return None,
    };
    let plain = rest.strip_suffix("Shadow");
    let target = SamplerTarget::ALL.into_iter().find(|target| target.suffix() == plain.unwrap_or(rest))?;
    let has_shadows = result == Scalar::Float && target != SamplerTarget::D3 && target.is_filtered();
    (plain.is_none() || has_shadows).then_some(SamplerType { target, shadow: plain.is_some(), result })
}

fn sampler_row(sampler: SamplerType) -> Row {
    use SamplerTarget::{Buffer, Cube, D1, D1Array, D2, D2Array, D2Multisample, D2MultisampleArray, D3, Rectangle};
    let is_float = sampler.result == Scalar::Float;
    let (availability, reserved) = match sampler.target {
        D2 | Cube if is_float && !sampler.shadow => (ALWAYS, NEVER),
        D1 if is_float => (DESKTOP, ALWAYS),
        D2 if is_float => (DESKTOP.and_es(300), ALWAYS),
        D3 if is_float => (DESKTOP.and_es(300).or_with(Extensions::GL_OES_texture_3D), ALWAYS),
        Rectangle if is_float => (since(140).or_with(Extensions::GL_ARB_texture_rectangle), ALWAYS),
        D1Array if is_float => (since(130).or_with(Extensions::GL_EXT_texture_array), ES_300),
        D2Array if is_float => (MODERN.or_with(Extensions::GL_EXT_texture_array), NEVER),
        Buffer if is_float => (since(140), MODERN),
        D2 | D3 | Cube | D2Array => (MODERN, NEVER),
        D1 | D1Array => (since(130), ES_300),
        Rectangle | Buffer => (since(140), ES_300),
        D2Multisample | D2MultisampleArray => (since(150).or_with(Extensions::GL_ARB_texture_multisample), ES_300),
    };
    keyword(&[], Keyword::Type(Element::Sampler(sampler)), availability).reserved_in(reserved)
}

fn row(word: &str) -> Option<Row> {
    ROWS.iter().find(|row| row.words.contains(&word)).copied().or_else(|| sampler_type(word).map(sampler_row))
}

pub(crate) fn classify(word: &str, language: &Language) -> WordClass {
    match row(word) {
        Some(Row { keyword: Some(keyword), availability, .. }) if language.has(availability) => {
            WordClass::Keyword(keyword)
        }
        Some(row) if language.has(row.reserved) => WordClass::Reserved,
        _ => WordClass::Identifier,
    }
}

/// Where `word` is a keyword, if it is in the table.
pub(crate) fn availability(word: &str) -> Option<Availability> {
    row(word).map(|row| row.availability)
}
