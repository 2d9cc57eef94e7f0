//! What a module needs, from Vivado's `report_utilization` or Yosys's `stat -json`.

mod counts;
mod file;
mod vivado;
mod yosys;

pub(crate) use file::read_utilisation;
pub(crate) use yosys::parse_yosys_stat;
