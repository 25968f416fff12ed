//! Parsers for values that several commands take.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use mtv_files::printable;
use mtv_files::words::{self, Named, Word};

/// A whole number in decimal, or in hex after `0x`.
pub(crate) fn number<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    words::number(text).map_err(|error| error.to_string())
}

/// One of the names of `T`, which `--help` lists.
pub(crate) fn word<T: Named>() -> impl TypedValueParser<Value = Word<T>> {
    let names = PossibleValuesParser::new(T::NAMES.iter().map(|&(name, _)| name));
    names.try_map(|word| words::parse(&word).map(Word))
}

/// A 7-bit I²C address outside the ranges that the specification reserves.
pub(crate) fn address(text: &str) -> Result<u8, String> {
    match number::<u8>(text)? {
        address @ 0x08..=0x77 => Ok(address),
        address @ 0x78..=0xEF => Err(format!(
            "{address:#04x} looks like an 8-bit address; addresses here are 7-bit, so try {:#04x}",
            address >> 1
        )),
        address => Err(format!(
            "{address:#04x} is reserved; a 7-bit I2C address is from 0x08 to 0x77"
        )),
    }
}

/// A folder. A shell leaves the `~` of `--sim=~/chip` alone, and a folder of that name is dangerous
/// to remove.
pub(crate) fn folder(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    match (path.strip_prefix("~"), std::env::home_dir()) {
        _ if text.is_empty() => Err("give a name".to_owned()),
        (Ok(rest), Some(home)) => Ok(home.join(rest)),
        (Ok(_), None) => Err("there is no home folder for ~; give the whole path".to_owned()),
        (Err(_), _) => Ok(path),
    }
}

/// A file to write, checked now so that the mistake does not come out after the work is done.
pub(crate) fn output_file(text: &str) -> Result<PathBuf, String> {
    let path = folder(text)?;
    match path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty())
    {
        _ if text == "-" => Err("give a file's name, or /dev/stdout".to_owned()),
        _ if path.is_dir() => Err("this is a folder; give a file's name".to_owned()),
        Some(parent) if !parent.is_dir() => {
            Err(format!("there is no folder {}", printable::path(parent)))
        }
        _ => Ok(path),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_decimal_or_hex() {
        assert_eq!(number::<u16>("0x2A"), Ok(42));
        assert_eq!(number::<u16>("0X2a"), Ok(42));
        assert_eq!(number::<u16>("042"), Ok(42));
        assert!(number::<u16>("2a").unwrap_err().contains("0x2a"));
        assert!(number::<u8>("256").unwrap_err().contains("the most is 255"));
    }

    #[test]
    fn an_eight_bit_address_gets_a_hint() {
        assert_eq!(address("0x77"), Ok(0x77));
        assert_eq!(address("8"), Ok(8));
        assert!(address("0x7a").unwrap_err().contains("try 0x3d"));
        assert!(address("0xa0").unwrap_err().contains("try 0x50"));
        assert!(address("7").unwrap_err().contains("reserved"));
    }
}
