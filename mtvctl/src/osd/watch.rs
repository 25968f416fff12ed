//! `show --watch`.

use std::path::Path;
use std::thread;
use std::time::Duration;

use anyhow::Result;

use super::design::Design;
use super::output::Output;
use super::sources::Sources;
use crate::ui;

/// Polling also works on network and shared folders, where change notifications do not.
const POLL: Duration = Duration::from_millis(100);

/// Runs until it is interrupted or nobody reads its output.
pub(super) fn run(
    path: &Path,
    load: impl Fn(&mut Sources) -> Result<Design>,
    mut output: Output<'_>,
) -> Result<()> {
    note!("Watching {}; press Ctrl-C to stop.", path.display());
    let mut shown = None;
    while !ui::stdout_is_closed() {
        let mut sources = Sources::default();
        match load(&mut sources) {
            Ok(design) => {
                // Saving with no change is the way to repaint a chip that lost XIN or power.
                if shown.as_ref() == Some(&design) {
                    output.forget();
                }
                match output.show(&design) {
                    Ok(done) => say!("{done}"),
                    // No save will put a wrong bus or path right.
                    Err(error) if shown.is_none() => return Err(error),
                    Err(error) => {
                        output.forget();
                        note!("error: {}; save again to retry", ui::describe(&error));
                    }
                }
                shown = Some(design);
            }
            Err(error) => note!("error: {}; the screen is unchanged", ui::describe(&error)),
        }
        wait_for_save(&sources);
    }
    Ok(())
}

/// Waits until the files have changed and then held still, so that a save is not read half done.
fn wait_for_save(loaded: &Sources) {
    let mut last = loaded.clone();
    loop {
        thread::sleep(POLL);
        let now = loaded.again();
        if now == last && now != *loaded {
            return;
        }
        last = now;
    }
}
