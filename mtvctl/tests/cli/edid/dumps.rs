//! The dump readers, against what the real tools print.

use super::{json, sample};
use crate::support::{Sandbox, test_data};

const TOOLS: &[&str] = &[
    "xxd",
    "xxd -a",
    "xxd -u -g1",
    "xxd -g4",
    "xxd -g8",
    "xxd -g0",
    "xxd -c4",
    "xxd -c8 -g1",
    "xxd -c24",
    "xxd -c32",
    "xxd -e",
    "xxd -e -g2",
    "xxd -e -g8",
    "xxd -d",
    "xxd -b",
    "xxd -p",
    "xxd -p -u -c1",
    "xxd -i",
    "od",
    "od -v",
    "od -b",
    "od -d",
    "od -x",
    "od -x --endian=big",
    "od -to4",
    "od -tu1",
    "od -tx1",
    "od -tx4",
    "od -tx8",
    "od -Ad -tx1",
    "od -Ax -tx1z",
    "od -Ax -tx1 -w8",
    "od -An -v",
    "od -An -v -x",
    "od -An -v -tx1",
    "od -An -v -tx1z",
    "hexdump",
    "hexdump -v",
    "hexdump -b",
    "hexdump -d",
    "hexdump -o",
    "hexdump -x",
    "hexdump -C",
    "hexdump -Cv",
    "edid-decode",
    "edid-decode --check",
    "edid-decode --only-hex-dump",
];

#[test]
#[ignore = "needs xxd, od, hexdump and edid-decode"]
fn every_tools_dump_reads_as_the_binary_does() {
    let sandbox = Sandbox::new();
    for blocks in [1, 2, 5] {
        sandbox.write("edid.bin", sample(blocks));
        let expected = json(&sandbox, "edid.bin");
        for tool in TOOLS {
            sandbox.write("dump", sandbox.tool(&format!("{tool} edid.bin")).stdout);
            let outcome = sandbox.mtvctl("edid show --json dump");
            let shown = serde_json::from_str::<serde_json::Value>(&outcome.stdout).ok();
            assert!(
                shown.as_ref() == Some(&expected),
                "{tool}, {blocks} blocks: {outcome:?}"
            );
        }
        for format in ["hex", "carray"] {
            sandbox
                .tool(&format!("edid-decode -o {format} edid.bin dump"))
                .succeeds();
            assert_eq!(json(&sandbox, "dump"), expected, "{format}");
        }
    }
}

#[test]
#[ignore = "needs od and edid-decode"]
fn a_dump_that_leaves_bytes_out_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("edid.bin", sample(2));
    for (tool, words) in [
        ("od -An -tx1", "with -v"),
        ("od -An -x", "with -v"),
        ("edid-decode --skip-hex-dump", "no EDID header"),
    ] {
        sandbox.write("dump", sandbox.tool(&format!("{tool} edid.bin")).stdout);
        sandbox.mtvctl("edid show dump").fails_with(&[words]);
    }
}

#[test]
#[ignore = "needs the test data"]
fn each_paste_gives_its_result() {
    let (sandbox, folder) = (Sandbox::new(), test_data("pastes"));
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(expected.lines().count() >= 4);
    for line in expected.lines() {
        let [name, command, result] = Vec::from_iter(line.split('\t'))[..] else {
            panic!("{line}");
        };
        sandbox.write(name, std::fs::read(folder.join(name)).unwrap());
        let outcome = sandbox.mtvctl(&format!("{command} {name}"));
        if let Some(line) = result.strip_prefix("an error that names ") {
            outcome.fails_with(&[&format!("{line}: "), "blanked out"]);
        } else {
            let binary = folder.join(result.strip_prefix("the bytes of ").unwrap());
            sandbox.write("edid.bin", std::fs::read(binary).unwrap());
            outcome.succeeds();
            sandbox
                .mtvctl(&format!("edid diff edid.bin {name}"))
                .succeeds();
        }
    }
}

#[test]
#[ignore = "needs the test data"]
fn each_pasted_dump_gives_its_bytes_or_is_refused_as_several() {
    let (sandbox, folder) = (Sandbox::new(), test_data("dumps"));
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(expected.lines().count() >= 17);
    for (name, bytes) in expected.lines().filter_map(|line| line.split_once('\t')) {
        sandbox.write(name, std::fs::read(folder.join(name)).unwrap());
        if bytes == "several" {
            let outcome = sandbox.mtvctl(&format!("edid write {name} --sim --yes"));
            outcome.fails_with(&["several displays", "Test display", "Other display"]);
            assert_eq!(
                json(&sandbox, &format!("{name} --pick 2"))["name"],
                "Other display"
            );
        } else {
            sandbox.write("edid.bin", hex::decode(bytes).unwrap());
            assert_eq!(json(&sandbox, name), json(&sandbox, "edid.bin"), "{name}");
        }
    }
}
