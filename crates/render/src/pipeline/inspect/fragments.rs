//! Counts the fragments that each stage stops, and catches one as it arrives at the tests.

use super::scratch::{copy_tested, rows};
use super::view::numbers;
use super::{Inspector, Loss, Losses, Result, Subject};
use crate::pipeline::renderer::Renderer;
use crate::pipeline::renderer::trial::{Replacement, Trial};
use crate::pipeline::state::{DRAW_BUFFERS, DepthTest, Merge};
use crate::sampler::{Compare, LoggedLookup, LookupLog};
use image::{Class, Encoding, Rect};
use ir::Stage;

/// No fragment has this in all four components: it is a NaN that no arithmetic makes.
const UNTOUCHED: u32 = 0x7FD1_5EA5;

/// The stages that take fragments away, in order.
const STAGES: [Loss; 6] = [Loss::Culled, Loss::Scissor, Loss::Discard, Loss::Alpha, Loss::Stencil, Loss::Depth];

/// The fragments of a draw in some area. In a multisample framebuffer, each sample counts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fragments {
    /// Here [`Loss::Culled`] counts fragments too, and only for a single pixel.
    pub losses: Losses,
    /// Those that pass all tests, masked or not.
    pub passed: u64,
}

impl Fragments {
    /// What stops the fragments that get furthest, if there are any and they are stopped.
    pub fn last_loss(&self) -> Option<Loss> {
        match self.passed {
            0 => STAGES.into_iter().rfind(|&stage| self.losses[stage] > 0),
            _ => (self.losses[Loss::Mask] > 0).then_some(Loss::Mask),
        }
    }

    pub fn total(&self) -> u64 {
        self.passed + STAGES.iter().map(|&stage| self.losses[stage]).sum::<u64>()
    }
}

/// The last of the fragments that get furthest in one pixel.
#[derive(Clone, Debug)]
pub struct Arrival {
    pub pixel: [usize; 2],
    /// For the first buffer that gets one, before blending. A fragment that is discarded has none.
    pub color: Option<[f64; 4]>,
    pub depth: f32,
    /// The first lookups of all fragments that were coloured there, if the area is that pixel alone.
    pub lookups: Vec<LoggedLookup>,
    pub lookup_count: usize,
}

impl Renderer {
    /// Whether a stage can take any fragment away.
    fn is_active(&self, stage: Loss) -> bool {
        let state = self.fragment_state();
        let framebuffer = self.framebuffer();
        match stage {
            Loss::Culled => self.raster_state().polygons.cull != [false; 2],
            Loss::Scissor => self.raster_state().scissor.is_some(),
            Loss::Discard => self.shader(Stage::Fragment).current().is_some_and(|(shader, _)| shader.discards()),
            Loss::Alpha => {
                let is_integer = framebuffer.colors[0].as_ref().is_some_and(|color| color.image.format.is_integer());
                (state.alpha_test.is_some() || state.alpha_to_coverage) && !is_integer
            }
            Loss::Stencil => state.stencil.is_some() && framebuffer.stencil.is_some(),
            Loss::Depth => state.depth.is_some() && framebuffer.depth.is_some(),
            _ => false,
        }
    }
}

impl Inspector {
    /// A trial within an area that has only the stages before `end`, and writes no colour.
    pub(super) fn trial_before<'a>(&mut self, renderer: &mut Renderer, area: Rect, end: Loss) -> Result<Trial<'a>> {
        renderer.flush_early();
        let has = |stage: Loss| stage < end && renderer.is_active(stage);
        let mut raster = *renderer.raster_state();
        raster.polygons.cull = raster.polygons.cull.map(|culls| culls && has(Loss::Culled));
        raster.scissor = Some(raster.scissor.filter(|_| has(Loss::Scissor)).map_or(area, |own| own.intersect(area)));
        let mut fragment = *renderer.fragment_state();
        fragment.alpha_test = fragment.alpha_test.filter(|_| has(Loss::Alpha));
        fragment.alpha_to_coverage &= has(Loss::Alpha);
        fragment.stencil = fragment.stencil.filter(|_| has(Loss::Stencil));
        fragment.depth = fragment.depth.filter(|_| has(Loss::Depth));
        fragment.merge = Merge::Replace;
        fragment.color_masks = [[true; 4]; DRAW_BUFFERS];
        let framebuffer = self.scratch.framebuffer(renderer.framebuffer())?;
        if has(Loss::Stencil) || has(Loss::Depth) {
            copy_tested(renderer, &framebuffer, area)?;
        }
        let shader = if Loss::Discard < end { Replacement::Kept } else { Replacement::Removed };
        Ok(Trial { raster, fragment, framebuffer, shaders: [Replacement::Kept, Replacement::Kept, shader] })
    }

    /// `area` is within the framebuffer.
    pub fn fragments(&mut self, renderer: &mut Renderer, subject: Subject, area: Rect) -> Result<Fragments> {
        let mut fragments = Fragments::default();
        if area.is_empty() {
            return Ok(fragments);
        }
        let first = if area.size() == [1, 1] { 0 } else { 1 };
        let mut count_before = |renderer: &mut Renderer, end: Loss| {
            let trial = self.trial_before(renderer, area, end)?;
            renderer.try_out(&trial, &mut |renderer| subject.draw(renderer))
        };
        fragments.passed = count_before(renderer, STAGES[first])?;
        for (number, &stage) in STAGES.iter().enumerate().skip(first) {
            if fragments.passed > 0 && renderer.is_active(stage) {
                let next = STAGES.get(number + 1).copied().unwrap_or(Loss::Mask);
                let left = count_before(renderer, next)?.min(fragments.passed);
                fragments.losses[stage] = fragments.passed - left;
                fragments.passed = left;
            }
        }
        let has_colors = renderer.framebuffer().colors.iter().any(Option::is_some);
        if has_colors && renderer.written_buffers().next().is_none() {
            fragments.losses[Loss::Mask] = fragments.passed;
        }
        Ok(fragments)
    }

    /// For the first pixel of an area in which some of its `fragments` get as far as any does.
    pub fn arrival(
        &mut self,
        renderer: &mut Renderer,
        subject: Subject,
        area: Rect,
        fragments: &Fragments,
    ) -> Result<Option<Arrival>> {
        if fragments.total() == 0 {
            return Ok(None);
        }
        let end = fragments.last_loss().unwrap_or(Loss::Mask);
        let mut trial = self.trial_before(renderer, area, end)?;
        let compare = trial.fragment.depth.map_or(Compare::Always, |test| test.compare);
        trial.fragment.depth = Some(DepthTest { compare, write: true });

        let has_shader = renderer.has_shader(Stage::Fragment);
        let buffer = renderer.colored_buffers().next().map(|(color, output)| (color.image.format.class(), output));
        let buffer = buffer.filter(|_| !has_shader || end > Loss::Discard);
        let (class, output) = buffer.unwrap_or((Class::Float, 0));
        let encoding = match class {
            Class::Int => Encoding::Int32,
            Class::Uint => Encoding::Uint32,
            Class::Unorm | Class::Snorm | Class::Float => Encoding::Float,
        };
        // A pixel is found by its colour, which the fixed function always has.
        if buffer.is_none() {
            trial.shaders[Stage::Fragment as usize] = Replacement::Removed;
            trial.fragment.alpha_test = None;
        }
        self.scratch.add_color(&mut trial.framebuffer, encoding, area, UNTOUCHED)?;
        trial.framebuffer.outputs[0] = output;

        let shader = renderer.shader(Stage::Fragment).current();
        let log = LookupLog::new(area.corner(), shader.is_some_and(|(shader, _)| shader.takes_derivatives()));
        renderer.queue_mut().lookup_log = (area.size() == [1, 1]).then_some(log);
        let outcome = renderer.try_out(&trial, &mut |renderer| subject.draw(renderer));
        let (lookups, lookup_count) = renderer.queue_mut().lookup_log.take().map(LookupLog::finish).unwrap_or_default();
        outcome?;

        let [colors, depths] = [&trial.framebuffer.colors[0], &trial.framebuffer.depth]
            .map(|attachment| &attachment.as_ref().expect("the trial has colour and depth").image);
        let pixels = colors.read();
        let words = pixels.words.as_chunks::<4>().0;
        let Some(sample) = rows(colors, 0, area).flatten().find(|&sample| words[sample] != [UNTOUCHED; 4]) else {
            return Ok(None);
        };
        let depth = depths.read().words[sample];
        Ok(Some(Arrival {
            pixel: [sample % colors.width, sample / colors.width % colors.height],
            color: buffer.map(|_| numbers(words[sample], class)),
            depth: depths.format.depth_scale().map_or(f32::from_bits(depth), |scale| depth as f32 / scale),
            lookups,
            lookup_count,
        }))
    }
}
