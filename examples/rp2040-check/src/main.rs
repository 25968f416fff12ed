//! Runs a release image of the RP2040 firmware in `rp2040js`, wired to the chip models.
//!
//! Usage: `rp2040-check mtv003|timer ELF EMULATOR.js [WORDS]`. `.ci/rp2040` builds them and calls it.
//! With `WORDS`, it makes only the checks whose names have them.

mod ddc;
mod host;
mod image;
mod pico;
mod rig;
#[path = "../../../monitor-core/tests/boards/scenarios.rs"]
mod scenarios;
mod system;

use anyhow::{Context, Result, anyhow, bail, ensure};
use chip_models::{Level, ViolationKind};
use monitor_core::Output;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, Object, ObjectSymbol};

use image::{Gpio, Image};
use pico::Pico;
use scenarios::{Case, Rig};

const FLASH_START: u32 = 0x1000_0000;

type Check = (&'static str, Box<dyn Fn(&mut Pico) -> Result<()>>);

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (image, elf, script, words) = match &arguments[..] {
        [kind, elf, script, words @ ..] if kind == "mtv003" => {
            (Image::WithMtv003, elf, script, words)
        }
        [kind, elf, script, words @ ..] if kind == "timer" => {
            (Image::WithTimer, elf, script, words)
        }
        _ => bail!("usage: rp2040-check mtv003|timer ELF EMULATOR.js [WORDS]"),
    };
    let pico = &mut Pico::new(script, image)?;
    let panic_address = load(pico, &std::fs::read(elf).with_context(|| elf.clone())?)?;
    let mut checks = checks(image, panic_address);
    checks.retain(|(name, _)| name.contains(&words.join(" ")));
    ensure!(!checks.is_empty(), "no check's name has those words");

    host::set_patience(pico, host::SHORT_PATIENCE);
    pico.set(Gpio::DDC1_SCL, Level::High);
    pico.hold(None);
    system::power_on(pico);
    for (name, check) in checks {
        let result = system::lock(pico).and_then(|()| check(pico));
        let result = result.and_then(|()| system::excuse(pico, &[]));
        result.with_context(|| format!("it never {name}"))?;
        println!("ok: it {name}");
    }
    Ok(())
}

/// Each starts with a picture on.
fn checks(image: Image, panic_address: u64) -> Vec<Check> {
    let check = |name, run: fn(&mut Pico) -> Result<()>| -> Check { (name, Box::new(run)) };
    // The sync may go, or the processor restart, in the middle of a transfer.
    let scenario = |name, run: fn(&mut Pico, &Case)| -> Check {
        let excused = [ViolationKind::NoClock, ViolationKind::MalformedTransfer];
        let run = move |pico: &mut Pico| {
            run(pico, &image.case());
            system::excuse(pico, &excused)
        };
        (name, Box::new(run))
    };
    let panic = move |pico: &mut Pico| system::crash(pico, &format!("jump {panic_address}"));
    let mut checks = vec![
        check(
            "takes three DDC/CI writes during a flash erase",
            ddc::write_during_erase,
        ),
        check(
            "gets over a read that is abandoned during an erase",
            ddc::abandoned_read,
        ),
        check(
            "keeps to the electrical limits of I2C",
            ddc::electrical_limits,
        ),
        check("serves DDC1 until a host uses either address", ddc::ddc1),
        check("serves reads of every length", ddc::edid),
        check("saves, restarts and finds its settings", ddc::save),
        check("keeps the picture through many saves", ddc::many_saves),
        check("stays within its load", system::load),
        check("works the menu", system::menu),
        check("is restarted by its watchdog", system::watchdog),
        check("gets over brown-outs", system::brown_outs),
        ("turns the tube off on a panic", Box::new(panic)),
        check("turns the tube off on a processor fault", |pico| {
            system::crash(pico, "fault")
        }),
        scenario("takes a bad line rate off in time", |pico, case| {
            let longest = scenarios::bad_rates(pico, case, 42, 0);
            println!(
                "  one was on for {longest:.2?} at most (limit {:?})",
                case.limit
            );
        }),
        scenario("keeps the power order through restarts", |pico, case| {
            scenarios::restarts(pico, case, &[60, 400, 620, 750]);
        }),
        scenario("is safe in a random mixture", |pico, case| {
            scenarios::mixture(pico, case, (40, 0), |_, _| {});
        }),
        scenario(
            "closes the menu with a key stuck",
            scenarios::a_stuck_key_lets_the_menu_close,
        ),
    ];
    checks.extend(match image {
        Image::WithMtv003 => vec![check("stays off with DIO stuck low", system::stuck_dio)],
        Image::WithTimer => vec![
            scenario("keeps the picture through stray pulses", |pico, case| {
                scenarios::stray_pulses_leave_the_picture(pico, case, 10);
            }),
            scenario("latches its fault input", scenarios::a_fault_latches),
            scenario("gives each band its own B+", |pico, case| {
                scenarios::each_band_has_its_own_b_plus(pico, case, Output::Duty(5), [40, 70, 110]);
            }),
        ],
    });
    checks
}

/// Programs the image, and gives the address of a panic.
fn load(pico: &mut Pico, bytes: &[u8]) -> Result<u64> {
    let elf = ElfFile32::<LittleEndian>::parse(bytes)?;
    for segment in elf.elf_program_headers() {
        let data = segment.data(LittleEndian, bytes);
        let data = data.map_err(|()| anyhow!("a segment is outside the file"))?;
        if !data.is_empty() {
            let offset = segment.p_paddr(LittleEndian) - FLASH_START;
            pico.command(&format!("flash {offset} {}", hex::encode(data)));
        }
    }
    let mut symbols = elf.symbols();
    let panic = symbols.find(|symbol| symbol.name().is_ok_and(|name| name.contains("panic_fmt")));
    Ok(panic.context("the image has no `panic_fmt`")?.address())
}
