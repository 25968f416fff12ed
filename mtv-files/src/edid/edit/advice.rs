//! What the user should know about an edited EDID.

use ddc_edid::Edid;
use ddc_edid::edid::{Descriptor, Warning};

use super::listed::{Listed, listed};

/// What was as odd before the edits is left to `edid show`, except for damage.
pub(super) fn after_edits(old: Edid<'_>, new: Edid<'_>, asked_for: &[Listed]) -> Vec<String> {
    let has = |edid: Edid<'_>, warning| edid.warnings().any(|found| found == warning);
    let damage = old
        .warnings()
        .filter(Warning::is_damage)
        .map(|damage| match has(new, damage) {
            true => format!("{damage}, which no checksum can mend"),
            false => format!("{damage}. That no longer shows, but any wrong byte is still wrong"),
        });
    let is_new = |warning: &Warning| {
        !has(old, *warning) && !matches!(warning, Warning::TrailingBytes { .. })
    };
    let oddities = new
        .warnings()
        .filter(is_new)
        .map(|oddity| format!("now {oddity}"));
    let mut warnings = Vec::from_iter(damage.chain(oddities));
    warnings.extend(beyond_limits(old, new, asked_for));
    if has_timings_first(old) && !has_timings_first(new) {
        warnings.push(
            "a timing now follows another kind of descriptor, since nothing was moved. The standard \
             and `edid-decode --check` want timings first, and --timings-first moves them"
                .to_owned(),
        );
    }
    warnings
}

fn beyond_limits(old: Edid<'_>, new: Edid<'_>, asked_for: &[Listed]) -> Vec<String> {
    let Some(limits) = new.range_limits() else {
        let unknown =
            "the EDID has no range limits, so nothing says whether the monitor can scan a new mode";
        return Vec::from_iter((!asked_for.is_empty()).then(|| unknown.to_owned()));
    };
    let was_beyond = |mode: &Listed| {
        let breaks = |limits| !mode.breaches(limits).is_empty();
        old.range_limits().is_some_and(breaks) && listed(old).any(|other| other.is_same(mode))
    };
    let matters =
        |mode: &Listed| asked_for.iter().any(|asked| asked.is_same(mode)) || !was_beyond(mode);
    let warning = |mode: Listed| {
        let breaches = Some(mode.breaches(limits)).filter(|breaches| !breaches.is_empty())?;
        Some(format!(
            "{} is outside the EDID's range limits, and may harm a tube that cannot scan it:\n  {}",
            mode.name(),
            breaches.join("\n  ")
        ))
    };
    listed(new).filter(matters).filter_map(warning).collect()
}

fn has_timings_first(edid: Edid<'_>) -> bool {
    let is_other = |descriptor| !matches!(descriptor, Descriptor::Timing(_));
    edid.descriptors().map(is_other).is_sorted()
}
