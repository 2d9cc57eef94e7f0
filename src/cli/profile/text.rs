//! A kernel's profile as people read it. Long tables are cut short; `--json` has every row.

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;

use crate::cli::terminal::{counted, table};
use crate::kernel::dsp::Pattern;
use crate::report::profile::{
    DspReport, EmittedDesign, KernelRtl, ParameterSet, Payoff, ProductReport, ProfileReport,
    SpecialisationReport, TuningPlan, VariableReport,
};
use crate::units::grouped;

const MOST_INPUTS: usize = 16;
const MOST_SETS: usize = 8;
/// A set with more is given by its first two.
const MOST_NAMES: usize = 5;

/// `folder` is where the RTL went.
pub(super) fn lines(report: &ProfileReport, folder: Option<&Path>) -> Vec<String> {
    let mut lines = input_lines(report);
    lines.extend(specialisation_lines(&report.specialisation));
    lines.extend(dsp_lines(&report.dsp, &report.multiplications));
    if let (Some(rtl), Some(folder)) = (&report.rtl, folder) {
        lines.push(rtl_line(rtl, folder));
    }
    lines.extend(report.design.as_ref().map(design_line));
    for warning in &report.warnings {
        lines.push(format!("Warning: {warning}."));
    }
    lines
}

fn input_lines(report: &ProfileReport) -> Vec<String> {
    let heading = format!(
        "{} on {}: {}, {} and {}.\n",
        report.kernel,
        report.device,
        counted(report.operations, "operation"),
        counted(report.states, "state variable"),
        counted(report.outputs.len(), "output"),
    );
    let shown = report.inputs.iter().take(MOST_INPUTS);
    let rows = shown.map(|input| input_row(input, report));
    let mut lines = vec![heading, table(&["input", "type", "changes"], rows)];
    if report.inputs.len() > MOST_INPUTS {
        lines.push(format!("  and {} more", report.inputs.len() - MOST_INPUTS));
    }
    lines
}

fn input_row(input: &VariableReport, report: &ProfileReport) -> Vec<String> {
    let name = match input.elements {
        1 => input.name.clone(),
        length => format!("{}[{length}]", input.name),
    };
    let changes = match (input.changes, report.calls, input.changes_per_call) {
        (Some(changes), Some(calls), _) => {
            format!("in {} of {}", grouped(changes), counted(calls, "call"))
        }
        (_, _, Some(share)) => format!("at {}", report.call_rate * share),
        (_, _, None) => "not stated".to_owned(),
    };
    let ty = match (input.fraction_bits, input.ty.bits) {
        (0, _) => input.ty.to_string(),
        (fraction_bits, bits) => {
            let template = if input.ty.signed {
                "ap_fixed"
            } else {
                "ap_ufixed"
            };
            format!("{template}<{bits},{}>", bits.offset() - fraction_bits)
        }
    };
    vec![name, ty, changes]
}

fn specialisation_lines(report: &SpecialisationReport) -> Vec<String> {
    let Some(best) = report.candidates.first() else {
        return vec!["\nNothing pays to specialise: that takes at least two inputs.".to_owned()];
    };
    let verdict = verdict(report, best);
    let original = counted(report.original_lut, "LUT");
    let mut lines = vec![
        format!(
            "\n{verdict}.\nAs it is, the kernel takes {original}, by Davidson's model. With these inputs built in:\n"
        ),
        set_table(&report.candidates),
        format!(
            "\nWays to load new values of {}, with the LUTs of the processor included:\n",
            names(best)
        ),
        plan_table(&best.plans),
    ];
    let without_icap = report.without_icap.iter();
    lines.extend(without_icap.map(|why| format!("\nNone uses the ICAP, since {why}.")));
    lines
}

fn verdict(report: &SpecialisationReport, best: &ParameterSet) -> String {
    match report.pays {
        Some(true) => {
            let gain = gain(best.payoff);
            format!(
                "Specialise on {}: the kernel then does {gain} more work for each LUT",
                names(best)
            )
        }
        Some(false) if report.candidates.iter().any(ParameterSet::saves_area) => {
            "Nothing pays to specialise: the sets that save area change too often".to_owned()
        }
        Some(false) => "Nothing pays to specialise: no set saves area".to_owned(),
        None => "Give --trace or --rate to learn whether specialising pays".to_owned(),
    }
}

fn set_table(sets: &[ParameterSet]) -> String {
    let header = [
        "parameters",
        "LUTs",
        "tunable",
        "Boolean ops",
        "frames",
        "gain",
        "break-even",
    ];
    table(&header, sets.iter().take(MOST_SETS).map(set_row))
}

fn set_row(set: &ParameterSet) -> Vec<String> {
    vec![
        names(set),
        grouped(set.lut),
        grouped(set.tunable_luts),
        grouped(set.boolean_operations),
        grouped(set.frames),
        gain(set.payoff),
        break_even(set.payoff),
    ]
}

fn plan_table(plans: &[TuningPlan]) -> String {
    let header = [
        "processor",
        "loader",
        "LUTs",
        "evaluation",
        "load",
        "gain",
        "break-even",
    ];
    let available = plans.iter().filter(|plan| plan.available);
    table(&header, available.map(plan_row))
}

fn plan_row(plan: &TuningPlan) -> Vec<String> {
    vec![
        plan.processor.to_string(),
        plan.loader.to_string(),
        grouped(plan.lut),
        plan.evaluation_time.to_string(),
        plan.load_time.to_string(),
        gain(plan.payoff),
        break_even(plan.payoff),
    ]
}

fn names(set: &ParameterSet) -> String {
    match &set.parameters[..] {
        [first, second, rest @ ..] if set.parameters.len() > MOST_NAMES => {
            format!("{first}, {second} and {} more", rest.len())
        }
        all => all.join(", "),
    }
}

fn gain(payoff: Payoff) -> String {
    match payoff.gain {
        Some(gain) => format!("{:.0}%", 100.0 * gain),
        None => "-".to_owned(),
    }
}

fn break_even(payoff: Payoff) -> String {
    match payoff.break_even {
        Some(interval) => interval.to_string(),
        None => "-".to_owned(),
    }
}

fn dsp_lines(report: &DspReport, products: &[ProductReport]) -> Vec<String> {
    if products.is_empty() {
        return vec!["\nThe kernel has no multiplications.".to_owned()];
    }
    let priority = format!(
        "\nBy priority, the products take {} of {} and {}, in Sinha's model.",
        report.priority.dsp,
        counted(report.budget, "DSP block"),
        counted(report.priority.lut, "LUT"),
    );
    vec![priority, ilp_line(report), pattern_table(products)]
}

fn ilp_line(report: &DspReport) -> String {
    let standing = if report.ilp.optimal {
        "optimal"
    } else {
        "not proven optimal"
    };
    match report.priority.lut.saturating_sub(report.ilp.lut) {
        0 => format!("The ILP, whose result is {standing}, does no better.\n"),
        saved => format!(
            "The ILP, whose result is {standing}, saves {} with {}; `--assign ilp` builds that.\n",
            counted(saved, "LUT"),
            counted(report.ilp.dsp, "DSP block"),
        ),
    }
}

fn pattern_table(products: &[ProductReport]) -> String {
    let header = [
        "pattern",
        "groups",
        "products",
        "as LUTs",
        "as DSPs",
        "by priority",
        "by ILP",
    ];
    let mut by_pattern: BTreeMap<Pattern, Vec<&ProductReport>> = BTreeMap::new();
    for product in products {
        by_pattern.entry(product.pattern).or_default().push(product);
    }
    let rows = by_pattern
        .iter()
        .map(|(&pattern, products)| pattern_row(pattern, products));
    table(&header, rows)
}

fn pattern_row(pattern: Pattern, products: &[&ProductReport]) -> Vec<String> {
    let total = |figure: fn(&ProductReport) -> u64| products.iter().copied().map(figure).sum();
    let groups = products.iter().map(|product| product.group).unique();
    vec![
        pattern.to_string(),
        groups.count().to_string(),
        grouped(products.len() as u64),
        grouped(total(|product| product.lut)),
        grouped(total(|product| product.dsp)),
        grouped(total(|product| product.on_dsp_by_priority.into())),
        grouped(total(|product| product.on_dsp_by_ilp.into())),
    ]
}

fn rtl_line(rtl: &KernelRtl, folder: &Path) -> String {
    let pace = match rtl.interval {
        1 => "clock".to_owned(),
        clocks => counted(clocks, "clock"),
    };
    format!(
        "\nWrote {}: about {} and {}, with a latency of {} and a call every {pace}.",
        folder.join(&rtl.files[0]).display(),
        counted(rtl.lut, "LUT"),
        counted(rtl.dsp, "DSP block"),
        counted(rtl.latency, "clock"),
    )
}

fn design_line(design: &EmittedDesign) -> String {
    let file = &design.file;
    let modes = counted(design.modes, "mode");
    let taps = counted(design.taps, "tap");
    format!("\nWrote {file}: {modes} of {taps}. Next:\n  modeweave explore {file} --out out")
}
