//! Simple queries (6.1.1) and strings (6.1.11).
//!
//! One state table serves every `glGet*v`. Each topic keeps its own rows, in methods marked `#[gl(get)]`; the rows here are
//! those of the implementation itself.

use std::ffi::{CStr, CString};

use system::ProcessMutex;

use super::prelude::{Caps, Context, Error, Feature, GLenum, GLint, GLuint, Name, Result, UnitCaps, Value, error, gl};
use super::unit::UnitPart;
use crate::settings::Version;
use render::pipeline::SUBPIXEL_BITS;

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
    #[gl("Get{Boolean,Integer,Integer64,Float,Double}v")]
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
        let value = row(self, pname).or_else(|| self.switch_state(pname).map(Value::boolean));
        value.ok_or_else(|| error!(INVALID_ENUM, "{} is no state that this call returns", Name(pname)))
    }

    /// The state of one texture unit or program matrix (EXT_direct_state_access).
    #[gl("Get{Boolean,Integer,Float,Double}IndexedvEXT", "Get{Float,Double}i_vEXT")]
    pub(crate) fn get_indexed(&mut self, pname: GLenum, index: GLuint) -> Result<Value> {
        if let Some(value) = self.program_matrix_row(pname, index) {
            return value;
        }
        let part = active_unit_part(pname).or(is_tex_coord_array_state(pname).then_some(UnitPart::Coordinates));
        let part = part.ok_or_else(|| error!(INVALID_ENUM, "{} is no state of a texture unit", Name(pname)))?;
        self.with_unit(part, index, |context| context.get(pname))
    }

    #[gl("GetString", own_tokens)]
    pub(crate) fn get_string(&self, name: GLenum) -> Result<usize> {
        let string = match name {
            gl::VENDOR => c"libsoftgl",
            gl::RENDERER => c"softgl",
            gl::VERSION => version_string(self.settings.version),
            gl::EXTENSIONS => extension_string(self.offer.features),
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::VERSION_2_1) => c"1.20",
            gl::SHADING_LANGUAGE_VERSION if self.has(Feature::VERSION_2_0 | Feature::ARB_shading_language_100) => {
                c"1.10"
            }
            // Mesa answers in every version, and programs parse the answer without a check.
            gl::SHADING_LANGUAGE_VERSION => c"0.0 none",
            _ => return Err(Error::bad_enum("the name", name)),
        };
        Ok(string.as_ptr().expose_provenance())
    }

    #[gl(get, rows_in(limit))]
    pub(crate) fn implementation_rows(&self, pname: GLenum) -> Option<Value> {
        let limits = &self.limits;
        Some(match pname {
            gl::ACTIVE_TEXTURE => Value::token(gl::TEXTURE0 + self.active_texture as GLenum),
            gl::MAX_VIEWPORT_DIMS => Value::ints(&[limits.viewport_size as GLint; 2]),
            gl::SMOOTH_POINT_SIZE_RANGE | gl::ALIASED_POINT_SIZE_RANGE => Value::ints(&[1, limits.point_size as GLint]),
            gl::SMOOTH_LINE_WIDTH_RANGE | gl::ALIASED_LINE_WIDTH_RANGE => Value::ints(&[1, limits.line_width as GLint]),
            gl::SMOOTH_POINT_SIZE_GRANULARITY | gl::SMOOTH_LINE_WIDTH_GRANULARITY => Value::float(GRANULARITY),
            _ => Value::int(self.limit(pname)?),
        })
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
            gl::MAX_VERTEX_TEXTURE_IMAGE_UNITS => limits.vertex_texture_image_units,
            gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS => limits.combined_texture_image_units,
            gl::MAX_VERTEX_ATTRIBS => limits.vertex_attribs,
            gl::MAX_VERTEX_UNIFORM_COMPONENTS => limits.vertex_uniform_components,
            gl::MAX_FRAGMENT_UNIFORM_COMPONENTS => limits.fragment_uniform_components,
            gl::MAX_VARYING_FLOATS => limits.varying_floats,
            gl::MAX_PROGRAM_MATRICES_ARB => limits.program_matrices,
            gl::MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB => limits.program_matrix_stack,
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

fn version_string(version: Version) -> &'static CStr {
    macro_rules! string {
        ($version:literal) => {
            concat!($version, " softgl ", env!("CARGO_PKG_VERSION"), "\0")
        };
    }
    let strings: [_; Version::ALL.len()] = [
        string!("1.1"),
        string!("1.2"),
        string!("1.3"),
        string!("1.4"),
        string!("1.5"),
        string!("2.0"),
        string!("2.1"),
    ];
    CStr::from_bytes_until_nul(strings[version as usize].as_bytes()).expect("the string has its terminator")
}

/// Programs keep the pointer beyond the context, so each distinct string lasts as long as the process.
fn extension_string(features: Feature) -> &'static CStr {
    static STRINGS: ProcessMutex<Vec<(Feature, &CStr)>> = ProcessMutex::new(Vec::new());
    let mut strings = STRINGS.lock();
    if let Some((_, string)) = strings.iter().find(|(known, _)| *known == features) {
        return string;
    }
    // A space follows every name, since some programs search for a name with its space.
    let text: String = features.extensions().flat_map(|name| [name, " "]).collect();
    let string = Box::leak(CString::new(text).expect("no name has a NUL").into_boxed_c_str());
    strings.push((features, string));
    string
}
