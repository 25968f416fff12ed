//! The modes' DAC levels, as source for the firmware.

use super::MeasuredMode;

/// Rust for the firmware's `with_presets`.
pub(super) fn presets(modes: &[MeasuredMode]) -> String {
    let mut lines = vec![
        "// Each output must be that of a knob `for_each_mode`. Delete any that is not.".to_owned(),
    ];
    let is_shared = |name, level| {
        modes.len() > 1 && modes.iter().all(|mode| mode.dacs.get(name) == Some(level))
    };
    let shared = modes[0]
        .dacs
        .iter()
        .filter(|&(name, level)| is_shared(name, level));
    lines
        .extend(shared.map(|(name, level)| {
            format!("// {name} is {level} in every mode, so it is left out.")
        }));
    lines.push("const PRESETS: &[Preset] = &[".to_owned());
    for mode in modes {
        let own = mode
            .dacs
            .iter()
            .filter(|&(name, level)| !is_shared(name, level));
        let levels = own.map(|(name, level)| {
            format!(
                "(Output::Dac(Dac::{}{}), {level})",
                &name[..1],
                name[1..].to_lowercase()
            )
        });
        lines.extend(mode.name.iter().map(|name| format!("    // {name}")));
        lines.push(format!(
            "    Preset::new({}, {}, &[{}]),",
            mode.h_hz,
            mode.v_millihertz,
            Vec::from_iter(levels).join(", ")
        ));
    }
    lines.join("\n") + "\n];\n"
}
