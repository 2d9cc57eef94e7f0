//! Answers, errors, tables and progress bars.

use std::io::{IsTerminal, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, MietteError,
    MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};
use serde_json::json;

use crate::budget::Stop;
use crate::error::Error;
use crate::report::regions::{RegionReport, Switch};
use crate::report::to_json;
use crate::units::{grouped, quantity};

/// A command's result, for people and for programs.
pub(super) struct Answer {
    pub text: String,
    pub json: String,
    pub success: bool,
}

impl Answer {
    pub fn new(report: &impl serde::Serialize, lines: &[String]) -> Self {
        Self {
            text: harmless(&(lines.join("\n") + "\n")),
            json: to_json(report),
            success: true,
        }
    }
}

/// Users' text must not steer the terminal.
fn harmless(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() && c != '\n' && c != '\t',
        "\u{fffd}",
    )
}

/// A closed pipe is the reader's choice, not an error.
pub(super) fn print(text: &str) {
    let mut out = std::io::stdout().lock();
    let _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
}

/// One line of a file, shown whole.
struct Excerpt {
    line: String,
    number: usize,
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        Ok(Box::new(MietteSpanContents::new(
            self.line.as_bytes(),
            (0..self.line.len()).into(),
            self.number - 1,
            0,
            1,
        )))
    }
}

pub(super) fn print_error(error: &Error) {
    let mut diagnostic = MietteDiagnostic::new(harmless(&error.to_string()));
    diagnostic.help = error.remedy().map(harmless);
    let excerpt = error.place().filter(|place| {
        !place.line_text.trim().is_empty() && place.line_text.chars().count() < 160
    });
    let report = match excerpt {
        Some(place) => {
            let line = harmless(&place.line_text);
            let start = line
                .char_indices()
                .nth(place.column - 1)
                .map_or(line.len(), |(at, _)| at);
            let length = line[start..]
                .find([' ', ',', ';', ']', '}', ':'])
                .unwrap_or(line.len() - start);
            let label = LabeledSpan::underline(start..start + length);
            miette::Report::new(diagnostic.with_label(label)).with_source_code(Excerpt {
                line,
                number: place.line,
            })
        }
        None => miette::Report::new(diagnostic),
    };
    let colours = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let handler = GraphicalReportHandler::new_themed(if colours {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    });
    let mut text = String::new();
    let _ = handler
        .with_wrap_lines(false)
        .with_context_lines(0)
        .render_report(&mut text, report.as_ref());
    let _ = std::io::stderr().write_all(text.as_bytes());
}

pub(super) fn print_error_json(error: &Error) {
    let place = error.place();
    let details = json!({"message": error.cause(), "help": error.remedy(), "file": place.map(|place| place.file.to_string_lossy()), "line": place.map(|place| place.line), "column": place.map(|place| place.column)});
    print(&to_json(&json!({"error": details})));
}

/// Hidden unless standard error is a terminal. Call the result with the steps just done and their total.
pub(super) fn progress(what: &'static str) -> impl Fn(u64, u64) + Sync {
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

/// Columns that start with a digit are aligned right.
pub(super) fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = [header.iter().map(ToString::to_string).collect()]
        .into_iter()
        .chain(rows)
        .collect();
    let column = |at: usize| {
        let numeric = at > 0
            && rows[1..]
                .iter()
                .all(|row| row[at].starts_with(|c: char| c.is_ascii_digit() || "≈-".contains(c)));
        (
            rows.iter()
                .map(|row| row[at].chars().count())
                .max()
                .unwrap_or(0),
            numeric,
        )
    };
    let columns: Vec<(usize, bool)> = (0..header.len()).map(column).collect();
    let cell = |(text, &(width, numeric)): (&String, &(usize, bool))| {
        if numeric {
            format!("  {text:>width$}")
        } else {
            format!("  {text:<width$}")
        }
    };
    rows.iter()
        .map(|row| {
            row.iter()
                .zip(&columns)
                .map(cell)
                .collect::<String>()
                .trim_end()
                .to_owned()
        })
        .collect::<Vec<_>>()
        .join("\n")
}

pub(super) fn counted(count: usize, thing: &str) -> String {
    format!(
        "{} {thing}{}",
        grouped(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

/// How good a result is known to be.
pub(super) fn standing(cost: u64, bound: u64, stop: Stop) -> String {
    let gap = format!(
        "at most {:.2}% above the optimum (bound {})",
        100.0 * (cost - bound) as f64 / bound.max(1) as f64,
        grouped(bound)
    );
    match stop {
        Stop::Proven => "optimal".into(),
        Stop::Effort => gap,
        Stop::TimeLimit => format!("{gap}; cut short by the time limit"),
        Stop::Interrupted => format!("{gap}; interrupted"),
    }
}

pub(super) fn region_lines(regions: &[RegionReport], switches: &[Switch]) -> Vec<String> {
    let row = |region: &RegionReport| {
        let bytes = format!(
            "{}{}",
            if region.load.estimate { "≈" } else { "" },
            grouped(region.load.bitstream_bytes)
        );
        let luts = format!(
            "{} of {}",
            grouped(region.need.lut),
            grouped(region.capacity.lut)
        );
        vec![
            region.name.clone(),
            region.ranges[0].clone(),
            luts,
            region.modules.len().to_string(),
            bytes,
            quantity(region.load.seconds, "s"),
        ]
    };
    let mut lines = Vec::new();
    lines.extend((!regions.is_empty()).then(|| {
        format!(
            "\n{}\n",
            table(
                &["region", "slices", "LUTs", "modules", "bytes", "load"],
                regions.iter().map(row)
            )
        )
    }));
    if let Some(worst) = switches
        .iter()
        .rev()
        .filter(|switch| switch.seconds > 0.0)
        .max_by_key(|switch| switch.seconds.to_bits())
    {
        lines.push(format!(
            "Slowest switch: {} and about {}, from {} to {}.",
            quantity(worst.seconds, "s"),
            quantity(worst.joules, "J"),
            worst.from,
            worst.to
        ));
        lines.extend(
            worst
                .dropped_samples
                .filter(|&count| count > 0)
                .map(|count| {
                    format!(
                        "A source that cannot wait loses about {} then.",
                        counted(count as usize, "sample")
                    )
                }),
        );
    }
    lines
}

pub(super) fn shell_word(text: &str) -> String {
    let plain = !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-./:,+=".contains(c));
    if plain {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}
