//! Figures for people.

use std::fmt::Display;

/// Of the names in one sentence.
const MOST_LISTED: usize = 6;

/// As `12,856`.
pub(crate) fn grouped(count: u64) -> String {
    let digits = count.to_string();
    digits
        .char_indices()
        .flat_map(|(at, digit)| {
            (at > 0 && (digits.len() - at).is_multiple_of(3))
                .then_some(',')
                .into_iter()
                .chain([digit])
        })
        .collect()
}

/// As `12,856`, or as `2.5` where there are halves.
pub(crate) fn figure(count: impl Display) -> String {
    let plain = count.to_string();
    plain.parse().map_or(plain, grouped)
}

/// As `1 mode`, `1,024 taps` or `2.5 block RAMs`.
pub(crate) fn counted(count: impl Display, thing: &str) -> String {
    format!("{} {}", figure(&count), plural(count, thing))
}

/// The noun that goes with `count`.
pub(crate) fn plural(count: impl Display, thing: &str) -> String {
    let ending = match count.to_string().as_str() {
        "1" => "",
        _ if thing.ends_with('s') || thing.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{thing}{ending}")
}

/// As `a, b and c`.
pub(crate) fn listed(items: &[String]) -> String {
    match items {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}

/// The same, or for many as `a, b, c, d, e and 7 others`.
pub(crate) fn some_listed(items: &[String]) -> String {
    if items.len() <= MOST_LISTED {
        return listed(items);
    }
    let (shown, others) = items.split_at(MOST_LISTED - 1);
    format!("{} and {} others", shown.join(", "), others.len())
}

/// A share of the whole, as `4.2%` or `0.08%`.
pub(crate) fn percent(share: f64) -> String {
    let decimals = match share {
        0.0 => 0,
        ..0.009_95 => 2,
        _ => 1,
    };
    format!("{:.decimals$}%", 100.0 * share)
}

/// Three digits and a prefix, as `379 µs`.
pub(crate) fn quantity(value: f64, unit: &str) -> String {
    let prefixes = [
        (1e9, "G"),
        (1e6, "M"),
        (1e3, "k"),
        (1.0, ""),
        (1e-3, "m"),
        (1e-6, "µ"),
        (1e-9, "n"),
    ];
    let Some((scale, prefix)) = prefixes
        .into_iter()
        .find(|prefix| value >= prefix.0 * 0.9995)
        .or((value > 0.0).then_some((1e-12, "p")))
    else {
        return format!("0 {unit}");
    };
    let scaled = value / scale;
    format!(
        "{scaled:.*} {prefix}{unit}",
        usize::from(scaled < 99.95) + usize::from(scaled < 9.995)
    )
}

/// `58 bits`, or `1.20 kbit`.
pub(crate) fn bits(count: u64) -> String {
    match count {
        ..1000 => counted(count, "bit"),
        _ => quantity(count as f64, "bit"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_noun_agrees_with_its_count() {
        assert_eq!(counted(1, "DSP block"), "1 DSP block");
        assert_eq!(counted(1.0, "block RAM"), "1 block RAM");
        assert_eq!(counted(0.5, "block RAM"), "0.5 block RAMs");
        assert_eq!(counted(1024, "switch"), "1,024 switches");
        assert_eq!(counted(0, "access"), "0 accesses");
        assert_eq!([58, 1200].map(bits), ["58 bits", "1.20 kbit"]);
    }

    #[test]
    fn figures_read_as_people_write_them() {
        assert_eq!(
            [grouped(0), grouped(999), grouped(1_473_436)],
            ["0", "999", "1,473,436"]
        );
        assert_eq!(
            [378.71e-6, 0.999_9e-3, 0.0125, 0.0].map(|value| quantity(value, "s")),
            ["379 µs", "1.00 ms", "12.5 ms", "0 s"]
        );
    }
}
