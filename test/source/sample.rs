//! Valid syntax of many kinds, for edits at random places. It is parsed, never compiled. 🦀
#![allow(dead_code)]

#[cfg(test)]
use std::fs;
use std::{collections::HashMap, io}; // Ein Kommentar über Größen

const GRENZE: usize = 4 * 1024;
static NAMES: [&str; 2] = ["é", "🦀🦀"];

/// A record.
#[derive(Clone, Debug)]
pub struct Record<'a, T: Clone = u8> {
    pub name: &'a str,
    größe: Option<T>,
    cells: [u8; GRENZE / 2],
}

enum Shape {
    Dot = 1 + 2,
    Line { from: (i32, i32), to: (i32, i32) },
}

macro_rules! twice {
    ($value:expr) => {
        $value + $value
    };
}

impl<'a, T: Clone> Record<'a, T> {
    pub async fn load(&mut self, path: &str, (low, high): (u8, u8)) -> io::Result<Self> {
        let text = read(path).await?.trim().to_owned();
        let Some(größe) = self.größe.clone() else {
            return Err(io::Error::other(format!("{path}: {} 🦀", text.len())));
        };
        self.cells[low as usize] += high * 2;
        (self.name, _) = ("a", r#"raw "text" /* no comment */"#);
        Ok(Self { name: self.name, größe: Some(größe), ..self.clone() })
    }
}

fn walk(shapes: &[Shape], mut seen: HashMap<String, Vec<u8>>) -> usize {
    let mut count = 0;
    'outer: for (index, shape) in shapes.iter().enumerate() {
        match shape {
            Shape::Dot if index < 3 && count > 1 => continue 'outer,
            Shape::Line { from: (x, 0), to } => count += (x - to.0).abs() as usize,
            _ => break,
        }
        while count < GRENZE >> 1 {
            count *= -1.5e3_f64.max(2.) as usize;
        }
    }
    let total = seen.values().map(|bytes| bytes.len()).filter(move |&n| n != 0).sum::<usize>();
    if let Some(first) = seen.get_mut("ключ") {
        first.extend(vec![b'\n'; 3]);
    } else if !seen.is_empty() {
        assert_eq!(total, twice!(count), "{count} is odd");
    }
    let name = 'é';
    let record = Record { name, größe: None, cells: [0; 2] };
    let window = &mut record.cells[1..=total];
    let value = unsafe { *window.as_ptr() } + loop { break 1 };
    let _ = matches!(value, 1..=9 | 20);
    /* A block comment, /* nested */ with `code()` in it. */
    if count == 0 { todo!() } else { <[u8]>::len(window) + count }
}

mod inner {
    fn empty() {}

    fn tail(raw: &str) -> Vec<char> {
        drop(&raw);
        raw
            // One at a time.
            .chars()
            .collect()
    }
}
