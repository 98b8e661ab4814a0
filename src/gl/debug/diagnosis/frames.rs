//! Follows what each framebuffer shows, and finds the frames that show nothing of their draws.
//!
//! A frame ends with a swap, or with the first clear after it was read back or flushed to a single buffer. It is judged
//! by the framebuffer that is shown or read, so a pass that has nothing to draw is no fault.

use super::cause::Cause;
use super::words;
use crate::gl::prelude::GLuint;
use render::pipeline::Clear;

const DEFAULT: GLuint = 0;
/// A program that makes a framebuffer for each frame has the oldest forgotten.
const MOST_TARGETS: usize = 256;

/// A frame whose draws changed no pixel.
pub struct Verdict {
    pub frame: u64,
    pub draws: u64,
    pub cause: Cause,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Contents {
    /// No draw has changed it since it was made or cleared.
    #[default]
    Blank,
    Drawn,
    /// It has the picture of the last swap, which a draw may repeat.
    Former,
}

/// One framebuffer.
#[derive(Default)]
struct Target {
    name: GLuint,
    contents: Contents,
    activity: Activity,
}

/// What was done to a framebuffer in this frame.
#[derive(Clone, Default)]
struct Activity {
    is_used: bool,
    draws: u64,
    /// Whether some were not, or not only, for its colours.
    has_other_purpose: bool,
    has_changed: bool,
    /// The likeliest, of the draws that changed nothing.
    cause: Option<Cause>,
    cleared_depth: Option<f32>,
    is_judged: bool,
}

#[derive(Default)]
pub struct Frames {
    /// Those that have ended.
    earlier: u64,
    draws: u64,
    is_flushed: bool,
    is_read: bool,
    targets: Vec<Target>,
    window: Window,
}

/// Whether the program wants its pictures in the default framebuffer. One that draws off screen may swap all the same.
#[derive(Default)]
enum Window {
    #[default]
    Unknown,
    /// It was swapped untouched after draws to another framebuffer. That is a mistake if nothing is ever read back.
    Doubtful(Verdict),
    /// It has been drawn to, or some picture has been read back.
    Known,
}

impl Frames {
    /// The numbers of the present frame and of its last draw, from 1.
    pub fn position(&self) -> (u64, u64) {
        (self.earlier + 1, self.draws)
    }

    fn target(&mut self, name: GLuint) -> &mut Target {
        let position = self.targets.iter().position(|target| target.name == name).unwrap_or_else(|| {
            if self.targets.len() == MOST_TARGETS {
                self.targets.remove(usize::from(self.targets[0].name == DEFAULT));
            }
            self.targets.push(Target { name, ..Target::default() });
            self.targets.len() - 1
        });
        &mut self.targets[position]
    }

    pub fn shows_draws(&mut self, name: GLuint) -> bool {
        self.target(name).contents == Contents::Drawn
    }

    pub fn cleared_depth(&mut self, name: GLuint) -> Option<f32> {
        self.target(name).activity.cleared_depth
    }

    pub fn count_draw(&mut self, name: GLuint, has_other_purpose: bool) {
        self.draws += 1;
        let activity = &mut self.target(name).activity;
        activity.is_used = true;
        activity.draws += 1;
        activity.has_other_purpose |= has_other_purpose;
        activity.is_judged = false;
    }

    pub fn note_change(&mut self, name: GLuint) {
        let target = self.target(name);
        target.contents = Contents::Drawn;
        target.activity.has_changed = true;
    }

    /// Takes the reason why a draw changed nothing.
    pub fn suspect(&mut self, name: GLuint, cause: Cause) {
        let target = self.target(name);
        target.activity.has_other_purpose |= cause.may_be_meant();
        if cause.is_same_color() && target.contents == Contents::Former {
            target.contents = Contents::Drawn;
        } else if target.activity.cause.as_ref().is_none_or(|earlier| cause.is_likelier_than(earlier)) {
            target.activity.cause = Some(cause);
        }
    }

    /// `erases` says that all of its colours are cleared. The verdict is on the frame before, if this begins another.
    pub fn clear(&mut self, name: GLuint, clear: &Clear, erases: bool) -> Option<Verdict> {
        let mut verdict = None;
        if self.is_flushed || self.is_read {
            verdict = self.judge(DEFAULT).filter(|_| self.is_flushed);
            self.begin_frame();
        }
        let Target { contents, activity, .. } = self.target(name);
        activity.is_used = true;
        activity.cleared_depth = clear.depth.or(activity.cleared_depth);
        if erases {
            *contents = Contents::Blank;
            if std::mem::take(&mut activity.has_changed) {
                activity.cause = Some(Cause::erased());
            }
        }
        verdict
    }

    /// For a copy of colours, which shows whatever its source does.
    pub fn copy(&mut self, from: GLuint, to: GLuint) {
        let source = self.target(from);
        let activity = source.activity.clone();
        let cause = activity.cause.filter(|_| source.contents != Contents::Drawn);
        let target = &mut self.target(to).activity;
        target.is_used = true;
        target.is_judged = false;
        target.draws += if from == to { 0 } else { activity.draws };
        match cause {
            Some(cause) => self.suspect(to, cause),
            None => self.note_change(to),
        }
    }

    /// For a default framebuffer with one buffer. More may be drawn, so the verdict waits.
    pub fn flush(&mut self) {
        self.is_flushed |= self.target(DEFAULT).activity.is_used;
    }

    /// For depth or stencil, which may be all that the program wants.
    pub fn read_other_plane(&mut self) {
        self.window = Window::Known;
        self.is_read = true;
        self.is_flushed = false;
    }

    /// For the colours of a framebuffer, or else of a texture.
    pub fn read(&mut self, name: Option<GLuint>) -> Option<Verdict> {
        let verdict = match name {
            Some(DEFAULT) => self.judge_shown(),
            Some(name) if self.target(name).activity.draws > 0 => self.judge(name),
            // Its images may be attached to another framebuffer too.
            _ => self.judge_all(),
        };
        self.window = Window::Known;
        self.is_read = true;
        verdict
    }

    pub fn swap(&mut self) -> Option<Verdict> {
        let mut verdict = self.judge_shown();
        let activity = &self.target(DEFAULT).activity;
        if activity.draws > 0 || activity.has_changed {
            self.window = Window::Known;
        } else if let (Some(doubt), Window::Unknown) = (verdict.take(), &self.window) {
            self.window = Window::Doubtful(doubt);
        }
        let target = self.target(DEFAULT);
        if target.contents == Contents::Drawn {
            target.contents = Contents::Former;
        }
        self.begin_frame();
        verdict
    }

    pub fn end_context(&mut self) -> Option<Verdict> {
        if let Window::Doubtful(verdict) = std::mem::take(&mut self.window) {
            return Some(verdict);
        }
        match self.is_flushed {
            true => self.judge(DEFAULT),
            false => self.judge_all().filter(|verdict| !self.is_read && !verdict.cause.is_erasure()),
        }
    }

    fn begin_frame(&mut self) {
        self.targets.iter_mut().for_each(|target| target.activity = Activity::default());
        self.earlier += 1;
        self.draws = 0;
        self.is_flushed = false;
        self.is_read = false;
    }

    /// For the default framebuffer, when the program expects a picture in it.
    fn judge_shown(&mut self) -> Option<Verdict> {
        let is_read = self.is_read;
        let is_drawn_to = |target: &&Target| target.activity.draws > 0 && !target.activity.has_other_purpose;
        let last = self.targets.iter().rfind(is_drawn_to).map(|target| words::framebuffer(target.name));
        let Target { contents, activity, .. } = self.target(DEFAULT);
        if let Some(last) = last.filter(|_| activity.draws == 0 && *contents == Contents::Blank && !is_read) {
            activity.cause = Some(Cause::of_state(format!(
                "they went to {last}, and nothing was drawn or copied to the default framebuffer"
            )));
        }
        self.judge(DEFAULT)
    }

    /// For pictures that may be in any framebuffer.
    fn judge_all(&mut self) -> Option<Verdict> {
        let drawn_to = || self.targets.iter().filter(|target| target.activity.draws > 0);
        if drawn_to().any(|target| target.contents == Contents::Drawn) {
            return None;
        }
        let name = drawn_to().find(|target| !target.activity.has_other_purpose)?.name;
        self.judge(name)
    }

    fn judge(&mut self, name: GLuint) -> Option<Verdict> {
        let Target { contents, activity, .. } = self.target(name);
        if *contents == Contents::Drawn || std::mem::replace(&mut activity.is_judged, true) {
            return None;
        }
        let mut cause = activity.cause.clone()?;
        if cause.is_same_color() {
            // It may only pass on the blank picture of an earlier pass.
            let is_blank = |target: &&Target| target.contents == Contents::Blank && !target.activity.has_other_purpose;
            let others = self.targets.iter().filter(|target| target.name != name).filter(is_blank);
            cause = others.filter_map(|target| target.activity.cause.clone()).next().unwrap_or(cause);
        }
        Some(Verdict { frame: self.earlier + 1, draws: self.draws, cause }).filter(|verdict| verdict.draws > 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(frames: &mut Frames, name: GLuint, cause: Option<&str>) {
        frames.count_draw(name, false);
        match cause {
            Some(text) => frames.suspect(name, Cause::of_state(text.to_owned())),
            None => frames.note_change(name),
        }
    }

    #[test]
    fn a_swap_judges_its_own_frame() {
        let mut frames = Frames::default();
        draw(&mut frames, 1, Some("an empty pass"));
        draw(&mut frames, DEFAULT, None);
        assert!(frames.swap().is_none());
        draw(&mut frames, DEFAULT, Some("culled"));
        let verdict = frames.swap().unwrap();
        assert_eq!((verdict.frame, verdict.draws, verdict.cause.text.as_str()), (2, 1, "culled"));
        assert!(frames.swap().is_none() && frames.end_context().is_none());
    }

    #[test]
    fn swapping_an_untouched_window_is_a_mistake_unless_the_picture_is_read() {
        for is_read in [false, true] {
            let mut frames = Frames::default();
            draw(&mut frames, 2, None);
            assert!(frames.swap().is_none());
            assert!(!is_read || frames.read(Some(2)).is_none());
            let verdict = frames.end_context();
            assert_eq!(verdict.is_some_and(|verdict| verdict.cause.text.contains("framebuffer 2")), !is_read);
        }
    }
}
