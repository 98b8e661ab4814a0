//! Generates valid shaders, and holds their optimised results against the unoptimised ones, bit for bit.

use proptest::prelude::{ProptestConfig, any, proptest};
use proptest::test_runner::RngSeed;

use super::{fragment_color, fragment_program};
use crate::{BasicType, Linked, Scalar};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Float,
    Int,
    Bool,
    Vector,
    Matrix,
    Array,
    Struct,
}

const KINDS: [Kind; 7] = [Kind::Float, Kind::Int, Kind::Bool, Kind::Vector, Kind::Matrix, Kind::Array, Kind::Struct];

/// In a template, each of these letters after `$` stands for an expression of its kind, and after `@` for a variable.
const LETTERS: &str = "fibvmas";

const PRELUDE: &str = "#version 120\nstruct S { vec3 v; int i; };\n\
    uniform float uf; uniform int ui; uniform bool ub; uniform vec3 uv; uniform mat3 um; uniform float ua[3];\n\
    uniform S us[2]; uniform sampler2D images[3]; const float table[3] = float[](0.25, -3, 8);\n\
    float f = 1.5; int i = ui; bool b; vec3 v = gl_Color.rgb; mat3 m; float a[3]; S s;\n";

impl Kind {
    fn name(self) -> &'static str {
        ["float", "int", "bool", "vec3", "mat3", "float[3]", "S"][self as usize]
    }

    fn leaves(self) -> &'static [&'static str] {
        match self {
            Self::Float => &["0.0", "1.0", "-1.0", "2.0", "0.3", "uf", "gl_FragCoord.y", "-0.0", "1e38"],
            Self::Int => &["0", "1", "2", "-3", "ui"],
            Self::Bool => &["true", "false", "ub"],
            Self::Vector => &["uv", "vec3(1, 0, -2)", "gl_Color.abg"],
            Self::Matrix => &["um", "mat3(2)"],
            Self::Array => &["ua", "table"],
            Self::Struct => &["us[1]", "S(uv, 2)"],
        }
    }

    /// An index adds `zero`, so that it is never a constant expression outside its array.
    #[rustfmt::skip]
    fn templates(self) -> &'static [&'static str] {
        match self {
            Self::Float => &[
                "$f + $f", "$f - $i", "$f * $f", "$f / $f", "- $f", "$v.y", "$v[$i + zero]", "$a[$i + zero]", "dot($v, $v)",
                "clamp($f, $f, $f)", "clamp($f, 0.0, 1.0)", "pow($f, $f)", "mix($f, $f, $f)", "sin($f)", "fract($f)", "@f++",
                "float($b)", "@a[$i + zero] += $f", "@v.zx[$i + zero] = $f", "$m[$i + zero][$i + zero]", "smoothstep($f, $f, $f)",
            ],
            Self::Int => &["$i + $i", "$i * $i", "$i / $i", "int($f)", "$s.i", "--@i", "min($i, $i)", "@s.i -= $i"],
            Self::Bool => &["$f < $f", "$i >= $i", "$b && $b", "$b || $b", "$b ^^ $b", "!$b", "$s == $s", "$a != $a"],
            Self::Vector => &[
                "$v * $f", "$v - $v", "$m * $v", "$v * $m", "$v.zzx", "vec3($f, $i, $b)", "$s.v", "normalize($v)", "@v *= $m",
                "@m[$i + zero] = $v", "texture2D(images[$i + zero], $v.xy, $f).rga", "vec3(@v.yx = $v.xy, 1)",
            ],
            Self::Matrix => &["$m * $m", "$m + $f", "mat3($v, $v, $v)", "transpose($m)"],
            Self::Array => &["float[]($f, $f, $i)"],
            Self::Struct => &["S($v, $i)", "us[$i + zero]"],
        }
    }
}

struct Generator<'a> {
    choices: std::slice::Iter<'a, u8>,
    text: String,
    /// The variables in scope, and whether they may be written.
    variables: Vec<(String, Kind, bool)>,
    /// A template for a call of each function so far.
    functions: Vec<(String, Kind)>,
    result: Option<Kind>,
    is_in_loop: bool,
    names: usize,
}

impl Generator<'_> {
    fn below(&mut self, limit: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % limit)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn new_name(&mut self) -> String {
        self.names += 1;
        format!("n{}", self.names)
    }

    fn variable(&mut self, kind: Kind, is_written: bool) -> String {
        let fitting = self.variables.iter().filter(|variable| variable.1 == kind && (variable.2 || !is_written));
        self.pick(&fitting.map(|variable| variable.0.clone()).collect::<Vec<_>>())
    }

    fn fill(&mut self, template: &str, depth: u32) -> String {
        let mut text = String::new();
        let mut characters = template.chars();
        while let Some(character) = characters.next() {
            let mut kind = || KINDS[LETTERS.find(characters.next().unwrap()).unwrap()];
            match character {
                '$' => text += &self.expression(kind(), depth),
                '@' => text += &self.variable(kind(), true),
                _ => text.push(character),
            }
        }
        text
    }

    fn expression(&mut self, kind: Kind, depth: u32) -> String {
        let letter = letter(kind);
        let calls: Vec<String> =
            self.functions.iter().filter(|call| call.1 == kind).map(|call| call.0.clone()).collect();
        let template = match self.below(if depth == 0 { 3 } else { 12 }) {
            0 => self.pick(kind.leaves()).to_owned(),
            1 | 2 => return self.variable(kind, false),
            3 => format!("$b ? ${letter} : ${letter}"),
            4 => format!("@{letter} = ${letter}"),
            5 | 6 if !calls.is_empty() => self.pick(&calls),
            _ => self.pick(kind.templates()).to_owned(),
        };
        format!("({})", self.fill(&template, depth.saturating_sub(1)))
    }

    fn write(&mut self, template: &str) {
        let text = self.fill(template, 3);
        self.text += &text;
    }

    fn block(&mut self, depth: u32) {
        let outer = self.variables.len();
        self.text += "{\n";
        for _ in 0..=self.below(5) {
            self.statement(depth);
        }
        self.text += "}\n";
        self.variables.truncate(outer);
    }

    fn statement(&mut self, depth: u32) {
        let kind = self.pick(&KINDS);
        let letter = letter(kind);
        match self.below(if depth == 0 { 8 } else { 12 }) {
            0 | 1 => self.write("gl_FragColor.rgb += $v + $f;\n"),
            2..=4 => self.write(&format!("@{letter} = ${letter};\n")),
            choice @ (5 | 6) => {
                let name = self.new_name();
                let initializer = if choice == 5 { format!(" = ${letter}") } else { String::new() };
                self.write(&format!("{} {name}{initializer};\n", kind.name()));
                self.variables.push((name, kind, true));
            }
            7 => {
                let value = self.result.map(|kind| format!("${}", self::letter(kind))).unwrap_or_default();
                let jump = if self.is_in_loop { self.pick(&["break", "continue", "return"]) } else { "return" };
                self.write(&format!("if ($b) {jump} {};\n", if jump == "return" { &value } else { "" }));
            }
            8 | 9 => {
                for head in ["if ($b) ", "else if ($b) ", "else "].into_iter().take(1 + self.below(3)) {
                    self.write(head);
                    self.block(depth - 1);
                }
            }
            _ => self.bounded_loop(depth),
        }
    }

    fn bounded_loop(&mut self, depth: u32) {
        let (head, tail) = self.pick(&[
            ("for (int N = 0; N < 3; N++)", ""),
            ("for (int N = 4; N > 0; N -= 2)", ""),
            ("for (int N = 0; N < min($i, 3); N++)", ""),
            ("for (int N = 0; N < 5; N++) { if ($b) N++;", "}"),
            ("{ int N = 0; while (bool go = N++ < 2)", "}"),
            ("{ int N = 0; do", "while (++N < 3 && $b); }"),
        ]);
        let name = self.new_name();
        self.write(&head.replace('N', &name));
        self.variables.push((name.clone(), Kind::Int, false));
        let was_in_loop = std::mem::replace(&mut self.is_in_loop, true);
        self.block(depth - 1);
        self.is_in_loop = was_in_loop;
        self.write(&tail.replace('N', &name));
        self.variables.pop();
    }

    fn function(&mut self) {
        let name = self.new_name();
        let result = self.pick(&KINDS);
        let globals = self.variables.len();
        let mut parameters = Vec::new();
        let mut arguments = Vec::new();
        for _ in 0..self.below(4) {
            let kind = self.pick(&KINDS);
            let (direction, sign) = self.pick(&[("in", '$'), ("in", '$'), ("out", '@'), ("inout", '@')]);
            let name = self.new_name();
            parameters.push(format!("{direction} {} {name}", kind.name()));
            arguments.push(format!("{sign}{}", letter(kind)));
            self.variables.push((name, kind, true));
        }
        self.result = Some(result);
        self.text += &format!("{} {name}({}) {{", result.name(), parameters.join(", "));
        self.block(1);
        let ending = self.pick(&["", "", "", "if ($b)"]);
        self.write(&format!("{ending} return ${}; }}\n", letter(result)));
        self.result = None;
        self.variables.truncate(globals);
        self.functions.push((format!("{name}({})", arguments.join(", ")), result));
    }
}

fn letter(kind: Kind) -> char {
    char::from(LETTERS.as_bytes()[kind as usize])
}

fn shader(choices: &[u8]) -> String {
    let mut generator = Generator {
        choices: choices.iter(),
        text: format!("{PRELUDE}int zero = 0;\n"),
        variables: KINDS.map(|kind| (letter(kind).to_string(), kind, true)).to_vec(),
        functions: Vec::new(),
        result: None,
        is_in_loop: false,
        names: 0,
    };
    for _ in 0..generator.below(4) {
        generator.function();
    }
    generator.text += "void body()";
    generator.block(2);
    // Alpha shows the globals even when the other components have become NaN.
    generator.text
        + "void main() { body(); gl_FragColor.a = dot(clamp(v + s.v + m[1] + a[1] + f, -9, 9), vec3(1)) + i + s.i + int(b); }"
}

/// Gives each uniform a value that depends on its name, since its place depends on the optimisation.
fn color(linked: &Linked, seed: u32) -> Option<[u32; 4]> {
    let mut words = linked.reflection.words.clone();
    for uniform in &linked.reflection.uniforms {
        for index in 0..uniform.ty.words() * uniform.array_size.unwrap_or(1) {
            let number = (uniform.name.bytes().map(u32::from).sum::<u32>() + index * 3 + seed) % 7;
            words[(uniform.offset + index) as usize] = match uniform.ty {
                BasicType::Numeric(numeric) if numeric.scalar == Scalar::Float => {
                    (number as f32 * 0.75 - 1.5).to_bits()
                }
                BasicType::Numeric(numeric) if numeric.scalar == Scalar::Bool => number % 2,
                _ => number,
            };
        }
    }
    fragment_color(linked, &words).map(|color| color.map(f32::to_bits))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn optimisation_changes_no_result(choices in proptest::collection::vec(any::<u8>(), 300..1500)) {
        let source = shader(&choices);
        let [plain, optimized] = [false, true].map(|optimizes| fragment_program(&source, optimizes));
        for seed in 0..3 {
            assert_eq!(color(&plain, seed), color(&optimized, seed), "{source}");
        }
    }
}
