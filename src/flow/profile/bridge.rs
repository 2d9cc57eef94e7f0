//! From a FIR kernel and its trace to a bank of modes: one for each setting of the slow inputs.

use std::collections::HashSet;

use crate::error::{Error, Result, quoted};
use crate::kernel::{Activity, Bank, Kernel, Trace, recognise};
use crate::model::MAX_MODES;

/// The signal is the variable that changes most.
pub(super) fn bank(kernel: &Kernel, trace: &Trace<'_>, activity: &Activity) -> Result<Bank> {
    let variables = kernel.variables();
    let rate = |variable: usize| activity.per_call(&[variable]);
    let signal = (0..variables.len())
        .rev()
        .max_by(|&a, &b| rate(a).total_cmp(&rate(b)))
        .expect("a trace names an input");
    let mut samples = variables[signal].1.clone();
    if let Some((_, (name, _))) = variables
        .iter()
        .enumerate()
        .find(|(at, variable)| *at != signal && !trace.gives(variable.1[0]))
    {
        return Err(
            Error::bad_input(format!("the trace does not give {}", quoted(name)))
                .help("add a column for every coefficient"),
        );
    }
    let mut is_sample = vec![false; kernel.inputs.len()];
    samples.iter().for_each(|&input| is_sample[input] = true);
    let (mut settings, mut seen, mut ends, mut moves_down) =
        (Vec::new(), HashSet::new(), (0, 0), 0_i64);
    trace.each_row(|row| {
        // A window of samples slides towards its older end.
        if let [first, second, ..] = samples[..] {
            moves_down +=
                i64::from(row.values[first] == ends.1) - i64::from(row.values[second] == ends.0);
            ends = (row.values[first], row.values[second]);
        }
        if row.index == 0 || row.changed.iter().any(|&input| !is_sample[input]) {
            let setting: Vec<i128> = row
                .values
                .iter()
                .zip(&is_sample)
                .map(|(&value, &is_sample)| if is_sample { 0 } else { value })
                .collect();
            settings.extend(seen.insert(setting.clone()).then_some(setting));
        }
        if settings.len() > MAX_MODES {
            let cause = format!(
                "the inputs other than {} take over {MAX_MODES} settings",
                quoted(&variables[signal].0)
            );
            return Err(Error::unmet(cause).help(
                "a filter that is retuned so freely wants `architecture: dsp` with `reload: true`",
            ));
        }
        Ok(())
    })?;
    if moves_down > 0 {
        samples.reverse();
    }
    recognise(kernel, &samples, &settings)
}
