#![no_main]

const BYTE_ORDER_MARKS: [&[u8]; 4] = [b"", b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];

// Automata take any character in a word, so they get furthest with whatever is decoded.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for mark in BYTE_ORDER_MARKS {
        let _ = fencelint::unstable::parse("input.txt", &[mark, bytes].concat());
    }
});
