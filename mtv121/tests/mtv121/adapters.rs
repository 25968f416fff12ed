//! A whole screen, and direct writes, through every kind of adapter.

use chip_models::i2c::Adapter;
use chip_models::mtv121::Mtv121Model;
use chip_models::{Sim, block_on};
use mtv121::{CharMap, Color, MessageLimit, Mtv121, Mtv121Async, PwmChannel};

use crate::on_model::full_picture;
use crate::support::at;

#[test]
fn the_cautious_limit_suits_each_adapter() {
    let picture = full_picture();
    for adapter in Adapter::ALL {
        let (chip, i2c) = Mtv121Model::i2c_pair(&Sim::new());
        let i2c = i2c.with_adapter(*adapter);
        let mut direct = Mtv121::new_i2c(i2c.clone()).with_message_limit(MessageLimit::CAUTIOUS);
        direct.init().expect(adapter.name);
        let row = "0123456789".repeat(3);
        direct
            .write_text(at(3, 0), &row, Color::Red.into(), &CharMap::ASCII)
            .expect(adapter.name);
        direct.set_pwm(PwmChannel::Pwm1, 7).expect(adapter.name);
        assert_eq!(chip.registers().codes[3][..30], *row.as_bytes());
        assert_eq!(chip.pwm()[1], 7);

        let mut osd = Mtv121Async::new_i2c(i2c).buffered();
        osd.set_message_limit(MessageLimit::CAUTIOUS);
        block_on(osd.show(&picture.screen)).expect(adapter.name);
        assert_eq!(chip.registers(), picture.registers, "{}", adapter.name);
    }
}

#[test]
fn a_show_that_was_refused_is_finished_with_a_lower_limit() {
    let picture = full_picture();
    let (chip, i2c) = Mtv121Model::i2c_pair(&Sim::new());
    let mut osd = Mtv121::new_i2c(i2c.with_adapter(Adapter::AMDGPU)).buffered();
    assert!(osd.show(&picture.screen).is_err());
    osd.set_message_limit(MessageLimit::CAUTIOUS);
    osd.show(&picture.screen).unwrap();
    assert_eq!(chip.registers(), picture.registers);
    assert!(!chip.rubbish_was_shown());
}
