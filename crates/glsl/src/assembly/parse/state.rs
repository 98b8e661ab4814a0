//! Bindings of GL state (ARB_vertex_program tables X.3.2 to X.3.8, ARB_fragment_program tables X.2.2 to X.2.7).

use super::Parser;
use super::parameters::Place;
use crate::assembly::{Fault, Result, Target};
use crate::state::{LightColor, LightProperty, MaterialProperty, Matrix, StateVector};

/// The words that may follow `state.`.
#[derive(Clone, Copy)]
enum Group {
    Matrix,
    Vector(fn(&mut Parser) -> Result<StateVector>),
}

impl Parser<'_> {
    /// Takes what follows `state`.
    pub(super) fn state_binding(&mut self, place: Place) -> Result<Vec<StateVector>> {
        match self.member(groups(self.target))? {
            Group::Matrix => self.matrix_rows(place),
            Group::Vector(parse) => Ok(vec![parse(self)?]),
        }
    }

    fn matrix_rows(&mut self, place: Place) -> Result<Vec<StateVector>> {
        let matrix = self.matrix()?;
        let modifiers = [("inverse", (true, false)), ("transpose", (false, true)), ("invtrans", (true, true))];
        let modifier = modifiers.into_iter().find(|(word, _)| self.accept_member(word));
        let (inverse, transpose) = modifier.map_or((false, false), |(_, meaning)| meaning);
        let rows = if self.accept_member("row") {
            self.range(place, "the row", 4)?
        } else if place == Place::Array {
            0..=3
        } else {
            return Err(Fault::new(self.position(), "expected `.row[n]`, since only an array may bind a whole matrix"));
        };
        // A row is a column of the transpose.
        let transpose = !transpose;
        Ok(rows.map(|row| StateVector::MatrixColumn { matrix, inverse, transpose, column: row as u8 }).collect())
    }

    fn matrix(&mut self) -> Result<Matrix> {
        self.expect(b'.')?;
        Ok(if self.accept_word("modelview") {
            // The number belongs to ARB_vertex_blend, but programs write `[0]` without it and drivers accept that.
            self.optional_index("the model-view matrix", 1)?;
            Matrix::ModelView
        } else if self.accept_word("projection") {
            Matrix::Projection
        } else if self.accept_word("mvp") {
            Matrix::ModelViewProjection
        } else if self.accept_word("texture") {
            Matrix::Texture(self.coordinate_set()?)
        } else if self.accept_word("program") {
            Matrix::Program(self.index("the program matrix", self.environment.program_matrices)?)
        } else {
            return Err(self.unexpected("`modelview`, `projection`, `mvp`, `texture` or `program`"));
        })
    }
}

fn groups(target: Target) -> &'static [(&'static str, Group)] {
    match target {
        Target::Vertex => &[
            ("material", Group::Vector(material)),
            ("light", Group::Vector(light)),
            ("lightmodel", Group::Vector(light_model)),
            ("lightprod", Group::Vector(light_product)),
            ("texgen", Group::Vector(texgen_plane)),
            ("fog", Group::Vector(fog)),
            ("clip", Group::Vector(clip_plane)),
            ("point", Group::Vector(point)),
            ("matrix", Group::Matrix),
        ],
        Target::Fragment => &[
            ("material", Group::Vector(material)),
            ("light", Group::Vector(light)),
            ("lightmodel", Group::Vector(light_model)),
            ("lightprod", Group::Vector(light_product)),
            ("texenv", Group::Vector(texture_environment)),
            ("fog", Group::Vector(fog)),
            ("depth", Group::Vector(depth)),
            ("matrix", Group::Matrix),
        ],
    }
}

fn material(parser: &mut Parser) -> Result<StateVector> {
    let face = parser.face();
    let property = parser.member(&[
        ("ambient", MaterialProperty::Color(LightColor::Ambient)),
        ("diffuse", MaterialProperty::Color(LightColor::Diffuse)),
        ("specular", MaterialProperty::Color(LightColor::Specular)),
        ("emission", MaterialProperty::Emission),
        ("shininess", MaterialProperty::Shininess),
    ])?;
    Ok(StateVector::Material(face, property))
}

fn light(parser: &mut Parser) -> Result<StateVector> {
    let light = parser.index("the light", parser.environment.limits.lights)?;
    let property = parser.member(&[
        ("ambient", LightProperty::Color(LightColor::Ambient)),
        ("diffuse", LightProperty::Color(LightColor::Diffuse)),
        ("specular", LightProperty::Color(LightColor::Specular)),
        ("position", LightProperty::Position),
        ("attenuation", LightProperty::Attenuation),
        ("spot", LightProperty::SpotDirection),
        ("half", LightProperty::HalfVector),
    ])?;
    if property == LightProperty::SpotDirection {
        parser.member(&[("direction", ())])?;
    }
    Ok(StateVector::Light(light, property))
}

fn light_model(parser: &mut Parser) -> Result<StateVector> {
    if parser.accept_member("ambient") {
        return Ok(StateVector::LightModelAmbient);
    }
    let face = parser.face();
    parser.member(&[("scenecolor", StateVector::SceneColor(face))])
}

fn light_product(parser: &mut Parser) -> Result<StateVector> {
    let light = parser.index("the light", parser.environment.limits.lights)?;
    let face = parser.face();
    let color = parser.member(&[
        ("ambient", LightColor::Ambient),
        ("diffuse", LightColor::Diffuse),
        ("specular", LightColor::Specular),
    ])?;
    Ok(StateVector::LightProduct(light, face, color))
}

fn texgen_plane(parser: &mut Parser) -> Result<StateVector> {
    let unit = parser.coordinate_set()?;
    let is_eye = parser.member(&[("eye", true), ("object", false)])?;
    let coordinate = parser.member(&[("s", 0), ("t", 1), ("r", 2), ("q", 3)])?;
    Ok(if is_eye { StateVector::EyePlane { unit, coordinate } } else { StateVector::ObjectPlane { unit, coordinate } })
}

fn texture_environment(parser: &mut Parser) -> Result<StateVector> {
    let unit = parser.optional_index("the texture unit", parser.environment.limits.texture_units)?;
    parser.member(&[("color", StateVector::TextureEnvColor(unit))])
}

fn fog(parser: &mut Parser) -> Result<StateVector> {
    parser.member(&[("color", StateVector::FogColor), ("params", StateVector::FogParameters)])
}

fn clip_plane(parser: &mut Parser) -> Result<StateVector> {
    let plane = parser.index("the clip plane", parser.environment.limits.clip_planes)?;
    parser.member(&[("plane", StateVector::ClipPlane(plane))])
}

fn point(parser: &mut Parser) -> Result<StateVector> {
    parser.member(&[("size", StateVector::PointSize), ("attenuation", StateVector::PointAttenuation)])
}

fn depth(parser: &mut Parser) -> Result<StateVector> {
    parser.member(&[("range", StateVector::DepthRange)])
}
