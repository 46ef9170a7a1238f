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

// Hundreds: 1 files and syntax, 2 the signature, 3 descriptions, 4 declarations and goals, 5 evaluation, 6 TRALE.
codes! {
    Syntax = "E0101", "syntax error";

    UndefinedType = "E0301", "undefined type";
    UndefinedFeature = "E0302", "undefined feature";
    UndefinedMacro = "E0303", "undefined macro";
    RecursiveMacro = "E0304", "recursive macro";
    IllFormedDescription = "E0305", "ill-formed description";
    IllegalPath = "E0306", "illegal path";
    TooLarge = "E0307", "a description is too large";
    IllegalCondition = "E0308", "illegal condition";

    IllFormedDeclaration = "E0401", "ill-formed declaration";
    IllFormedGoal = "E0402", "ill-formed goal";
    InvalidRuleLine = "E0403", "invalid line in a rule";
    NoDaughters = "E0404", "a rule has no daughters";
    SeveralHeads = "E0405", "a rule has several semantic heads";
    MisplacedSemGoal = "E0406", "misplaced `sem_goal>`";
    MissingMorphs = "E0407", "a lexical rule lacks `morphs`";
    ForbiddenConstraint = "E0408", "a constraint on `bot` or on an atom";
    RepeatedConstraint = "E0409", "several constraints on one type";
    UndefinedPredicate = "W0401", "undefined predicate";
    UndeclaredConstrainedType = "W0402", "a constraint on an undeclared type";

    Evaluation = "E0501", "an error while evaluating the grammar";
    LimitReached = "E0502", "a limit was reached while compiling";
    UnsatisfiableEntry = "W0501", "unsatisfiable lexical entry or empty category";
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
