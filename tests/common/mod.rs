//! What the end-to-end tests share: a scratch folder to run the binary in.
//!
//! Declare it as `pub mod common;`, since no test file uses all of it.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// Store buffering, the smallest program that is not robust. Its stores are on lines 4 and 9, and
/// its loads on lines 5 and 10.
pub const BUGGY: &str = "\
var x, y;
thread left {
  local a;
  x := 1;
  a := y;
}
thread right {
  local b;
  y := 1;
  b := x;
}
";

/// [`BUGGY`] as automata.
pub const AUTOMATA: &str = "\
# Store buffering.
thread left
initial q0
transition q0 q1 write 1 0
transition q1 q2 read r 1
end
thread right
initial q0
transition q0 q1 write 1 1
transition q1 q2 read r 0
end
";

/// [`BUGGY`] as a litmus test.
pub const LITMUS: &str = "\
X86 SB
{ x=0; y=0; }
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
exists (0:EAX=0 /\\ 1:EAX=0)
";

/// [`BUGGY`] with both of its fences.
pub fn fixed() -> String {
    BUGGY.replace(":= 1;", ":= 1; fence;")
}

/// The name and content of each file of one sample in `corpus/team`.
pub fn sample(name: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/team").join(name);
    let files = fs::read_dir(folder).expect("a sample").flatten();
    let read = |file: fs::DirEntry| {
        (file.file_name().display().to_string(), fs::read_to_string(file.path()).expect("text"))
    };
    files.map(read).collect()
}

/// A `compile_commands.json` that compiles each of these files in `folder` with `flags`.
pub fn database(folder: &Path, files: &[&str], flags: &str) -> String {
    let entry = |file: &&str| {
        let command = format!("cc {flags} -c {file}");
        serde_json::json!({"directory": folder, "file": file, "command": command})
    };
    Value::from_iter(files.iter().map(entry)).to_string()
}

/// The manifest of a package without dependencies.
pub const MANIFEST: &str = "[package]\nname = \"flags\"\nversion = \"0.1.0\"\nedition = \"2021\"\n";

/// A Rust library whose one pair is on lines 5 and 6.
pub const RUST: &str = "\
use std::sync::atomic::{AtomicBool, Ordering::*};
static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn left() -> bool {
    X.store(true, Release);
    Y.load(SeqCst)
}
pub fn right() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
";

/// A folder, and a cache outside it, that are deleted when the test ends.
pub struct Scratch {
    files: TempDir,
    cache: TempDir,
}

impl Default for Scratch {
    fn default() -> Self {
        let new = || tempfile::Builder::new().prefix("fencelint-").tempdir().expect("a folder");
        Self { files: new(), cache: new() }
    }
}

impl Scratch {
    /// A folder with these files, given by relative path and content.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self::default();
        for (path, content) in files {
            scratch.write(path, content);
        }
        scratch
    }

    /// A folder with the files of one sample in `corpus/team`.
    pub fn sample(name: &str) -> Self {
        let scratch = Self::default();
        sample(name).iter().for_each(|(path, content)| drop(scratch.write(path, content)));
        scratch
    }

    /// Replaces the first `old` in a file.
    pub fn edit(&self, path: &str, old: &str, new: &str) {
        let text = self.read(path);
        assert!(text.contains(old), "{path} has no `{old}`");
        self.write(path, text.replacen(old, new, 1));
    }

    /// Runs Git in this folder, apart from the user's configuration. It must succeed.
    pub fn git(&self, args: &[&str]) -> String {
        let mut command = Command::new("git");
        command.current_dir(self.root()).env("GIT_CONFIG_GLOBAL", "/dev/null");
        command.args(["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]);
        let output = Output::of(command.args(args));
        assert_eq!(output.code, 0, "{output:#?}");
        output.stdout
    }

    /// Commits every file, in a new repository if need be.
    pub fn commit(&self) {
        self.git(&["init", "-q"]);
        self.git(&["add", "--all"]);
        self.git(&["commit", "-q", "-m", "Change"]);
    }

    pub fn root(&self) -> &Path {
        self.files.path()
    }

    pub fn cache(&self) -> &Path {
        self.cache.path()
    }

    /// Writes a file and the folders above it, and returns its full path.
    pub fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.root().join(path);
        fs::create_dir_all(path.parent().expect("a parent folder")).expect("a writable folder");
        fs::write(&path, content).expect("a writable file");
        path
    }

    pub fn read(&self, path: impl AsRef<Path>) -> String {
        fs::read_to_string(self.root().join(path)).expect("a readable text file")
    }

    /// The binary, set to run in this folder.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fencelint"));
        command.current_dir(self.root()).env("FENCELINT_CACHE_DIR", self.cache());
        command
    }

    /// Runs `fencelint` in this folder.
    pub fn run(&self, args: &[impl AsRef<OsStr>]) -> Output {
        Output::of(self.command().args(args))
    }

    /// Runs `fencelint check --format json` in this folder.
    pub fn check(&self, args: &[&str]) -> Output {
        self.run(&[&["check", "--format", "json"], args].concat())
    }
}

/// What a process left behind.
#[derive(Debug, PartialEq, Eq)]
pub struct Output {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the program starts");
        Self {
            code: output.status.code().expect("the program is not ended by a signal"),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    /// One field of each file in a JSON report.
    pub fn each_file(&self, field: &str) -> Vec<String> {
        let report = self.json();
        let files = report["files"].as_array().expect("a list of files");
        files.iter().map(|file| file[field].as_str().expect("a text field").to_owned()).collect()
    }

    pub fn verdicts(&self) -> Vec<String> {
        self.each_file("verdict")
    }

    /// The findings of all files in a JSON report.
    pub fn findings(&self) -> Vec<Value> {
        let report = self.json();
        let files = report["files"].as_array().expect("a list of files");
        files.iter().flat_map(|file| file["findings"].as_array().expect("a list").clone()).collect()
    }

    /// The lines of the store and the load of each `store-load` finding.
    pub fn pairs(&self) -> Vec<(u64, u64)> {
        let line = |place: &Value| place["line"].as_u64().expect("a line");
        let findings = self.findings();
        let pairs = findings.iter().filter(|finding| finding["rule"] == "store-load");
        pairs.map(|finding| (line(&finding["write"]), line(&finding["read"]))).collect()
    }
}
