//! The manual is true: its links lead somewhere, its commands run, and they print what it shows.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use rayon::prelude::*;
use regex_lite::Regex;

use crate::scripts::STAND_INS;
use crate::support::Scratch;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// In a page's output, it stands for any text within a line, or alone for any lines.
const ELLIPSIS: &str = "…";
const END_OF_BLOCK: &str = "--- end of block ---";

struct Page {
    path: PathBuf,
    markdown: String,
}

/// An `sh` block, and the `text` block that follows it if there is one.
struct Example<'a> {
    commands: &'a str,
    output: Option<&'a str>,
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let markdown = std::fs::read_to_string(&path);
        Self {
            markdown: markdown.unwrap_or_else(|error| panic!("{}: {error}", path.display())),
            path,
        }
    }

    fn all() -> Vec<Self> {
        let pages = glob::glob(&format!("{}/docs/*.md", glob::Pattern::escape(ROOT)));
        let paths = pages.unwrap().map(Result::unwrap);
        let readme = Path::new(ROOT).join("README.md");
        paths.chain([readme]).map(Self::read).collect()
    }

    fn examples(&self) -> Vec<Example<'_>> {
        let mut examples: Vec<Example<'_>> = Vec::new();
        for block in self.markdown.split("```").skip(1).step_by(2) {
            match block.split_once('\n').unwrap() {
                ("sh", commands) => examples.push(Example {
                    commands,
                    output: None,
                }),
                ("text", output) => {
                    let earlier = examples.last_mut().unwrap().output.replace(output);
                    assert_eq!(earlier, None, "{}", self.path.display());
                }
                _ => {}
            }
        }
        examples
    }

    /// As GitHub makes them of the headings.
    fn anchors(&self) -> impl Iterator<Item = String> {
        let lines = self.markdown.lines().filter(|line| line.starts_with('#'));
        lines.map(|line| {
            let heading = line.trim_start_matches(['#', ' ']).to_lowercase();
            let is_dropped = |c: char| !c.is_alphanumeric() && !" -_".contains(c);
            heading.replace(is_dropped, "").replace(' ', "-")
        })
    }

    fn links(&self) -> impl Iterator<Item = &str> {
        let after_labels = self.markdown.split("](").skip(1);
        let targets = after_labels.map(|rest| rest.split(')').next().unwrap());
        targets.filter(|target| !target.starts_with("http"))
    }

    fn has_target(&self, link: &str) -> bool {
        let path = |file| match file {
            "" => self.path.clone(),
            file => self.path.with_file_name(file),
        };
        match link.split_once('#') {
            None => path(link).exists(),
            Some((file, anchor)) => Self::read(path(file)).anchors().contains(anchor),
        }
    }

    /// Its examples run in order, in a folder of their own.
    fn outdated_examples(&self) -> Vec<String> {
        let examples = self.examples();
        let script = examples.iter().map(Example::script).join("\n");
        // Vivado's script is its fourth argument, and its own follow `-tclargs`.
        let vivado = format!("vivado() {{ tclsh '{STAND_INS}' \"$4\" \"${{@:6}}\"; }}");
        let script = format!("exec 2>&1\n{vivado}\n{script}");
        let printed = Scratch::new().tool("bash", &["-ec", &script]);

        let outputs = printed.split(END_OF_BLOCK);
        let results = examples.iter().zip(outputs);
        let outdated = results.filter(|(example, printed)| !example.shows(printed));
        let complaint = |(example, printed): (&Example<'_>, &str)| {
            format!("{}:\n{}{printed}", self.path.display(), example.commands)
        };
        outdated.map(complaint).collect()
    }
}

impl Example<'_> {
    /// Without the lines that build or test the project itself.
    fn script(&self) -> String {
        let is_for_users = |line: &&str| !line.starts_with("cargo ") && !line.starts_with(".ci/");
        let checked = |line: &str| match line.split_once("# exits with ") {
            Some((command, status)) => format!("{command} && exit 9 || test $? = {status}"),
            None => line.to_owned(),
        };
        let mut lines = self.commands.lines().filter(is_for_users).map(checked);
        format!("{}\nprintf -- '{END_OF_BLOCK}'", lines.join("\n"))
    }

    fn shows(&self, printed: &str) -> bool {
        let Some(output) = self.output else {
            return true;
        };
        let line_pattern = |line: &str| match line.trim() {
            ELLIPSIS => "(?:.*\n)*".to_owned(),
            _ => line.split(ELLIPSIS).map(regex_lite::escape).join(".*") + "\n",
        };
        let pattern = format!("^{}$", output.lines().map(line_pattern).join(""));
        let printed = printed.lines().map(str::trim_end).join("\n") + "\n";
        Regex::new(&pattern).unwrap().is_match(&printed)
    }
}

#[test]
fn every_link_leads_to_its_file_and_heading() {
    let mut broken = Vec::new();
    for page in Page::all() {
        let astray = page.links().filter(|link| !page.has_target(link));
        broken.extend(astray.map(|link| format!("{}: {link}", page.path.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_commands_run_and_print_what_the_pages_show() {
    let pages = Page::all();
    let outdated: Vec<String> = pages.par_iter().flat_map(Page::outdated_examples).collect();
    assert!(outdated.is_empty(), "{}", outdated.join("\n"));
}
