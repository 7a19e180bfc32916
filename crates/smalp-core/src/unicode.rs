//! Unicode normalisation. In a JavaScript host it is the host's, whose tables need not be downloaded.

use alloc::string::String;

/// A text in NFC.
#[cfg(not(all(feature = "typescript", target_family = "wasm")))]
pub fn composed(text: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(text).collect()
}

#[cfg(all(feature = "typescript", target_family = "wasm"))]
#[wasm_bindgen::prelude::wasm_bindgen]
extern "C" {
    /// A text in NFC.
    #[wasm_bindgen(js_namespace = ["String", "prototype", "normalize"], js_name = call)]
    pub fn composed(text: &str) -> String;
}
