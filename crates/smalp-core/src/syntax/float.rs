//! Floats as they are shown.

use alloc::format;
use alloc::string::String;

/// To 12 significant digits, so that sums of decimals look like decimals.
pub fn reported(value: f64) -> f64 {
    // Powers of ten up to 1e22 are exact, so one division gives the float that is nearest to the decimal.
    let mut scale = 1.0;
    while (value * scale).abs() < 1e11 && scale < 1e22 {
        scale *= 10.0;
    }
    let (scaled, digits) = (value * scale, libm::rint(value * scale));
    // Close to a half, the product's own rounding could tip it.
    let is_sure = (1e11..1e12).contains(&scaled.abs()) && (scaled - digits).abs() < 0.499;
    if is_sure { digits / scale } else { reported_through_text(value) }
}

fn reported_through_text(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

/// A float in Prolog's syntax: with every digit that it needs, or else as it is [`reported`].
pub fn show_float(value: f64, exact: bool) -> String {
    if value.is_infinite() {
        return format!("{:?}Inf", value.signum());
    }
    let text = format!("{:?}", if exact { value } else { reported(value) });
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}

#[cfg(test)]
mod tests {
    use super::{reported, reported_through_text};

    #[test]
    fn rounding_by_arithmetic_agrees_with_rounding_as_text() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let scale = libm::exp10(rng.i32(-25..5).into());
            let half = (rng.i64(-1_000_000_000_000..1_000_000_000_000) as f64 + 0.5) * scale;
            for near in [half, scale, rng.f64() * scale * 1e12, f64::from_bits(rng.u64(..f64::MAX.to_bits())), 0.0] {
                for value in [near.next_down(), near, near.next_up()] {
                    assert_eq!(reported(value).to_bits(), reported_through_text(value).to_bits(), "{value:e}");
                }
            }
        }
    }
}
