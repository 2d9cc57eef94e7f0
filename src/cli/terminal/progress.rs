//! Progress bars.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar that is hidden unless standard error is a terminal, and goes when it is dropped. Call it
/// with the steps just done, and with how many there are in all.
pub(crate) fn progress(what: &'static str) -> impl Fn(u64, u64) + Sync {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left")
        .expect("a valid template");
    let bar = ProgressBar::no_length()
        .with_style(style)
        .with_message(what)
        .with_finish(ProgressFinish::AndClear);
    move |steps, total| {
        bar.set_length(total);
        bar.inc(steps);
    }
}
