//! Ctrl-C asks the work to stop, so that what it found is still printed. A second one ends the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn watch() -> Self {
        let requested = Arc::default();
        // Where a handler cannot be set, the signal keeps its usual effect.
        flag::register_conditional_default(SIGINT, Arc::clone(&requested)).ok();
        for signal in [SIGINT, SIGTERM] {
            flag::register(signal, Arc::clone(&requested)).ok();
        }
        Self(requested)
    }

    pub fn requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
