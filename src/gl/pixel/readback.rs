//! Tells the capture of frames what the program reads back from buffers that no window shows.

use crate::gl::prelude::Context;
use crate::settings::Settings;
use image::{Place, Plane, Workers};

/// A rectangle of one plane of an image, to which no draw is queued.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    pub plane: Plane,
    pub place: Place<'a>,
    pub size: [usize; 2],
}

pub type ReadbackObserver = fn(&Settings, Workers, Region);

impl Context {
    pub(crate) fn observe_readback(&self, region: Region) {
        if let Some(observe) = self.readback_observer {
            observe(&self.settings, self.workers(), region);
        }
    }
}
