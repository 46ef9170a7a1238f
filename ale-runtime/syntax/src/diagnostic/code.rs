//! The stable codes of diagnostics.

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The grammar does not compile.
    Error,
    /// The grammar compiles, but probably not as meant.
    Warning,
    /// Shown only on request.
    Note,
}

macro_rules! codes {
    ($($name:ident = $id:literal, $title:literal;)*) => {
        /// A kind of mistake. Its identifier never changes meaning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $title] $name,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Code] = &[$(Code::$name),*];

            /// The identifier, such as `E0301`; its letter gives the severity.
            pub fn id(self) -> &'static str {
                match self { $(Code::$name => $id,)* }
            }

            /// What the code means, in a few words.
            pub fn title(self) -> &'static str {
                match self { $(Code::$name => $title,)* }
            }
        }
    };
}

// Hundreds: 1 files and syntax, 2 the signature, 3 descriptions, 4 declarations and goals, 5 evaluation, 6 TRALE, 7 TDL.
codes! {
    Syntax = "E0101", "syntax error";
    MissingFullStop = "E0102", "missing full stop";
    UnclosedQuote = "E0103", "unclosed quote";
    UnclosedComment = "E0104", "unclosed comment";
    UnbalancedBracket = "E0105", "unbalanced bracket";
    CurlyQuote = "E0106", "curly quote";
    PriorityClash = "E0107", "operators need brackets";
    NestingLimit = "E0108", "a term is nested too deeply";
    UnreadableFile = "E0109", "a file cannot be read";
    IncludeCycle = "E0110", "a file loads itself";
    IllFormedDirective = "E0111", "ill-formed directive";
    IllFormedGrammarRule = "E0112", "ill-formed `-->` clause";
    UnbalancedConditional = "E0113", "unbalanced conditional compilation";
    MissingHelperFile = "W0101", "a file of ALE or TRALE is missing";
    IgnoredDirective = "W0102", "a directive, flag, library or hook does not have its effect";
    ModuleClash = "W0103", "two modules define one predicate";
    LoadedInStages = "N0101", "the grammar loads ALE, or compiles in stages";

    IllFormedSignature = "E0201", "ill-formed type declaration";
    VariableInSignature = "E0202", "a variable in a type declaration";
    AtomInHierarchy = "E0203", "an `a_` atom declared as a type";
    RepeatedSub = "E0204", "several `sub` declarations for one type";
    RepeatedIntro = "E0205", "several `intro` declarations for one type";
    RepeatedFeature = "E0206", "a feature given twice in one declaration";
    SubsumesBot = "E0207", "`bot` declared as a subtype";
    BotHasFeatures = "E0208", "`bot` has features";
    SubtypingCycle = "E0209", "subtyping cycle";
    MissingJoin = "E0210", "two types have no unique most general common subtype";
    SeveralIntroducers = "E0211", "a feature is introduced at several types";
    IncompatibleRestrictions = "E0212", "incompatible value restrictions";
    AppropriatenessCycle = "E0213", "appropriateness cycle";
    ExtensionalNotMaximal = "E0214", "an extensional type has subtypes";
    SignatureTooLarge = "E0215", "the signature is too large";
    IllFormedSignatureFile = "E0216", "ill-formed signature file";
    MisspeltType = "E0217", "a misspelt type in the signature causes errors";
    Homomorphism = "W0201", "the homomorphism condition fails";
    GroundAtomRestriction = "W0202", "a value restriction is a ground atom";
    WeakerRestriction = "W0203", "a value restriction is more general than the inherited one";
    IgnoredSignatureDeclaration = "W0204", "a signature declaration is ignored";
    DoubtfulType = "W0205", "a type in the signature looks misspelt";
    AssumedMaximal = "N0201", "types assumed to have no subtypes";
    AssumedUnderBot = "N0202", "types assumed to be immediate subtypes of `bot`";
    UnaryBranch = "N0203", "types with only one subtype";
    NoTypes = "N0204", "no types are declared";
    NoFeatures = "N0205", "no features are introduced";

    UndefinedType = "E0301", "undefined type";
    UndefinedFeature = "E0302", "undefined feature";
    UndefinedMacro = "E0303", "undefined macro";
    RecursiveMacro = "E0304", "recursive macro";
    IllFormedDescription = "E0305", "ill-formed description";
    IllegalPath = "E0306", "illegal path";
    TooLarge = "E0307", "a description is too large";
    IllegalCondition = "E0308", "illegal condition";
    SingletonVariable = "W0301", "singleton variable";
    MistakeInUnusedMacro = "W0302", "a mistake in a macro that nothing calls";

    IllFormedDeclaration = "E0401", "ill-formed declaration";
    IllFormedGoal = "E0402", "ill-formed goal";
    InvalidRuleLine = "E0403", "invalid line in a rule";
    NoDaughters = "E0404", "a rule has no daughters";
    SeveralHeads = "E0405", "a rule has several semantic heads";
    MisplacedSemGoal = "E0406", "misplaced `sem_goal>`";
    MissingMorphs = "E0407", "a lexical rule lacks `morphs`";
    ForbiddenConstraint = "E0408", "a constraint on `bot` or on an atom";
    RepeatedConstraint = "E0409", "several constraints on one type";
    CannotGenerate = "E0410", "generation was asked for, but there is no semantics predicate";
    UndefinedPredicate = "W0401", "undefined predicate";
    UndeclaredConstrainedType = "W0402", "a constraint on an undeclared type";
    UndefinedSemantics = "W0403", "the semantics predicate is undefined";
    IdentityInConstraint = "W0404", "a constraint uses `=@`";
    MistakenDeclaration = "W0405", "a Prolog clause looks like a mistaken declaration";
    RepeatedDeclaration = "W0406", "a declaration is there twice";
    FailedDirective = "W0407", "a directive fails";
    SkippedDirectives = "N0401", "directives were passed over";
    AbsentParts = "N0402", "parts that the grammar lacks";
    AbsentForGeneration = "N0403", "parts that generation lacks";

    Evaluation = "E0501", "an error while evaluating the grammar";
    LimitReached = "E0502", "a limit was reached while compiling";
    UnsatisfiableEntry = "W0501", "unsatisfiable lexical entry or empty category";
    UnsatisfiableRule = "W0502", "unsatisfiable rule or lexical rule";
    UnsatisfiableClause = "W0503", "unsatisfiable clause of a predicate or function";
    UnsatisfiableConstraint = "W0504", "unsatisfiable constraint";
    DeadRule = "W0505", "a rule can never apply";
    UnusedLexicalRule = "W0506", "a lexical rule never applies";

    Unsupported = "E0601", "a construct of TRALE that is not supported";
    IllFormedFun = "E0602", "ill-formed `fun` declaration";
    IllFormedUniversal = "E0603", "ill-formed `forall` declaration";
    IgnoredFlag = "W0601", "an `ale_flag` directive is ignored";
    DoubtfulFun = "W0602", "a `fun` declaration has no clauses, or a second result";
    IdlePrinciple = "W0603", "a principle never applies";
    SlipInTestItem = "W0604", "a test item cannot be read";
    IdleMeaningFact = "W0605", "a fact or a file about MRSs has no effect";
    UnknownDisplayFeature = "N0601", "a display declaration names no feature";

    UnsupportedTdl = "E0701", "a construct of TDL that is not supported";
    UnsupportedSetting = "E0702", "a setting that is not supported";
    IllFormedSetting = "E0703", "ill-formed setting";
    IllFormedEnvironment = "E0704", "`:begin` and `:end` do not match";
    UnsatisfiableType = "E0705", "unsatisfiable type or start symbol";
    TooManyDaughters = "E0706", "a rule has too many daughters";
    IllFormedAffix = "E0707", "ill-formed affix, set of letters or irregular form";
    IllFormedRepp = "E0708", "ill-formed rule of the tokeniser";
    IllFormedMapping = "E0709", "ill-formed variable property mapping";
    IdleSetting = "W0701", "a setting is unknown, missing or without effect";
    Redefinition = "W0702", "a definition replaces an earlier one";
    UnspeltEntry = "W0703", "a lexical entry has no spelling";
    UnusedStatus = "N0701", "instances that parsing does not use";
}

impl Code {
    /// The severity, which the identifier's letter gives.
    pub fn severity(self) -> Severity {
        match self.id().as_bytes()[0] {
            b'E' => Severity::Error,
            b'W' => Severity::Warning,
            _ => Severity::Note,
        }
    }
}
