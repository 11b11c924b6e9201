//! Where the customer pays.

use crate::Price;

/// A slip of paper.
pub struct Receipt;

/// Prints what was paid.
pub fn print_receipt(_paid: Price) -> Receipt {
    Receipt
}
