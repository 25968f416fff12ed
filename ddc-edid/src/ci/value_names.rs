//! What MCCS calls the values of its one-byte controls.

use super::VcpCode;

/// Each control's code, its first value, and the names from that value on.
const VALUE_NAMES: &[(u8, u16, &str)] = &[
    (0x02, 1, "None, Some"),
    (
        0x14,
        1,
        "sRGB, Native, 4000 K, 5000 K, 6500 K, 7500 K, 8200 K, 9300 K, 10000 K, 11500 K, User 1, \
         User 2, User 3",
    ),
    (
        0x60,
        1,
        "VGA 1, VGA 2, DVI 1, DVI 2, Composite 1, Composite 2, S-Video 1, S-Video 2, Tuner 1, \
         Tuner 2, Tuner 3, Component 1, Component 2, Component 3, DisplayPort 1, DisplayPort 2, \
         HDMI 1, HDMI 2",
    ),
    (
        0x86,
        1,
        "None, Fit, Fit height, Fit width, Stretch height, Stretch width, Linear horizontal, \
         Linear, Squeeze, Non-linear",
    ),
    (0x8D, 1, "Muted, Unmuted"),
    (0xAA, 1, "0 degrees, 90 degrees, 180 degrees, 270 degrees"),
    (0xB0, 1, "Store, Restore"),
    (
        0xB6,
        1,
        "Shadow mask CRT, Aperture grille CRT, LCD, LCoS, Plasma, OLED, EL, MEM",
    ),
    (0xCA, 1, "Disabled, Enabled"),
    (
        0xCC,
        1,
        "Traditional Chinese, English, French, German, Italian, Japanese, Korean, Portuguese, \
         Russian, Spanish, Swedish, Turkish, Simplified Chinese, Brazilian Portuguese, Arabic, \
         Bulgarian, Croatian, Czech, Danish, Dutch, Estonian, Finnish, Greek, Hebrew, Hindi, \
         Hungarian, Latvian, Lithuanian, Norwegian, Polish, Romanian, Serbian, Slovak, Slovenian, \
         Thai, Ukrainian, Vietnamese",
    ),
    (0xD6, 1, "On, Standby, Suspend, Off, Power button"),
    (
        0xDC,
        0,
        "Standard, Productivity, Mixed, Movie, User, Games, Sports, Professional, Medium power, \
         Low power, Demonstration",
    ),
];

impl VcpCode {
    /// Each value of this control that has a name here, in order.
    pub fn value_names(self) -> impl Iterator<Item = (u16, &'static str)> + Clone {
        let rows = VALUE_NAMES.iter().filter(move |row| row.0 == self.0);
        rows.flat_map(|&(_, first, names)| {
            // Splitting a `str` would link a panic.
            let names = names.as_bytes().split(|&byte| byte == b',');
            (first..=u16::MAX).zip(names.flat_map(|name| str::from_utf8(name.trim_ascii())))
        })
    }

    /// The name of a [second setting](super::VcpValue::second_setting) of this control.
    #[must_use]
    pub const fn second_setting_name(self, high_byte: u8) -> Option<&'static str> {
        Some(match (self.0, high_byte) {
            (0x8D, 1) => "Screen blanked",
            (0x8D, 2) => "Screen shown",
            (0xCA, 1) => "Power button disabled",
            (0xCA, 2) => "Power button enabled",
            (0xCA, 3) => "Power button ignored",
            _ => return None,
        })
    }

    /// The name of one value of this control, such as `HDMI 1`.
    #[must_use]
    pub fn value_name(self, value: u16) -> Option<&'static str> {
        (self.value_names()).find_map(|(known, name)| (known == value).then_some(name))
    }
}
