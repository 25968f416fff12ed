//! The file of `--trace`.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use anyhow::{Result, bail};
use mtv_files::{file, printable};

/// It replaces nothing but an earlier trace, so never the command's input or output.
pub(super) struct TraceFile(PathBuf);

impl TraceFile {
    pub(super) fn new(path: PathBuf) -> Result<Self> {
        let file = Self(path);
        file.check_holds_only_a_trace()?;
        Ok(file)
    }

    pub(super) fn write(&self, vcd: &[u8]) -> Result<()> {
        // Again, since the command may have written its own output there.
        self.check_holds_only_a_trace()?;
        Ok(file::write_whole(&self.0, vcd)?)
    }

    fn check_holds_only_a_trace(&self) -> Result<()> {
        let mut first = [0];
        let read = self.0.is_file()
            && File::open(&self.0)
                .and_then(|mut file| file.read_exact(&mut first))
                .is_ok();
        if read && first != *b"$" {
            bail!(
                "{} is not a VCD trace, so --trace will not replace it; give another name",
                printable::path(&self.0)
            );
        }
        Ok(())
    }
}
