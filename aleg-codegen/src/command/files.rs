//! The grammar's files on the command line of a tool.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};
use std::path::PathBuf;

const PLAIN: &str = "files";
const FLAGGED: &str = "grammar";

/// Files named plainly or with `-g`, in the order given, since that is the order of a grammar's clauses.
pub struct FileArguments(pub Vec<PathBuf>);

impl Args for FileArguments {
    fn augment_args(command: Command) -> Command {
        let file = |id| Arg::new(id).value_name("FILE").value_parser(value_parser!(PathBuf)).action(ArgAction::Append);
        command
            .arg(file(PLAIN).required_unless_present(FLAGGED).help("The grammar's files"))
            .arg(file(FLAGGED).short('g').long("grammar").help("A file of the grammar, as for the other commands"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for FileArguments {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |id| Some(matches.indices_of(id)?.zip(matches.get_many::<PathBuf>(id)?));
        let mut files: Vec<_> = [PLAIN, FLAGGED].into_iter().filter_map(given).flatten().collect();
        files.sort();
        Ok(Self(files.into_iter().map(|(_, file)| file.clone()).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
