//! A small lending library to try searches on:
//!
//! - `&Library, &str -> Option<&Book>`
//! - `&str -> Result<Isbn, _>`
//! - `Isbn -> String`
//! - `&Library -> Vec<&Book>`

use std::collections::HashMap;
use std::time::Duration;

use isbn::Isbn;

/// One title in the catalogue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Book {
    /// The number on its cover.
    pub isbn: Isbn,
    /// The title, without any subtitle.
    pub title: String,
    /// The year it was first published.
    pub year: u16,
}

/// Why a book cannot be lent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoanError {
    /// The library does not have it.
    Unknown,
    /// Somebody else has it.
    OnLoan,
}

/// Books, and who has borrowed them.
#[derive(Debug, Default)]
pub struct Library {
    books: Vec<Book>,
    borrowers: HashMap<Isbn, String>,
}

impl Library {
    /// Puts a book on the shelves.
    pub fn add(&mut self, book: Book) {
        self.books.push(book);
    }

    /// Every book, in the order they were added.
    pub fn books(&self) -> impl Iterator<Item = &Book> {
        self.books.iter()
    }

    /// The book with this title, in any letter case.
    pub fn find_by_title(&self, title: &str) -> Option<&Book> {
        self.books()
            .find(|book| book.title.eq_ignore_ascii_case(title))
    }

    /// Lends a book, and says how long the borrower may keep it.
    pub fn lend(&mut self, isbn: Isbn, borrower: impl Into<String>) -> Result<Duration, LoanError> {
        if !self.books().any(|book| book.isbn == isbn) {
            return Err(LoanError::Unknown);
        }
        if self.borrowers.contains_key(&isbn) {
            return Err(LoanError::OnLoan);
        }
        self.borrowers.insert(isbn, borrower.into());
        Ok(days(21))
    }

    /// Takes a book back, and gives the name of whoever had it.
    pub fn take_back(&mut self, isbn: Isbn) -> Option<String> {
        self.borrowers.remove(&isbn)
    }
}

fn days(count: u64) -> Duration {
    Duration::from_secs(count * 24 * 60 * 60)
}
