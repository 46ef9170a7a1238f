//! Reads a macro's arguments. They stay the compiler's own tokens, since `proc_macro2` is forced to drop spans here.

use aleg_codegen::{Builder, Dialect, Mode};
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use std::env;
use std::path::{Path, PathBuf};

/// A message for the user, and the argument that it is about.
pub struct Mistake {
    pub span: Span,
    pub message: String,
}

impl Mistake {
    pub fn new(span: Span, message: String) -> Self {
        Self { span, message }
    }
}

/// A string literal.
pub struct Text {
    pub value: String,
    pub token: TokenTree,
}

#[derive(Default)]
pub struct MacroArguments {
    pub strings: Vec<Text>,
    /// The grammar text given with `source =`.
    pub sources: Vec<Text>,
    options: Builder,
}

impl MacroArguments {
    pub fn read(input: TokenStream) -> Result<Self, Mistake> {
        let tokens = flatten(input);
        let mut arguments = Self::default();
        for argument in tokens.split(|token| is_mark(token, ',')) {
            match argument {
                [] => {}
                [name @ TokenTree::Ident(_)] => arguments.set(name, None)?,
                [token] => arguments.strings.push(Text::read(token)?),
                [name, equals, value] if is_mark(equals, '=') => arguments.set(name, Some(value))?,
                [first, ..] => {
                    return Err(Mistake::new(first.span(), "expected a string literal or `option = value`".into()));
                }
            }
        }
        Ok(arguments)
    }

    fn set(&mut self, name: &TokenTree, value: Option<&TokenTree>) -> Result<(), Mistake> {
        let word = value.map(|value| value.to_string().trim_matches('"').to_owned());
        let options = self.options.clone();
        self.options = match (&*name.to_string(), word.as_deref()) {
            ("mode", Some("parse")) => options.mode(Mode::Parse),
            ("mode", Some("generate")) => options.mode(Mode::Generate),
            ("mode", Some("both")) => options.mode(Mode::Both),
            ("dialect", Some("ale")) => options.dialect(Dialect::Ale),
            ("dialect", Some("trale")) => options.dialect(Dialect::Trale),
            ("dialect", Some("tdl")) => options.dialect(Dialect::Tdl),
            ("subsumption", None) => options.subsumption(true),
            ("pack", None) => options.pack(true),
            ("restrict", Some(features)) => options.restrict(features.split(',').map(str::trim)),
            ("deny_warnings", None) => options.deny_warnings(true),
            ("no_source", None) => options.embed_source(false),
            ("allow", Some(code)) => options.allow(code),
            ("source", Some(_)) => {
                self.sources.extend(value.map(Text::read).transpose()?);
                options
            }
            _ => {
                let message = "expected one of `mode = parse|generate|both`, `dialect = ale|trale`, `subsumption`, \
                               `pack`, `restrict = FEATURE`, `allow = CODE`, `deny_warnings`, `no_source` and `source = \"...\"`";
                return Err(Mistake::new(name.span(), message.into()));
            }
        };
        Ok(())
    }

    /// The compiler for the strings as files and then the sources, and where to show what it finds.
    pub fn builder(&self) -> Result<(Builder, Span), Mistake> {
        let Some(first) = self.strings.iter().chain(&self.sources).next() else {
            return Err(Mistake::new(Span::call_site(), "expected a string literal that gives the grammar".into()));
        };
        let folder = crate_folder();
        let builder = self.options.clone().files(self.strings.iter().map(|path| folder.join(&path.value)));
        let add = |builder: Builder, source: &Text| {
            let (name, text) = source.placed();
            builder.source_in(&folder, &name, &text)
        };
        Ok((self.sources.iter().fold(builder, add), first.token.span()))
    }
}

impl Text {
    fn read(token: &TokenTree) -> Result<Self, Mistake> {
        match syn::parse_str::<syn::LitStr>(&token.to_string()) {
            Ok(literal) => Ok(Self { value: literal.value(), token: token.clone() }),
            Err(_) => Err(Mistake::new(token.span(), "expected a string literal".into())),
        }
    }

    /// A name and a text for messages: those of the Rust file, unless escapes make the lines differ.
    fn placed(&self) -> (String, String) {
        let span = self.token.span();
        let written = self.token.to_string();
        let opening = written.find('"').map_or(0, |quote| quote + 1);
        if !written[opening..].starts_with(&self.value) {
            return ("<string literal>".into(), self.value.clone());
        }
        let (lines, columns) = (span.line().saturating_sub(1), span.column().saturating_sub(1) + opening);
        (span.file(), "\n".repeat(lines) + &" ".repeat(columns) + &self.value)
    }
}

/// Relative where it can be, so that messages are short and generated code is the same in any checkout.
fn crate_folder() -> PathBuf {
    let folder = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    env::current_dir().ok().and_then(|current| folder.strip_prefix(current).ok().map(Path::to_owned)).unwrap_or(folder)
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == mark)
}

/// Opens the invisible groups that `macro_rules!` puts around its arguments.
fn flatten(input: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        token => vec![token],
    };
    input.into_iter().flat_map(open).collect()
}
