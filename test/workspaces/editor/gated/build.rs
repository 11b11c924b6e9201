// Tells a test that indexing has begun, and holds it up for as long as the file `closed` exists.
use std::{fs, path::Path, thread, time::Duration};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    fs::write("../gate-reached", "").unwrap();
    for _ in 0..3000 {
        if !Path::new("../closed").exists() {
            break;
        }
        thread::sleep(Duration::from_millis(100));
    }
}
