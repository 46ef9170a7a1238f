use crate::client::{Client, range};
use crate::{GRAMMAR, MAIN, WORDS};
use serde_json::{Value, json};

const FILE: &str = "parts/words.pl";

/// A client with the lexicon open, which has ended in the middle of an entry from the start.
fn editing() -> Client {
    let mut client = Client::start(GRAMMAR);
    client.open(FILE, &format!("{WORDS}him ---> (noun, case:"));
    client
}

fn strings(items: &Value, key: &str) -> Vec<String> {
    items.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().into()).collect()
}

fn hover(client: &mut Client, file: &str, at: [u64; 2], part: &str) -> String {
    let text = |result: &Value| result["contents"]["value"].as_str().unwrap().to_owned();
    text(&client.ask_until("hover", file, at, |result| text(result).contains(part)))
}

#[test]
fn definitions_and_references_cross_files() {
    let mut client = editing();
    for (at, expected) in [
        ([0, 16], &["english.pl:2:0-4"][..]),
        ([0, 22], &["english.pl:2:12-16"]),
        ([0, 27], &["english.pl:3:10-13"]),
        ([1, 10], &["parts/words.pl:0:0-7"]),
        ([2, 0], &["parts/words.pl:2:0-3", "parts/words.pl:3:0-3"]),
    ] {
        let found = client.ask("definition", FILE, at).unwrap();
        assert_eq!(client.places(&found), expected);
    }
    let found = client.ask("references", FILE, [4, 17]).unwrap();
    let expected = ["english.pl:2:12-16", "parts/words.pl:0:21-25", "parts/words.pl:2:9-13", "parts/words.pl:4:16-20"];
    assert_eq!(client.places(&found), expected);
    assert_eq!(client.ask("documentHighlight", FILE, [4, 17]).unwrap().as_array().unwrap().len(), 3);
}

#[test]
fn outlines_and_searches_list_definitions() {
    let mut client = editing();
    assert_eq!(strings(&client.ask("documentSymbol", FILE, [0, 0]).unwrap(), "name"), ["subject", "she", "her", "him"]);
    let types = client.ask("documentSymbol", "english.pl", [0, 0]).unwrap();
    assert_eq!(strings(&types, "name"), ["bot", "sign", "noun", "case"]);
    assert_eq!(strings(&types[2]["children"], "detail"), ["feature"]);
    assert_eq!(
        strings(&client.request("workspace/symbol", json!({ "query": "NO" })).unwrap(), "name"),
        ["nom", "noun"]
    );
}

#[test]
fn completion_offers_the_values_of_a_feature() {
    let result = editing().ask_until("completion", FILE, [4, 21], |it| it["items"].as_array().unwrap().len() < 5);
    assert_eq!(strings(&result["items"], "label"), ["acc", "case", "nom"]);
    assert_eq!(range(&result["items"][0]["textEdit"]["range"]), "4:21-21");
}

#[test]
fn hover_works_in_a_grammar_that_has_never_compiled() {
    let mut client = editing();
    let of_type = hover(&mut client, FILE, [0, 16], "Supertypes");
    assert_eq!(of_type, "type `noun`\n\nSupertypes: `sign`\n\nFeatures:\n\n```text\ncase: case\n```");
    assert!(hover(&mut client, FILE, [1, 10], "CASE").starts_with("macro `subject`\n\n```text\nnoun\nCASE nom\n```"));
    assert!(hover(&mut client, FILE, [2, 0], "CASE").contains("verb\n```\n\n```text\nnoun\nCASE acc\n```"));
}

#[test]
fn hovering_over_an_endless_macro_ends() {
    let mut client = Client::start(GRAMMAR);
    client.open(FILE, "endless macro loop(noun).\nloop(X) +++> loop(X).");
    assert!(hover(&mut client, FILE, [0, 0], "too long").contains("endless macro loop(noun)"));
}

#[test]
fn a_rename_quotes_the_name_and_warns_of_what_it_leaves() {
    let mut client = Client::start(GRAMMAR);
    client.open("english.pl", &format!("{MAIN}is_case(nom)."));
    let changes = &client.ask("rename", "english.pl", [3, 10]).unwrap()["changes"];
    for (file, place) in [("english.pl", "3:10-13"), (FILE, "0:26-29")] {
        let edits = &changes[client.uri(file)];
        assert_eq!((strings(edits, "newText"), &*range(&edits[0]["range"])), (vec!["'New'".into()], place));
    }
    assert!(client.warnings[0].ends_with("english.pl:6:9"));
    assert_eq!(
        client.ask("prepareRename", "english.pl", [0, 0]).unwrap_err().message,
        "aleg knows the type `bot` by its name"
    );
}

#[test]
fn a_rename_that_would_break_a_computed_entry_is_refused() {
    let mut client = Client::start(GRAMMAR);
    client.open("english.pl", &format!("{MAIN}(it ---> case:Case) :- Case = nom."));
    match client.ask("rename", "english.pl", [3, 10]) {
        Err(refusal) => assert!(refusal.message.ends_with("undefined type `nom`")),
        // On a machine that is too busy for the check.
        Ok(_) => assert!(client.warnings[0].contains("not checked")),
    }
}

#[test]
fn tdl_is_served_from_its_configuration() {
    let types = "list := *top*. null := list. cons := list & [ FIRST *top*, REST list ]. string := *top*.
head := *top*. noun := head.
word := *top* & [ ORTH list, HEAD head ].";
    let top = ":include \"types\". :begin :instance :status lex-entry. :include \"lexicon\". :end :instance.";
    let config = "grammar-top := \"../top.tdl\". orth-path := ORTH. parsing-roots := word.";
    let mut client =
        Client::start(&[("ace/config.tdl", config), ("top.tdl", top), ("types.tdl", types), ("lexicon.tdl", "")]);
    client.open("lexicon.tdl", "dog := word & [ ORTH < \"dog\" >, HEAD noun ].\ncat := word & [ HEAD ");
    client.expect_codes("lexicon.tdl", &["E0101"]);
    let found = client.ask("references", "lexicon.tdl", [0, 17]).unwrap();
    assert_eq!(client.places(&found), ["ace/config.tdl:0:42-46", "types.tdl:2:18-22", "lexicon.tdl:0:16-20"]);
    let result = client.ask_until("completion", "lexicon.tdl", [1, 21], |it| it["items"].as_array().unwrap().len() < 5);
    assert_eq!(strings(&result["items"], "label"), ["head", "noun"]);
    assert!(hover(&mut client, "lexicon.tdl", [0, 8], "Features").contains("HEAD: head\nORTH: list"));
    assert!(hover(&mut client, "lexicon.tdl", [0, 25], "word `dog`").contains("HEAD noun ]."));
}
