//! Shares a device's DSP blocks out among a kernel's multiplications, by both methods.

use std::collections::BTreeSet;

use super::options::ProfileOptions;
use crate::budget::Stop;
use crate::device::Device;
use crate::error::{Error, Result};
use crate::kernel::dsp::{
    AssignMethod, DspAssignment, PricedProduct, by_ilp, by_priority, priced_products,
};
use crate::kernel::{Kernel, ValueId};
use crate::report::profile::{AssignmentReport, DspReport, ProductReport};

pub(super) struct DspShares {
    products: Vec<PricedProduct>,
    budget: u64,
    chosen: AssignMethod,
    priority: DspAssignment,
    ilp: DspAssignment,
    ilp_stop: Stop,
}

impl DspShares {
    pub fn new(kernel: &Kernel, device: &Device, options: &ProfileOptions) -> Result<Self> {
        let available = device.usable().dsp;
        let budget = options.dsp_budget.unwrap_or(available);
        if budget > available {
            let cause = format!("{} has {available} DSP blocks, not {budget}", device.part);
            return Err(Error::unmet(cause).help("lower --dsp, or name a larger --device"));
        }
        let products = priced_products(kernel, device.family.dsp);
        let priority = by_priority(&products, budget);
        let (ilp, ilp_stop) = by_ilp(&products, budget)?;
        Ok(Self {
            products,
            budget,
            chosen: options.assign,
            priority,
            ilp,
            ilp_stop,
        })
    }

    /// The products that the chosen method gives blocks.
    pub fn on_dsp(&self) -> &BTreeSet<ValueId> {
        match self.chosen {
            AssignMethod::Priority => &self.priority.on_dsp,
            AssignMethod::Ilp => &self.ilp.on_dsp,
        }
    }

    pub fn report(&self) -> DspReport {
        DspReport {
            budget: self.budget,
            assign: self.chosen,
            priority: self.assignment_report(&self.priority),
            ilp: self.assignment_report(&self.ilp),
        }
    }

    fn assignment_report(&self, assignment: &DspAssignment) -> AssignmentReport {
        AssignmentReport {
            dsp: assignment.blocks,
            mapped: assignment.on_dsp.len(),
            lut: assignment.lut,
            optimal: self.ilp_stop == Stop::Proven && assignment.lut == self.ilp.lut,
        }
    }

    pub fn product_reports(&self, kernel: &Kernel) -> Vec<ProductReport> {
        let report = |product| self.product_report(kernel, product);
        self.products.iter().map(report).collect()
    }

    fn product_report(&self, kernel: &Kernel, product: &PricedProduct) -> ProductReport {
        let multiplication = product.multiplication;
        ProductReport {
            line: kernel[product.value].line,
            pattern: product.pattern,
            group: product.group,
            widths: [multiplication.left.bits(), multiplication.right.bits()],
            constant: multiplication.right.constant(),
            lut: product.lut,
            dsp: product.blocks,
            on_dsp_by_priority: self.priority.on_dsp.contains(&product.value),
            on_dsp_by_ilp: self.ilp.on_dsp.contains(&product.value),
        }
    }
}
