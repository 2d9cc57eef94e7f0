//! Numbers and quantities as people write them.

/// The mark between a number's whole part and its fraction. The other mark may group thousands.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    /// What `text` proves about its file: `1,234` and `1.234` prove nothing.
    pub fn shown_by(text: &str) -> Option<Self> {
        match [Self::Point, Self::Comma].map(|mark| parse_number(text, mark).is_some()) {
            [true, false] => Some(Self::Point),
            [false, true] => Some(Self::Comma),
            _ => None,
        }
    }
}

/// A finite decimal number, with any dash as its minus.
pub(crate) fn parse_number(text: &str, decimal: Decimal) -> Option<f64> {
    let text = text
        .trim()
        .trim_start_matches('\'')
        .replace(['\u{2013}', '\u{2014}', '\u{2010}', '\u{2011}'], "-");
    let (point, group) = if decimal == Decimal::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == point) {
        return None;
    }
    let (whole, rest) =
        unsigned.split_at(unsigned.find([point, 'e', 'E']).unwrap_or(unsigned.len()));
    let groups: Vec<&str> = whole.split([group, ' ', '\'', '\u{2019}']).collect();
    if let [first, others @ ..] = &groups[..]
        && !others.is_empty()
        && (!(1..=3).contains(&first.len())
            || first.starts_with('0')
            || others.iter().any(|group| group.len() != 3))
    {
        return None;
    }
    if rest.contains(group) {
        return None;
    }
    let value: f64 = (groups.concat() + &rest.replace(point, ".")).parse().ok()?;
    value
        .is_finite()
        .then_some(if text.starts_with('-') { -value } else { value })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_follow_the_decimal_mark() {
        for (text, point, comma) in [
            ("-1.5e-3", Some(-0.0015), None),
            ("\u{2013}0,052", None, Some(-0.052)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("+12 345", Some(12345.0), Some(12345.0)),
            ("1.234,5", None, Some(1234.5)),
            ("1 2", None, None),
            ("nan", None, None),
            ("1e999", None, None),
            ("--1", None, None),
        ] {
            assert_eq!(
                [Decimal::Point, Decimal::Comma].map(|mark| parse_number(text, mark)),
                [point, comma],
                "{text}"
            );
        }
    }
}
