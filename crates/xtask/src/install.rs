//! Installs the command line as a stranger would, and uses it outside the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::shell::{Run, cargo, command, executable, root, target};

pub fn check() -> Result<()> {
    let outside = TempDir::new()?;
    let outside = outside.path();
    for name in ["program.fpl", "tests.test.fpl"] {
        fs::copy(root().join("examples/hotel").join(name), outside.join(name))?;
    }
    if root().join(".git").exists() {
        install(outside).args(["--locked", "smalp-cli", "--git", &format!("file://{}", root().display())]).run()?;
        try_out(outside)?;
    }

    cargo("package --package smalp-core --package smalp-workbook --package smalp-cli --allow-dirty --no-verify")
        .run()?;
    let [core, workbook, cli] =
        ["core", "workbook", "cli"].map(|name| format!("smalp-{name}-{}", env!("CARGO_PKG_VERSION")));
    for name in [&core, &workbook, &cli] {
        // Packaged files all have one old date, which would let cargo reuse a stale build.
        command("tar").current_dir(outside).arg("-xmzf").arg(target().join(format!("package/{name}.crate"))).run()?;
    }
    // The packaged libraries stand in for the published ones.
    let patches = [("core", core), ("workbook", workbook)]
        .map(|(name, folder)| format!("--config=patch.crates-io.smalp-{name}.path={}", json!(outside.join(folder))));
    install(outside).args(["--path", &cli]).args(patches).run()?;
    try_out(outside)
}

/// Unoptimised and with a lasting build folder, because only the packaging is on trial.
fn install(outside: &Path) -> Command {
    let mut install = cargo("install --debug --force --quiet --root");
    install.arg(outside).arg("--target-dir").arg(target().join("install")).current_dir(outside);
    install.envs([("CARGO_PROFILE_DEV_DEBUG", "false"), ("CARGO_INCREMENTAL", "0")]);
    install
}

fn try_out(outside: &Path) -> Result<()> {
    let smalp = |arguments: &str| {
        command(executable(&outside.join("bin"), "smalp")).current_dir(outside).args(arguments.split(' ')).read()
    };
    let report: Value = serde_json::from_str(&smalp("tune program.fpl --tests tests.test.fpl --json")?)?;
    ensure!(report["deviation"] == 0.049, "the installed smalp tunes the hotels to {}", report["deviation"]);
    let answer = smalp("run program.fpl --lattice rich --goal @not(location(sun))")?;
    ensure!(answer == "<0.6, {}>", "with a shipped lattice, the installed smalp answers {answer}");
    Ok(())
}
