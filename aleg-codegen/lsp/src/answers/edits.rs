//! Renaming and quick fixes.

use super::{FileQuery, LONGEST_WAIT, Reply, RequestRefusal};
use crate::editor::{EditorRange, JsonText};
use crate::project::options;
use aleg_front::{Location, Rename, Replacement, Span, with_deep_stack};
use serde_json::{Value, json};
use std::sync::mpsc;

/// How many places a warning lists.
const MOST_PLACES: usize = 5;

pub(super) fn prepare_rename(query: &FileQuery) -> Reply {
    let Some(mention) = query.mention()? else { return Ok(JsonText::null()) };
    let index = &query.project.index;
    index.check_renamable(&mention.symbol)?;
    Ok(json!({ "range": query.locator.range(mention.span).json(), "placeholder": index.text(mention.span) }).into())
}

pub(super) fn rename(query: &FileQuery) -> Reply {
    let wanted = query.parameters["newName"].as_str().ok_or(RequestRefusal::ill_formed("newName"))?;
    let mention = query.mention()?.ok_or_else(|| String::from("there is nothing here to rename"))?;
    let rename = query.project.index.rename(&mention.symbol, wanted)?;
    try_out(query, &rename)?;
    if !rename.untouched.is_empty() {
        let places = listed(query, &rename.untouched);
        (query.known.warn)(&format!("`{}` is also Prolog data, which was not renamed: {places}", mention.symbol.name));
    }
    let in_file = |replacements: &[Replacement]| {
        let edits = replacements.iter().map(|it| query.locator.edit(it.span, &it.text));
        (query.locator.uri(replacements[0].span.file), edits.collect::<Value>())
    };
    let changes = rename.replacements.chunk_by(|one, next| one.span.file == next.span.file).map(in_file);
    Ok(Value::from_iter([("changes", changes.collect::<Value>())]).into())
}

/// Checks a rename on another thread, since the grammar may be endless.
fn try_out(query: &FileQuery, rename: &Rename) -> Result<(), String> {
    let (index, files, rename) = (query.project.index.clone(), query.known.buffers.files().clone(), rename.clone());
    let (sender, verdict) = mpsc::channel();
    std::thread::spawn(move || sender.send(with_deep_stack(&options(), || index.check_rename(&rename, &files))));
    verdict.recv_timeout(LONGEST_WAIT).unwrap_or_else(|_| {
        (query.known.warn)("the grammar takes too long to load, so the rename was not checked for new mistakes");
        Ok(())
    })
}

fn listed(query: &FileQuery, spans: &[Span]) -> String {
    let locations =
        spans.iter().take(MOST_PLACES).filter_map(|&span| Location::of(query.project.index.sources(), span));
    let mut places: Vec<String> = locations.map(|location| location.to_string()).collect();
    if spans.len() > MOST_PLACES {
        places.push(format!("and {} more", spans.len() - MOST_PLACES));
    }
    places.join(", ")
}

pub(super) fn quick_fixes(query: &FileQuery) -> Reply {
    let range = EditorRange::read(&query.parameters["range"]).ok_or(RequestRefusal::ill_formed("range"))?;
    let is_wanted =
        query.parameters["context"]["only"].as_array().is_none_or(|kinds| kinds.contains(&"quickfix".into()));
    // The fixes of an earlier text would land in the wrong places.
    if !is_wanted || !query.project.are_reports_current() {
        return Ok(json!([]).into());
    }
    let reports = query.project.reports_of(query.locator.path(query.file));
    let fixes = reports.iter().flat_map(|report| report.fixes.iter().map(move |fix| (report, fix)));
    let actions = fixes.filter(|(report, fix)| report.range.touches(range) || fix.range.touches(range)).map(|(report, fix)| {
        json!({ "title": fix.title, "kind": "quickfix", "isPreferred": true, "diagnostics": [report.json], "edit": fix.edit })
    });
    Ok(JsonText::array(actions))
}
