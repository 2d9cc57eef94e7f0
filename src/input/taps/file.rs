//! All that a coefficient file holds, and the choice among its sets. Every list that was found has
//! a number, by which the user can take it even if we would not.

use itertools::Itertools;

use super::complex::{from_interleaved, is_complex};
use super::disguised::unmask;
use super::evidence::{Doubt, Finding, ONLY_FIR};
use super::hints::{Hints, SetLayout};
use super::set::{Fault, Tap, TapSet};
use super::shape::{are_phases, is_like_a_first_half};
use crate::error::{Error, Result, quoted};
use crate::input::text::Source;
use crate::units::{counted, some_listed};

/// How many of a file's sets a message names.
const MAX_NAMED: usize = 12;
/// And how many things it says of them.
const MAX_REMARKS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct TapFile {
    /// Its text is empty if the file is binary.
    pub source: Source,
    /// At least one, and no set is empty.
    findings: Vec<Finding>,
}

/// A set that is to be used, and its number in the file.
#[derive(Clone, Debug)]
pub(crate) struct Chosen {
    pub number: usize,
    pub set: TapSet,
}

impl TapFile {
    pub(in crate::input) fn of_sets(
        source: Source,
        sets: Vec<TapSet>,
        hints: Hints,
    ) -> Result<Self> {
        Self::new(source, Finding::certain(sets), hints)
    }

    pub(super) fn new(source: Source, mut findings: Vec<Finding>, hints: Hints) -> Result<Self> {
        let is_empty =
            |finding: &Finding| finding.set.as_ref().is_ok_and(|set| set.taps.is_empty());
        if findings.is_empty() || findings.iter().any(is_empty) {
            let error = source.error(0, "there are no coefficients here");
            return Err(error.help("list the taps as numbers, one a line or between commas"));
        }
        for finding in &mut findings {
            if let Ok(set) = &mut finding.set
                && let Err(fault) = finish(&mut set.taps, hints)
            {
                finding.set = Err(fault);
            }
            if hints.layout == Some(SetLayout::Complex) {
                finding.doubt.take_if(|doubt| *doubt == Doubt::Complex);
            }
        }
        let mut file = Self { source, findings };
        if let Some(count) = hints.sets {
            file.cut_into(count)?;
        }
        Ok(file)
    }

    fn cut_into(&mut self, count: usize) -> Result<()> {
        let found = match &self.evident()?[..] {
            all if all.len() == count => return Ok(()),
            [Chosen { set, .. }] if set.taps.len().is_multiple_of(count) => {
                let parts = set.taps.chunks(set.taps.len() / count);
                let sets = parts.map(<[Tap]>::to_vec).map(TapSet::unnamed);
                self.findings = Finding::certain(sets.collect());
                return Ok(());
            }
            [only] => counted(only.set.taps.len(), "tap"),
            several => format!("the file's {} sets", several.len()),
        };
        let cause = format!("{found} cannot make {count} equal sets");
        Err(self.error(
            0,
            Error::bad_input(cause).help("correct `sets`, or leave it out"),
        ))
    }

    /// A binary file has no lines to point at.
    fn error(&self, offset: usize, error: Error) -> Error {
        if self.source.text.is_empty() {
            error.context(self.source.path.display())
        } else {
            error.at(self.source.place(offset))
        }
    }

    fn take(&self, numbers: impl Iterator<Item = usize>) -> Result<Vec<Chosen>> {
        let chosen = |number: usize| match &self.findings[number].set {
            Ok(set) => Ok(Chosen {
                number,
                set: set.clone(),
            }),
            Err(fault) => Err(self.error(fault.offset, fault.error.clone())),
        };
        numbers.map(chosen).collect()
    }

    /// The sets that are taps on evidence: at least one, or else the question which to take.
    pub fn evident(&self) -> Result<Vec<Chosen>> {
        let sets = self.take(self.findings.iter().positions(|it| it.doubt.is_none()))?;
        if sets.is_empty() {
            return Err(self.question());
        }
        Ok(sets)
    }

    /// The set of this name, or each row of the matrix of this name. Letter case is free.
    pub fn named(&self, name: &str) -> Option<Result<Vec<Chosen>>> {
        let is_named = |it: &&Finding| {
            it.variable
                .as_ref()
                .is_some_and(|own| own.eq_ignore_ascii_case(name))
        };
        let namesakes = self.findings.iter().filter(is_named);
        let best = namesakes.min_by_key(|it| it.doubt.is_some())?;
        let is_of_it = |it: &Finding| it.offset == best.offset && it.variable == best.variable;
        Some(self.take(self.findings.iter().positions(is_of_it)))
    }

    /// What the user's `set` asks for, by its number or else by its name.
    pub fn chosen(&self, set: &str) -> Result<Vec<Chosen>> {
        if let Some(number) = set
            .parse()
            .ok()
            .filter(|&number| number < self.findings.len())
        {
            return self.take([number].into_iter());
        }
        self.named(set).unwrap_or_else(|| {
            let cause = format!("{} has no set {}", self.source.path.display(), quoted(set));
            Err(Error::bad_input(cause)
                .help(format!("sets count from 0: write {}", self.choices())))
        })
    }

    /// Of all its sets, evident or not.
    pub fn count(&self) -> usize {
        self.findings.len()
    }

    /// As `0 to 1, or one of tx, rx`.
    pub fn choices(&self) -> String {
        let numbers = format!("0 to {}", self.findings.len() - 1);
        let names = self.findings.iter().filter_map(|it| it.variable.as_deref());
        match names.unique().take(MAX_NAMED).join(", ") {
            names if names.is_empty() => numbers,
            names => format!("{numbers}, or one of {names}"),
        }
    }

    /// The title of each list that is passed over, but only one for a matrix.
    fn passed_over(&self) -> impl Iterator<Item = (&Doubt, String)> {
        let numbered = self.findings.iter().enumerate();
        let variables = numbered.dedup_by(|(_, one), (_, next)| one.offset == next.offset);
        variables.filter_map(|(number, finding)| {
            let title = title(number, finding.variable.as_deref());
            Some((finding.doubt.as_ref()?, title))
        })
    }

    fn titles_with(&self, doubt: &Doubt) -> Vec<String> {
        let with_it = self.passed_over().filter(|&(own, _)| own == doubt);
        with_it.map(|(_, title)| title).collect()
    }

    /// A sentence on each reason for passing lists over.
    fn doubts(&self, is_told: impl Fn(&Doubt) -> bool) -> Vec<String> {
        let all = self.passed_over().map(|(doubt, _)| doubt).unique();
        let sentence = |doubt: &Doubt| {
            let titles = self.titles_with(doubt);
            let verb = if titles.len() == 1 { "is" } else { "are" };
            format!("{} {verb} {}", some_listed(&titles), doubt.reason())
        };
        let told = all.filter(|doubt| is_told(doubt));
        told.take(MAX_REMARKS).map(sentence).collect()
    }

    fn question(&self) -> Error {
        let last_with = |doubt| {
            self.findings
                .iter()
                .rfind(|it| it.doubt.as_ref() == Some(&doubt))
        };
        let (finding, cause, remedy) = if let Some(finding) = last_with(Doubt::Recursive) {
            let lists = some_listed(&self.titles_with(&Doubt::Recursive));
            let cause = format!("this is an IIR filter, in {lists}");
            (
                finding,
                cause,
                format!("{ONLY_FIR}. To take a list all the same, name it with `set` or --set"),
            )
        } else if let Some(finding) = last_with(Doubt::Complex) {
            if let Err(fault) = &finding.set {
                return self.error(fault.offset, fault.error.clone());
            }
            let lists = some_listed(&self.titles_with(&Doubt::Complex));
            let remedy = "if real and imaginary parts take turns, say so with `layout: complex` \
                          on the mode, or --layout";
            (
                finding,
                format!("{lists} may be complex taps"),
                remedy.to_owned(),
            )
        } else {
            let mut doubts = self.doubts(|doubt| !doubt.goes_without_saying());
            if doubts.is_empty() {
                doubts = self.doubts(|_| true);
            }
            let cause = format!("no list here is evidently taps: {}", doubts.join("; "));
            let remedy = "if one of these is the taps, give its name or number with the mode's \
                          `set` key, or --set";
            let finding = last_with(Doubt::NoEvidence).unwrap_or(&self.findings[0]);
            (finding, cause, remedy.to_owned())
        };
        self.error(finding.offset, Error::bad_input(cause).help(remedy))
    }

    /// What to tell a user who left the choice to us.
    pub fn note_on_the_rest(&self) -> Option<String> {
        let doubts = self.doubts(|doubt| !doubt.goes_without_saying());
        let file = self.file_name();
        (!doubts.is_empty()).then(|| {
            format!(
                "In {file}, {}. To take a list that was passed over, name it with `set` or --set.",
                doubts.join("; ")
            )
        })
    }

    /// Where the taps are as the file has them, but may not be the whole filter.
    pub fn notes_on(&self, chosen: &[Chosen]) -> Vec<String> {
        let file = self.file_name();
        let rows = chosen.iter().map(|one| one.set.values()).collect_vec();
        if rows.len() > 1 && are_phases(&rows) {
            return vec![format!(
                "The sets of {file} look like the phases of one filter, and each is taken as a filter of its own."
            )];
        }
        let halves = chosen
            .iter()
            .zip(&rows)
            .filter(|(one, values)| is_like_a_first_half(values) && !is_complex(&one.set.taps));
        let title = |(half, _): (&Chosen, _)| title(half.number, half.set.name.as_deref());
        let titles = halves.map(title).collect_vec();
        let lists = some_listed(&titles);
        let remark = match titles.len() {
            0 => return Vec::new(),
            1 => "grows towards its end. If it is half of a symmetric filter",
            _ => "grow towards their ends. If each is half of a symmetric filter",
        };
        vec![format!("In {file}, {lists} {remark}, give the whole.")]
    }

    pub fn file_name(&self) -> String {
        let name = self.source.path.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }
}

/// What holds for the taps of every kind of file.
fn finish(taps: &mut Vec<Tap>, hints: Hints) -> Result<(), Fault> {
    if !is_complex(taps) {
        unmask(taps, hints.width)?;
    }
    if hints.layout == Some(SetLayout::Complex) {
        *taps = from_interleaved(taps)?;
    }
    Ok(())
}

fn title(number: usize, name: Option<&str>) -> String {
    match name {
        Some(name) => format!("set {number} ({})", quoted(name)),
        None => format!("set {number}"),
    }
}
