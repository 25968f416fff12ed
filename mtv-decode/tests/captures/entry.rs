//! The way into ISP is given only if one message can have been it.

use crate::wave::Wave;

const FACTORY_RESET: [u8; 7] = [0x51, 0x84, 0x03, 0x04, 0x00, 0x01, 0xBD];
const GET_BRIGHTNESS: [u8; 5] = [0x51, 0x82, 0x01, 0x10, 0xAC];

/// What is sent before ISP begins, and the result or a part of the warning.
type Case = (
    fn(&mut Wave) -> &mut Wave,
    Result<&'static str, &'static str>,
);

#[rustfmt::skip]
const CASES: [Case; 15] = [
    (|it| it.write(0x2A, &[0x77]), Ok("0x2a:77")),
    (|it| it.write(0x2A, &[0x77]).unanswered(0x3F).write(0x2A, &[0x77]).wait(2000), Ok("0x2a:77")),
    (|it| it.write(0x46, &[1, 2]).wait(60_000).write(0x2A, &[0x77]), Ok("0x2a:77")),
    // Polls of every kind, in between.
    (|it| it.write(0x2A, &[0x77]).write(0x37, &GET_BRIGHTNESS), Ok("0x2a:77")),
    (|it| it.write(0x2A, &[0x77]).write(0x48, &[0]).read(0x48, &[25]), Ok("0x2a:77")),
    (|it| it.write(0x46, &[1, 2]).wait(5000).write(0x2A, &[0x77]).write(0x46, &[1, 2]), Ok("0x2a:77")),
    (|it| it.write(0x2A, &[0x77]).write(0x20, &[0xEE]), Ok("0x2a:77")),
    // A control of the maker's own.
    (|it| it.write(0x37, &[0x51, 0x84, 0x03, 0xF0, 0, 1, 0x49]), Ok("0x37:518403f0000149")),
    (|it| it.write(0x37, &FACTORY_RESET), Err("only polls, standard requests")),
    (|it| it.write(0x50, &[8, 1, 2, 3]), Err("only polls, standard requests")),
    (|it| it.write(0x2A, &[0x77]).wait(60_000), Err("a key or a jumper")),
    (|it| (0..5).fold(it, |it, _| it.write(0x46, &[1, 2]).wait(100)), Err("only polls")),
    (|it| it.write(0x2A, &[0x77]).write(0x46, &[1, 2]), Err("any or all of 0x2a:77, 0x46:0102")),
    (|it| it.write(0x46, &[1, 2]).wait(9000).write(0x46, &[1, 3]), Err("set at other times too")),
    (|it| it, Err("")),
];

#[test]
fn only_the_one_message_that_can_have_started_isp_is_offered() {
    for (nth, (before, expected)) in CASES.into_iter().enumerate() {
        let mut wave = Wave::new();
        before(&mut wave)
            .wait(5)
            .write(0x3F, &[0xA0, 0])
            .write(0x3E, &[0])
            .read(0x3E, &[2]);
        let found = wave.write(0x20, &[0xEE]).decode();
        match expected {
            Ok(message) => assert_eq!(
                (found.learned.enter.as_deref(), found.warnings.len()),
                (Some(message), 0),
                "{nth}"
            ),
            Err(why) => {
                assert_eq!(
                    (found.learned.enter, &found.learned.flags["isp"][..]),
                    (None, &["--address 0x3e".to_owned()][..]),
                    "{nth}"
                );
                let warnings = found.warnings.concat();
                assert!(
                    warnings.contains(why) && warnings.is_empty() == why.is_empty(),
                    "{nth}: {warnings}"
                );
            }
        }
    }
}
