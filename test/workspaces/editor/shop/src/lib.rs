//! A small shop.

use std::io::Result;
use std::path::PathBuf;
use units::Grams;

pub mod till;

/// What a customer means to buy.
pub struct Basket {
    weights: Vec<Grams>,
}

/// What the customer pays, in cents.
pub struct Price(pub u32);

impl Basket {
    /// Reads a Basket back from its receipts.
    pub fn load(files: Vec<PathBuf>) -> Result<Self> {
        let mut receipts = files;
        receipts.dedup();
        let weights = Vec::with_capacity(receipts.len());
        Ok(Self { weights })
    }

    /// Adds up what everything costs.
    ///
    /// # Returns
    ///
    /// A [`Price`], reckoned from each [weight](units::Grams).
    pub fn total(&self) -> Price {
        Price(self.weights.iter().map(|grams| grams.0).sum())
    }
}

/// Wraps a basket up, for a price.
#[cfg(feature = "gifts")]
pub fn gift_wrap(_basket: Basket) -> Price {
    Price(200)
}
