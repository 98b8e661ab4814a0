//! Words why a draw changes no pixel, with the state behind that.

use std::hash::Hash;

use super::words::{self, Count, name_in_use, number, vector};
use super::{Circumstances, Diagnosis};
use crate::gl::prelude::{Name, Token};
use image::{OutOfMemory, Rect};
use ir::Stage;
use render::pipeline::inspect::{Arrival, ClipPlane, Fragments, Loss, LostVertex, Primitives, Stored, Subject};
use render::pipeline::{Renderer, attribute};

/// The kinds of cause, from the least telling to the most. A correct frame has draws of the first few too.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Kind {
    /// The program has asked for the draw to be left out.
    Skipped,
    /// It writes depth or stencil and no colour, as the first of two passes does.
    Preparation,
    /// It has no whole primitive, or no raster position.
    Empty,
    /// A clear followed the draws. Any draw after that tells more.
    Erased,
    OutOfSight(Loss),
    TooSmall,
    /// Nothing explains the colour, so it may be that of a background.
    PlainColor,
    Stopped(Loss),
    /// Blending, lighting, a texture or a mask explains the colour.
    ExplainedColor,
    /// State that lets nothing be drawn, or a mistake in the command.
    State,
}

#[derive(Clone)]
pub struct Cause {
    kind: Kind,
    pub text: String,
}

impl Cause {
    pub fn skipped(text: String) -> Self {
        Self { kind: Kind::Skipped, text }
    }

    pub fn empty(text: String) -> Self {
        Self { kind: Kind::Empty, text }
    }

    pub fn of_state(text: String) -> Self {
        Self { kind: Kind::State, text }
    }

    pub fn erased() -> Self {
        Self { kind: Kind::Erased, text: "a clear erased what they had drawn, before it was shown or read".to_owned() }
    }

    pub fn is_likelier_than(&self, other: &Self) -> bool {
        self.kind > other.kind
    }

    pub fn is_erasure(&self) -> bool {
        self.kind == Kind::Erased
    }

    pub fn is_same_color(&self) -> bool {
        matches!(self.kind, Kind::PlainColor | Kind::ExplainedColor)
    }

    pub fn may_be_meant(&self) -> bool {
        self.kind <= Kind::Preparation
    }

    /// Equal for the frames of an animation, which differ only in their numbers. Those may have an `e`.
    pub fn key(&self) -> impl Hash {
        let letters: String = self.text.chars().filter(|letter| letter.is_alphabetic() && *letter != 'e').collect();
        (self.kind, letters)
    }
}

/// Why a draw that is about to run would change nothing.
pub struct Suspicion {
    cause: Cause,
    /// If only the draw itself can tell: the area, whether its alpha counts, and its fingerprint.
    before: Option<(Rect, bool, u64)>,
}

impl Suspicion {
    /// The cause, unless the draw has changed a pixel after all.
    pub fn confirm(self, renderer: &mut Renderer) -> Option<Cause> {
        let is_same = self.before.is_none_or(|(area, with_alpha, old)| renderer.fingerprint(area, with_alpha) == old);
        is_same.then_some(self.cause)
    }
}

impl Diagnosis {
    /// Adds a draw to the totals. It is suspected only while its framebuffer shows no draw.
    pub(super) fn survey(
        &mut self,
        renderer: &mut Renderer,
        subject: Subject,
        primitives: &Primitives,
    ) -> Result<Option<Suspicion>, OutOfMemory> {
        let area = primitives.bounds;
        let fragments = self.inspector.fragments(renderer, subject, area)?;
        let mut losses = fragments.losses;
        // The totals have the primitives that are culled, and not their fragments.
        losses[Loss::Culled] = 0;
        self.totals.primitives += primitives.total;
        self.totals.fragments += fragments.total() - fragments.losses[Loss::Culled];
        self.totals.losses += primitives.losses;
        self.totals.losses += losses;

        let framebuffer = self.circumstances.framebuffer;
        if self.frames.shows_draws(framebuffer) {
            return Ok(None);
        }
        let arrival = self.inspector.arrival(renderer, subject, area, &fragments)?;
        let sample = arrival.map(|arrival| Sample { stored: renderer.stored(arrival.pixel), arrival });
        let cleared_depth = self.frames.cleared_depth(framebuffer);
        let evidence = Evidence { renderer, subject, circumstances: &self.circumstances, sample, cleared_depth };
        let mut cause = evidence.cause(primitives, &fragments);
        cause.text += &self.circumstances.place();

        // A black frame is black whatever its alpha, unless that is all that the draw is for.
        let masks = renderer.fragment_state().color_masks;
        let with_alpha = renderer.written_buffers().all(|(_, output)| masks[usize::from(output)][..3] == [false; 3]);
        let before = cause.is_same_color().then(|| (area, with_alpha, renderer.fingerprint(area, with_alpha)));
        Ok(Some(Suspicion { cause, before }))
    }
}

/// One of the fragments that get furthest, and what it meets.
pub struct Sample {
    pub arrival: Arrival,
    pub stored: Stored,
}

/// The test that stops fragments, with its state. It reads on from "stopped by".
pub fn describe_test(renderer: &Renderer, loss: Loss) -> String {
    let state = renderer.fragment_state();
    let raster = renderer.raster_state();
    match loss {
        Loss::Culled => format!("face culling ({})", words::culling(&raster.polygons)),
        Loss::Scissor => {
            format!("the scissor test (the box is {})", words::rectangle(raster.scissor.unwrap_or_default()))
        }
        Loss::Discard => "a discard in the fragment shader".to_owned(),
        Loss::Alpha => match state.alpha_test {
            Some((compare, reference)) => format!("the alpha test ({}, {})", Name(compare.token()), number(reference)),
            None => "alpha to coverage".to_owned(),
        },
        Loss::Stencil => format!("the stencil test ({})", state.stencil.map(words::stencil_test).unwrap_or_default()),
        Loss::Depth => {
            format!("the depth test ({})", state.depth.map(|test| name_in_use(test.compare)).unwrap_or_default())
        }
        Loss::Mask if renderer.framebuffer().colors.iter().all(Option::is_none) => {
            "the lack of a colour buffer (the draw buffer is GL_NONE, or has no attachment)".to_owned()
        }
        Loss::Mask if renderer.colored_buffers().next().is_none() => {
            "a fragment shader that writes no colour for the draw buffers".to_owned()
        }
        Loss::Mask => "the colour mask (glColorMask is false for all components)".to_owned(),
        Loss::NotFinite | Loss::Clipped | Loss::Outside | Loss::NoArea => unreachable!("these stop only primitives"),
    }
}

struct Evidence<'a> {
    renderer: &'a Renderer,
    subject: Subject<'a>,
    circumstances: &'a Circumstances,
    sample: Option<Sample>,
    cleared_depth: Option<f32>,
}

impl Evidence<'_> {
    fn cause(&self, primitives: &Primitives, fragments: &Fragments) -> Cause {
        match fragments.last_loss() {
            Some(loss) => self.of_test(loss),
            None if fragments.passed == 0 => self.of_primitives(primitives),
            None if self.renderer.written_buffers().next().is_none() => self.of_test(Loss::Mask),
            None => self.of_color(),
        }
    }

    fn of_primitives(&self, primitives: &Primitives) -> Cause {
        if primitives.total == 0 {
            return Cause::empty(match self.subject {
                Subject::Draw(draw) if !self.renderer.has_shader(Stage::Geometry) => {
                    format!("too few vertices for {}: the count is {}", name_in_use(draw.topology), draw.count)
                }
                _ => "the geometry shader emits no whole primitive".to_owned(),
            });
        }
        let count_of = |loss: &Loss| primitives.losses[*loss];
        if Loss::OF_PRIMITIVES.iter().map(count_of).sum::<u64>() < primitives.total {
            return Cause { kind: Kind::TooSmall, text: self.describe_no_coverage(primitives.bounds) };
        }
        let loss = Loss::OF_PRIMITIVES.into_iter().max_by_key(count_of).expect("there are such losses");
        let Some(LostVertex { position, plane }) = primitives.examples[loss as usize] else {
            return Cause { kind: Kind::OutOfSight(loss), text: "the pixels lie outside the framebuffer".to_owned() };
        };
        let share = format!("{} of {}", primitives.losses[loss], Count(primitives.total, "primitive"));
        let vertex = format!("a vertex has the clip coordinates {}", vector(&position));
        let [x, y, width, height] = self.renderer.vertex_state().viewport;
        let viewport = Rect { x0: x, y0: y, x1: x.saturating_add(width), y1: y.saturating_add(height) };
        let extent = self.renderer.extent();
        let (kind, text) = match (loss, plane) {
            (Loss::Culled, _) => (
                Kind::Stopped(loss),
                format!("{share} culled: {}", words::culling(&self.renderer.raster_state().polygons)),
            ),
            (Loss::NotFinite, _) => (Kind::Stopped(loss), format!("{share} not finite: {vertex}{}", self.hint())),
            (Loss::NoArea, _) => (Kind::Stopped(loss), format!("{share} without area: {vertex}{}", self.hint())),
            (_, Some(plane)) => {
                let place = match plane {
                    ClipPlane::Eye if position[3] == 0.0 => "as w is 0".to_owned(),
                    ClipPlane::Eye => "behind the eye".to_owned(),
                    ClipPlane::Near => "by the near plane".to_owned(),
                    ClipPlane::Far => "by the far plane".to_owned(),
                    ClipPlane::User(number) => format!("by GL_CLIP_PLANE{number} (GL_CLIP_DISTANCE{number})"),
                };
                (Kind::OutOfSight(loss), format!("{share} clipped {place}: {vertex}{}", self.hint()))
            }
            _ if viewport.intersect(extent).is_empty() => {
                let [viewport, extent] = [viewport, extent].map(words::rectangle);
                (Kind::State, format!("the viewport is {viewport}, which has no pixel of the framebuffer's {extent}"))
            }
            _ => {
                let viewport = words::rectangle(viewport);
                (Kind::OutOfSight(loss), format!("{share} outside the viewport ({viewport}): {vertex}"))
            }
        };
        Cause { kind, text }
    }

    fn describe_no_coverage(&self, bounds: Rect) -> String {
        let raster = self.renderer.raster_state();
        let state = self.renderer.fragment_state();
        let has_stipple = raster.polygons.stipple.is_some() || raster.lines.stipple.is_some();
        let masks_samples = state.sample_coverage.is_some() || state.sample_mask == 0;
        let reason = match (has_stipple, masks_samples) {
            (true, _) => "a stipple is enabled",
            (_, true) => "the sample coverage or the sample mask is enabled",
            _ => "they are too small or too thin, or just outside",
        };
        format!("the primitives within {} cover no pixel: {reason}", words::rectangle(bounds))
    }

    /// What may have made the positions wrong.
    fn hint(&self) -> String {
        let Subject::Draw(draw) = self.subject else { return String::new() };
        if !self.renderer.has_shader(Stage::Vertex) {
            let transform = self.renderer.transform();
            let matrices = [("projection", transform.projection), ("modelview", transform.modelview)];
            let faults = matrices.iter().filter_map(|(name, matrix)| match matrix.is_finite() {
                true => (matrix.determinant() == 0.0).then(|| format!("; the {name} matrix is singular")),
                false => Some(format!("; the {name} matrix is not finite")),
            });
            return faults.collect();
        }
        let lacks_array = |input: usize| draw.arrays.iter().all(|array| array.attribute != input);
        let inputs = self.circumstances.inputs.iter().filter(|(_, input)| lacks_array(*input));
        let inputs = inputs.map(|(name, input)| {
            let location = if *input == attribute::POSITION { 0 } else { input - attribute::GENERIC };
            format!("; no array is enabled for the input `{name}` at location {location}")
        });
        let matrices =
            self.circumstances.zero_matrices.iter().map(|name| format!("; the uniform `{name}` is all zero"));
        inputs.chain(matrices).collect()
    }

    fn of_test(&self, loss: Loss) -> Cause {
        let mut text = format!("fragments are stopped by {}", describe_test(self.renderer, loss));
        if let Some(Sample { arrival: Arrival { pixel: [x, y], color, depth, .. }, stored }) = &self.sample {
            let detail = match loss {
                Loss::Alpha => color.map(|color| format!("the alpha is {}", words::Number(color[3]))),
                Loss::Stencil => stored.stencil.map(|stencil| format!("the buffer holds {stencil}")),
                Loss::Depth => stored.depth.map(|stored| {
                    let origin = match self.cleared_depth {
                        Some(depth) => format!("was cleared to {}", number(depth)),
                        None => "was not cleared in this frame, or only with glDepthMask off".to_owned(),
                    };
                    format!("the depth {} meets {}, and the depth buffer {origin}", number(*depth), number(stored))
                }),
                _ => None,
            };
            text.extend(detail.map(|detail| format!(": at pixel {x},{y} {detail}")));
        }
        let prepares = loss == Loss::Mask && self.renderer.written_depth_and_stencil().next().is_some();
        Cause { kind: if prepares { Kind::Preparation } else { Kind::Stopped(loss) }, text }
    }

    /// For fragments that pass all tests and are written.
    fn of_color(&self) -> Cause {
        let colors = self.sample.as_ref().and_then(|sample| sample.arrival.color.zip(sample.stored.color));
        let (color, stored) = colors.unwrap_or_default();
        let state = self.renderer.fragment_state();
        let draw_buffer = self.renderer.written_buffers().next().map_or(0, |(_, output)| output);
        let mask = state.color_masks[usize::from(draw_buffer)];
        let differs = color.iter().zip(stored).take(3).any(|(new, old)| (new - old).abs() > 1.0 / 255.0);
        let keeper = words::merge(state, draw_buffer)
            .or_else(|| mask.contains(&false).then(|| format!("the colour mask {}", vector(&mask.map(u8::from)))));
        let [color, stored] = [color, stored].map(|color| vector(&color));
        if let Some(keeper) = keeper.filter(|_| differs) {
            let text = format!("fragments arrive with the colour {color}, but {keeper} keeps the pixels at {stored}");
            return Cause { kind: Kind::ExplainedColor, text };
        }
        let (kind, origin) = self.origin_of_color();
        Cause {
            kind,
            text: format!("fragments have the colour {color}, and the pixels are {stored} already: {origin}"),
        }
    }

    fn origin_of_color(&self) -> (Kind, String) {
        let has_shader = self.renderer.has_shader(Stage::Fragment);
        let textures = &self.circumstances.textures;
        let missing = textures.iter().find(|texture| has_shader && self.renderer.texture(texture.source).is_none());
        if let Some(texture) = missing {
            let text = match texture.name {
                0 => self.circumstances.describe_empty_unit(texture),
                _ => format!("{texture} is incomplete and reads as black"),
            };
            return (Kind::ExplainedColor, text);
        }
        let lighting = self.renderer.lighting().filter(|_| !self.renderer.has_shader(Stage::Vertex));
        let lights = lighting.map(|lighting| Count(lighting.lights.iter().flatten().count() as u64, "light"));
        let mut sources: Vec<_> =
            lights.map(|lights| format!("GL_LIGHTING with {lights} enabled")).into_iter().collect();
        sources.extend(textures.iter().map(ToString::to_string));
        sources.extend(self.renderer.fragment_state().fog.filter(|_| !has_shader).map(|_| "GL_FOG".to_owned()));
        let kind = if sources.is_empty() { Kind::PlainColor } else { Kind::ExplainedColor };
        sources.insert(0, if has_shader { "the fragment shader" } else { "the vertices' colour" }.to_owned());
        (kind, format!("it comes from {}", sources.join(" and ")))
    }
}
