//! Captures of real displays, in every form that sigrok exports, beside its own decoder.

use super::{assert_agrees_with_the_models, decode, each};
use crate::support::{Sandbox, test_data};

#[test]
#[ignore = "needs sigrok-cli and the test data"]
fn real_captures_agree_with_sigrok_and_with_the_models() {
    let captures = Vec::from_iter(std::fs::read_dir(test_data("ddc-captures")).unwrap());
    assert!(captures.len() >= 3);
    for capture in captures {
        let sandbox = Sandbox::new();
        sandbox.write("real.sr", std::fs::read(capture.unwrap().path()).unwrap());
        let theirs = sandbox
            .tool("sigrok-cli -i real.sr -P i2c:scl=scl:sda=sda -A i2c=data-read:data-write");
        let theirs = String::from_iter(
            theirs
                .succeeds()
                .lines()
                .map(|line| line[line.len() - 2..].to_lowercase()),
        );
        for options in ["", "--protocol-decoder-samplenum"] {
            let table = sandbox.tool(&format!(
                "sigrok-cli -i real.sr -P i2c:scl=scl:sda=sda {options}"
            ));
            sandbox.write("table.txt", table.succeeds());
            let found = decode(&sandbox, "table.txt");
            assert_eq!(each(&found["timeline"], "bytes").concat(), theirs);
            assert_eq!(found["files"], serde_json::json!(["edid.bin"]));
        }
        for export in [
            "srzip",
            "vcd",
            "csv",
            "csv:time=true:dedup=true",
            "csv:label=channel:time=true",
        ] {
            sandbox
                .tool(&format!(
                    "sigrok-cli -i real.sr -C scl=D7,sda=D3 -O {export} -o exported"
                ))
                .succeeds();
            for name in ["real.sr", "exported"] {
                let found = decode(&sandbox, name);
                assert_eq!(
                    each(&found["timeline"], "bytes").concat(),
                    theirs,
                    "{export}"
                );
                assert_agrees_with_the_models(&found);
                assert!(found["compared"].as_u64() >= Some(3));
                assert!(
                    sandbox
                        .mtvctl("edid show out/edid.bin")
                        .succeeds()
                        .contains("SAM")
                );
            }
            std::fs::remove_file(sandbox.path("exported")).unwrap();
        }
    }
}
