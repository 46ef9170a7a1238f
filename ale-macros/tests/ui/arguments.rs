ale_macros::grammar!();
ale_macros::grammar!(7);
ale_macros::grammar!("a.pl" "b.pl");
ale_macros::grammar!("a.pl", mode = quick);
ale_macros::grammar!("a.pl", allow = E0301);

fn main() {}
