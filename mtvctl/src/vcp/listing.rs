//! Reading a capabilities string as a person would.
//!
//! Many have brackets or spaces missing, so nothing here depends on the whole being well formed. Each
//! part is found by its keyword, and read for as long as it makes sense.

/// A code, and the values listed after it.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub(super) code: u8,
    pub(super) values: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Listing {
    pub(super) model: Option<Vec<u8>>,
    pub(super) mccs_version: Option<(u8, u8)>,
    pub(super) commands: Vec<u8>,
    pub(super) features: Vec<Entry>,
    /// The keywords of the parts that could not be read whole.
    pub(super) malformed: Vec<&'static str>,
}

impl Listing {
    pub(super) fn read(text: &[u8]) -> Self {
        let mut listing = Self {
            model: model(text).map(|name| name.trim_ascii().to_vec()),
            ..Self::default()
        };
        if let Some(part) = parts(text, "mccs_ver").next() {
            listing.mccs_version = version(part);
            listing
                .malformed
                .extend(listing.mccs_version.is_none().then_some("mccs_ver"));
        }
        listing.commands = (listing.entries(text, "cmds").iter())
            .map(|entry| entry.code)
            .collect();
        listing.features = listing.entries(text, "vcp");
        listing
    }

    fn entries(&mut self, text: &[u8], keyword: &'static str) -> Vec<Entry> {
        let mut entries = Vec::new();
        for part in parts(text, keyword) {
            if !read_entries(part, &mut entries) && !self.malformed.contains(&keyword) {
                self.malformed.push(keyword);
            }
        }
        entries
    }
}

/// Where `keyword(` starts, and where its contents do.
fn places(text: &[u8], keyword: &str) -> impl Iterator<Item = (usize, usize)> {
    let windows = text.windows(keyword.len()).enumerate();
    let starts = windows.filter(move |(_, word)| word.eq_ignore_ascii_case(keyword.as_bytes()));
    starts.filter_map(move |(start, word)| {
        let contents = text[start + word.len()..]
            .trim_ascii_start()
            .strip_prefix(b"(")?;
        Some((start, text.len() - contents.len()))
    })
}

/// All that follows each `keyword(`.
fn parts<'a>(text: &'a [u8], keyword: &'a str) -> impl Iterator<Item = &'a [u8]> {
    places(text, keyword).map(|(_, contents)| &text[contents..])
}

fn model(text: &[u8]) -> Option<&[u8]> {
    if let Some(part) = parts(text, "model").next() {
        let mut depth = 1;
        let end = part.iter().position(|&byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        });
        return Some(&part[..end.unwrap_or(part.len())]);
    }
    // Some give the name bare, just before the commands.
    let before = &text[..places(text, "cmds").next()?.0];
    let name = before.rsplit(|byte| b"()".contains(byte)).next()?;
    (!name.trim_ascii().is_empty()).then_some(name)
}

fn version(part: &[u8]) -> Option<(u8, u8)> {
    let text = str::from_utf8(part.split(|&byte| byte == b')').next()?)
        .ok()?
        .trim();
    let (major, minor) = text.split_once('.').or_else(|| text.split_at_checked(2))?;
    // The standard's last revision is called 2.2a.
    let minor = minor.trim_end_matches(char::is_alphabetic);
    Some((major.parse().ok()?, minor.parse().ok()?))
}

/// Adds the entries at the start of `text`, and returns whether they were well formed.
fn read_entries(mut text: &[u8], entries: &mut Vec<Entry>) -> bool {
    let (mut depth, mut is_sound) = (1, true);
    loop {
        let length = text
            .iter()
            .take_while(|&&b| b.is_ascii_alphanumeric() || b == b'_')
            .count();
        let (word, rest) = text.split_at(length.max(1).min(text.len()));
        text = rest;
        match (word, codes(word)) {
            ([], _) => return is_sound && depth <= 0,
            (b"(", _) => depth = depth.max(1) + 1,
            (b")", _) => depth -= 1,
            ([b',' | b' ' | b'\0' | b'\t' | b'\r' | b'\n'], _) => {}
            // One bracket too many ends the list early, but single codes after it still belong.
            (_, Some(codes)) if depth == 1 || depth < 1 && word.len() == 2 => {
                is_sound &= depth == 1;
                depth = 1;
                entries.extend(codes.into_iter().map(|code| Entry {
                    code,
                    values: Vec::new(),
                }));
            }
            _ if depth < 1 => return is_sound,
            (_, Some(codes)) => {
                let owner = entries.last_mut().filter(|_| depth == 2);
                owner
                    .into_iter()
                    .for_each(|entry| entry.values.extend(&codes));
            }
            // The next keyword, after a bracket that was never closed.
            ([_, _, _, ..], None) if rest.trim_ascii_start().starts_with(b"(") => return false,
            (_, None) => is_sound = false,
        }
    }
}

/// One digit, or pairs of them with no spaces between.
fn codes(word: &[u8]) -> Option<Vec<u8>> {
    match word {
        [b'0', b'x' | b'X', digits @ ..] if (1..=2).contains(&digits.len()) => codes(digits),
        [digit] => hex::decode([b'0', *digit]).ok(),
        _ => hex::decode(word).ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn features(text: &str) -> String {
        let entries = Listing::read(text.as_bytes()).features.into_iter();
        let words: Vec<_> = entries
            .map(|e| format!("{:02x}{}", e.code, hex::encode(e.values)))
            .collect();
        words.join(" ")
    }

    #[test]
    fn every_control_that_a_person_could_read_is_listed() {
        for text in [
            "(prot(monitor)cmds(01)vcp(10 12 60(01 03 0F) DF)vcpname(12(Fade))mccs_ver(2.2))",
            "(type(crt)ZX-170cmds(01)vcp(10 12 60(1 3 F) DF))",
            "prot(monitor) VCP (101260(01030f)df) mswhql(1)",
            "(model(a(b)vcp(10,12, 60( 01 03 0F ) 0xDF\0",
            "(vcp(10 12 60(01 03 0F) DF mccs_ver(2.1))",
            "(vcp(10 12 60(01 03 0F)) DF)asset_eep(40))",
            "(vcp(10 12 ?? 60(01(02) 03 0F))vcp(DF)AB12cmds(01))",
        ] {
            assert_eq!(features(text), "10 12 6001030f df", "{text}");
        }
    }

    #[test]
    fn the_model_may_be_bare_and_the_version_may_have_a_letter() {
        let listing = Listing::read(b"(type(crt)ZX-170cmds(01 F3)mccs_ver(2.2a))");
        assert_eq!(listing.model.unwrap(), b"ZX-170");
        assert_eq!(
            (listing.commands, listing.mccs_version),
            (vec![1, 0xF3], Some((2, 2)))
        );
        assert!(listing.malformed.is_empty());
        assert_eq!(
            Listing::read(b"vcp(10 zz)mccs_ver(x)").malformed,
            ["mccs_ver", "vcp"]
        );
    }
}
