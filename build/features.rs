//! Works out which contexts have each command and token, and writes the constants of `gl::Feature`.
//!
//! A version or an extension is cut into parts by the profiles that have its members: `GL_VERSION_1_1` has one part
//! for `glDrawArrays` and another for `glVertexPointer`. A part is one bit. A context is the set of parts that it has,
//! and a command or token is the set of parts that provide it.

use std::collections::{BTreeMap, BTreeSet};

use crate::registry::{Feature, PROFILES, Profiles, Registry};

/// The lowest version that a context of each of the [`PROFILES`] can have.
const LOWEST_VERSIONS: [(u8, u8); PROFILES.len()] = [(1, 1), (1, 1), (1, 1), (2, 0)];

/// Numbers of parts, of which any one provides something.
pub type Providers = BTreeSet<usize>;

pub struct Availability<'a> {
    parts: Vec<(&'a Feature, Profiles)>,
    members: BTreeMap<&'a str, Providers>,
    /// The sets that are tested with one bit, which is their index here. Every context meets the first.
    requirements: Vec<Providers>,
}

impl<'a> Availability<'a> {
    pub fn new(registry: &'a Registry) -> Self {
        let mut parts = Vec::new();
        let mut members = BTreeMap::<_, Providers>::new();
        for feature in &registry.features {
            let first = parts.len();
            parts.push((feature, feature.profiles));
            for (member, profiles) in &feature.members {
                let known = (first..parts.len()).find(|&part| parts[part].1 == *profiles);
                let part = known.unwrap_or_else(|| {
                    parts.push((feature, *profiles));
                    parts.len() - 1
                });
                members.entry(member.as_str()).or_default().insert(part);
            }
        }
        let everything = (0..parts.len()).collect();
        Self { parts, members, requirements: vec![everything] }
    }

    /// What provides a command or token. It is empty for one that none of our features has.
    pub fn providers(&self, member: &str) -> Providers {
        self.members.get(member).cloned().unwrap_or_default()
    }

    /// Whether every context that can be made has one of the parts.
    pub fn is_universal(&self, providers: &Providers) -> bool {
        LOWEST_VERSIONS.iter().enumerate().all(|(bit, &lowest)| {
            providers.iter().map(|&part| self.parts[part]).any(|(feature, profiles)| {
                profiles >> bit & 1 != 0 && feature.version.is_some_and(|version| version <= lowest)
            })
        })
    }

    /// The number of the `gl::Requirement` that stands for a set.
    pub fn requirement(&mut self, providers: &Providers) -> usize {
        if providers.is_empty() || self.is_universal(providers) {
            return 0;
        }
        self.requirements.iter().position(|known| known == providers).unwrap_or_else(|| {
            self.requirements.push(providers.clone());
            self.requirements.len() - 1
        })
    }

    /// A set as a Rust expression.
    pub fn expression(&self, providers: &Providers) -> String {
        let mut words = vec![0u64; self.parts.len().div_ceil(64)];
        providers.iter().for_each(|part| words[part / 64] |= 1 << (part % 64));
        format!("Feature({words:?})")
    }

    fn matching(&self, is_member: impl Fn(&Feature, Profiles) -> bool) -> String {
        let numbers = (0..self.parts.len()).filter(|&part| is_member(self.parts[part].0, self.parts[part].1));
        self.expression(&numbers.collect())
    }

    /// Comes last, when all requirements have been asked for.
    pub fn source(&self, registry: &Registry) -> String {
        let mut constants = String::new();
        for Feature { name, .. } in &registry.features {
            let parts = self.matching(|feature, _| feature.name == *name);
            constants += &format!("    pub const {}: Feature = {parts};\n", &name["GL_".len()..]);
        }
        for (bit, (_, _, name)) in PROFILES.iter().enumerate() {
            let parts = self.matching(|_, profiles| profiles >> bit & 1 != 0);
            constants += &format!("    pub const {name}: Feature = {parts};\n");
        }
        let row = |Feature { name, version, .. }: &Feature| {
            format!("    Named {{ name: {name:?}, version: {version:?}, parts: Feature::{} }},\n", &name["GL_".len()..])
        };
        let rows: String = registry.features.iter().map(row).collect();
        let requirements: String = self.requirements.iter().map(|set| self.expression(set) + ",\n").collect();
        format!(
            "const WORDS: usize = {};\n\
             #[expect(non_upper_case_globals, reason = \"they are the registry's\")]\n\
             impl Feature {{\n{constants}}}\n\
             static NAMED: [Named; {}] = [\n{rows}];\n\
             const REQUIREMENT_COUNT: usize = {};\n\
             static REQUIREMENTS: [Feature; REQUIREMENT_COUNT] = [\n{requirements}];\n",
            self.parts.len().div_ceil(64),
            registry.features.len(),
            self.requirements.len(),
        )
    }
}
