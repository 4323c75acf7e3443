#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fencelint::unstable::read_cache_entry(bytes);
});
