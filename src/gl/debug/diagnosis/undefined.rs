//! Reports what has one result here, but may have another on a real driver.

use std::sync::Arc;

use super::Diagnosis;
use super::words::name_of_stage;
use crate::gl::shader::BlockBuffer;
use glsl::Site;
use image::Rect;
use ir::{Hazard, Stage};
use render::Executable;
use render::pipeline::inspect::{Subject, TextureUse};
use render::pipeline::{Renderer, Shader};

/// The shaders that look for undefined behaviour in those of one program.
pub(crate) struct Checks {
    sites: Vec<Site>,
    /// One for each stage that has a site.
    executables: Vec<Arc<Executable>>,
    /// The site of each lookup, and its sampler slot.
    lookups: Vec<(u32, u32)>,
}

impl Checks {
    /// `None` if the program has no marks.
    pub fn new(linked: &glsl::Linked) -> Option<Arc<Self>> {
        if linked.sites.is_empty() {
            return None;
        }
        let shaders = [&linked.vertex, &linked.geometry, &linked.fragment].into_iter().flatten();
        let marked = shaders.filter(|shader| linked.sites.iter().any(|site| site.stage == shader.stage()));
        // The limit follows the program's own uniforms.
        let limit_word = linked.reflection.words.len() as u32;
        let with_checks = |shader| Arc::new(Executable::new(&ir::with_checks(shader, limit_word)));
        Some(Arc::new(Self {
            sites: linked.sites.clone(),
            executables: marked.clone().map(with_checks).collect(),
            lookups: marked.flat_map(ir::Shader::marked_lookups).collect(),
        }))
    }

    /// The site of each lookup and what it reads.
    fn lookups(&self) -> impl Iterator<Item = (&Site, TextureUse)> {
        self.lookups.iter().map(|&(site, slot)| {
            let site = &self.sites[site as usize];
            (site, TextureUse::SamplerSlot(site.stage, slot as usize))
        })
    }
}

/// A program's checks, with the values that a draw gives it.
pub(crate) struct ChecksOfDraw {
    pub checks: Arc<Checks>,
    pub uniforms: Vec<u32>,
    pub blocks: Vec<BlockBuffer>,
}

impl Diagnosis {
    /// Fragments are checked within `area`.
    pub(super) fn find_undefined(&mut self, renderer: &mut Renderer, subject: Subject, area: Rect) {
        if !area.is_empty() {
            self.find_feedback_loops(renderer);
        }
        let Some(ChecksOfDraw { checks, mut uniforms, blocks }) = self.circumstances.checks.take() else { return };
        let blocks: Vec<_> = blocks.iter().map(BlockBuffer::bytes).collect();
        let limit_word = uniforms.len();
        uniforms.push(0);
        let mut found = Vec::new();
        for executable in &checks.executables {
            uniforms[limit_word] = checks.sites.len() as u32;
            while let Ok(Some(site)) = self.inspector.check(
                renderer,
                subject,
                area,
                Shader { executable, uniforms: &uniforms, blocks: &blocks },
            ) && site < uniforms[limit_word]
            {
                found.push(&checks.sites[site as usize]);
                uniforms[limit_word] = site;
            }
        }
        for site in found.into_iter().rev() {
            let name = if site.name.is_empty() { "a value".to_owned() } else { format!("`{}`", site.name) };
            let text = match site.hazard {
                Hazard::Unwritten => format!("{name} is read before it is written"),
                Hazard::Index => format!("an index of {name} is out of range"),
                Hazard::Color => format!("a NaN or an infinity is written to the colour {name}"),
                Hazard::Derivative => format!("{name} takes a derivative in divergent control flow"),
                Hazard::Lookup => {
                    // Without mipmaps, and with one filter, no driver's result depends on the derivatives.
                    let mut sources = checks.lookups().filter(|(other, _)| *other == site);
                    if !sources.any(|(_, source)| renderer.texture(source).is_some_and(|used| used.needs_derivatives()))
                    {
                        continue;
                    }
                    "a texture lookup takes implicit derivatives in divergent control flow".to_owned()
                }
            };
            self.print_undefined(Some((site.stage, site.line)), &text);
        }
    }

    fn find_feedback_loops(&mut self, renderer: &Renderer) {
        let circumstances = &self.circumstances;
        let mut findings = Vec::new();
        for used in &circumstances.textures {
            if renderer.texture(used.source).is_some_and(|texture| renderer.draws_to(texture)) {
                let mut lookups = circumstances.checks.iter().flat_map(|of_draw| of_draw.checks.lookups());
                let site = lookups.find(|(_, source)| *source == used.source).map(|(site, _)| (site.stage, site.line));
                let framebuffer = circumstances.framebuffer;
                findings.push((site, format!("{used} is sampled while it is drawn to, in framebuffer {framebuffer}")));
            }
        }
        findings.iter().for_each(|(site, text)| self.print_undefined(*site, text));
    }

    fn print_undefined(&mut self, site: Option<(Stage, u32)>, text: &str) {
        let place = site.map_or_else(String::new, |(stage, line)| {
            format!("{}, {} shader, line {line}: ", self.circumstances.program(), name_of_stage(stage))
        });
        self.printer.print(format_args!("undefined: {place}{text}{}", self.circumstances.group));
    }
}
