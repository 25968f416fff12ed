//! CTA-861 blocks. piaf decodes them one at a time, so that a damaged one spoils only itself.

use ddc_edid::edid::{self, BLOCK_LEN, DataBlock};
use display_types::cea861::vic_to_mode;
use piaf::{
    AudioFormat, Cea861Capabilities, Cea861Flags, Cea861Handler, DisplayCapabilities,
    ExtensionHandler, ShortAudioDescriptor, VideoMode,
};
use serde::Serialize;

use super::flagged;
use super::timing::Mode;

#[derive(Serialize)]
pub(super) struct Cta {
    pub(super) revision: u8,
    pub(super) features: Vec<&'static str>,
    pub(super) vics: Vec<u8>,
    pub(super) audio: Vec<Audio>,
    pub(super) speakers: Vec<&'static str>,
    pub(super) colorimetry: Vec<&'static str>,
    pub(super) hdr_transfer_functions: Vec<&'static str>,
    pub(super) max_luminance: Option<u32>,
    pub(super) hdmi_address: Option<String>,
    pub(super) max_tmds_mhz: Option<u16>,
    pub(super) variable_refresh_hz: Option<[u16; 2]>,
}

#[derive(Serialize)]
pub(super) struct Audio {
    pub(super) format: &'static str,
    pub(super) channels: u8,
    pub(super) sample_rates_hz: Vec<u32>,
}

/// The block's capabilities, and the modes that its codes stand for.
pub(super) fn decode(
    view: edid::Extension<'_>,
    warnings: &mut Vec<String>,
) -> (Option<Cta>, Vec<Mode>) {
    let (mut decoded, mut complaints) = (DisplayCapabilities::default(), Vec::new());
    Cea861Handler.process(&[&for_piaf(view)], &mut decoded, &mut complaints);
    warnings.extend(complaints.iter().map(ToString::to_string));
    let coded = view.data_blocks().flat_map(vics).filter_map(vic_to_mode);
    let mut modes = Vec::new();
    for mode in coded.chain(decoded.supported_modes.iter().cloned()) {
        let mode = Mode::from(&mode);
        if !modes.contains(&mode) {
            modes.push(mode);
        }
    }
    let cta = decoded.get_extension_data::<Cea861Capabilities>(view.as_bytes()[0]);
    (cta.map(|cta| Cta::new(view, cta)), modes)
}

/// The block without its detailed timings, which are listed apart, and without its video codes,
/// which piaf 0.6 misreads from 193 up.
fn for_piaf(view: edid::Extension<'_>) -> [u8; BLOCK_LEN] {
    let mut bytes = view.as_bytes()[..4].to_vec();
    for data in view
        .data_blocks()
        .filter(|data| vics(*data).next().is_none())
    {
        bytes.push(data.tag << 5 | data.payload.len() as u8);
        bytes.extend(data.payload);
    }
    bytes[2] = bytes.len() as u8;
    std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))
}

/// The codes of a video or 4:2:0 video data block. Only on 1 to 64 does the top bit mean native.
fn vics(data: DataBlock<'_>) -> impl Iterator<Item = u8> {
    let codes = match (data.tag, data.payload) {
        (2, codes) | (7, [0x0E, codes @ ..]) => codes,
        _ => &[],
    };
    codes.iter().filter_map(|&code| match code {
        0 | 128 => None,
        129..=192 => Some(code - 128),
        _ => Some(code),
    })
}

impl From<&VideoMode> for Mode {
    fn from(mode: &VideoMode) -> Self {
        Self {
            width: mode.width,
            height: mode.height,
            refresh_hz: (mode.refresh_rate).map(|rate| (rate.as_f64() * 1000.0).round() / 1000.0),
            interlaced: mode.interlaced,
            reduced_blanking: false,
        }
    }
}

impl Cta {
    fn new(view: edid::Extension<'_>, cta: &Cea861Capabilities) -> Self {
        let (hdmi, hdr) = (cta.hdmi_vsdb.as_ref(), cta.hdr_static_metadata.as_ref());
        let forum = cta.hf_vsdb.as_ref().or(cta.hf_scdb.as_ref());
        let speakers = cta
            .speaker_allocation
            .as_ref()
            .map_or(0, |all| all.channels.bits());
        let colorimetry = cta
            .colorimetry
            .as_ref()
            .map_or(0, |all| all.colorimetry.bits());
        let tmds_limits = [
            hdmi.and_then(|hdmi| hdmi.max_tmds_clock_mhz),
            forum.map(|forum| forum.max_tmds_rate_mhz),
        ];
        Self {
            revision: view.as_bytes()[1],
            features: flagged([
                (cta.flags.contains(Cea861Flags::UNDERSCAN), "underscan"),
                (cta.flags.contains(Cea861Flags::BASIC_AUDIO), "basic-audio"),
                (cta.flags.contains(Cea861Flags::YCBCR_444), "ycbcr444"),
                (cta.flags.contains(Cea861Flags::YCBCR_422), "ycbcr422"),
            ]),
            vics: view.data_blocks().flat_map(vics).collect(),
            audio: cta.audio_descriptors.iter().map(Audio::from).collect(),
            speakers: by_bit(
                speakers,
                &[
                    "FL/FR", "LFE", "FC", "BL/BR", "BC", "FLC/FRC", "RLC/RRC", "FLW/FRW",
                ],
            ),
            colorimetry: by_bit(
                colorimetry,
                &[
                    "xvYCC601",
                    "xvYCC709",
                    "sYCC601",
                    "opYCC601",
                    "opRGB",
                    "BT2020cYCC",
                    "BT2020YCC",
                    "BT2020RGB",
                ],
            ),
            hdr_transfer_functions: by_bit(
                hdr.map_or(0, |hdr| hdr.eotf.bits()),
                &["SDR", "HDR", "PQ", "HLG"],
            ),
            max_luminance: hdr.and_then(|hdr| Some(hdr.max_luminance?.round() as u32)),
            hdmi_address: hdmi.map(|hdmi| {
                let [a, b, c, d] = [12, 8, 4, 0].map(|at| hdmi.source_physical_address >> at & 15);
                format!("{a:x}.{b:x}.{c:x}.{d:x}")
            }),
            max_tmds_mhz: tmds_limits
                .into_iter()
                .flatten()
                .max()
                .filter(|&mhz| mhz > 0),
            variable_refresh_hz: forum
                .and_then(|forum| Some([forum.vrr_min_hz?.into(), forum.vrr_max_hz?]))
                .filter(|range| *range != [0, 0]),
        }
    }
}

impl From<&ShortAudioDescriptor> for Audio {
    fn from(audio: &ShortAudioDescriptor) -> Self {
        const RATES: [u32; 7] = [32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000];
        Self {
            format: match audio.format {
                AudioFormat::Lpcm => "LPCM",
                AudioFormat::Ac3 => "AC-3",
                AudioFormat::Mpeg1 => "MPEG-1",
                AudioFormat::Mp3 => "MP3",
                AudioFormat::Mpeg2Multichannel => "MPEG-2",
                AudioFormat::AacLc => "AAC LC",
                AudioFormat::Dts => "DTS",
                AudioFormat::Atrac => "ATRAC",
                AudioFormat::OneBitAudio => "DSD",
                AudioFormat::EnhancedAc3 => "E-AC-3",
                AudioFormat::DtsHd => "DTS-HD",
                AudioFormat::MlpTrueHd => "TrueHD",
                AudioFormat::Dst => "DST",
                AudioFormat::WmaPro => "WMA Pro",
                _ => "other",
            },
            channels: audio.max_channels,
            sample_rates_hz: by_bit(audio.sample_rates.bits(), &RATES),
        }
    }
}

/// The items whose bit is set, from bit 0 up.
fn by_bit<T: Copy>(bits: u8, items: &[T]) -> Vec<T> {
    let set = items
        .iter()
        .zip(0..8)
        .filter(|(_, bit)| bits >> bit & 1 == 1);
    set.map(|(item, _)| *item).collect()
}

pub(super) fn data_block_name(data: DataBlock<'_>) -> Option<String> {
    let name = match (data.tag, data.payload) {
        (0, []) => return None,
        (1, _) => "audio",
        (2, _) => "video",
        (3, [0x03, 0x0C, 0x00, ..]) => "HDMI",
        (3, [0xD8, 0x5D, 0xC4, ..]) | (7, [0x79, ..]) => "HDMI Forum",
        (3, [0x1A, 0x00, 0x00, ..]) => "AMD",
        (3, [0x4B, 0x04, 0x00, ..]) => "NVIDIA",
        (7, [0x01, 0x8B, 0x84, 0x90, ..]) => "HDR10+",
        (7, [0x01, 0x46, 0xD0, 0x00, ..]) => "Dolby Vision",
        (7, [0x11, 0x46, 0xD0, 0x00, ..]) => "Dolby audio",
        (3, [c, b, a, ..]) | (7, [0x01 | 0x11, c, b, a, ..]) => {
            return Some(format!("vendor {a:02X}-{b:02X}-{c:02X}"));
        }
        (4, _) => "speakers",
        (7, [0x00, ..]) => "video capability",
        (7, [0x05, ..]) => "colorimetry",
        (7, [0x06, ..]) => "HDR static metadata",
        (7, [0x07, ..]) => "HDR dynamic metadata",
        (7, [0x0D, ..]) => "format preference",
        (7, [0x0E, ..]) => "4:2:0 video",
        (7, [0x0F, ..]) => "4:2:0 capability map",
        (7, [0x78, ..]) => "block count override",
        (7, [tag, ..]) => return Some(format!("extended tag {tag:#04x}")),
        (tag, _) => return Some(format!("tag {tag}")),
    };
    Some(name.to_owned())
}
