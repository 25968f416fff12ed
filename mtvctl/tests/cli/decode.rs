//! `mtvctl decode`.

mod hosts;
mod real;
mod shared;
mod text;
mod traces;

use chip_models::Trace;
use serde_json::Value;

use crate::support::Sandbox;

/// The JSON for the capture `name`, with its files saved in `out`.
#[track_caller]
fn decode(sandbox: &Sandbox, name: &str) -> Value {
    let outcome = sandbox.mtvctl(&format!("decode {name} --json --no-fold --out out"));
    serde_json::from_str(outcome.succeeds()).unwrap()
}

#[track_caller]
fn decode_trace(trace: &Trace) -> (Sandbox, Value) {
    let (sandbox, mut vcd) = (Sandbox::new(), Vec::new());
    trace.write_vcd(&mut vcd).unwrap();
    sandbox.write("t.vcd", vcd);
    let found = decode(&sandbox, "t.vcd");
    (sandbox, found)
}

/// The value of `key` in each object of a list.
fn each(list: &Value, key: &str) -> Vec<String> {
    let values = list.as_array().unwrap().iter().map(|item| &item[key]);
    values
        .map(|it| it.as_str().map_or_else(|| it.to_string(), str::to_owned))
        .collect()
}

fn settled(found: &Value) -> Vec<String> {
    let pairs = each(&found["settled"], "point")
        .into_iter()
        .zip(each(&found["settled"], "reading"));
    pairs
        .map(|(point, reading)| format!("{point} {reading}"))
        .collect()
}

#[track_caller]
fn assert_agrees_with_the_models(found: &Value) {
    let nothing = serde_json::json!([]);
    assert_eq!([&found["differences"], &found["violations"]], [&nothing; 2]);
}

#[test]
fn what_cannot_be_decoded_says_why() {
    let sandbox = Sandbox::new();
    sandbox
        .mtvctl("decode none.sr")
        .fails_with(&["none.sr", "No such file"]);
    sandbox.write("still.csv", "Time [s],a,b\n0,1,1\n1,0,1\n");
    sandbox
        .mtvctl("decode still.csv")
        .fails_with(&["still.csv", "no bus", "--wires"]);
    sandbox
        .mtvctl("decode still.csv --wires scl=c")
        .fails_with(&["no channel c; it has a, b"]);
    sandbox
        .mtvctl("decode still.csv --sim")
        .fails_with(&["does not use --sim"]);
}
