//! A backup's file name, which says what it is of and when it was made.

use std::path::Path;
use std::time::SystemTime;

use isp_client::Memory;

const SIMULATED: &str = "simulated-";

/// What a backup is a copy of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Edid,
    Flash(Memory),
    /// The pages of a flash that were read before an error, with zeros for the rest.
    PartOfFlash(Memory),
    /// A file that an output file replaced.
    File,
}

impl Subject {
    const MEMORIES: [Memory; 3] = [Memory::Mtv312m, Memory::Mtv230mCode, Memory::Mtv230mFont];

    fn all() -> impl Iterator<Item = Self> {
        let flashes = Self::MEMORIES.map(Self::Flash).into_iter();
        let parts = Self::MEMORIES.map(Self::PartOfFlash);
        flashes.chain(parts).chain([Self::Edid, Self::File])
    }

    /// Its name in the names of files.
    pub(crate) fn label(self) -> String {
        match self {
            Self::Edid => "edid".to_owned(),
            Self::Flash(Memory::Mtv230mFont) => "mtv230m-font".to_owned(),
            Self::Flash(Memory::Mtv230mCode) => "mtv230m".to_owned(),
            Self::Flash(_) => "mtv312m".to_owned(),
            Self::PartOfFlash(memory) => Self::Flash(memory).label() + "-part",
            Self::File => "replaced".to_owned(),
        }
    }

    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Edid => "EDID",
            Self::Flash(memory) | Self::PartOfFlash(memory) => match memory {
                Memory::Mtv230mFont => "MTV230M font",
                Memory::Mtv230mCode => "MTV230M firmware",
                _ => "MTV312M firmware",
            },
            Self::File => "replaced file",
        }
    }
}

/// `[simulated-]LABEL-TIME[-COPY].bin`, taken apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Name {
    pub(super) subject: Subject,
    pub(super) is_simulated: bool,
    /// As RFC 3339.
    pub(super) time: String,
}

impl Name {
    /// The name of a backup made now, without its copy number and ending.
    pub(super) fn stem(subject: Subject, is_simulated: bool) -> String {
        let prefix = if is_simulated && subject != Subject::Edid {
            SIMULATED
        } else {
            ""
        };
        format!(
            "{prefix}{}-{}",
            subject.label(),
            now().replace([':', '-'], "")
        )
    }

    pub(super) fn of(path: &Path) -> Option<Self> {
        let stem = path.file_name()?.to_str()?.strip_suffix(".bin")?;
        let rest = stem.strip_prefix(SIMULATED).unwrap_or(stem);
        Subject::all().find_map(|subject| {
            let stamp = rest.strip_prefix(&subject.label())?.strip_prefix('-')?;
            let (stamp, copy) = stamp.split_once('-').unwrap_or((stamp, "1"));
            copy.parse::<u32>().ok()?;
            Some(Self {
                subject,
                is_simulated: rest != stem,
                time: with_separators(stamp)?,
            })
        })
    }
}

/// The time as RFC 3339, to the second.
pub(crate) fn now() -> String {
    let now = SystemTime::now().max(SystemTime::UNIX_EPOCH);
    humantime::format_rfc3339_seconds(now).to_string()
}

fn with_separators(stamp: &str) -> Option<String> {
    let (year, month, day_and_hour) = (stamp.get(..4)?, stamp.get(4..6)?, stamp.get(6..11)?);
    let (minute, second) = (stamp.get(11..13)?, stamp.get(13..)?);
    let time = format!("{year}-{month}-{day_and_hour}:{minute}:{second}");
    humantime::parse_rfc3339(&time).is_ok().then_some(time)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_that_is_made_reads_back_and_no_other() {
        for subject in Subject::all() {
            let name = Name::of(Path::new(&format!("{}-2.bin", Name::stem(subject, false))));
            assert_eq!(name.unwrap().subject, subject);
        }
        let expected = Name {
            subject: Subject::Flash(Memory::Mtv230mFont),
            is_simulated: true,
            time: "2026-01-02T03:04:05Z".to_owned(),
        };
        let name = Name::of(Path::new("a/simulated-mtv230m-font-20260102T030405Z.bin"));
        assert_eq!(name, Some(expected));
        for other in [
            "mtv312m-v2.bin",
            "edid-20261302T030405Z.bin",
            "edid-20260102T030405Z-mine.bin",
        ] {
            assert_eq!(Name::of(Path::new(other)), None, "{other}");
        }
    }
}
