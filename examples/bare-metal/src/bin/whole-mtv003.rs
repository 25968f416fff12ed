//! Links every function of the mtv003 crate, for the check that none can panic.

#![no_std]
#![no_main]

use bare_metal::{Fault, Hardware, display, iterate, link, unknown};
use embedded_hal::pwm::SetDutyCycle;
use mtv003::*;

type Wires = PinInterface<Hardware, Hardware, Hardware>;
type Ticks<'a> = &'a mut fn() -> u64;

fn driver<B: Interface>() {
    link! {
        Mtv003<B, Hardware> => {
            with_crystal(_, _), init(_), reset(_), status(_),
            set_dac(_, _, _), set_sync_config(_, _), set_hblank_delay(_, _), set_hblank_width(_, _),
            set_vblank_width(_, _), set_self_test(_, _),
            measure(_, Ticks, _), start_measurement(_, Ticks), poll_measurement(_, Ticks),
            watch(_, _, Ticks), is_answering(_), check_link(_), dac_output(_, _),
            read_register(_, _), start_h_count(_), start_v_count(_),
        }
        DacOutput<B, Hardware> => { max_duty_cycle(_), set_duty_cycle(_, _) }
        SharedDacOutput<B, Hardware> => { new(_, _), max_duty_cycle(_), set_duty_cycle(_, _) }
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    driver::<Wires>();
    driver::<SpiInterface<Hardware>>();
    link! {
        Mtv003<Wires, Hardware> => { new_pins(_, _, _, _), with_dio_rise_time(_, _), release(_) }
        Mtv003<SpiInterface<Hardware>, Hardware> => { new_spi(_, _), release(_) }
        Dac => { pin_name(_) }
        register::Readable => { from_number(_) }
        register::Writable => { from_number(_), dac(_) }
        Link => { has_chip(_) }
        Watch => { new() }
        WatchReport => { new(_) }
        HBlankTime => { new(_), duration(_) }
        VBlankWidth => { new(_), duration(_) }
        SelfTest => { new(_, _), without_video(_) }
        HRate => { from_count(_), from_hz(_), count(_), hz(_), tolerance_hz(_) }
        VRate => {
            from_count(_), from_millihertz(_), count(_), millihertz(_), tolerance_millihertz(_),
        }
        Reading<HRate> => { valid(_) }
        Measurement => { new(_, _, _), from_rates(_, _, _), from_mode(_), mode(_) }
        Status => {
            new(_, _), separate(_, _), composite(_, _),
            h_present(_), v_present(_), is_composite(_), h_polarity(_), v_polarity(_), h_level(_),
            v_level(_), dpms(_), vblank_source(_), is_all_zeros(_),
        }
        SyncConfig => {
            new(), with_forced_h_polarity(_, _), with_forced_v_polarity(_, _),
            with_hblank_polarity(_, _), with_vblank_polarity(_, _), with_vblank_source(_, _),
            forced_h_polarity(_), forced_v_polarity(_), hblank_polarity(_), vblank_polarity(_),
            vblank_source(_),
        }
        VideoMode => {
            all(), from_id(_), id(_), width(_), height(_), total_lines(_), h_hz(_), v_millihertz(_),
            refresh_hz(_), h_polarity(_), v_polarity(_), is_interlaced(_), has_reduced_blanking(_),
            has_rates(_, _, _),
        }
    }
    iterate(Measurement::modes(unknown()));
    display::<VideoMode>();
    display::<Error<Fault>>();
    display::<RangeError>();
    unknown()
}
