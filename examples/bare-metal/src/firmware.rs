//! The reference firmware with both responders, less a board's HAL.

/// Builds the firmware on a storage, and runs it. It is a macro because a static cannot be generic.
#[macro_export]
macro_rules! run_firmware {
    ($storage_type:ty = $storage:expr) => {{
        use ddc_edid::monitor::{EdidResponder, Responder};
        use monitor_firmware::{Firmware, Keys, Switches, ddc};
        use mtv003::{Mtv003, PinInterface};
        use mtv121::{CharMap, Mtv121, SpiInterface};
        use $crate::{Hardware, any, keep, state};

        type Controller = Firmware<
            PinInterface<Hardware, Hardware, Hardware>,
            Hardware,
            SpiInterface<Hardware>,
            Hardware,
            Hardware,
            $storage_type,
            Hardware,
        >;

        let firmware = state!(
            Controller = Firmware::new(monitor_firmware::Hardware {
                sync: Mtv003::new_pins(Hardware, Hardware, Hardware, Hardware),
                osd: Mtv121::new_spi(Hardware).buffered(),
                font: CharMap::STAND_IN,
                keys: Keys {
                    menu: Hardware,
                    up: Hardware,
                    down: Hardware,
                    exit: Hardware,
                },
                switches: Switches {
                    heater: Hardware,
                    supply: Hardware,
                    deflection: Hardware,
                    video: Hardware,
                },
                storage: $storage,
                clock: Hardware,
            })
        );
        let responders = state!(
            (EdidResponder<&[u8; 128]>, ddc::Controls) =
                (EdidResponder::new(&ddc::EDID), ddc::controls())
        );
        loop {
            keep(firmware.poll());
            firmware.exchange(&mut responders.1);
            keep(responders.start(any(0)));
            keep(responders.write(any(0)));
            keep(responders.read());
            responders.stop();
        }
    }};
}
