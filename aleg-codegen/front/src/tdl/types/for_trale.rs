//! `signature(tdl(...))`: the types of a TRALE grammar in TDL, as `sub` and `intro` declarations with all their joins.

use super::complete::{self, MOST_BOUNDS};
use crate::signature::{Subtyping, order_types};
use crate::tdl::read::{Gesture, Statement, TdlDefinition, TdlReader};
use ale_core::store::TypeId;
use ale_syntax::{Code, Diagnostic, Name, Source, SourceTerm, Span, nearest};
use std::collections::HashMap;

const BOT: &str = "bot";
/// As a value, this stands for the `a_` atoms unless it is defined.
const STRING: &str = "string";

/// What the definition of a type says, with its addenda.
#[derive(Default)]
struct TypeSketch {
    name: Name,
    span: Span,
    parents: Vec<(Name, Span)>,
    features: Vec<ValueSketch>,
}

struct ValueSketch {
    feature: SourceTerm,
    value: Name,
    span: Span,
}

fn unsupported(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Unsupported, span, "a TRALE signature has only supertypes, and features with one type each")
        .help("say the rest in a principle, with `*>`")
}

fn canonical(name: &Name) -> Name {
    if &**name == "*top*" { BOT.into() } else { name.clone() }
}

impl TypeSketch {
    fn add(&mut self, definition: &TdlDefinition) -> Result<(), Diagnostic> {
        let mut rest = &definition.body[..];
        loop {
            rest = match rest {
                [] => return Ok(()),
                [(Gesture::Type(parent), span), rest @ ..] => {
                    self.parents.push((canonical(parent), *span));
                    rest
                }
                [(Gesture::Enter(feature), at), (Gesture::Type(value), span), (Gesture::Leave, _), rest @ ..] => {
                    self.features.push(ValueSketch {
                        feature: SourceTerm::atom(feature, *at),
                        value: canonical(value),
                        span: *span,
                    });
                    rest
                }
                _ if definition.is_broken => return Ok(()),
                [(_, span), ..] => return Err(unsupported(*span)),
            };
        }
    }
}

/// `bot`, and then the defined types in order.
struct Sketches {
    types: Vec<TypeSketch>,
    positions: HashMap<Name, usize>,
}

impl Sketches {
    fn add(&mut self, definition: &TdlDefinition) -> Result<(), Diagnostic> {
        let TdlDefinition { name, span, is_addendum, .. } = definition;
        let position = match self.positions.get(name) {
            // Grammars that were exported for other systems put `bot` under their top.
            Some(0) if definition.body.len() <= 1 => return Ok(()),
            Some(&position) if *is_addendum => position,
            Some(&position) => {
                let error = Diagnostic::new(Code::RepeatedSub, *span, format!("`{name}` is defined twice"));
                return Err(error
                    .also(self.types[position].span, "first defined here")
                    .help("add to a type with `:+`"));
            }
            None => {
                self.positions.insert(name.clone(), self.types.len());
                self.types.push(TypeSketch { name: name.clone(), span: *span, ..TypeSketch::default() });
                self.types.len() - 1
            }
        };
        self.types[position].add(definition)
    }

    fn position(&self, name: &Name, span: Span) -> Result<usize, Diagnostic> {
        self.positions.get(name).copied().ok_or_else(|| {
            let mut error = Diagnostic::new(Code::UndefinedType, span, format!("undefined type `{name}`"));
            let near = nearest(name, self.types.iter().map(|ty| &*ty.name));
            error.help.extend(near.map(|near| format!("did you mean `{near}`?")));
            error
        })
    }

    fn subtypings(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Subtyping> {
        let mut known = |(name, span): &(Name, Span)| {
            self.position(name, *span).map(|position| (position, *span)).map_err(|error| diagnostics.push(error)).ok()
        };
        let subtyping = |ty: &TypeSketch| Subtyping {
            name: ty.name.clone(),
            span: ty.span,
            parents: ty.parents.iter().filter_map(&mut known).collect(),
        };
        self.types.iter().map(subtyping).collect()
    }

    fn restriction(&self, ValueSketch { feature, value, span }: &ValueSketch) -> Result<SourceTerm, Diagnostic> {
        let value = match self.position(value, *span) {
            Ok(_) => SourceTerm::atom(value, *span),
            Err(_) if &**value == STRING => SourceTerm::compound("a_", vec![SourceTerm::var("_", *span)], *span),
            Err(error) => return Err(error),
        };
        Ok(SourceTerm::compound(":", vec![feature.clone(), value], feature.span))
    }

    fn introductions(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<SourceTerm> {
        let mut valid = |it| self.restriction(it).map_err(|error| diagnostics.push(error)).ok();
        let owners = self.types.iter().filter(|ty| !ty.features.is_empty());
        owners
            .map(|ty| {
                declaration(
                    "intro",
                    SourceTerm::atom(&ty.name, ty.span),
                    ty.features.iter().filter_map(&mut valid).collect(),
                )
            })
            .collect()
    }
}

fn declaration(kind: &str, owner: SourceTerm, items: Vec<SourceTerm>) -> SourceTerm {
    let span = owner.span;
    SourceTerm::compound(kind, vec![owner, SourceTerm::list(items, None, span)], span)
}

fn read(files: &[u32], sources: &[Source], nesting: usize, diagnostics: &mut Vec<Diagnostic>) -> Sketches {
    let bot = TypeSketch { name: BOT.into(), ..TypeSketch::default() };
    let mut sketches = Sketches { types: vec![bot], positions: HashMap::from([(BOT.into(), 0)]) };
    let mut addenda = Vec::new();
    for &file in files {
        let mut reader = TdlReader::new(&sources[file as usize].text, file, nesting);
        for statement in reader.by_ref() {
            match statement {
                Statement::Definition(definition) if definition.is_addendum => addenda.push(definition),
                Statement::Definition(definition) => diagnostics.extend(sketches.add(&definition).err()),
                Statement::Include(_, span) => {
                    let error =
                        Diagnostic::new(Code::Unsupported, span, "`:include` is not supported in a TRALE signature");
                    diagnostics.push(error.help("list the file in `signature(tdl([...]))`"));
                }
                Statement::Begin(..) | Statement::End(..) | Statement::Letters(_) => {}
            }
        }
        diagnostics.append(&mut reader.diagnostics);
    }
    // An addendum can come before its type.
    diagnostics.extend(addenda.iter().filter_map(|addendum| sketches.add(addendum).err()));
    sketches
}

/// The declarations that the sources numbered `files` come to. `None` if they have errors.
pub(crate) fn type_declarations(
    files: &[u32],
    sources: &[Source],
    nesting: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<SourceTerm>> {
    let earlier = diagnostics.len();
    let sketches = read(files, sources, nesting, diagnostics);
    let (subtypings, introductions) = (sketches.subtypings(diagnostics), sketches.introductions(diagnostics));
    let written = order_types(&subtypings, diagnostics)?;
    let Some(supertypes) = complete::supertypes(&written) else {
        let message = format!("the hierarchy needs more than {MOST_BOUNDS} supplied joins");
        diagnostics.push(Diagnostic::new(Code::SignatureTooLarge, Span::default(), message));
        return None;
    };
    let joins = (1..).map(|number| format!("glbtype{number}")).filter(|name| !sketches.positions.contains_key(&**name));
    let names = written.types.iter().map(|info| SourceTerm::atom(&info.name, info.span));
    let names: Vec<_> =
        names.chain(joins.map(|name| SourceTerm::atom(&name, Span::default()))).take(supertypes.len()).collect();
    let is_named = |index: &usize| *index != TypeId::ATOM.index();
    let mut subtypes = vec![Vec::new(); names.len()];
    for child in (0..names.len()).filter(is_named) {
        for &parent in &supertypes[child] {
            subtypes[parent].push(names[child].clone());
        }
    }
    let subs = names.into_iter().zip(subtypes).enumerate().filter(|(index, _)| is_named(index));
    let subs = subs.map(|(_, (name, subtypes))| declaration("sub", name, subtypes));
    (!diagnostics[earlier..].iter().any(Diagnostic::is_error)).then(|| subs.chain(introductions).collect())
}
