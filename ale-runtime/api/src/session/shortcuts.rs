//! The common cases in one call.

use super::Session;
use crate::chart::Chart;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::structure::Structure;

impl Grammar {
    /// [`Session::parse_sentence`] in a fresh session. For many sentences it is faster to keep one.
    ///
    /// ```
    /// let text = "bot sub [s, np, vp].  dogs ---> np.  bark ---> vp.  clause rule s ===> cat> np, cat> vp.";
    /// let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
    /// assert_eq!(grammar.parse("Dogs bark.")?[0].root().type_name(), "s");
    /// assert!(grammar.parse("bark dogs")?.is_empty());
    /// assert_eq!(grammar.parse("dogs barks").unwrap_err().to_string(), "unknown word `barks` (did you mean `bark`?)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Session::parse`].
    pub fn parse(&self, sentence: &str) -> Result<Vec<Structure>, Error> {
        self.session().parse_sentence(sentence)
    }

    /// All the sentences of [`Session::generate`] in a fresh session, each with spaces between its words.
    ///
    /// # Errors
    /// As for [`Session::generate`], or if a limit is reached before the last sentence.
    #[cfg(feature = "eval")]
    pub fn generate(&self, description: &str) -> Result<Vec<String>, Error> {
        self.session().generate(description)?.map(|words| Ok(words?.join(" "))).collect()
    }
}

impl Session {
    /// The structures of all parses of a sentence as people type it (see [`Session::tokenize`]), in ALE's order.
    ///
    /// # Errors
    /// As for [`Session::parse`]. An ungrammatical sentence is no error: it has no parses.
    pub fn parse_sentence(&mut self, sentence: &str) -> Result<Vec<Structure>, Error> {
        let words = self.try_tokenize(sentence)?;
        self.parse(&words)?.structures()
    }
}

impl Chart<'_> {
    /// The structures of all [`parses`](Self::parses).
    ///
    /// # Errors
    /// If together they are beyond the limits.
    pub fn structures(&mut self) -> Result<Vec<Structure>, Error> {
        let (parses, mut cells) = (self.parses().collect::<Vec<_>>(), 0);
        parses.into_iter().map(|id| self.kept_structure(id, &mut cells)).collect()
    }
}
