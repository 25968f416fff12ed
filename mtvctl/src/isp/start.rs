//! Deciding what the chip must end up holding, given what it holds and what earlier runs left.

use anyhow::{Result, bail, ensure};
use isp_client::{BLOCK_SIZE, Memory};
use mtv_files::image::Image;
use mtv_files::printable;

use super::condition::{Condition, finished_on};
use super::contents::{is_erased, lacks_firmware};
use super::job::{Found, Job};
use super::journal::{Journal, Record, RecordStatus};
use super::options::OverwriteOptions;
use super::survey::Dump;

/// What the user asked for.
pub(super) struct Request {
    /// As typed after `mtvctl isp`, without the connection.
    pub(super) command: String,
    pub(super) memory: Memory,
    pub(super) image: Image,
    pub(super) erase_all: bool,
    pub(super) options: OverwriteOptions,
    /// The flags that will reach the chip once it runs the new image, each after a space.
    pub(super) later_flags: String,
}

impl Request {
    /// Whether the result depends on what the chip holds.
    pub(super) fn keeps_bytes(&self) -> bool {
        !self.erase_all && self.image.len() < self.memory.size()
    }

    fn applied_to(&self, flash: &[u8]) -> Vec<u8> {
        self.image.over(if self.erase_all { &[] } else { flash })
    }

    /// Whether it asks for what `job` was writing.
    fn repeats(&self, job: &Job) -> bool {
        match &job.before {
            Some(before) => self.applied_to(&before.0) == job.target.0,
            None => !self.keeps_bytes() && self.applied_to(&[]) == job.target.0,
        }
    }

    /// Whether it would leave `flash` with nothing to start, or puts a mere patch where there is no
    /// firmware.
    fn leaves_too_little_on(&self, flash: &[u8]) -> bool {
        let is_patch = self.keeps_bytes() && self.image.len() <= BLOCK_SIZE;
        lacks_firmware(self.memory, &self.applied_to(flash))
            || is_patch && lacks_firmware(self.memory, flash)
    }
}

/// A job that is ready to go on record.
pub(super) struct Start {
    pub(super) job: Job,
    /// The record that the chip's contents match, which the new one takes over from.
    pub(super) own: Option<Record>,
    /// The earlier job that asked for the same result.
    pub(super) resumes: Option<Job>,
    /// Whether the result has so few bytes that it counts as firmware only if a rehearsal enters ISP.
    pub(super) needs_proof: bool,
}

impl Start {
    /// `dump` is `None` if the chip was not read, since nothing of it is wanted.
    pub(super) fn decide(
        request: &Request,
        dump: Option<&Dump>,
        journal: &Journal,
    ) -> Result<Self> {
        let flash = dump.and_then(Dump::readable);
        ensure!(
            flash.is_some() || !request.keeps_bytes(),
            "the bytes that the file does not name cannot be kept, because they cannot be read; \
             add --erase-all to erase them"
        );
        let target = request.applied_to(flash.unwrap_or_default());
        let mut start = Self {
            job: journal.new_job(request.command.clone(), flash, &target),
            own: None,
            resumes: None,
            needs_proof: flash.map_or(lacks_firmware(request.memory, &target), |flash| {
                request.leaves_too_little_on(flash)
            }),
        };
        if let Some(Dump { bytes, disturbed }) = dump {
            disturbed
                .blocks()
                .for_each(|block| start.job.mark_suspect(block));
            start.allow_for(bytes, request, journal)?;
        }
        let is_what_was_found = start.job.found == Found::NotWhole && flash == Some(&target);
        let is_dump = !request.keeps_bytes()
            && !is_erased(&target)
            && (is_what_was_found || journal.seen.is_half_written(&target));
        ensure!(
            !is_dump || request.options.new_job,
            "this file is just what was read from a half-written chip. Flash that chip's \
             unfinished job or its backup, which `mtvctl backups` lists, or add --new-job if this \
             file is whole"
        );
        Ok(start)
    }

    fn allow_for(&mut self, flash: &[u8], request: &Request, journal: &Journal) -> Result<()> {
        let mut condition = Condition::of(flash, journal)?;
        if request.options.new_job {
            condition = match condition {
                // The same command must finish a job that it began itself.
                Condition::HalfWritten(mut records)
                    if records.iter().any(|it| it.job.command == request.command) =>
                {
                    records.retain(|it| it.job.command == request.command);
                    Condition::HalfWritten(records)
                }
                _ if lacks_firmware(request.memory, flash) => Condition::NoFirmware,
                _ => Condition::Whole,
            };
        }
        if !condition.is_whole() {
            self.job.found = Found::NotWhole;
        }
        match condition {
            Condition::Whole => {
                self.own = finished_on(flash, journal)?;
                let job = self.own.as_ref().map(|record| &record.job);
                self.resumes = job.filter(|job| request.repeats(job)).cloned();
            }
            Condition::HalfWritten(records) => self.take_over(&records, flash, request, journal)?,
            Condition::Uncertain(ref record) if request.keeps_bytes() => bail!(
                "cannot tell whether the bytes that this file would keep are whole, because \
                 {condition}. If it is that chip, keep the power on and flash {}, which is what the \
                 job was writing. If it is a different chip, add --new-job",
                printable::path(&record.export_target(request.memory)?)
            ),
            // A protected chip cannot be read, so only the same job on the same bus can identify it.
            Condition::Hidden(record)
                if journal.is_here(&record) && request.repeats(&record.job) =>
            {
                self.follow(&record);
            }
            Condition::Uncertain(_) | Condition::Hidden(_) | Condition::NoFirmware => {}
        }
        Ok(())
    }

    /// Carries on with a chip that any of `records` could have left as `flash`.
    fn take_over(
        &mut self,
        records: &[Record],
        flash: &[u8],
        request: &Request,
        journal: &Journal,
    ) -> Result<()> {
        let all = journal.all()?;
        self.job.may_follow = records.iter().map(Record::name).collect();
        let is_erase = |record: &Record| is_erased(&record.job.target.0);
        // An erased chip could be any chip, so it gets a job's kept bytes only if the file is no firmware
        // without them, or if a flash on this bus had just erased them.
        let may_resume = |record: &&Record| {
            !is_erased(flash) || self.needs_proof || journal.is_here(record) && !is_erase(record)
        };
        let repeated = Vec::from_iter(records.iter().filter(may_resume).filter_map(|record| {
            let mut past = record.possible_past(&all).into_iter();
            Some((record, past.find(|it| request.repeats(&it.job))?))
        }));
        let record = match repeated.split_first() {
            Some((&(record, asked), others)) => {
                warn_of_other_results(asked, others);
                self.job.target = asked.job.target.clone();
                self.resumes = Some(asked.job.clone());
                self.needs_proof = lacks_firmware(request.memory, &self.job.target.0);
                record
            }
            None if is_erased(flash) => records
                .iter()
                .find(|it| is_erase(it))
                .unwrap_or(&records[0]),
            None => self.whose_whole_bytes_are_kept(records, &all, request)?,
        };
        // Nor does an erased chip show that a job is its own, unless that job erased it on this bus.
        let was_erased_here = is_erase(record) && journal.is_here(record);
        if !is_erased(flash) || was_erased_here {
            self.follow(record);
        }
        Ok(())
    }

    /// The bytes to keep must all be from before one of the chip's jobs, or all from after it.
    fn whose_whole_bytes_are_kept<'a>(
        &self,
        records: &'a [Record],
        all: &[Record],
        request: &Request,
    ) -> Result<&'a Record> {
        let gives_result = |Record { job, .. }: &Record| {
            let mut states = job.whole_before().into_iter().chain([&job.target.0[..]]);
            states.any(|state| request.applied_to(state) == self.job.target.0)
        };
        match records
            .iter()
            .find(|record| record.lineage(all).any(gives_result))
        {
            Some(record) => Ok(record),
            None if lacks_firmware(request.memory, &records[0].job.target.0) => bail!(
                "an erase is unfinished ({}), so the bytes that this file would keep are no whole \
                 firmware. Keep the power on, and flash a whole one with --erase-all, or a backup \
                 from `mtvctl backups`",
                records[0].job
            ),
            None => bail!(
                "a job with a different image is unfinished ({}), so the bytes that this file \
                 would keep are half written. Keep the power on, and run that command again or \
                 flash {}, which is what it was writing. Or add --erase-all to keep nothing, or \
                 --new-job if this is another chip",
                records[0].job,
                printable::path(&records[0].export_target(request.memory)?)
            ),
        }
    }

    fn follow(&mut self, record: &Record) {
        self.job.follows = Some(record.name());
        self.own = Some(record.clone());
    }
}

/// Two chips that differed only in bytes which are now erased cannot be told apart.
fn warn_of_other_results(chosen: &Record, others: &[(&Record, &Record)]) {
    for (record, asked) in others {
        if record.status == RecordStatus::Open && asked.job.target != chosen.job.target {
            warn!(
                "this could also be the chip of {}, which keeps other bytes; if it is, restore its \
                 backup afterwards and flash again",
                asked.job
            );
        }
    }
}
