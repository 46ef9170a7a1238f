//! What the declarations say, whichever notation they are in. Types are indexed in order of first mention.

use ale_syntax::{Code, Diagnostic, Name, Operators, SourceTerm, SourceTermKind, Span, write_term};
use std::collections::{HashMap, HashSet};

pub(super) const BOT: usize = 0;
pub(super) const ATOM: usize = 1;
/// How many characters of a term a message quotes.
const MAX_QUOTED: usize = 60;

#[derive(Default)]
pub(super) struct DeclaredType {
    pub name: Name,
    pub first_mention: Span,
    pub mentions: usize,
    /// The name in its `sub` declaration, or on its first line of a signature file.
    pub sub_at: Option<Span>,
    pub intro_at: Option<Span>,
    /// Each immediate subtype, and where it is listed.
    pub children: Vec<(usize, Span)>,
    pub parents: Vec<usize>,
    pub restrictions: Vec<Restriction>,
    pub extensional_at: Option<Span>,
    /// Whether a signature file has `&` before it.
    pub is_announced_as_shared: bool,
}

impl DeclaredType {
    pub fn span(&self) -> Span {
        self.sub_at.or(self.intro_at).unwrap_or(self.first_mention)
    }
}

/// One `feature:value`.
pub(super) struct Restriction {
    pub feature: Name,
    pub value: usize,
    /// The term of an `a_` value, unless it is a variable.
    pub term: Option<SourceTerm>,
    pub span: Span,
}

pub(super) struct Declared {
    pub types: Vec<DeclaredType>,
    /// For a name, the one to read instead.
    pub spellings: HashMap<Name, Name>,
    by_name: HashMap<Name, usize>,
    edges: HashSet<(usize, usize)>,
}

impl Declared {
    pub fn new() -> Self {
        let types = ["bot", "a_"].map(|name| DeclaredType { name: name.into(), ..DeclaredType::default() }).into();
        let mut declared = Self {
            types,
            spellings: HashMap::new(),
            by_name: HashMap::from([("bot".into(), BOT)]),
            edges: HashSet::new(),
        };
        declared.link(BOT, ATOM, Span::default());
        declared
    }

    /// The type that `term` names, which is declared by being mentioned.
    pub fn mention(&mut self, term: &SourceTerm) -> Result<usize, Diagnostic> {
        if matches!(term.functor(), Some(("a_", [] | [_]))) {
            return Err(Diagnostic::new(Code::AtomInHierarchy, term.span, "an `a_` atom cannot be declared as a type")
                .help("atoms are always under `bot` and have no subtypes or features; as a value, write `f:(a_ _)`"));
        }
        let name = name_of(term, "a type")?;
        let name = self.spellings.get(&name).cloned().unwrap_or(name);
        let index = *self.by_name.entry(name.clone()).or_insert_with(|| {
            self.types.push(DeclaredType { name, first_mention: term.span, ..DeclaredType::default() });
            self.types.len() - 1
        });
        self.types[index].mentions += 1;
        Ok(index)
    }

    pub fn add_subtype(&mut self, parent: usize, child: usize, span: Span) -> Result<(), Diagnostic> {
        if child == BOT {
            let message = format!("`bot` is declared as a subtype of `{}`", self.types[parent].name);
            return Err(Diagnostic::new(Code::SubsumesBot, span, message)
                .help("`bot` is the most general type; give this one another name"));
        }
        self.link(parent, child, span);
        Ok(())
    }

    fn link(&mut self, parent: usize, child: usize, span: Span) {
        if self.edges.insert((parent, child)) {
            self.types[parent].children.push((child, span));
            self.types[child].parents.push(parent);
        }
    }

    /// Adds the `feature:value` pairs of one declaration.
    pub fn add_features<'a>(
        &mut self,
        owner: usize,
        pairs: impl IntoIterator<Item = [&'a SourceTerm; 2]>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let mut given = HashMap::new();
        for [feature, value] in pairs {
            let added = self.restriction(feature, value).and_then(|restriction| {
                let Restriction { feature, span, .. } = &restriction;
                if owner == BOT {
                    return Err(Diagnostic::new(
                        Code::BotHasFeatures,
                        *span,
                        format!("`bot` cannot have the feature `{feature}`"),
                    )
                    .help("introduce it at a subtype of `bot`"));
                }
                if let Some(first) = given.insert(feature.clone(), *span) {
                    let message = format!("`{feature}` is given twice for `{}`", self.types[owner].name);
                    return Err(Diagnostic::new(Code::RepeatedFeature, *span, message).also(first, "first given here"));
                }
                self.types[owner].restrictions.push(restriction);
                Ok(())
            });
            diagnostics.extend(added.err());
        }
    }

    fn restriction(&mut self, feature: &SourceTerm, value: &SourceTerm) -> Result<Restriction, Diagnostic> {
        let span = Span { end: value.span.end, ..feature.span };
        let feature = name_of(feature, "a feature")?;
        Ok(match value.args("a_") {
            Some([SourceTerm { kind: SourceTermKind::Var(_), .. }]) => {
                Restriction { feature, value: ATOM, term: None, span }
            }
            Some([term]) => Restriction { feature, value: ATOM, term: Some(term.clone()), span },
            None => Restriction { feature, value: self.mention(value)?, term: None, span },
        })
    }

    /// Puts the types with no declared supertype under `bot`.
    pub fn adopt_orphans(&mut self) {
        for index in ATOM..self.types.len() {
            if self.types[index].parents.is_empty() {
                self.link(BOT, index, self.types[index].span());
            }
        }
    }
}

fn name_of(term: &SourceTerm, what: &str) -> Result<Name, Diagnostic> {
    term.constant().ok_or_else(|| expected(term, what))
}

/// The error for a term that is not `what` it should be.
pub(super) fn expected(term: &SourceTerm, what: &str) -> Diagnostic {
    if let SourceTermKind::Var(name) = &term.kind {
        return Diagnostic::new(
            Code::VariableInSignature,
            term.span,
            format!("expected {what}, found the variable `{name}`"),
        )
        .help("a name that starts with a capital letter or `_` is a variable unless it is in quotes");
    }
    let found: String = write_term(term, &Operators::default(), true).chars().take(MAX_QUOTED).collect();
    let mut error = Diagnostic::new(Code::IllFormedSignature, term.span, format!("expected {what}, found `{found}`"));
    error.help.extend(term.hyphenated().map(|name| format!("a name with a hyphen needs quotes: `'{name}'`")));
    error
}
