//! What a transformed vertex holds: only what the draw's fragments will read.
//!
//! A vertex is a row of groups of four words, and each word is the slot of one scalar. The first group is the position:
//! window x and y in subpixels, window z, and 1/w. The varyings follow, and after them the colours of back faces.
//!
//! The layout is all that the two stages know of each other. The vertex stage writes each value to the slot of its
//! name, and the fragment stage reads it from there, so either may be a shader while the other is fixed.

use std::num::NonZeroU8;
use std::ops::Range;

use super::state::TEXTURE_UNITS;
use ir::Varying;

/// The words in a group.
pub const GROUP_SIZE: usize = 4;

/// A face of a polygon. Points and lines show their front.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Front,
    Back,
}

/// A group of a vertex, other than the position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group(NonZeroU8);

impl Group {
    /// Its offset from the start of a vertex.
    #[inline(always)]
    pub fn offset(self) -> usize {
        self.0.get().into()
    }

    /// Its number among the varyings.
    #[inline(always)]
    pub fn varying(self) -> usize {
        self.offset() - 1
    }
}

/// Where one scalar of a vertex lies.
#[derive(Clone, Copy)]
pub struct Slot {
    /// For a back colour, this is the group of the front one.
    pub group: Group,
    pub component: usize,
    pub side: Side,
}

impl Slot {
    /// One of the scalars that fill a range of varyings, if there are that many.
    #[inline]
    fn among(mut varyings: Range<u8>, scalar: usize) -> Option<Self> {
        let group = Group(NonZeroU8::MIN.saturating_add(varyings.nth(scalar / GROUP_SIZE)?));
        Some(Self { group, component: scalar % GROUP_SIZE, side: Side::Front })
    }
}

/// A set of the parts of a vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts {
    pub color: bool,
    pub secondary: bool,
    /// Whether back faces have colours of their own.
    pub two_sided: bool,
    pub fog_and_size: bool,
    /// A bit for each unit whose texture coordinates are wanted.
    pub units: u8,
    /// Whether the primitive's number or layer is wanted.
    pub ids: bool,
    /// The groups that clip distances fill.
    pub clip_groups: u8,
    /// The groups that a fragment shader's own varyings fill.
    pub user_groups: u8,
}

impl Parts {
    /// All that a fixed-function vertex has for one side.
    pub const FIXED_FUNCTION: Self = Self {
        color: true,
        secondary: true,
        two_sided: false,
        fog_and_size: true,
        units: u8::MAX,
        ids: false,
        clip_groups: 0,
        user_groups: 0,
    };

    /// Adds the part that holds a varying.
    pub fn add(&mut self, varying: Varying) {
        match varying {
            Varying::Color(_) => self.color = true,
            Varying::SecondaryColor(_) => self.secondary = true,
            Varying::BackColor(_) => self.two_sided = true,
            Varying::BackSecondaryColor(_) => {
                self.two_sided = true;
                self.secondary = true;
            }
            Varying::FogCoord => self.fog_and_size = true,
            Varying::ClipDistance(plane) => self.clip_groups = self.clip_groups.max(plane / GROUP_SIZE as u8 + 1),
            Varying::TexCoord { set, .. } => self.units |= 1 << set,
            Varying::User(slot) => {
                let groups = u8::try_from(usize::from(slot) / GROUP_SIZE + 1).expect("the linker limits the varyings");
                self.user_groups = self.user_groups.max(groups);
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VertexLayout {
    pub color: Option<Group>,
    pub secondary: Option<Group>,
    /// The fog coordinate in [`Self::FOG`], and the point size in [`Self::SIZE`].
    pub fog_and_size: Option<Group>,
    pub tex_coords: [Option<Group>; TEXTURE_UNITS],
    /// A bit for each unit that has coordinates.
    pub units: u8,
    /// The integers [`Self::PRIMITIVE_ID`] and [`Self::LAYER`]. Only those of the provoking vertex count.
    pub ids: Option<Group>,
    /// The number of the first varying that the fixed-function stage does not have.
    first_of_shaders: u8,
    /// The number of the first varying of clip distances. They reach up to the next field.
    first_clip: u8,
    /// The number of the first varying that a shader has declared.
    first_user: u8,
    varyings: u8,
    /// How many of the varyings are colours. They come first.
    colors: u8,
    /// From the group of a front colour to that of its back colour; 0 if they are the same.
    to_back: u8,
}

impl VertexLayout {
    pub const FOG: usize = 0;
    pub const SIZE: usize = 1;
    pub const PRIMITIVE_ID: usize = 0;
    pub const LAYER: usize = 1;

    pub fn new(parts: Parts) -> Self {
        let mut varyings = 0;
        let mut add = |wanted: bool| {
            varyings += u8::from(wanted);
            NonZeroU8::new(varyings).filter(|_| wanted).map(Group)
        };
        let color = add(parts.color);
        let secondary = add(parts.secondary);
        let fog_and_size = add(parts.fog_and_size);
        let tex_coords = std::array::from_fn(|unit| add(parts.units >> unit & 1 != 0));
        let ids = add(parts.ids);
        let first_clip = varyings;
        let first_of_shaders = first_clip - u8::from(parts.ids);
        let first_user = first_clip + parts.clip_groups;
        let varyings = first_user + parts.user_groups;
        let colors = u8::from(parts.color) + u8::from(parts.secondary);
        let to_back = if parts.two_sided && colors > 0 { varyings } else { 0 };
        Self {
            color,
            secondary,
            fog_and_size,
            tex_coords,
            units: parts.units,
            ids,
            first_of_shaders,
            first_clip,
            first_user,
            varyings,
            colors,
            to_back,
        }
    }

    /// The size of a vertex.
    #[inline(always)]
    pub fn groups(&self) -> usize {
        1 + self.varyings() + if self.is_two_sided() { self.colors() } else { 0 }
    }

    /// The number of groups that are interpolated.
    #[inline(always)]
    pub fn varyings(&self) -> usize {
        self.varyings.into()
    }

    /// The number of leading varyings that are colours.
    #[inline(always)]
    pub fn colors(&self) -> usize {
        self.colors.into()
    }

    #[inline(always)]
    pub fn is_two_sided(&self) -> bool {
        self.to_back != 0
    }

    /// The sides that have colours of their own.
    #[inline(always)]
    pub fn sides(&self) -> &'static [Side] {
        if self.is_two_sided() { &[Side::Front, Side::Back] } else { &[Side::Front] }
    }

    /// What to add to the offset of a colour's group, to get that colour for one side.
    #[inline(always)]
    pub fn side_offset(&self, side: Side) -> usize {
        match side {
            Side::Front => 0,
            Side::Back => self.to_back.into(),
        }
    }

    /// The offset in a vertex of the group that gives one side a varying.
    #[inline(always)]
    pub fn varying_offset(&self, varying: usize, side: Side) -> usize {
        1 + varying + if varying < self.colors() { self.side_offset(side) } else { 0 }
    }

    /// The coordinates of one of [`Self::units`].
    #[inline(always)]
    pub fn unit_group(&self, unit: usize) -> Group {
        self.tex_coords[unit].expect("each of the layout's units has a group")
    }

    /// Whether the group at this offset is a colour, of either side.
    #[inline(always)]
    pub fn is_color(&self, offset: usize) -> bool {
        (1..=self.colors()).contains(&offset) || offset > self.varyings()
    }

    /// The offsets of the groups that the fixed-function stage has no values for.
    #[inline(always)]
    pub fn shader_offsets(&self) -> Range<usize> {
        1 + usize::from(self.first_of_shaders)..1 + self.varyings()
    }

    #[inline(always)]
    pub fn has_clip_distances(&self) -> bool {
        self.first_clip < self.first_user
    }

    /// The slot of a varying, if the vertex has one for it.
    #[inline]
    pub fn slot(&self, varying: Varying) -> Option<Slot> {
        let back = |group: Option<Group>| group.filter(|_| self.is_two_sided());
        let (group, component, side) = match varying {
            Varying::Color(component) => (self.color, component.into(), Side::Front),
            Varying::SecondaryColor(component) => (self.secondary, component.into(), Side::Front),
            Varying::BackColor(component) => (back(self.color), component.into(), Side::Back),
            Varying::BackSecondaryColor(component) => (back(self.secondary), component.into(), Side::Back),
            Varying::ClipDistance(plane) => return Slot::among(self.first_clip..self.first_user, plane.into()),
            Varying::FogCoord => (self.fog_and_size, Self::FOG, Side::Front),
            Varying::TexCoord { set, component } => (self.tex_coords[usize::from(set)], component.into(), Side::Front),
            Varying::User(slot) => return Slot::among(self.first_user..self.varyings, slot.into()),
        };
        Some(Slot { group: group?, component, side })
    }
}
