//! The instructions of both languages (table X.5 of each specification).

use super::Target;

/// What follows an instruction's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// A destination and this many vectors.
    Vectors(Arithmetic, usize),
    /// A destination and this many scalars.
    Scalars(Arithmetic, usize),
    /// `SWZ`: a destination, a register and an extended swizzle.
    Swizzle,
    /// `ARL`: an address register and a scalar.
    LoadAddress,
    /// A destination, a vector, an image unit and a target.
    Sample(Sampling),
    /// `KIL`: a vector.
    Kill,
}

/// The instructions that compute a vector from their operands alone, by their names in the specifications.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(super) enum Arithmetic {
    Abs, Add, Cmp, Cos, Dp3, Dp4, Dph, Dst, Ex2, Exp, Flr, Frc, Lg2, Lit, Log,
    Lrp, Mad, Max, Min, Mov, Mul, Pow, Rcp, Rsq, Scs, Sge, Sin, Slt, Sub, Xpd,
}

/// What the fourth coordinate of a lookup does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sampling {
    Plain,
    Projected,
    Biased,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Opcode {
    pub form: Form,
    /// Whether the name ends in `_SAT`, which clamps the result to [0, 1].
    pub saturates: bool,
}

impl Opcode {
    /// The instruction that a word names in the language of a target.
    pub fn named(word: &str, target: Target) -> Option<Self> {
        let stem = word.strip_suffix("_SAT").filter(|_| target == Target::Fragment);
        let name = stem.unwrap_or(word);
        let form = shared_form(name).or_else(|| match target {
            Target::Vertex => vertex_form(name),
            Target::Fragment => fragment_form(name),
        })?;
        let saturates = stem.is_some();
        if saturates && form == Form::Kill { None } else { Some(Self { form, saturates }) }
    }
}

fn shared_form(name: &str) -> Option<Form> {
    Some(match name {
        "ABS" => Form::Vectors(Arithmetic::Abs, 1),
        "ADD" => Form::Vectors(Arithmetic::Add, 2),
        "DP3" => Form::Vectors(Arithmetic::Dp3, 2),
        "DP4" => Form::Vectors(Arithmetic::Dp4, 2),
        "DPH" => Form::Vectors(Arithmetic::Dph, 2),
        "DST" => Form::Vectors(Arithmetic::Dst, 2),
        "EX2" => Form::Scalars(Arithmetic::Ex2, 1),
        "FLR" => Form::Vectors(Arithmetic::Flr, 1),
        "FRC" => Form::Vectors(Arithmetic::Frc, 1),
        "LG2" => Form::Scalars(Arithmetic::Lg2, 1),
        "LIT" => Form::Vectors(Arithmetic::Lit, 1),
        "MAD" => Form::Vectors(Arithmetic::Mad, 3),
        "MAX" => Form::Vectors(Arithmetic::Max, 2),
        "MIN" => Form::Vectors(Arithmetic::Min, 2),
        "MOV" => Form::Vectors(Arithmetic::Mov, 1),
        "MUL" => Form::Vectors(Arithmetic::Mul, 2),
        "POW" => Form::Scalars(Arithmetic::Pow, 2),
        "RCP" => Form::Scalars(Arithmetic::Rcp, 1),
        "RSQ" => Form::Scalars(Arithmetic::Rsq, 1),
        "SGE" => Form::Vectors(Arithmetic::Sge, 2),
        "SLT" => Form::Vectors(Arithmetic::Slt, 2),
        "SUB" => Form::Vectors(Arithmetic::Sub, 2),
        "SWZ" => Form::Swizzle,
        "XPD" => Form::Vectors(Arithmetic::Xpd, 2),
        _ => return None,
    })
}

fn vertex_form(name: &str) -> Option<Form> {
    Some(match name {
        "ARL" => Form::LoadAddress,
        "EXP" => Form::Scalars(Arithmetic::Exp, 1),
        "LOG" => Form::Scalars(Arithmetic::Log, 1),
        _ => return None,
    })
}

fn fragment_form(name: &str) -> Option<Form> {
    Some(match name {
        "CMP" => Form::Vectors(Arithmetic::Cmp, 3),
        "COS" => Form::Scalars(Arithmetic::Cos, 1),
        "KIL" => Form::Kill,
        "LRP" => Form::Vectors(Arithmetic::Lrp, 3),
        "SCS" => Form::Scalars(Arithmetic::Scs, 1),
        "SIN" => Form::Scalars(Arithmetic::Sin, 1),
        "TEX" => Form::Sample(Sampling::Plain),
        "TXB" => Form::Sample(Sampling::Biased),
        "TXP" => Form::Sample(Sampling::Projected),
        _ => return None,
    })
}
