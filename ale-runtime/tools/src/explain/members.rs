//! An explanation as JSON, with the members of each object in alphabetical order.

use super::explanation::{ClashSide, Constituent, Explanation, Miss, edge_name};
use super::proof::{Demand, Proof};
use crate::json_writer::JsonWriter;
use ale_api::text::SourceLine;

impl Explanation {
    /// The object that `parse --explain --format json` has as `explanation`, on one line.
    pub fn to_json(&self) -> String {
        let mut out = String::new();
        self.write_json(&mut JsonWriter::new(&mut out));
        out
    }

    pub(crate) fn write_json(&self, json: &mut JsonWriter) {
        json.with_short_escapes().object(|json| {
            json.key("complete").boolean(self.is_complete);
            json.key("constituents").array(self.constituents().flatten(), write_constituent);
            json.key("misses").array(&self.misses, write_miss);
        });
    }
}

fn write_constituent(json: &mut JsonWriter, constituent: &Constituent) {
    json.object(|json| {
        json.key("edge").string(&edge_name(constituent.edge));
        json.key("from").number(constituent.span.start);
        json.key("rule").string(constituent.origin());
        json.key("to").number(constituent.span.end);
        json.key("type").string(&constituent.type_name);
        json.key("words").string(&constituent.words);
    });
}

fn write_side(json: &mut JsonWriter, side: &ClashSide) {
    json.object(|json| {
        json.key("daughter").nullable(side.daughter, JsonWriter::number);
        json.key("path").nullable(side.daughter, |json, _| json.string(&side.path.join(":")));
        json.key("type").string(&side.value);
    });
}

fn write_lines(json: &mut JsonWriter, lines: &[SourceLine]) {
    json.key("lines").array(lines, |json, line| json.object(|json| json.line_members(line)));
}

fn write_demand(json: &mut JsonWriter, demand: &Demand) {
    json.object(|json| {
        json.key("holder").nullable(demand.holder.as_ref(), write_constituent);
        write_lines(json, &demand.lines);
        json.key("path").nullable(demand.path.as_ref(), |json, path| json.string(&path.join(":")));
        json.key("source").string(&demand.source);
        json.key("type").string(&demand.value);
    });
}

fn write_proof(json: &mut JsonWriter, proof: &Proof) {
    json.object(|json| {
        json.key("disagreements").array(&proof.disagreements, |json, disagreement| {
            json.object(|json| {
                json.key("demands").array(&disagreement.demands, write_demand);
                json.key("feature").string(&disagreement.feature);
            });
        });
        json.key("form").nullable(proof.form.as_deref(), JsonWriter::string);
        json.key("generated").nullable(proof.generated.as_deref(), JsonWriter::strings);
        json.key("relaxed").string(proof.relaxed.name());
        json.key("text").string(&proof.to_string());
    });
}

fn write_miss(json: &mut JsonWriter, miss: &Miss) {
    json.object(|json| {
        json.key("clash").nullable(miss.clash.as_ref(), |json, sides| json.array(sides, write_side));
        json.key("confirmed").boolean(miss.proof.is_some());
        json.key("daughter").nullable(miss.cause.daughter(), JsonWriter::number);
        json.key("daughters").array(&miss.daughters, write_constituent);
        json.key("goal").nullable(miss.goal.as_deref(), JsonWriter::string);
        json.key("inside").nullable(miss.inside.as_deref(), JsonWriter::string);
        write_lines(json, &miss.lines);
        json.key("proof").nullable(miss.proof.as_ref(), write_proof);
        json.key("rule").nullable(miss.rule.as_deref(), JsonWriter::string);
        json.key("step").nullable(miss.step.as_deref(), JsonWriter::string);
        json.key("verdict").string(miss.cause.name());
    });
}
