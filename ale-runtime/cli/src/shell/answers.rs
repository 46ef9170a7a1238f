//! The answers of a command, which are found one at a time as the query backtracks.

use super::{Interruption, Shell};
use ale_api::Structure;
use ale_syntax::SourceTerm;

/// What a command gives.
pub(crate) type Response = Result<Successes, Interruption>;

/// Does the work for the next group of answers, or gives `None` after the last.
type AnswerSource = Box<dyn FnMut(&Shell) -> Result<Option<Successes>, Interruption>>;

/// One success of a command.
#[derive(Default)]
pub(crate) struct CommandAnswer {
    /// The position of the first argument that it binds.
    pub(crate) first: usize,
    /// What that argument and those after it are to unify with. Their variables are new ones.
    pub(crate) values: Vec<SourceTerm>,
    /// For TRALE's `rec/3,4,5`, the structure that the second argument becomes.
    pub(crate) parse: Option<Structure>,
}

/// The ways in which a command succeeds.
pub(crate) enum Successes {
    None,
    /// One, which leaves no choice point.
    One(CommandAnswer),
    Lazy(AnswerSource),
}

impl Successes {
    /// Success that binds nothing.
    pub(crate) fn yes() -> Self {
        Self::One(CommandAnswer::default())
    }

    pub(crate) fn yes_if(holds: bool) -> Self {
        if holds { Self::yes() } else { Self::None }
    }

    /// Success if the arguments from `first` on unify with `values`.
    pub(crate) fn binding(first: usize, values: impl Into<Vec<SourceTerm>>) -> Self {
        Self::One(CommandAnswer { first, values: values.into(), parse: None })
    }

    /// The answers of each group that `next` gives, which is called only when those before are used up.
    pub(crate) fn lazy(next: impl FnMut(&Shell) -> Result<Option<Self>, Interruption> + 'static) -> Self {
        Self::Lazy(Box::new(next))
    }

    /// The answers for each item in turn.
    pub(crate) fn for_each<T>(
        items: impl IntoIterator<Item = T, IntoIter: 'static>,
        mut solve: impl FnMut(&Shell, T) -> Response + 'static,
    ) -> Self {
        let mut items = items.into_iter();
        Self::lazy(move |shell| items.next().map(|item| solve(shell, item)).transpose())
    }
}

/// The answers of a command that have not been given yet.
pub(crate) struct RemainingAnswers {
    /// The next ones are last.
    groups: Vec<Successes>,
}

impl RemainingAnswers {
    pub(crate) fn new(answers: Successes) -> Self {
        Self { groups: vec![answers] }
    }

    /// Whether it is known without more work that there are none.
    pub(crate) fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub(crate) fn next(&mut self, shell: &Shell) -> Result<Option<CommandAnswer>, Interruption> {
        while let Some(group) = self.groups.pop() {
            if shell.canceller.take() {
                return Err(Interruption::Abort);
            }
            match group {
                Successes::None => {}
                Successes::One(answer) => return Ok(Some(answer)),
                Successes::Lazy(mut source) => {
                    if let Some(next) = source(shell)? {
                        self.groups.extend([Successes::Lazy(source), next]);
                    }
                }
            }
        }
        Ok(None)
    }
}
