//! Whether the torch is clear of the plate on each air move, in a program that sets its height.

use super::departure::Departure;

/// Where Z stands. Heights are in mm, and not a number where the program leaves them unknown.
pub struct Height {
    z: f64,
    /// Z counts from wherever the torch stood, and not from the plate.
    is_relative: bool,
    /// The torch has found the plate since it last moved in X or Y.
    has_probed: bool,
    /// Whether anything may have set Z.
    is_stated: bool,
    /// During the last stroke, unless that was made at the height of the air move before it, as by a scribe.
    cutting_z: f64,
    /// The height during the last air move.
    air_z: f64,
    /// The job's, if the post writes it.
    pierce_height: Option<f64>,
    slack: f64,
    /// The program lowers the torch for its cuts. A laser that only sets its focus does not.
    lowers: bool,
    first_low: Option<usize>,
    first_unstated: Option<usize>,
}

impl Height {
    /// The state before the first line of the program.
    pub fn new(pierce_height: Option<f64>, slack: f64) -> Self {
        Self {
            z: f64::NAN,
            is_relative: false,
            has_probed: false,
            is_stated: false,
            cutting_z: f64::NAN,
            air_z: f64::NAN,
            pierce_height,
            slack,
            lowers: false,
            first_low: None,
            first_unstated: None,
        }
    }

    /// A move to a height.
    pub fn move_to(&mut self, z: f64, lit: bool) {
        self.lowers |= z < self.z && (lit || self.pierce_height.is_some());
        self.lowers |= self.pierce_height.is_some_and(|height| (z - height).abs() <= self.slack);
        (self.z, self.is_stated) = (z, true);
    }

    /// A move up, or down, from where it is.
    pub fn move_by(&mut self, rise: f64, lit: bool) {
        if !self.z.is_finite() {
            (self.z, self.is_relative) = (0.0, !self.has_probed);
        }
        self.move_to(self.z + rise, lit);
    }

    /// The torch goes down until it finds the plate.
    pub fn probe(&mut self) {
        self.lose();
        (self.has_probed, self.lowers) = (true, true);
    }

    /// The present height gets a new number.
    pub fn rename(&mut self, z: f64) {
        self.cutting_z += z - self.z;
        (self.z, self.is_relative) = (z, !self.has_probed && z != self.z);
    }

    /// Forgets the height, as after homing, a new offset, or a line that is not read.
    pub fn lose(&mut self) {
        (self.z, self.cutting_z, self.is_stated) = (f64::NAN, f64::NAN, true);
    }

    /// The torch moves in X or Y at the present height.
    pub fn travel(&mut self, line: usize, lit: bool) {
        self.has_probed = false;
        let under_the_pierce = self.pierce_height.is_some_and(|least| self.z < least - self.slack) && !self.is_relative;
        if lit {
            self.cutting_z = if self.z == self.air_z { f64::NAN } else { self.z };
            return;
        }
        self.air_z = self.z;
        if !self.is_stated {
            self.first_unstated.get_or_insert(line);
        } else if under_the_pierce || self.z <= self.cutting_z {
            self.first_low.get_or_insert(line);
        }
    }

    /// Whether anything has set Z yet.
    pub fn is_stated(&self) -> bool {
        self.is_stated
    }

    /// The first air move below the pierce height, or no higher than the cut before it.
    pub fn fault(&self) -> Option<Departure> {
        Some(Departure::at(self.first_low.filter(|_| self.lowers)?, "Z is not at a safe height during an air move"))
    }

    /// The first air move made at whatever height the operator left the torch.
    pub fn doubt(&self) -> Option<Departure> {
        Some(Departure::at(self.first_unstated.filter(|_| self.lowers)?, "an air move comes before Z is lifted"))
    }
}
