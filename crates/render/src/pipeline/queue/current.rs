//! The values of the attributes that have no array.
//!
//! They are compared at every draw, so they are kept in three groups, of which a draw compares only those that it reads.

use super::versions::{Version, Versions};
use crate::pipeline::input::Attributes;
use crate::pipeline::input::attribute::{COUNT, GENERIC, GENERICS, MATERIAL};
use image::OutOfMemory;

type Values<const N: usize> = [[f32; 4]; N];

#[derive(Clone, Copy, Default, PartialEq)]
pub struct CurrentVersions {
    conventional: Version,
    generic: Version,
    material: Version,
}

#[derive(Default)]
pub struct CurrentValues {
    conventional: Versions<Values<GENERIC>>,
    generic: Versions<Values<GENERICS>>,
    material: Versions<Values<{ COUNT - MATERIAL }>>,
}

#[inline(always)]
fn set<const N: usize>(group: &mut Versions<Values<N>>, values: &[[f32; 4]]) {
    let values: &Values<N> = values.first_chunk().expect("each group is a part of the attributes");
    // As bytes, which is faster than as floats, and tells -0 from 0.
    if bytemuck::bytes_of(group.current()) != bytemuck::bytes_of(values) {
        group.replace(*values);
    }
}

impl CurrentValues {
    #[inline]
    pub fn set(&mut self, values: &Attributes, reads_generics: bool, reads_materials: bool) {
        set(&mut self.conventional, &values[..]);
        if reads_generics {
            set(&mut self.generic, &values[GENERIC..]);
        }
        if reads_materials {
            set(&mut self.material, &values[MATERIAL..]);
        }
    }

    #[inline]
    pub(super) fn save(&mut self, bytes: &mut usize) -> Result<CurrentVersions, OutOfMemory> {
        Ok(CurrentVersions {
            conventional: self.conventional.save(bytes)?,
            generic: self.generic.save(bytes)?,
            material: self.material.save(bytes)?,
        })
    }

    #[inline(always)]
    pub fn get(&self, versions: CurrentVersions, attribute: usize) -> &[f32; 4] {
        match attribute {
            ..GENERIC => &self.conventional[versions.conventional][attribute],
            GENERIC..MATERIAL => &self.generic[versions.generic][attribute - GENERIC],
            MATERIAL.. => &self.material[versions.material][attribute - MATERIAL],
        }
    }

    pub(super) fn reset(&mut self) {
        self.conventional.reset();
        self.generic.reset();
        self.material.reset();
    }
}
