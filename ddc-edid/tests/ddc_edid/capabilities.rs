//! Capabilities strings, and the names of controls and values.

use ddc_edid::ci::{Capabilities, CapabilitiesPart, MccsVersion, VcpCode};

fn parse(text: &str) -> Capabilities<'_> {
    Capabilities::new(text.as_bytes())
}

/// Each control as one word: its code, then its values.
fn features(text: &str) -> String {
    let words = parse(text).features().map(|feature| {
        let bytes = [feature.code().0].into_iter().chain(feature.values());
        bytes.map(|byte| format!("{byte:02x}")).collect::<String>()
    });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn every_readable_control_is_listed_and_damage_is_reported() {
    const SOUND: &[CapabilitiesPart] = &[];
    const DAMAGED: &[CapabilitiesPart] = &[CapabilitiesPart::Features];
    for (text, malformed) in [
        (
            "(prot(monitor)cmds(01)vcp(10 12 60(01 03 0F) DF)vcpname(12(Fade))mccs_ver(2.2))",
            SOUND,
        ),
        ("(type(crt)ZX-170cmds(01)vcp(10 12 60(1 3 F) DF))", SOUND),
        ("prot(monitor) VCP (101260(01030f)df) mswhql(1)", SOUND),
        ("(vcp(10 12 60(01(02) 03 0F))vcp(DF)AB12cmds(01))", SOUND),
        ("(model(a(b)vcp(10,12, 60( 01 03 0F ) 0xDF\0", DAMAGED),
        ("(vcp(10 12 60(01 03 0F) DF mccs_ver(2.1))", DAMAGED),
        ("(vcp(10 12 vcp(60(01 03 0F) DF))", DAMAGED),
        ("(vcp(10 12 60(01 03 0F)) DF)asset_eep(40))", DAMAGED),
        ("(vcp(10 123 12 60(01 ?? 03 0F) DF))", DAMAGED),
    ] {
        assert_eq!(features(text), "10 12 6001030f df", "{text}");
        let found: Vec<_> = parse(text).malformed_parts().collect();
        assert_eq!(found, malformed, "{text}");
    }
}

#[test]
fn one_control_is_found_by_its_code() {
    let capabilities = parse("vcp(10 14(05 0B) 60(01))");
    let preset = capabilities.feature(VcpCode::COLOR_PRESET).unwrap();
    assert!(preset.values().eq([0x05, 0x0B]));
    assert!(capabilities.feature(VcpCode::CONTRAST).is_none());
}

#[test]
fn the_model_may_hold_brackets_or_lack_its_keyword() {
    for (text, model) in [
        ("(model( ZX (17) )cmds(01))", Some("ZX (17)")),
        ("(model(ZX", Some("ZX")),
        ("(type(crt)ZX-170cmds(01 F3))", Some("ZX-170")),
        ("(type(crt) cmds(01 F3))", None),
        ("", None),
    ] {
        assert_eq!(parse(text).model(), model.map(str::as_bytes), "{text}");
    }
}

#[test]
fn the_version_may_have_a_letter_or_no_point() {
    for text in ["mccs_ver(2.1)", "mccs_ver( 2.1a )", "MCCS_VER(0201"] {
        let version = parse(text).mccs_version().unwrap();
        assert_eq!(version, MccsVersion { major: 2, minor: 1 }, "{text}");
        assert_eq!(version.to_string(), "2.1");
    }
}

#[test]
fn each_malformed_part_is_named_once() {
    let capabilities = parse("vcp(10 zz zz)cmds(01 x F3(02))mccs_ver(x)");
    assert!(capabilities.commands().eq([0x01, 0xF3]));
    let keywords = capabilities.malformed_parts().map(|part| part.keyword());
    assert!(keywords.eq(["mccs_ver", "cmds", "vcp"]));
    assert_eq!(parse("").malformed_parts().count(), 0);
}

/// Recursion would overflow the stack on these. mtvctl's `readers` benchmark has their time.
#[test]
fn long_repetitive_strings_are_read_to_their_end() {
    for (unit, controls) in [("(", 0), (" ", 0), ("vcp(", 0), ("10", 1), ("10(01)", 1)] {
        let count = 100_000 / unit.len();
        let text = format!("vcp({}", unit.repeat(count));
        assert_eq!(features(&text).split_whitespace().count(), controls * count);
        assert_eq!(parse(&text).malformed_parts().count(), 1);
    }
}

#[test]
fn names_and_codes_map_both_ways() {
    assert_eq!(VcpCode::INPUT_SOURCE.name(), Some("input-source"));
    assert_eq!(VcpCode(0xF4).name(), None);
    assert_eq!(VcpCode::from_name("input"), None);
    assert!(VcpCode::names().is_sorted_by(|a, b| a.0 < b.0));
    for (code, name) in VcpCode::names() {
        assert_eq!(VcpCode::from_name(name), Some(code));
    }
}

#[test]
fn values_have_their_mccs_names() {
    let input = VcpCode::INPUT_SOURCE;
    assert_eq!(input.value_name(0x0F), Some("DisplayPort 1"));
    assert_eq!([0, 0x13].map(|value| input.value_name(value)), [None; 2]);
    assert_eq!(VcpCode(0xDC).value_name(0), Some("Standard"));
    let mute = VcpCode(0x8D).value_names();
    assert!(mute.eq([(1, "Muted"), (2, "Unmuted")]));
    assert_eq!(VcpCode::BRIGHTNESS.value_names().count(), 0);
}
