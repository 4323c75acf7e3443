#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = fencelint::unstable::summarise(bytes);
    let _ = fencelint::unstable::parse("input.ll", bytes);
});
