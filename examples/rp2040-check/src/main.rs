//! Runs the RP2040 firmware's release image in `rp2040js`, wired to the chip models.
//!
//! Usage: `rp2040-check ELF EMULATOR.js`. `.ci/rp2040` builds both and calls it.

mod host;
mod pico;

use std::cell::RefCell;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use chip_models::mtv003::{Dac, Polarity, SyncSource};
use chip_models::{Level, ViolationKind};
use ddc_edid::Ddc;
use ddc_edid::ci::VcpCode;
use embedded_hal::i2c::I2c;
use monitor_firmware::ddc::EDID;
use monitor_firmware::sim::source_for;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, Object, ObjectSymbol};

use host::Host;
use pico::{Gpio, Pico};

const FLASH_START: u32 = 0x1000_0000;
const SETTINGS_OFFSET: u32 = (2048 - 16) * 1024;
const ACCESS_LIMIT: Duration = Duration::from_micros(20);
const LOAD_LIMIT_PERCENT: f64 = 10.0;

const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

fn main() -> Result<()> {
    let [_, elf, script] = &std::env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: rp2040-check ELF EMULATOR.js");
    };
    let pico = &mut Pico::new(script)?;
    let panic_address = load(pico, &std::fs::read(elf).with_context(|| elf.clone())?)?;
    let xga = mtv003::VideoMode::from_id(0x10).context("no such mode")?;
    pico.sync.set_sync(source_for(xga));

    type Step<'a> = (&'a str, &'a dyn Fn(&mut Pico) -> Result<()>);
    let steps: [Step<'_>; 11] = [
        (
            "takes two DDC/CI writes during a flash erase",
            &write_during_erase,
        ),
        ("locks to a mode", &lock),
        ("stays within its limits", &measure),
        ("keeps its watchdog running under a debugger", &watchdog),
        ("works the menu", &menu),
        ("serves DDC1", &ddc1),
        ("serves reads of every length", &edid),
        (
            "takes a DDC/CI set, saves, restarts and finds its settings",
            &save,
        ),
        ("guards the deflection, and gets over brown-outs", &recover),
        ("turns the tube off on a panic", &|pico| {
            crash(pico, &format!("jump {panic_address}"))
        }),
        ("turns the tube off on a fault", &|pico| {
            crash(pico, "fault")
        }),
    ];
    for (name, step) in steps {
        step(pico).with_context(|| format!("it never {name}"))?;
        let violations = pico.sim.take_violations();
        ensure!(violations.is_empty(), "while it {name}: {violations:?}");
        println!("ok: it {name}");
    }
    Ok(())
}

/// Programs the image, fills the settings' pages with junk, and gives the address of a panic.
fn load(pico: &mut Pico, bytes: &[u8]) -> Result<u64> {
    let elf = ElfFile32::<LittleEndian>::parse(bytes)?;
    for segment in elf.elf_program_headers() {
        let data = segment.data(LittleEndian, bytes);
        let data = data.map_err(|()| anyhow!("a segment is outside the file"))?;
        if !data.is_empty() {
            let offset = segment.p_paddr(LittleEndian) - FLASH_START;
            pico.command(&format!("flash {offset} {}", hex::encode(data)))?;
        }
    }
    pico.command(&format!(
        "flash {SETTINGS_OFFSET} {}",
        "5A".repeat(16 * 1024)
    ))?;
    let mut symbols = elf.symbols();
    let panic = symbols.find(|symbol| symbol.name().is_ok_and(|name| name.contains("panic_fmt")));
    Ok(panic.context("the image has no `panic_fmt`")?.address())
}

fn with_host<T>(pico: &mut Pico, action: impl FnOnce(Host<'_, '_>) -> T) -> T {
    action(Host(&RefCell::new(pico)))
}

fn wait(pico: &mut Pico, limit: Duration, done: impl Fn(&Pico) -> bool) -> Result<()> {
    let end = pico.sim.now() + limit;
    while !done(pico) {
        ensure!(pico.sim.now() < end, "nothing happened within {limit:?}");
        pico.run(millis(1))?;
    }
    Ok(())
}

fn write_during_erase(pico: &mut Pico) -> Result<()> {
    pico.power_on()?;
    ensure!(
        pico.command("run-to-erase 100000000")? == "true",
        "there was no erase"
    );
    // Red and green to 0, with no wait between.
    for request in [
        [0x51, 0x84, 0x03, 0x16, 0, 0, 0xAE],
        [0x51, 0x84, 0x03, 0x18, 0, 0, 0xA0],
    ] {
        with_host(pico, |mut host| host.write(0x37, &request)).map_err(|e| anyhow!("{e}"))?;
    }
    wait(pico, millis(1500), |pico| pico.is_high(Gpio::VIDEO))?;
    ensure!(pico.osd.pwm()[..2] == [0, 0], "a write was lost");
    Ok(())
}

fn lock(pico: &mut Pico) -> Result<()> {
    wait(pico, millis(1500), |pico| pico.is_high(Gpio::VIDEO))?;
    ensure!(Gpio::SWITCHES.iter().all(|&pin| pico.is_high(pin)));
    ensure!(!pico.sync.self_test().running && !pico.is_high(Gpio::FAULT_LAMP));
    Ok(())
}

/// Over a steady picture, for long enough to take in a refresh of the MTV121 and a save.
fn measure(pico: &mut Pico) -> Result<()> {
    const SPAN: Duration = millis(3600);
    pico.accesses.clear();
    let before = pico.busy;
    pico.run(SPAN)?;
    let percent = 100.0 * (pico.busy - before).div_duration_f64(SPAN);
    let access = *pico.accesses.iter().max().context("no access")?;
    println!("  an MTV003 access takes {access:.1?} at most (limit {ACCESS_LIMIT:?})");
    println!("  polling takes {percent:.1}% of the processor (limit {LOAD_LIMIT_PERCENT}%)");
    ensure!(access <= ACCESS_LIMIT && percent <= LOAD_LIMIT_PERCENT);
    Ok(())
}

fn watchdog(pico: &mut Pico) -> Result<()> {
    const CONTROL_REGISTER: u32 = 0x4005_8000;
    const ENABLE: u32 = 1 << 30;
    const PAUSE_WHEN_DEBUGGED: u32 = 0b111 << 24;
    let control: u32 = pico.command(&format!("peek {CONTROL_REGISTER}"))?.parse()?;
    ensure!(
        control & (ENABLE | PAUSE_WHEN_DEBUGGED) == ENABLE,
        "its CTRL register is {control:#010x}"
    );
    Ok(())
}

fn menu(pico: &mut Pico) -> Result<()> {
    for key in [Gpio::MENU, Gpio::DOWN, Gpio::MENU, Gpio::UP] {
        for level in [Level::Low, Level::High] {
            pico.set(key, level)?;
            pico.run(millis(50))?;
        }
    }
    let text = pico.osd.text();
    ensure!(text[1].contains("1024x768"), "{text:#?}");
    ensure!(
        text[3].contains("Contrast") && text[3].ends_with("76"),
        "{text:#?}"
    );
    ensure!(pico.sync.dac(Dac::Da1) == 194 && !pico.osd.rubbish_was_shown());
    Ok(())
}

/// At DDC1's limit of 25 kHz, after the 128 quiet clocks that an SCL pulse makes necessary.
fn ddc1(pico: &mut Pico) -> Result<()> {
    let mut bits = String::new();
    for level in [Level::Low, Level::High] {
        pico.set(Gpio::DDC1_SCL, level)?;
        pico.run(millis(1))?;
    }
    for _ in 0..128 + 9 * EDID.len() {
        for (level, micros) in [(Level::High, 30), (Level::Low, 10)] {
            pico.set(Gpio::VSYNC, level)?;
            pico.run(Duration::from_micros(micros))?;
            if level == Level::High {
                // A pin that has never moved is pulled up.
                bits.push(match pico.level(Gpio::DDC1_SDA) {
                    Some((Level::Low, _)) => '0',
                    _ => '1',
                });
            }
        }
    }
    let expected = "1".repeat(128) + &EDID.map(|byte| format!("{byte:08b}1")).concat();
    ensure!(bits == expected, "it sent {bits}");
    Ok(())
}

fn edid(pico: &mut Pico) -> Result<()> {
    for length in 1..=EDID.len() {
        let (offset, mut bytes) = ((length * 7) % (EDID.len() + 1 - length), vec![0; length]);
        let result = with_host(pico, |mut host| {
            host.write_read(0x50, &[offset as u8], &mut bytes)
        });
        ensure!(
            result.is_ok() && bytes == EDID[offset..][..length],
            "{length} bytes: {result:?}"
        );
    }
    Ok(())
}

fn save(pico: &mut Pico) -> Result<()> {
    let read_back = with_host(pico, |host| {
        let mut ddc = Ddc::new(host, host);
        ddc.set_vcp(VcpCode::HORIZONTAL_SIZE, 20)?;
        ddc.save_settings()?;
        ddc.get_vcp(VcpCode::HORIZONTAL_SIZE)
    });
    ensure!(read_back?.current == 20);
    pico.power_on()?;
    lock(pico)?;
    ensure!(pico.sync.dacs()[..3] == [128, 194, 51] && pico.osd.pwm()[..2] == [0, 0]);
    Ok(())
}

fn recover(pico: &mut Pico) -> Result<()> {
    let good = pico.sync.sync();
    let bad = SyncSource::separate(93_750, Polarity::Negative, 60_004, Polarity::Negative);
    // An H count takes 10 ms, so these are all its phases.
    for phase in 0..11 {
        pico.run(millis(phase))?;
        pico.sync.set_sync(bad);
        wait(pico, millis(25), |pico| pico.sync.self_test().running)?;
        pico.sync.set_sync(good);
        lock(pico)?;
    }

    pico.sync.power_cycle();
    wait(pico, millis(3), |pico| !pico.is_high(Gpio::DEFLECTION))?;
    lock(pico)?;
    let mut violations = pico.sim.take_violations();
    violations.retain(|violation| violation.kind != ViolationKind::AccessWhileBusy);
    ensure!(
        violations.is_empty() && pico.sync.dac(Dac::Da2) == 51,
        "{violations:?}"
    );

    pico.osd.power_cycle();
    wait(pico, millis(3600), |pico| {
        pico.osd.unknown_registers().is_empty()
    })
}

fn crash(pico: &mut Pico, command: &str) -> Result<()> {
    pico.power_on()?;
    lock(pico)?;
    pico.command(command)?;
    pico.run(Duration::from_micros(10))?;
    let [heater, supply, deflection, video] = Gpio::SWITCHES.map(|pin| pico.level(pin));
    let steps = [video, deflection, supply, heater];
    ensure!(
        steps
            .iter()
            .all(|step| matches!(step, Some((Level::Low, _))))
    );
    ensure!(steps.is_sorted_by_key(|step| step.map(|(_, time)| time)));
    Ok(())
}
