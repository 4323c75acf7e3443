// A derived `Debug` loads each atomic member.
// no witness, since formatting may drain
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

#[derive(Debug)]
struct Load {
    name: &'static str,
    jobs: Option<AtomicUsize>,
}

static CLOSING: AtomicBool = AtomicBool::new(false);
static LOAD: Load = Load { name: "pool", jobs: Some(AtomicUsize::new(0)) };

fn main() {
    std::thread::spawn(|| {
        LOAD.jobs.as_ref().unwrap().fetch_add(1, Ordering::SeqCst);
        CLOSING.load(Ordering::SeqCst)
    });
    CLOSING.store(true, Ordering::Release); // STORE
    // FENCE
    eprintln!("{LOAD:?}"); // LOAD
}
