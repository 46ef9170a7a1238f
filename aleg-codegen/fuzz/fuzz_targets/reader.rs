//! Any bytes decode and read without a panic, and a term that is written reads back as itself.
#![no_main]

use ale_syntax::{Dialect, Operators, Reader, Span, decode, read_term, write_term};

const NESTING: usize = 100;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes);
    let operators = Operators::new(if bytes.len().is_multiple_of(2) { Dialect::Ale } else { Dialect::Trale });
    let check = |span: Span| assert!(text.get(span.start as usize..span.end as usize).is_some(), "{span:?}");
    let mut reader = Reader::new(&text, 0, NESTING);
    while let Some(clause) = reader.next_clause(&operators) {
        match clause {
            Ok(term) => {
                term.subterms().for_each(|part| check(part.span));
                let written = write_term(&term, &operators, true);
                let again = read_term(&written, &operators, 4 * NESTING);
                assert_eq!(again.map(|term| write_term(&term, &operators, true)), Ok(written));
            }
            Err(mistake) => check(mistake.span),
        }
    }
});
