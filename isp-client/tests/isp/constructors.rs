//! Results that a user builds for tests of their own.

use isp_client::{Block, Command, Crc, Phase, Report, Restart, Status, Step};

#[test]
fn a_built_status_gives_back_its_parts() {
    let crc = Crc::START.update(b"abc");
    for command in [None, Some(Command::Program), Some(Command::Erase)] {
        let status = Status::new(command, 0x1234, crc);
        assert_eq!(status.command(), command);
        assert_eq!((status.address(), status.crc()), (0x1234, crc));
    }
}

#[test]
fn a_built_step_and_report_have_their_fields() {
    let block = Block::containing(0x1234);
    let step = Step::new(Phase::Compare, block, 3, 7);
    assert_eq!((step.phase, step.block), (Phase::Compare, block));
    assert_eq!((step.done, step.total), (3, 7));

    let restart = Some(Restart::Acknowledged);
    let report = Report::new(2, restart);
    assert_eq!((report.repairs, report.restart), (2, restart));
}
