//! Halves in shaders, against their definition.

use super::{fragment_color, fragment_program};

const SHADER: &str = "#version 330\n#extension GL_ARB_shading_language_packing : enable\n\
                      uniform uint bits; uniform vec2 pair;\n\
                      void main() { uint both = packHalf2x16(pair);\n\
                      gl_FragColor = vec4(unpackHalf2x16(bits), both & 0xffffu, both >> 16); }";

/// The magnitude of a half, with an infinity taken as the next power of two.
fn value(half: u16) -> f32 {
    let (exponent, fraction) = (i32::from(half >> 10), f32::from(half & 0x3ff));
    if exponent == 0 { fraction * 2f32.powi(-24) } else { (1024.0 + fraction) * 2f32.powi(exponent - 25) }
}

#[test]
fn every_half_unpacks_exactly_and_every_tie_packs_to_the_even_one() {
    let linked = fragment_program(SHADER, true);
    let offset = |name| linked.reflection.uniforms.iter().find(|uniform| uniform.name == name).unwrap().offset as usize;
    let run = |half: u16, x: f32| {
        let mut words = [0; 3];
        words[offset("bits")] = u32::from(half | 0x8000) << 16 | u32::from(half);
        words[offset("pair")..][..2].copy_from_slice(&[x, -x].map(f32::to_bits));
        fragment_color(&linked, &words).unwrap()
    };
    let packed = |half: u16| [f32::from(half), f32::from(half | 0x8000)];
    for half in 0..0x7c00 {
        let tie = f32::midpoint(value(half), value(half + 1));
        assert_eq!(run(half, tie.next_down())[..], [[value(half), -value(half)], packed(half)].concat());
        assert_eq!(run(half, tie)[2..], packed(half + half % 2));
        assert_eq!(run(half, tie.next_up())[2..], packed(half + 1));
    }
    assert_eq!(run(0x7c00, f32::MAX)[..], [[f32::INFINITY, f32::NEG_INFINITY], packed(0x7c00)].concat());
    let [nan, _, packed_nan, _] = run(0x7c01, f32::NAN);
    assert!(nan.is_nan() && packed_nan == f32::from(0x7e00u16));
}
