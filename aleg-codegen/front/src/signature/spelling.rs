//! Names in the signature that look like a slip for another type. Mentioning a type declares it, so a slip is no error.

use super::declared::{ATOM, BOT, Declared, DeclaredType};
use super::is_declaration;
use ale_syntax::{Name, SourceTerm, Span, nearest};
use std::collections::{HashMap, HashSet};

/// Each search is a pass over all the types.
const MOST_SEARCHES: usize = 100;
/// Shorter names are often alike by design.
const SHORTEST_TELLING: usize = 4;

/// A name that is probably meant to be another.
#[derive(Debug)]
pub(crate) struct Misspelling {
    pub written: Name,
    pub meant: Name,
    pub span: Span,
    /// Whether it is worth a warning even if nothing else is seen to go wrong.
    pub is_evident: bool,
}

/// What speaks for a name, the weightiest first.
#[derive(PartialEq, PartialOrd)]
struct Support {
    in_grammar: usize,
    in_signature: usize,
    is_also_feature: bool,
}

/// How often each name occurs outside the signature, other than as a feature or a word.
fn occurrences(clauses: &[SourceTerm]) -> HashMap<&str, usize> {
    let mut found = HashMap::new();
    for clause in clauses.iter().filter(|clause| !is_declaration(clause)) {
        let body = clause.args::<2>("--->").map_or(clause, |[_word, desc]| desc);
        let mut is_feature = false;
        for part in body.subterms() {
            if let Some((name, [])) = part.functor().filter(|_| !is_feature) {
                *found.entry(name).or_default() += 1;
            }
            is_feature = part.args::<2>(":").is_some();
        }
    }
    found
}

/// Whether `ty` lacks something that a second mention would give it.
fn is_incomplete(ty: &DeclaredType) -> bool {
    ty.parents.is_empty() || (ty.is_announced_as_shared && ty.parents.len() == 1)
}

/// Whether the two could be one type, in that no declaration would then be there twice.
fn could_merge(declared: &Declared, index: usize, other: usize) -> bool {
    let [ty, rival] = [index, other].map(|at| &declared.types[at]);
    let is_declared = ty.sub_at.is_some() || ty.intro_at.is_some();
    let repeats = (ty.sub_at.and(rival.sub_at).is_some() && !ty.is_announced_as_shared)
        || ty.intro_at.and(rival.intro_at).is_some();
    let is_placed = other == BOT || !rival.parents.is_empty() || !is_declared;
    let are_related = rival.parents.iter().any(|parent| *parent == index || ty.parents.contains(parent));
    other != ATOM && is_placed && !repeats && !are_related
}

/// The pairs of types in different places whose names differ only by two swapped neighbours.
fn swapped_pairs(declared: &Declared) -> Vec<[usize; 2]> {
    let mut by_letters = HashMap::new();
    let mut pairs = Vec::new();
    for (index, ty) in declared.types.iter().enumerate() {
        let mut letters: Vec<char> = ty.name.chars().collect();
        letters.sort_unstable();
        let first = *by_letters.entry(letters).or_insert(index);
        let rival = &declared.types[first];
        let is_apart = !rival.parents.iter().any(|parent| ty.parents.contains(parent));
        if first != index && is_apart && nearest(&ty.name, [&*rival.name]).is_some() {
            pairs.push([index, first]);
        }
    }
    pairs
}

/// The likely slips, those that are evident first. `declared` must not have adopted its orphans.
pub(super) fn find(declared: &Declared, clauses: &[SourceTerm]) -> Vec<Misspelling> {
    let types = &declared.types;
    let with_rival = |index: usize| {
        let rivals = || (0..types.len()).filter(|&other| could_merge(declared, index, other));
        let near = nearest(&types[index].name, rivals().map(|other| &*types[other].name))?;
        Some([index, rivals().find(|&other| &*types[other].name == near)?])
    };
    let incomplete = (ATOM + 1..types.len()).filter(|&index| is_incomplete(&types[index]));
    let mut pairs: Vec<_> = incomplete.take(MOST_SEARCHES).filter_map(with_rival).collect();
    let telling = pairs.len();
    pairs.extend(swapped_pairs(declared));
    let counts = if pairs.is_empty() { HashMap::new() } else { occurrences(clauses) };
    let features: HashSet<&Name> = types.iter().flat_map(|ty| &ty.restrictions).map(|it| &it.feature).collect();
    let support = |ty: &DeclaredType| Support {
        in_grammar: counts.get(&*ty.name).copied().unwrap_or_default(),
        in_signature: ty.mentions,
        is_also_feature: features.contains(&ty.name),
    };
    let mut found = Vec::<Misspelling>::new();
    for (position, [index, other]) in pairs.into_iter().enumerate() {
        let [ty, rival] = [index, other].map(|at| &types[at]);
        let is_rival_wrong = other != BOT && rival.mentions == 1 && support(rival) < support(ty);
        let (wrong, right) = if is_rival_wrong { (rival, ty) } else { (ty, rival) };
        let is_known = found.iter().any(|it| it.written == wrong.name || it.written == right.name);
        if is_known || support(wrong).in_grammar > 0 {
            continue;
        }
        let [wrong_stem, right_stem] = [wrong, right].map(|ty| ty.name.replace(char::is_numeric, ""));
        let is_long = wrong.name.chars().count().max(right.name.chars().count()) >= SHORTEST_TELLING;
        found.push(Misspelling {
            written: wrong.name.clone(),
            meant: right.name.clone(),
            span: wrong.first_mention,
            is_evident: position < telling && is_long && wrong_stem != right_stem,
        });
    }
    found.sort_by_key(|it| !it.is_evident);
    found
}
