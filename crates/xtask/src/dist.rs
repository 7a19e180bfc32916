//! Builds what is shipped: the npm package, the site and the single file.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use lzma_rust2::{CheckType, XzOptions, XzWriter};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::shell::{Run, command, npm_script, root, target};
use crate::{setup, wasm};

/// Code as small as that of opt-level "s", which would keep the tuner's column loops from being vectorised.
const COMPACT: [&str; 2] = [
    "profile.release.opt-level=2",
    "target.wasm32-unknown-unknown.rustflags=['-Cllvm-args=-inline-threshold=25 -inlinehint-threshold=175 -unroll-threshold=20']",
];
/// The places of panics would add to the download, and name the folders of whoever built it. The flag is unstable.
const NO_PLACES: &str = "--config=target.wasm32-unknown-unknown.rustflags=['-Zlocation-detail=none']";
/// Functions that are left whole and put beside their namesakes compress better.
const WASM_OPT: &str = "-O2 --one-caller-inline-max-function-size=40 --reorder-functions-by-name --strip-debug";

/// Builds dist/pkg.
pub fn package() -> Result<()> {
    wasm::WEB
        .cargo("build --release --package smalp-wasm")?
        .args(COMPACT.map(|setting| format!("--config={setting}")))
        .arg(NO_PLACES)
        .env("RUSTC_BOOTSTRAP", "1")
        .run()?;
    let module = wasm::WEB.release_folder().join("smalp_wasm.wasm");
    let out = root().join("dist/pkg");
    if out.exists() {
        fs::remove_dir_all(&out)?;
    }
    command(setup::tool("bindgen")?).arg(module).arg(&out).run()?;
    optimise(&out.join("smalp_bg.wasm"))?;
    compress(&out.join("smalp_bg.wasm"))?;
    fs::remove_file(out.join("smalp_bg.wasm.d.ts"))?;
    // The package's entry wraps the generated glue.
    let sources = root().join("crates/smalp-wasm/npm");
    for (entry, glue) in [("smalp.js", "glue.js"), ("smalp.d.ts", "glue.d.ts")] {
        fs::rename(out.join(entry), out.join(glue))?;
        fs::copy(sources.join(entry), out.join(entry))?;
    }
    fs::copy(root().join("docs/javascript.md"), out.join("README.md"))?;
    fs::copy(root().join("LICENSE"), out.join("LICENSE"))?;
    let mut manifest: Value = serde_json::from_slice(&fs::read(sources.join("package.json"))?)?;
    manifest["version"] = env!("CARGO_PKG_VERSION").into();
    Ok(fs::write(out.join("package.json"), format!("{manifest:#}\n"))?)
}

/// Runs wasm-opt on a module in place. It is slow, so its last result is kept and used while the input stands.
fn optimise(module: &Path) -> Result<()> {
    let tools = root().join("crates/xtask");
    let (result, stamp) = (target().join("wasm/optimised.wasm"), target().join("wasm/optimised.sha256"));
    let inputs = [fs::read(module)?, fs::read(tools.join("package-lock.json"))?, WASM_OPT.into()].concat();
    let digest = Sha256::digest(inputs).to_vec();
    if !result.exists() || fs::read(&stamp).ok().as_ref() != Some(&digest) {
        setup::node_modules(&tools)?;
        fs::write(&stamp, "")?;
        let wasm_opt = tools.join("node_modules/binaryen/bin/wasm-opt");
        command("node").arg(wasm_opt).arg(module).args(WASM_OPT.split(' ')).arg("--output").arg(&result).run()?;
        fs::write(stamp, digest)?;
    }
    fs::copy(result, module)?;
    Ok(())
}

/// Writes the copy of the module that the playground fetches. Static hosts offer only gzip, which is a third larger.
fn compress(module: &Path) -> Result<()> {
    let mut options = XzOptions::with_preset(9);
    options.set_check_sum_type(CheckType::Crc32);
    // The decoder allocates the whole dictionary, and WebAssembly's bytes have no alignment to exploit.
    (options.lzma_options.dict_size, options.lzma_options.pb, options.lzma_options.lc) = (2 << 20, 0, 4);
    let mut writer = XzWriter::new(Vec::new(), options)?;
    writer.write_all(&fs::read(module)?)?;
    Ok(fs::write(module.with_extension("wasm.xz"), writer.finish()?)?)
}

/// Builds all of dist.
pub fn everything() -> Result<()> {
    package()?;
    setup::node_modules(&root())?;
    npm_script("build").run()
}

/// Builds the site and serves it until interrupted.
pub fn serve(options: &[String]) -> Result<()> {
    everything()?;
    npm_script("preview").arg("--").args(options).run()
}
