use crate::client::{Client, range};
use crate::{GRAMMAR, MAIN, WORDS};
use serde_json::json;

#[test]
fn an_unsaved_edit_shows_in_another_file_until_it_is_dropped() {
    let mut client = Client::start(GRAMMAR);
    client.open("english.pl", MAIN);
    client.replace("english.pl", &MAIN.replace(", acc]", "]"));
    assert_eq!(range(&client.expect_codes("parts/words.pl", &["E0301"])[0]["range"]), "2:14-17");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": client.uri("english.pl") } }));
    client.expect_codes("parts/words.pl", &[]);
}

#[test]
fn a_suggested_spelling_is_a_quick_fix() {
    let mut client = Client::start(GRAMMAR);
    client.open("parts/words.pl", &WORDS.replace("@subject", "@subjcet"));
    client.expect_codes("parts/words.pl", &["E0303"]);
    let actions = client.ask("codeAction", "parts/words.pl", [1, 12]).unwrap();
    assert_eq!(actions[0]["title"], "Change to `subject`");
    client.edit("parts/words.pl", &actions[0]["edit"]["changes"][client.uri("parts/words.pl")][0]);
    client.expect_codes("parts/words.pl", &[]);
}

#[test]
fn what_only_running_shows_is_reported_too() {
    let mut client = Client::start(GRAMMAR);
    client.open("parts/words.pl", "it ---> verb, case:nom.");
    client.expect_codes("parts/words.pl", &[aleg_front::Code::UnsatisfiableEntry.id()]);
}

#[test]
fn changes_on_the_disk_are_noticed() {
    let mut client = Client::start(&GRAMMAR[..1]);
    client.open("english.pl", &MAIN.replace("parts/", ""));
    client.expect_codes("english.pl", &["E0109"]);
    client.save("words.pl", b"it ---> nuon.");
    client.expect_codes("english.pl", &[]);
    client.expect_codes("words.pl", &["E0301"]);
    client.save("words.pl", b"it ---> noun.\n");
    client.expect_codes("words.pl", &[]);
}

#[test]
fn a_file_joins_the_grammar_that_comes_to_load_it() {
    let mut client = Client::start(GRAMMAR);
    client.open("new.pl", "it ---> noun.");
    client.expect_codes("new.pl", &["E0301"]);
    client.open("english.pl", &format!("{MAIN}:- [new]."));
    client.expect_codes("new.pl", &[]);
}

#[test]
fn a_shared_file_is_found_from_the_folders_under_and_beside_its_own() {
    let main = "bot sub [noun]. :- ['../above', '../shared/beside'].";
    for name in ["above.pl", "shared/beside.pl"] {
        let mut client = Client::start(&[("english/main.pl", main), ("above.pl", ""), ("shared/beside.pl", "")]);
        client.open(name, "it ---> noun.");
        client.expect_codes(name, &[]);
    }
}

#[test]
fn a_shared_file_of_tdl_is_found_from_a_folder_under_its_own() {
    let mut client = Client::start(&[("english/top.tdl", "a := *top*. :include \"../base\"."), ("base.tdl", "")]);
    client.open("base.tdl", "b := a.");
    client.expect_codes("base.tdl", &[]);
}

#[test]
fn a_grammar_can_be_given_as_several_files() {
    let mut client =
        Client::connect(&[("a.pl", "bot sub [noun]."), ("b.pl", "")], &["a.pl", "b.pl"]).initialize("utf-8");
    client.open("b.pl", "it ---> noun.");
    client.expect_codes("b.pl", &[]);
}

#[test]
fn a_buffer_needs_no_file() {
    let mut client = Client::start(&[]);
    client.open("untitled:Untitled-1", "bot sub [noun]. it ---> nuon.");
    client.expect_codes("untitled:Untitled-1", &["E0301"]);
}

#[test]
fn an_endless_grammar_holds_nothing_up() {
    let mut client = Client::start(GRAMMAR);
    client.open("parts/words.pl", &format!("{WORDS}loop(X) +++> loop(X).\nit ---> loop(noun).\n"));
    client.expect_codes("parts/words.pl", &[]);
    let definition = client.ask("definition", "parts/words.pl", [5, 9]).unwrap();
    assert_eq!(client.places(&definition), ["parts/words.pl:4:0-4"]);
    client.replace("parts/words.pl", "it ---> nuon.");
    client.expect_codes("parts/words.pl", &["E0301"]);
}

#[test]
fn columns_are_in_the_unit_that_was_agreed() {
    for (encoding, expected) in [("utf-8", "1:15-19"), ("utf-16", "1:12-16"), ("utf-32", "1:11-15")] {
        let mut client = Client::connect(GRAMMAR, &[]).initialize(encoding);
        client.open("parts/words.pl", "% CRLF\r\n𐐨a\u{308}b --->  nuon.");
        let mistake = &client.expect_codes("parts/words.pl", &["E0301"])[0];
        assert_eq!(range(&mistake["range"]), expected);
        client.edit("parts/words.pl", &json!({ "range": mistake["range"], "newText": "noun" }));
        client.expect_codes("parts/words.pl", &[]);
        let column = mistake["range"]["end"]["character"].as_u64().unwrap();
        assert_eq!(range(&client.ask("prepareRename", "parts/words.pl", [1, column]).unwrap()["range"]), expected);
    }
}

#[test]
fn closed_files_have_their_columns_in_any_encoding() {
    let wide: Vec<u8> = "\u{feff}ba\u{308}r ---> nuon.".encode_utf16().flat_map(u16::to_be_bytes).collect();
    let files: [(&[u8], _); 3] =
        [(b"b\xe4r ---> nuon.", "0:10-14"), ("\u{feff}bär ---> nuon.".as_bytes(), "0:10-14"), (&wide, "0:11-15")];
    for (bytes, expected) in files {
        let mut client = Client::connect(GRAMMAR, &[]).initialize("utf-8");
        client.save("parts/words.pl", bytes);
        client.open("english.pl", MAIN);
        assert_eq!(range(&client.expect_codes("parts/words.pl", &["E0301"])[0]["range"]), expected);
    }
}
