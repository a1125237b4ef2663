//! Running the binary, and finding the files to run it on.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The root of the project, where commands run unless a test says otherwise.
pub(crate) const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// What a finished command left behind.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Outcome {
    /// Fails the test unless the command exited with `code`.
    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(
            self.code, code,
            "stdout:\n{}\nstderr:\n{}",
            self.stdout, self.stderr
        );
        self
    }

    #[track_caller]
    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// The binary with its arguments, not yet started.
pub(crate) fn command(args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
    // An optimised binary makes the long tests, such as a thousand kills, bearable.
    let binary = std::env::var_os("OFFPRINT_TEST_BINARY");
    let mut command = Command::new(binary.unwrap_or_else(|| env!("CARGO_BIN_EXE_offprint").into()));
    command.args(args).current_dir(ROOT);
    command
}

/// Runs a command to its end, with `stdin` as its input.
pub(crate) fn finish(command: &mut Command, stdin: &[u8]) -> Outcome {
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command may stop reading early; its exit status tells the test why.
        scope.spawn(move || pipe.write_all(stdin).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let code = output
        .status
        .code()
        .unwrap_or_else(|| panic!("killed: {output:?}"));
    Outcome {
        code,
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// Runs `offprint` with these arguments.
pub(crate) fn offprint(args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Outcome {
    finish(&mut command(args), b"")
}

/// Runs `offprint` with these arguments and this standard input.
pub(crate) fn pipe(
    stdin: impl AsRef<[u8]>,
    args: impl IntoIterator<Item = impl AsRef<OsStr>>,
) -> Outcome {
    finish(&mut command(args), stdin.as_ref())
}

/// The path of a file or folder of the outside test data, which must exist.
pub(crate) fn data(name: &str) -> String {
    let root = std::env::var_os("OFFPRINT_TEST_DATA").expect("OFFPRINT_TEST_DATA is set");
    let path = Path::new(&root).join(name);
    assert!(path.exists(), "{} is missing", path.display());
    path.to_str().unwrap().to_owned()
}

/// What a folder holds, in name order. It must hold something.
pub(crate) fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths.sort();
    paths
}

/// Fails the test unless a file of the project holds `text`. With `OFFPRINT_BLESS` set, writes it.
#[track_caller]
pub(crate) fn assert_generated(path: &str, text: &str) {
    let file = Path::new(ROOT).join(path);
    if std::env::var_os("OFFPRINT_BLESS").is_some() {
        std::fs::write(&file, text).unwrap();
    }
    let stored = std::fs::read_to_string(&file).unwrap_or_default();
    let diff = similar::TextDiff::from_lines(stored.as_str(), text);
    assert!(
        stored == text,
        "{path} is stale; run the tests with OFFPRINT_BLESS=1\n{}",
        diff.unified_diff()
    );
}

/// The bytes as a gzip.
pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}
