//! Choosing one display from a file.

use ddc_edid::Edid;
use ddc_edid::edid::BLOCK_LEN;

use super::found::{Found, Problem};
use super::text::excerpt;
use crate::{ErrorKind, Result};

/// What a user may call a display.
struct Names {
    /// Its xrandr output, or else its line.
    place: Option<String>,
    /// From its EDID.
    own: Option<String>,
}

/// `found` must not be empty.
pub(super) fn choose(text: &str, found: &[Found], pick: Option<&str>) -> Result<Vec<u8>> {
    let names = names(text, found);
    let number = pick
        .and_then(|pick| pick.parse::<usize>().ok())
        .filter(|n| (1..=found.len()).contains(n));
    let is_picked = |index: usize| match (pick, number, &names[index]) {
        (None, ..) => true,
        (_, Some(number), _) => number == index + 1,
        (Some(pick), _, Names { place, own }) => [place, own]
            .into_iter()
            .flatten()
            .any(|name| name.eq_ignore_ascii_case(pick)),
    };
    let picked: Vec<_> = (0..found.len())
        .filter(|&index| is_picked(index))
        .map(|index| &found[index])
        .collect();
    let longest = picked
        .iter()
        .max_by_key(|one| (one.bytes.len(), one.problem.is_none()));
    let pick_needed = ErrorKind::PickNeeded {
        displays: found.len(),
    };
    match (longest, pick) {
        (Some(longest), _) if picked.iter().all(|one| is_copy_of(one, longest)) => {
            match &longest.problem {
                Some(Problem::Unreadable(error) | Problem::Broken(error)) => Err(error.clone()),
                None => Ok(longest.bytes.clone()),
            }
        }
        (None, Some(pick)) => bail!(
            pick_needed,
            "there is no EDID '{pick}' here; the choices are {}",
            list(&names)
        ),
        _ => bail!(
            pick_needed,
            "there are several displays here: {}; keep only one, or give `mtvctl edid` --pick with \
             its number or name",
            list(&names)
        ),
    }
}

/// Some tools print a display's base block in one place, and all of its EDID in another.
fn is_copy_of(one: &Found, longest: &Found) -> bool {
    one.bytes == longest.bytes
        || one.bytes.len() >= BLOCK_LEN && longest.bytes.starts_with(&one.bytes)
}

fn list(names: &[Names]) -> String {
    let entries = names.iter().zip(1..).map(|(Names { place, own }, number)| {
        let place = place
            .as_ref()
            .map(|place| format!(" ({place})"))
            .unwrap_or_default();
        let own = own
            .as_ref()
            .map(|own| format!(" \"{own}\""))
            .unwrap_or_default();
        format!("{number}{place}{own}")
    });
    entries.collect::<Vec<_>>().join(", ")
}

fn names(text: &str, found: &[Found]) -> Vec<Names> {
    let (mut lines, mut output, mut last_line) = (text.lines().zip(1..).peekable(), None, 0);
    let names = found.iter().map(|one| {
        let start = *one.lines.start();
        while let Some((line, _)) = lines.next_if(|&(_, number)| number <= start) {
            output = output_name(line).or(output);
        }
        // Displays that were read as one dump have only the first one's line.
        let has_line = std::mem::replace(&mut last_line, start) != start;
        let own = Edid::new(&one.bytes).ok().map(|edid| match edid.name() {
            Some(name) => name.to_string(),
            None => format!("{}{:04X}", edid.manufacturer(), edid.product_code()),
        });
        let place = has_line.then(|| output.map_or_else(|| format!("line {start}"), excerpt));
        Names { place, own }
    });
    names.collect()
}

fn output_name(line: &str) -> Option<&str> {
    let mut words = line.split_whitespace();
    let (name, status) = (words.next()?, words.next()?.to_lowercase());
    status.ends_with("connected").then_some(name)
}
