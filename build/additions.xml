<!-- What the texts of the specifications have and the Khronos registry lacks, in the registry's own format.
     A feature or an extension here adds to the one of the same name there. -->
<registry>
    <enums>
        <enum name="GL_TEXTURE_MIPMAP_ANISOTROPY_SGIX" value="0x832E"/>
        <enum name="GL_MAX_MIPMAP_ANISOTROPY_SGIX" value="0x832F"/>
        <enum name="GL_CLAMP_TO_EDGE_EXT" value="0x812F"/>
        <enum name="GL_CLIP_PLANE6" value="0x3006"/>
        <enum name="GL_CLIP_PLANE7" value="0x3007"/>
        <enum name="GL_BGRA8_EXT" value="0x93A1"/>
    </enums>
    <feature name="GL_VERSION_1_1">
        <require>
            <enum name="GL_CLIP_PLANE6"/>
            <enum name="GL_CLIP_PLANE7"/>
        </require>
    </feature>
    <!-- The state came with 1.4, but its query was forgotten until 2.1. Programs ask in any version. -->
    <feature name="GL_VERSION_1_0">
        <require profile="compatibility">
            <enum name="GL_CURRENT_RASTER_SECONDARY_COLOR"/>
        </require>
    </feature>
    <!-- OpenGL ES 1.1 has these itself, although they keep the names of the extensions that they came from. -->
    <feature name="GL_VERSION_ES_CM_1_0">
        <require api="gles1">
            <enum name="GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES"/>
            <enum name="GL_PROJECTION_MATRIX_FLOAT_AS_INT_BITS_OES"/>
            <enum name="GL_TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES"/>
            <enum name="GL_IMPLEMENTATION_COLOR_READ_TYPE_OES"/>
            <enum name="GL_IMPLEMENTATION_COLOR_READ_FORMAT_OES"/>
            <enum name="GL_POINT_SPRITE_OES"/>
            <enum name="GL_COORD_REPLACE_OES"/>
            <enum name="GL_POINT_SIZE_ARRAY_OES"/>
            <enum name="GL_POINT_SIZE_ARRAY_TYPE_OES"/>
            <enum name="GL_POINT_SIZE_ARRAY_STRIDE_OES"/>
            <enum name="GL_POINT_SIZE_ARRAY_POINTER_OES"/>
            <enum name="GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES"/>
            <enum name="GL_PALETTE4_RGB8_OES"/>
            <enum name="GL_PALETTE4_RGBA8_OES"/>
            <enum name="GL_PALETTE4_R5_G6_B5_OES"/>
            <enum name="GL_PALETTE4_RGBA4_OES"/>
            <enum name="GL_PALETTE4_RGB5_A1_OES"/>
            <enum name="GL_PALETTE8_RGB8_OES"/>
            <enum name="GL_PALETTE8_RGBA8_OES"/>
            <enum name="GL_PALETTE8_R5_G6_B5_OES"/>
            <enum name="GL_PALETTE8_RGBA4_OES"/>
            <enum name="GL_PALETTE8_RGB5_A1_OES"/>
            <command name="glPointSizePointerOES"/>
        </require>
        <require api="gles1" comment="As in OpenGL, for our eight planes">
            <enum name="GL_CLIP_PLANE6"/>
            <enum name="GL_CLIP_PLANE7"/>
        </require>
    </feature>
    <!-- No specification has this row, but Mesa answers, and test runners take an error here for a failure. -->
    <feature name="GL_ES_VERSION_2_0">
        <require api="gles2">
            <enum name="GL_MAX_CLIP_PLANES"/>
        </require>
    </feature>
    <extensions>
        <extension name="GL_SGIX_texture_mipmap_anisotropic">
            <require>
                <enum name="GL_TEXTURE_MIPMAP_ANISOTROPY_SGIX"/>
                <enum name="GL_MAX_MIPMAP_ANISOTROPY_SGIX"/>
            </require>
        </extension>
        <extension name="GL_EXT_texture_edge_clamp">
            <require>
                <enum name="GL_CLAMP_TO_EDGE_EXT"/>
            </require>
        </extension>
        <extension name="GL_EXT_blend_subtract">
            <require>
                <command name="glBlendEquationEXT"/>
                <enum name="GL_FUNC_ADD_EXT"/>
                <enum name="GL_BLEND_EQUATION_EXT"/>
            </require>
        </extension>
        <extension name="GL_EXT_direct_state_access">
            <require>
                <enum name="GL_MAX_TEXTURE_COORDS"/>
                <enum name="GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS"/>
            </require>
        </extension>
        <extension name="GL_ARB_sampler_objects">
            <require>
                <enum name="GL_MAX_TEXTURE_IMAGE_UNITS"/>
                <enum name="GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS"/>
            </require>
        </extension>
        <extension name="GL_ARB_texture_rg">
            <require>
                <enum name="GL_COMPRESSED_RED"/>
                <enum name="GL_COMPRESSED_RG"/>
            </require>
        </extension>
        <extension name="GL_ARB_map_buffer_range">
            <require>
                <enum name="GL_BUFFER_ACCESS_FLAGS"/>
                <enum name="GL_BUFFER_MAP_LENGTH"/>
                <enum name="GL_BUFFER_MAP_OFFSET"/>
            </require>
        </extension>
        <extension name="GL_KHR_debug">
            <require api="gl">
                <enum name="GL_CONTEXT_FLAGS"/>
            </require>
        </extension>
        <extension name="GL_ARB_fragment_shader">
            <require>
                <enum name="GL_MAX_TEXTURE_COORDS_ARB"/>
                <enum name="GL_MAX_TEXTURE_IMAGE_UNITS_ARB"/>
            </require>
        </extension>
        <extension name="GL_KHR_debug">
            <require profile="core">
                <enum name="GL_VERTEX_ARRAY"/>
                <enum name="GL_STACK_OVERFLOW"/>
                <enum name="GL_STACK_UNDERFLOW"/>
                <command name="glGetPointerv"/>
            </require>
        </extension>
        <extension name="GL_EXT_texture_array">
            <require>
                <enum name="GL_SAMPLER_1D_ARRAY_EXT"/>
                <enum name="GL_SAMPLER_2D_ARRAY_EXT"/>
                <enum name="GL_SAMPLER_1D_ARRAY_SHADOW_EXT"/>
                <enum name="GL_SAMPLER_2D_ARRAY_SHADOW_EXT"/>
            </require>
        </extension>
        <extension name="GL_ARB_ES3_compatibility">
            <require>
                <enum name="GL_TEXTURE_IMMUTABLE_LEVELS"/>
            </require>
        </extension>
        <extension name="GL_EXT_frag_depth"/>
        <extension name="GL_EXT_texture_format_BGRA8888">
            <require api="gles2">
                <enum name="GL_BGRA8_EXT"/>
            </require>
        </extension>
    </extensions>
</registry>
