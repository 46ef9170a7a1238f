//! Confirming a guess: the sentence is parsed again with a rule that overlooks one clash.

use super::explanation::Miss;
use super::guesses::Guess;
use super::inquiry::Inquiry;
use super::probes::{Probe, Site};
use super::proof::{Proof, Relaxation};
use ale_api::{Error, Grammar};
use ale_core::data::Opaque;
use ale_core::store::{Cell, Cells, Ref, TypeId};
use ale_forest::Rulebook;
use ale_ir::program::{Desc, DescKind, Fold};

/// A changed program runs on the evaluator, with its rules unprepared, and so takes more inferences than the grammar's own.
const EVALUATOR_FACTOR: u64 = 10;

/// Takes the type or the variable of one site out of a clause.
struct Eraser<'a> {
    site: &'a Site,
    has_erased: bool,
}

impl Fold for Eraser<'_> {
    fn desc(&mut self, desc: &mut Desc) {
        let is_it = match (&desc.kind, self.site.probe) {
            (DescKind::Type(ty), Probe::Add(added)) => *ty == added,
            (DescKind::Var(_), Probe::Unify) => true,
            _ => false,
        };
        if is_it && desc.span == self.site.span {
            desc.kind = DescKind::Type(TypeId::BOT);
            self.has_erased = true;
        }
        desc.fold_inside(self);
    }
}

impl Inquiry<'_> {
    /// The grammar without the step at which a guess failed, if that step is no more than the clash.
    fn without_step(&self, guess: &Guess) -> Option<Grammar> {
        let failure = guess.failure.as_ref().filter(|failure| failure.is_whole_step)?;
        let site = &self.probed.sites[failure.site];
        let mut program = self.grammar.program().clone();
        let mut eraser = Eraser { site, has_erased: false };
        for clause in &mut program.predicates.get_mut(site.predicate.index())?.clauses {
            clause.fold(&mut eraser);
        }
        let is_written = eraser.has_erased && site.span.is_known();
        is_written.then(|| self.grammar.with_program(program).unprepared())
    }

    /// The TDL grammar whose rule asks for no value at the path where a guess failed.
    fn without_value(&self, book: &Rulebook, guess: &Guess) -> Option<Grammar> {
        let signature = &self.grammar.tables().signature;
        let side = &guess.miss.clash.as_ref()?[0];
        let mut book = book.clone();
        let image = &mut book.rules[guess.rule? as usize].image;
        let mut machine = self.grammar.machine();
        machine.reset();
        let rule = machine.load(image);
        let mut place = rule.slot(side.daughter? as u32);
        let mut general = TypeId::BOT;
        for name in &side.path {
            let feature = signature.feature_named(name)?;
            let introducer = signature[feature].introducer;
            place = machine.open(place, introducer)?.slot(signature[feature].slot);
            general = signature.restriction(introducer, feature)?;
        }
        machine.overwrite(place, Cell::leaf(general));
        // A rule's image starts with its record, where a copy has a reference to that.
        let copy = machine.capture(&[rule]);
        let record = copy.follow(Ref::default());
        let start = Ref::at(record.cell.width() as usize + 1);
        image.cells = vec![record.cell];
        image.cells.extend(record.slots().map(|slot| slot.cell().loaded_at(start)));
        image.cells.extend(copy.cells.iter().map(|cell| cell.loaded_at(start)));
        Some(self.grammar.uncompiled().with_tables(|tables| tables.rulebook = Opaque::new(Some(book))))
    }

    /// The guess with its proof, if the sentence parses without its clash.
    pub(super) fn confirm_guess(&self, guess: &Guess) -> Result<Option<Miss>, Error> {
        let lenient = match Rulebook::of(self.grammar.tables()) {
            Some(book) => self.without_value(book, guess),
            None => self.without_step(guess),
        };
        let Some(lenient) = lenient else { return Ok(None) };
        let inferences = self.trial_inferences.saturating_mul(EVALUATOR_FACTOR);
        let parses = self.retry(&lenient, &self.plain_offers(), inferences, 0)?.parses;
        let disagreements = self.disagreement_of(&guess.miss).into_iter().collect();
        let proof = Some(Proof::new(Relaxation::Rule, disagreements));
        Ok((parses > 0).then(|| Miss { proof, ..guess.miss.clone() }))
    }
}
