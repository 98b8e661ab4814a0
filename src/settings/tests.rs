use std::os::unix::ffi::OsStringExt;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn read(variables: &[(&str, &str)]) -> (Settings, Vec<String>) {
    let mut complaints = Vec::new();
    let variables = variables.iter().map(|&(name, value)| (name.into(), value.into()));
    (Settings::from_variables(variables, |wrong| complaints.push(wrong.to_string())), complaints)
}

#[test]
fn values_are_read_as_people_type_them() {
    let (settings, complaints) = read(&[
        ("SOFTGL_SIMD", " AVX2\r\n"),
        ("SOFTGL_THREADS", "\t3 "),
        ("SOFTGL_JIT", "AVX512 eager"),
        ("SOFTGL_ANISO", "Nicest"),
        ("SOFTGL_DEBUG", "Trap, summary, undefined"),
        ("SOFTGL_PIXEL", " 12, 0 "),
        ("SOFTGL_CAPTURE", " My Frames "),
        ("SOFTGL_CAPTURE_NAME", " {PROGRAM} "),
        ("SOFTGL_CAPTURE_WITH", "Depth, reads"),
        ("SOFTGL_GL_VERSION", "1.2"),
        ("SOFTGL_LOOP_LIMIT", "500"),
        ("SOFTGL_MAX_TEXTURE_MAX_ANISOTROPY", "4.0"),
        ("SOFTGL_DISABLE_EXTENSIONS", "ext_ABGR , GL_ARB_sync"),
    ]);
    let expected = Settings {
        simd: Level::Avx2,
        threads: Some(3),
        jit: JitSettings { level: Level::Avx512, is_eager: true },
        aniso: AnisoQuality::Nicest,
        debug: DebugSettings { errors: true, trap: true, summary: true, undefined: true },
        pixel: Some([12, 0]),
        capture: Some("My Frames".into()),
        capture_name: NamePattern::parse("{program}").unwrap(),
        capture_with: CaptureExtras { reads: true, alpha: false, depth: true },
        version: Version::V1_2,
        limits: Limits { anisotropy: 4, ..Limits::MAXIMUM }.with_units(8).consistent(),
        loop_limit: 500,
        request: settings.request.clone(),
        profile: Profile::Compatibility,
        forward_compatible: false,
        disabled: vec!["GL_EXT_abgr", "GL_ARB_sync"],
    };
    assert_eq!((settings, complaints), (expected, vec![]));
}

#[test]
fn empty_means_unset_and_unknown_variables_are_ignored() {
    let variables = [("SOFTGL_SIMD", ""), ("SOFTGL_CAPTURE", "  "), ("SOFTGL_HOME", "/")];
    assert_eq!(read(&variables), (Settings::default(), vec![]));
}

#[test]
fn a_wrong_value_gets_one_line_and_changes_nothing() {
    for (variable, value, line) in [
        ("SOFTGL_SIMD", "mmx\x1b\nx", r#"SOFTGL_SIMD cannot be "mmx\u{1b}\nx"; allowed: avx512, avx2 or portable"#),
        ("SOFTGL_THREADS", "0", r#"SOFTGL_THREADS cannot be "0"; allowed: 1 to 256"#),
        ("SOFTGL_MAX_SAMPLES", "2", r#"SOFTGL_MAX_SAMPLES cannot be "2"; allowed: 0 or 4"#),
        ("SOFTGL_MAX_CLIP_PLANES", "6.5", r#"SOFTGL_MAX_CLIP_PLANES cannot be "6.5"; allowed: 6 to 8"#),
        (
            "SOFTGL_MAX_TEXTURE_SIZE",
            "100",
            r#"SOFTGL_MAX_TEXTURE_SIZE cannot be "100"; allowed: a power of two from 64 to 16384"#,
        ),
    ] {
        assert_eq!(read(&[(variable, value)]), (Settings::default(), vec![line.to_owned()]));
    }
    let (settings, complaints) = read(&[("SOFTGL_DISABLE_EXTENSIONS", "EXT_abgr,EXT_nonsense")]);
    assert_eq!((settings, complaints.len()), (Settings::default(), 1));
}

#[test]
fn a_limit_refines_the_preset_in_either_order() {
    let mut variables = [("SOFTGL_MAX_TEXTURE_SIZE", "256"), ("SOFTGL_PRESET", "minimum")];
    for _ in 0..2 {
        let limits = read(&variables).0.limits;
        assert_eq!((limits.texture_size, limits.texture_units, limits.anisotropy), (256, 2, 2));
        variables.reverse();
    }
}

#[test]
fn the_version_follows_the_preset_and_the_limits() {
    let version = |variables| read(variables).0.version;
    assert_eq!(version(&[]), Version::V3_3);
    assert_eq!(version(&[("SOFTGL_DISABLE_EXTENSIONS", "EXT_abgr")]), Version::V3_3);
    assert_eq!(version(&[("SOFTGL_DISABLE_EXTENSIONS", "ARB_sync")]), Version::V3_1);
    assert_eq!(version(&[("SOFTGL_DISABLE_EXTENSIONS", "ARB_sync,ARB_texture_float")]), Version::V2_1);
    assert_eq!(version(&[("SOFTGL_DISABLE_EXTENSIONS", "all")]), Version::V1_5);
    assert_eq!(version(&[("SOFTGL_DISABLE_EXTENSIONS", "all"), ("SOFTGL_GL_VERSION", "3.2")]), Version::V3_2);
    assert_eq!(version(&[("SOFTGL_MAX_TEXTURE_SIZE", "512")]), Version::V2_1);
    assert_eq!(version(&[("SOFTGL_MAX_RECTANGLE_TEXTURE_SIZE", "512")]), Version::V3_0);
    assert_eq!(version(&[("SOFTGL_MAX_COMBINED_TEXTURE_IMAGE_UNITS", "32")]), Version::V3_1);
    assert_eq!(version(&[("SOFTGL_PRESET", "minimum"), ("SOFTGL_GL_VERSION", "3.3")]), Version::V3_3);
    assert_eq!(version(&[("SOFTGL_PRESET", "minimum")]), Version::V1_5);
    assert_eq!(version(&[("SOFTGL_MAX_VARYING_FLOATS", "32")]), Version::V2_1);
    assert_eq!(version(&[("SOFTGL_MAX_VARYING_FLOATS", "28"), ("SOFTGL_GL_VERSION", "2.0")]), Version::V1_5);
    assert_eq!(version(&[("SOFTGL_MAX_VERTEX_ATTRIBS", "8"), ("SOFTGL_GL_VERSION", "1.3")]), Version::V1_3);
    let mut variables = [("SOFTGL_GL_VERSION", "2.1"), ("SOFTGL_PRESET", "minimum")];
    for _ in 0..2 {
        let Settings { version, limits, .. } = read(&variables).0;
        assert_eq!((version, limits.varying_floats, limits.vertex_texture_image_units), (Version::V2_1, 32, 0));
        variables.reverse();
    }
}

#[test]
fn the_kinds_of_texture_unit_bound_each_other() {
    let units = |variables| {
        let limits = read(variables).0.limits;
        [limits.texture_units, limits.texture_coords, limits.texture_image_units, limits.combined_texture_image_units]
    };
    assert_eq!(units(&[]), [8, 8, 32, 96]);
    assert_eq!(units(&[("SOFTGL_GL_VERSION", "1.5")]), [8; 4]);
    assert_eq!(units(&[("SOFTGL_MAX_TEXTURE_UNITS", "3")]), [3; 4]);
    assert_eq!(units(&[("SOFTGL_MAX_TEXTURE_UNITS", "4"), ("SOFTGL_MAX_TEXTURE_IMAGE_UNITS", "16")]), [4, 4, 16, 16]);
    assert_eq!(units(&[("SOFTGL_MAX_COMBINED_TEXTURE_IMAGE_UNITS", "4")]), [4, 8, 4, 4]);
}

#[test]
fn an_extension_goes_when_a_limit_falls_below_its_minimum() {
    let (settings, _) = read(&[("SOFTGL_MAX_TEXTURE_MAX_ANISOTROPY", "8")]);
    assert!(settings.context_choice().has_extension("GL_EXT_texture_filter_anisotropic"));
    assert!(!settings.context_choice().has_extension("GL_ARB_texture_filter_anisotropic"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_bytes_are_taken_or_refused_in_one_line(bytes: Vec<u8>) {
        for setting in Setting::all() {
            let mut settings = Settings::default();
            if let Err(wrong) = setting.apply(&mut settings, &OsString::from_vec(bytes.clone())) {
                prop_assert!(!wrong.to_string().contains(char::is_control));
                prop_assert_eq!(settings, Settings::default());
            }
        }
    }
}
