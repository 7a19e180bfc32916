//! The memory limit, against what the system says that the process took. Linux counts a parent's peak as its child's, so
//! this test has a process of its own.
#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;
use wait4::Wait4;

const MEBIBYTE: u64 = 1 << 20;

fn smalp(folder: &Path, arguments: &str) -> Command {
    let mut smalp = Command::new(env!("CARGO_BIN_EXE_smalp"));
    smalp.current_dir(folder).args(arguments.split(' ')).stdout(Stdio::null()).stderr(Stdio::null());
    smalp
}

fn imported(rows: usize) -> TempDir {
    let folder = TempDir::new().unwrap();
    let row = |row: usize| format!("r{row},{},{},{}\n", row * 7 % 101, row * row % 89, row % 2);
    fs::write(folder.path().join("t.csv"), format!("name,a,b,y\n{}", (0..rows).map(row).collect::<String>())).unwrap();
    assert!(smalp(folder.path(), "import t.csv --target y --scale --out t").status().unwrap().success());
    folder
}

/// Whether the optimum was proved, and the peak in bytes.
fn tune(folder: &Path, mebibytes: u64) -> (bool, u64) {
    let arguments = format!("tune t.fpl --tests t.test.fpl --json --memory {mebibytes}");
    let usage = smalp(folder, &arguments).spawn().unwrap().wait4().unwrap();
    (usage.status.success(), usage.rusage.maxrss)
}

#[test]
fn tuning_a_long_table_stays_within_the_limit() {
    let (_, own_size) = tune(imported(20).path(), 1024);
    let table = imported(12_000);
    let mut proofs = Vec::new();
    for limit in [4, 8, 12, 16, 20, 28] {
        let (is_proved, peak) = tune(table.path(), limit);
        let taken = peak.saturating_sub(own_size);
        assert!(taken <= limit * MEBIBYTE, "{taken} bytes under a limit of {limit} MiB");
        proofs.push(is_proved);
    }
    assert_eq!((proofs.first(), proofs.last()), (Some(&false), Some(&true)), "{proofs:?}");
}
