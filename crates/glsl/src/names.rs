//! Spellings of identifiers and numbers, each stored once.

use std::hash::BuildHasher;
use std::ops::{Index, Range};

use foldhash::fast::FixedState;
use hashbrown::HashTable;

/// A spelling in [`Names`]. Symbols are numbered from 0, so tables can be indexed by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) type Map<K, V> = hashbrown::HashMap<K, V, FixedState>;
pub(crate) type Set<K> = hashbrown::HashSet<K, FixedState>;

#[derive(Default)]
pub(crate) struct Names {
    text: String,
    spellings: Vec<Range<usize>>,
    symbols: HashTable<Symbol>,
}

impl Names {
    pub fn intern(&mut self, name: &str) -> Symbol {
        let hash = |name: &str| FixedState::default().hash_one(name);
        let spelling = |symbol: &Symbol| &self.text[self.spellings[symbol.index()].clone()];
        if let Some(&symbol) = self.symbols.find(hash(name), |symbol| spelling(symbol) == name) {
            return symbol;
        }
        let symbol = Symbol(self.spellings.len() as u32);
        self.symbols.insert_unique(hash(name), symbol, |symbol| hash(spelling(symbol)));
        self.spellings.push(self.text.len()..self.text.len() + name.len());
        self.text.push_str(name);
        symbol
    }

    /// Every spelling, in the order of their symbols.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.spellings.iter().map(|range| &self.text[range.clone()])
    }
}

impl Index<Symbol> for Names {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.text[self.spellings[symbol.index()].clone()]
    }
}
