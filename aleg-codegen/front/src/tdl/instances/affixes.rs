//! Affixes and irregular forms.

use super::rules::DraftedRule;
use crate::tdl::gather::Definitions;
use crate::tdl::read::LetterSet;
use crate::tdl::settings::{Convention, Setting, TdlSettings};
use crate::tdl::unit::{OpenedFile, TdlUnit};
use ale_forest::{Affix, Irregular, Letter, Morphology, RuleKind};
use ale_syntax::{Code, Diagnostic, Span};

/// One side of an affix. A `!` or `?` that starts the name of no set stands for itself, unless a letter follows the `!`.
fn pattern(text: &str, sets: &[LetterSet], span: Span) -> Result<Vec<Letter>, Diagnostic> {
    let mut letters = Vec::new();
    let mut characters = text.chars().filter(|_| text != "*").peekable();
    while let Some(character) = characters.next() {
        let next = characters.peek().copied();
        let literal = match sets.iter().rposition(|set| Some(set.name) == next.map(|next| [character, next])) {
            Some(set) => {
                characters.next();
                letters.push(if character == '!' { Letter::Bound(set) } else { Letter::Free(set) });
                continue;
            }
            None if character == '\\' => characters.next().unwrap_or(character),
            None => match next.filter(|next| character == '!' && next.is_alphabetic()) {
                Some(name) => {
                    let error =
                        Diagnostic::new(Code::IllFormedAffix, span, format!("the letter set `!{name}` is not defined"));
                    return Err(
                        error.help(format!("define it by `%(letter-set (!{name} ...))`, or write `\\!` for the mark"))
                    );
                }
                None => character,
            },
        };
        letters.extend(literal.to_lowercase().map(Letter::Exactly));
    }
    Ok(letters)
}

/// Reads lines of a form, a rule and a stem, and then perhaps more rules and stems. A line with only `"` frames the table.
fn irregulars(unit: &mut TdlUnit, file: &OpenedFile, suffix: &str, rules: &mut [DraftedRule]) -> Vec<Irregular> {
    let mut found = Vec::new();
    let mut unknown_rules = Vec::new();
    for (line, span) in file.lines().filter(|(line, _)| line.trim() != "\"") {
        let line = line.to_lowercase();
        let words: Vec<&str> = line.split_whitespace().collect();
        let (pairs, odd) = words.get(1..).unwrap_or_default().as_chunks::<2>();
        if pairs.is_empty() || !odd.is_empty() {
            unit.report(
                Code::IllFormedAffix,
                span,
                "expected a form, a rule and a stem, as in `mice PLURAL_RULE mouse`",
            );
        }
        for [name, stem] in pairs {
            let is_named = |rule: &DraftedRule| [*name, &format!("{name}{suffix}")].contains(&&**rule.defined.name());
            match rules.iter().position(is_named).filter(|&rule| rules[rule].structure.arity() == 1) {
                Some(rule) => {
                    rules[rule].structure.kind = RuleKind::Affixing;
                    found.push(Irregular { form: words[0].into(), rule: rule as u32, stem: (*stem).into() });
                }
                None if unknown_rules.iter().any(|known| known == name) || unit.has_errors() => {}
                None => {
                    unknown_rules.push((*name).to_owned());
                    let message = format!("there is no lexical rule `{name}`, so its irregular forms are ignored");
                    let known = rules.iter().map(|rule| &**rule.defined.name());
                    unit.report_unknown(Diagnostic::new(Code::IdleSetting, span, message), name, known);
                }
            }
        }
    }
    found
}

/// The spelling changes. A rule that has irregular forms becomes an affixing one.
pub(super) fn build(
    unit: &mut TdlUnit,
    settings: &TdlSettings,
    definitions: &Definitions,
    rules: &mut [DraftedRule],
) -> Morphology {
    let sets = &definitions.letter_sets;
    let mut morphology = Morphology {
        sets: sets.iter().map(|set| set.letters.to_lowercase().into()).collect(),
        ..Morphology::default()
    };
    for (rule, drafted) in (0..).zip(&*rules) {
        for written in drafted.defined.parts.iter().flat_map(|part| &part.affixes) {
            match [&written.stem, &written.inflected].map(|side| pattern(side, sets, written.span)) {
                [Ok(stem), Ok(inflected)] => {
                    morphology.affixes.push(Affix { rule, is_suffix: written.is_suffix, stem, inflected })
                }
                [Err(error), _] | [_, Err(error)] => unit.diagnostics.push(error),
            }
        }
    }
    let suffix = settings.first(Setting::IrregularRuleSuffix).map(|value| value.name()).unwrap_or_default();
    for value in settings.values(Setting::IrregularFiles) {
        // PET looks beside the top file, which is the first to be read.
        let base = if settings.convention == Convention::Pet { Span::default() } else { value.span };
        if let Some(file) = unit.open(&unit.locate(&value.text, "tab", base), value.span) {
            morphology.irregulars.extend(irregulars(unit, &file, &suffix, rules));
        }
    }
    morphology.irregulars.sort();
    if settings.is_on(Setting::IrregularsBlock) {
        morphology.blocked = morphology.irregulars.iter().map(|listed| (listed.stem.clone(), listed.rule)).collect();
        morphology.blocked.sort();
    }
    if let Some(value) = settings.first(Setting::MostAffixes) {
        match value.text.parse() {
            // For PET, zero means no bound.
            Ok(0) if settings.convention == Convention::Pet => morphology.most_affixes = usize::MAX,
            Ok(count) => morphology.most_affixes = count,
            Err(_) => {
                unit.report(Code::IllFormedSetting, value.span, "expected the number of affixes that a word can have")
            }
        }
    }
    morphology
}
