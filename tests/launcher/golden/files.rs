//! Goldens as people keep them.
//!
//! `kept/release-0.1.png` is that release's capture of `painter ramp show`. The other files there were made from it, or
//! from the capture of `painter grey-ramp show`, by ImageMagick.

use std::fs;
use std::path::Path;

use super::{MISMATCH, Project};
use crate::ROOT;

fn kept(name: &str) -> Vec<u8> {
    fs::read(Path::new(ROOT).join("tests/launcher/golden/kept").join(name)).unwrap()
}

fn with_golden(name: &str, bytes: &[u8]) -> Project {
    let project = Project::new(name);
    fs::create_dir(project.0.join("golden")).unwrap();
    fs::write(project.0.join("golden/frame-000000.png"), bytes).unwrap();
    project
}

#[test]
fn a_plain_capture_has_the_bytes_of_the_first_release() {
    let project = Project::new("release");
    project.succeed("softgl-run --capture out painter ramp show");
    assert_eq!(fs::read(project.0.join("out/frame-000000.png")).unwrap(), kept("release-0.1.png"));
}

#[test]
fn goldens_compare_by_their_pixels_however_they_are_stored() {
    // The bit depth, the colour type and the interlacing, as the header has them.
    let cases = [
        ("release-0.1.png", "ramp", [8, 2, 0]),
        ("recompressed.png", "ramp", [8, 2, 0]),
        ("palette.png", "ramp", [8, 3, 0]),
        ("transparent.png", "ramp", [8, 6, 0]),
        ("16-bit.png", "ramp", [16, 2, 0]),
        ("interlaced.png", "ramp", [8, 2, 1]),
        ("grey.png", "grey-ramp", [8, 0, 0]),
        ("grey-16-bit-interlaced.png", "grey-ramp", [16, 0, 1]),
        ("white-1-bit.png", "clear=255,255,255,255", [1, 0, 0]),
    ];
    for (file, drawing, header) in cases {
        let bytes = kept(file);
        assert_eq!([bytes[24], bytes[25], bytes[28]], header, "{file}");
        let project = with_golden(file, &bytes);
        project.succeed(&format!("softgl-run --golden golden painter {drawing} show"));
        let changed = format!("softgl-run --golden golden painter {drawing} dot=3,2,1 show");
        project.expect(MISMATCH, &changed, &["1 of 80 pixels", "at 3,5"]);
    }
}

#[test]
fn a_golden_that_is_no_picture_is_explained_and_an_update_replaces_it() {
    let whole = kept("release-0.1.png");
    let mut damaged = whole.clone();
    damaged[whole.len() - 20] ^= 1;
    let pointer = format!("version https://git-lfs.github.com/spec/v1\noid sha256:{}\nsize 345\n", "0".repeat(64));
    let cases = [
        (pointer.as_bytes(), "is a Git LFS pointer"),
        (&whole[..5], "is cut off after 5 bytes"),
        (&whole[..20], "is cut off after 20 bytes"),
        (&whole[..whole.len() - 30], "is cut off"),
        (&whole[..whole.len() - 1], "is cut off"),
        (b"", "is empty"),
        (&damaged, "is damaged"),
        (&[&whole[..4], &whole[5..]].concat(), "has had its line ends converted"),
        (b"P6 10 8 255\n", "is a Netpbm file"),
    ];
    for (bytes, explanation) in cases {
        let project = with_golden("unreadable", bytes);
        let line = format!("frame-000000.png: the golden {explanation}");
        project.expect(MISMATCH, "softgl-run --golden golden painter ramp show", &[&line]);
        project.succeed("softgl-run --golden golden --update painter ramp show");
        assert_eq!(fs::read(project.0.join("golden/frame-000000.png")).unwrap(), whole);
    }
}

#[test]
fn an_actual_file_that_is_cut_off_neither_passes_nor_becomes_a_golden() {
    let project = Project::new("cut-actual");
    fs::write(project.0.join("cut.png"), &kept("release-0.1.png")[..60]).unwrap();
    project.expect(MISMATCH, "softgl-run --compare cut.png cut.png", &["the actual file is cut off"]);
    project.expect(MISMATCH, "softgl-run --update --compare new.png cut.png", &["the actual file is cut off"]);
    assert!(!project.0.join("new.png").exists());
}
