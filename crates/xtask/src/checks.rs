//! Everything that CI runs.

use std::fs;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use serde_json::json;

use crate::shell::{Run, cargo, command, npm_script, root, target};
use crate::{dist, install, setup, wasm};

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Check {
    /// rustfmt
    Format,
    /// clippy, with warnings denied
    Clippy,
    /// smalp-core compiles for a target that has no std
    NoStd,
    /// rustdoc, with warnings denied
    Rustdoc,
    /// A caller of the released Rust API still compiles
    Api,
    /// The Rust tests, some of which run SWI-Prolog and Z3
    Native,
    /// The binding's tests, in headless Chromium
    Wasm,
    /// The npm package in Node, and installed in a Vite project
    Package,
    /// `cargo install`, from the last commit and from packaged crates
    Install,
    /// Biome
    Lint,
    /// tsc
    Types,
    /// Ruff and mypy, on the scripts that run the benchmarks' peers
    Python,
    /// The playground in Chromium, and its main path in Firefox
    Page,
}

/// Runs the chosen checks, or all of them. One failure does not hide the others.
pub fn run(chosen: &[Check]) -> Result<()> {
    let checks = if chosen.is_empty() { Check::value_variants() } else { chosen };
    if checks.iter().any(|check| matches!(check, Check::Package | Check::Types | Check::Page)) {
        dist::everything()?;
    }
    let outcomes: Vec<_> = checks
        .iter()
        .map(|&check| {
            let start = Instant::now();
            (check, perform(check), start.elapsed().as_secs())
        })
        .collect();
    for (check, outcome, seconds) in &outcomes {
        let verdict = outcome.as_ref().map_or_else(|error| format!("FAILED: {error:#}"), |()| "ok".into());
        eprintln!("{:>8} {seconds:>4} s  {verdict}", format!("{check:?}"));
    }
    ensure!(outcomes.iter().all(|(_, outcome, _)| outcome.is_ok()), "some checks failed");
    Ok(())
}

fn perform(check: Check) -> Result<()> {
    match check {
        Check::Format => cargo("fmt --all --check").run(),
        Check::Clippy => cargo("clippy --workspace --all-targets --locked -- --deny warnings").run(),
        Check::NoStd => wasm::BARE.cargo("check --package smalp-core")?.run(),
        Check::Rustdoc => cargo("doc --package smalp-core --no-deps").env("RUSTDOCFLAGS", "--deny warnings").run(),
        Check::Api => cargo("check --package smalp-core --test released_api").run(),
        Check::Native => {
            setup::programs(&[("swipl", "swi-prolog-nox"), ("z3", "z3")])?;
            cargo("test --workspace --exclude smalp-wasm* --no-fail-fast").run()
        }
        Check::Wasm => wasm_tests(),
        Check::Package => {
            let mut node = command("node");
            node.args(["--test", "--test-reporter=spec"])
                .args(package_tests()?)
                .env("CHROMIUM", setup::chromium()?)
                .run()
        }
        Check::Install => install::check(),
        Check::Lint => setup::node_modules(&root()).and_then(|()| npm_script("lint").run()),
        Check::Types => npm_script("types").run(),
        Check::Python => peer_scripts(),
        Check::Page => npm_script("test").env("CHROMIUM", setup::chromium()?).env("FIREFOX", setup::firefox()?).run(),
    }
}

fn peer_scripts() -> Result<()> {
    let python = setup::python(&["numpy", "ruff==0.17.8", "mypy==2.5.0"])?;
    let tools = [
        "ruff check --no-cache",
        "ruff format --no-cache --check --line-length 120",
        "mypy --strict --ignore-missing-imports",
    ];
    for tool in tools {
        let mut check = command(&python);
        check.arg("-m").args(tool.split(' ')).arg("tests/peers").env("MYPY_CACHE_DIR", target().join("mypy")).run()?;
    }
    Ok(())
}

/// Listed here because Node 20 takes a folder and no pattern, and later versions the reverse.
fn package_tests() -> Result<Vec<std::path::PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root().join("tests/package"))? {
        files.push(entry?.path());
    }
    files.retain(|path| path.to_string_lossy().ends_with(".test.js"));
    Ok(files)
}

fn wasm_tests() -> Result<()> {
    let flags =
        "disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync";
    let browser = json!({ "binary": setup::chromium()?, "args": flags.split(' ').collect::<Vec<_>>() });
    let runner = setup::tool("wasm-test-runner")?;
    let capabilities = target().join("webdriver.json");
    fs::write(&capabilities, json!({ "goog:chromeOptions": browser }).to_string())?;
    wasm::WEB
        .cargo("test --package smalp-wasm")?
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER", runner)
        .env("CHROMEDRIVER", setup::chromedriver()?)
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", capabilities)
        .envs([("WASM_BINDGEN_TEST_TIMEOUT", "600"), ("WASM_BINDGEN_TEST_DRIVER_TIMEOUT", "60")])
        // The standard library may be compiled with this profile too, and its allocator crawls unoptimised.
        .envs([("CARGO_PROFILE_DEV_OPT_LEVEL", "1"), ("CARGO_PROFILE_DEV_DEBUG", "false")])
        .run()
}
