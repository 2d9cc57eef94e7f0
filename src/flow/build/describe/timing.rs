//! A filter's highest clocks as its report gives them, and a warning for each that falls short.

use crate::error::Result;
use crate::flow::build::choose::Chosen;
use crate::flow::build::clock::clock_report;
use crate::flow::build::clock_remedy::clock_remedies;
use crate::flow::build::workshop::Workshop;
use crate::netlist::{Bottleneck, Module};
use crate::report::timing::{ClockReport, TimingReport};

const CAVEAT: &str = "An estimate from the netlists, by a model of nets that needs no placement. \
                      It is not the vendor's figure.";

pub(super) struct TimedFilter<'a> {
    pub workshop: &'a Workshop<'a>,
    pub chosen: &'a Chosen,
    pub axi: &'a Module,
}

impl TimedFilter<'_> {
    pub fn report(&self) -> TimingReport {
        let design = self.workshop.design;
        let timing = &self.chosen.timing;
        let hardware = &self.chosen.realised.hardware;
        let wrapper =
            hardware.wrapper_timing(self.axi, &design.target.device, design.interface.clock);
        // The wrapper is timed without the regions' modules.
        let wrapped = wrapper.slower(timing.clock.clone());
        let loader = timing.icap_clock.as_ref();
        TimingReport {
            aclk: clock_report(&timing.clock, design.interface.clock),
            basis: format!("{CAVEAT} {}", timing.basis),
            icap_clk: loader.map(|loader| clock_report(loader, design.target.port.clock)),
            axi: clock_report(&wrapped, design.interface.clock),
        }
    }

    pub fn warnings(&self, report: &TimingReport) -> Result<Vec<String>> {
        let mut warnings = Vec::new();
        if !report.aclk.met {
            warnings.push(self.slow_filter(&report.aclk)?);
        } else if !report.axi.met {
            warnings.push(slow_wrapper_warning(&report.axi));
        }
        let slow_loader = report.icap_clk.iter().filter(|clock| !clock.met);
        warnings.extend(slow_loader.map(slow_loader_warning));
        Ok(warnings)
    }

    fn slow_filter(&self, clock: &ClockReport) -> Result<String> {
        let highest = clock.max_clock_hertz;
        let mut remedies = clock_remedies(self.workshop, &self.chosen.realised, highest)?;
        if remedies.is_empty() {
            remedies.push(run_slower(clock));
        }
        Ok(warning("The filter", clock, &remedies))
    }
}

fn slow_wrapper_warning(clock: &ClockReport) -> String {
    let without = "use the filter without the wrapper".to_owned();
    warning(
        "The optional AXI wrapper",
        clock,
        &[without, run_slower(clock)],
    )
}

/// The circuit as it is, and not built anew.
fn run_slower(clock: &ClockReport) -> String {
    let highest = clock.max_clock_hertz;
    format!("run it at no more than {highest}, and its samples as much slower")
}

fn slow_loader_warning(clock: &ClockReport) -> String {
    let highest = clock.max_clock_hertz;
    let remedy = format!("run `icap_clk` at no more than {highest}, which makes the loads longer");
    warning("The ICAP's loader", clock, &[remedy])
}

fn warning(subject: &str, clock: &ClockReport, remedies: &[String]) -> String {
    let asked = clock.clock_hertz.megahertz();
    let highest = clock.max_clock_hertz;
    let ClockReport {
        critical_path,
        module,
        ..
    } = clock;
    let cause = cause_in_words(clock.cause);
    let remedies = remedies.join("; or ");
    format!(
        "{subject} is not expected to meet its clock of {asked} MHz: the estimate is {highest}. \
         The critical path, in `{module}`, is {critical_path}. {cause}. To meet the clock, {remedies}."
    )
}

fn cause_in_words(cause: Bottleneck) -> &'static str {
    match cause {
        Bottleneck::Logic => "Most of its delay is in levels of logic",
        Bottleneck::FanOut => "Most of its delay is in the fan-out of its nets",
        Bottleneck::CarryChain => "Most of its delay is in a carry chain",
        Bottleneck::Memory => "Most of its delay is in a memory or a shift register",
        Bottleneck::RatedDsp
        | Bottleneck::RatedBlockRam
        | Bottleneck::RatedShiftRegister
        | Bottleneck::RatedClockNetwork => "That is a limit of the part, which no pipeline lifts",
    }
}
