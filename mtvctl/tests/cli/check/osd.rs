//! `check osd`, answered by a stand-in for a person who looks at the model's screen.

use std::io::Write;

use chip_models::i2c::{Adapter, Direction, Overlong, Quirk};
use chip_models::mtv121::{ClockEdge, Color, ControlPlane, Mtv121Model, OpenPoints, TextCell};
use chip_models::spi::{SpiData, SpiWires};
use chip_models::{Level, Sim};

use super::report::Report;
use crate::edid::linux::Bench;
use crate::fake_kernel::Kernel;
use crate::sampling::Cases;
use crate::support::Sandbox;

const ON_I2C: &str = "--bus dev/i2c-1";
const ON_SPI: &str = "--spi dev/spidev0.0";

const ALPHANUMERIC: &[u8] = b" 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// What each code looks like.
type Font = fn(u8) -> char;

pub(super) struct Person {
    chip: Mtv121Model,

    font: Font,
    /// What each colour becomes on its way to the tube.
    tube: fn(Color) -> Color,
}

impl Person {
    pub(super) fn new(chip: &Mtv121Model) -> Self {
        Self {
            chip: chip.clone(),
            font: |code| if code == 0 { ' ' } else { code.into() },
            tube: |color| color,
        }
    }

    pub(super) fn check(&self, kernel: &mut Kernel<'_>, sandbox: &Sandbox, flags: &str) -> Report {
        let (stdin, mut keyboard) = std::io::pipe().unwrap();
        let mut command = sandbox.command(&format!("check osd --json --yes {flags}"));
        command.stdin(stdin);
        let mut process = kernel.spawn_in_virtual_time(command);
        let ends =
            |printed: &str| printed.matches("`none`: ").count() + printed.matches("[y/n] ").count();
        let mut answered = 0;
        while process.run_until(|it| ends(&it.printed()) > answered) {
            let printed = process.printed();
            writeln!(keyboard, "{}", self.answer(printed.lines().last().unwrap())).unwrap();
            answered += 1;
        }
        Report::of(&process.wait())
    }

    fn answer(&self, question: &str) -> String {
        let Some(rows) = self.chip.cells() else {
            return "none".to_owned();
        };
        let text = |row: &[TextCell]| {
            String::from_iter(row.iter().filter_map(|it| it.code).map(self.font))
        };
        if question.contains("a word and a number") {
            return Vec::from_iter(rows.iter().map(|row| text(row).trim().to_owned())).join(" ")
                + ".";
        }
        if question.contains("no marks") {
            return if text(&rows[0]).trim().is_empty() {
                "y"
            } else {
                "n"
            }
            .to_owned();
        }
        let paper =
            |row: &[TextCell]| Vec::from_iter(row.iter().map(|it| it.background.or(it.window)));
        let mut rows = Vec::from_iter(rows.iter().map(|row| paper(row)));
        rows.retain(|row| row.iter().any(Option::is_some));
        rows.dedup();
        match &mut rows[..] {
            [] => "none".to_owned(),
            [row] => {
                row.dedup();
                let names = row
                    .iter()
                    .flatten()
                    .map(|&color| format!("{:?}", (self.tube)(color)));
                Vec::from_iter(names).join(" ")
            }
            _ => "other".to_owned(),
        }
    }

    fn check_on(&self, bench: &Bench, flags: &str) -> Report {
        self.check(
            &mut bench.kernel(),
            &bench.sandbox,
            &format!("{ON_I2C} {flags}"),
        )
    }
}

fn the_plane_and_font_are_found_under_every_reading_and_adapter(cases: &Cases) {
    let readings = (0..)
        .zip(OpenPoints::all())
        .zip(Adapter::ALL.iter().cycle());
    for ((seed, open), &adapter) in cases.of(readings) {
        let bench = Bench::through(adapter);
        let chip = Mtv121Model::on_i2c(&bench.bus)
            .with_open_points(open)
            .with_seed(seed);
        let (mut person, pwm) = (Person::new(&chip), chip.pwm());
        let map = ["ascii", "alphanumeric"][seed as usize % 2];
        if map == "alphanumeric" {
            person.font = |code| {
                ALPHANUMERIC
                    .get(usize::from(code))
                    .map_or('#', |&it| it.into())
            };
        }
        let report = person.check_on(&bench, "");
        let plane = match open.control_plane {
            ControlPlane::Attribute => "attribute",
            _ => "address",
        };
        assert_eq!(
            report.passes().flags(),
            format!("--control-plane {plane} --map {map}")
        );
        assert_eq!(
            report.0["settled"]["control_plane"],
            format!("{:?}", open.control_plane)
        );
        assert!(chip.cells().is_none() && chip.pwm() == pwm && !chip.rubbish_was_shown());

        bench
            .mtvctl(&format!("osd text --row 0 --col 0 Ok {}", report.flags()))
            .succeeds();
        assert!(person.answer("a word and a number").starts_with("Ok "));
    }
}
sampled!(the_plane_and_font_are_found_under_every_reading_and_adapter, 1 in 27);

fn on_spi(edge: ClockEdge, host: fn(&Sim, SpiWires) -> SpiWires, flags: &str) -> Report {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let wires = Mtv121Model::spi_wires(&sim);
    let chip = Mtv121Model::on_spi(&sim, wires).with_sample_edge(edge);
    let (mut kernel, pwm) = (Kernel::new(&sandbox, &sim), chip.pwm());
    kernel.add_spi(host(&sim, wires));
    let report = Person::new(&chip).check(&mut kernel, &sandbox, &format!("{ON_SPI} {flags}"));
    assert_eq!(chip.pwm(), pwm);
    drop(sim.take_violations());
    report
}

#[test]
fn the_spi_mode_is_found_from_any_first_guess() {
    for edge in [ClockEdge::Rising, ClockEdge::Falling] {
        for first in 0..4 {
            let report = on_spi(edge, |_, wires| wires, &format!("--spi-mode {first}"));
            let suits = |mode: &u8| report.flags().contains(&format!("--spi-mode {mode}"));
            report.passes();
            let right = if edge == ClockEdge::Rising {
                [0, 3]
            } else {
                [1, 2]
            };
            assert!(
                right.iter().any(suits),
                "{edge:?} from {first}: {}",
                report.flags()
            );
        }
    }
}

#[test]
fn broken_spi_wiring_never_passes() {
    let faults: [fn(&Sim, SpiWires) -> SpiWires; 6] = [
        |sim, _| Mtv121Model::spi_wires(sim),
        |sim, wires| SpiWires {
            select: sim.wire("loose"),
            ..wires
        },
        |sim, wires| SpiWires {
            clock: sim.wire("loose"),
            ..wires
        },
        |_, wires| SpiWires {
            select: wires.clock,
            clock: wires.select,
            ..wires
        },
        |_, wires| SpiWires {
            clock: wires.all()[2],
            data: SpiData::WriteOnly(wires.clock),
            ..wires
        },
        |sim, wires| {
            sim.open_drain_pin(wires.all()[2])
                .set_at(sim.now(), Level::Low);
            wires
        },
    ];
    for fault in faults {
        on_spi(ClockEdge::Rising, fault, "").fails_with("cannot-tell");
    }
}

#[test]
fn a_fault_that_only_shows_on_the_screen_is_named() {
    let bench = Bench::new();
    let chip = Mtv121Model::on_i2c(&bench.bus);
    let person = || Person::new(&chip);
    let tube = |color| match color {
        Color::Red => Color::Blue,
        Color::Blue => Color::Red,
        other => other,
    };
    Person { tube, ..person() }
        .check_on(&bench, "")
        .fails_with("a colour output is swapped");
    let fonts: [(Font, &str); 3] = [
        (
            |code| code.wrapping_add(1).into(),
            "no order that was tried",
        ),
        (
            |code| if code == 0 { '@' } else { code.into() },
            "the blank is not",
        ),
        (
            |code| code.max(b' ').to_ascii_uppercase().into(),
            "no small letters",
        ),
    ];
    for (font, phrase) in fonts {
        Person { font, ..person() }
            .check_on(&bench, "")
            .fails_with(phrase);
    }
    chip.stop_xin();
    assert!(!person().check_on(&bench, "").has_passed());
    drop(bench.bus.sim().take_violations());
}

#[test]
fn a_font_in_another_order_passes_with_its_own_map() {
    let bench = Bench::new();
    let mut person = Person::new(&Mtv121Model::on_i2c(&bench.bus));
    person.font = |code| {
        b"AEMZ0134"
            .get(usize::from(code))
            .map_or(' ', |&it| it.into())
    };
    bench
        .sandbox
        .write("rom.toml", "blank = 9\n[glyphs]\n0 = \"AEMZ0134\"");
    person.check_on(&bench, "--map rom.toml").passes();
    person
        .check_on(&bench, "--map ascii")
        .fails_with("no order");
}

#[test]
fn an_adapter_that_silently_cuts_bursts_gets_a_message_limit() {
    let mut bench = Bench::new();
    bench.adapter = bench.adapter.with_quirk(Quirk::LongMessages {
        direction: Direction::Write,
        longest: 16,
        fate: Overlong::Cut,
    });
    let report = Person::new(&Mtv121Model::on_i2c(&bench.bus)).check_on(&bench, "");
    assert!(report.passes().flags().contains("--message-limit 3"));
    drop(bench.bus.sim().take_violations());
}

#[test]
fn nothing_is_sent_without_consent() {
    let bench = Bench::new();
    let _chip = Mtv121Model::on_i2c(&bench.bus);
    Report::of(&bench.mtvctl("check osd --json")).fails_with("--yes");
    assert_eq!(bench.adapter.stats().transfers, 0);
}
