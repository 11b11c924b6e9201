// Not part of the crate: it compiles only once a test has inserted the missing calls.

pub fn weigh(weight: units::Grams) -> units::Ounces {
    weight
}

pub fn name(label: &'static str) -> String {
    label
}
