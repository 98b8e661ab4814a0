//! The counts of resources, and their limits.

use ir::Stage;

use super::{load, text_of};
use crate::assembly::{MAX_ARRAY_ELEMENTS, Resource};

fn used(stage: Stage, body: &str, resource: Resource) -> u32 {
    load(stage, body).unwrap().1.used[resource]
}

/// Checks that `body(most)` loads, and that `body(most + 1)` fails with a message that names the limit.
fn check_most(stage: Stage, most: usize, limit: &str, body: impl Fn(usize) -> String) {
    load(stage, &body(most)).unwrap();
    let fault = load(stage, &body(most + 1)).unwrap_err();
    assert!(fault.message.contains(limit), "{fault:?}");
}

fn numbered(count: usize, statement: impl Fn(usize) -> String) -> String {
    (0..count).map(statement).collect()
}

#[test]
fn equal_parameters_count_once_outside_relative_arrays() {
    let declarations = "ADDRESS a; PARAM p[] = {1, 1, 0, program.env[0..1]};
        PARAM q = {1, 1, 1, 1}; PARAM r = -0; PARAM s = program.env[1]; PARAM t[] = {2, program.local[1], 2};";
    assert_eq!(used(Stage::Vertex, declarations, Resource::Parameters), 6);
    assert_eq!(used(Stage::Vertex, &format!("{declarations} MOV result.color, p[a.x];"), Resource::Parameters), 7);
    assert_eq!(used(Stage::Fragment, "ADD result.color, -2, {2, 2, 2, 2};", Resource::Parameters), 1);
}

#[test]
fn aliases_and_repeated_attributes_do_not_count() {
    let body = "TEMP a, b; ALIAS c = a; ATTRIB d = vertex.color; MAD a, d, vertex.color.primary, vertex.texcoord;";
    assert_eq!(used(Stage::Vertex, body, Resource::Temporaries), 2);
    assert_eq!(used(Stage::Vertex, body, Resource::Attributes), 2);
    assert_eq!(used(Stage::Vertex, body, Resource::AluInstructions), 0);
}

#[test]
fn an_indirection_starts_where_a_lookup_depends_on_its_node() {
    let indirections = |body: &str| used(Stage::Fragment, &format!("TEMP a, b; {body}"), Resource::TextureIndirections);
    assert_eq!(indirections(""), 1);
    assert_eq!(indirections("TEX a, 1, texture, 2D; TEX a, b, texture, 2D; MOV b, a;"), 1);
    assert_eq!(indirections("TEX a, 1, texture, 2D; TEX b, a, texture, 2D; KIL a;"), 2);
    assert_eq!(indirections("MOV result.color, a; TEX a, 1, texture, 2D;"), 2);
    assert_eq!(indirections("MOV a, 1; TEX b, a, texture, 2D; KIL b;"), 3);
}

#[test]
fn every_limit_is_enforced() {
    let moves = |count| "MOV result.color, 1;".repeat(count);
    check_most(Stage::Vertex, 128, "MAX_PROGRAM_INSTRUCTIONS", moves);
    check_most(Stage::Fragment, 48, "MAX_PROGRAM_ALU_INSTRUCTIONS", moves);
    check_most(Stage::Fragment, 24, "MAX_PROGRAM_TEX_INSTRUCTIONS", |count| "KIL 1;".repeat(count));
    let chain = |count| format!("TEMP t; {}", "TEX t, t, texture, 2D;".repeat(count));
    check_most(Stage::Fragment, 4, "MAX_PROGRAM_TEX_INDIRECTIONS", chain);
    check_most(Stage::Vertex, 12, "MAX_PROGRAM_TEMPORARIES", |count| numbered(count, |n| format!("TEMP t{n};")));
    check_most(Stage::Vertex, 1, "MAX_PROGRAM_ADDRESS", |count| numbered(count, |n| format!("ADDRESS a{n};")));
    check_most(Stage::Vertex, 96, "MAX_PROGRAM_PARAMETERS", |count| numbered(count, |n| format!("PARAM p{n} = {n};")));
    let attributes = |count| numbered(count, |n| format!("ATTRIB a{n} = vertex.attrib[{n}];"));
    check_most(Stage::Vertex, 10, "MAX_PROGRAM_ATTRIBS", attributes);
    let arrays = |count| numbered(count, |n| format!("PARAM a{n}[] = {{program.env[0..63]}};"));
    check_most(Stage::Vertex, MAX_ARRAY_ELEMENTS / 64, "elements in all", arrays);
}

#[test]
fn options_take_their_share_of_the_limits() {
    let moves =
        |option: &'static str| move |count| format!("OPTION {option}; {}", "MOV result.color, 1;".repeat(count));
    check_most(Stage::Vertex, 124, "an option takes 4", moves("ARB_position_invariant"));
    check_most(Stage::Fragment, 46, "an option takes 2", moves("ARB_fog_linear"));
    check_most(Stage::Fragment, 45, "an option takes 3", moves("ARB_fog_exp"));
    check_most(Stage::Fragment, 44, "an option takes 4", moves("ARB_fog_exp2"));
    let fogged = |statements: String| format!("OPTION ARB_fog_exp; {statements}");
    check_most(Stage::Fragment, 11, "TEMPORARIES", |count| fogged(numbered(count, |n| format!("TEMP t{n};"))));
    check_most(Stage::Fragment, 94, "PARAMETERS", |count| fogged(numbered(count, |n| format!("PARAM p{n} = {n};"))));
}

#[test]
fn a_fault_of_the_whole_program_is_at_its_end() {
    let body = "PARAM a[] = {program.env[0..95], 1};";
    assert_eq!(load(Stage::Vertex, body).unwrap_err().position, text_of(Stage::Vertex, body).len());
}
