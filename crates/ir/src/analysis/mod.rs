//! What a back end must know to give values a home: how often each changes, and for how long it is needed.

mod bounds;
mod lifetimes;
mod rates;

use crate::shader::{Shader, Value};

/// How often a value must be computed, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rate {
    /// It depends on constants and uniforms alone.
    Draw,
    /// It is the same for all invocations that run its instruction together, as a loop's counter is.
    Batch,
    Lane,
}

/// One slot, or all slots of a variable that is indexed.
#[derive(Clone, Debug)]
pub struct Storage {
    pub slots: std::ops::Range<usize>,
    /// Never [`Rate::Draw`], and always [`Rate::Lane`] if it is indexed.
    pub rate: Rate,
    /// The position of a store that comes before every other access. Without one, it must start as zero.
    pub first_store: Option<usize>,
    /// The last position at which its contents matter.
    pub end: usize,
    /// The positions of all stores, in order.
    stores: Vec<usize>,
    pub is_indexed: bool,
}

pub struct Analysis {
    /// For each instruction, the rate of its result.
    rates: Vec<Rate>,
    /// For each instruction, the last position at which its result matters.
    ends: Vec<usize>,
    /// For each instruction, the most that its result can be as an unsigned integer.
    upper_bounds: Vec<u32>,
    storages: Vec<Storage>,
    /// For each load and store, the number of its storage.
    storage_numbers: Vec<Option<usize>>,
}

impl Analysis {
    pub fn new(shader: &Shader) -> Self {
        let block_ends = shader.block_ends();
        let (mut storages, storage_numbers) = lifetimes::storages(shader, &block_ends);
        let rates = rates::rates(shader, &block_ends, &mut storages, &storage_numbers);
        let ends = lifetimes::value_ends(shader, &block_ends);
        Self { rates, ends, upper_bounds: bounds::upper_bounds(shader), storages, storage_numbers }
    }

    pub fn rate(&self, position: usize) -> Rate {
        self.rates[position]
    }

    /// The last position at which the result of this instruction matters. An output's is the length of the code, and
    /// an input is taken to be there from the start.
    pub fn end(&self, position: usize) -> usize {
        self.ends[position]
    }

    pub fn storages(&self) -> &[Storage] {
        &self.storages
    }

    /// The place in [`Self::storages`] of what the load or store at this position reaches.
    pub fn storage_number(&self, position: usize) -> usize {
        self.storage_numbers[position].expect("the instruction is a load or a store")
    }

    /// Whether the storage keeps the value of the load at this position for as long as that is needed.
    pub fn outlasts_load(&self, position: usize) -> bool {
        let stores = &self.storages[self.storage_number(position)].stores;
        let next_store = stores.get(stores.partition_point(|&store| store < position));
        next_store.is_none_or(|&store| store >= self.ends[position])
    }

    /// The most that an index can be, taken as unsigned.
    pub fn upper_bound(&self, index: Value) -> u32 {
        self.upper_bounds[index.position()]
    }
}
