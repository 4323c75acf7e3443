//! The progress bar of a scan.
//!
//! The usual crate for this needs the C maths library, and loading that adds a twentieth to the
//! time of a small check.

use std::io::Write;
use std::time::{Duration, Instant};

/// A scan that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);
const BAR_WIDTH: usize = 30;

pub struct Progress<W: Write> {
    terminal: W,
    done: usize,
    total: usize,
    start: Instant,
    next_frame: Duration,
    /// How many columns are drawn.
    drawn: usize,
}

impl<W: Write> Progress<W> {
    pub fn new(terminal: W, total: usize) -> Self {
        Self { terminal, done: 0, total, start: Instant::now(), next_frame: PATIENCE, drawn: 0 }
    }

    /// Counts files as done.
    pub fn advance(&mut self, files: usize) {
        self.advance_at(files, self.start.elapsed());
    }

    fn advance_at(&mut self, files: usize, elapsed: Duration) {
        self.done = (self.done + files).min(self.total);
        if elapsed < self.next_frame {
            return;
        }
        self.next_frame = elapsed + FRAME;
        let Self { done, total, .. } = *self;
        let bar = "█".repeat(BAR_WIDTH * done / total.max(1));
        let line = format!("{bar:░<BAR_WIDTH$} {done}/{total} files, {}s", elapsed.as_secs());
        self.drawn = line.chars().count();
        self.draw(&format!("\r{line}"));
    }

    /// Takes the bar off the screen until it next advances.
    pub fn clear(&mut self) {
        let columns = std::mem::take(&mut self.drawn);
        if columns > 0 {
            self.draw(&format!("\r{:columns$}\r", ""));
        }
    }

    fn draw(&mut self, text: &str) {
        // A bar that cannot be drawn is no reason to stop the scan.
        let _ = self.terminal.write_all(text.as_bytes());
    }
}

impl<W: Write> Drop for Progress<W> {
    fn drop(&mut self) {
        self.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn_after(milliseconds: &[u64]) -> String {
        let mut screen = Vec::new();
        let mut progress = Progress::new(&mut screen, 3);
        milliseconds.iter().for_each(|&at| progress.advance_at(1, Duration::from_millis(at)));
        drop(progress);
        String::from_utf8(screen).unwrap()
    }

    #[test]
    fn a_quick_scan_draws_nothing() {
        assert_eq!(drawn_after(&[1, 2, 399]), "");
    }

    #[test]
    fn a_slow_scan_draws_few_frames_and_wipes_the_last() {
        let line = format!("{}{} 2/3 files, 1s", "█".repeat(20), "░".repeat(10));
        let blank = " ".repeat(line.chars().count());
        assert_eq!(drawn_after(&[1, 1000, 1001]), format!("\r{line}\r{blank}\r"));
    }
}
