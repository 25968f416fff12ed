//! A view of a monitor's capabilities string.

use core::{fmt, iter};

use super::VcpCode;
use super::code_list::{Token, Tokens, split_at_keyword};

/// What the string from [`Ddc::capabilities`](crate::Ddc::capabilities) lists, read in place.
///
/// Many strings have brackets or spaces missing, so each part is found by its keyword and read for
/// as long as it makes sense. Each method takes time in proportion to the length of the string.
///
/// ```
/// use ddc_edid::ci::{Capabilities, VcpCode};
///
/// let capabilities = Capabilities::new(b"(model(ZX-170)vcp(10 12 60(01 11))mccs_ver(2.1))");
/// assert_eq!(capabilities.model(), Some(&b"ZX-170"[..]));
///
/// let input = capabilities.feature(VcpCode::INPUT_SOURCE).unwrap();
/// let names = input.values().filter_map(|value| input.code().value_name(value.into()));
/// assert!(names.eq(["VGA 1", "HDMI 1"]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Capabilities<'a>(&'a [u8]);

impl<'a> Capabilities<'a> {
    /// Takes any bytes. [`malformed_parts`](Self::malformed_parts) says what could not be read.
    #[must_use]
    pub const fn new(text: &'a [u8]) -> Self {
        Self(text)
    }

    /// The model's name. It may hold any bytes, so escape it before you print it.
    #[must_use]
    pub fn model(self) -> Option<&'a [u8]> {
        if let Some((_, rest)) = split_at_keyword(self.0, "model") {
            let mut depth = 1;
            let is_last_bracket = |&byte: &u8| {
                depth += isize::from(byte == b'(') - isize::from(byte == b')');
                depth == 0
            };
            return rest.split(is_last_bracket).next().map(<[u8]>::trim_ascii);
        }
        // Some give the name with no keyword, just before the commands.
        let (before, _) = split_at_keyword(self.0, CapabilitiesPart::Commands.keyword())?;
        let name = before.rsplit(|byte| matches!(byte, b'(' | b')')).next()?;
        Some(name.trim_ascii()).filter(|name| !name.is_empty())
    }

    /// The version of MCCS that the monitor says it follows.
    #[must_use]
    pub fn mccs_version(self) -> Option<MccsVersion> {
        let (_, rest) = split_at_keyword(self.0, CapabilitiesPart::MccsVersion.keyword())?;
        let text = rest.split(|&byte| byte == b')').next()?;
        let text = str::from_utf8(text).ok()?.trim();
        let (major, minor) = text.split_once('.').or_else(|| text.split_at_checked(2))?;
        Some(MccsVersion {
            major: major.parse().ok()?,
            // The standard's last revision is called 2.2a.
            minor: minor.trim_end_matches(char::is_alphabetic).parse().ok()?,
        })
    }

    /// The opcodes of the DDC/CI commands that are listed.
    pub fn commands(self) -> impl Iterator<Item = u8> + Clone {
        (self.tokens(CapabilitiesPart::Commands)).filter_map(|token| match token {
            Token::Code(opcode) => Some(opcode),
            _ => None,
        })
    }

    /// The controls, in the string's order. One that is listed twice comes twice.
    pub fn features(self) -> impl Iterator<Item = Feature<'a>> + Clone {
        let mut tokens = self.tokens(CapabilitiesPart::Features);
        iter::from_fn(move || {
            let code = tokens.find_map(|token| match token {
                Token::Code(code) => Some(VcpCode(code)),
                _ => None,
            })?;
            let rest = tokens.clone();
            Some(Feature { code, rest })
        })
    }

    /// The first listing of one control.
    #[must_use]
    pub fn feature(self, code: VcpCode) -> Option<Feature<'a>> {
        self.features().find(|feature| feature.code == code)
    }

    /// The parts that are present but could not be read whole.
    pub fn malformed_parts(self) -> impl Iterator<Item = CapabilitiesPart> + Clone {
        use CapabilitiesPart::{Commands, Features, MccsVersion};
        ([MccsVersion, Commands, Features].into_iter()).filter(move |&part| match part {
            MccsVersion => {
                split_at_keyword(self.0, part.keyword()).is_some() && self.mccs_version().is_none()
            }
            Commands | Features => self.tokens(part).any(|token| token == Token::Malformed),
        })
    }

    fn tokens(self, part: CapabilitiesPart) -> Tokens<'a> {
        Tokens::new(self.0, part.keyword())
    }
}

/// A control that a capabilities string lists.
#[derive(Clone, Debug)]
pub struct Feature<'a> {
    code: VcpCode,
    rest: Tokens<'a>,
}

impl<'a> Feature<'a> {
    /// Its code.
    #[must_use]
    pub const fn code(&self) -> VcpCode {
        self.code
    }

    /// The values that are listed for it. A continuous control usually has none.
    pub fn values(&self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        let tokens = self.rest.clone().filter(|&token| token != Token::Malformed);
        tokens.map_while(|token| match token {
            Token::Value(value) => Some(value),
            _ => None,
        })
    }
}

/// A version of the Monitor Control Command Set. `Display` prints `2.1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MccsVersion {
    /// The number before the point.
    pub major: u8,
    /// The number after the point.
    pub minor: u8,
}

impl fmt::Display for MccsVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

/// A part of a capabilities string that can be malformed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CapabilitiesPart {
    /// `mccs_ver(…)`.
    MccsVersion,
    /// `cmds(…)`.
    Commands,
    /// `vcp(…)`.
    Features,
}

impl CapabilitiesPart {
    /// The word that starts it in the string.
    #[must_use]
    pub const fn keyword(self) -> &'static str {
        match self {
            Self::MccsVersion => "mccs_ver",
            Self::Commands => "cmds",
            Self::Features => "vcp",
        }
    }
}
