//! From the grammar's meanings to the robot's steps.
//!
//! Every `match` is exhaustive, so a type added to the grammar is a compile error here until it is handled.

use crate::language::{
    self, ApplianceSubtype, ColourSubtype, Command, CommandSubtype, HeadingSubtype, PowerSubtype, RoomSubtype,
    ShapeSubtype, SideSubtype,
};
use crate::robot::{Action, Appliance, Colour, Room, Shape, Step};

/// The steps of a command, or `None` if its meaning leaves something open.
pub(crate) fn steps(mut command: Command) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    while let CommandSubtype::Sequence(sequence) = command.subtype()? {
        steps.push(step(sequence.first())?);
        command = sequence.rest();
    }
    steps.push(step(command)?);
    Some(steps)
}

fn step(command: Command) -> Option<Step> {
    let action = match command.subtype()? {
        CommandSubtype::Carry(carry) => {
            let load = carry.load();
            Action::Carry { shape: shape(load.shape())?, colour: colour(load.colour()), to: room(carry.destination())? }
        }
        CommandSubtype::Visit(visit) => Action::Visit(room(visit.place())?),
        CommandSubtype::Drive(drive) => match (drive.heading().subtype()?, drive.metres().term().as_i64()?) {
            (HeadingSubtype::Forward(_), metres) => Action::Drive { metres },
            (HeadingSubtype::Backward(_), metres) => Action::Drive { metres: -metres },
        },
        CommandSubtype::Turn(turn) => match (turn.side().subtype()?, turn.degrees().term().as_i64()?) {
            (SideSubtype::Right(_), degrees) => Action::Turn { degrees },
            (SideSubtype::Left(_), degrees) => Action::Turn { degrees: -degrees },
        },
        CommandSubtype::Switch(switch) => Action::Switch {
            appliance: appliance(switch.appliance())?,
            room: room(switch.location())?,
            on: matches!(switch.power().subtype()?, PowerSubtype::On(_)),
        },
        CommandSubtype::Wait(wait) => Action::Wait { seconds: wait.seconds().term().as_i64()? },
        CommandSubtype::Stop(_) => Action::Stop,
        CommandSubtype::Repetition(repetition) => {
            return Some(Step { times: repetition.times().term().as_i64()?, ..step(repetition.repeated())? });
        }
        // The grammar puts a sequence only at the end of another.
        CommandSubtype::Sequence(_) => return None,
    };
    Some(Step { action, times: 1 })
}

fn room(room: language::Room) -> Option<Room> {
    room.subtype().map(|room| match room {
        RoomSubtype::Kitchen(_) => Room::Kitchen,
        RoomSubtype::Hall(_) => Room::Hall,
        RoomSubtype::Bedroom(_) => Room::Bedroom,
        RoomSubtype::Garage(_) => Room::Garage,
    })
}

fn shape(shape: language::Shape) -> Option<Shape> {
    shape.subtype().map(|shape| match shape {
        ShapeSubtype::Box(_) => Shape::Box,
        ShapeSubtype::Ball(_) => Shape::Ball,
        ShapeSubtype::Cup(_) => Shape::Cup,
    })
}

fn colour(colour: language::Colour) -> Option<Colour> {
    colour.subtype().map(|colour| match colour {
        ColourSubtype::Red(_) => Colour::Red,
        ColourSubtype::Green(_) => Colour::Green,
        ColourSubtype::Blue(_) => Colour::Blue,
    })
}

fn appliance(appliance: language::Appliance) -> Option<Appliance> {
    appliance.subtype().map(|appliance| match appliance {
        ApplianceSubtype::Lamp(_) => Appliance::Lamp,
        ApplianceSubtype::Fan(_) => Appliance::Fan,
        ApplianceSubtype::Heater(_) => Appliance::Heater,
    })
}
