//! Links every function of the mtv121 crate, for the check that none can panic.

#![no_std]
#![no_main]

use bare_metal::{Fault, Hardware, display, keep, link, unknown};
use embedded_hal::pwm::SetDutyCycle;
use mtv121::*;

type OnSpi = SpiInterface<Hardware>;
type OnI2c = I2cInterface<Hardware>;

fn direct<I: Interface, M: Mode>() {
    link! {
        Mtv121<I, M> => {
            with_message_limit(_, _), with_control_plane(_, _), with_config(_, _),
            with_visible(_, _), with_pwm(_, _, _), with_pwm_left_alone(_), config(_), init(_),
            write_cell(_, _, _), write_glyphs(_, _, _), write_style(_, _, _, _),
            write_text(_, _, _, _, _), set_row_size(_, _, _), clear_ram(_), set_visible(_, _),
            set_blanking(_, _), set_config(_, _), set_geometry(_, _), set_window(_, _, _),
            clear_windows(_), set_pwm(_, _, _), message_limit(_), set_message_limit(_, _),
            control_plane(_), is_visible(_),
            is_blanking(_), pwm(_, _), pwm_output(_, _),
        }
        PwmOutput<I, M> => { max_duty_cycle(_), set_duty_cycle(_, _) }
        SharedPwmOutput<I, M> => { new(_, _), max_duty_cycle(_), set_duty_cycle(_, _) }
    }
}

fn driver<I: Interface>() {
    direct::<I, Direct>();
    direct::<I, Buffered>();
    link! {
        Mtv121<I> => { buffered(_) }
        Mtv121<I, Buffered> => {
            show(_, _), show_within(_, _, _), repaint(_, _), invalidate(_), refresh(_),
            stage_frame(_, _), stage_pwm(_, _, _), ping(_), is_on_i2c(_),
        }
    }
}

fn drawing() {
    link! {
        Screen => {
            new(), with_map(_), remapped(_, _), map(_), clear(_), fill(_, _, _), cell(_, _), set_cell(_, _, _),
            row_size(_, _), set_row_size(_, _, _), window(_, _), set_window(_, _, _),
            bar(_, _, _, _), menu(_, _, _), text(_, _, _, _), text_in(_, _, _, _),
            number(_, _, _, _), writer(_, _, _),
        }
        Writer => { text(_, _), number(_, _), write_fmt(_, _), fit(_) }
        Console => { new(_), style(_), set_style(_, _), put(_, _, _), write(_, _, _), on(_, _) }
        Level => { new(_, _), value(_), max(_) }
        Field => { new(_, _), row(_), aligned(_, _), start(_), width(_), align(_) }
        Item => { new(_, _), label(_), value(_) }
        Menu => {
            new(_), with_style(_, _), with_selected_style(_, _), with_bar_style(_, _),
            with_value_width(_, _), with_scroll_marks(_, _, _), selected(_), select(_, _),
            select_next(_, _), select_previous(_, _), area(_), style(_), selected_style(_),
            bar_style(_), value_width(_), scroll_marks(_),
        }
        GlyphRun => { new(_, _), single(_, _), first(_), codes(_) }
        CharMap => {
            new(_), with_blank(_, _), with_replacement(_, _), with_bar(_, _), blank(_), bar(_),
            glyph(_, _), runs(_), replacement(_),
        }
    }
}

fn engine() {
    use ui::*;
    link! {
        Engine<&mut [Slot], &mut [Place]> => {
            new(_, _, _), with_design(_, _), design(_), page(_), place(_), is_engaged(_),
            time_left(_), tick(_, _), open(_, _), set_number(_, _, _), set_text(_, _, _),
            choose(_, _), press(_, _), draw(_, _), draw_over(_, _), selection(_),
        }
        Events => { next(_) }
        Design => { new(_, _) }
        Text => { at(_, _), in_field(_, _) }
        Codes => { at(_, _) }
        Bar => { new(_, _, _) }
        PageMenu => { new(_, _) }
        Slider => { new(_, _) }
        Selector => { new(_, _) }
        Choice => { new(_, _, _) }
        Button => { new(_) }
        NumberId => { new(_), index(_), as_text(_) }
        ChoiceId => { as_text(_) }
        TextId => { new(_), with_lines(_, _), index(_) }
    }
}

fn values() {
    link! {
        Address => { new(_), get(_) }
        MessageLimit => { new(_), bytes(_) }
        Budget => { new(_), bytes(_) }
        Config => {
            new(), with_geometry(_, _), with_edge(_, _), with_window_shadow_color(_, _),
            with_fade(_, _), with_color_font(_, _), with_fast_blanking(_, _),
            with_fast_blanking_polarity(_, _), with_hsync(_, _), with_vsync(_, _),
            with_idle_outputs(_, _), with_shared_pin(_, _), with_pwm_clock(_, _), geometry(_),
            edge(_), window_shadow_color(_), fade(_), color_font(_), fast_blanking(_),
            fast_blanking_polarity(_), hsync(_), vsync(_), idle_outputs(_), shared_pin(_),
            pwm_clock(_),
        }
        CharHeight => { new(_), lines(_) }
        RowSpacing => { new(_), lines(_) }
        Geometry => { left(_), top(_), width(_), height(_), centered(_) }
        Row => { new(_), get(_) }
        Position => { new(_, _), row(_), column(_) }
        Area => { new(_, _), top_left(_), bottom_right(_), rows(_), columns(_) }
        PwmChannel => { new(_), get(_) }
        Style => { new(_), on(_, _), blinking(_), color(_), background(_), blinks(_) }
        Cell => { new(_, _) }
        RowSize => { columns_per_character(_) }
        ShadowSize => { new(_), get(_) }
        Window => { new(_, _), with_shadow(_, _, _), area(_), color(_), shadow(_) }
    }
    keep((Budget::of::<4>(), Position::at::<0, 0>(), Row::of::<0>()));
    keep((CharHeight::of::<18>(), RowSpacing::of::<0>()));
}

fn conversions<Checked: TryFrom<Plain>, Plain: From<Checked>>() {
    keep((Checked::try_from(unknown()), Plain::from(unknown())));
}

#[cortex_m_rt::entry]
fn main() -> ! {
    link! {
        Mtv121<OnSpi> => { new_spi(_), release(_) }
        Mtv121<OnI2c> => { new_i2c(_), with_address(_, _), address(_), release(_) }
    }
    driver::<OnSpi>();
    driver::<OnI2c>();
    drawing();
    engine();
    values();
    conversions::<Address, u8>();
    conversions::<Budget, usize>();
    conversions::<CharHeight, u8>();
    conversions::<MessageLimit, usize>();
    conversions::<PwmChannel, u8>();
    conversions::<Row, u8>();
    conversions::<RowSpacing, u8>();
    conversions::<ShadowSize, u8>();
    display::<Error<Fault>>();
    display::<DrawError>();
    display::<RangeError>();
    unknown()
}
