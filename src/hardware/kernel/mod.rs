//! A C kernel's module.

mod datapath;
mod names;

pub(crate) use datapath::kernel_hardware;
