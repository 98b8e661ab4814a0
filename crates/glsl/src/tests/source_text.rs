//! Source text as people save it and as programs hand it over.

use ir::Stage;

use super::{OPTIONS, fragment_color};
use crate::Outcome;

const SHADER: &str = "#version 120\n#define HALF(x) \\\n ((x) * 0.5) // half\n/* a\n b */\nvoid main() {\n\
                      gl_FragColor = vec4(HALF(3.0), __LINE__, __FILE__, __VERSION__);\n}\n";

fn color_and_log(strings: &[&[u8]]) -> (Option<[f32; 4]>, String) {
    let Outcome { log, result } = crate::compile(Stage::Fragment, strings, &OPTIONS);
    let linked = result.and_then(|unit| crate::link(&[&unit], &Default::default(), &OPTIONS.limits).result);
    (linked.and_then(|linked| fragment_color(&linked, &[])), log)
}

#[test]
fn line_breaks_white_space_and_comments_change_nothing() {
    let latin1: Vec<u8> =
        SHADER.bytes().flat_map(|byte| if byte == b'b' { b"\xe9\xff\0\"$".to_vec() } else { vec![byte] }).collect();
    let texts = [
        SHADER.to_owned(),
        SHADER.replace('\n', "\r\n"),
        SHADER.replace('\n', "\r"),
        SHADER.replace(' ', "\t\x0c"),
        SHADER.replace('#', " /**/ # "),
        SHADER.replace("half", "gr\u{fc}n \u{7dd1} 'it's'"),
        SHADER.replace("vec4", "ve\\\nc4").replace("/* a\n", "/* a"),
        SHADER.trim_end().to_owned() + " // no line break",
        SHADER.to_owned() + "\0\0",
    ];
    for text in texts.iter().map(String::as_bytes).chain([&latin1[..]]) {
        assert_eq!(color_and_log(&[text]), (Some([1.5, 7.0, 0.0, 120.0]), String::new()), "{}", text.escape_ascii());
    }
}

#[test]
fn strings_join_anywhere_and_may_each_count_their_nul() {
    for cut in 0..SHADER.len() {
        let (first, second) = SHADER.split_at(cut);
        let (color, log) = color_and_log(&[format!("{first}\0").as_bytes(), format!("{second}\0").as_bytes()]);
        assert_eq!((color.map(|color| color[0]), log.as_str()), (Some(1.5), ""), "cut at {cut}");
    }
}

#[test]
fn macros_count_lines_in_each_string_and_messages_in_the_whole() {
    let strings: [&[u8]; 3] =
        [b"#version 120\n\n", b"", b"void main() {\ngl_FragColor = vec4(__LINE__, __FILE__, 0, 0); }"];
    assert_eq!(color_and_log(&strings).0, Some([2.0, 2.0, 0.0, 0.0]));
    assert!(color_and_log(&[b"\n\n", b"\nint 1;"]).1.starts_with("0:4(5): error: "));
}

#[test]
fn a_byte_order_mark_is_a_warning() {
    let (color, log) = color_and_log(&[format!("\u{feff}{SHADER}").as_bytes()]);
    assert_eq!(color, Some([1.5, 7.0, 0.0, 120.0]));
    assert!(log.starts_with("0:1(1): warning: a byte-order mark"), "{log}");
}

#[test]
fn other_encodings_are_named() {
    let utf16: Vec<u8> = format!("\u{feff}{SHADER}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(color_and_log(&[&utf16]).1.contains("UTF-16"));
    assert!(color_and_log(&["int\u{a0}a;".as_bytes()]).1.starts_with("0:1(4): error: the character U+00A0"));
    assert!(color_and_log(&[b"int a;\0 garbage"]).1.contains("NUL"));
    assert!(color_and_log(&[]).1.contains("the shader is empty"));
}
