//! Simple queries (6.1.1) and strings (6.1.11).
//!
//! One state table serves every `glGet*v`. Each topic keeps its own rows, in methods marked `#[gl(get)]`; the rows here are
//! those of the implementation itself.

use std::ffi::{CStr, CString};

use system::ProcessMutex;

use super::prelude::{
    Caps, Context, Error, Feature, GLbitfield, GLenum, GLint, GLuint, Name, Result, UnitCaps, Value, bail, ensure,
    error, gl,
};
use super::unit::UnitPart;
use crate::settings::Profile;
use render::pipeline::SUBPIXEL_BITS;

pub(crate) const VENDOR_NAME: &CStr = c"libsoftgl";
pub(crate) const RENDERER_NAME: &CStr = c"softgl";

include!(concat!(env!("OUT_DIR"), "/state_table.rs"));

/// The step between the sizes of smooth points and the widths of smooth lines.
const GRANULARITY: f32 = 0.125;

// The switches are rows too, and have their own table.
const _: () = {
    let mut row = 0;
    while row < ROW_TOKENS.len() {
        let is_switch = Caps::from_token(ROW_TOKENS[row]).is_some() || UnitCaps::from_token(ROW_TOKENS[row]).is_some();
        assert!(!is_switch, "a switch has a second row in the state table");
        row += 1;
    }
};

impl Context {
    #[gl("Get{Boolean,Integer,Integer64,Fixed,Float,Double}v")]
    pub(crate) fn get(&self, pname: GLenum) -> Result<Value> {
        if let Some(part) = active_unit_part(pname) {
            self.unit_with(part, None)?;
        }
        let is_current_matrix = matches!(
            pname,
            gl::CURRENT_MATRIX_ARB | gl::TRANSPOSE_CURRENT_MATRIX_ARB | gl::CURRENT_MATRIX_STACK_DEPTH_ARB
        );
        if is_current_matrix {
            self.stack_named(None)?;
        }
        if matches!(pname, gl::IMPLEMENTATION_COLOR_READ_FORMAT | gl::IMPLEMENTATION_COLOR_READ_TYPE) {
            self.preferred_read_format()?;
        }
        let value = row(self, pname).or_else(|| self.switch_state(pname).map(Value::boolean));
        value.ok_or_else(|| error!(INVALID_ENUM, "{} is no state that this call returns", Name(pname)))
    }

    /// The state of a binding point, a draw buffer or a word of the sample mask. Or, under EXT_direct_state_access that of a texture unit or program matrix.
    #[gl("Get{Boolean,Integer,Integer64}i_v", "Get{Float,Double}IndexedvEXT", "Get{Float,Double}i_vEXT")]
    pub(crate) fn get_indexed(&mut self, pname: GLenum, index: GLuint) -> Result<Value> {
        let of_fragments = || self.draw_buffer_row(pname, index).or_else(|| self.sample_mask_row(pname, index));
        if let Some(value) = self.binding_point_row(pname, index).or_else(of_fragments) {
            return value;
        }
        ensure!(self.has(Feature::EXT_direct_state_access), INVALID_ENUM, "{} is no indexed state", Name(pname));
        if let Some(value) = self.program_matrix_row(pname, index) {
            return value;
        }
        let part = active_unit_part(pname).or(is_tex_coord_array_state(pname).then_some(UnitPart::Coordinates));
        let part = part.ok_or_else(|| error!(INVALID_ENUM, "{} is no indexed state", Name(pname)))?;
        self.with_unit(part, index, |context| context.get(pname))
    }

    #[gl("GetString", own_tokens)]
    pub(crate) fn get_string(&self, name: GLenum) -> Result<usize> {
        let string = match name {
            gl::VENDOR => VENDOR_NAME,
            gl::RENDERER => RENDERER_NAME,
            gl::VERSION => self.version_string(),
            gl::EXTENSIONS if self.is_core() => {
                bail!(INVALID_ENUM, "the core profile has no string of all extensions: use glGetStringi")
            }
            // A space follows every name, since some programs search for a name with its space.
            gl::EXTENSIONS => lasting(self.offer.features.extensions().flat_map(|name| [name, " "]).collect()),
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::ES_3) => c"OpenGL ES GLSL ES 3.00",
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::ES_2) => c"OpenGL ES GLSL ES 1.00",
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::VERSION_3_3) => c"3.30",
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::VERSION_3_2) => c"1.50",
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::VERSION_3_1) => c"1.40",
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::VERSION_3_0) => c"1.30",
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::VERSION_2_1) => c"1.20",
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::VERSION_2_0 | Feature::ARB_shading_language_100) => {
                c"1.10"
            }
            // Mesa answers in every version, and programs parse the answer without a check.
            gl::SHADING_LANGUAGE_VERSION if !self.is_es() => c"0.0 none",
            gl::PROGRAM_ERROR_STRING_ARB if self.has(Feature::ASSEMBLY_PROGRAMS) => self.program_error_string(),
            _ => return Err(Error::bad_enum("the name", name)),
        };
        Ok(string.as_ptr().expose_provenance())
    }

    #[gl("GetStringi", own_tokens)]
    pub(crate) fn get_indexed_string(&self, name: GLenum, index: GLuint) -> Result<usize> {
        ensure!(name == gl::EXTENSIONS, INVALID_ENUM, "the name is {}, not GL_EXTENSIONS", Name(name));
        let extensions = || self.offer.features.extensions();
        let Some(extension) = extensions().nth(index as usize) else {
            bail!(INVALID_VALUE, "the index is {index}, but there are {} extensions", extensions().count())
        };
        Ok(lasting(extension.to_owned()).as_ptr().expose_provenance())
    }

    fn version_string(&self) -> &'static CStr {
        let profile = match self.has(Feature::VERSION_3_2) {
            true if self.is_core() => " (Core Profile)",
            true => " (Compatibility Profile)",
            false => "",
        };
        let api = match self.offer.profile {
            Profile::Compatibility | Profile::Core => "",
            Profile::Es1 => "OpenGL ES-CM ",
            Profile::Es2 => "OpenGL ES ",
        };
        let (major, minor) = self.offer.version;
        lasting(format!("{api}{major}.{minor}{profile} softgl {}", env!("CARGO_PKG_VERSION")))
    }

    #[gl(get, rows_in(limit, shader_limit))]
    pub(crate) fn implementation_rows(&self, pname: GLenum) -> Option<Value> {
        let limits = &self.limits;
        Some(match pname {
            gl::ACTIVE_TEXTURE => Value::token(gl::TEXTURE0 + self.active_texture as GLenum),
            gl::MAX_VIEWPORT_DIMS => Value::ints(&[limits.viewport_size as GLint; 2]),
            gl::SMOOTH_POINT_SIZE_RANGE | gl::ALIASED_POINT_SIZE_RANGE => Value::ints(&[1, limits.point_size as GLint]),
            gl::SMOOTH_LINE_WIDTH_RANGE | gl::ALIASED_LINE_WIDTH_RANGE => Value::ints(&[1, limits.line_width as GLint]),
            gl::SMOOTH_POINT_SIZE_GRANULARITY | gl::SMOOTH_LINE_WIDTH_GRANULARITY => Value::float(GRANULARITY),
            gl::MAJOR_VERSION => Value::int(self.offer.version.0),
            gl::MINOR_VERSION => Value::int(self.offer.version.1),
            gl::NUM_EXTENSIONS => Value::int(self.offer.features.extensions().count()),
            gl::CONTEXT_FLAGS => Value::int(self.context_flags()),
            gl::CONTEXT_PROFILE_MASK if self.is_core() => Value::int(gl::CONTEXT_CORE_PROFILE_BIT),
            gl::CONTEXT_PROFILE_MASK => Value::int(gl::CONTEXT_COMPATIBILITY_PROFILE_BIT),
            gl::MIN_PROGRAM_TEXEL_OFFSET => Value::int(-1 - limits.texel_offset as GLint),
            _ => Value::int(self.limit(pname).or_else(|| self.shader_limit(pname))?),
        })
    }

    fn context_flags(&self) -> GLbitfield {
        let debug = if self.debug_context { gl::CONTEXT_FLAG_DEBUG_BIT } else { 0 };
        debug | if self.settings.forward_compatible { gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT } else { 0 }
    }

    fn limit(&self, pname: GLenum) -> Option<usize> {
        /// Any range is drawn equally well, so this only has to be large.
        const RECOMMENDED_ELEMENTS: usize = 1 << 20;
        let limits = &self.limits;
        Some(match pname {
            gl::MAX_TEXTURE_SIZE => limits.texture_size,
            gl::MAX_3D_TEXTURE_SIZE => limits.texture_3d_size,
            gl::MAX_CUBE_MAP_TEXTURE_SIZE => limits.cube_map_size,
            gl::MAX_RECTANGLE_TEXTURE_SIZE => limits.rectangle_size,
            gl::MAX_RENDERBUFFER_SIZE => limits.renderbuffer_size,
            gl::MAX_TEXTURE_UNITS => limits.texture_units,
            gl::MAX_TEXTURE_COORDS => limits.texture_coords,
            gl::MAX_TEXTURE_IMAGE_UNITS => limits.texture_image_units,
            gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS => limits.combined_texture_image_units,
            gl::MAX_TEXTURE_MAX_ANISOTROPY => limits.anisotropy,
            gl::MAX_MIPMAP_ANISOTROPY_SGIX => limits.mipmap_anisotropy,
            gl::MAX_TEXTURE_LOD_BIAS => limits.lod_bias,
            gl::MAX_LIGHTS => limits.lights,
            gl::MAX_CLIP_PLANES => limits.clip_planes,
            gl::MAX_MODELVIEW_STACK_DEPTH => limits.modelview_stack,
            gl::MAX_PROJECTION_STACK_DEPTH => limits.projection_stack,
            gl::MAX_TEXTURE_STACK_DEPTH => limits.texture_stack,
            gl::MAX_ATTRIB_STACK_DEPTH => limits.attrib_stack,
            gl::MAX_CLIENT_ATTRIB_STACK_DEPTH => limits.client_attrib_stack,
            gl::MAX_NAME_STACK_DEPTH => limits.name_stack,
            gl::MAX_LIST_NESTING => limits.list_nesting,
            gl::MAX_EVAL_ORDER => limits.eval_order,
            gl::MAX_PIXEL_MAP_TABLE => limits.pixel_map_size,
            gl::MAX_SAMPLES => limits.samples,
            gl::MAX_DRAW_BUFFERS => limits.draw_buffers,
            gl::MAX_COLOR_ATTACHMENTS => limits.color_attachments,
            gl::MAX_LABEL_LENGTH => limits.label_length,
            gl::MAX_DEBUG_MESSAGE_LENGTH => limits.debug_message_length,
            gl::MAX_DEBUG_LOGGED_MESSAGES => limits.debug_logged_messages,
            gl::MAX_DEBUG_GROUP_STACK_DEPTH => limits.debug_group_stack,
            gl::MAX_ELEMENTS_VERTICES | gl::MAX_ELEMENTS_INDICES => RECOMMENDED_ELEMENTS,
            gl::SUBPIXEL_BITS => SUBPIXEL_BITS as usize,
            gl::MAX_ARRAY_TEXTURE_LAYERS => limits.array_layers,
            gl::MAX_TEXTURE_BUFFER_SIZE => limits.texture_buffer_size,
            gl::MAX_COLOR_TEXTURE_SAMPLES | gl::MAX_DEPTH_TEXTURE_SAMPLES | gl::MAX_INTEGER_SAMPLES => limits.samples,
            gl::MAX_SAMPLE_MASK_WORDS => 1,
            gl::MAX_DUAL_SOURCE_DRAW_BUFFERS => limits.dual_source_draw_buffers,
            gl::MAX_ELEMENT_INDEX => GLuint::MAX as usize,
            _ => return None,
        })
    }

    fn shader_limit(&self, pname: GLenum) -> Option<usize> {
        let limits = &self.limits;
        let with_blocks = |components, blocks| components + blocks * limits.uniform_block_size / 4;
        Some(match pname {
            gl::MAX_VERTEX_TEXTURE_IMAGE_UNITS => limits.vertex_texture_image_units,
            gl::MAX_VERTEX_ATTRIBS => limits.vertex_attribs,
            gl::MAX_VERTEX_UNIFORM_COMPONENTS => limits.vertex_uniform_components,
            gl::MAX_FRAGMENT_UNIFORM_COMPONENTS => limits.fragment_uniform_components,
            gl::MAX_VARYING_FLOATS => limits.varying_floats,
            gl::MAX_PROGRAM_MATRICES_ARB => limits.program_matrices,
            gl::MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB => limits.program_matrix_stack,
            gl::MAX_UNIFORM_BUFFER_BINDINGS => limits.uniform_buffer_bindings,
            gl::MAX_UNIFORM_BLOCK_SIZE => limits.uniform_block_size,
            gl::MAX_VERTEX_UNIFORM_BLOCKS => limits.vertex_uniform_blocks,
            gl::MAX_GEOMETRY_UNIFORM_BLOCKS => limits.geometry_uniform_blocks,
            gl::MAX_FRAGMENT_UNIFORM_BLOCKS => limits.fragment_uniform_blocks,
            gl::MAX_COMBINED_UNIFORM_BLOCKS => limits.combined_uniform_blocks,
            gl::MAX_GEOMETRY_UNIFORM_COMPONENTS => limits.geometry_uniform_components,
            gl::MAX_GEOMETRY_TEXTURE_IMAGE_UNITS => limits.geometry_texture_image_units,
            gl::MAX_GEOMETRY_OUTPUT_VERTICES => limits.geometry_output_vertices,
            gl::MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS => limits.geometry_total_output_components,
            gl::MAX_VERTEX_OUTPUT_COMPONENTS => limits.vertex_output_components,
            gl::MAX_GEOMETRY_INPUT_COMPONENTS => limits.geometry_input_components,
            gl::MAX_GEOMETRY_OUTPUT_COMPONENTS => limits.geometry_output_components,
            gl::MAX_FRAGMENT_INPUT_COMPONENTS => limits.fragment_input_components,
            gl::MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS => limits.feedback_interleaved_components,
            gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS => limits.feedback_separate_attribs,
            gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS => limits.feedback_separate_components,
            gl::MAX_PROGRAM_TEXEL_OFFSET => limits.texel_offset,
            gl::MAX_VERTEX_UNIFORM_VECTORS => limits.vertex_uniform_components / 4,
            gl::MAX_FRAGMENT_UNIFORM_VECTORS => limits.fragment_uniform_components / 4,
            gl::MAX_VARYING_VECTORS => limits.varying_floats / 4,
            gl::MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS => {
                with_blocks(limits.vertex_uniform_components, limits.vertex_uniform_blocks)
            }
            gl::MAX_COMBINED_GEOMETRY_UNIFORM_COMPONENTS => {
                with_blocks(limits.geometry_uniform_components, limits.geometry_uniform_blocks)
            }
            gl::MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS => {
                with_blocks(limits.fragment_uniform_components, limits.fragment_uniform_blocks)
            }
            _ => return None,
        })
    }
}

/// The part of the active texture unit that a piece of state belongs to, if any.
fn active_unit_part(pname: GLenum) -> Option<UnitPart> {
    match pname {
        gl::CURRENT_TEXTURE_COORDS
        | gl::CURRENT_RASTER_TEXTURE_COORDS
        | gl::TEXTURE_MATRIX
        | gl::TRANSPOSE_TEXTURE_MATRIX
        | gl::TEXTURE_STACK_DEPTH => Some(UnitPart::Coordinates),
        gl::TEXTURE_BINDING_1D..=gl::TEXTURE_BINDING_3D
        | gl::TEXTURE_BINDING_CUBE_MAP
        | gl::TEXTURE_BINDING_RECTANGLE
        | gl::TEXTURE_BINDING_1D_ARRAY
        | gl::TEXTURE_BINDING_2D_ARRAY
        | gl::TEXTURE_BINDING_BUFFER
        | gl::TEXTURE_BINDING_2D_MULTISAMPLE
        | gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY
        | gl::TEXTURE_BUFFER_DATA_STORE_BINDING
        | gl::TEXTURE_BUFFER_FORMAT_ARB
        | gl::SAMPLER_BINDING => Some(UnitPart::Image),
        _ => UnitCaps::from_token(pname).map(UnitCaps::part),
    }
}

/// Whether a piece of state belongs to the client's active unit.
fn is_tex_coord_array_state(pname: GLenum) -> bool {
    matches!(
        pname,
        gl::TEXTURE_COORD_ARRAY | gl::TEXTURE_COORD_ARRAY_SIZE
            ..=gl::TEXTURE_COORD_ARRAY_COUNT_EXT | gl::TEXTURE_COORD_ARRAY_BUFFER_BINDING
    )
}

/// Programs keep the pointer beyond the context, so each distinct string lasts as long as the process.
fn lasting(text: String) -> &'static CStr {
    static STRINGS: ProcessMutex<Vec<&CStr>> = ProcessMutex::new(Vec::new());
    let mut strings = STRINGS.lock();
    if let Some(string) = strings.iter().find(|known| known.to_bytes() == text.as_bytes()) {
        return string;
    }
    let string = Box::leak(CString::new(text).expect("no string has a NUL").into_boxed_c_str());
    strings.push(string);
    string
}
