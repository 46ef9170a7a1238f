use crate::GRAMMAR;
use crate::client::{Client, range};
use lsp_server::ErrorCode;
use serde_json::{Value, json};
use std::io::{Cursor, Write};

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let mut client = Client::connect(GRAMMAR, &[]);
    assert_eq!(client.ask("hover", "english.pl", [0, 0]).unwrap_err().code, ErrorCode::ServerNotInitialized as i32);
    let mut client = client.initialize("utf-16");
    assert_eq!(client.request("shutdown", Value::Null).unwrap(), Value::Null);
    assert_eq!(client.ask("hover", "english.pl", [0, 0]).unwrap_err().code, ErrorCode::InvalidRequest as i32);
    client.notify("exit", Value::Null);
    client.leave().unwrap();
}

#[test]
fn leaving_without_shutdown_is_an_error() {
    assert_eq!(Client::start(&[]).leave().unwrap_err().to_string(), "the client has left without `shutdown`");
    for (sent, reason) in [("Content-Length: 99999999999999\r\n\r\n{", "has left"), ("{}\r\n", "no `Content-Length`")] {
        let failure = aleg_lsp::serve(sent.as_bytes(), Vec::new(), &[]).unwrap_err();
        assert!(failure.to_string().contains(reason), "{failure}");
    }
}

fn framed(payload: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", payload.len()).as_bytes(), payload].concat()
}

#[test]
fn a_payload_that_is_no_message_gets_an_error() {
    let [start, end] = [r#"{"id":1,"method":"initialize"}"#, r#"{"id":2,"method":"shutdown"}"#];
    let payloads = ["{", start, "[]", r#"{"id":1.5,"method":"shutdown"}"#, end];
    let mut output = Vec::new();
    aleg_lsp::serve(Cursor::new(payloads.map(|it| framed(it.as_bytes())).concat()), &mut output, &[]).unwrap();
    let output = String::from_utf8(output).unwrap();
    let bodies = output.split("Content-Length").filter_map(|message| message.split_once("\r\n\r\n"));
    let replies = bodies.map(|(_, body)| serde_json::from_str::<Value>(body).unwrap());
    let outcomes: Value = replies.map(|reply| json!([reply["id"], reply["error"]["code"]])).collect();
    assert_eq!(outcomes, json!([[null, -32700], [1, null], [null, -32600], [1.5, -32600], [2, null]]));
}

#[test]
fn a_buffer_that_is_not_unicode_keeps_its_columns() {
    let mut client = Client::start(&[]);
    let start = br#"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:1","text":"/* \ud800"#;
    client.input.write_all(&framed(&[&start[..], b"\xe4 */ bot sub [noun]. it ---> nuon.\"}}}"].concat())).unwrap();
    assert_eq!(range(&client.expect_codes("untitled:1", &["E0301"])[0]["range"]), "0:33-37");
}

#[test]
fn wrong_messages_do_not_end_the_session() {
    let mut client = Client::start(GRAMMAR);
    client.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    client.replace("english.pl", "never opened");
    client.open("english.pl", crate::MAIN);
    assert_eq!(client.request("nothing", Value::Null).unwrap_err().code, ErrorCode::MethodNotFound as i32);
    assert_eq!(client.request("textDocument/hover", json!([])).unwrap_err().code, ErrorCode::InvalidParams as i32);
    assert_eq!(client.ask("hover", "other.pl", [0, 0]).unwrap(), Value::Null);
    assert_eq!(client.ask("definition", "english.pl", [u64::MAX, u64::MAX]).unwrap(), Value::Null);
    client.expect_codes("english.pl", &[]);
}
