//! Logic-analyser files.

use std::io::{Cursor, Write};

use bus_capture::{Capture, Wires};

use crate::{assert_printable, shown};

/// `data` is a file. Or, since no mutation gets past a zip's CRC, it is `[`, metadata, NUL and samples.
pub fn check(data: &[u8]) {
    let file = match data.iter().position(|&byte| byte == 0) {
        Some(end) if data[0] == b'[' => zipped(&data[..end], &data[end + 1..]),
        _ => data.to_vec(),
    };
    let buses =
        Capture::read(Cursor::new(&file)).and_then(|mut it| it.find_buses(&Wires::default()));
    if let Err(error) = buses {
        return assert_printable(&error.to_string());
    }
    let saved = tempfile::NamedTempFile::new().expect("there is room for a file");
    std::fs::write(&saved, file).expect("there is room for a file");
    let findings = mtvctl::decode::file(&saved, &Wires::default(), |line| {
        assert_printable(&line.to_string())
    });
    for (name, file) in shown(findings).expect("what has buses decodes").files {
        let bytes = shown(file.bytes()).expect("what was recovered can be saved");
        assert!(!name.ends_with(".hex") || mtvctl::read::firmware(&bytes).is_ok());
    }
}

fn zipped(metadata: &[u8], samples: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in [("metadata", metadata), ("logic-1-1", samples)] {
        zip.start_file(name, stored).expect("the names are sound");
        zip.write_all(bytes).expect("it is in memory");
    }
    zip.finish().expect("it is in memory").into_inner()
}
