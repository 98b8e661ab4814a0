//! Prints each clear, draw and copy that touches one pixel.

use super::super::print::print;
use super::Diagnosis;
use super::cause::{Sample, describe_test};
use super::words::{self, Count, name_in_use, number, vector};
use image::Rect;
use render::pipeline::inspect::{Fragments, Loss, Subject};
use render::pipeline::{PixelKind, Renderer};
use render::sampler::{Filtering, LoggedLookup};

/// What a draw is about to do to the pixel.
pub struct Visit {
    fragments: Fragments,
    sample: Sample,
}

impl Diagnosis {
    /// The pixel, if there is one and it lies within `area`.
    pub(super) fn pixel_within(&self, area: Rect) -> Option<Rect> {
        let [x, y] = self.pixel?;
        Some(Rect::new(x as i32, y as i32, 1, 1).intersect(area)).filter(|pixel| !pixel.is_empty())
    }

    /// `None` if the draw has no fragment there.
    pub(super) fn visit(&mut self, renderer: &mut Renderer, subject: Subject) -> Option<Visit> {
        let pixel = self.pixel_within(renderer.extent())?;
        let fragments = self.inspector.fragments(renderer, subject, pixel).ok()?;
        let arrival = self.inspector.arrival(renderer, subject, pixel, &fragments).ok()??;
        Some(Visit { fragments, sample: Sample { stored: renderer.stored(arrival.pixel), arrival } })
    }

    /// For a command that has been queued or has run. `event` says what it did.
    pub(super) fn print_event(&self, renderer: &mut Renderer, [x, y]: [usize; 2], command: &str, event: &str) {
        let (frame, _) = self.frames.position();
        let framebuffer = words::framebuffer(self.circumstances.framebuffer);
        let result = words::stored(&renderer.stored([x, y]));
        let group = &self.circumstances.group;
        print(format_args!("pixel {x},{y}, frame {frame}: {command} in {framebuffer}{event}; result: {result}{group}"));
    }

    pub(super) fn print_visit(&self, renderer: &mut Renderer, subject: Subject, visit: &Visit) {
        let Visit { fragments, sample: Sample { arrival, .. } } = visit;
        let kind = match subject {
            Subject::Draw(draw) => name_in_use(draw.topology),
            Subject::Pixels(rect) if rect.kind == PixelKind::Bitmap => "a bitmap".to_owned(),
            Subject::Pixels(_) => "a pixel rectangle".to_owned(),
        };
        let (_, draw) = self.frames.position();
        let command = format!("draw {draw} ({kind}, {})", self.circumstances.program());
        let color = arrival.color.map_or_else(String::new, |color| format!("colour {}, ", vector(&color)));
        let event = format!(": {color}depth {} arrived; {}", number(arrival.depth), describe_fate(renderer, fragments));
        self.print_event(renderer, arrival.pixel, &command, &event);

        for (position, lookup) in (1..).zip(&arrival.lookups) {
            print(format_args!("  lookup {position}: {}", self.describe_lookup(renderer, lookup)));
        }
        let left_out = arrival.lookup_count - arrival.lookups.len();
        if left_out > 0 {
            print(format_args!("  and {} more", Count(left_out as u64, "lookup")));
        }
    }

    fn describe_lookup(&self, renderer: &Renderer, lookup: &LoggedLookup) -> String {
        let mut textures = self.circumstances.textures.iter();
        let used = textures.find(|used| renderer.texture(used.source).is_some_and(|texture| lookup.reads(texture)));
        let texture = used.map_or_else(|| "a texture".to_owned(), ToString::to_string);
        let Some(Filtering { coordinates, axes, level_of_detail, levels, anisotropy, probes }) = lookup.filtering
        else {
            return format!("{texture}: one texel is fetched");
        };
        let rounded = |value: f32| number(libm::roundf(value * 100.0) / 100.0);
        let detail = match (level_of_detail.map(rounded), levels) {
            (None, _) => "level of detail unused, level 0".to_owned(),
            (Some(detail), [finer, coarser]) if finer == coarser => format!("level of detail {detail}, level {finer}"),
            (Some(detail), [finer, coarser]) => format!("level of detail {detail}, levels {finer} and {coarser}"),
        };
        let place = vector(&coordinates[..axes]);
        format!("{texture} at {place}: {detail}, anisotropy {}, probes {probes}", rounded(anisotropy))
    }
}

/// What stops each of the fragments, or that it passes.
fn describe_fate(renderer: &Renderer, fragments: &Fragments) -> String {
    let total = fragments.total();
    let share = |count: u64| if total == 1 { String::new() } else { format!("{count} of {total} ") };
    let losses = [Loss::Culled].into_iter().chain(Loss::OF_FRAGMENTS).filter(|&loss| fragments.losses[loss] > 0);
    let mut fates: Vec<_> = losses
        .map(|loss| format!("{}stopped by {}", share(fragments.losses[loss]), describe_test(renderer, loss)))
        .collect();
    let written = fragments.passed - fragments.losses[Loss::Mask];
    if written > 0 {
        let draw_buffer = renderer.written_buffers().next().map(|(_, output)| output);
        let merge = draw_buffer.and_then(|output| words::merge(renderer.fragment_state(), output));
        fates.push(format!(
            "{}passed{}",
            share(written),
            merge.map(|merge| format!(", with {merge}")).unwrap_or_default()
        ));
    }
    fates.join(", ")
}
