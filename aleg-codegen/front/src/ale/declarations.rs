//! Sorting a grammar's clauses by kind.
//!
//! After it no clause is unsorted, and each declaration has the parts that its kind needs.

pub(crate) use crate::load::is_declaration;
use crate::signature;
use ale_ir::program::Macro;
use ale_ir::resolve::LexicalEntry;
use ale_syntax::{Code, Diagnostic, Dialect, Name, SourceTerm, Span};

/// A head and a body: of a definite clause, a function or a Prolog clause.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub head: SourceTerm,
    pub body: SourceTerm,
    pub span: Span,
}

/// `Type cons Description goal Goal`.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub ty: SourceTerm,
    pub desc: SourceTerm,
    pub goal: Option<SourceTerm>,
    pub span: Span,
}

/// `Name rule Mother ===> Body`.
#[derive(Clone, Debug)]
pub(crate) struct PhraseRule {
    pub name: SourceTerm,
    pub mother: SourceTerm,
    pub body: SourceTerm,
    pub span: Span,
}

/// `Name lex_rule Input **> Output if Goal morphs Morphs`.
#[derive(Clone, Debug)]
pub(crate) struct LexicalRule {
    pub name: SourceTerm,
    pub input: SourceTerm,
    pub output: SourceTerm,
    pub goal: Option<SourceTerm>,
    pub morphs: SourceTerm,
    /// Goals that TRALE's declarations add after the morphs. The hidden variable [`SPELLING`] holds the new characters.
    pub afterwards: Vec<SourceTerm>,
    pub span: Span,
}

/// The hidden entry for the word of a `token>` line.
#[derive(Clone, Debug)]
pub(crate) struct TokenEntry {
    pub word: Name,
    pub desc: SourceTerm,
}

impl TokenEntry {
    /// The word, if a daughter's description is that of such an entry.
    pub(crate) fn word_in(desc: &SourceTerm) -> Option<Name> {
        desc.args::<1>("a_")?[0].args::<1>(ale_api::interface::TOKEN_MARK)?[0].constant()
    }
}

/// See [`LexicalRule::afterwards`].
pub(crate) const SPELLING: &str = "Spelling";

/// Everything in a grammar but its signature and directives, each kind in the order of the source.
#[derive(Debug, Default)]
pub(crate) struct Declarations {
    pub macros: Vec<Macro>,
    pub functions: Vec<Definition>,
    pub relations: Vec<Definition>,
    pub prolog: Vec<Definition>,
    pub constraints: Vec<Constraint>,
    /// A dialect has moved any goals into the descriptions.
    pub entries: Vec<LexicalEntry>,
    /// These come first in the lexicon, and no lexical rule applies to them.
    pub tokens: Vec<TokenEntry>,
    pub empties: Vec<SourceTerm>,
    pub rules: Vec<PhraseRule>,
    pub lexical_rules: Vec<LexicalRule>,
    pub semantics: Option<SourceTerm>,
    /// The clauses as they were written, but for the entries.
    pub written: Vec<SourceTerm>,
}

pub(crate) fn ill_formed(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(Code::IllFormedDeclaration, span, message)
}

impl Definition {
    fn new(head: &SourceTerm, body: &SourceTerm, span: Span) -> Result<Self, Diagnostic> {
        match head.functor() {
            Some((name @ ("," | ";" | "->" | "\\+" | "!" | ":"), _)) => {
                let message = format!("`{name}` cannot be defined, so this is neither a declaration nor a clause");
                let help = match head.args("->") {
                    Some([word, _]) if word.constant().is_some() => "a lexical entry is written with `--->`",
                    _ => "a full stop may stand for a comma, or brackets may be missing",
                };
                Err(ill_formed(head.span, &message).help(help))
            }
            Some(_) => Ok(Self { head: head.clone(), body: body.clone(), span }),
            None => Err(ill_formed(head.span, "a head must be a name with any arguments")),
        }
    }

    /// A Prolog clause or fact.
    pub(crate) fn of_prolog(clause: &SourceTerm) -> Result<Self, Diagnostic> {
        let (mut head, body) = clause.split_optional(":-");
        if let Some([module, unqualified]) = head.args(":")
            && module.is_atom("user")
        {
            head = unqualified;
        }
        Self::new(head, body.unwrap_or(&SourceTerm::atom("true", clause.span)), clause.span)
    }

    /// The name and arguments of the head.
    pub(crate) fn literal(&self) -> (&str, &[SourceTerm]) {
        self.head.functor().unwrap_or_default()
    }
}

impl Declarations {
    /// Sorts the clauses of an ALE grammar.
    pub(crate) fn sort(clauses: Vec<SourceTerm>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        Self::sort_with(clauses, diagnostics, Self::add)
    }

    /// Sorts clauses by a dialect's own way to `add` one.
    pub(crate) fn sort_with(
        clauses: Vec<SourceTerm>,
        diagnostics: &mut Vec<Diagnostic>,
        mut add: impl FnMut(&mut Self, &SourceTerm) -> Result<(), Diagnostic>,
    ) -> Self {
        let mut declarations = Self::default();
        for clause in clauses.into_iter().filter(|clause| !signature::is_declaration(clause)) {
            if let Err(mistake) = add(&mut declarations, &clause) {
                diagnostics.push(mistake);
            }
            if !matches!(clause.functor(), Some(("--->" | "~~>", [_, _]))) {
                declarations.written.push(clause);
            }
        }
        declarations
    }

    /// Takes a clause of an ALE grammar.
    pub(crate) fn add(&mut self, clause: &SourceTerm) -> Result<(), Diagnostic> {
        let span = clause.span;
        match clause.functor() {
            Some(("macro", [head, body])) if head.functor().is_some() || head.constant().is_some() => {
                self.macros.push(Macro { head: head.clone(), body: body.clone(), shares_parameters: false });
            }
            Some(("macro", [head, _])) => return Err(ill_formed(head.span, "a macro needs a name")),
            Some(("+++>", [head, body])) => self.functions.push(Definition::new(head, body, span)?),
            Some(("if", [head, body])) => self.relations.push(Definition::new(head, body, span)?),
            Some(("cons", [ty, body])) => {
                let (desc, goal) = body.split_optional("goal");
                self.constraints.push(Constraint { ty: ty.clone(), desc: desc.clone(), goal: goal.cloned(), span });
            }
            Some(("--->", [_, _])) => self.entries.push(LexicalEntry::read(clause, Dialect::Ale)?),
            Some(("empty", [desc])) => self.empties.push(desc.clone()),
            Some(("semantics", [predicate])) => _ = self.semantics.get_or_insert_with(|| predicate.clone()),
            Some(("rule", [name, rewrite])) => {
                let [mother, body] =
                    rewrite.args("===>").ok_or_else(|| ill_formed(rewrite.span, "a rule needs `===>`"))?;
                self.rules.push(PhraseRule { name: name.clone(), mother: mother.clone(), body: body.clone(), span });
            }
            Some(("lex_rule", [name, body])) => {
                let [rewrite, morphs] = body.args("morphs").ok_or_else(|| {
                    Diagnostic::new(Code::MissingMorphs, name.span, "this lexical rule lacks `morphs`")
                        .help("to keep the word as it is, end the rule with `morphs X becomes X`")
                })?;
                let (rewrite, goal) = rewrite.split_optional("if");
                let [input, output] =
                    rewrite.args("**>").ok_or_else(|| ill_formed(rewrite.span, "a lexical rule needs `**>`"))?.clone();
                self.lexical_rules.push(LexicalRule {
                    name: name.clone(),
                    input,
                    output,
                    goal: goal.cloned(),
                    morphs: morphs.clone(),
                    afterwards: Vec::new(),
                    span,
                });
            }
            Some((operator @ ("===>" | "**>" | "morphs"), [_, _])) => {
                let keyword = if operator == "===>" { "rule" } else { "lex_rule" };
                return Err(ill_formed(span, "this rule has no name").help(format!("start it with `name {keyword}`")));
            }
            Some((",", [first, _])) if first.args::<2>("cons").is_some() => {
                return Err(
                    ill_formed(span, "a constraint's conjunction needs brackets").help("write `type cons (a, b)`")
                );
            }
            _ => self.prolog.push(Definition::of_prolog(clause)?),
        }
        Ok(())
    }
}
