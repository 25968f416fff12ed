use chip_models::Level;
use chip_models::mtv312m::{
    ClearCrc, EchoBits, Fault, Mode, Mtv312m, OpenPoints, PageEnd, WhileProgramming,
};

use crate::support::{Rig, ms};

pub(crate) const DATA: u8 = 0x3E;
pub(crate) const COMMAND: u8 = 0x3F;

pub(crate) fn in_isp(rig: &Rig) -> Mtv312m {
    let chip = Mtv312m::new(&rig.bus);
    chip.enter_isp();
    chip
}

fn erase(rig: &Rig, command: u8, page: u8) {
    rig.write(COMMAND, &[command, page]);
    rig.write(DATA, &[0, 0]);
    rig.sim.advance(ms(10));
}

#[test]
fn the_crc_follows_the_datasheets_example() {
    let rig = Rig::at(140_000);
    let _chip = in_isp(&rig);
    rig.write(COMMAND, &[0xA0, 0x12]);
    assert_eq!(rig.read(COMMAND, 5), [0xA0, 0x12, 0, 0xFF, 0xFF]);
    for (low, byte, crc) in [
        (0, 0xF6, [0xFF, 0x36]),
        (1, 0x28, [0x34, 0xF2]),
        (2, 0xC3, [0x70, 0x31]),
    ] {
        rig.write(DATA, &[low, byte]);
        assert_eq!(rig.read(COMMAND, 5), [0xA0, 0x12, low + 1, crc[0], crc[1]]);
    }
    assert_eq!(rig.read_at(DATA, 0, 4), [0xF6, 0x28, 0xC3, 0xFF]);
    erase(&rig, 0x30, 0x12);
    assert_eq!(rig.read(COMMAND, 5)[3..], [0x70, 0x31]);
    rig.write(COMMAND, &[0xD0]);
    assert_eq!(rig.read(COMMAND, 5)[3..], [0xFF, 0xFF]);
}

#[test]
fn programming_only_clears_bits_and_erasing_sets_a_block_or_all() {
    let rig = Rig::new();
    let chip = in_isp(&rig).with_flash(&[0x3C; 0x800]);
    rig.write(COMMAND, &[0xA7, 0]);
    rig.write(DATA, &[5, 0x0F]);
    assert_eq!(chip.flash()[4..7], [0x3C, 0x0C, 0x3C]);
    erase(&rig, 0x30, 3);
    let flash = chip.flash();
    assert_eq!(flash[0x200..0x400], [0xFF; 512]);
    assert_eq!((flash[0x1FF], flash[0x400]), (0x3C, 0x3C));
    erase(&rig, 0x68, 0);
    assert!(chip.flash().iter().all(|&byte| byte == 0xFF));
    let done = chip.counters();
    assert_eq!(
        (done.programmed_bytes, done.block_erases, done.blanks),
        (1, 1, 1)
    );
}

#[test]
fn a_fast_bus_is_refused_in_mid_page_and_breaks_only_the_clock_limit() {
    for points in OpenPoints::all() {
        let rig = Rig::at(400_000);
        let chip = in_isp(&rig).with_open_points(points);
        rig.write(COMMAND, &[0xA0, 0]);
        assert!(!rig.accepts(DATA, &[0, 0xF6, 0x28]));
        let answers = points.while_programming == WhileProgramming::RefusesData;
        assert_eq!(rig.accepts(COMMAND, &[]), answers);
        assert_eq!(rig.read(COMMAND, 5)[1..], [0, 1, 0xFF, 0x36]);
        assert_eq!(chip.flash()[..2], [0xF6, 0xFF]);
        assert_eq!(chip.counters().refused_bytes, 1);
        assert_eq!(rig.broken_limits(), ["1/fSCL"]);
    }
}

#[test]
fn each_open_point_changes_what_the_host_sees() {
    let distinct: std::collections::HashSet<_> = OpenPoints::all().collect();
    assert_eq!(distinct.len(), 48);
    for points in OpenPoints::all() {
        let rig = Rig::new();
        let chip = in_isp(&rig).with_open_points(points);
        rig.write(COMMAND, &[0xA0, 1]);
        rig.write(DATA, &[0xFF, 0x11, 0x22]);
        let second = match points.page_end {
            PageEnd::Wraps => 0x100,
            PageEnd::Carries => 0x200,
        };
        assert_eq!(chip.flash()[second], 0x22);
        assert_eq!(rig.read(COMMAND, 3)[1..], [(second >> 8) as u8, 1]);

        rig.write(COMMAND, &[0xD0]);
        let echoes = [rig.read(COMMAND, 1)[0], rig.read(COMMAND, 1)[0]];
        let command = match points.clear_crc {
            ClearCrc::KeepsCommand => 0xA0,
            ClearCrc::ReplacesCommand => 0xD0,
        };
        assert_eq!(echoes.map(|echo| echo & 0xF8), [command; 2]);
        match points.echo_bits {
            EchoBits::Zeros => assert_eq!(echoes, [command; 2]),
            EchoBits::Ones => assert_eq!(echoes, [command | 7; 2]),
            EchoBits::Changing => assert_ne!(echoes[0], echoes[1]),
        }
    }
}

#[test]
fn only_the_right_message_enters_isp() {
    let rig = Rig::new();
    let chip = Mtv312m::new(&rig.bus)
        .with_isp_entry(0x2A, &[0x77])
        .with_ispslv(0x94);
    rig.write(0x2A, &[0x76]);
    rig.write(0x2A, &[0x77, 0]);
    assert!(!rig.accepts(0x4B, &[]));
    chip.inject(Fault::SlowEntry(ms(5)));
    rig.write(0x2A, &[0x77]);
    assert!(!rig.accepts(0x4B, &[]));
    rig.sim.advance(ms(5));
    assert!(rig.accepts(0x4A, &[]) && rig.accepts(0x4B, &[]) && !rig.accepts(COMMAND, &[]));
    assert!(rig.accepts(0x2A, &[0x77]), "the buffer has room for one");
    assert!(!rig.accepts(0x2A, &[0x77]), "and nothing empties it");
}

#[test]
fn restarting_with_a_broken_image_bricks_the_chip() {
    let restarts: [fn(&Rig, &Mtv312m); 2] = [
        |rig, _| rig.write(COMMAND, &[0x48, 0]),
        |_, chip| chip.power_cycle(),
    ];
    for (restart, resets) in restarts.into_iter().zip([2, 0]) {
        let rig = Rig::new();
        let chip = in_isp(&rig)
            .with_flash(&[1, 2])
            .with_isp_entry(0x2A, &[0x77])
            .with_working_firmware(|flash| flash[1] == 2);
        rig.write(COMMAND, &[0xA0, 7]);
        rig.write(DATA, &[0, 0]);
        restart(&rig, &chip);
        assert_eq!(chip.mode(), Mode::Running);
        rig.write(0x2A, &[0x77]);
        assert_eq!(rig.read(COMMAND, 5), [0, 0, 0, 0xFF, 0xFF]);

        rig.write(COMMAND, &[0xA0, 0]);
        rig.write(DATA, &[1, 0]);
        restart(&rig, &chip);
        chip.enter_isp();
        assert_eq!(chip.mode(), Mode::Bricked);
        assert!((0..0x80).all(|address| !rig.accepts(address, &[])));
        assert_eq!(chip.counters().resets, resets);
    }
}

#[test]
fn a_slow_erase_may_be_polled() {
    let rig = Rig::new();
    let chip = in_isp(&rig);
    chip.inject(Fault::SlowErase(ms(30)));
    erase(&rig, 0x30, 0);
    rig.sim.advance(ms(19));
    assert!(!rig.accepts(COMMAND, &[]));
    rig.sim.advance(ms(1));
    assert!(rig.accepts(COMMAND, &[]));
}

#[test]
fn dead_cells_stick_either_way_and_the_crc_does_not_show_it() {
    let rig = Rig::new();
    let chip = in_isp(&rig);
    for (address, mask, stuck_at) in [(0, 0x01, Level::High), (1, 0x08, Level::Low)] {
        chip.inject(Fault::DeadCell {
            address,
            mask,
            stuck_at,
        });
    }
    erase(&rig, 0x30, 0);
    assert_eq!(chip.flash()[..2], [0xFF, 0xF7]);
    rig.write(COMMAND, &[0xA0, 0]);
    rig.write(DATA, &[0, 0xF6, 0x28]);
    assert_eq!(rig.read(COMMAND, 5)[3..], [0x34, 0xF2]);
    assert_eq!(rig.read_at(DATA, 0, 2), [0xF7, 0x20]);
    chip.clear_faults();
    erase(&rig, 0x30, 0);
    assert_eq!(chip.flash()[..2], [0xFF, 0xFF]);
}

#[test]
fn protected_code_reads_as_one_byte() {
    for (lifted_by_blank, afterwards) in [(true, 0xFF), (false, 0x00)] {
        let rig = Rig::new();
        let chip = in_isp(&rig).with_flash(&[1, 2, 3]);
        chip.inject(Fault::CodeProtection {
            reads_as: 0,
            lifted_by_blank,
        });
        assert_eq!(rig.read_at(DATA, 0, 3), [0; 3]);
        erase(&rig, 0x68, 0);
        rig.write(COMMAND, &[0xA0, 0]);
        assert_eq!(rig.read_at(DATA, 0, 3), [afterwards; 3]);
    }
}

#[test]
fn a_half_done_page_carries_on_in_another_simulation() {
    let first = Rig::new();
    let chip = in_isp(&first).with_edid(&[7, 8, 9]);
    first.write(COMMAND, &[0xA0, 0x12]);
    first.write(DATA, &[0, 0xF6, 0x28]);
    first.write(0x50, &[1]);

    let second = Rig::new();
    let copy = Mtv312m::new(&second.bus);
    copy.restore(&chip.state());
    assert_eq!(copy.state(), chip.state());
    second.write(DATA, &[2, 0xC3]);
    assert_eq!(second.read(COMMAND, 5), [0xA0, 0x12, 3, 0x70, 0x31]);
    assert_eq!(copy.flash()[0x1200..0x1203], [0xF6, 0x28, 0xC3]);
    assert_eq!(second.read(0x50, 2), [8, 9]);
}

#[test]
fn a_locked_flash_counts_every_byte_and_keeps_its_contents() {
    let rig = Rig::new();
    let chip = in_isp(&rig).with_flash(&[0x77; 4]);
    chip.inject(Fault::Locked);
    for erase in [0x30, 0x68] {
        rig.write(COMMAND, &[erase, 0]);
        rig.write(DATA, &[0, 0]);
        rig.sim.advance(ms(10));
    }
    rig.write(COMMAND, &[0xA0, 0]);
    rig.write(DATA, &[0, 0xF6, 0x28, 0xC3]);
    assert_eq!(rig.read(COMMAND, 5), [0xA0, 0, 3, 0x70, 0x31]);
    assert_eq!(chip.flash()[..4], [0x77; 4]);
}

#[test]
fn a_replay_gets_the_answers_of_the_pins_and_may_read_under_command_0() {
    use chip_models::i2c::{Ack, Direction, I2cBus};
    use embedded_hal::i2c::I2c;
    let chips = [(); 2].map(|()| {
        let bus = I2cBus::new(&chip_models::Sim::new());
        let chip = chip_models::mtv312m::Mtv312m::new(&bus).with_flash(&[7, 8, 9]);
        chip.enter_isp();
        bus
    });
    let (mut pins, mut replay) = (chips[0].controller(100_000), chips[1].replay());
    let now = || chips[0].sim().now();
    for (address, bytes) in [(0x3F, &[0x00, 0][..]), (0x3E, &[1]), (0x11, &[0])] {
        let is_taken = pins.write(address, bytes).is_ok();
        replay.start(now());
        assert_eq!(
            replay.address(now(), address, Direction::Write),
            Ack::when(is_taken)
        );
        bytes
            .iter()
            .for_each(|&byte| assert_eq!(replay.write(now(), byte), Ack::when(is_taken)));
        replay.stop(now());
    }
    let mut read = [0; 2];
    pins.read(0x3E, &mut read).unwrap();
    replay.start(now());
    replay.address(now(), 0x3E, Direction::Read);
    assert_eq!([read, [(); 2].map(|()| replay.read(now()))], [[8, 9]; 2]);
}
