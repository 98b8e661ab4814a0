//! The Khronos registry with our additions to it: every command and token, and what our features require of them.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::{Document, Node};

/// What the registry lacks.
const ADDITIONS: &str = include_str!("additions.xml");

/// An API and a profile of it, as the registry names them, and the name of the `Feature` constant for what they have.
pub const PROFILES: [(&str, &str, &str); 4] = [
    ("gl", "compatibility", "IN_COMPATIBILITY_PROFILE"),
    ("gl", "core", "IN_CORE_PROFILE"),
    ("gles1", "common", "IN_ES_1"),
    ("gles2", "", "IN_ES_2"),
];

/// A bit for each row of [`PROFILES`].
pub type Profiles = u8;

pub const COMPATIBILITY: Profiles = 1 << 0;
pub const CORE: Profiles = 1 << 1;
pub const ES_1: Profiles = 1 << 2;
pub const ES_2: Profiles = 1 << 3;

/// A C type: `base` behind a number of pointers.
#[derive(Clone)]
pub struct CType {
    pub base: String,
    /// Whether each pointer is to const, from the innermost.
    pub pointers: Vec<bool>,
}

impl CType {
    fn parse(declaration: Node) -> Self {
        let parts = declaration.children().filter(|part| !part.has_tag_name("name"));
        let text: String = parts.filter_map(|part| part.text()).collect();
        let mut levels: Vec<&str> = text.split('*').collect();
        let base = match levels[0].replace("const", "").trim() {
            "GLhandleARB" => "GLuint".to_owned(),
            other => other.trim_end_matches("ARB").trim_end_matches("KHR").to_owned(),
        };
        levels.pop();
        Self { base, pointers: levels.iter().map(|level| level.contains("const")).collect() }
    }

    pub fn is_pointer(&self) -> bool {
        !self.pointers.is_empty()
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.base.as_str(), "GLfixed" | "GLclampx")
    }

    pub fn is_output(&self) -> bool {
        self.pointers.first() == Some(&false)
    }

    pub fn rust(&self) -> String {
        let base = match self.base.as_str() {
            "void" if self.is_pointer() => "c_void",
            "void" => "()",
            other => other,
        };
        let behind = |inner, &constant: &bool| format!("*{} {inner}", if constant { "const" } else { "mut" });
        self.pointers.iter().fold(base.to_owned(), behind)
    }
}

pub struct Parameter {
    pub name: String,
    pub c_type: CType,
    /// The key in [`Registry::groups`] of the tokens that it takes, where the registry says.
    pub group: Option<String>,
    /// The elements behind a pointer, such as `4` or `count*4`.
    length: Option<String>,
}

impl Parameter {
    /// The number of elements behind a pointer, if it is always the same.
    pub fn fixed_length(&self) -> Option<usize> {
        self.length.as_ref()?.parse().ok()
    }

    /// How many elements lie behind a pointer for each one that its count says.
    pub fn width(&self) -> usize {
        let factor = self.length.as_ref().and_then(|length| length.split_once('*'));
        factor.map_or(1, |(_, factor)| factor.parse().expect("a count is multiplied by a number"))
    }
}

pub struct Command {
    pub result: CType,
    pub parameters: Vec<Parameter>,
    pub alias: Option<String>,
}

/// A version or an extension.
pub struct Feature {
    pub name: String,
    /// The major and minor number of a version.
    pub version: Option<(u8, u8)>,
    /// The profiles that can have it.
    pub profiles: Profiles,
    /// Its commands and tokens, each with the profiles in which it provides them.
    pub members: Vec<(String, Profiles)>,
}

impl Feature {
    pub fn commands(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|(name, _)| name.as_str()).filter(|name| !name.starts_with("GL_"))
    }

    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|(name, _)| name.as_str()).filter(|name| name.starts_with("GL_"))
    }
}

pub struct Registry {
    /// Our versions, then our extensions.
    pub features: Vec<Feature>,
    pub commands: BTreeMap<String, Command>,
    /// The commands of some features that we lack.
    pub other_commands: BTreeSet<String>,
    /// The commands of every version of OpenGL, those after ours too.
    pub version_commands: BTreeSet<String>,
    /// Each token's value as the registry spells it.
    pub tokens: BTreeMap<String, String>,
    pub groups: BTreeMap<String, Vec<String>>,
}

impl Registry {
    /// `supported` are our versions, then our extensions, each with the profiles that have it. `others` are features
    /// that we lack.
    pub fn load(supported: &[(String, Profiles)], others: &[&str]) -> Self {
        let xml = std::str::from_utf8(khronos_api::GL_XML).expect("the registry is UTF-8");
        let documents = [xml.trim_start_matches('\u{feff}'), ADDITIONS].map(|xml| Document::parse(xml).expect("XML"));
        let sections = |tag| documents.iter().flat_map(move |document| children(document.root_element(), tag));
        let rows = |section, tag| sections(section).flat_map(move |section| children(section, tag));

        // The few tokens that differ between APIs have their value for desktop OpenGL.
        let tokens = rows("enums", "enum").filter(|token| token.attribute("api").is_none_or(|api| api == "gl"));
        let tokens = tokens.filter_map(|token| Some((name(token), token.attribute("value")?.to_owned())));
        let groups = rows("groups", "group").map(|group| (name(group), children(group, "enum").map(name).collect()));
        let blocks: Vec<_> = sections("feature").chain(rows("extensions", "extension")).collect();
        let others = blocks.iter().filter(|block| block.attribute("name").is_some_and(|name| others.contains(&name)));
        let other_rows = others.flat_map(|block| children(*block, "require"));
        let versions = sections("feature").filter(|block| block.attribute("api") == Some("gl"));
        let version_rows = versions.flat_map(|block| children(block, "require"));
        Self {
            version_commands: version_rows.flat_map(|row| children(row, "command")).map(name).collect(),
            other_commands: other_rows.flat_map(|row| children(row, "command")).map(name).collect(),
            features: features(supported, &blocks),
            commands: rows("commands", "command").map(command).collect(),
            tokens: tokens.collect(),
            groups: groups.collect(),
        }
    }

    pub fn value(&self, token: &str) -> u64 {
        let text = self.tokens.get(token).unwrap_or_else(|| panic!("{token} is not in the registry"));
        text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u64::from_str_radix(hex, 16)).expect("a number")
    }
}

/// The commands of EGL's or GLX's registry: those of its versions, and all.
pub fn interface_commands(xml: &[u8]) -> (BTreeSet<String>, BTreeSet<String>) {
    let xml = std::str::from_utf8(xml).expect("the registry is UTF-8");
    let document = Document::parse(xml.trim_start_matches('\u{feff}')).expect("XML");
    let required_by = |tag| {
        let blocks = document.descendants().filter(|node| node.has_tag_name(tag));
        let rows = blocks.flat_map(|block| children(block, "require"));
        rows.flat_map(|row| children(row, "command")).map(name).collect::<BTreeSet<_>>()
    };
    let of_versions = required_by("feature");
    let all = &of_versions | &required_by("extension");
    (of_versions, all)
}

fn children<'a>(parent: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

fn name(node: Node) -> String {
    let child = || node.children().find(|child| child.has_tag_name("name"))?.text();
    node.attribute("name").or_else(child).expect("a name").to_owned()
}

/// The profiles that the attributes `api`, `profile` and `supported` of a node allow.
fn profiles_of(node: Node) -> Profiles {
    let allows = |&(api, profile, _): &(&str, &str, &str)| {
        node.attribute("api").is_none_or(|only| only == api)
            && node.attribute("profile").is_none_or(|only| only == profile)
            && node.attribute("supported").is_none_or(|list| list.split('|').any(|item| item == api))
    };
    PROFILES.iter().enumerate().map(|(bit, row)| Profiles::from(allows(row)) << bit).sum()
}

/// The commands and tokens under the `<require>` or `<remove>` rows of a block, each with its row and that row's profiles.
fn listed<'a>(block: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = (String, Node<'a, 'a>, Profiles)> {
    children(block, tag).flat_map(move |row| {
        // The registry gives KHR_debug to OpenGL ES 1 without a row for it. The names are those of 2.0.
        let is_shared = block.attribute("name") == Some("GL_KHR_debug") && row.attribute("api") == Some("gles2");
        let profiles = profiles_of(block) & (profiles_of(row) | if is_shared { ES_1 } else { 0 });
        let members = children(row, "enum").chain(children(row, "command")).map(name);
        // The macros with which headers announce a version are not tokens.
        members.filter(|member| !member.starts_with("GL_VERSION_ES_")).map(move |member| (member, row, profiles))
    })
}

/// The name that a command or token of an extension has in a version.
fn without_suffix(member: &str) -> &str {
    let bare = ["ARB", "EXT"].iter().find_map(|suffix| member.strip_suffix(suffix));
    bare.map_or(member, |name| name.trim_end_matches('_'))
}

fn features<'a>(supported: &[(String, Profiles)], blocks: &[Node<'a, 'a>]) -> Vec<Feature> {
    // A profile is named only once it exists, so a removal from it holds for all its versions.
    let mut removed = BTreeMap::<String, Profiles>::new();
    for (member, _, profiles) in blocks.iter().flat_map(|block| listed(*block, "remove")) {
        *removed.entry(member).or_default() |= profiles;
    }
    let blocks_of = |name: &String| -> Vec<_> {
        blocks.iter().copied().filter(|block| block.attribute("name") == Some(name)).collect()
    };
    let is_version = |block: &Node| block.has_attribute("number");
    let versions: Vec<_> = supported.iter().flat_map(|(name, _)| blocks_of(name)).filter(is_version).collect();
    // What a version gives to the compatibility profile alone is as good as removed.
    for (member, row, _) in versions.iter().flat_map(|version| listed(*version, "require")) {
        if row.attribute("profile") == Some("compatibility") {
            *removed.entry(member).or_default() |= CORE;
        }
    }

    let feature = |(name, offered_in): &(String, Profiles)| {
        let blocks = blocks_of(name);
        let first = *blocks.first().unwrap_or_else(|| panic!("{name} is neither in the registry nor added to it"));
        let number = first.attribute("number").and_then(|number| number.split_once('.'));
        let version = number.map(|(major, minor)| (major.parse().expect("a digit"), minor.parse().expect("a digit")));
        let profiles = profiles_of(first) & offered_in;
        let required = blocks.iter().flat_map(|block| listed(*block, "require")).map(|(member, row, required_in)| {
            // Only a row that names its profile brings back what was removed from it.
            let removed_from = removed.get(without_suffix(&member)).filter(|_| !row.has_attribute("profile"));
            (member.clone(), required_in & profiles & !removed_from.copied().unwrap_or(0))
        });
        let members = required.filter(|&(_, profiles)| profiles != 0).collect();
        Feature { name: name.clone(), version, profiles, members }
    };
    supported.iter().map(feature).collect()
}

fn command<'a>(node: Node<'a, 'a>) -> (String, Command) {
    let prototype = children(node, "proto").next().expect("a prototype");
    let parameters = children(node, "param").map(|node| Parameter {
        name: name(node),
        c_type: CType::parse(node),
        group: node.attribute("group").map(str::to_owned),
        length: node.attribute("len").map(str::to_owned),
    });
    let alias = children(node, "alias").next().map(name);
    // The registry lacks the aliases of many commands of OpenGL ES extensions, which only add a suffix.
    let without_suffix =
        || ["OES", "EXT"].iter().find_map(|suffix| Some(name(prototype).strip_suffix(suffix)?.to_owned()));
    let alias = alias.or_else(without_suffix);
    (name(prototype), Command { result: CType::parse(prototype), parameters: parameters.collect(), alias })
}
