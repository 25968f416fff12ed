#![no_main]

libfuzzer_sys::fuzz_target!(|session: mtv_fuzz::responders::Session| {
    mtv_fuzz::responders::check(session);
});
