//! Pixel transfer operations (3.6.5): scale and bias, shift and offset, and lookup tables.

use super::wide::saturate;

/// The modes of `glPixelTransfer` (table 3.2).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TransferModes {
    pub map_color: bool,
    pub map_stencil: bool,
    pub index_shift: i32,
    pub index_offset: i32,
    pub scale: [f32; 4],
    pub bias: [f32; 4],
    pub depth_scale: f32,
    pub depth_bias: f32,
}

impl Default for TransferModes {
    fn default() -> Self {
        Transfer::NONE.modes
    }
}

/// The tables of `glPixelMap` (table 3.3), in the order of their tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelMap {
    IToI,
    SToS,
    IToR,
    IToG,
    IToB,
    IToA,
    RToR,
    GToG,
    BToB,
    AToA,
}

impl PixelMap {
    /// Whether the table is addressed by the low bits of an index, so that its size is a power of two.
    pub const fn takes_index(self) -> bool {
        !matches!(self, Self::RToR | Self::GToG | Self::BToB | Self::AToA)
    }

    pub const fn gives_index(self) -> bool {
        matches!(self, Self::IToI | Self::SToS)
    }
}

/// An empty table stands for the initial one, so that a new context allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct PixelMaps([Vec<f32>; 10]);

impl PixelMaps {
    pub fn get(&self, map: PixelMap) -> &[f32] {
        match self.0[map as usize].as_slice() {
            [] => &[0.0],
            entries => entries,
        }
    }

    /// Entries that are colour components are clamped.
    pub fn set(&mut self, map: PixelMap, mut entries: Vec<f32>) {
        if !map.gives_index() {
            entries.iter_mut().for_each(|entry| *entry = saturate(*entry));
        }
        self.0[map as usize] = entries;
    }

    fn by_index(&self, map: PixelMap, index: f64) -> f32 {
        let entries = self.get(map);
        entries[index as i64 as usize & (entries.len() - 1)]
    }

    fn by_component(&self, map: PixelMap, component: f32) -> f32 {
        let entries = self.get(map);
        entries[(saturate(component) * (entries.len() - 1) as f32 + 0.5) as usize]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Transfer<'a> {
    pub modes: TransferModes,
    pub maps: &'a PixelMaps,
    /// Whether a copy between images takes sRGB codes for the linear values that they stand for.
    pub srgb: bool,
}

impl Transfer<'_> {
    /// Changes nothing.
    pub const NONE: Transfer<'static> = Transfer {
        modes: TransferModes {
            map_color: false,
            map_stencil: false,
            index_shift: 0,
            index_offset: 0,
            scale: [1.0; 4],
            bias: [0.0; 4],
            depth_scale: 1.0,
            depth_bias: 0.0,
        },
        maps: &PixelMaps([const { Vec::new() }; 10]),
        srgb: false,
    };

    pub fn keeps_colors(&self) -> bool {
        !self.modes.map_color && self.modes.scale == [1.0; 4] && self.modes.bias == [0.0; 4]
    }

    pub(super) fn keeps_depths(&self) -> bool {
        self.modes.depth_scale == 1.0 && self.modes.depth_bias == 0.0
    }

    pub(super) fn keeps_stencils(&self) -> bool {
        !self.modes.map_stencil && self.modes.index_shift == 0 && self.modes.index_offset == 0
    }

    pub(super) fn colors(&self, colors: &mut [[f32; 4]]) {
        if self.keeps_colors() {
            return;
        }
        let TransferModes { scale, bias, map_color, .. } = self.modes;
        for color in colors {
            *color = std::array::from_fn(|index| color[index] * scale[index] + bias[index]);
            if map_color {
                let maps = [PixelMap::RToR, PixelMap::GToG, PixelMap::BToB, PixelMap::AToA];
                *color = std::array::from_fn(|index| self.maps.by_component(maps[index], color[index]));
            }
        }
    }

    pub(super) fn depths(&self, depths: &mut [f64]) {
        if !self.keeps_depths() {
            let (scale, bias) = (f64::from(self.modes.depth_scale), f64::from(self.modes.depth_bias));
            depths.iter_mut().for_each(|depth| *depth = saturate(*depth * scale + bias));
        }
    }

    pub(super) fn stencils(&self, indices: &mut [f64]) {
        if self.keeps_stencils() {
            return;
        }
        for index in indices {
            *index = self.shift_and_offset(*index);
            if self.modes.map_stencil {
                *index = libm::round(self.maps.by_index(PixelMap::SToS, *index).into());
            }
        }
    }

    /// Colours made from indices are not scaled, biased or mapped again.
    pub(super) fn indices_to_colors(&self, indices: &[f64], colors: &mut [[f32; 4]]) {
        for (color, &index) in colors.iter_mut().zip(indices) {
            let index = self.shift_and_offset(index);
            *color = [PixelMap::IToR, PixelMap::IToG, PixelMap::IToB, PixelMap::IToA]
                .map(|map| self.maps.by_index(map, index));
        }
    }

    /// The whole part of the result. Indices have 32 bits to the left of the point.
    fn shift_and_offset(&self, index: f64) -> f64 {
        const RANGE: f64 = (1u64 << 32) as f64;
        let mut index = index;
        if self.modes.index_shift != 0 {
            index = libm::fmod(libm::scalbn(index, self.modes.index_shift.clamp(-64, 64)), RANGE);
        }
        libm::floor(index) + f64::from(self.modes.index_offset)
    }
}
