pub struct Key;
pub struct Gate;

/// Can be found only after the build script has finished.
pub fn unlock(_key: Key) -> Gate {
    Gate
}
