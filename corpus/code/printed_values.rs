// Printing what no other thread stores to loads nothing that races.
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

static CLOSED: AtomicBool = AtomicBool::new(false);
static WAITING: AtomicBool = AtomicBool::new(false);

fn may_wait() -> bool {
    WAITING.store(true, Ordering::SeqCst);
    !CLOSED.load(Ordering::SeqCst)
}

#[derive(Debug)]
struct Report {
    names: Vec<String>,
    code: Option<u8>,
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} names, {:?}", self.names.len(), self.code)
    }
}

fn main() {
    let waiter = std::thread::spawn(may_wait);
    let report = Report { names: vec!["one".to_owned()], code: Some(1) };
    CLOSED.store(true, Ordering::Release);
    println!("{report} {report:?} {CLOSED:?}");
    waiter.join().unwrap();
    println!("{WAITING:?}");
}
