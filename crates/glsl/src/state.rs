//! Names for the GL state that shaders and assembly programs read (GLSL 1.20, section 7.5; ARB_vertex_program,
//! section 2.14.3.2).

/// Four floats of GL state. An index is always below the context's limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StateVector {
    /// A column of a matrix, after the inversion and transposition asked for.
    MatrixColumn {
        matrix: Matrix,
        inverse: bool,
        transpose: bool,
        column: u8,
    },
    /// A column of the inverse transpose of the model-view matrix's upper left 3x3, and then 0.
    NormalMatrixColumn(u8),
    /// (The factor of `RESCALE_NORMAL`, 0, 0, 1).
    NormalScale,
    /// (near, far, far - near, 1).
    DepthRange,
    /// In eye coordinates.
    ClipPlane(u8),
    /// (size, minimum, maximum, fade threshold).
    PointSize,
    /// (constant, linear, quadratic, 1).
    PointAttenuation,
    Material(Face, MaterialProperty),
    Light(u8, LightProperty),
    LightModelAmbient,
    /// Emission + material ambient * light model ambient, with the alpha of the diffuse material.
    SceneColor(Face),
    /// A light's colour times the material's, with the material's alpha.
    LightProduct(u8, Face, LightColor),
    TextureEnvColor(u8),
    /// The plane that generates coordinate s, t, r or q (0 to 3) of a unit.
    EyePlane {
        unit: u8,
        coordinate: u8,
    },
    ObjectPlane {
        unit: u8,
        coordinate: u8,
    },
    FogColor,
    /// (density, start, end, 1 / (end - start)).
    FogParameters,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Matrix {
    ModelView,
    Projection,
    ModelViewProjection,
    Texture(u8),
    /// `MATRIXi_ARB`, which only assembly programs read.
    Program(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Face {
    Front,
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LightColor {
    Ambient,
    Diffuse,
    Specular,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MaterialProperty {
    Color(LightColor),
    Emission,
    /// (shininess, 0, 0, 1).
    Shininess,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LightProperty {
    Color(LightColor),
    /// In eye coordinates.
    Position,
    /// (normalize(normalize(position.xyz) + (0, 0, 1)), 1).
    HalfVector,
    /// (constant, linear, quadratic, spot exponent).
    Attenuation,
    /// (x, y, z, cosine of the cutoff).
    SpotDirection,
    /// (cutoff in degrees, 0, 0, 1).
    SpotCutoff,
}
