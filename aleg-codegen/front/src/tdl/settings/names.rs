//! What each of ACE's and PET's settings means here.

/// A setting that aleg follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::tdl) enum Setting {
    TopFile,
    FilesBefore,
    FilesAfter,
    TopType,
    StringType,
    ListType,
    ConsType,
    NullType,
    DifferenceListType,
    RuleStatuses,
    LexicalRuleStatuses,
    EntryStatuses,
    OrthographyPath,
    DaughtersPath,
    KeyPath,
    KeyType,
    KeyPositions,
    Roots,
    DeletedDaughters,
    Restrictor,
    SpanningRules,
    Dependencies,
    DependenciesAreOneWay,
    DependenciesComeFirst,
    CheckInstance,
    IrregularFiles,
    IrregularsBlock,
    IrregularRuleSuffix,
    MostAffixes,
    Repp,
    ReppModules,
    Separators,
    Vpm,
    SemanticsPath,
    HookPath,
    TopHandlePath,
    IndexPath,
    RelationsPath,
    HandleConstraintsPath,
    HasIndividualConstraints,
    IndividualConstraintsPath,
    IndividualLeft,
    IndividualRight,
    InventsTop,
    TopRelation,
    PredicatePath,
    LabelPath,
    HighHandle,
    LowHandle,
    ConstantRoles,
    HiddenRoles,
    HiddenProperties,
    NodeLabelFiles,
    NodeLabelType,
    NodeLabelNamePath,
    NodeLabelPartPath,
    GapLabelType,
    GapPrefixPath,
    GapSuffixPath,
    GapInNodePath,
    GapInLabelPath,
}

/// The parser whose settings a grammar has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::tdl) enum Convention {
    #[default]
    Ace,
    Pet,
}

/// What a setting's name stands for.
pub(super) enum Handling {
    Follow(Setting),
    /// It changes no parse.
    PassOver,
    /// Unless it is empty or off, it asks for this, which aleg lacks.
    Refuse(&'static str),
    /// aleg has only this value.
    Require(&'static str),
    Unknown,
}

/// Names that are about speed, ranking, generation, display or tagged input. `*` at the end stands for any ending.
const ACE_PASSED_OVER: &str = "version maxent-model generation-* \
    post-generation-* generic-les-for-semantics index-accessibility-filtering generalize-edge-top-types lex-rels-path \
    lex-carg-path lex-pred-path rule-rels-path semarg-type handle-type skolem-feature semantic-interface* quickcheck-code \
    hyper-active-rules simplify-lexicon freezer-megabytes token-type token-*-path lattice-mapping-* chart-mapping-* \
    lexicon-tokens-path lexicon-last-token-path input-vpm output-vpm transfer-* robustness-marker-* übertag-* ubertag-* \
    extra-erg-dag-stash xfragment-only-rules";
const PET_PASSED_OVER: &str = "encoding verbose limit memlimit hyper one-solution one-meaning default-les yy k2y* sm gm \
    lex-entries-can-fail affixes-are-instances dont-expand pseudo-types version-* grammar-info head-dtr-path \
    special-name-symbol special-name-attr-args mrs-* label-path* ersatz-carg-path postload-lisp-files preprocessor \
    generic-le* posmapping pos-completion type-to-pos trivial-tokenizer depressive-rules output-style tagger* \
    ut-* repp-versions chart-mapping-* token-*-path* lexicon-tokens-path lexicon-last-token-path rels-path";

impl Convention {
    fn passed_over(self) -> impl Iterator<Item = &'static str> {
        if self == Self::Ace { ACE_PASSED_OVER } else { PET_PASSED_OVER }.split_whitespace()
    }

    fn followed(self) -> &'static [(&'static str, Setting)] {
        if self == Self::Ace { ACE } else { PET }
    }

    /// The names to suggest for one that is unknown.
    pub(super) fn names(self) -> impl Iterator<Item = &'static str> {
        self.followed().iter().map(|(name, _)| *name).chain(self.passed_over().filter(|name| !name.contains('*')))
    }

    /// What this parser calls a setting.
    pub fn name_of(self, setting: Setting) -> &'static str {
        self.followed().iter().find(|(_, own)| *own == setting).map_or("", |(name, _)| name)
    }

    pub(super) fn handling(self, name: &str) -> Handling {
        if let Some((_, setting)) = self.followed().iter().find(|(own, _)| *own == name) {
            return Handling::Follow(*setting);
        }
        let matches = |pattern: &str| {
            pattern
                .split_once('*')
                .map_or(pattern == name, |(start, end)| name.starts_with(start) && name.ends_with(end))
        };
        match name {
            "token-mapping" | "token-mapping-rule-status-values" | "lexical-filtering-rule-status-values" => {
                Handling::Refuse("chart mapping")
            }
            "idiom-rules" | "non-idiom-root" => Handling::Refuse("the checking of idioms"),
            "cleanup-rules" | "transfer" => Handling::Refuse("transfer rules"),
            "fragment-only-rules" => Handling::Refuse("rules that apply only to fragments"),
            "english-pos-tagger" => Handling::Refuse("a tagger"),
            "case-sensitive" => Handling::Refuse("a lexicon that tells capitals from small letters"),
            "translate-iso-chars" => Handling::Refuse("the respelling of accented letters"),
            "fullform-file" | "vocabulary-file" | "lexdb" => Handling::Refuse("a lexicon outside the TDL files"),
            "orthographemics-minimum-stem-length" | "orthographemics-duplicate-filter" => {
                Handling::Refuse("a filter on affixes")
            }
            "special-name-attr-first" => Handling::Require("first"),
            "special-name-attr-rest" => Handling::Require("rest"),
            "special-name-attr-list" => Handling::Require("list"),
            "special-name-attr-last" => Handling::Require("last"),
            _ if self.passed_over().any(matches) => Handling::PassOver,
            _ => Handling::Unknown,
        }
    }
}

const ACE: &[(&str, Setting)] = &[
    ("grammar-top", Setting::TopFile),
    ("top-type", Setting::TopType),
    ("list-type", Setting::ListType),
    ("cons-type", Setting::ConsType),
    ("null-type", Setting::NullType),
    ("diff-list-type", Setting::DifferenceListType),
    ("orth-path", Setting::OrthographyPath),
    ("parsing-roots", Setting::Roots),
    ("deleted-daughters", Setting::DeletedDaughters),
    ("parsing-packing-restrictor", Setting::Restrictor),
    ("spanning-only-rules", Setting::SpanningRules),
    ("chart-dependencies", Setting::Dependencies),
    ("process-chart-dependencies-before-lexical-parsing", Setting::DependenciesComeFirst),
    ("quickcheck-instance", Setting::CheckInstance),
    ("irregular-forms", Setting::IrregularFiles),
    ("ortho-max-rules", Setting::MostAffixes),
    ("preprocessor", Setting::Repp),
    ("preprocessor-modules", Setting::ReppModules),
    ("variable-property-mapping", Setting::Vpm),
    ("semantics-path", Setting::SemanticsPath),
    ("hook-path", Setting::HookPath),
    ("mrs-rels-list", Setting::RelationsPath),
    ("mrs-hcons-list", Setting::HandleConstraintsPath),
    ("enable-icons", Setting::HasIndividualConstraints),
    ("mrs-icons-list", Setting::IndividualConstraintsPath),
    ("icons-left", Setting::IndividualLeft),
    ("icons-right", Setting::IndividualRight),
    ("invent-ltop", Setting::InventsTop),
    ("top-hcons-type", Setting::TopRelation),
    ("mrs-deleted-roles", Setting::HiddenRoles),
    ("parse-node-labels", Setting::NodeLabelFiles),
    ("label-path", Setting::NodeLabelNamePath),
    ("recursive-label-path-in-sign", Setting::GapInNodePath),
    ("recursive-label-path-in-label", Setting::GapInLabelPath),
];

const PET: &[(&str, Setting)] = &[
    ("preload-files", Setting::FilesBefore),
    ("postload-files", Setting::FilesAfter),
    ("special-name-top", Setting::TopType),
    ("special-name-string", Setting::StringType),
    ("special-name-list", Setting::ListType),
    ("special-name-cons", Setting::ConsType),
    ("special-name-nil", Setting::NullType),
    ("special-name-difflist", Setting::DifferenceListType),
    ("rule-status-values", Setting::RuleStatuses),
    ("lexrule-status-values", Setting::LexicalRuleStatuses),
    ("lexentry-status-values", Setting::EntryStatuses),
    ("orth-path", Setting::OrthographyPath),
    ("rule-args-path", Setting::DaughtersPath),
    ("keyarg-marker-path", Setting::KeyPath),
    ("true-type", Setting::KeyType),
    ("rule-keyargs", Setting::KeyPositions),
    ("start-symbols", Setting::Roots),
    ("deleted-daughters", Setting::DeletedDaughters),
    ("packing-restrictor", Setting::Restrictor),
    ("spanning-only-rules", Setting::SpanningRules),
    ("chart-dependencies", Setting::Dependencies),
    ("unidirectional-chart-dependencies", Setting::DependenciesAreOneWay),
    ("qc-structure", Setting::CheckInstance),
    ("irregs-file", Setting::IrregularFiles),
    ("irregular-forms-only", Setting::IrregularsBlock),
    ("lex-rule-suffix", Setting::IrregularRuleSuffix),
    ("orthographemics-maximum-chain-depth", Setting::MostAffixes),
    ("punctuation-characters", Setting::Separators),
    ("vpm", Setting::Vpm),
    ("mrs-path", Setting::SemanticsPath),
    ("mrs-psoa-top-h-path", Setting::TopHandlePath),
    ("mrs-psoa-index-path", Setting::IndexPath),
    ("mrs-psoa-liszt-path", Setting::RelationsPath),
    ("mrs-psoa-rh-cons-path", Setting::HandleConstraintsPath),
    ("mrs-rel-name-path", Setting::PredicatePath),
    ("mrs-rel-handel-path", Setting::LabelPath),
    ("mrs-sc-arg-feature", Setting::HighHandle),
    ("mrs-outscpd-feature", Setting::LowHandle),
    ("mrs-value-feats", Setting::ConstantRoles),
    ("mrs-ignored-sem-features", Setting::HiddenRoles),
    ("mrs-ignored-extra-features", Setting::HiddenProperties),
    ("pn-label-type", Setting::NodeLabelType),
    ("pn-label-path", Setting::NodeLabelNamePath),
    ("pn-label-fs-path", Setting::NodeLabelPartPath),
    ("pn-meta-type", Setting::GapLabelType),
    ("pn-prefix-path", Setting::GapPrefixPath),
    ("pn-suffix-path", Setting::GapSuffixPath),
    ("pn-recursive-path", Setting::GapInNodePath),
    ("pn-local-path", Setting::GapInLabelPath),
];

impl Setting {
    /// The values of a setting that is not given, with spaces between them.
    pub(super) fn usual(self, convention: Convention) -> &'static str {
        match (self, convention) {
            (Self::TopType, _) => "*top*",
            (Self::StringType, _) => "string",
            (Self::ListType, _) => "*list* list",
            (Self::ConsType, _) => "*cons* cons",
            (Self::NullType, _) => "*null* null",
            (Self::DifferenceListType, _) => "*diff-list* diff-list",
            (Self::RuleStatuses, _) => "rule",
            (Self::LexicalRuleStatuses, _) => "lex-rule",
            (Self::EntryStatuses, _) => "lex-entry",
            (Self::OrthographyPath, _) => "stem",
            (Self::DaughtersPath, _) => "args",
            (Self::KeyPath, _) => "key-arg",
            (Self::KeyType, _) => "+",
            (Self::MostAffixes, _) => "20",
            (Self::SemanticsPath, _) => "synsem local cont",
            (Self::HookPath, _) => "hook",
            (Self::RelationsPath, _) => "rels list",
            (Self::HandleConstraintsPath, _) => "hcons list",
            (Self::IndividualConstraintsPath, _) => "icons list",
            (Self::IndividualLeft, _) => "iarg1",
            (Self::IndividualRight, _) => "iarg2",
            (Self::TopRelation, _) => "qeq",
            (Self::PredicatePath, _) => "pred",
            (Self::LabelPath, _) => "lbl",
            (Self::HighHandle, _) => "harg",
            (Self::LowHandle, _) => "larg",
            (Self::ConstantRoles, _) => "carg",
            (Self::NodeLabelType, _) => "label",
            (Self::GapLabelType, _) => "meta",
            (Self::GapPrefixPath, _) => "meta-prefix",
            (Self::GapSuffixPath, _) => "meta-suffix",
            (Self::GapInLabelPath, _) => "synsem local",
            (Self::HiddenProperties, _) => "sort instloc",
            (Self::HiddenRoles, Convention::Pet) => "idiomp lnk cfrom cto --psv wlink params",
            (Self::DependenciesComeFirst | Self::InventsTop | Self::HasIndividualConstraints, Convention::Pet) => "yes",
            (Self::DependenciesAreOneWay | Self::IrregularsBlock, Convention::Ace) => "yes",
            _ => "",
        }
    }
}
