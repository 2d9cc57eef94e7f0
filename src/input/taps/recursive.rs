//! The values of IIR filters, in the forms that people store them in.

use itertools::Itertools;

use super::complex::is_complex;
use super::set::{Tap, values_of};
use super::shape::{has_linear_phase, peak};

/// No one runs a longer denominator in one piece.
pub(super) const LONGEST_DENOMINATOR: usize = 12;

/// Row by row, or as one list that was wrapped into rows.
pub(super) fn are_recursive_either_way(rows: &[Vec<Tap>]) -> bool {
    are_recursive(rows) || are_recursive(&[rows.concat()])
}

/// In any of the forms below.
pub(super) fn are_recursive(rows: &[Vec<Tap>]) -> bool {
    let is_recursive = |row: &Vec<Tap>| {
        let values = values_of(row);
        !is_complex(row)
            && !has_linear_phase(&values)
            && (are_biquads(&values) || is_feedback(&values))
    };
    !rows.is_empty() && (rows.iter().all(|row| is_section(row)) || rows.iter().all(is_recursive))
}

/// `b0 b1 b2 1 a1 a2`: a second-order section of MATLAB or SciPy.
fn is_section(row: &[Tap]) -> bool {
    match values_of(row)[..] {
        [_, _, _, 1.0, a1, a2] => {
            a1.abs() <= 2.0 && a2.abs() <= 1.0 && (a1.fract() != 0.0 || a2.fract() != 0.0)
        }
        _ => false,
    }
}

/// Sections one after the other, on any scale, with or without their `a0`.
fn are_biquads(values: &[f64]) -> bool {
    let in_sections_of = |length: usize| {
        values.len().is_multiple_of(length) && values.chunks(length).all(is_classic_biquad)
    };
    !values.is_empty() && (in_sections_of(5) || in_sections_of(6))
}

/// Its numerator is a multiple of `1 2 1`, `1 -2 1` or `1 0 -1`.
fn is_classic_biquad(section: &[f64]) -> bool {
    /// What rounding leaves of the ratios, in a numerator of a few bits.
    const TOLERANCE: f64 = 0.02;
    let [b0, b1, b2, ref denominator @ ..] = *section else {
        return false;
    };
    let is_near = |value: f64, times: f64| (value - times * b0).abs() < TOLERANCE * b0.abs();
    let has_double_zero = is_near(b2, 1.0) && (is_near(b1, 2.0) || is_near(b1, -2.0));
    let is_band_pass = is_near(b2, -1.0) && is_near(b1, 0.0);
    (has_double_zero || is_band_pass)
        && denominator.iter().any(|&value| value < 0.0)
        && !denominator.iter().map(|value| value.abs()).all_equal()
}

/// A denominator without its leading 1, in either order and with either sign. Real numbers above 1
/// hardly ever make a stable one by chance.
fn is_feedback(values: &[f64]) -> bool {
    /// The last value is the product of the poles, where that of a FIR filter has died away.
    const LEAST_LAST: f64 = 0.25;
    let reversed = values.iter().rev().copied().collect_vec();
    let is_stable_with = |(order, sign): (&[f64], f64)| {
        let has_weighty_poles = order.last().is_some_and(|last| last.abs() >= LEAST_LAST);
        has_weighty_poles && is_stable(order.iter().map(|value| sign * value).collect())
    };
    let mut forms = [values, &reversed]
        .into_iter()
        .cartesian_product([1.0, -1.0]);
    (2..=LONGEST_DENOMINATOR).contains(&values.len())
        && peak(values) > 1.0
        && values.iter().all(|value| value.fract() != 0.0)
        && forms.any(is_stable_with)
}

/// Whether `1 + a1/z + a2/z² + …` has all its roots inside the unit circle, by Schur and Cohn.
fn is_stable(mut denominator: Vec<f64>) -> bool {
    while let Some(reflection) = denominator.pop() {
        if reflection.abs() >= 1.0 {
            return false;
        }
        let mirrored = denominator.iter().zip(denominator.iter().rev());
        let step_down = |(own, mirror)| (own - reflection * mirror) / (1.0 - reflection.powi(2));
        denominator = mirrored.map(step_down).collect();
    }
    true
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::budget::seeded;

    #[test]
    fn a_denominator_is_stable_just_if_the_poles_that_made_it_are_inside_the_circle() {
        let mut random = seeded(1);
        for _ in 0..500 {
            let mut polynomial = vec![1.0];
            let mut is_inside = true;
            for _ in 0..random.random_range(1..=3) {
                let radius: f64 = random.random_range(0.2..1.2);
                let angle: f64 = random.random_range(0.1..3.0);
                is_inside &= radius < 1.0;
                let pair = [1.0, -2.0 * radius * angle.cos(), radius * radius];
                let mut product = vec![0.0; polynomial.len() + 2];
                for (at, term) in polynomial.iter().enumerate() {
                    (0..3).for_each(|step| product[at + step] += term * pair[step]);
                }
                polynomial = product;
            }
            assert_eq!(
                is_stable(polynomial[1..].to_vec()),
                is_inside,
                "{polynomial:?}"
            );
        }
    }
}
