#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    mtv_fuzz::vcp::check_settings(data);
});
