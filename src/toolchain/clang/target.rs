//! Makes clang compile for x86-64, whatever the host.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::toolchain::process::CLANG;

/// What clang compiles for if it is not told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DefaultTarget {
    /// Or it does not say, and then its IR will.
    X86,
    AppleX86,
    OtherApple,
    OtherWindows,
    OtherUnix,
}

impl DefaultTarget {
    /// `None` if clang cannot be run.
    pub fn ask(time_limit: Duration) -> Option<Self> {
        let output =
            CLANG.run(CLANG.command().ok()?.arg("-print-target-triple"), time_limit).ok()?;
        output.succeeded.then(|| Self::of_triple(output.stdout.trim()))
    }

    fn of_triple(triple: &str) -> Self {
        let is_x86 =
            triple.starts_with("x86_64") || triple.starts_with("amd64") || !triple.contains('-');
        match (is_x86, triple.contains("-apple-")) {
            (true, true) => Self::AppleX86,
            (true, false) => Self::X86,
            (false, true) => Self::OtherApple,
            (false, false) if triple.contains("-windows") => Self::OtherWindows,
            (false, false) => Self::OtherUnix,
        }
    }

    pub fn flags(self) -> &'static [&'static str] {
        match self {
            Self::X86 | Self::AppleX86 => &[],
            Self::OtherApple => &["--target=x86_64-apple-darwin"],
            Self::OtherWindows => &["--target=x86_64-pc-windows-msvc"],
            // clang looks in Debian's folder by itself only if a cross GCC is installed too.
            Self::OtherUnix => {
                &["--target=x86_64-linux-gnu", "-idirafter/usr/x86_64-linux-gnu/include"]
            }
        }
    }

    /// What to install, if clang misses a header.
    pub fn advice(self, complaints: &str) -> Option<&'static str> {
        let advice = match self {
            Self::X86 | Self::OtherWindows => {
                "give the header's folder after the paths, as in `-- -Iinclude`, or check the \
                 build's compile_commands.json; a header that the build writes has to exist"
            }
            Self::AppleX86 | Self::OtherApple => {
                "if that is a system header, install Apple's with `xcode-select --install`"
            }
            Self::OtherUnix => {
                "the code is compiled for x86-64, which needs that system's headers: on Debian and \
                 Ubuntu, `apt install g++-x86-64-linux-gnu`; elsewhere pass `-- --sysroot=FOLDER`"
            }
        };
        complaints.contains("' file not found").then_some(advice)
    }
}
