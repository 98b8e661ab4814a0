//! Compares two pictures, and says how they differ.

use std::fmt;

use super::options::Tolerance;
use super::picture::{Format, Picture, Pixel};

/// A golden in the format of the actual picture, which decides the precision and whether alpha counts.
pub struct Pair {
    pub golden: Picture,
    pub actual: Picture,
}

/// Why a pair does not pass. Places are counted from the top left, as in the files.
pub enum Difference {
    Size { golden: [usize; 2], actual: [usize; 2] },
    Pixels(PixelDifference),
}

pub struct PixelDifference {
    /// The pixels that differ by more than `tolerance`, of `total`.
    count: usize,
    total: usize,
    tolerance: u16,
    allowed: usize,
    format: Format,
    /// The first and the last column and row with such a pixel.
    pub first: [usize; 2],
    pub last: [usize; 2],
    /// The first pixel with the largest difference, and its golden and actual values.
    pub worst: [usize; 2],
    values: [Pixel; 2],
    is_upside_down: bool,
}

/// The largest difference of a channel.
pub fn distance(a: Pixel, b: Pixel) -> u16 {
    a[0].abs_diff(b[0]).max(a[1].abs_diff(b[1])).max(a[2].abs_diff(b[2])).max(a[3].abs_diff(b[3]))
}

impl Pair {
    pub fn new(golden: Picture, actual: Picture) -> Self {
        Self { golden: golden.converted_to(actual.format), actual }
    }

    /// By how many levels a channel may differ.
    pub fn levels(&self, tolerance: Tolerance) -> u16 {
        if self.actual.format.is_depth { tolerance.depth } else { tolerance.color }
    }

    pub fn difference(&self, tolerance: Tolerance) -> Option<Difference> {
        let Self { golden, actual } = self;
        if golden.size != actual.size {
            return Some(Difference::Size { golden: golden.size, actual: actual.size });
        }
        let levels = self.levels(tolerance);
        let mut found = PixelDifference {
            count: 0,
            total: actual.pixels.len(),
            tolerance: levels,
            allowed: tolerance.outliers.among(actual.pixels.len()),
            format: actual.format,
            first: actual.size,
            last: [0; 2],
            worst: [0; 2],
            values: [Pixel::default(); 2],
            is_upside_down: false,
        };
        for (index, (&wanted, &got)) in golden.pixels.iter().zip(&actual.pixels).enumerate() {
            if distance(wanted, got) > levels {
                found.add([index % actual.size[0], index / actual.size[0]], [wanted, got]);
            }
        }
        if found.count <= found.allowed {
            return None;
        }
        let turned_over = golden.rows().rev().flatten().zip(&actual.pixels);
        let mut outliers = turned_over.filter(|&(&wanted, &got)| distance(wanted, got) > levels);
        found.is_upside_down = outliers.nth(found.allowed).is_none();
        Some(Difference::Pixels(found))
    }
}

impl PixelDifference {
    fn add(&mut self, place: [usize; 2], values: [Pixel; 2]) {
        self.count += 1;
        self.first = [0, 1].map(|axis| self.first[axis].min(place[axis]));
        self.last = [0, 1].map(|axis| self.last[axis].max(place[axis]));
        if distance(values[0], values[1]) > self.largest() {
            self.worst = place;
            self.values = values;
        }
    }

    fn largest(&self) -> u16 {
        distance(self.values[0], self.values[1])
    }

    fn show(&self, pixel: Pixel) -> String {
        match self.format {
            Format { is_depth: true, .. } => pixel[0].to_string(),
            Format { has_alpha: true, .. } => format!("{pixel:?}"),
            _ => format!("{:?}", &pixel[..3]),
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Size { golden, actual } => {
                write!(formatter, "it is {}x{}, but the golden is {}x{}", actual[0], actual[1], golden[0], golden[1])
            }
            Self::Pixels(pixels) => pixels.fmt(formatter),
        }
    }
}

impl fmt::Display for PixelDifference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { count, total, tolerance, allowed, first, last, worst, .. } = self;
        let percent = 100.0 * *count as f64 / *total as f64;
        let share = if percent < 0.01 { "under 0.01".to_owned() } else { format!("{percent:.2}") };
        write!(formatter, "{count} of {total} pixels ({share}%) {}", if *count == 1 { "differs" } else { "differ" })?;
        if *tolerance > 0 {
            write!(formatter, " by more than {tolerance}")?;
        }
        if *allowed > 0 {
            write!(formatter, ", where {allowed} may")?;
        }
        write!(formatter, ", from {},{} to {},{}", first[0], first[1], last[0], last[1])?;
        write!(formatter, "; the most is {} of {} at {},{}", self.largest(), self.format.full, worst[0], worst[1])?;
        write!(formatter, ", which is {} instead of {}", self.show(self.values[1]), self.show(self.values[0]))?;
        if self.is_upside_down {
            write!(formatter, "; it would pass upside down")?;
        }
        Ok(())
    }
}
