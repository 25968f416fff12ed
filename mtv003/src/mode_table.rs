//! The figures of the IBM VGA modes and of VESA's Display Monitor Timing standard.

use crate::{VideoMode, mode::ModeFlags};

// Sync polarities, horizontal first.
const NN: ModeFlags = ModeFlags::empty();
const NP: ModeFlags = ModeFlags::V_POSITIVE;
const PN: ModeFlags = ModeFlags::H_POSITIVE;
const PP: ModeFlags = PN.union(NP);
const RB: ModeFlags = ModeFlags::REDUCED_BLANKING;

const fn mode(
    id: u8,
    width: u16,
    height: u16,
    h_hz: u32,
    total_lines: u16,
    flags: ModeFlags,
) -> VideoMode {
    VideoMode {
        h_hz,
        width,
        height,
        total_lines,
        id,
        flags,
    }
}

/// Among modes that look alike the first wins, and firmware stores settings under its ID. So a new
/// mode goes at the end.
pub(crate) static MODES: [VideoMode; 66] = [
    mode(0xF0, 720, 400, 31_469, 449, NP),
    mode(0xF1, 640, 400, 31_469, 449, NP),
    mode(0xF2, 640, 350, 31_469, 449, PN),
    mode(0x01, 640, 350, 37_861, 445, PN),
    mode(0x02, 640, 400, 37_861, 445, NP),
    mode(0x03, 720, 400, 37_927, 446, NP),
    mode(0x04, 640, 480, 31_469, 525, NN),
    mode(0x05, 640, 480, 37_861, 520, NN),
    mode(0x06, 640, 480, 37_500, 500, NN),
    mode(0x07, 640, 480, 43_269, 509, NN),
    mode(0x08, 800, 600, 35_156, 625, PP),
    mode(0x09, 800, 600, 37_879, 628, PP),
    mode(0x0A, 800, 600, 48_077, 666, PP),
    mode(0x0B, 800, 600, 46_875, 625, PP),
    mode(0x0C, 800, 600, 53_674, 631, PP),
    mode(0x0E, 848, 480, 31_020, 517, PP),
    mode(
        0x0F,
        1024,
        768,
        35_522,
        817,
        PP.union(ModeFlags::INTERLACED),
    ),
    mode(0x10, 1024, 768, 48_363, 806, NN),
    mode(0x11, 1024, 768, 56_476, 806, NN),
    mode(0x12, 1024, 768, 60_023, 800, PP),
    mode(0x13, 1024, 768, 68_677, 808, PP),
    mode(0x15, 1152, 864, 67_500, 900, PP),
    mode(0x16, 1280, 768, 47_396, 790, PN.union(RB)),
    mode(0x17, 1280, 768, 47_776, 798, NP),
    mode(0x18, 1280, 768, 60_289, 805, NP),
    mode(0x19, 1280, 768, 68_633, 809, NP),
    mode(0x1B, 1280, 800, 49_306, 823, PN.union(RB)),
    mode(0x1C, 1280, 800, 49_702, 831, NP),
    mode(0x1D, 1280, 800, 62_795, 838, NP),
    mode(0x1E, 1280, 800, 71_554, 843, NP),
    mode(0x20, 1280, 960, 60_000, 1000, PP),
    mode(0x21, 1280, 960, 85_938, 1011, PP),
    mode(0x23, 1280, 1024, 63_981, 1066, PP),
    mode(0x24, 1280, 1024, 79_976, 1066, PP),
    mode(0x25, 1280, 1024, 91_146, 1072, PP),
    mode(0x27, 1360, 768, 47_712, 795, PP),
    mode(0x29, 1400, 1050, 64_744, 1080, PN.union(RB)),
    mode(0x2A, 1400, 1050, 65_317, 1089, NP),
    mode(0x2B, 1400, 1050, 82_278, 1099, NP),
    mode(0x2C, 1400, 1050, 93_881, 1105, NP),
    mode(0x2E, 1440, 900, 55_469, 926, PN.union(RB)),
    mode(0x2F, 1440, 900, 55_935, 934, NP),
    mode(0x30, 1440, 900, 70_635, 942, NP),
    mode(0x31, 1440, 900, 80_430, 948, NP),
    mode(0x33, 1600, 1200, 75_000, 1250, PP),
    mode(0x34, 1600, 1200, 81_250, 1250, PP),
    mode(0x35, 1600, 1200, 87_500, 1250, PP),
    mode(0x36, 1600, 1200, 93_750, 1250, PP),
    mode(0x39, 1680, 1050, 64_674, 1080, PN.union(RB)),
    mode(0x3A, 1680, 1050, 65_290, 1089, NP),
    mode(0x3B, 1680, 1050, 82_306, 1099, NP),
    mode(0x3C, 1680, 1050, 93_859, 1105, NP),
    mode(0x3E, 1792, 1344, 83_640, 1394, NP),
    mode(0x41, 1856, 1392, 86_333, 1439, NP),
    mode(0x44, 1920, 1200, 74_038, 1235, PN.union(RB)),
    mode(0x45, 1920, 1200, 74_556, 1245, NP),
    mode(0x46, 1920, 1200, 94_038, 1255, NP),
    mode(0x49, 1920, 1440, 90_000, 1500, NP),
    mode(0x4C, 2560, 1600, 98_713, 1646, PN.union(RB)),
    mode(0x4D, 2560, 1600, 99_458, 1658, NP),
    mode(0x51, 1366, 768, 47_712, 798, PP),
    mode(0x52, 1920, 1080, 67_500, 1125, PP),
    mode(0x53, 1600, 900, 60_000, 1000, PP.union(RB)),
    mode(0x54, 2048, 1152, 72_000, 1200, PP.union(RB)),
    mode(0x55, 1280, 720, 45_000, 750, PP),
    mode(0x56, 1366, 768, 48_000, 800, PP.union(RB)),
];
