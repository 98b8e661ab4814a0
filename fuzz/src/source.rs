//! The GLSL compiler and linker, on raw text and on valid shaders with a few words changed.

use glsl::{Extensions, Limits, Options, Outcome, Version};
use ir::Stage;

const OPTIONS: Options = Options {
    version: Some(Version::V330),
    es_version: Some(Version::ES300),
    has_compatibility: true,
    extensions: Extensions::all(),
    limits: Limits {
        lights: 8,
        clip_planes: 6,
        texture_units: 2,
        texture_coords: 8,
        vertex_attribs: 16,
        vertex_uniform_components: 512,
        fragment_uniform_components: 512,
        varying_floats: 32,
        vertex_texture_image_units: 2,
        texture_image_units: 8,
        combined_texture_image_units: 8,
        draw_buffers: 2,
        ..Limits::LEAST
    },
};

/// Three shaders that link. A space stands wherever a word may be changed, and a form feed ends a shader.
const PROGRAM: &str = "#version 120 \n #define F( a , b ) a ## b * 2 \n #if defined F && 1 \n \
    attribute mat2 m ; varying vec2 v [ 2 ] ; uniform int n = 1 ; \n #else \n #endif \n \
    void main ( ) { v [ n ] = m [ n ] * F( 1 , 0 ) ; gl_TexCoord [ 1 ] . x = gl_LightSource [ n ] . position . w ; \
    gl_Position = ftransform ( ) ; } \x0c\
    #version 120 \n struct S { vec2 v ; sampler2D s [ 2 ] ; } ; uniform S u [ 2 ] ; uniform int n ; varying vec2 v [ 2 ] ; \
    const float c [ ] = float [ ] ( 1 , sin ( 2.0 ) ) ; float g [ ] ; float f ( inout vec2 v , S s ) ; \
    void main ( ) { vec2 p = v [ n ] ; for ( int i = 0 ; i < c . length ( ) ; i ++ ) { if ( p . x > c [ i ] && f ( p , u [ i ] ) < 1 ) \
    continue ; else if ( n == 2 ) discard ; p . yx [ i ] *= g [ 1 ] ; } gl_FragColor = n > 0 ? vec4 ( p , - p ) : gl_Color ; } \x0c\
    struct S { vec2 v ; sampler2D s [ 2 ] ; } ; uniform int n ; float g [ 3 ] ; float h = float ( n ) ; \
    float f ( inout vec2 v , S s ) { do { g [ n ] += h ; if ( ! ( v == s . v ) ) break ; } while ( v . x -- > 0.5 ) ; \
    return texture2D ( s . s [ n ] , mix ( v , s . v , 0.5 ) ) . x ; }";

/// The same for the three stages of GLSL 3.30.
const MODERN_PROGRAM: &str = "#version 330 compatibility \n struct S { mat2x3 m ; bool b [ 2 ] ; } ; \
    layout ( row_major ) uniform U { S s [ 2 ] ; uint n ; } u [ 2 ] ; layout ( location = 1 ) in ivec2 a [ 2 ] ; \
    out B { flat int i ; float f [ ] ; } b ; out gl_PerVertex { vec4 gl_Position ; float gl_ClipDistance [ 2 ] ; } ; \
    void main ( ) { b . i = a [ gl_VertexID ] . x % 3 << u [ 1 ] . n ; \
    b . f [ 1 ] = modf ( u [ 0 ] . s [ b . i ] . m [ b . i ] . z , gl_ClipDistance [ b . i ] ) ; } \x0c\
    #version 330 \n layout ( lines ) in ; layout ( points , max_vertices = 2 ) out ; in B { flat int i ; float f [ ] ; } b [ ] ; \
    in gl_PerVertex { vec4 gl_Position ; float gl_ClipDistance [ 2 ] ; } gl_in [ ] ; out C { vec2 v [ 2 ] ; } c [ 2 ] ; \
    void main ( ) { for ( int i = 0 ; i < b . length ( ) ; i ++ ) switch ( b [ i ] . i ) { case 1 : float x = b [ b [ 0 ] . i ] . f [ 1 ] ; \
    default : c [ i ] . v [ i ] . x = x + gl_in [ i ] . gl_ClipDistance [ 1 ] ; EmitVertex ( ) ; break ; case 2 : continue ; } } \x0c\
    #version 330 \n precision highp float ; in C { vec2 v [ 2 ] ; } c [ 2 ] ; uniform usampler2D t ; out uvec4 o [ 2 ] ; \
    void main ( ) { o [ gl_PrimitiveID ] = ~ textureOffset ( t , c [ 1 ] . v [ 1 ] , ivec2 ( 1 ) ) ; }";

/// The first byte chooses between raw text, in which form feeds part the shaders, changes to a program, and assembly
/// programs.
pub fn run(data: &[u8]) {
    let Some((mode, data)) = data.split_first() else { return };
    if mode % 8 == 1 {
        return super::assembly::run(data);
    }
    let (program, second_stage) =
        if mode % 8 < 5 { (PROGRAM, Stage::Fragment) } else { (MODERN_PROGRAM, Stage::Geometry) };
    let text = if mode % 8 == 0 { data.to_vec() } else { changed_program(program, data, usize::from(mode / 8 % 4)) };
    let stages = [Stage::Vertex, second_stage, Stage::Fragment, Stage::Geometry].into_iter().cycle();
    let compile = |(stage, source)| checked(glsl::compile(stage, &[source], &OPTIONS));
    let units: Vec<_> = stages.zip(text.split(|&byte| byte == b'\x0c')).filter_map(compile).collect();
    if let Some(linked) = checked(glsl::link(
        &units.iter().collect::<Vec<_>>(),
        &glsl::LinkRequest { attribute_bindings: &[("m", 3)], ..Default::default() },
        &OPTIONS.limits,
    )) {
        for shader in [&linked.vertex, &linked.geometry, &linked.fragment].into_iter().flatten() {
            assert_eq!(ir::validate(shader), Ok(()));
        }
    }
}

pub fn changed_program(program: &str, data: &[u8], changes: usize) -> Vec<u8> {
    let original: Vec<&str> = program.split(' ').collect();
    let mut words = original.clone();
    for &[kind, at_low, at_high, from_low, from_high] in data.as_chunks().0.iter().take(changes) {
        let at = usize::from(u16::from_le_bytes([at_low, at_high])) % words.len();
        let word = original[usize::from(u16::from_le_bytes([from_low, from_high])) % original.len()];
        match kind % 4 {
            0 => words[at] = "",
            1 => words.insert(at, word),
            _ => words[at] = word,
        }
    }
    words.join(" ").into_bytes()
}

/// A failure is always explained, in text that any program can print.
fn checked<T>(outcome: Outcome<T>) -> Option<T> {
    assert!(outcome.result.is_some() || outcome.log.contains("error: "), "a failure has no message");
    assert!(outcome.log.is_ascii() && !outcome.log.contains('\0'), "{:?}", outcome.log);
    outcome.result
}
