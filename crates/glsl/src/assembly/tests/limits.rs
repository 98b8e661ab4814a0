//! The counts of resources, and their limits.

use super::{load, text_of};
use crate::MAX_SOURCE_BYTES;
use crate::assembly::{MAX_ARRAY_ELEMENTS, Resource, Target};

fn used(target: Target, body: &str, resource: Resource) -> u32 {
    load(target, body).unwrap().1.used[resource]
}

/// Checks that `body(most)` loads, and that `body(most + 1)` fails with a message that names the limit.
fn check_most(target: Target, most: usize, limit: &str, body: impl Fn(usize) -> String) {
    load(target, &body(most)).unwrap();
    let fault = load(target, &body(most + 1)).unwrap_err();
    assert!(fault.message.contains(limit), "{fault:?}");
}

fn numbered(count: usize, statement: impl Fn(usize) -> String) -> String {
    (0..count).map(statement).collect()
}

#[test]
fn equal_parameters_count_once_outside_relative_arrays() {
    let declarations = "ADDRESS a; PARAM p[] = {1, 1, 0, program.env[0..1]};
        PARAM q = {1, 1, 1, 1}; PARAM r = -0; PARAM s = program.env[1]; PARAM t[] = {2, program.local[1], 2};";
    assert_eq!(used(Target::Vertex, declarations, Resource::Parameters), 6);
    assert_eq!(used(Target::Vertex, &format!("{declarations} MOV result.color, p[a.x];"), Resource::Parameters), 7);
    assert_eq!(used(Target::Fragment, "ADD result.color, -2, {2, 2, 2, 2};", Resource::Parameters), 1);
}

#[test]
fn aliases_and_repeated_attributes_do_not_count() {
    let body = "TEMP a, b; ALIAS c = a; ATTRIB d = vertex.color; MAD a, d, vertex.color.primary, vertex.texcoord;";
    assert_eq!(used(Target::Vertex, body, Resource::Temporaries), 2);
    assert_eq!(used(Target::Vertex, body, Resource::Attributes), 2);
    assert_eq!(used(Target::Vertex, body, Resource::AluInstructions), 0);
}

#[test]
fn an_indirection_starts_where_a_lookup_depends_on_its_node() {
    let indirections =
        |body: &str| used(Target::Fragment, &format!("TEMP a, b; {body}"), Resource::TextureIndirections);
    assert_eq!(indirections(""), 1);
    assert_eq!(indirections("TEX a, 1, texture, 2D; TEX a, b, texture, 2D; MOV b, a;"), 1);
    assert_eq!(indirections("TEX a, 1, texture, 2D; TEX b, a, texture, 2D; KIL a;"), 2);
    assert_eq!(indirections("MOV result.color, a; TEX a, 1, texture, 2D;"), 2);
    assert_eq!(indirections("MOV a, 1; TEX b, a, texture, 2D; KIL b;"), 3);
}

#[test]
fn every_limit_is_enforced() {
    let moves = |count| "MOV result.color, 1;".repeat(count);
    check_most(Target::Vertex, 128, "MAX_PROGRAM_INSTRUCTIONS", moves);
    check_most(Target::Fragment, 48, "MAX_PROGRAM_ALU_INSTRUCTIONS", moves);
    check_most(Target::Fragment, 24, "MAX_PROGRAM_TEX_INSTRUCTIONS", |count| "KIL 1;".repeat(count));
    let chain = |count| format!("TEMP t; {}", "TEX t, t, texture, 2D;".repeat(count));
    check_most(Target::Fragment, 4, "MAX_PROGRAM_TEX_INDIRECTIONS", chain);
    check_most(Target::Vertex, 12, "MAX_PROGRAM_TEMPORARIES", |count| numbered(count, |n| format!("TEMP t{n};")));
    check_most(Target::Vertex, 1, "MAX_PROGRAM_ADDRESS", |count| numbered(count, |n| format!("ADDRESS a{n};")));
    check_most(Target::Vertex, 96, "MAX_PROGRAM_PARAMETERS", |count| numbered(count, |n| format!("PARAM p{n} = {n};")));
    let attributes = |count| numbered(count, |n| format!("ATTRIB a{n} = vertex.attrib[{n}];"));
    check_most(Target::Vertex, 10, "MAX_PROGRAM_ATTRIBS", attributes);
    let arrays = |count| numbered(count, |n| format!("PARAM a{n}[] = {{program.env[0..63]}};"));
    check_most(Target::Vertex, MAX_ARRAY_ELEMENTS / 64, "elements in all", arrays);
}

#[test]
fn options_take_their_share_of_the_limits() {
    let moves =
        |option: &'static str| move |count| format!("OPTION {option}; {}", "MOV result.color, 1;".repeat(count));
    check_most(Target::Vertex, 124, "an option takes 4", moves("ARB_position_invariant"));
    check_most(Target::Fragment, 46, "an option takes 2", moves("ARB_fog_linear"));
    check_most(Target::Fragment, 45, "an option takes 3", moves("ARB_fog_exp"));
    check_most(Target::Fragment, 44, "an option takes 4", moves("ARB_fog_exp2"));
    let fogged = |statements: String| format!("OPTION ARB_fog_exp; {statements}");
    check_most(Target::Fragment, 11, "TEMPORARIES", |count| fogged(numbered(count, |n| format!("TEMP t{n};"))));
    check_most(Target::Fragment, 94, "PARAMETERS", |count| fogged(numbered(count, |n| format!("PARAM p{n} = {n};"))));
}

#[test]
fn a_fault_of_the_whole_program_is_at_its_end() {
    let body = "PARAM a[] = {program.env[0..95], 1};";
    assert_eq!(load(Target::Vertex, body).unwrap_err().position, text_of(Target::Vertex, body).len());
}

#[test]
fn the_size_of_the_text_is_limited() {
    let most = MAX_SOURCE_BYTES - text_of(Target::Vertex, "").len();
    check_most(Target::Vertex, most, "source size", |count| " ".repeat(count));
}
