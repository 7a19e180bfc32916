//! Builds what is shipped: the npm package, the site and the single file.

use std::fs;
use std::path::Path;
use std::thread;

use anyhow::Result;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::shell::{Run, command, npm_script, root, target};
use crate::{setup, wasm};

/// A browser optimises one function at a time, and only between calls, so large ones are not merged into their callers.
/// Functions that stand beside their namesakes compress better.
const WASM_OPT: &str = "-O2 --one-caller-inline-max-function-size=40 --reorder-functions-by-name --strip-debug";

/// A WebAssembly module with its glue.
struct Module {
    /// The name of its crate's library.
    library: &'static str,
    folder: &'static str,
}

/// All of the JavaScript package.
const FULL: Module = Module { library: "smalp_wasm_full", folder: "dist/pkg" };
/// What the page loads first. It fetches the full module only to learn, predict, read a workbook or export.
const LEAN: Module = Module { library: "smalp_wasm", folder: "dist/lean" };

/// Builds dist/pkg.
pub fn package() -> Result<()> {
    build(&[FULL])?;
    finish_package()
}

fn build(modules: &[Module]) -> Result<()> {
    let mut cargo = wasm::WEB.cargo("build --release --package smalp-wasm --package smalp-wasm-full")?;
    cargo.arg(wasm::without_local_paths()?).run()?;
    let bindgen = setup::tool("bindgen")?;
    setup::node_modules(&root().join("crates/xtask"))?;
    // This wasm-opt has one thread, so the modules go side by side.
    thread::scope(|scope| {
        let running: Vec<_> = modules.iter().map(|module| scope.spawn(|| module.bind(&bindgen))).collect();
        running.into_iter().try_for_each(|thread| thread.join().expect("a failure is an error, not a panic"))
    })
}

impl Module {
    fn bind(&self, bindgen: &Path) -> Result<()> {
        let out = root().join(self.folder);
        if out.exists() {
            fs::remove_dir_all(&out)?;
        }
        command(bindgen).arg(wasm::WEB.release_folder().join(self.library).with_extension("wasm")).arg(&out).run()?;
        fs::remove_file(out.join("smalp_bg.wasm.d.ts"))?;
        fs::rename(out.join("smalp.js"), out.join("glue.js"))?;
        fs::rename(out.join("smalp.d.ts"), out.join("glue.d.ts"))?;
        self.optimise(&out.join("smalp_bg.wasm"))
    }

    /// Runs wasm-opt on a module in place. It is slow, so its last result is kept and used while the input stands.
    fn optimise(&self, module: &Path) -> Result<()> {
        let tools = root().join("crates/xtask");
        let result = target().join("wasm").join(self.library).with_extension("optimised.wasm");
        let stamp = result.with_extension("sha256");
        let inputs = [fs::read(module)?, fs::read(tools.join("package-lock.json"))?, WASM_OPT.into()].concat();
        let digest = Sha256::digest(inputs).to_vec();
        if !result.exists() || fs::read(&stamp).ok().as_ref() != Some(&digest) {
            fs::write(&stamp, "")?;
            let wasm_opt = tools.join("node_modules/binaryen/bin/wasm-opt");
            command("node").arg(wasm_opt).arg(module).args(WASM_OPT.split(' ')).arg("--output").arg(&result).run()?;
            fs::write(stamp, digest)?;
        }
        fs::copy(result, module)?;
        Ok(())
    }
}

/// Makes an npm package of the full module.
fn finish_package() -> Result<()> {
    let out = root().join(FULL.folder);
    // The package's entry wraps the generated glue.
    let sources = root().join("crates/smalp-wasm-full/npm");
    for entry in ["smalp.js", "smalp.d.ts"] {
        fs::copy(sources.join(entry), out.join(entry))?;
    }
    fs::copy(root().join("docs/javascript.md"), out.join("README.md"))?;
    fs::copy(root().join("LICENSE"), out.join("LICENSE"))?;
    let mut manifest: Value = serde_json::from_slice(&fs::read(sources.join("package.json"))?)?;
    manifest["version"] = env!("CARGO_PKG_VERSION").into();
    Ok(fs::write(out.join("package.json"), format!("{manifest:#}\n"))?)
}

/// Builds all of dist.
pub fn everything() -> Result<()> {
    build(&[FULL, LEAN])?;
    finish_package()?;
    setup::node_modules(&root())?;
    npm_script("build").run()
}

/// Builds the site and serves it until interrupted.
pub fn serve(options: &[String]) -> Result<()> {
    everything()?;
    npm_script("preview").arg("--").args(options).run()
}
