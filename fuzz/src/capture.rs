//! Logic-analyser files.

use std::io::{Cursor, Write};

use mtv_decode::{Decoder, Wires};

use crate::{assert_printable, shown};

/// `data` is a file. Or, since no mutation gets past a zip's CRC, it is an archive's settings, NUL and
/// samples: sigrok's if it begins with `[`, and DSView's if with `{`.
pub fn check(data: &[u8]) {
    let file = match data
        .iter()
        .position(|&byte| byte == 0)
        .map(|end| (&data[..end], &data[end + 1..]))
    {
        Some((settings @ [b'[', ..], samples)) => {
            zipped(&[("metadata", settings), ("logic-1-1", samples)])
        }
        Some((settings @ [b'{', ..], samples)) => {
            let blocks = samples.chunks((samples.len() / 4).max(1));
            let names = ["L-0/0", "L-0/1", "L-2/0", "L-2/1"].into_iter();
            zipped(&Vec::from_iter(
                names.zip(blocks).chain([("header", settings)]),
            ))
        }
        _ => data.to_vec(),
    };
    let saved = tempfile::NamedTempFile::new().expect("there is room for a file");
    std::fs::write(&saved, file).expect("there is room for a file");
    let findings = match Decoder::open(&saved, &Wires::default()) {
        Ok(decoder) => decoder.run_brief(|line| assert_printable(&line.to_string())),
        // What looked like one of our chips may turn out to be no bus at all.
        Err(error) => return assert_printable(&error.to_string()),
    };
    let findings = findings.expect("what has buses decodes");
    findings.warnings.iter().for_each(|it| assert_printable(it));
    for (name, file) in findings.files {
        let bytes = shown(file.bytes()).expect("what was recovered can be saved");
        assert!(!name.ends_with(".hex") || mtvctl::read::firmware(&bytes).is_ok());
    }
}

fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for &(name, bytes) in entries {
        zip.start_file(name, stored).expect("the names are sound");
        zip.write_all(bytes).expect("it is in memory");
    }
    zip.finish().expect("it is in memory").into_inner()
}
