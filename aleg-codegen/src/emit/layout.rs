//! From tokens to the text of a file.

use proc_macro2::TokenStream;

/// The items as text, with a blank line between them, which `prettyplease` does not leave.
pub(super) fn lay_out(items: TokenStream) -> String {
    let packed = prettyplease::unparse(&syn::parse2(items).expect("generated code is valid Rust"));
    let mut text = String::with_capacity(packed.len());
    let mut follows_item = false;
    // No literal spans lines, so a line that looks like the start of an item is one.
    for line in packed.lines() {
        let code = line.trim_start();
        if follows_item && ["///", "#[", "impl ", "impl<"].iter().any(|start| code.starts_with(start)) {
            text.push('\n');
        }
        follows_item = !code.starts_with("///") && code.ends_with(['}', ';']);
        text.push_str(line);
        text.push('\n');
    }
    text
}
