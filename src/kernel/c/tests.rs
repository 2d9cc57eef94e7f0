//! Sources that are small, but ask for much work.

use itertools::Itertools;

use super::{SourceOptions, read};
use crate::input::text::Source;

/// `body` is that of the kernel, and `before` comes before it.
#[track_caller]
fn assert_refused(before: &str, body: &str, cause: &str) {
    let text = format!("{before}\nint f(int x) {{ {body}; return x; }}");
    let outcome = read(Source::new("f.c", &text), &SourceOptions::default());
    let error = outcome.err().unwrap();
    assert!(error.cause().contains(cause), "{error}");
    assert!(error.place().is_some(), "{error}");
}

/// As `a0, a1, a2`.
fn names(count: usize) -> String {
    (0..count).map(|number| format!("a{number}")).join(", ")
}

#[test]
fn all_that_a_macro_goes_through_is_counted() {
    let long_name = format!("#define A {}", "a".repeat(100_000));
    assert_refused(&long_name, &"A ".repeat(1000), "grows to");
    let only_operators = format!("#define A {}", "## ".repeat(1000));
    assert_refused(&only_operators, &"A ".repeat(1000), "grows to");
    let many_parameters = format!("#define F({}) 0", names(300));
    assert_refused(&many_parameters, "", "256 parameters");
}

#[test]
fn a_header_counts_as_often_as_it_is_included() {
    let folder = tempfile::tempdir().unwrap();
    let header = folder.path().join("long.h");
    std::fs::write(&header, format!("/*{}*/", "a".repeat(1 << 20))).unwrap();
    let includes = format!("#include \"{}\"\n", header.display()).repeat(40);
    assert_refused(&includes, "", "32 MiB");
}

#[test]
fn no_step_is_long() {
    assert_refused("", &format!("int {}", "a".repeat(300)), "256 characters");
    let unreached = ";".repeat(10_000);
    let switch = format!("for (;;) switch (0) {{ case 1: {unreached} }}");
    assert_refused("", &switch, "steps");
    let qualified = format!("for (;;) {{ {} int a = 0; }}", "const ".repeat(10_000));
    assert_refused("", &qualified, "steps");
}
