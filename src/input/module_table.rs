//! Module tables: CSV with `name,first,last,area,dsp`, or `modes` in place of `first,last`.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;

use crate::error::{Result, nearest, quoted};
use crate::ids::ModeId;
use crate::input::text::{Cell, Decimal, Source, Table, parse_number};
use crate::model::module_table::{Module, Problem};

const MAX_MODES: u32 = 2000;
const MAX_MODULES: usize = 200_000;
const MAX_AREA: u32 = 100_000_000;
/// Modules × their modes, and modules of the busiest mode × modes.
const MAX_USES: usize = 4_000_000;
const COLUMNS: [&str; 6] = ["name", "first", "last", "modes", "area", "dsp"];

/// Reads a module table. With `cyclic` the last mode leads to the first, and a run may wrap round.
///
/// # Errors
/// If the file cannot be read, or a row is invalid.
pub fn read_module_table(path: &Path, cyclic: bool) -> Result<Problem> {
    parse(&Source::read(path)?, cyclic)
}

fn heading(cell: &Cell) -> String {
    let word = cell
        .text
        .trim_start_matches(['#', ' '])
        .split(['(', '['])
        .next()
        .unwrap_or("");
    word.trim().to_lowercase()
}

struct Reader<'a> {
    source: &'a Source,
    header: Vec<String>,
}

impl Reader<'_> {
    fn cell<'r>(&self, row: &'r [Cell], column: &str) -> Option<&'r Cell> {
        row.get(self.header.iter().position(|name| name == column)?)
            .filter(|cell| !cell.text.is_empty())
    }

    fn need<'r>(&self, row: &'r [Cell], column: &str) -> Result<&'r Cell> {
        let missing = || {
            self.source
                .error(row[0].offset, format!("this row has no `{column}`"))
                .help("fill it in, or remove the row")
        };
        self.cell(row, column).ok_or_else(missing)
    }

    fn whole(
        &self,
        column: &str,
        text: &str,
        offset: usize,
        range: RangeInclusive<u32>,
    ) -> Result<u32> {
        let readings = [Decimal::Point, Decimal::Comma]
            .map(|mark| parse_number(text, mark).filter(|value| value.fract() == 0.0));
        let value = match readings {
            [Some(a), Some(b)] if a != b => None,
            // `1.500` is more likely a fraction than fifteen hundred.
            [None, Some(_)] if text.contains('.') => None,
            [a, b] => a.or(b),
        };
        let valid = value
            .filter(|value| (f64::from(*range.start())..=f64::from(*range.end())).contains(value));
        valid.map(|value| value as u32).ok_or_else(|| {
            let remedy = format!(
                "write a whole number from {} to {}, without separators",
                range.start(),
                range.end()
            );
            self.source
                .error(offset, format!("`{column}` cannot be {}", quoted(text)))
                .help(remedy)
        })
    }

    fn number(&self, row: &[Cell], column: &str, range: RangeInclusive<u32>) -> Result<u32> {
        let cell = self.need(row, column)?;
        self.whole(column, &cell.text, cell.offset, range)
    }

    /// Runs of modes, as typed: from 1, ends included, and perhaps wrapping.
    fn runs(&self, row: &[Cell], cyclic: bool) -> Result<Vec<(u32, u32)>> {
        let mut runs = Vec::new();
        let listed = self.cell(row, "modes");
        if let Some(cell) = listed {
            if self.cell(row, "first").or(self.cell(row, "last")).is_some() {
                return Err(self
                    .source
                    .error(cell.offset, "this row has both `modes` and `first,last`")
                    .help("keep one of them"));
            }
            for word in cell
                .text
                .split([' ', ',', ';'])
                .filter(|word| !word.is_empty())
            {
                let (first, last) = word
                    .split_once('-')
                    .filter(|run| !run.0.is_empty())
                    .unwrap_or((word, word));
                let [first, last] =
                    [first, last].map(|end| self.whole("modes", end, cell.offset, 1..=MAX_MODES));
                runs.push((first?, last?));
            }
        }
        if runs.is_empty() {
            if !self.header.iter().any(|name| name == "first") {
                return Err(self
                    .source
                    .error(row[0].offset, "this row has no `modes`")
                    .help("list them, like `1 2 5`"));
            }
            runs.push((
                self.number(row, "first", 1..=MAX_MODES)?,
                self.number(row, "last", 1..=MAX_MODES)?,
            ));
        }
        match runs.iter().find(|run| run.1 < run.0 && !cyclic) {
            Some((first, last)) => {
                let at = listed.or(self.cell(row, "last")).unwrap_or(&row[0]).offset;
                let cause = format!("`last` ({last}) is before `first` ({first})");
                Err(self
                    .source
                    .error(at, cause)
                    .help("swap them, or add --cyclic if the run wraps round"))
            }
            None => Ok(runs),
        }
    }
}

fn find_header<'a>(source: &'a Source, table: &Table) -> Result<(Reader<'a>, usize)> {
    const LAYOUT: &str = "start with the row `name,first,last,area,dsp`, then one module a row";
    let known = |row: &Vec<Cell>| {
        row.iter()
            .filter(|cell| COLUMNS.contains(&heading(cell).as_str()))
            .count()
    };
    let Some(position) = table.rows.iter().position(|row| known(row) >= 2) else {
        return Err(source
            .error(
                0,
                if table.rows.is_empty() {
                    "the table is empty"
                } else {
                    "the table has no header row"
                },
            )
            .help(LAYOUT));
    };
    let row = &table.rows[position];
    let header: Vec<String> = row.iter().map(heading).collect();
    for (index, (name, cell)) in header.iter().zip(row).enumerate() {
        let near = nearest(name, COLUMNS, 1).concat();
        if *name == near && header[..index].contains(name) {
            return Err(source
                .error(cell.offset, format!("the column `{name}` is there twice"))
                .help("remove one"));
        }
        // Other columns are the user's own, but a misspelt `dsp` must not pass for one.
        if !header.contains(&near)
            && (strsim::damerau_levenshtein(name, &near) == 1 || name.starts_with("dsp"))
        {
            return Err(source
                .error(
                    cell.offset,
                    format!("unknown column {}", quoted(&cell.text)),
                )
                .help(format!("did you mean `{near}`?")));
        }
    }
    let has = |column: &str| header.iter().any(|name| name == column);
    let needed: &[&str] = if has("modes") {
        &["name", "area"]
    } else {
        &["name", "first", "last", "area"]
    };
    match needed.iter().find(|column| !has(column)) {
        Some(column) => Err(source
            .error(
                row[0].offset,
                format!("the header has no column `{column}`"),
            )
            .help(LAYOUT)),
        None => Ok((Reader { source, header }, position)),
    }
}

fn parse(source: &Source, cyclic: bool) -> Result<Problem> {
    let table = Table::read(source, true)?;
    let (reader, position) = find_header(source, &table)?;
    let is_comment = |row: &[Cell]| {
        row[0].text.starts_with('#') && !reader.cell(row, "area").is_some_and(Cell::is_number)
    };
    let is_header = |row: &[Cell]| row.iter().map(heading).eq(reader.header.iter().cloned());
    let rows: Vec<&Vec<Cell>> = table.rows[position + 1..]
        .iter()
        .filter(|row| !is_comment(row) && !is_header(row))
        .collect();
    if rows.is_empty() || rows.len() > MAX_MODULES {
        let cause = if rows.is_empty() {
            "the table is empty".to_owned()
        } else {
            format!("the table has {} modules", rows.len())
        };
        return Err(source
            .error(table.rows[position][0].offset, cause)
            .help(format!("list 1 to {MAX_MODULES} modules under the header")));
    }
    let area = |row: &[Cell]| {
        reader
            .number(row, "area", 0..=u32::MAX)
            .map_or(0, u64::from)
    };
    if let [others @ .., last] = &rows[..]
        && last.iter().any(Cell::is_total)
        && area(last) == others.iter().map(|row| area(row)).sum::<u64>()
    {
        return Err(source
            .error(last[0].offset, "this looks like a row of sums")
            .help("remove it, or rename it if it is a module"));
    }
    let runs = rows
        .iter()
        .map(|row| reader.runs(row, cyclic))
        .collect::<Result<Vec<_>>>()?;
    let count = runs
        .iter()
        .flatten()
        .map(|run| run.0.max(run.1))
        .max()
        .unwrap_or(1);
    let mut names = BTreeSet::new();
    let mut modules = index_vec::IndexVec::new();
    let mut live = vec![0; count as usize];
    for (row, runs) in rows.into_iter().zip(runs) {
        if let Some(extra) = row.get(reader.header.len()) {
            return Err(source
                .error(extra.offset, "this row has more cells than the header")
                .help("put quotes round a cell that holds the delimiter"));
        }
        let name = reader.need(row, "name")?;
        if !names.insert(&name.text) {
            return Err(source
                .error(
                    name.offset,
                    format!("duplicate name {}", quoted(&name.text)),
                )
                .help("give each module one row and its own name"));
        }
        let span = |(first, last): (u32, u32)| {
            (first - 1..if last < first { last + count } else { last }).map(|mode| mode % count)
        };
        let modes: BTreeSet<ModeId> = runs
            .into_iter()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .flat_map(span)
            .map(|mode| ModeId::new(mode as usize))
            .collect();
        modes.iter().for_each(|mode| live[mode.index()] += 1);
        if modes
            .iter()
            .any(|mode| live[mode.index()] * live.len() > MAX_USES)
        {
            return Err(source
                .error(
                    name.offset,
                    format!("regions × modes would be over {MAX_USES}"),
                )
                .help("split the table"));
        }
        let dsp = reader
            .cell(row, "dsp")
            .map(|_| reader.number(row, "dsp", 0..=1_000_000))
            .transpose()?
            .filter(|&blocks| blocks > 0);
        modules.push(Module {
            name: name.text.clone(),
            modes: modes.into_iter().collect(),
            area: reader.number(row, "area", 0..=MAX_AREA)?,
            dsp,
        });
    }
    Ok(Problem {
        cyclic,
        ..Problem::new(modules, count as usize)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    type Row = (Vec<usize>, u32, Option<u32>);

    fn read(text: &str, cyclic: bool) -> Result<Vec<Row>> {
        let problem = parse(&Source::new("t.csv", text), cyclic)?;
        Ok(problem
            .modules
            .iter()
            .map(|module| {
                (
                    module.modes.iter().map(|mode| mode.index()).collect(),
                    module.area,
                    module.dsp,
                )
            })
            .collect())
    }

    #[test]
    fn spreadsheet_forms_give_the_same_table() {
        for text in [
            "name,first,last,area,dsp\na,1,2,1500,3\nb,3,3,7,\n",
            "My modules, rev 2\n\nName;First;Last;Area (slices);DSP\r\n\"a\";1;2;1500,0;3\r\n;;;;\r\nb;3;3;7;0\r\n",
            "area\tmodes\tname\tnote\tdsp\n1 500\t2 1\ta\tbig\t3\n7\t3\tb\n",
            "name modes area dsp\na 1-2 1500 3\n# spare\nb 3 7\n",
        ] {
            assert_eq!(
                read(text, false).unwrap(),
                [(vec![0, 1], 1500, Some(3)), (vec![2], 7, None)],
                "{text}"
            );
        }
        assert_eq!(
            read("name,first,last,area\na,4,1,5\n", true).unwrap()[0].0,
            [0, 3]
        );
    }

    #[test]
    fn each_mistake_names_its_place_and_cause() {
        for (rows, message) in [
            ("", "t.csv:1:1: the table is empty"),
            ("a,1,1,5\na,2,2,5", "t.csv:3:1: duplicate name `a`"),
            ("a,3,2,5", "t.csv:2:5: `last` (2) is before `first` (3)"),
            ("a,1,2,-5", "t.csv:2:7: `area` cannot be `-5`"),
            ("a,1,2,1e30", "t.csv:2:7: `area` cannot be `1e30`"),
            ("a,1,2,1.500", "t.csv:2:7: `area` cannot be `1.500`"),
            (
                "a,1,1,5\nb,2,2,4\nTotal,3,3,9",
                "t.csv:4:1: this looks like a row of sums",
            ),
            ("a,0,2,5", "t.csv:2:3: `first` cannot be `0`"),
            (
                "a,1,2,1,500",
                "t.csv:2:9: this row has more cells than the header",
            ),
        ] {
            assert_eq!(
                read(&format!("name,first,last,area\n{rows}"), false)
                    .unwrap_err()
                    .to_string(),
                message
            );
        }
    }
}
