//! Why a description gives no sentence: it has no satisfier, or generation succeeds without a few of its values.

use super::attempt::{self, Extent};
use super::clash::{locate, value_text};
use super::explanation::{ClashSide, Explanation, Miss, MissCause};
use super::inquiry::{Allowance, unless_overrun};
use super::probes::{ProbedMachine, Probing};
use super::proof::{Demand, Disagreement, Proof, Relaxation};
use super::sentence::USUAL_MISSES;
use super::values::{Latitude, Specimen, lost, value_at};
use ale_api::loops::grammar_as_it_stands;
use ale_api::session::{NO_GENERATOR, generated_words};
use ale_api::{Description, Error, Session};
use ale_core::machine::Machine;
use ale_core::store::{Cell, Image, Label};
use ale_eval::SCRATCH;

/// Bounds on the search: the satisfiers of the description, the runs of the generator, and the inferences of each.
const MOST_SATISFIERS: usize = 8;
const MOST_RUNS: usize = 400;
const RUN_INFERENCES: u64 = 5_000_000;
/// How many runs may reach a limit, as those without part of the meaning can.
const MOST_OVERRUNS: usize = 20;

/// How much of a description is given up at once.
#[derive(Clone, Copy, PartialEq)]
enum GivingUp {
    OneValue,
    TwoValues,
    OneStructure,
}

/// The search for the values of a description that stand in the way.
struct GenerationInquiry {
    machine: Machine,
    generator: Label,
    allowance: Allowance,
    runs: usize,
    overruns: usize,
}

/// Why [`Session::generate`] has no sentence for a description: up to `misses` misses, or three.
///
/// Each confirmed miss names one or two values of the description, and a sentence that there is without them. For a
/// description that nothing satisfies, the miss is the clash in it. The search keeps to the limits of the session.
///
/// # Errors
/// If the grammar cannot generate, the description belongs to another grammar or reaches a limit, or the work is cancelled.
pub fn explain_generation(
    session: &mut Session,
    description: &Description,
    misses: Option<usize>,
) -> Result<Explanation, Error> {
    let allowance = Allowance::of(session.machine());
    let grammar = grammar_as_it_stands(session.machine());
    let generator = grammar.tables().settings.generator.ok_or_else(|| Error::unsupported(NO_GENERATOR.into()))?;
    let mut machine = grammar.machine();
    allowance.grant(&mut machine, u64::MAX)?;
    let (label, root) = (description.install(&mut machine)?, machine.build([Cell::BOT]));
    let mut satisfiers = Vec::new();
    machine.solve(label, &[root], |machine| {
        satisfiers.push(machine.capture(&[root]));
        Ok(satisfiers.len() < MOST_SATISFIERS)
    })?;
    if satisfiers.is_empty() {
        let mut probed = ProbedMachine::new(&grammar, Some(description), Probing::Steps)?;
        allowance.grant(&mut probed.machine, u64::MAX)?;
        return Ok(Explanation::of_description(vec![contradiction(&mut probed)?], true));
    }
    let mut latitude = Latitude::new(grammar.tables());
    let mut inquiry = GenerationInquiry { machine, generator, allowance, runs: 0, overruns: 0 };
    let mut found = Vec::new();
    for extent in [GivingUp::OneValue, GivingUp::TwoValues, GivingUp::OneStructure] {
        if found.is_empty() {
            latitude.takes_structures = extent == GivingUp::OneStructure;
            inquiry.machine.reset();
            let specimen = |image| Specimen::new(&mut inquiry.machine, image, &latitude);
            let specimens: Vec<Specimen> = satisfiers.iter().map(specimen).collect();
            found = inquiry.search(&specimens, extent == GivingUp::TwoValues)?;
        }
    }
    // A change of form is a smaller one than a change of meaning, which is often an atom.
    ale_api::order::sort_by_number(&mut found, |miss| {
        miss.clash.iter().flatten().any(|side| side.value.starts_with("a_ ")).into()
    });
    found.truncate(misses.unwrap_or(USUAL_MISSES));
    Ok(Explanation::of_description(found, inquiry.overruns == 0 && inquiry.runs < MOST_RUNS))
}

/// The clash in the description of `probed`, which nothing satisfies.
fn contradiction(probed: &mut ProbedMachine) -> Result<Miss, Error> {
    let anything = Image { cells: vec![Cell::BOT] };
    let failure = attempt::run(probed, SCRATCH, Extent::Whole, &[&anything])?.failure;
    let inside = failure.as_ref().and_then(|failure| probed.sites[failure.site].owner.as_deref().map(str::to_owned));
    let clash = failure.and_then(|failure| failure.clash);
    Ok(Miss { cause: MissCause::Unsatisfiable, inside, clash, ..Miss::new(None, Vec::new()) })
}

impl GenerationInquiry {
    /// The misses that come of giving up each value alone, or each two.
    fn search(&mut self, specimens: &[Specimen], in_pairs: bool) -> Result<Vec<Miss>, Error> {
        let mut misses: Vec<Miss> = Vec::new();
        for specimen in specimens {
            let values = specimen.relaxable();
            for (index, &value) in values.iter().enumerate() {
                for &other in if in_pairs { &values[..index] } else { &values[index..=index] } {
                    if self.runs == MOST_RUNS || self.overruns == MOST_OVERRUNS {
                        return Ok(misses);
                    }
                    self.runs += 1;
                    let outcome = unless_overrun(self.generate(specimen, &[other, value][usize::from(!in_pairs)..]))?;
                    self.overruns += usize::from(outcome.is_none());
                    let miss = outcome.flatten().filter(|miss| !misses.iter().any(|known| known.repeats(miss)));
                    misses.extend(miss);
                }
            }
        }
        Ok(misses)
    }

    /// The miss, if there is a sentence without some values that clashes with them.
    fn generate(&mut self, specimen: &Specimen, given_up: &[usize]) -> Result<Option<Miss>, Error> {
        let machine = &mut self.machine;
        self.allowance.grant(machine, RUN_INFERENCES)?;
        let image = specimen.without(machine, given_up);
        let (root, original) = (machine.load(&image), machine.load(&specimen.image));
        let (entries, end) = (machine.build([Cell::VAR]), machine.build([Cell::NIL]));
        let mut proof = None;
        machine.solve(self.generator, &[root, entries, end], |machine| {
            let values = machine.tentatively(|machine| lost(machine, root, original, given_up));
            let disagreement = |value: usize| {
                let path = locate(machine, &[original], value_at(original, value)).map(|(_, path)| path);
                let feature = path.iter().flatten().last().cloned().unwrap_or_default();
                let demands = [(original, "the description"), (root, "the grammar")].map(|(start, source)| Demand {
                    path: path.clone(),
                    ..Demand::described(value_text(machine, value_at(start, value)), source.into(), Vec::new())
                });
                Disagreement::new(feature, demands)
            };
            let mut disagreements: Vec<Disagreement> = values.into_iter().map(disagreement).collect();
            // Structures of one type differ only further down.
            disagreements.retain(|it| it.demands[0].value != it.demands[1].value);
            proof = Some(Proof {
                generated: Some(generated_words(machine, entries)),
                ..Proof::new(Relaxation::Description, disagreements)
            });
            Ok(false)
        })?;
        Ok(proof.and_then(|proof| {
            let side =
                |demand: &Demand| ClashSide::atomic(demand.value.clone(), demand.path.clone().map(|path| (1, path)));
            let clash = Some(proof.disagreements.first()?.demands.each_ref().map(side));
            Some(Miss { cause: MissCause::NoSentence, clash, proof: Some(proof), ..Miss::new(None, Vec::new()) })
        }))
    }
}
