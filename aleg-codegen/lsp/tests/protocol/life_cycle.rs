use crate::GRAMMAR;
use crate::client::Client;
use lsp_server::ErrorCode;
use serde_json::{Value, json};
use std::io::Write;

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
    let mut client = Client::start(&[]);
    client.input.write_all(b"Content-Length: 1\r\n\r\n{").unwrap();
    assert!(client.leave().unwrap_err().to_string().starts_with("cannot read the client's message"));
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
