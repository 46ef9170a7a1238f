use ale_macros::description;

fn main() {
    let _ = description!(source = "bot sub [noun, verb].", "nuon");
    let _ = description!(source = "bot sub [noun, verb].", "noun, verb");
    let _ = description!(source = "bot sub [noun, verb].", "(noun");
    let _ = description!("noun");
}
