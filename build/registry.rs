//! The part of the Khronos registry that we support.

use std::collections::BTreeMap;

use roxmltree::{Document, Node};

const VERSIONS: [&str; 6] =
    ["GL_VERSION_1_0", "GL_VERSION_1_1", "GL_VERSION_1_2", "GL_VERSION_1_3", "GL_VERSION_1_4", "GL_VERSION_1_5"];

/// Tokens that the registry lacks.
const UNREGISTERED: [(&str, &str); 5] = [
    ("GL_TEXTURE_MIPMAP_ANISOTROPY_SGIX", "0x832E"),
    ("GL_MAX_MIPMAP_ANISOTROPY_SGIX", "0x832F"),
    ("GL_CLAMP_TO_EDGE_EXT", "0x812F"),
    ("GL_CLIP_PLANE6", "0x3006"),
    ("GL_CLIP_PLANE7", "0x3007"),
];

/// Tokens and commands that a feature has by its text, but not in the registry.
const OMISSIONS: [(&str, &[&str]); 7] = [
    ("GL_VERSION_1_1", &["GL_CLIP_PLANE6", "GL_CLIP_PLANE7"]),
    ("GL_SGIX_texture_mipmap_anisotropic", &["GL_TEXTURE_MIPMAP_ANISOTROPY_SGIX", "GL_MAX_MIPMAP_ANISOTROPY_SGIX"]),
    ("GL_EXT_texture_edge_clamp", &["GL_CLAMP_TO_EDGE_EXT"]),
    ("GL_EXT_blend_subtract", &["glBlendEquationEXT", "GL_FUNC_ADD_EXT", "GL_BLEND_EQUATION_EXT"]),
    ("GL_EXT_direct_state_access", &["GL_MAX_TEXTURE_COORDS", "GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS"]),
    ("GL_ARB_sampler_objects", &["GL_MAX_TEXTURE_IMAGE_UNITS", "GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS"]),
    ("GL_ARB_texture_rg", &["GL_COMPRESSED_RED", "GL_COMPRESSED_RG"]),
];

/// The features that every context has, as a mask over [`Registry::features`]: versions 1.0 and 1.1.
pub const ALWAYS: u128 = 0b11;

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
        let base = levels[0].replace("const", "").trim().trim_end_matches("ARB").to_owned();
        levels.pop();
        Self { base, pointers: levels.iter().map(|level| level.contains("const")).collect() }
    }

    pub fn is_pointer(&self) -> bool {
        !self.pointers.is_empty()
    }

    pub fn is_output(&self) -> bool {
        self.pointers.last() == Some(&false)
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
    pub kind: CType,
    /// The key in [`Registry::groups`] of the tokens that it takes, where the registry says.
    pub group: Option<String>,
}

pub struct Command {
    pub result: CType,
    pub parameters: Vec<Parameter>,
    pub alias: Option<String>,
    /// A bit for each of our features that has the command.
    pub features: u128,
}

/// A version or an extension.
pub struct Feature {
    pub name: String,
    pub commands: Vec<String>,
    pub tokens: Vec<String>,
}

pub struct Registry {
    /// The versions, then the extensions.
    pub features: Vec<Feature>,
    pub commands: BTreeMap<String, Command>,
    /// Each token's value as the registry spells it.
    pub tokens: BTreeMap<String, String>,
    pub groups: BTreeMap<String, Vec<String>>,
}

impl Registry {
    /// `extensions` is source text with their names in quotes.
    pub fn load(extensions: &str) -> Self {
        let xml = std::str::from_utf8(khronos_api::GL_XML).expect("the registry is UTF-8");
        let document = Document::parse(xml.trim_start_matches('\u{feff}')).expect("the registry is XML");
        let root = document.root_element();

        let mut tokens: BTreeMap<_, _> = (children(root, "enums").flat_map(|group| children(group, "enum")))
            .filter(|token| is_desktop(*token))
            .filter_map(|token| Some((name(token), token.attribute("value")?.to_owned())))
            .collect();
        tokens.extend(UNREGISTERED.map(|(token, value)| (token.to_owned(), value.to_owned())));

        let blocks: BTreeMap<_, _> = (children(root, "feature"))
            .chain(children(root, "extensions").flat_map(|all| children(all, "extension")))
            .map(|block| (name(block), block))
            .collect();
        let names = VERSIONS.into_iter().chain(extensions.split('"').filter(|text| text.starts_with("GL_")));
        let features: Vec<_> = names.map(|name| feature(name, blocks.get(name).copied())).collect();
        assert!(features.len() <= 128, "a set of features is 128 bits");

        let mut commands: BTreeMap<_, _> =
            children(root, "commands").flat_map(|all| children(all, "command")).map(command).collect();
        for (bit, feature) in features.iter().enumerate() {
            for name in &feature.commands {
                commands.get_mut(name).expect("features name registered commands").features |= 1 << bit;
            }
        }
        let groups = children(root, "groups").flat_map(|all| children(all, "group"));
        let groups = groups.map(|group| (name(group), children(group, "enum").map(name).collect())).collect();
        Self { features, commands, tokens, groups }
    }

    pub fn value(&self, token: &str) -> u64 {
        let text = &self.tokens[token];
        text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u64::from_str_radix(hex, 16)).expect("a number")
    }
}

fn children<'a>(parent: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

fn name(node: Node) -> String {
    let child = || node.children().find(|child| child.has_tag_name("name"))?.text();
    node.attribute("name").or_else(child).expect("a name").to_owned()
}

fn is_desktop(node: Node) -> bool {
    node.attribute("api").is_none_or(|api| api == "gl")
}

fn feature<'a>(feature: &str, block: Option<Node<'a, 'a>>) -> Feature {
    let groups = block.into_iter().flat_map(|block| children(block, "require")).filter(|group| is_desktop(*group));
    let required = groups.flat_map(|group| children(group, "enum").chain(children(group, "command"))).map(name);
    let omitted = OMISSIONS.iter().filter(|row| row.0 == feature).flat_map(|row| row.1).map(|&name| name.to_owned());
    let (tokens, commands): (Vec<_>, _) = required.chain(omitted).partition(|name| name.starts_with("GL_"));
    assert!(block.is_some() || !tokens.is_empty(), "{feature} is not in the registry");
    Feature { name: feature.to_owned(), commands, tokens }
}

fn command<'a>(node: Node<'a, 'a>) -> (String, Command) {
    let prototype = children(node, "proto").next().expect("a prototype");
    let parameters = children(node, "param").map(|node| Parameter {
        name: name(node),
        kind: CType::parse(node),
        group: node.attribute("group").map(str::to_owned),
    });
    let alias = children(node, "alias").next().map(name);
    (name(prototype), Command { result: CType::parse(prototype), parameters: parameters.collect(), alias, features: 0 })
}
