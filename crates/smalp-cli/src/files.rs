//! Reads and writes files, and remembers what was read so that problems can quote it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use smalp_core::MAX_TEXT_BYTES;
use smalp_core::data::{Diagnostic, Severity, Source};

use crate::decode::{Decoded, decode};
use crate::problem;

const STANDARD_INPUT: &str = "-";

struct Text {
    source: Source,
    name: String,
    content: String,
}

#[derive(Default)]
pub struct Files {
    texts: Vec<Text>,
    paths: Vec<PathBuf>,
    problems: Vec<Diagnostic>,
}

impl Files {
    /// A file's text. If it cannot be read the text is empty, and `all_read` is false from then on.
    pub fn read(&mut self, source: Source, path: &Path) -> String {
        let text = self.bytes(source, path).and_then(|bytes| self.text(source, &name_of(path), bytes));
        self.or_empty(text)
    }

    /// The same for a table, which may also be a sheet of a workbook.
    pub fn read_table(&mut self, path: &Path, sheet: Option<&str>) -> String {
        let name = name_of(path);
        let text = self.bytes(Source::Table, path).and_then(|bytes| {
            if smalp_workbook::is_workbook(&bytes) {
                return self.sheet(&name, &bytes, sheet);
            }
            if sheet.is_some() {
                let message = format!("{name} is not a workbook, so --sheet is not used");
                self.problems.push(Diagnostic::warning(Source::Options, message));
            }
            self.text(Source::Table, &name, bytes)
        });
        self.or_empty(text)
    }

    fn or_empty(&mut self, text: Result<String, Diagnostic>) -> String {
        text.unwrap_or_else(|problem| {
            self.problems.push(problem);
            String::new()
        })
    }

    fn bytes(&mut self, source: Source, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        if path == Path::new(STANDARD_INPUT) && self.paths.iter().any(|earlier| earlier == path) {
            return Err(Diagnostic::error(source, "only one file can come from standard input"));
        }
        self.paths.push(path.into());
        let name = name_of(path);
        let bytes =
            read_bytes(path).map_err(|cause| Diagnostic::error(source, format!("cannot read {name}: {cause}")))?;
        if bytes.len() > MAX_TEXT_BYTES {
            let message = format!("{name} is larger than the limit of {} MiB", MAX_TEXT_BYTES >> 20);
            return Err(Diagnostic::error(source, message));
        }
        Ok(bytes)
    }

    fn text(&mut self, source: Source, name: &str, bytes: Vec<u8>) -> Result<String, Diagnostic> {
        let Decoded { text, guessed_at } = decode(bytes).map_err(|kind| {
            let format = if source == Source::Table { "CSV" } else { "plain text" };
            Diagnostic::error(source, format!("cannot read {name}: it is {kind}"))
                .with_help(format!("save it as {format} in UTF-8"))
        })?;
        self.problems.extend(guessed_at.map(|at| encoding_warning(source, name, &text, at)));
        if text.trim().is_empty() && matches!(source, Source::Lattice | Source::Similarity | Source::Validation) {
            self.problems.push(Diagnostic::warning(source, format!("{name} is empty, so it is not used")));
        }
        self.remember(source, name, &text);
        Ok(text)
    }

    fn sheet(&mut self, name: &str, bytes: &[u8], wanted: Option<&str>) -> Result<String, Diagnostic> {
        let sheet = smalp_workbook::read(bytes, wanted)
            .map_err(|problem| Diagnostic { message: format!("cannot read {name}: {}", problem.message), ..problem })?;
        self.problems.extend(sheet.warnings);
        self.remember(Source::Table, &format!("{name}[{}]", sheet.name), &sheet.text);
        Ok(sheet.text)
    }

    /// A lattice file's text, or the name of a shipped lattice if no file has that name.
    pub fn read_lattice(&mut self, path: &Path) -> String {
        let names: Vec<_> = smalp_core::shipped_lattices().map(|(name, _)| name).collect();
        if let Some(name) = names.iter().find(|name| path == Path::new(name) && !path.is_file()) {
            return (*name).into();
        }
        let text = self.read(Source::Lattice, path);
        if let Some(problem) = self.problems.last_mut().filter(|_| !path.exists() && path != Path::new(STANDARD_INPUT))
        {
            problem.help = Some(format!("give a file, or one of the shipped lattices: {}", names.join(", ")));
        }
        text
    }

    /// Keeps a text for quoting.
    pub fn remember(&mut self, source: Source, name: &str, content: &str) {
        self.texts.push(Text { source, name: name.into(), content: content.into() });
    }

    /// Whether every file so far could be read.
    pub fn all_read(&self) -> bool {
        self.problems.iter().all(|problem| problem.severity != Severity::Error)
    }

    /// Whether `path` is one of the files that were read.
    fn is_input(&self, path: &Path) -> bool {
        let same = |real: PathBuf| self.paths.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real));
        path.canonicalize().is_ok_and(same)
    }

    /// Writes a text for each ending after the prefix, and lists the files in `written`. Where there is no text, an
    /// earlier file is left as it is, with a warning.
    pub fn save(
        &self,
        prefix: &Path,
        parts: &[(&str, Option<&str>)],
        written: &mut Vec<PathBuf>,
    ) -> Result<(), Diagnostic> {
        let path = |ending: &str| {
            let mut path = prefix.as_os_str().to_owned();
            path.push(ending);
            PathBuf::from(path)
        };
        if let Some(path) = parts.iter().map(|(ending, _)| path(ending)).find(|path| self.is_input(path)) {
            let message = format!("{} is an input, and would be overwritten", path.display());
            return Err(Diagnostic::error(Source::Options, message).with_help("choose another prefix for --out"));
        }
        for &(ending, text) in parts {
            let path = path(ending);
            if let Some(text) = text {
                write(&path, text)?;
                written.push(path);
            } else if path.exists() {
                let message =
                    format!("{} is left from an earlier import, and its rows are no longer held out", path.display());
                return Err(Diagnostic::warning(Source::Options, message));
            }
        }
        Ok(())
    }

    /// Puts the problems met in reading ahead of those in a report.
    pub fn report_into(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.splice(..0, self.problems.drain(..));
    }

    /// A problem as a person reads it, with its line of source.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let text = self.texts.iter().find(|text| text.source == diagnostic.source);
        problem::render(diagnostic, text.map(|text| (text.name.as_str(), text.content.as_str())))
    }
}

fn name_of(path: &Path) -> String {
    if path == Path::new(STANDARD_INPUT) { "standard input".into() } else { path.display().to_string() }
}

/// Stops one byte past the limit, since a pipe may never end.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let input: Box<dyn Read> =
        if path == Path::new(STANDARD_INPUT) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    input.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn encoding_warning(source: Source, name: &str, text: &str, at: usize) -> Diagnostic {
    let end = at + text[at..].chars().next().map_or(0, char::len_utf8);
    Diagnostic::warning(source, format!("{name} is not UTF-8, so it was read as Windows-1252"))
        .with_help("if its letters look wrong, save it with the encoding UTF-8")
        .at(text, at..end)
}

/// Writes a file whole or not at all, so that a full disk does not destroy what was there.
pub fn write(path: &Path, text: &str) -> Result<(), Diagnostic> {
    replace(path, text)
        .map_err(|cause| Diagnostic::error(Source::Options, format!("cannot write {}: {cause}", path.display())))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let Some(old) = fs::metadata(path).ok().filter(|old| old.is_file()) else { return fs::write(path, text) };
    // Renaming would get round a file's write protection.
    File::options().append(true).open(path)?;
    let real = path.canonicalize()?;
    let draft = real.with_file_name(format!(".smalp-{}", std::process::id()));
    let outcome = fs::write(&draft, text)
        .and_then(|()| fs::set_permissions(&draft, old.permissions()))
        .and_then(|()| fs::rename(&draft, real));
    if outcome.is_err() {
        // The first error is the one to report.
        fs::remove_file(&draft).ok();
    }
    outcome
}
