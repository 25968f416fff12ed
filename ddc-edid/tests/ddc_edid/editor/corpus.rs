//! Real EDIDs. `mtvctl`'s tests change each of them and ask edid-decode.

use ddc_edid::Edid;
use ddc_edid::edid::{EditError, Editor, TextField};

use super::edited;
use crate::corpus::corpus;

fn set_all_as_they_are(editor: &mut Editor<'_>, old: Edid<'_>) -> Result<(), EditError> {
    editor.set_product_code(old.product_code());
    editor.set_serial_number(old.serial_number().unwrap_or(0));
    editor.set_date(old.date())?;
    editor.set_version(old.version())?;
    editor.set_input(old.input())?;
    editor.set_screen_size(old.screen_size())?;
    editor.set_power_states(old.features().power);
    editor.set_continuous_frequency(old.features().continuous_frequency);
    editor.set_chromaticity(old.chromaticity())?;
    if let Some(name) = old
        .name()
        .and_then(|name| name.as_str())
        .filter(|name| !name.is_empty())
    {
        editor.set_text(TextField::Name, name)?;
    }
    old.range_limits()
        .map_or(Ok(()), |limits| editor.set_range_limits(limits))?;
    old.modes().try_for_each(|mode| editor.add_mode(mode))?;
    old.detailed_timings()
        .enumerate()
        .try_for_each(|(index, timing)| {
            editor.add_timing(timing)?;
            editor.set_timing(index, timing)
        })
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn giving_each_field_its_own_value_changes_no_byte() {
    let mut sound = 0;
    for (kind, bytes) in corpus() {
        let old = Edid::new(&bytes).unwrap();
        if let Err(damage) = old.check() {
            assert_eq!(
                Editor::new(&mut bytes.clone()).unwrap_err(),
                EditError::Damaged(damage)
            );
            continue;
        }
        assert_eq!(
            edited(&bytes, |editor| set_all_as_they_are(editor, old)),
            bytes,
            "{kind}"
        );
        sound += 1;
    }
    assert!(sound > 1000);
}
