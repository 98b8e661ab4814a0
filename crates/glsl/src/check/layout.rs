//! Layout qualifiers (section 4.3.8).

use ir::{InputPrimitive, OutputPrimitive};

use super::Checker;
use crate::Stage;
use crate::language::availability::ALWAYS;
use crate::language::keywords::Qualifier;
use crate::language::{Availability, feature};
use crate::log::error;
use crate::source::Position;
use crate::syntax::tree::{self as syntax, LayoutItem};
use crate::unit::{FragCoordLayout, Packing, StageLayout};

/// What a layout qualifier stands before.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Site {
    Attribute,
    FragmentOutput,
    FragCoord,
    UniformBlock,
    UniformMember,
    GeometryInput,
    GeometryOutput,
    Other,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    pub location: Option<u32>,
    pub index: Option<u32>,
    pub frag_coord: FragCoordLayout,
    pub packing: Packing,
    pub is_row_major: bool,
    pub stage: StageLayout,
}

#[derive(Clone, Copy)]
enum Setting {
    Location,
    Index,
    OriginUpperLeft,
    PixelCenterInteger,
    Packing(Packing),
    RowMajor(bool),
    Input(InputPrimitive),
    Output(OutputPrimitive),
    MaxVertices,
}

const MATRICES: &[Site] = &[Site::UniformBlock, Site::UniformMember];

#[rustfmt::skip]
static SETTINGS: &[(&str, Setting, &[Site], Availability)] = &[
    ("location", Setting::Location, &[Site::Attribute, Site::FragmentOutput], feature::LOCATIONS),
    ("index", Setting::Index, &[Site::FragmentOutput], feature::OUTPUT_INDICES),
    ("origin_upper_left", Setting::OriginUpperLeft, &[Site::FragCoord], feature::FRAG_COORD_LAYOUT),
    ("pixel_center_integer", Setting::PixelCenterInteger, &[Site::FragCoord], feature::FRAG_COORD_LAYOUT),
    ("shared", Setting::Packing(Packing::Shared), &[Site::UniformBlock], feature::UNIFORM_BLOCKS),
    ("packed", Setting::Packing(Packing::Packed), &[Site::UniformBlock], feature::UNIFORM_BLOCKS),
    ("std140", Setting::Packing(Packing::Std140), &[Site::UniformBlock], feature::UNIFORM_BLOCKS),
    ("row_major", Setting::RowMajor(true), MATRICES, feature::UNIFORM_BLOCKS),
    ("column_major", Setting::RowMajor(false), MATRICES, feature::UNIFORM_BLOCKS),
    ("points", Setting::Input(InputPrimitive::Points), &[Site::GeometryInput], ALWAYS),
    ("lines", Setting::Input(InputPrimitive::Lines), &[Site::GeometryInput], ALWAYS),
    ("lines_adjacency", Setting::Input(InputPrimitive::LinesAdjacency), &[Site::GeometryInput], ALWAYS),
    ("triangles", Setting::Input(InputPrimitive::Triangles), &[Site::GeometryInput], ALWAYS),
    ("triangles_adjacency", Setting::Input(InputPrimitive::TrianglesAdjacency), &[Site::GeometryInput], ALWAYS),
    ("points", Setting::Output(OutputPrimitive::Points), &[Site::GeometryOutput], ALWAYS),
    ("line_strip", Setting::Output(OutputPrimitive::LineStrip), &[Site::GeometryOutput], ALWAYS),
    ("triangle_strip", Setting::Output(OutputPrimitive::TriangleStrip), &[Site::GeometryOutput], ALWAYS),
    ("max_vertices", Setting::MaxVertices, &[Site::GeometryOutput], ALWAYS),
];

impl Layout {
    /// Gives the end of a sentence about the setting if it is wrong.
    fn apply(&mut self, setting: Setting, value: Option<u32>) -> Result<(), &'static str> {
        let mut is_repeated = false;
        match (setting, value) {
            (_, Some(value)) if value.cast_signed() < 0 => return Err("has too large a value"),
            (Setting::Index, Some(2..)) => return Err("can only be 0 or 1"),
            (Setting::Location, Some(value)) => is_repeated = self.location.replace(value).is_some(),
            (Setting::Index, Some(value)) => is_repeated = self.index.replace(value).is_some(),
            (Setting::MaxVertices, Some(value)) => is_repeated = self.stage.max_vertices.replace(value).is_some(),
            (Setting::Location | Setting::Index | Setting::MaxVertices, None) => return Err("needs a value"),
            (_, Some(_)) => return Err("takes no value"),
            (Setting::OriginUpperLeft, None) => self.frag_coord.origin_upper_left = true,
            (Setting::PixelCenterInteger, None) => self.frag_coord.pixel_center_integer = true,
            (Setting::Packing(packing), None) => self.packing = packing,
            (Setting::RowMajor(is_row_major), None) => self.is_row_major = is_row_major,
            (Setting::Input(primitive), None) => is_repeated = self.stage.input.replace(primitive).is_some(),
            (Setting::Output(primitive), None) => is_repeated = self.stage.output.replace(primitive).is_some(),
        }
        if is_repeated { Err("sets what this qualifier has set already") } else { Ok(()) }
    }
}

impl StageLayout {
    /// Adds what another declaration says, or names what the two disagree on.
    pub(crate) fn merge(&mut self, other: Self) -> Result<(), &'static str> {
        fn agrees<T: Copy + PartialEq>(kept: &mut Option<T>, new: Option<T>) -> bool {
            new.is_none_or(|new| *kept.get_or_insert(new) == new)
        }
        if !agrees(&mut self.input, other.input) {
            Err("the input primitive")
        } else if !agrees(&mut self.output, other.output) {
            Err("the output primitive")
        } else if !agrees(&mut self.max_vertices, other.max_vertices) {
            Err("`max_vertices`")
        } else if !agrees(&mut self.frag_coord, other.frag_coord) {
            Err("the layout of `gl_FragCoord`")
        } else {
            Ok(())
        }
    }
}

impl Checker<'_> {
    /// `layout` after the items have changed it, from left to right.
    pub(super) fn layout(&mut self, items: &[LayoutItem], site: Site, mut layout: Layout) -> Layout {
        let ignores_case = self.language.has(feature::LAYOUTS_IGNORE_CASE);
        for &LayoutItem { name, value } in items {
            let text = &self.unit.names[name.symbol];
            let is_named = |known: &str| known == text || ignores_case && known.eq_ignore_ascii_case(text);
            let mut named = SETTINGS.iter().filter(|(known, ..)| is_named(known)).peekable();
            let is_known = named.peek().is_some();
            let fault = match named.find(|(_, _, sites, _)| sites.contains(&site)) {
                None if is_known => Some("cannot be used on this declaration".to_owned()),
                None => Some("does not exist".to_owned()),
                Some(&(.., availability)) if !self.language.has(availability) => {
                    Some(self.language.explain([availability]))
                }
                Some(&(_, setting, ..)) => layout.apply(setting, value).err().map(str::to_owned),
            };
            if let Some(fault) = fault {
                error!(self.log, name.position, "the layout `{text}` {fault}");
            }
        }
        layout
    }

    /// Qualifiers with nothing after them.
    #[inline(never)]
    pub(super) fn default_layout(&mut self, written: &syntax::Qualifiers, position: Position) -> Option<()> {
        let is_geometry = self.language.stage == Stage::Geometry;
        let site = match written.words[..] {
            _ if !self.scopes.is_global() => Site::Other,
            [(Qualifier::Layout, _), (Qualifier::Uniform, _)] => Site::UniformBlock,
            [(Qualifier::Layout, _), (Qualifier::In, _)] if is_geometry => Site::GeometryInput,
            [(Qualifier::Layout, _), (Qualifier::Out, _)] if is_geometry => Site::GeometryOutput,
            _ => Site::Other,
        };
        match site {
            Site::Other => return self.fail(position, |_| "these qualifiers need a type after them".to_owned()),
            Site::UniformBlock => self.block_defaults = self.layout(&written.layout, site, self.block_defaults),
            _ => {
                let layout = self.layout(&written.layout, site, Layout::default()).stage;
                let limit = self.language.offered.limits.geometry_output_vertices;
                if layout.max_vertices.is_some_and(|count| count > limit) {
                    error!(
                        self.log,
                        position, "`max_vertices` is over GL_MAX_GEOMETRY_OUTPUT_VERTICES, which is {limit}"
                    );
                }
                let had_input = self.unit.layout.input.is_some();
                self.add_to_stage_layout(layout, position)?;
                if let Some(input) = layout.input.filter(|_| !had_input) {
                    self.size_earlier_inputs(input.vertices() as u32, position);
                }
            }
        }
        Some(())
    }

    pub(super) fn add_to_stage_layout(&mut self, layout: StageLayout, position: Position) -> Option<()> {
        let Err(what) = self.unit.layout.merge(layout) else { return Some(()) };
        self.fail(position, |_| format!("{what} differs from an earlier declaration"))
    }
}
