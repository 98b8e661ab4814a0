//! The compiler's own limits. They lie far above real shaders, and bound the time, memory and stack that any source
//! text can take. `docs/shaders.md` lists them.

/// The most bytes in all the source strings of one shader.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// The most tokens in a shader, before and after macro expansion.
pub(crate) const MAX_TOKENS: usize = 1 << 22;

/// The most tokens that the expansion of macros may copy in one shader, with those that it later replaces.
pub(crate) const MAX_EXPANSION: usize = 1 << 23;

/// How deeply statements, expressions and macro arguments may nest. The terms of `a + b + c` and the branches of
/// `if … else if …` do not nest.
pub(crate) const MAX_NESTING: u32 = 4096;

/// How deeply statements, expressions and calls may nest once every call is inlined.
pub(crate) const MAX_INLINED_NESTING: u32 = 8192;

/// How deeply structures may contain structures.
pub(crate) const MAX_STRUCT_NESTING: u32 = 64;

/// The most functions of one name in a shader.
pub(crate) const MAX_OVERLOADS: usize = 1024;

/// The most scalar components in one type, and in all the uniforms that a program mentions.
pub(crate) const MAX_COMPONENTS: u32 = 1 << 20;

/// The most scalar components that the constant expressions of one shader may read and make.
pub(crate) const MAX_CONSTANT_WORK: usize = 1 << 24;

/// The most scalar components in the variables of a stage that are indexed at run time.
pub(crate) const MAX_INDEXED_COMPONENTS: u32 = 1 << 16;

/// The most expressions and statements in a stage once every call is inlined.
pub(crate) const MAX_INLINED_SIZE: usize = 1 << 22;

/// The most scalar components that those expressions may read and make.
pub(crate) const MAX_INLINED_COMPONENTS: usize = 1 << 24;

/// The most instructions of IR that they may come to.
pub(crate) const MAX_INSTRUCTIONS: usize = 1 << 21;

/// The most components that they may store, each counted once for every level of nesting around it. The IR's passes
/// take time and memory in proportion to this.
pub(crate) const MAX_NESTED_STORES: usize = 1 << 25;

/// How many levels a loop counts as in [`MAX_NESTED_STORES`].
pub(crate) const LEVELS_PER_LOOP: usize = 16;

/// The most bytes in the names of a program's active uniforms, with structures listed member by member.
pub(crate) const MAX_UNIFORM_NAME_BYTES: usize = 16 << 20;

/// The most errors, and the most warnings, in one log.
pub(crate) const MAX_MESSAGES: usize = 100;
