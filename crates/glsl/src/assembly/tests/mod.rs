//! Programs against the specifications. Most cases are lines of the data files beside this one.

mod limits;
mod random;

use ir::{Input, Output, Shader};

use super::{Environment, Extensions, Interface, Parameter, Resource, Resources, Result, Target, assemble};
use crate::Limits;

/// The least limits of a vertex program, and those of a fragment program where it alone has one.
fn environment() -> Environment {
    let limits = Limits {
        lights: 8,
        clip_planes: 6,
        texture_units: 2,
        texture_coords: 8,
        vertex_attribs: 16,
        vertex_uniform_components: 512,
        fragment_uniform_components: 64,
        varying_floats: 32,
        vertex_texture_image_units: 0,
        texture_image_units: 4,
        combined_texture_image_units: 4,
        draw_buffers: 2,
        ..Limits::default()
    };
    let resources = Resources::from_fn(|resource| match resource {
        Resource::Instructions => 128,
        Resource::AluInstructions => 48,
        Resource::TextureInstructions => 24,
        Resource::TextureIndirections => 4,
        Resource::Temporaries => 12,
        Resource::Parameters => 96,
        Resource::Attributes => 10,
        Resource::AddressRegisters => 1,
    });
    let extensions = Extensions {
        arb_draw_buffers: true,
        ati_draw_buffers: true,
        coord_conventions: true,
        shadow: true,
        texture_rectangle: true,
    };
    Environment { limits, resources, env_parameters: 96, local_parameters: 96, program_matrices: 8, extensions }
}

fn text_of(target: Target, body: &str) -> String {
    format!("!!ARB{}p1.0 {body} END", if target == Target::Vertex { 'v' } else { 'f' })
}

fn load(target: Target, body: &str) -> Result<(Shader, Interface)> {
    assemble(target, text_of(target, body).as_bytes(), &environment())
}

/// The cases of a data file. A line starts with `v`, `f` or `vf` for the languages that it applies to.
fn cases(file: &str) -> impl Iterator<Item = (Target, &str)> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).flat_map(|line| {
        let (languages, case) = line.split_once(' ').unwrap();
        languages
            .chars()
            .map(move |language| (if language == 'v' { Target::Vertex } else { Target::Fragment }, case.trim()))
    })
}

/// Runs a program once. `program.env[n]` is n + (0, ¼, ½, ¾), a local parameter is the negative of that, and every
/// input is 1. A texel is its lookup's first two coordinates, its reference and its bias.
fn run(shader: &Shader, interface: &Interface) -> Option<Vec<(Output, u32)>> {
    let numbered = |number: u32| [0.0, 0.25, 0.5, 0.75].map(|fraction| number as f32 + fraction);
    let words = |parameter: &Parameter| match *parameter {
        Parameter::Constant(words) => words,
        Parameter::Env(number) => numbered(number).map(f32::to_bits),
        Parameter::Local(number) => numbered(number).map(|value| (-value).to_bits()),
        Parameter::State(_) => [0; 4],
    };
    let uniforms: Vec<_> = interface.parameters.iter().flat_map(words).collect();
    let lookup = |lookup: &ir::Lookup<f32>| {
        let bias = if let ir::Lod::Bias(bias) = lookup.lod { bias } else { 0.0 };
        let second = lookup.coordinates.get(1).copied();
        [lookup.coordinates[0], second.unwrap_or(0.0), lookup.reference.unwrap_or(0.0), bias]
    };
    ir::evaluate(
        shader,
        &ir::Environment { uniforms: &uniforms, input: &|_: Input| 1.0_f32.to_bits(), lookup: &lookup },
    )
}

#[test]
fn valid_programs_load() {
    for (target, body) in cases(include_str!("valid.txt")) {
        let (shader, _) = load(target, body).unwrap_or_else(|fault| panic!("{target:?} {body}: {fault:?}"));
        assert_eq!(ir::validate(&shader), Ok(()), "{body}");
    }
}

#[test]
fn faults_have_a_position_and_a_reason() {
    for (target, case) in cases(include_str!("faults.txt")) {
        let (marked, reason) = case.split_once(" => ").unwrap();
        let fault = load(target, &marked.replace('^', "")).expect_err(case);
        assert_eq!(Some(fault.position), text_of(target, marked).find('^'), "{target:?} {case}: {fault:?}");
        assert!(fault.message.contains(reason), "{target:?} {case}: {fault:?}");
    }
}

#[test]
fn instructions_compute_their_results() {
    for (target, case) in cases(include_str!("results.txt")) {
        let (body, expected) = case.split_once(" => ").unwrap();
        let program = format!("OPTION ARB_fragment_program_shadow; TEMP r; {body} MOV result.color, r;");
        let program = if target == Target::Vertex { program.split_once(';').unwrap().1 } else { &program };
        let (shader, interface) = load(target, program).unwrap_or_else(|fault| panic!("{case}: {fault:?}"));
        let Some(outputs) = run(&shader, &interface) else {
            assert_eq!(expected, "killed", "{case}");
            continue;
        };
        let results: Vec<_> = outputs.iter().map(|&(_, word)| f32::from_bits(word)).collect();
        let expected: Vec<f32> = expected.split(' ').map(|number| number.parse().expect(case)).collect();
        let is_near = |(result, expected): (&f32, &f32)| result == expected || (result / expected - 1.0).abs() < 1e-5;
        assert!(results.len() == 4 && results.iter().zip(&expected).all(is_near), "{target:?} {case}: {results:?}");
    }
}

#[test]
fn the_header_comes_first_and_nothing_after_the_end_counts() {
    let position = |text: &[u8]| assemble(Target::Vertex, text, &environment()).err().map(|fault| fault.position);
    assert_eq!(position(b"!!ARBvp1.0END"), None);
    assert_eq!(position(b"!!ARBvp1.0 # \xff\0 caf\xc3\xa9\rEND\0 @ anything"), None);
    assert_eq!(position(b" !!ARBvp1.0 END"), Some(0));
    assert_eq!(position(b"!!ARBfp1.0 END"), Some(0));
    assert_eq!(position(b""), Some(0));
    assert_eq!(position(b"!!ARBvp1.0 # END"), Some(16));
    assert_eq!(position(b"!!ARBvp1.0 \xff END"), Some(11));
}

#[test]
fn options_and_targets_need_their_extensions() {
    let environment = Environment { extensions: Extensions::default(), ..environment() };
    for body in [
        "OPTION ARB_draw_buffers;",
        "OPTION ATI_draw_buffers;",
        "OPTION ARB_fragment_program_shadow;",
        "OPTION ARB_fragment_coord_origin_upper_left; OPTION ARB_fragment_coord_pixel_center_integer;",
        "TEX result.color, 1, texture, RECT;",
    ] {
        assert!(load(Target::Fragment, body).is_ok());
        assert!(
            assemble(Target::Fragment, text_of(Target::Fragment, body).as_bytes(), &environment).is_err(),
            "{body}"
        );
    }
}

#[test]
fn only_the_components_with_an_effect_are_outputs() {
    let names =
        |target, body| load(target, body).unwrap().0.outputs().iter().map(|(name, _)| *name).collect::<Vec<_>>();
    assert_eq!(names(Target::Fragment, "MOV result.depth, 1;"), [Output::Depth]);
    assert_eq!(names(Target::Fragment, "MOV result.depth.xyw, 1;"), []);
    assert_eq!(names(Target::Fragment, "MOV result.color.g, 1;"), [Output::Color(1)]);
    let first_buffer = names(Target::Fragment, "OPTION ARB_draw_buffers; MOV result.color.g, 1;");
    assert_eq!(first_buffer, [Output::Data { buffer: 0, component: 1 }]);
    assert_eq!(names(Target::Vertex, "MOV result.pointsize, 1; MOV result.fogcoord.yzw, 1;"), [Output::PointSize]);
}
