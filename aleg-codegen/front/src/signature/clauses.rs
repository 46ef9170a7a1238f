//! Reads `sub`, `intro` and `ext` declarations.

use super::declared::{Declared, expected};
use super::declares_type;
use ale_syntax::{Code, Diagnostic, SourceTerm, Span};

/// Adds `declarations` to `declared`. If a signature file gave the types, only `ext` counts.
pub(super) fn read(
    declarations: &[SourceTerm],
    has_file: bool,
    declared: &mut Declared,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut reader = Clauses { declared, diagnostics };
    let mut types = declarations.iter().filter(|clause| declares_type(clause));
    if !has_file {
        for clause in types {
            reader.type_declaration(clause);
        }
    } else if let Some(first) = types.next() {
        reader.diagnostics.push(overridden(first));
    }
    let mut lists = declarations.iter().filter_map(|clause| clause.args("ext"));
    let Some([first]) = lists.next() else { return };
    reader.extensional(first);
    reader.diagnostics.extend(lists.map(|[later]| {
        Diagnostic::new(Code::IgnoredSignatureDeclaration, later.span, "only the first `ext` declaration counts")
            .also(first.span, "add the types to this list")
    }));
}

/// The warning at the `first` type declaration of a grammar that has a signature file.
pub(super) fn overridden(first: &SourceTerm) -> Diagnostic {
    let message = "`sub` and `intro` declarations are ignored, since the grammar has a signature file";
    Diagnostic::new(Code::IgnoredSignatureDeclaration, first.span, message)
}

struct Clauses<'a> {
    declared: &'a mut Declared,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Clauses<'_> {
    fn accept<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    fn mention(&mut self, name: &SourceTerm) -> Option<usize> {
        let mentioned = self.declared.mention(name);
        self.accept(mentioned)
    }

    fn items<'t>(&mut self, list: &'t SourceTerm, what: &str) -> &'t [SourceTerm] {
        self.accept(list.items().ok_or_else(|| expected(list, what))).unwrap_or_default()
    }

    fn type_declaration(&mut self, clause: &SourceTerm) {
        let (name, subtypes, features) = match clause.functor() {
            Some(("sub", [left, right])) => match (left.args("intro"), right.args("intro")) {
                (_, Some([subtypes, features])) => (left, Some(subtypes), Some(features)),
                (Some([name, features]), None) => (name, Some(right), Some(features)),
                (None, None) => (left, Some(right), None),
            },
            Some((_, [left, features])) => match left.args("sub") {
                Some([name, subtypes]) => (name, Some(subtypes), Some(features)),
                None => (left, None, Some(features)),
            },
            _ => return,
        };
        let Some(ty) = self.mention(name) else { return };
        if let Some(list) = subtypes {
            self.subtypes(ty, name.span, list);
        }
        if let Some(list) = features {
            self.features(ty, name.span, list);
        }
    }

    fn subtypes(&mut self, ty: usize, span: Span, list: &SourceTerm) {
        let first = *self.declared.types[ty].sub_at.get_or_insert(span);
        self.check_once(ty, first, span, Code::RepeatedSub, "sub");
        for item in self.items(list, "a list of subtypes") {
            let added = self.declared.mention(item).and_then(|child| self.declared.add_subtype(ty, child, item.span));
            self.accept(added);
        }
    }

    fn features(&mut self, ty: usize, span: Span, list: &SourceTerm) {
        let first = *self.declared.types[ty].intro_at.get_or_insert(span);
        self.check_once(ty, first, span, Code::RepeatedIntro, "intro");
        let items = self.items(list, "a list of features").iter();
        let pairs =
            items.filter_map(|item| self.accept(item.args(":").ok_or_else(|| expected(item, "`feature:type`"))));
        let pairs: Vec<_> = pairs.map(<[SourceTerm; 2]>::each_ref).collect();
        self.declared.add_features(ty, pairs, self.diagnostics);
    }

    fn check_once(&mut self, ty: usize, first: Span, span: Span, code: Code, keyword: &str) {
        if first != span {
            let message = format!("`{}` has more than one `{keyword}` declaration", self.declared.types[ty].name);
            let error = Diagnostic::new(code, span, message).also(first, "the first is here");
            self.diagnostics.push(error.help("merge the two lists"));
        }
    }

    fn extensional(&mut self, list: &SourceTerm) {
        for item in self.items(list, "a list of types") {
            let Some(index) = self.mention(item) else { continue };
            let ty = &mut self.declared.types[index];
            ty.extensional_at = Some(item.span);
            if let Some(&(_, child)) = ty.children.last() {
                let message = format!("`{}` is extensional but has subtypes", ty.name);
                let error = Diagnostic::new(Code::ExtensionalNotMaximal, item.span, message);
                let error = if child.is_known() { error.also(child, "this is one") } else { error };
                self.diagnostics
                    .push(error.help("only a type without subtypes can be extensional; list those instead"));
            }
        }
    }
}
