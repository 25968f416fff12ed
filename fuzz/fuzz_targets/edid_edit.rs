#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    mtv_fuzz::edid::edit::check(data);
});
