//! The keywords and reserved words (section 3.6).

use super::{ALWAYS, Availability, Language, NEVER, since};
use crate::types::Element;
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
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Qualifier {
    Invariant,
    Centroid,
    Const,
    Attribute,
    Uniform,
    Varying,
    In,
    Out,
    InOut,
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

struct Row {
    /// Words that are alike but for their spelling.
    words: &'static [&'static str],
    /// Words of versions that we do not implement have none. They are here for the messages.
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
    keyword(words, Keyword::Type(Element::Numeric(Numeric::vector(scalar, rows))), ALWAYS)
}

const fn matrix(words: &'static [&'static str], columns: u8, rows: u8, availability: Availability) -> Row {
    keyword(words, Keyword::Type(Element::Numeric(Numeric::matrix(columns, rows))), availability)
}

const fn sampler(
    words: &'static [&'static str],
    target: SamplerTarget,
    shadow: bool,
    availability: Availability,
) -> Row {
    Row {
        reserved: ALWAYS,
        ..keyword(
            words,
            Keyword::Type(Element::Sampler(SamplerType { target, shadow, result: Scalar::Float })),
            availability,
        )
    }
}

const fn unimplemented(words: &'static [&'static str], availability: Availability, reserved: Availability) -> Row {
    Row { words, keyword: None, availability, reserved }
}

const RECTANGLE: Availability = since(140).or_with(Extensions::GL_ARB_texture_rectangle);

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
    vector(&["bool"], Scalar::Bool, 1),
    vector(&["bvec2"], Scalar::Bool, 2),
    vector(&["bvec3"], Scalar::Bool, 3),
    vector(&["bvec4"], Scalar::Bool, 4),
    matrix(&["mat2"], 2, 2, ALWAYS),
    matrix(&["mat3"], 3, 3, ALWAYS),
    matrix(&["mat4"], 4, 4, ALWAYS),
    matrix(&["mat2x2"], 2, 2, since(120)),
    matrix(&["mat2x3"], 2, 3, since(120)),
    matrix(&["mat2x4"], 2, 4, since(120)),
    matrix(&["mat3x2"], 3, 2, since(120)),
    matrix(&["mat3x3"], 3, 3, since(120)),
    matrix(&["mat3x4"], 3, 4, since(120)),
    matrix(&["mat4x2"], 4, 2, since(120)),
    matrix(&["mat4x3"], 4, 3, since(120)),
    matrix(&["mat4x4"], 4, 4, since(120)),
    sampler(&["sampler1D"], SamplerTarget::D1, false, ALWAYS),
    sampler(&["sampler2D"], SamplerTarget::D2, false, ALWAYS),
    sampler(&["sampler3D"], SamplerTarget::D3, false, ALWAYS),
    sampler(&["samplerCube"], SamplerTarget::Cube, false, ALWAYS),
    sampler(&["sampler1DShadow"], SamplerTarget::D1, true, ALWAYS),
    sampler(&["sampler2DShadow"], SamplerTarget::D2, true, ALWAYS),
    sampler(&["sampler2DRect"], SamplerTarget::Rectangle, false, RECTANGLE),
    sampler(&["sampler2DRectShadow"], SamplerTarget::Rectangle, true, RECTANGLE),
    keyword(&["void"], Keyword::Type(Element::Void), ALWAYS),
    keyword(&["struct"], Keyword::Struct, ALWAYS),
    keyword(&["true"], Keyword::Bool(true), ALWAYS),
    keyword(&["false"], Keyword::Bool(false), ALWAYS),

    qualifier(&["const"], Qualifier::Const, ALWAYS),
    qualifier(&["attribute"], Qualifier::Attribute, ALWAYS),
    qualifier(&["uniform"], Qualifier::Uniform, ALWAYS),
    qualifier(&["varying"], Qualifier::Varying, ALWAYS),
    qualifier(&["in"], Qualifier::In, ALWAYS),
    qualifier(&["out"], Qualifier::Out, ALWAYS),
    qualifier(&["inout"], Qualifier::InOut, ALWAYS),
    qualifier(&["centroid"], Qualifier::Centroid, since(120)),
    qualifier(&["invariant"], Qualifier::Invariant, since(120)),

    keyword(&["if"], Keyword::If, ALWAYS),
    keyword(&["else"], Keyword::Else, ALWAYS),
    keyword(&["for"], Keyword::For, ALWAYS),
    keyword(&["while"], Keyword::While, ALWAYS),
    keyword(&["do"], Keyword::Do, ALWAYS),
    keyword(&["break"], Keyword::Break, ALWAYS),
    keyword(&["continue"], Keyword::Continue, ALWAYS),
    keyword(&["return"], Keyword::Return, ALWAYS),
    keyword(&["discard"], Keyword::Discard, ALWAYS),

    unimplemented(&["switch", "default"], since(130), ALWAYS),
    unimplemented(&["lowp", "mediump", "highp", "precision"], since(130), since(120)),
    unimplemented(&[
        "case", "flat", "smooth", "noperspective", "uint", "uvec2", "uvec3", "uvec4", "samplerCubeShadow",
        "sampler1DArray", "sampler2DArray", "sampler1DArrayShadow", "sampler2DArrayShadow",
        "isampler1D", "isampler2D", "isampler3D", "isamplerCube", "isampler1DArray", "isampler2DArray",
        "usampler1D", "usampler2D", "usampler3D", "usamplerCube", "usampler1DArray", "usampler2DArray",
    ], since(130), NEVER),
    unimplemented(&[
        "layout", "isampler2DRect", "usampler2DRect", "samplerBuffer", "isamplerBuffer", "usamplerBuffer",
    ], since(140), NEVER),
    unimplemented(&[
        "sampler2DMS", "isampler2DMS", "usampler2DMS", "sampler2DMSArray", "isampler2DMSArray", "usampler2DMSArray",
    ], since(150), NEVER),
    unimplemented(&[
        "asm", "class", "union", "enum", "typedef", "template", "this", "packed", "goto", "inline", "noinline",
        "volatile", "public", "static", "extern", "external", "interface", "long", "short", "double", "half", "fixed",
        "unsigned", "input", "output", "hvec2", "hvec3", "hvec4", "dvec2", "dvec3", "dvec4", "fvec2", "fvec3", "fvec4",
        "sampler3DRect", "sizeof", "cast", "namespace", "using",
    ], NEVER, ALWAYS),
];

fn row(word: &str) -> Option<&'static Row> {
    ROWS.iter().find(|row| row.words.contains(&word))
}

pub(crate) fn classify(word: &str, language: &Language) -> WordClass {
    match row(word) {
        Some(&Row { keyword: Some(keyword), availability, .. }) if language.has(availability) => {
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
