//! Finding out, by reading alone, that the chip has a font flash and how it takes its addresses.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::{Isp, TRIES};
use crate::link::FontAddress;
use crate::{Command, ERASED, Error, Memory};

/// Low addresses that lie in a glyph in both forms of [`FontAddress`]. If noise sends one to the
/// command address, it is not a valid command.
const TEST_LOWS: [u8; 2] = [0x00, 0x04];

/// The first words of a page, which every adapter can read at once.
type PageStart = [u8; 8];

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Detects the form of a font's low address, unless it is known or this is no font.
    pub(super) async fn detect_font(&mut self) -> Result<(), Error<B::Error>> {
        if !self.memory().is_font() || self.link.font_address.is_some() {
            return Ok(());
        }
        for _ in 0..TRIES {
            // One flipped bit can make a single test give the other answer.
            let [first, second] = TEST_LOWS;
            let form = match (self.try_word(first).await?, self.try_word(second).await?) {
                (Some(first), Some(second)) if first == second => first,
                _ => continue,
            };
            // Two bytes of an MTV312M's code also move the address by 2.
            if form == FontAddress::Shifted && !self.has_two_flashes().await? {
                break;
            }
            self.link.font_address = Some(form);
            self.invalidate_status();
            return Ok(());
        }
        Err(Error::NoFont)
    }

    /// Reads one word, and tells the form from how far the echoed address has moved.
    async fn try_word(&mut self, low: u8) -> Result<Option<FontAddress>, Error<B::Error>> {
        self.switch_to(Command::Program).await?;
        let read = self.read_after_stop(low, &mut [0; 2]).await;
        self.invalidate_status();
        self.switch_to(Command::Program).await?;
        Ok(read
            .ok()
            .and(FontAddress::after_one_word(low, self.status.low)))
    }

    /// Whether the font and the code read differently somewhere. An MTV312M ignores the bit that
    /// chooses between them and may still echo it, and a font update would then erase its code.
    ///
    /// Flashes that both start erased cannot be told apart, and hold no firmware to lose.
    async fn has_two_flashes(&mut self) -> Result<bool, Error<B::Error>> {
        let mut is_erased = true;
        for page in [self.status.page, 0, 1, 2, 3] {
            self.select(page).await?;
            let both = self.read_both_until_steady().await?;
            let Some([font, code]) = both else {
                return Ok(false);
            };
            if font != code {
                return Ok(true);
            }
            is_erased &= code.iter().all(|&byte| byte == ERASED);
        }
        Ok(is_erased)
    }

    async fn read_both_until_steady(&mut self) -> Result<Option<[PageStart; 2]>, Error<B::Error>> {
        let mut last = None;
        for _ in 0..TRIES {
            self.invalidate_status();
            let both = self.read_both().await;
            self.switch_to(Command::Program).await?;
            if both.is_some() && both == last {
                return Ok(both);
            }
            last = both;
        }
        Ok(None)
    }

    /// The start of the selected page in the font and in the code, if both reads went as asked.
    async fn read_both(&mut self) -> Option<[PageStart; 2]> {
        let port = self.address.command();
        let mut both = [PageStart::default(); 2];
        let [font, code] = &mut both;
        for (memory, bytes) in [(Memory::Mtv230mFont, font), (Memory::Mtv230mCode, code)] {
            let mut command = [memory.command_byte(Command::Program)];
            self.bus.write(port, &command).await.ok()?;
            self.bus.read(port, &mut command).await.ok()?;
            let [echo] = command;
            if memory.echo(echo) != Command::Program as u8 {
                return None;
            }
            self.read_after_stop(0, bytes).await.ok()?;
            Memory::Mtv230mFont.fill_unstored_bits(bytes);
        }
        Some(both)
    }
}
