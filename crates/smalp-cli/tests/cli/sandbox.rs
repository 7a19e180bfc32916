use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// The files in a folder of the checkout that have this extension.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!files.is_empty(), "{folder} has no {extension} file");
    files.sort();
    files
}

/// A temporary folder to run smalp in.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn with_folder(self, name: &str) -> Self {
        copy(&root().join(name), &self.path(name));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// smalp with these space-separated arguments.
    pub fn smalp(&self, arguments: &str) -> Command {
        let mut smalp = Command::new(env!("CARGO_BIN_EXE_smalp"));
        smalp.current_dir(&self.0).args(arguments.split_whitespace());
        smalp
    }

    pub fn json(&self, arguments: &str) -> (i32, Value) {
        json(&mut self.smalp(arguments))
    }
}

/// The exit status and the reply, which has to be all that is printed.
pub fn json(command: &mut Command) -> (i32, Value) {
    let output = command.arg("--json").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{command:?}");
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

#[track_caller]
pub fn assert_says(reply: &Value, severity: &str, words: &str) {
    let fits = |problem: &Value| problem["severity"] == severity && problem.to_string().contains(words);
    assert!(reply["diagnostics"].as_array().unwrap().iter().any(fits), "no {severity} says {words:?}: {reply}");
}

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        for name in fs::read_dir(from).unwrap().map(|entry| entry.unwrap().file_name()) {
            copy(&from.join(&name), &to.join(&name));
        }
    } else {
        fs::copy(from, to).unwrap();
    }
}
