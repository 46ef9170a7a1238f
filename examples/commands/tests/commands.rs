//! Commands as people type them.

use commands_example::{Action, Appliance, Colour, Mistake, Room, Shape, Step, understand};

#[test]
fn each_verb_gives_its_action() {
    for (text, action) in [
        (
            "move the red box to the hall",
            Action::Carry { shape: Shape::Box, colour: Some(Colour::Red), to: Room::Hall },
        ),
        ("move the cup to the garage", Action::Carry { shape: Shape::Cup, colour: None, to: Room::Garage }),
        ("go to the bedroom", Action::Visit(Room::Bedroom)),
        ("go backward twelve metres", Action::Drive { metres: -12 }),
        ("turn left", Action::Turn { degrees: -90 }),
        ("turn right forty five degrees", Action::Turn { degrees: 45 }),
        ("switch off the fan in the hall", Action::Switch { appliance: Appliance::Fan, room: Room::Hall, on: false }),
        ("wait one second", Action::Wait { seconds: 1 }),
        ("Stop!", Action::Stop),
    ] {
        assert_eq!(understand(text), Ok(vec![Step { action, times: 1 }]), "{text}");
    }
}

#[test]
fn steps_repeat_and_follow_each_other() {
    let steps = understand("go forward two metres three times then turn right then stop").unwrap();
    let steps: Vec<_> = steps.iter().map(|step| (step.times, step.action)).collect();
    assert_eq!(steps, [(3, Action::Drive { metres: 2 }), (1, Action::Turn { degrees: 90 }), (1, Action::Stop)]);
}

#[test]
fn nonsense_and_fragments_are_refused() {
    for text in ["move the kitchen to the box", "the red box", "stop then", ""] {
        assert_eq!(understand(text), Err(Mistake::NoCommand), "{text}");
    }
}

#[test]
fn a_misspelt_word_gets_a_suggestion() {
    let mistake = understand("go to the kitchn").unwrap_err();
    assert_eq!(mistake.to_string(), "unknown word `kitchn` (did you mean `kitchen`?)");
}
