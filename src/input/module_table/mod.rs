//! Module tables, from CSV or from a caller's values. Both pass through `rules`.

mod csv;
mod header;
mod row;
mod rules;
#[cfg(test)]
mod tests;
mod values;

pub use csv::read_module_table;
pub use values::ModuleRow;
