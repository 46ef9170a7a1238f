//! What the robot can be asked to do. Nothing here depends on the grammar.

/// An action, and how often to do it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// What to do.
    pub action: Action,
    /// How many times.
    pub times: i64,
}

/// One thing to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Take an object to a room.
    Carry {
        /// What the object is.
        shape: Shape,
        /// Its colour, if the command names one.
        colour: Option<Colour>,
        /// Where it goes.
        to: Room,
    },
    /// Go to a room.
    Visit(Room),
    /// Go straight.
    Drive {
        /// How far forward; negative for backward.
        metres: i64,
    },
    /// Turn on the spot.
    Turn {
        /// How far to the right; negative for the left.
        degrees: i64,
    },
    /// Switch something on or off.
    Switch {
        /// What to switch.
        appliance: Appliance,
        /// Where it is.
        room: Room,
        /// Whether it ends up on.
        on: bool,
    },
    /// Do nothing for a while.
    Wait {
        /// For how long.
        seconds: i64,
    },
    /// Halt.
    Stop,
}

/// A part of the house.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Room {
    Kitchen,
    Hall,
    Bedroom,
    Garage,
}

/// Something to carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Shape {
    Box,
    Ball,
    Cup,
}

/// The colour of something to carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Colour {
    Red,
    Green,
    Blue,
}

/// Something to switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Appliance {
    Lamp,
    Fan,
    Heater,
}
