//! What the firmware senses and drives: pins, the ADC, the syncs and other chips.

use chip_models::Level;
use chip_models::mtv312m::{
    AdcChannel, Inputs, OtherChips, Part, PortPin, Register, SyncRates, Unmodelled,
};

use crate::assembler::*;
use crate::{boot, boot_mtv312m, ms};

fn pin(name: &str) -> PortPin {
    name.parse().unwrap()
}

#[test]
fn pins_are_read_and_driven() {
    // mov a, P1; then clr P1.0. P5.1 is an output, and P5.2 is not.
    let outputs = [
        put(0xF53, 0x02),
        put(0xF31, 0),
        put(0xF32, 0),
        vec![0xC2, 0x90],
    ]
    .concat();
    let watch = forever(&[&[0xE5, 0x90], &store(DA0), &show(0xF3F, 1)]);
    let (sim, chip, _) = boot_mtv312m(&[&outputs, &watch]);
    let levels = ["P1.0", "P1.1", "P5.1", "P5.2"].map(|name| chip.pin(pin(name)));
    assert_eq!(levels, [Level::Low, Level::High, Level::Low, Level::High]);
    assert_eq!(chip.duties()[..2], [0xFE, 1]);
    chip.set_inputs(
        Inputs::default()
            .with_pin(pin("p1_3"), Level::Low)
            .with_pin(pin("P6.7"), Level::Low),
    );
    sim.advance(ms(1));
    assert_eq!(chip.duties()[..2], [0xF6, 0]);
}

#[test]
fn the_adc_reads_the_selected_channel() {
    let inputs = Inputs::default().with_adc(AdcChannel::Ad2, 21);
    let firmware = [
        &put(ADC, 0x84),
        &show(ADC, 0),
        &put(ADC, 0x81),
        &show(ADC, 1),
        SPIN,
    ];
    assert_eq!(
        boot(Part::Mtv312m, inputs, &firmware).1.duties()[..2],
        [21, 63]
    );
}

#[test]
fn the_sync_counts_follow_the_datasheets_formulas() {
    let watch = forever(&[&Vec::from_iter(
        (0..4).flat_map(|nth| show(0xF41 + nth, nth)),
    )]);
    let (sim, chip, _) = boot_mtv312m(&[&watch]);
    let overflows = [chip.duties()[0] & 0x80, chip.duties()[2] & 0x80];
    assert_eq!(overflows, [0x80; 2]);
    chip.set_inputs(Inputs::default().with_sync(Some(SyncRates::VGA)));
    sim.advance(ms(40));
    assert_eq!(chip.duties()[..4], [0x0F, 0xE2, 0x04, 0x11]);
}

#[test]
fn the_master_block_reaches_other_chips_if_they_are_there() {
    let send = |byte| [put(INTFLG, 0), put(MBUF, byte), await_bit(INTFLG, 0)].concat();
    let stop = put(IICCTR, 2);
    let write = [
        master_starts(0xA0),
        show(IICSTUS, 0),
        send(9),
        send(0x42),
        stop.clone(),
    ];
    let fetch = [
        put(INTFLG, 0),
        load(MBUF),
        await_bit(INTFLG, 0),
        stop.clone(),
        show(MBUF, 1),
    ];
    let read = [
        master_starts(0xA0),
        send(9),
        stop,
        master_starts(0xA1),
        fetch.concat(),
    ];
    let firmware = [&put(PADMOD, 0x40), &write.concat(), &read.concat(), SPIN];
    for (chips, seen) in [
        (OtherChips::Present { fill: 0 }, [0, 0x42]),
        (OtherChips::Absent, [1, 0xFF]),
    ] {
        let (_, chip, _) = boot(
            Part::Mtv312m,
            Inputs::default().with_other_chips(chips),
            &firmware,
        );
        assert_eq!(chip.duties()[..2], seen);
    }
}

#[test]
fn a_bus_made_of_any_two_pins_is_answered() {
    let (scl, sda) = (0x96, 0x92);
    let set = |pin, level: bool| [0xC2 | u8::from(level) << 4, pin];
    let bits = (0..8).flat_map(|nth| {
        [
            set(sda, 0xA0 << nth & 0x80 != 0),
            set(scl, true),
            set(scl, false),
        ]
    });
    let steps = [set(sda, false), set(scl, false)].into_iter().chain(bits);
    let address = Vec::from_iter(steps.chain([set(sda, true), set(scl, true)]).flatten());
    for (chips, port) in [
        (OtherChips::Present { fill: 0 }, 0xFB),
        (OtherChips::Absent, 0xFF),
    ] {
        let inputs = Inputs::default().with_other_chips(chips);
        let (_, chip, _) = boot(
            Part::Mtv312m,
            inputs,
            &[&address, &[0xE5, 0x90], &store(DA0), SPIN],
        );
        assert_eq!(chip.duties()[0], port);
    }
}

#[test]
fn what_is_not_modelled_is_recorded() {
    let firmware = [
        &load(0x4000),
        &put(0xFA0, 1),
        &[0xA5, 0xF5, 0xC8][..],
        &put(0x9FF, 1),
        SPIN,
    ];
    let expected = [
        Unmodelled::Read(Register::External(0x4000, None)),
        Unmodelled::Write(Register::Sfr(0xC8)),
        Unmodelled::Write(Register::External(0xFA0, None)),
        Unmodelled::Opcode,
    ];
    assert_eq!(boot_mtv312m(&firmware).1.unmodelled(), expected);
}
