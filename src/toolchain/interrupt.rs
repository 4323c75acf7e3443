//! Stops the compilers and removes the temporary files when a signal ends the run.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// What a signal would leave behind. Its handler takes the lock and never gives it back, so
/// nothing new is started and no result is printed while it cleans up.
struct Leftovers {
    children: Vec<u32>,
    /// Some may be gone. Their names are random, so nothing else takes their place.
    paths: Vec<PathBuf>,
}

fn leftovers() -> MutexGuard<'static, Leftovers> {
    static LEFTOVERS: Mutex<Leftovers> =
        Mutex::new(Leftovers { children: Vec::new(), paths: Vec::new() });
    static WATCH: Once = Once::new();
    WATCH.call_once(platform::watch_signals);
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes a temporary file or folder.
pub fn create<T: AsRef<Path>>(make: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let mut leftovers = leftovers();
    let made = make()?;
    leftovers.paths.push(made.as_ref().to_owned());
    Ok(made)
}

/// Makes a signal wait until `work` is done. It may start no tool and make no temporary file here.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _held = leftovers();
    work()
}

/// A child. If it still runs when this is dropped, it is killed with all that it started.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut leftovers = leftovers();
        let child = command.spawn()?;
        leftovers.children.push(child.id());
        Ok(Self(child))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            platform::kill_group(self.0.id());
            // Either fails only if the child is gone.
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
        leftovers().children.retain(|&id| id != self.0.id());
    }
}

#[cfg(unix)]
mod platform {
    use std::sync::{Arc, Barrier};
    use std::time::Duration;
    use std::{fs, thread};

    use rustix::process::{Pid, Signal, kill_process_group};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    /// A dying compiler may still write into a folder that is being removed.
    const REMOVAL_ATTEMPTS: usize = 20;

    pub fn kill_group(leader: u32) {
        if let Some(leader) = leader.try_into().ok().and_then(Pid::from_raw) {
            // It fails only if the group is gone.
            let _ = kill_process_group(leader, Signal::KILL);
        }
    }

    pub fn watch_signals() {
        // `nohup` ignores a hang-up, and where that cannot be told the signal is left alone.
        let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
        let watched = [SIGHUP, SIGINT, SIGTERM].into_iter();
        let watched = watched.filter(move |signal| ignored & (1 << (signal - 1)) == 0);
        let watching = Arc::new(Barrier::new(2));
        let ready = Arc::clone(&watching);
        // Without the thread, signals keep their usual effect.
        let watcher = thread::Builder::new().stack_size(256 << 10).spawn(move || {
            let signals = Signals::new(watched);
            ready.wait();
            if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
                clean_up_and_die(signal);
            }
        });
        if watcher.is_ok() {
            watching.wait();
        }
    }

    /// A bit for each, where the system says.
    fn ignored_signals() -> Option<u64> {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        u64::from_str_radix(mask.trim(), 16).ok()
    }

    fn clean_up_and_die(signal: i32) {
        let mut leftovers = super::leftovers();
        leftovers.children.iter().copied().for_each(kill_group);
        for _ in 0..REMOVAL_ATTEMPTS {
            thread::sleep(Duration::from_millis(10));
            leftovers.paths.retain(|path| {
                fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)).is_err()
                    && path.exists()
            });
            if leftovers.paths.is_empty() {
                break;
            }
        }
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal);
    }
}

/// Windows sends Ctrl-C to every process of the console.
#[cfg(not(unix))]
mod platform {
    pub fn kill_group(_leader: u32) {}

    pub fn watch_signals() {}
}
