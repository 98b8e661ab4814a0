//! Runs a shader of [`ir::with_checks`] in place of one stage.

use super::primitives::record;
use super::scratch::rows;
use super::{Inspector, Loss, Result, Subject};
use crate::pipeline::renderer::Renderer;
use crate::pipeline::renderer::trial::Replacement;
use crate::pipeline::state::{BlendEquation, BlendFactor, BlendFunction, Merge, Shader};
use image::{Encoding, Rect};
use ir::{Output, Stage};

impl Inspector {
    /// The greatest site that any invocation finds. Fragments count within `area`, if they pass depth and stencil.
    pub fn check(
        &mut self,
        renderer: &mut Renderer,
        subject: Subject,
        area: Rect,
        shader: Shader,
    ) -> Result<Option<u32>> {
        let mut greatest = 0;
        let mut note = |words: &[u32]| {
            greatest = words.iter().fold(greatest, |greatest, &word| greatest.max(f32::from_bits(word) as u32));
        };
        let checked = Replacement::By(shader);
        let result = &[Output::Position(0)];
        match (shader.executable.stage(), subject) {
            (Stage::Vertex, Subject::Draw(draw)) => {
                record(renderer, draw, [checked, Replacement::Removed], result, &mut note)?;
            }
            (Stage::Geometry, Subject::Draw(draw)) => {
                record(renderer, draw, [Replacement::Kept, checked], result, &mut note)?;
            }
            (Stage::Fragment, _) if !area.is_empty() => {
                self.check_fragments(renderer, subject, area, checked, &mut note)?;
            }
            _ => {}
        }
        Ok(greatest.checked_sub(1))
    }

    fn check_fragments(
        &mut self,
        renderer: &mut Renderer,
        subject: Subject,
        area: Rect,
        checked: Replacement,
        note: &mut dyn FnMut(&[u32]),
    ) -> Result<()> {
        let greater =
            BlendFunction { equation: BlendEquation::Max, source: BlendFactor::One, destination: BlendFactor::One };
        let mut trial = self.trial_before(renderer, area, Loss::Mask)?;
        trial.shaders[Stage::Fragment as usize] = checked;
        trial.fragment.alpha_test = None;
        trial.fragment.alpha_to_coverage = false;
        trial.fragment.alpha_to_one = false;
        trial.fragment.clamp_color = false;
        // Most draws find nothing, and a count of samples tells that without a colour buffer.
        if renderer.try_out(&trial, &mut |renderer| subject.draw(renderer))? == 0 {
            return Ok(());
        }
        trial.framebuffer = self.trial_before(renderer, area, Loss::Mask)?.framebuffer;
        trial.fragment.merge = Merge::Blend { rgb: greater, alpha: greater, color: [0.0; 4] };
        trial.fragment.blended = u8::MAX;
        self.scratch.add_color(&mut trial.framebuffer, Encoding::Float, area, 0)?;
        renderer.try_out(&trial, &mut |renderer| subject.draw(renderer))?;
        let results = &trial.framebuffer.colors[0].as_ref().expect("a colour buffer was added").image;
        let pixels = results.read();
        rows(results, 0, area).for_each(|row| note(&pixels.words[4 * row.start..4 * row.end]));
        Ok(())
    }
}
