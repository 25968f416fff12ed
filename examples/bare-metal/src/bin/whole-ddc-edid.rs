//! Links every function of the ddc-edid crate, for the check that none can panic.

#![no_std]
#![no_main]

use bare_metal::{Fault, Hardware, display, iterate, keep, link, unknown};
use ddc_edid::{bitbang::*, ci::*, ddc1::*, edid::*, monitor::*, *};

type Wires = BitBang<Hardware, Hardware, Hardware>;
type Answers<'a> = (
    EdidResponder<&'a mut [u8]>,
    CiResponder<'a, &'a mut [Control]>,
);

fn host() {
    link! {
        Ddc<Wires, Hardware> => {
            new(_, _), with_message_limit(_, _), release(_), read_edid(_, _),
            read_edid_enhanced(_, _), read_memory(_), write_edid(_, _), write_memory(_, _),
            probe_capacity(_), get_vcp(_, _), set_vcp(_, _, _), save_settings(_), timing_report(_),
            capabilities(_, _), message_limit(_), change_vcp(_, _, _, _), reply_warning(_),
            with_source_address(_, _),
        }
        VcpCode => {
            class(_), is_action(_, _), is_safe_to_repeat(_, _), restores_factory_settings(_, _),
            name(_), from_name(_), value_name(_, _), is_setting(_), has_second_setting(_),
            second_setting_name(_, _), is_makers_own(_),
        }
        VcpValue => { new(_, _), keeping_other_setting(_, _, _) }
        Capabilities => { new(_), model(_), mccs_version(_), feature(_, _) }
        CapabilitiesPart => { keyword(_) }
        Feature => { code(_) }
        Wires => {
            new(_, _, _), with_clock(_, _), with_stretch_limit(_, _), clock(_), stretch_limit(_),
            release(_),
        }
        Ddc1<Hardware, Hardware, Hardware> => {
            new(_, _, _), with_rate(_, _), with_poll_interval(_, _), release(_),
            read_driving(_, _), read_following(_, _), rate(_), poll_interval(_),
        }
        Decoder => { new(), push(_, _), as_bytes(_) }
        ClockRate => { new(_), hz(_) }
        VsyncRate => { new(_), hz(_) }
        MessageLimit => { new(_), bytes(_) }
        Memory => { new(_, _), as_bytes(_), contents(_), capacity(_) }
        Error<Fault> => { bytes_read(_) }
    }
    #[expect(deprecated, reason = "it is still public")]
    keep(Ddc::<Wires, Hardware>::doubt(unknown()));
    iterate(VcpCode::names());
    iterate(VcpCode::value_names(unknown()));
    iterate(Capabilities::commands(unknown()));
    iterate(Capabilities::features(unknown()));
    iterate(Capabilities::malformed_parts(unknown()));
    iterate(Feature::values(unknown()));
    keep(ClockRate::try_from(unknown::<u32>()));
    keep(VsyncRate::try_from(unknown::<u32>()));
    keep(MessageLimit::try_from(unknown::<usize>()));
}

fn monitor() {
    link! {
        Answers => {
            start(_, _), write(_, _), read(_), unread(_, _), stop(_), write_all(_, _), fill(_, _),
        }
        EdidResponder<&mut [u8]> => {
            new(_), with_fallback(_, _), with_writable(_, _), set_writable(_, _), bytes(_),
            storage_mut(_), take_written(_), vsync(_, _), scl_fell(_), protocol(_),
            return_to_ddc1(_), writable(_), fallback(_), release(_),
        }
        CiResponder<&mut [Control]> => {
            new(_, _), control(_, _), control_mut(_, _), take_change(_), take_save_request(_),
            set_timing_report(_, _), timing_report(_), release(_),
        }
        Control => {
            continuous(_, _, _), choice(_, _, _), momentary(_), read_only(_, _), code(_), value(_),
            maximum(_), set_value(_, _),
        }
    }
}

fn view() {
    link! {
        Edid => {
            new(_), check(_), as_bytes(_), declared_bytes(_), base_block(_), declared_blocks(_),
            manufacturer(_), product_code(_), serial_number(_), date(_), version(_), input(_),
            screen_size(_), gamma_hundredths(_), features(_), chromaticity(_),
            established_timings(_), manufacturer_timings(_), standard_timings(_),
            preferred_timing(_), name(_), serial_text(_), range_limits(_),
        }
        Descriptor => { is_free(_) }
        ScanRates => { of_mode(_) }
        Text => { as_bytes(_), as_str(_) }
        Axis => { new(_, _, _, _), total(_), back_porch(_) }
        DetailedTiming => {
            new(_, _, _), with_polarities(_, _, _), line_rate_hz(_), refresh_millihertz(_),
            is_same_signal(_, _),
        }
        Extension => { as_bytes(_), kind(_), is_intact(_) }
        Manufacturer => { letters(_) }
        Mode => { new(_, _, _), interlaced(_) }
        ModeList => { next(_) }
        Warning => { is_damage(_) }
    }
    iterate(Edid::warnings(unknown()));
    iterate(Edid::modes(unknown()));
    iterate(Edid::descriptors(unknown()));
    iterate(Edid::detailed_timings(unknown()));
    iterate(Edid::extensions(unknown()));
    iterate(Extension::data_blocks(unknown()));
    iterate(Extension::detailed_timings(unknown()));
    iterate(CvtCode::modes(unknown()));
    iterate(CvtSupport::aspect_ratios(unknown()));
}

fn builder() {
    link! {
        Builder => {
            new(_, _), with_version(_, _), with_serial_number(_, _), with_date(_, _),
            with_input(_, _), with_screen_size(_, _), with_gamma_hundredths(_, _),
            with_power_states(_, _), with_chromaticity(_, _), with_modes(_, _), with_timings(_, _),
            with_range_limits(_, _), with_name(_, _), with_serial_text(_, _), with_text(_, _),
            with_extension_count(_, _), build(_), range_limits(_), name(_),
        }
        BuildError => { field(_), entry(_), message(_) }
    }
    keep(with_checksum(unknown()));
}

fn editor() {
    link! {
        Editor => {
            new(_), fixing_checksums(_), view(_), set_manufacturer(_, _), set_product_code(_, _),
            set_serial_number(_, _), set_date(_, _), set_version(_, _), set_input(_, _),
            set_screen_size(_, _), set_gamma_hundredths(_, _), set_power_states(_, _),
            set_continuous_frequency(_, _), set_chromaticity(_, _), remove_extensions(_),
            set_text(_, _, _), remove_text(_, _), set_range_limits(_, _), remove_range_limits(_),
            add_mode(_, _), remove_mode(_, _), add_timing(_, _), remove_timing(_, _),
            prefer_timing(_, _), set_timing(_, _, _), move_timings_first(_),
        }
        TextField => { of(_, _) }
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    host();
    monitor();
    view();
    builder();
    editor();
    display::<Error<Fault>>();
    display::<BitBangError<Fault>>();
    display::<BuildError>();
    display::<EditError>();
    display::<ExtensionKind>();
    display::<Manufacturer>();
    display::<MccsVersion>();
    display::<Mode>();
    display::<NotEdid>();
    display::<RangeError>();
    display::<ReplyWarning>();
    display::<Text>();
    display::<VcpCode>();
    display::<Version>();
    unknown()
}
