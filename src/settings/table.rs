//! The settings that are not limits, and how each is read.

use std::ffi::OsStr;

use super::{CaptureExtras, DebugSettings, EsVersion, NamePattern, Setting, Settings, Values, Version, all_extensions};
use render::JitSettings;
use render::pipeline::MAX_SIZE;
use render::sampler::AnisoQuality;
use simd::Level;

const fn setting(
    name: &'static str,
    help: &'static str,
    allowed: &'static str,
    parse: fn(&mut Settings, &OsStr) -> Option<()>,
) -> Setting {
    Setting { name, help, values: Values::Text { allowed, parse } }
}

pub(super) const SETTINGS: &[Setting] = &[
    setting("simd", "Highest instruction set to use", "avx512, avx2 or portable", simd),
    setting("threads", "Threads that draw, the caller included", "1 to 256", threads),
    setting("jit", "Machine code for shaders", "off, on, or any of eager and avx512", jit),
    setting("aniso", "Cost of the anisotropic filter", "fastest, balanced, nicest or reference", aniso),
    setting("debug", "What to report on standard error", "off, or any of errors, trap, summary and undefined", debug),
    setting("pixel", "Pixel whose history is printed", "X,Y from the lower left, each 0 to 16383, or off", pixel),
    setting("capture", "Folder that receives each finished frame as a PNG", "a folder", capture),
    setting(
        "capture-name",
        "Name of captured files, before their number",
        "a relative path of plain text and {program}, {args}, {command}, {thread} or {env:NAME}",
        capture_name,
    ),
    setting("capture-with", "What else to capture", "none, or any of reads, alpha and depth", capture_with),
    setting("preset", "All limits at once", "minimum or default", preset),
    setting("gl-version", "Version of OpenGL", "1.1 to 1.5, 2.0, 2.1, or 3.0 to 3.3", version),
    setting("es-version", "Version of OpenGL ES, for programs that ask for 2.0 or later", "2.0 or 3.0", es_version),
    setting("loop-limit", "Loop iterations in one invocation of a shader", "1 to 2147483648", loop_limit),
    setting(
        "disable-extensions",
        "Extensions to leave out",
        "all, none, or names that softgl-run --info lists",
        disable_extensions,
    ),
];

/// A whole number, which may be written as a float since some limits are queried as one.
pub(super) fn number(value: &OsStr) -> Option<usize> {
    let text = value.to_str()?;
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    whole.parse().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0'))
}

fn one_of<T>(value: &OsStr, choices: impl IntoIterator<Item = (&'static str, T)>) -> Option<T> {
    choices.into_iter().find(|(word, _)| value.eq_ignore_ascii_case(word)).map(|(_, choice)| choice)
}

/// The lower-case words of a list.
fn words(value: &OsStr) -> Option<impl Iterator<Item = String>> {
    let words = value.to_str()?.split(|letter: char| letter.is_whitespace() || ",;:".contains(letter));
    Some(words.filter(|word| !word.is_empty()).map(str::to_ascii_lowercase))
}

fn simd(settings: &mut Settings, value: &OsStr) -> Option<()> {
    settings.simd = one_of(value, Level::ALL.map(|level| (level.name(), level)))?;
    Some(())
}

fn threads(settings: &mut Settings, value: &OsStr) -> Option<()> {
    settings.threads = Some(number(value).filter(|threads| (1..=256).contains(threads))?);
    Some(())
}

fn jit(settings: &mut Settings, value: &OsStr) -> Option<()> {
    let mut jit = JitSettings::default();
    let mut is_off = false;
    for word in words(value)? {
        match word.as_str() {
            "off" | "0" | "no" | "false" => is_off = true,
            "on" | "1" | "yes" | "true" => {}
            "eager" => jit.is_eager = true,
            "avx512" => jit.level = Level::Avx512,
            _ => return None,
        }
    }
    settings.jit = if is_off { JitSettings::OFF } else { jit };
    Some(())
}

fn aniso(settings: &mut Settings, value: &OsStr) -> Option<()> {
    use AnisoQuality::{Balanced, Fastest, Nicest, Reference};
    let choices = [
        ("fastest", Fastest),
        ("balanced", Balanced),
        ("default", Balanced),
        ("nicest", Nicest),
        ("reference", Reference),
    ];
    settings.aniso = one_of(value, choices)?;
    Some(())
}

fn debug(settings: &mut Settings, value: &OsStr) -> Option<()> {
    let mut debug = DebugSettings::default();
    for word in words(value)? {
        match word.as_str() {
            "off" | "0" | "no" | "false" => {}
            "errors" | "on" | "1" | "yes" | "true" => debug.errors = true,
            "trap" => (debug.errors, debug.trap) = (true, true),
            "summary" => debug.summary = true,
            "undefined" => debug.undefined = true,
            _ => return None,
        }
    }
    settings.debug = debug;
    Some(())
}

fn pixel(settings: &mut Settings, value: &OsStr) -> Option<()> {
    let coordinate = |word: &str| word.parse().ok().filter(|&coordinate| coordinate < MAX_SIZE);
    settings.pixel = match &words(value)?.collect::<Vec<_>>()[..] {
        [word] if word == "off" => None,
        [x, y] => Some([coordinate(x)?, coordinate(y)?]),
        _ => return None,
    };
    Some(())
}

fn capture(settings: &mut Settings, value: &OsStr) -> Option<()> {
    settings.capture = Some(value.into());
    Some(())
}

fn capture_name(settings: &mut Settings, value: &OsStr) -> Option<()> {
    settings.capture_name = NamePattern::parse(value.to_str()?)?;
    Some(())
}

fn capture_with(settings: &mut Settings, value: &OsStr) -> Option<()> {
    let mut extras = CaptureExtras::default();
    for word in words(value)? {
        match word.as_str() {
            "none" => {}
            "reads" | "read" => extras.reads = true,
            "alpha" => extras.alpha = true,
            "depth" => extras.depth = true,
            _ => return None,
        }
    }
    settings.capture_with = extras;
    Some(())
}

fn preset(settings: &mut Settings, value: &OsStr) -> Option<()> {
    settings.request.least_limits = one_of(value, [("minimum", true), ("default", false)])?;
    settings.request.limits.clear();
    Some(())
}

fn version(settings: &mut Settings, value: &OsStr) -> Option<()> {
    settings.request.version = Some(Version::ALL.into_iter().find(|version| *value == *version.to_string())?);
    Some(())
}

fn es_version(settings: &mut Settings, value: &OsStr) -> Option<()> {
    settings.request.es_version = Some(one_of(value, [("2.0", EsVersion::V2_0), ("3.0", EsVersion::V3_0)])?);
    Some(())
}

fn loop_limit(settings: &mut Settings, value: &OsStr) -> Option<()> {
    settings.loop_limit = u32::try_from(number(value)?).ok().filter(|limit| (1..=1 << 31).contains(limit))?;
    Some(())
}

fn disable_extensions(settings: &mut Settings, value: &OsStr) -> Option<()> {
    let mut disabled = Vec::new();
    for word in words(value)? {
        match word.strip_prefix("gl_").unwrap_or(&word) {
            "none" => {}
            "all" => disabled = all_extensions().collect(),
            bare => disabled.push(all_extensions().find(|name| name["GL_".len()..].eq_ignore_ascii_case(bare))?),
        }
    }
    settings.disabled = disabled;
    Some(())
}
