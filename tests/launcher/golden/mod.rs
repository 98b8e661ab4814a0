//! Captures and golden images. `painter.c` draws what its arguments say.

mod capture;
mod cmake;
mod compare;
mod files;
mod names;
mod report;
mod update;

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::Command;

use once_cell::sync::Lazy;

use super::{PREFIX, compile_in_prefix, outcome, scratch, succeed};

const MISMATCH: i32 = 121;
const NOTHING_DRAWN: i32 = 122;

/// A folder in which shell commands run, with `softgl-run` and `painter` on their path.
struct Project(PathBuf);

impl Project {
    fn new(name: &str) -> Self {
        let folder = scratch(&format!("golden/{name}"));
        fs::create_dir(folder.join("tmp")).unwrap();
        Self(folder)
    }

    fn shell(&self, script: &str) -> Command {
        static TOOLS: Lazy<PathBuf> = Lazy::new(|| {
            compile_in_prefix("painter.c", &["-Llib", "-lsoftgl", "-Wl,-rpath,$ORIGIN/../lib", "-o", "bin/painter"]);
            PREFIX.join("bin")
        });
        let path = format!("{}:{}", TOOLS.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", &format!("ulimit -c 0; {script}")]).current_dir(&self.0);
        command.env("PATH", path).env("TMPDIR", self.0.join("tmp")).env_remove("SOFTGL_UPDATE").env_remove("TEST");
        command
    }

    /// Returns standard error.
    #[track_caller]
    fn succeed(&self, script: &str) -> String {
        self.expect(0, script, &[])
    }

    /// Checks the exit status, and that standard error, which is returned, has each of the phrases.
    #[track_caller]
    fn expect(&self, expected_status: i32, script: &str, phrases: &[&str]) -> String {
        let (status, out, err) = outcome(&mut self.shell(script));
        assert_eq!(status, Some(expected_status), "{script}\n{out}{err}");
        for phrase in phrases {
            assert!(err.contains(phrase), "{script}\n{phrase:?} is not in:\n{err}");
        }
        err
    }

    /// The paths of all files in a folder and below it, hidden ones too, in order.
    fn files(&self, folder: &str) -> Vec<String> {
        let mut find = Command::new("find");
        let (listing, _) = succeed(find.arg(self.0.join(folder)).args(["-type", "f", "-printf", "%P\n"]));
        let mut files: Vec<_> = listing.lines().map(str::to_owned).collect();
        files.sort();
        files
    }

    fn picture(&self, file: impl AsRef<Path>) -> Picture {
        let file = BufReader::new(File::open(self.0.join(file)).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let about = reader.next_frame(&mut bytes).unwrap();
        Picture { size: [about.width, about.height].map(|side| side as usize), bytes }
    }
}

struct Picture {
    size: [usize; 2],
    bytes: Vec<u8>,
}

impl Picture {
    /// The bytes of a pixel, counted from the top left.
    fn at(&self, x: usize, y: usize) -> &[u8] {
        let [width, height] = self.size;
        let pixel_bytes = self.bytes.len() / (width * height);
        &self.bytes[(y * width + x) * pixel_bytes..][..pixel_bytes]
    }
}

/// The page that a failure names.
fn page_in(messages: &str) -> PathBuf {
    messages.lines().find_map(|line| line.strip_prefix("softgl-run: see ")).expect(messages).into()
}
