//! Vivado's patterns for names: `*` and `?` are wild, and brackets stand for themselves.

use glob::Pattern;
use itertools::Itertools;

pub(super) fn matches(pattern: &str, name: &str) -> bool {
    pattern == name || Pattern::new(&as_glob(pattern)).is_ok_and(|glob| glob.matches(name))
}

/// A run of stars becomes one, since `**` means something else in a glob.
fn as_glob(pattern: &str) -> String {
    let chars = pattern.chars().dedup_by(|&a, &b| a == '*' && b == '*');
    let escaped = |c: char| match c {
        '*' | '?' => c.to_string(),
        _ => Pattern::escape(&c.to_string()),
    };
    chars.map(escaped).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_stars_and_question_marks_are_wild() {
        for pattern in ["*", "top/gen[0].rp", "**gen[?]**", "top/*[*].r?"] {
            assert!(matches(pattern, "top/gen[0].rp"), "{pattern}");
        }
        for pattern in ["", "top", "top/gen[01].rp", "top/gen0.rp", "*.r"] {
            assert!(!matches(pattern, "top/gen[0].rp"), "{pattern}");
        }
    }
}
