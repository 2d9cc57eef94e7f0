//! The filters in a table: in labelled rows, in titled columns, or in bare numbers.

use itertools::Itertools;

use super::body::{Body, is_labelled};
use super::clutter::without_clutter;
use super::label::split_label;
use super::leader::without_leader;
use super::marks::{decimal_mark, role_of_commas};
use crate::error::Result;
use crate::input::taps::evidence::{Candidate, Doubt, Finding, Setting, weigh};
use crate::input::taps::hints::{Hints, SetLayout};
use crate::input::taps::numeral::{Numeral, WIDEST_WORD};
use crate::input::taps::orient::filters_in;
use crate::input::taps::radix::{Radix, is_word, radix_shown_by};
use crate::input::taps::set::{Fault, Tap, TapSet};
use crate::input::taps::strays::without_strays;
use crate::input::text::{Cell, DASHES, Decimal, Source, Table, parse_number, without_empty_tail};

/// Titles of a column that only counts the taps. pandas gives the first and the last.
const INDEX_TITLES: [&str; 11] = [
    "",
    "n",
    "i",
    "k",
    "#",
    "no",
    "nr",
    "idx",
    "index",
    "sample",
    "unnamed: 0",
];

/// Words stand beside an index and a few other forms of the same taps.
const MOST_COLUMNS_WITH_WORDS: usize = 16;

pub(in crate::input::taps) fn read(source: &Source, hints: Hints) -> Result<Vec<Finding>> {
    let plain = without_clutter(source)?;
    let table = Table::split(&plain, role_of_commas(&plain, hints)?)?;
    let grid = TapGrid::new(source, &table, hints)?;
    grid.refuse_sums()?;
    if grid.has_a_filter_after_each_label() {
        Ok(weigh(grid.labelled_rows()?, Setting::Table))
    } else if grid.has_a_filter_in_each_column() {
        Ok(weigh(grid.columns()?, Setting::Table))
    } else {
        let runs_on = table.delimiter == b',' && grid.is_one_wrapped_list(&plain.text);
        let layout = hints.layout.or(runs_on.then_some(SetLayout::Vector));
        Ok(Finding::certain(grid.bare_numbers(layout)?))
    }
}

struct TapGrid<'a> {
    source: &'a Source,
    hints: Hints,
    decimal: Decimal,
    /// At least one for each column.
    titles: Option<&'a [Cell]>,
    rows: Vec<&'a [Cell]>,
    /// The cells of the longest row.
    width: usize,
}

impl<'a> TapGrid<'a> {
    fn new(source: &'a Source, table: &'a Table, hints: Hints) -> Result<Self> {
        let Body { header, rows } = Body::find(source, table)?;
        let decimal = match hints.decimal {
            Some(stated) => stated,
            None => decimal_mark(source, rows.iter().copied().flatten(), table.delimiter)?,
        };
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        let titles = header.filter(|header| rows.len() > 1 && titles_columns(header, width, table));
        Ok(Self {
            source,
            hints,
            decimal,
            titles,
            rows,
            width,
        })
    }

    fn tap(&self, cell: &Cell) -> Result<Tap> {
        let numeral = Numeral::of_cell(self.source, cell);
        let magnitude = cell.text.strip_prefix(|c| c == '-' || DASHES.contains(&c));
        let (radix, digits) = match magnitude.unwrap_or(&cell.text).split_at_checked(2) {
            Some(("0x" | "0X", digits)) => (Radix::Hexadecimal, digits),
            Some(("0b", digits)) => (Radix::Binary, digits),
            _ => return numeral.decimal(self.decimal),
        };
        let word = numeral.with_text(digits);
        if magnitude.is_none() {
            return word.twos_complement(radix, self.hints.width);
        }
        let tap = word.twos_complement(radix, Some(WIDEST_WORD))?;
        Ok(Tap {
            value: -tap.value,
            ..tap
        })
    }

    fn taps(&self, cells: &[Cell]) -> Result<Vec<Tap>> {
        cells.iter().map(|cell| self.tap(cell)).collect()
    }

    fn refuse_sums(&self) -> Result<()> {
        match self.rows[..] {
            [_, .., [label, ..]] if label.is_total() => Err(self
                .source
                .error(label.offset, "this looks like a row of sums")
                .help("remove it, or rename it if it is a filter")),
            _ => Ok(()),
        }
    }

    fn has_labels(&self) -> bool {
        self.rows.first().is_some_and(|row| is_labelled(row))
    }

    /// But rows such as `h0, 5` each label one tap.
    fn has_a_filter_after_each_label(&self) -> bool {
        let labels_taps = self.rows.len() > 1 && self.rows.iter().all(|row| row.len() == 2);
        self.has_labels() && !labels_taps && self.hints.layout != Some(SetLayout::Columns)
    }

    fn labelled_rows(&self) -> Result<Vec<Candidate>> {
        let candidate = |row: &&[Cell]| {
            let taps = self.taps(&row[1..])?;
            split_label(self.source, &row[0], taps, self.decimal).map(Candidate::of_set)
        };
        self.rows.iter().map(candidate).collect()
    }

    fn has_a_filter_in_each_column(&self) -> bool {
        match self.hints.layout {
            Some(layout) => layout == SetLayout::Columns,
            None if self.width > 1 && self.titles.is_some() => true,
            None => self.first_column_names_taps() || self.has_a_column_of_words(),
        }
    }

    /// By labels, or by an index. An index without a title takes a tall table to be believed.
    fn first_column_names_taps(&self) -> bool {
        let is_tall = self.width > 1 && self.rows.len() > 2 && self.rows.len() >= self.width;
        self.has_labels() || self.is_titled_index(0) || (is_tall && self.counts_up(0))
    }

    fn is_titled_index(&self, column: usize) -> bool {
        let Some(titles) = self.titles else {
            return false;
        };
        let title = titles[column].text.to_lowercase();
        INDEX_TITLES.contains(&title.trim_end_matches('.')) && self.counts_up(column)
    }

    /// By ones, from 0 or from 1.
    fn counts_up(&self, column: usize) -> bool {
        let number_in = |row: &[Cell]| parse_number(&row.get(column)?.text, self.decimal);
        let counts_from = |first: u32| {
            let mut numbered = self.rows.iter().zip(first..);
            numbered.all(|(row, index)| number_in(row) == Some(index.into()))
        };
        counts_from(0) || counts_from(1)
    }

    /// A titled column without a digit.
    fn is_remark(&self, column: usize) -> bool {
        let mut cells = self.rows.iter().filter_map(|row| row.get(column));
        self.titles.is_some() && !cells.any(|cell| cell.text.contains(|c: char| c.is_ascii_digit()))
    }

    /// Beside others, which are mostly the same taps in decimal.
    fn has_a_column_of_words(&self) -> bool {
        let mut columns = 0..self.width;
        self.width > 1
            && self.rows.len() > self.width
            && columns.any(|at| self.radix_of(at) != Radix::Decimal)
    }

    fn radix_of(&self, column: usize) -> Radix {
        let cells = self.rows.iter().filter_map(|row| row.get(column));
        let words = cells.map(|cell| cell.text.as_str()).collect_vec();
        let are_words = self.width <= MOST_COLUMNS_WITH_WORDS
            && words.len() > 2
            && words
                .iter()
                .all(|word| is_word(word) && word.len() == words[0].len());
        match self.hints.radix {
            _ if !are_words => Radix::Decimal,
            Some(stated) => stated,
            None => radix_shown_by(&words, self.hints.width, false).unwrap_or(Radix::Decimal),
        }
    }

    fn columns(&self) -> Result<Vec<Candidate>> {
        let first = usize::from(self.first_column_names_taps());
        let mut sets: Vec<Candidate> = (first..self.width)
            .filter(|&column| !self.is_titled_index(column) && !self.is_remark(column))
            .map(|column| self.column(column))
            .try_collect()?;
        sets.retain(|set| set.fault.is_some() || !set.filters[0].is_empty());
        if sets.iter().all(|set| set.doubt.is_some()) {
            sets.iter_mut().for_each(|set| set.doubt = None);
        }
        // The title of a lone column says what it holds, like `h`; the file's name is a better one.
        if let [only] = &mut sets[..] {
            only.name = None;
        }
        Ok(sets)
    }

    /// A column may end before the others do, but may have no gaps.
    fn column(&self, column: usize) -> Result<Candidate> {
        let cells = self.rows.iter().map(|row| cell_or_blank(row, column));
        let title = self.titles.map(|titles| titles[column].text.clone());
        let name = title.filter(|title| !title.is_empty());
        let cells = without_empty_tail(cells.collect());
        let radix = self.radix_of(column);
        if radix == Radix::Decimal {
            return Ok(Candidate::of_set(TapSet {
                name,
                taps: self.taps(&cells)?,
            }));
        }
        let mut candidate = Candidate::new(name, cells[0].offset, Vec::new());
        candidate.doubt = Some(Doubt::Words);
        let word =
            |cell| Numeral::of_cell(self.source, cell).twos_complement(radix, self.hints.width);
        match cells.iter().map(word).try_collect() {
            Ok(taps) => candidate.filters.push(taps),
            Err(error) => candidate.fail(error),
        }
        Ok(candidate)
    }

    /// A comma at the end of every line but the last says that the list goes on. If the last has
    /// one too, a full rectangle is a table.
    fn is_one_wrapped_list(&self, text: &str) -> bool {
        let lines = text
            .lines()
            .filter(|line| line.contains(|c: char| c.is_ascii_digit()));
        let lines: Vec<&str> = lines.map(str::trim_end).collect();
        let [earlier @ .., last] = &lines[..] else {
            return false;
        };
        let goes_on = |line: &&str| line.ends_with(',') && !line.ends_with(",,");
        !earlier.is_empty()
            && earlier.iter().all(goes_on)
            && !(last.ends_with(',') && self.is_full_rectangle())
    }

    fn is_full_rectangle(&self) -> bool {
        let filled = |row: &[Cell]| row.iter().filter(|cell| !cell.text.is_empty()).count();
        self.rows.iter().all(|row| filled(row) == self.width)
    }

    fn bare_numbers(&self, layout: Option<SetLayout>) -> Result<Vec<TapSet>> {
        let start = self.rows.first().map_or(0, |row| row[0].offset);
        let mut rows = self.rows.iter().map(|row| self.taps(row)).try_collect()?;
        if self.hints.layout.is_none() && self.hints.sets.is_none() {
            rows = without_leader(self.source, rows)?;
        }
        let mut filters =
            filters_in(rows, layout).map_err(|error| error.at(self.source.place(start)))?;
        if self.hints.layout.is_none() {
            let placed = |fault: Fault| fault.error.at(self.source.place(fault.offset));
            filters = without_strays(filters).map_err(placed)?;
        }
        Ok(filters.into_iter().map(TapSet::unnamed).collect())
    }
}

/// A header may also title empty columns at the right, but a long one may be a mere sentence.
fn titles_columns(header: &[Cell], columns: usize, table: &Table) -> bool {
    let may_be_sentence = table.delimiter == b' ' || header[0].text.contains(' ');
    header.len() == columns || (header.len() > columns && !may_be_sentence)
}

/// The blank is placed at the row's last cell.
fn cell_or_blank(row: &[Cell], column: usize) -> Cell {
    row.get(column).cloned().unwrap_or_else(|| Cell {
        text: String::new(),
        offset: row[row.len() - 1].offset,
    })
}
