//! International Standard Book Numbers.

use std::fmt;
use std::str::FromStr;

/// A 13-digit book number whose check digit is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Isbn([u8; 13]);

/// Why a text is not an [`Isbn`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IsbnError {
    /// It has this many digits instead of 13.
    Length(usize),
    /// The last digit does not agree with the others.
    CheckDigit,
}

impl Isbn {
    /// Checks the digits and makes a number of them.
    pub fn from_digits(digits: [u8; 13]) -> Result<Isbn, IsbnError> {
        let weights = [1, 3].into_iter().cycle();
        let sum: u32 = digits
            .iter()
            .zip(weights)
            .map(|(&digit, weight)| u32::from(digit) * weight)
            .sum();
        if sum % 10 == 0 {
            Ok(Isbn(digits))
        } else {
            Err(IsbnError::CheckDigit)
        }
    }

    /// The digits, from left to right.
    pub fn digits(&self) -> &[u8] {
        &self.0
    }
}

impl FromStr for Isbn {
    type Err = IsbnError;

    /// Reads the digits and passes over everything else, such as hyphens.
    fn from_str(text: &str) -> Result<Isbn, IsbnError> {
        let digits: Vec<u8> = text
            .bytes()
            .filter(u8::is_ascii_digit)
            .map(|byte| byte - b'0')
            .collect();
        let count = digits.len();
        Isbn::from_digits(digits.try_into().map_err(|_| IsbnError::Length(count))?)
    }
}

impl fmt::Display for Isbn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|digit| write!(f, "{digit}"))
    }
}
