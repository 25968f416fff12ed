//! Extension blocks.

use ddc_edid::edid::{self, ExtensionKind};
use serde::Serialize;

use super::cta::{self, Cta};
use super::display_id;
use super::timing::{Mode, Timing, without_filler};

#[derive(Serialize)]
pub(super) struct Extension {
    pub(super) block: usize,
    pub(super) tag: u8,
    pub(super) kind: String,
    pub(super) intact: bool,
    pub(super) detailed_timings: Vec<Timing>,
    pub(super) modes: Vec<Mode>,
    pub(super) data_blocks: Vec<String>,
    pub(super) cta: Option<Cta>,
    pub(super) data: String,
}

impl Extension {
    pub(super) fn new(block: usize, view: edid::Extension<'_>, warnings: &mut Vec<String>) -> Self {
        let mut timings: Vec<_> = view.detailed_timings().map(Timing::from).collect();
        let (mut cta, mut modes, mut data_blocks) = (None, Vec::new(), Vec::new());
        let mut complaints = Vec::new();
        match view.kind() {
            ExtensionKind::Cta => {
                (cta, modes) = cta::decode(view, &mut complaints);
                data_blocks.extend(view.data_blocks().filter_map(cta::data_block_name));
            }
            ExtensionKind::DisplayId => {
                for data in display_id::data_blocks(view.as_bytes(), &mut complaints) {
                    timings.extend(data.timings());
                    data_blocks.push(data.name());
                }
            }
            _ => {}
        }
        warnings.extend(
            complaints
                .iter()
                .map(|text| format!("block {block}: {text}")),
        );
        Self {
            block,
            tag: view.as_bytes()[0],
            kind: view.kind().to_string(),
            intact: view.is_intact(),
            detailed_timings: without_filler(block, timings, warnings),
            modes,
            data_blocks,
            cta,
            data: hex::encode(view.as_bytes()),
        }
    }
}
