//! The edits of `mtvctl edid edit`: a spec's keys and modes, applied with [`Editor`].
//!
//! ```
//! use mtv_files::edid::edit::Edits;
//!
//! fn for_an_arcade_tube(edid: &[u8]) -> mtv_files::Result<Vec<u8>> {
//!     let mut edits = Edits::default();
//!     edits.set.push("range_limits.min_horizontal_khz=15".parse()?);
//!     edits.prefer = Some("240p".parse()?);
//!     Ok(edits.apply(edid)?.bytes)
//! }
//! ```

mod advice;
mod failure;
mod keys;
mod listed;
mod modes;
mod setting;
mod timing_keys;
mod values;

use ddc_edid::Edid;
use ddc_edid::edid::{EditError, Editor, RangeLimits};

pub use setting::Setting;

use super::VideoMode;
use super::mode::name_of_timing;
use crate::ErrorKind::{Damaged, Invalid, WrongFormat};
use crate::{Error, Result};

/// What to change in an EDID. Whatever frees a slot is done before whatever needs one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Edits {
    /// Takes a damaged EDID too, and puts its header and checksums right.
    pub fix_checksum: bool,
    /// New values.
    pub set: Vec<Setting>,
    /// Modes to take out. A name with no rate stands for every rate.
    pub remove_modes: Vec<VideoMode>,
    /// Modes to list, each in the least room that can describe it.
    pub add_modes: Vec<VideoMode>,
    /// The mode to make the preferred one. It is added if it has no detailed timing yet.
    pub prefer: Option<VideoMode>,
    /// Moves the detailed timings ahead of the other descriptors.
    pub timings_first: bool,
}

/// The result of [`Edits::apply`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edited {
    /// The new EDID.
    pub bytes: Vec<u8>,
    /// Sentences about what was not stored as given, and about what the edits have made doubtful.
    pub warnings: Vec<String>,
}

/// An EDID part of the way through its edits.
struct Draft<'a> {
    editor: Editor<'a>,
    /// Written only after the last of their keys, since one alone may put a minimum over its maximum.
    limits: Option<RangeLimits>,
    /// What the user has asked for by name, even if it was listed before.
    asked_for: Vec<listed::Listed>,
    warnings: Vec<String>,
}

impl Edits {
    /// Makes every edit to a copy of `edid`. With none, the copy has the same bytes.
    ///
    /// # Errors
    /// The EDID is damaged, a value is not valid, a mode is not listed, or no slot is free.
    pub fn apply(&self, edid: &[u8]) -> Result<Edited> {
        let old = Edid::new(edid).map_err(|why| Error::new(WrongFormat, why))?;
        let mut bytes = edid.to_vec();
        let editor = match self.fix_checksum {
            true => Editor::fixing_checksums(&mut bytes),
            false => Editor::new(&mut bytes),
        };
        let mut draft = Draft {
            editor: editor.map_err(refuse_damage)?,
            limits: None,
            asked_for: Vec::new(),
            warnings: Vec::new(),
        };
        let (early, late): (Vec<_>, Vec<_>) = self.set.iter().partition(|one| one.comes_first());
        early.into_iter().try_for_each(|one| draft.set(one))?;
        self.remove_modes
            .iter()
            .try_for_each(|mode| draft.remove(mode))?;
        let lost_preferred =
            old.preferred_timing().is_some() && draft.editor.view().preferred_timing().is_none();
        late.into_iter().try_for_each(|one| draft.set(one))?;
        draft.write_limits()?;
        let mut others = self
            .add_modes
            .iter()
            .filter(|&mode| Some(*mode) != self.prefer);
        others.try_for_each(|mode| draft.add(mode))?;
        self.prefer.iter().try_for_each(|mode| draft.prefer(mode))?;
        if lost_preferred && self.prefer.is_none() {
            let Some(successor) = draft.editor.view().preferred_timing() else {
                bail!(
                    Invalid,
                    "that removes the preferred timing; name its successor with --prefer"
                );
            };
            let name = name_of_timing(&successor);
            (draft.warnings).push(format!(
                "{name} has taken the first slot, so it is now the preferred timing"
            ));
        }
        if self.timings_first {
            draft.editor.move_timings_first();
        }
        let (new, mut warnings) = (draft.editor.view(), draft.warnings);
        warnings.extend(advice::after_edits(old, new, &draft.asked_for));
        if new.declared_blocks() < old.declared_blocks() {
            let length = new.declared_bytes().len();
            bytes.truncate(length);
        }
        Ok(Edited { bytes, warnings })
    }
}

fn refuse_damage(error: EditError) -> Error {
    let message = format!(
        "{error}. A fresh checksum would hide that, so look for a sound copy, or check every field \
         with `mtvctl edid show` and pass --fix-checksum"
    );
    Error::new(Damaged, message)
}
