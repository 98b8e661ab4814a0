//! The rules that differ between versions and stages.

use super::availability::{ALWAYS, Availability, DESKTOP, ES, ES_100, ES_300, MODERN, before, since};
use crate::{Extensions, Stage};

// The preprocessor and the literals.

pub const PROFILES: Availability = since(150);
/// Nothing at all should stand before the line of `#version`.
pub const VERSION_IN_FIRST_LINE: Availability = ES_300;
pub const ES_MACRO: Availability = ES;
pub const INVARIANT_PRAGMA: Availability = since(120).and_es(100);
pub const INVARIANT_PRAGMA_IN_FRAGMENTS: Availability = ES_100;
/// `#line` gives the number of the next line, and not of its own.
pub const LINE_NAMES_THE_NEXT: Availability = since(330).and_es(100);
/// A name that is no macro counts as 0 in `#if`.
pub const UNDEFINED_IS_ZERO: Availability = DESKTOP;
pub const UNDEFINING_STANDARD_MACROS: Availability = DESKTOP;
/// Two definitions of a macro are the same even if they have white space in different places.
pub const LENIENT_REDEFINITIONS: Availability = DESKTOP;
pub const LONG_NAMES: Availability = DESKTOP.es_before(300);
pub const FLOAT_SUFFIX: Availability = since(120).and_es(300);
/// A suffix that the version lacks is only warned of.
pub const LENIENT_SUFFIX: Availability = DESKTOP;
/// An integer of more than 32 bits is only warned of.
pub const LENIENT_OVERFLOW: Availability = before(130).es_before(300);

// Types and expressions.

/// `float[2] a`. The grammar of GLSL ES 1.00 lacks it, but Mesa takes it in declarations.
pub const ARRAY_TYPE_NAMES: Availability = since(120).and_es(100);
/// Arrays as operands.
pub const ARRAY_VALUES: Availability = since(120).and_es(300);
/// The same for structures that hold arrays, and arrays from constructors and as results.
pub const ARRAYS_IN_VALUES: Availability = DESKTOP.and_es(300);
pub const ARRAY_OUTPUT_PARAMETERS: Availability = since(120).and_es(100);
pub const IMPLICIT_LENGTHS: Availability = DESKTOP;
pub const IMPLICIT_CONVERSIONS: Availability = since(120);
pub const MATRIX_FROM_MATRIX: Availability = since(120).and_es(100);
pub const CONSTANT_BUILT_IN_CALLS: Availability = since(120).and_es(100);
pub const CONSTANT_SEQUENCES: Availability = DESKTOP.es_before(300);
pub const SEQUENCE_IN_ARRAY_SIZE: Availability = before(120).es_before(300);
/// `%`, the shifts and the bitwise operators.
pub const INTEGER_OPERATORS: Availability = MODERN;
pub const UNSIGNED_INTEGERS: Availability = MODERN;
pub const COMPUTED_SAMPLER_INDICES: Availability = before(130).es_before(300);
pub const EMBEDDED_STRUCTS: Availability = before(120);
pub const PRECISIONS: Availability = since(130).and_es(100);
/// Every number and sampler needs a precision, and a uniform's is the same in all stages.
pub const PRECISIONS_MATTER: Availability = ES;

// Functions and statements.

pub const LOCAL_PROTOTYPES: Availability = before(120);
pub const REPEATED_PROTOTYPES: Availability = DESKTOP.and_es(300);
/// A variable and a function may share a name.
pub const FUNCTION_NAMESPACE: Availability = before(120);
/// A shader's own function hides all the built-in ones of its name.
pub const FUNCTIONS_HIDE_BUILT_INS: Availability = before(130);
pub const OVERLOADING_BUILT_INS: Availability = DESKTOP.es_before(300);
pub const REPLACING_BUILT_INS: Availability = DESKTOP;
/// The body of a function is a scope inside that of its parameters.
pub const PARAMETER_SCOPE: Availability = ES_100;
pub const DISCARD: Availability = ALWAYS.only_in(Stage::Fragment);

// Global variables.

pub const UNIFORM_INITIALIZERS: Availability = since(120);
pub const COMPUTED_GLOBAL_INITIALIZERS: Availability = DESKTOP;
pub const ATTRIBUTES: Availability = ALWAYS.only_in(Stage::Vertex);
/// `in` and `out` for global variables.
pub const GLOBAL_IN_AND_OUT: Availability =
    MODERN.or_with(Extensions::GL_ARB_explicit_attrib_location).or_with(Extensions::GL_ARB_fragment_coord_conventions);
pub const INTEGER_INTERFACES: Availability = MODERN;
/// An integer must be `flat` where it is written, and not only where a fragment reads it.
pub const FLAT_INTEGER_OUTPUTS: Availability = ES_300;
pub const ATTRIBUTE_ARRAYS: Availability = since(150);
pub const STRUCT_VARYINGS: Availability = since(150).and_es(300);
/// Arrays and structures that hold each other, as varyings.
pub const NESTED_VARYINGS: Availability = since(150);
pub const INVARIANT_INPUTS: Availability = DESKTOP.es_before(300);
pub const INVARIANT_FRONT_FACING: Availability = DESKTOP;
pub const INVARIANT_FRAGMENT_OUTPUTS: Availability = since(130).and_es(100);
pub const COLOR_REDECLARATIONS: Availability = since(130);
pub const FRAG_COORD_LAYOUT: Availability = since(150).or_with(Extensions::GL_ARB_fragment_coord_conventions);
pub const LOCATIONS: Availability = since(330).and_es(300).or_with(Extensions::GL_ARB_explicit_attrib_location);
pub const OUTPUT_INDICES: Availability = since(330).or_with(Extensions::GL_ARB_explicit_attrib_location);
pub const LAYOUTS_IGNORE_CASE: Availability = DESKTOP;
pub const UNIFORM_BLOCKS: Availability = since(140).and_es(300).or_with(Extensions::GL_ARB_uniform_buffer_object);
pub const INSTANCE_NAMES: Availability = since(150).and_es(300);
pub const VARYING_BLOCKS: Availability = since(150);
/// The specification has them from 1.50, but Mesa compiles one of any version, and so one with no `#version`.
pub const GEOMETRY_SHADERS: Availability = DESKTOP;

// Linking, where the highest version among the shaders decides.

/// A shadow lookup gives one number, which no depth texture mode can hide.
pub const SCALAR_SHADOWS: Availability = MODERN;
pub const MIXED_VERSIONS: Availability = DESKTOP;
pub const POSITION_IS_REQUIRED: Availability = before(140);
/// A varying that is used must be declared by the stage before, but need not be written. Without this rule, one that
/// is active must be written.
pub const UNWRITTEN_VARYINGS: Availability = since(130).and_es(100);
pub const CENTROID_MUST_MATCH: Availability = before(130);
pub const INVARIANCE_MUST_MATCH: Availability = DESKTOP.es_before(300);
/// `gl_FragCoord` and `gl_PointCoord` are invariant only if what they come from is.
pub const DERIVED_INVARIANCE: Availability = ES_100;
pub const ALIASED_ATTRIBUTES: Availability = DESKTOP.es_before(300);
/// A fragment output that is not used takes no location.
pub const UNUSED_OUTPUTS_VANISH: Availability = DESKTOP;
pub const UNUSED_PRECISIONS_MAY_DIFFER: Availability = ES_100;
