//! Reads a profile of [incr tsdb()]: a folder of tables with test items, and perhaps the results of an earlier run.

use ale_api::suite::items::{Expected, Item};
use ale_syntax::decode;
use std::collections::HashMap;
use std::io;
use std::path::Path;

/// A compressed table is refused if it is larger than this.
const MOST_BYTES: usize = 1 << 30;

fn read_table(path: &Path) -> io::Result<Vec<u8>> {
    let compressed = path.with_extension("gz");
    if path.exists() || !compressed.exists() {
        return std::fs::read(path);
    }
    super::gzip::decompress(&std::fs::read(compressed)?, MOST_BYTES)
}

fn unescape(field: &str) -> String {
    let parts: Vec<String> = field.split("\\\\").map(|part| part.replace("\\s", "@").replace("\\n", "\n")).collect();
    parts.join("\\")
}

struct TsdbProfile<'a> {
    folder: &'a Path,
    /// The file `relations`: each table's name and a colon, and then a line for each of its columns.
    schema: String,
}

impl TsdbProfile<'_> {
    /// Some columns of each row of a table. A table that is not there has no rows.
    fn rows<const N: usize>(&self, table: &str, columns: [&str; N]) -> Result<Vec<[String; N]>, String> {
        let path = self.folder.join(table);
        let text = match read_table(&path) {
            Ok(bytes) => decode(&bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            Err(error) => return Err(format!("cannot read {}: {error}", path.display())),
        };
        let words = self.schema.lines().filter_map(|line| line.split('#').next()?.split_whitespace().next());
        let names: Vec<&str> = words
            .skip_while(|word| word.strip_suffix(':') != Some(table))
            .skip(1)
            .take_while(|word| !word.ends_with(':'))
            .collect();
        let position = |column| names.iter().position(|name| *name == column);
        if let Some(column) = columns.into_iter().find(|&column| position(column).is_none()) {
            return Err(format!("{}/relations gives the table `{table}` no column `{column}`", self.folder.display()));
        }
        let positions = columns.map(|column| position(column).unwrap_or_default());
        let row = |(number, line): (usize, &str)| {
            let fields: Vec<&str> = line.split('@').collect();
            if fields.len() != names.len() {
                return Err(format!(
                    "{}:{number}: expected {} fields, found {}",
                    path.display(),
                    names.len(),
                    fields.len()
                ));
            }
            Ok(positions.map(|position| unescape(fields[position])))
        };
        (1..).zip(text.lines()).filter(|(_, line)| !line.is_empty()).map(row).collect()
    }
}

/// The items of a profile. One that was parsed expects those readings; any other goes by its judgement, if it has one.
pub(super) fn items(folder: &Path) -> Result<Vec<Item>, String> {
    let unreadable = |error| {
        format!(
            "{} is a folder, but no [incr tsdb()] profile: its file `relations` cannot be read: {error}",
            folder.display()
        )
    };
    let profile = TsdbProfile { folder, schema: decode(&std::fs::read(folder.join("relations")).map_err(unreadable)?) };
    let parses = profile.rows("parse", ["i-id", "parse-id", "readings"])?;
    let parses: HashMap<&String, _> =
        parses.iter().filter_map(|[item, parse, readings]| Some((item, (parse, readings.parse().ok()?)))).collect();
    let mut meanings: HashMap<String, Vec<String>> = HashMap::new();
    for [parse, mrs] in
        profile.rows("result", ["parse-id", "mrs"])?.into_iter().filter(|[_, mrs]| !mrs.trim().is_empty())
    {
        meanings.entry(parse).or_default().push(mrs);
    }
    let item = |[id, sentence, judgement]: [String; 3]| {
        let (expected, meanings) = match (parses.get(&id), &*judgement) {
            (Some(&(parse, readings)), _) => (Expected::Exactly(readings), meanings.remove(parse).unwrap_or_default()),
            (None, "0") => (Expected::Exactly(0), Vec::new()),
            (None, "2") => return None,
            (None, _) => (Expected::AtLeastOne, Vec::new()),
        };
        Some(Item {
            place: format!("item {id}"),
            sentence,
            description: None,
            scopes: None,
            expected: Ok(expected),
            meanings,
        })
    };
    Ok(profile.rows("item", ["i-id", "i-input", "i-wf"])?.into_iter().filter_map(item).collect())
}
