// Flags behind a `OnceLock`, beside other lazy and thread-local state.
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::*};
use std::sync::{LazyLock, OnceLock, RwLock};
use std::time::{Duration, Instant};
struct S {
    a: AtomicBool,
    b: AtomicBool,
}
static G: OnceLock<S> = OnceLock::new();
static L: LazyLock<AtomicUsize> = LazyLock::new(|| AtomicUsize::new(3));
static R: RwLock<u32> = RwLock::new(0);
thread_local!(static N: Cell<u32> = Cell::new(0));
fn g() -> &'static S {
    G.get_or_init(|| S { a: AtomicBool::new(false), b: AtomicBool::new(false) })
}
fn main() {
    let t0 = Instant::now();
    let t = std::thread::Builder::new()
        .name("w".to_string())
        .spawn(|| {
            let s = g();
            N.with(|n| n.set(n.get() + 1));
            std::thread::sleep(Duration::from_millis(1));
            s.a.store(true, Release); // STORE
            // FENCE
            if !s.b.load(Acquire) { // LOAD
                L.fetch_add(1, Relaxed);
                *R.write().unwrap() += 1;
            }
        })
        .expect("spawn");
    let s = g();
    s.b.store(true, SeqCst);
    let x = s.a.load(SeqCst);
    t.join().unwrap();
    println!("{x} {:?} {}", t0.elapsed(), R.read().unwrap());
}
