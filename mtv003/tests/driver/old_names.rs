//! Names from earlier releases, which must keep working.

use mtv003::{Polarity::Positive, Sighting, Status, WatchReport};

#[test]
fn a_sighting_is_a_watch_report() {
    let built = Status::separate(Positive, Positive);
    let Sighting {
        status,
        h,
        measurement,
        ..
    } = WatchReport::new(built);
    assert_eq!((status, h, measurement), (built, None, None));
}
