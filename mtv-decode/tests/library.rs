//! The crate as a user calls it, and the order of its stages. `mtvctl`'s tests cover the protocols.

use std::fs;
use std::path::{Path, PathBuf};

use chip_models::Sim;
use chip_models::ddc::Monitor;
use chip_models::i2c::I2cBus;
use ddc_edid::edid::{HEADER, with_checksum};
use embedded_hal::i2c::I2c;
use mtv_decode::{Decoder, Error, Wires};

/// Each may use only those before it.
const MODULES: [&str; 9] = [
    "error",
    "transfers",
    "messages",
    "evidence",
    "recovered",
    "trial",
    "brief",
    "findings",
    "decoder",
];

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => (entries.flat_map(|entry| files_in(&entry.unwrap().path()))).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn no_stage_uses_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut uses = 0;
    for file in files_in(&source)
        .iter()
        .filter(|it| !it.ends_with("lib.rs"))
    {
        let rank = |name: &str| {
            let rank = MODULES.iter().position(|module| *module == name);
            rank.unwrap_or_else(|| panic!("{file:?}: name a stage, and not `{name}`"))
        };
        let module = file.strip_prefix(&source).unwrap().with_extension("");
        let own = rank(module.iter().next().unwrap().to_str().unwrap());
        let text = fs::read_to_string(file).unwrap();
        let code = text.lines().filter(|line| !line.trim().starts_with("//"));
        for path in code.flat_map(|line| line.split("crate::").skip(1)) {
            let used = path.split([':', ';']).next().unwrap();
            assert!(rank(used) <= own, "{file:?} uses {used}");
            uses += 1;
        }
    }
    assert!(uses > MODULES.len());
}

#[test]
fn an_edid_that_was_read_twice_is_recovered_and_its_lines_are_folded() {
    let mut edid = [0; 128];
    edid[..8].copy_from_slice(&HEADER);
    let edid = with_checksum(edid);
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let trace = sim.trace(&[bus.scl(), bus.sda()]);
    let _monitor = Monitor::new(&bus, &edid);
    let mut host = bus.controller(100_000);
    for _ in 0..2 {
        host.write_read(0x50, &[0], &mut [0; 128]).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("edid.vcd");
    trace.write_vcd(fs::File::create(&path).unwrap()).unwrap();

    let mut lines = Vec::new();
    let findings = mtv_decode::file(&path, &Wires::default(), |line| lines.push(line)).unwrap();
    assert_eq!(findings.files["edid.bin"].bytes().unwrap(), edid);
    assert_eq!(
        Vec::from_iter(lines.iter().map(|it| it.protocol)),
        ["DDC2B"; 4]
    );
    assert_eq!(
        (findings.trial.compared, &findings.trial.differences[..]),
        (4, &[][..])
    );

    let decoder = Decoder::open(&path, &Wires::default()).unwrap();
    assert_eq!(decoder.wiring(), findings.wiring);
    let mut repeats = Vec::new();
    let folded = decoder.run_folded(|line| repeats.push(line.repeats_last));
    assert_eq!(folded.unwrap(), findings);
    assert_eq!(repeats, [None, None, Some(2)]);
}

#[test]
fn a_file_that_is_no_capture_gives_its_path_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let (absent, letter) = (folder.path().join("a\nb.sr"), folder.path().join("c.vcd"));
    fs::write(&letter, "Dear reader").unwrap();
    let open = |path: &Path| Decoder::open(path, &Wires::default()).unwrap_err();

    let error = open(&absent);
    assert!(error.to_string().contains(r"a\nb.sr: "), "{error}");
    assert!(
        matches!(error, Error::Open { path, cause: bus_capture::Error::Io(_) } if path == absent)
    );
    assert!(matches!(
        open(&letter),
        Error::Open {
            cause: bus_capture::Error::Format(_),
            ..
        }
    ));
}
