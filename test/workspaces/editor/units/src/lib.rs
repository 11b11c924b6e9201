/// A metric weight.
#[derive(Clone, Copy)]
pub struct Grams(pub u32);

/// An imperial weight.
pub struct Ounces(pub f32);

/// The space that something takes.
pub struct Millilitres(pub f32);

/// Converts to imperial.
pub fn to_ounces(grams: Grams) -> Ounces {
    Ounces(grams.0 as f32 / 28.35)
}

/// Things that are measured like water.
pub trait Pour {
    /// The space that this takes when `spare` is added.
    fn pour(self, spare: u8) -> Millilitres;
}

impl Pour for Grams {
    fn pour(self, spare: u8) -> Millilitres {
        Millilitres((self.0 + u32::from(spare)) as f32)
    }
}

impl std::ops::Add for Grams {
    type Output = Grams;

    fn add(self, other: Grams) -> Grams {
        Grams(self.0 + other.0)
    }
}

impl Millilitres {
    /// No space at all.
    pub fn zero() -> Millilitres {
        Millilitres(0.0)
    }
}

/// Whether there is anything to pour.
pub fn is_wet(volume: Millilitres) -> bool {
    volume.0 > 0.0
}
