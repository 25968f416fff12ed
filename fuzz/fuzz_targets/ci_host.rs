#![no_main]

libfuzzer_sys::fuzz_target!(|session: mtv_fuzz::host::Session| {
    mtv_fuzz::host::check(session);
});
