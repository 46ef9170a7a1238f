//! What a TRALE grammar's facts and directives say of its output.

use super::{Boundary, ConstraintLayout};
use ale_core::chart::EdgeId;
use ale_core::codec;
use ale_core::data::Name;
use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Cells, TypeId, Value};
use ale_core::tables::Tables;
use ale_syntax::SourceTerm;

/// The flags that `ale_flag/3` knows, each with its value at the start.
const FLAGS: &str = "adderrs=on another=query cllrs=off debugger=off debuglex=off edgelimit=inf efdcheck=on \
    head_movement_filter=off interp=off lexical_valence_checks=off lexicon=consult lrtrees=off mgsat=off morphoutput=off \
    msl=on pscompiling=parse psrules=compile residue=hide ruleindex=off ruleindexscope=localtree sparseoutput=off \
    subintro=grammar subtest=off subtypecover=on unsatisfiable_when=off";

/// The entry for the word of a `token>` is the atom `a_ '$token'(Word)`.
pub const TOKEN_MARK: &str = "$token";

/// The name and the default of each of TRALE's flags.
pub fn trale_flags() -> impl Iterator<Item = (&'static str, &'static str)> {
    FLAGS.split(' ').filter_map(|flag| flag.split_once('='))
}

/// The default of a flag, if TRALE has it.
pub fn flag_default(name: &str) -> Option<&'static str> {
    let known = trale_flags().find(|(known, _)| *known == name).map(|(_, default)| default);
    known.or(name.starts_with("generator_").then_some("off"))
}

/// Where an MRS gets its top handle.
#[derive(Clone, Debug)]
pub enum TopHandle {
    /// It is at this path.
    At(Vec<FeatureId>),
    /// It is new, and nothing constrains it.
    Fresh,
    /// It is new, and `qeq` the handle at this path.
    Above(Vec<FeatureId>),
}
codec!(
    enum TopHandle {
        At(path),
        Fresh,
        Above(path),
    }
);

/// Where the parts of an MRS are in a sign of a TRALE grammar.
#[derive(Clone, Debug)]
pub struct MeaningPaths {
    /// `gtop_path/1` and `ltop_path/1`.
    pub top: TopHandle,
    /// `ind_path/1`.
    pub index: Option<Vec<FeatureId>>,
    /// `liszt_path/1`.
    pub relations: Vec<FeatureId>,
    /// `hcons_path/1`, `sc_arg_feat/1` and `outscoped_feat/1`.
    pub constraints: Option<ConstraintLayout>,
    /// `quantifiers/1`.
    pub quantifiers: Vec<TypeId>,
    /// The disjunction of `scopable_description/1`.
    pub scopable: Option<SourceTerm>,
}
codec!(struct MeaningPaths { top, index, relations, constraints, quantifiers, scopable });

/// All that a TRALE grammar says of its output. Other grammars have the default.
#[derive(Clone, Debug, Default)]
pub struct TraleInterface {
    /// Where the meaning is, if there is one.
    pub meaning: Option<MeaningPaths>,
    /// `:- mrs.` or `:- display_mrs.`
    pub shows_mrs: bool,
    /// `:- scope_mrs.`
    pub shows_scopes: bool,
    /// The flags that directives set, in order, each with its value.
    pub flags: Vec<(Name, Name)>,
    /// How many of the lexicon's first entries stand for the words of `token>`.
    pub token_count: u32,
}
codec!(struct TraleInterface { meaning, shows_mrs, shows_scopes, flags, token_count });

impl TraleInterface {
    /// That of a grammar.
    pub fn of(tables: &Tables) -> &Self {
        &Boundary::of(tables).trale
    }

    /// The value that the directives leave a flag with, if they set it.
    pub fn flag(&self, name: &str) -> Option<&str> {
        self.flags.iter().rfind(|(flag, _)| **flag == *name).map(|(_, value)| &**value)
    }

    /// Whether the entry with this number only stands for the word of a `token>`.
    pub fn is_token(&self, entry: u32) -> bool {
        entry < self.token_count
    }
}

/// Takes the words of `token>` out of a finished chart. They stay as daughters, but are neither edges nor parses.
pub fn hide_tokens(machine: &mut Machine) {
    if TraleInterface::of(machine.tables()).token_count == 0 {
        return;
    }
    for index in 0..machine.chart().edges().len() {
        if let Value::Structure(TypeId::ATOM, atom) = machine.value(machine.chart().edges()[index].placement.root)
            && let Value::Compound(name, 1, _) = machine.value(atom.slot(0))
            && machine.tables().atoms.name(name) == TOKEN_MARK
        {
            machine.chart_mut().edge_mut(EdgeId::of_edge(index as u32)).retracted = true;
        }
    }
}
