//! Installs what a task needs and the machine lacks.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{Run, cargo, command, executable, target};

const OLDEST_NODE: (u32, u32) = (20, 19);

/// Names to look for on the path, and then the places where macOS keeps the browser.
const CHROMIUM_NAMES: [&str; 5] = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
];
/// On Windows, these variables name the folders that Chrome may be installed under.
const WINDOWS_PROGRAM_FOLDERS: [&str; 3] = ["ProgramFiles", "ProgramFiles(x86)", "LocalAppData"];

/// Installs packages with apt, as root. Anyone else is told the command, or without apt what is missing.
pub fn system_packages(packages: &[&str]) -> Result<()> {
    let list = packages.join(" ");
    ensure!(which::which("apt-get").is_ok(), "install what Debian calls {list}, then run this again");
    if command("id").arg("-u").read()? != "0" {
        bail!("some packages are missing; run this, then try again:\n\n    sudo apt-get install {list}\n");
    }
    let apt = || {
        let mut apt = command("apt-get");
        apt.env("DEBIAN_FRONTEND", "noninteractive").args(["-qq", "-o", "DPkg::Lock::Timeout=300"]);
        apt
    };
    // One unreachable source makes `update` fail, and the packages may well come from another.
    if let Err(error) = apt().arg("update").run() {
        eprintln!("warning: {error}");
    }
    apt().args(["install", "--yes", "--no-install-recommends"]).args(packages).run()
}

/// Installs the package of each `(program, package)` whose program is not on the path.
pub fn programs(wanted: &[(&str, &str)]) -> Result<()> {
    let missing: Vec<_> = wanted.iter().filter(|(name, _)| which::which(name).is_err()).map(|pair| pair.1).collect();
    if missing.is_empty() { Ok(()) } else { system_packages(&missing) }
}

/// Chromium or Chrome: from the `CHROMIUM` variable, the path, or where its installer puts it.
pub fn chromium() -> Result<PathBuf> {
    let mut places = CHROMIUM_NAMES.map(PathBuf::from).to_vec();
    for folder in WINDOWS_PROGRAM_FOLDERS.into_iter().filter_map(env::var_os) {
        places.push(Path::new(&folder).join(r"Google\Chrome\Application\chrome.exe"));
    }
    locate("CHROMIUM", &places, "chromium")
}

/// Its WebDriver, from the `CHROMEDRIVER` variable or the path.
pub fn chromedriver() -> Result<PathBuf> {
    locate("CHROMEDRIVER", &["chromedriver".into()], "chromium-driver")
}

/// Firefox: from the `FIREFOX` variable, the path, or where its installer puts it.
pub fn firefox() -> Result<PathBuf> {
    let names = ["firefox", "firefox-esr", "/Applications/Firefox.app/Contents/MacOS/firefox"];
    let mut places = names.map(PathBuf::from).to_vec();
    for folder in WINDOWS_PROGRAM_FOLDERS.into_iter().filter_map(env::var_os) {
        places.push(Path::new(&folder).join(r"Mozilla Firefox\firefox.exe"));
    }
    locate("FIREFOX", &places, "firefox-esr")
}

fn locate(variable: &str, places: &[PathBuf], package: &str) -> Result<PathBuf> {
    if let Some(path) = env::var_os(variable) {
        return which::which(&path).with_context(|| format!("{variable} names no program: {}", path.display()));
    }
    let search = || places.iter().find_map(|place| which::which(place).ok());
    let missing = || format!("cannot find {}; if you have it, set {variable} to its path", places[0].display());
    if search().is_none() {
        system_packages(&[package]).with_context(missing)?;
    }
    search().with_context(missing)
}

/// Brings `folder/node_modules` up to date with its lock file.
pub fn node_modules(folder: &Path) -> Result<()> {
    programs(&[("node", "nodejs"), ("npm", "npm")])?;
    let version = command("node").arg("--version").read()?;
    let mut numbers = version.trim_start_matches('v').split('.').map(|part| part.parse().unwrap_or(0));
    let (major, minor) = OLDEST_NODE;
    ensure!(
        (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)) >= OLDEST_NODE,
        "Node.js {version} is too old: install version {major}.{minor} or later"
    );
    let lock = fs::read(folder.join("package-lock.json"))?;
    let installed = folder.join("node_modules/.installed-lock");
    if fs::read(&installed).ok().as_ref() != Some(&lock) {
        command("npm").current_dir(folder).args(["ci", "--include=dev", "--no-audit", "--no-fund"]).run()?;
        fs::write(installed, lock)?;
    }
    Ok(())
}

/// A Python with these packages, in an environment of its own under the build folder.
pub fn python(packages: &[&str]) -> Result<PathBuf> {
    let folder = target().join("python");
    let python = executable(&folder.join(if cfg!(windows) { "Scripts" } else { "bin" }), "python");
    let has_pip = || command(&python).args(["-m", "pip", "--version"]).output().is_ok_and(|run| run.status.success());
    if !has_pip() {
        let system = if cfg!(windows) { "python" } else { "python3" };
        let create = || command(system).args(["-m", "venv"]).arg(&folder).run();
        create().or_else(|_| system_packages(&["python3-venv"]).and_then(|()| create()))?;
    }
    command(&python).args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]).args(packages).run()?;
    Ok(python)
}

/// Builds one of the programs in `src/bin`, each of which waits behind a feature of its own name.
pub fn tool(name: &str) -> Result<PathBuf> {
    // A folder of their own keeps cargo from replacing the xtask that is running.
    let folder = target().join("tools");
    cargo(&format!("build --package xtask --features {name} --bin {name} --target-dir"))
        .arg(&folder)
        .envs([("CARGO_PROFILE_DEV_DEBUG", "false"), ("CARGO_INCREMENTAL", "0")])
        .run()?;
    Ok(executable(&folder.join("debug"), name))
}
