//! Tests of the compiler from source text to results.
//!
//! A file in `cases/` holds many programs. `=== title` begins one, and a stage such as `--- vertex` each of its
//! shaders; the version may follow, and is 120 otherwise. A line `// capture a b` names the varyings for transform
//! feedback. `INSTA_UPDATE=always` rewrites the snapshots.

mod bounds;
mod generate;
mod packing;
mod source_text;

use std::fmt::Write;

use ir::{Input, Output, Stage};

use crate::language::{STAGES, stage_name};
use crate::{Extensions, FeedbackVarying, Limits, LinkRequest, Linked, Options, Outcome, Unit, Version, link};

const OPTIONS: Options = Options {
    version: Some(Version::V330),
    es_version: Some(Version::ES300),
    has_compatibility: true,
    extensions: Extensions::all(),
    limits: Limits {
        lights: 8,
        clip_planes: 6,
        texture_units: 2,
        texture_coords: 4,
        vertex_attribs: 8,
        vertex_uniform_components: 64,
        fragment_uniform_components: 128,
        varying_floats: 8,
        vertex_texture_image_units: 2,
        texture_image_units: 4,
        combined_texture_image_units: 5,
        draw_buffers: 2,
        ..Limits::LEAST
    },
};

const BINDINGS: &[(&str, u32)] = &[("at_1", 1), ("also_at_1", 1), ("at_6", 6), ("unused", 0)];

/// Compiles and links, with the logs of all steps joined.
fn build(shaders: &[(Stage, impl AsRef<[u8]>)], optimizes: bool) -> Outcome<Linked> {
    let compiled: Vec<_> =
        shaders.iter().map(|(stage, text)| crate::compile(*stage, &[text.as_ref()], &OPTIONS)).collect();
    let log: String = compiled.iter().map(|outcome| outcome.log.as_str()).collect();
    let Some(units) = compiled.iter().map(|outcome| outcome.result.as_ref()).collect::<Option<Vec<&Unit>>>() else {
        return Outcome { log, result: None };
    };
    let lines = shaders.iter().flat_map(|(_, text)| str::from_utf8(text.as_ref()).unwrap_or_default().lines());
    let captured: Vec<&str> =
        lines.filter_map(|line| line.strip_prefix("// capture ")).flat_map(str::split_whitespace).collect();
    let program = LinkRequest {
        attribute_bindings: BINDINGS,
        output_bindings: &[("to_1", 1, 0), ("second_source", 0, 1)],
        feedback_varyings: &captured,
        feedback_separate: false,
        marks_hazards: false,
    };
    let request = link::Request { program, limits: &OPTIONS.limits, optimizes };
    let linked = crate::with_enough_stack(|stack| link::link(&units, &request, stack));
    Outcome { log: log + &linked.log, result: linked.result }
}

fn fragment_program(source: &str, optimizes: bool) -> Linked {
    let Outcome { log, result } = build(&[(Stage::Fragment, source)], optimizes);
    result.unwrap_or_else(|| panic!("{log}\n{source}"))
}

/// The colour of a fragment, unless it is discarded.
///
/// Component n of a built-in input is n + 0.5. A lookup gives its sampler's unit, its first two coordinates, and the sum
/// of its other operands.
fn fragment_color(linked: &Linked, uniforms: &[u32]) -> Option<[f32; 4]> {
    let input = |input| match input {
        Input::FragCoord(index) | Input::Varying(ir::Varying::Color(index)) => (f32::from(index) + 0.5).to_bits(),
        _ => 0,
    };
    let lookup = |lookup: &ir::Lookup<f32>| {
        let unit = uniforms[linked.reflection.samplers[lookup.sampler as usize].offset as usize];
        let mut operands = Vec::new();
        lookup.map(|operand| operands.push(operand));
        operands.resize(operands.len().max(2), 0.0);
        [unit as f32, operands[0], operands[1], operands[2..].iter().sum()]
    };
    let outputs =
        ir::evaluate(linked.fragment.as_ref()?, &ir::Environment { uniforms, input: &input, lookup: &lookup })?;
    let component =
        |index| outputs.iter().find(|(output, _)| *output == Output::Color(index)).map_or(0, |&(_, word)| word);
    Some([0, 1, 2, 3].map(component).map(f32::from_bits))
}

/// The title and the shaders of each program in a file. The first line of a shader is line 1.
fn programs(file: &str) -> impl Iterator<Item = (&str, Vec<(Stage, String)>)> {
    file.split("=== ").skip(1).map(|program| {
        let mut parts = program.split("\n--- ");
        let title = parts.next().unwrap();
        let shader = |part: &str| {
            let (head, text) = part.split_once('\n').unwrap_or((part, ""));
            let (stage, version) = head.split_once(' ').unwrap_or((head, "120"));
            let stage = STAGES.into_iter().find(|&known| stage_name(known) == stage).unwrap();
            let next_line = u8::from(["330", "100", "300"].contains(&&version[..3]));
            (stage, format!("#version {version}\n#line {next_line}\n{text}"))
        };
        (title, parts.map(shader).collect())
    })
}

fn report(file: &str, describe: fn(&Linked, &mut String)) -> String {
    let mut report = String::new();
    for (title, shaders) in programs(file) {
        let Outcome { log, result } = build(&shaders, true);
        write!(report, "=== {title}: {}\n{log}", if result.is_some() { "accepted" } else { "refused" }).unwrap();
        result.inspect(|linked| describe(linked, &mut report));
        report.push('\n');
    }
    report
}

#[test]
fn compile_messages() {
    insta::assert_snapshot!(report(include_str!("cases/compile_messages.txt"), |_, _| {}));
}

#[test]
fn link_messages() {
    insta::assert_snapshot!(report(include_str!("cases/link_messages.txt"), |_, _| {}));
}

#[test]
fn code_and_reflection() {
    let described = report(include_str!("cases/code.txt"), |linked, report| {
        let reflection = &linked.reflection;
        for attribute in &reflection.attributes {
            writeln!(report, "attribute {} {} at {:?}", attribute.ty, attribute.name, attribute.location).unwrap();
        }
        for uniform in &reflection.uniforms {
            let size = uniform.array_size.map(|size| format!("[{size}]")).unwrap_or_default();
            if let Some(member) = uniform.in_block {
                writeln!(report, "uniform {} {}{size} is {member:?}", uniform.ty, uniform.name).unwrap();
                continue;
            }
            let first = reflection.words[uniform.offset as usize];
            writeln!(
                report,
                "uniform {} {}{size} at word {}, first {first:#x}",
                uniform.ty, uniform.name, uniform.offset
            )
            .unwrap();
        }
        for (slot, sampler) in reflection.samplers.iter().enumerate() {
            writeln!(report, "slot {slot} is the {} at word {}", sampler.ty, sampler.offset).unwrap();
        }
        for binding in &reflection.state {
            writeln!(report, "word {} takes {:?} of {:?}", binding.offset, binding.components, binding.vector).unwrap();
        }
        reflection.blocks.iter().for_each(|block| writeln!(report, "{block:?}").unwrap());
        reflection.outputs.iter().for_each(|output| writeln!(report, "{output:?}").unwrap());
        for FeedbackVarying { name, ty, size, outputs } in &reflection.feedback {
            writeln!(report, "capture {size} {ty} {name} from {outputs:?}").unwrap();
        }
        for shader in [&linked.vertex, &linked.geometry, &linked.fragment].into_iter().flatten() {
            shader.declarations.geometry.inspect(|layout| writeln!(report, "{layout:?}").unwrap());
            write!(report, "{shader}").unwrap();
            for (varying, interpolation) in &shader.declarations.interpolations {
                writeln!(report, "{varying:?} has {interpolation:?}").unwrap();
            }
        }
    });
    insta::assert_snapshot!(described);
}

/// The shaders state what they expect with `CHECK` and `NEAR`. Red is the last line that fails, and green the count.
#[test]
fn shaders_compute_what_the_specification_says() {
    const MACROS: &str = "\n#define CHECK(c) { gl_FragColor.g += 1.0; if (!(c)) gl_FragColor.r = float(__LINE__); }\n\
                          #define NEAR(a, b) CHECK(distance(a, b) < 1e-5)\n#line";
    for (title, mut shaders) in programs(include_str!("cases/values.txt")) {
        let mut checks = 0;
        for (_, text) in &mut shaders {
            checks += text.matches("CHECK(").count() + text.matches("NEAR(").count();
            *text = text.replacen("\n#line", MACROS, 1);
        }
        for optimizes in [false, true] {
            let Outcome { log, result } = build(&shaders, optimizes);
            let linked = result.unwrap_or_else(|| panic!("{title}: {log}"));
            let mut words = linked.reflection.words.clone();
            // Each sampler of an array is on the unit that has its index.
            for uniform in
                linked.reflection.uniforms.iter().filter(|uniform| matches!(uniform.ty, crate::BasicType::Sampler(_)))
            {
                (0..uniform.array_size.unwrap_or(0)).for_each(|index| words[(uniform.offset + index) as usize] = index);
            }
            let [failed_line, count, ..] = fragment_color(&linked, &words).unwrap();
            assert_eq!((failed_line, count), (0.0, checks as f32), "{title}, optimised: {optimizes}");
        }
    }
}

#[test]
fn noise_is_centred_bounded_and_smooth() {
    let source =
        "uniform vec4 p; void main() { gl_FragColor = vec4(noise1(p.x), noise2(p.xy).y, noise1(p.xyz), noise4(p).w); }";
    let linked = fragment_program(source, true);
    let at = |point: [f32; 4]| fragment_color(&linked, &point.map(f32::to_bits)).unwrap();
    let points = (0..2000u16).map(|step| [0.37, 0.53, 0.71, 0.29].map(|slope| (f32::from(step) - 1000.0) * slope));
    let samples: Vec<_> = points.map(|point| (at(point), at(point.map(|x| x + 0.001)))).collect();
    for function in 0..4 {
        let values = || samples.iter().map(|(value, _)| value[function]);
        let least = values().fold(0.0, f32::min);
        let most = values().fold(0.0, f32::max);
        assert!((-1.0..-0.6).contains(&least) && (0.6..1.0).contains(&most), "{function}: {least} to {most}");
        assert!((values().sum::<f32>() / 2000.0).abs() < 0.03);
        assert!(samples.iter().all(|(value, beside)| (value[function] - beside[function]).abs() < 0.01));
    }
}

#[test]
fn a_context_offers_only_its_own_versions_and_extensions() {
    let options =
        Options { version: Some(Version::V110), es_version: None, extensions: Extensions::empty(), ..OPTIONS };
    let first_line = |source: &str| {
        let log = crate::compile(Stage::Fragment, &[source.as_bytes()], &options).log;
        log.lines().next().unwrap_or_default().to_owned()
    };
    assert_eq!(first_line("#version 120\n"), "0:1(10): error: `#version 120` is not offered; this context has 110");
    assert_eq!(
        first_line("mat2x3 m;"),
        "0:1(1): error: `mat2x3` needs `#version 120`, which this context does not offer"
    );
    assert!(first_line("uniform sampler2DRect s;").ends_with("which this context does not offer"));
    assert_eq!(first_line("#ifdef GL_ARB_draw_buffers\n#error\n#endif\nint a;"), "");
}

#[test]
fn profiles_and_defaults_follow_the_context() {
    let core = Options { has_compatibility: false, ..OPTIONS };
    let es = Options { version: None, ..core };
    let compiles =
        |options: &Options, source: &str| crate::compile(Stage::Vertex, &[source.as_bytes()], options).result;
    let uses_fixed_state = |version: &str| format!("#version {version}\nvoid main() {{ gl_Position = gl_Vertex; }}");
    for (version, in_compatibility, in_core) in
        [("130", true, true), ("140", true, false), ("150", false, false), ("330 compatibility", true, false)]
    {
        let accepts = |options| compiles(options, &uses_fixed_state(version)).is_some();
        assert_eq!((accepts(&OPTIONS), accepts(&core), accepts(&es)), (in_compatibility, in_core, false), "{version}");
    }
    let unit = compiles(&es, "#if __VERSION__ == 100 && GL_ES\nvoid main() {}\n#endif").unwrap();
    let log = crate::link(&[&unit], &LinkRequest::default(), &es.limits).log;
    assert_eq!(log, "error: a program of OpenGL ES needs both a vertex and a fragment shader\n");
}
