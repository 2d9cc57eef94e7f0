//! What a script offers the filter, step by step.

use index_vec::IndexVec;

use crate::ids::id;

id! {
    /// A line of the script, from 0, as the trace names it.
    ScriptStepId
}

pub(in crate::verify) type Script = IndexVec<ScriptStepId, ScriptStep>;

/// It lasts until its offers are taken, or one clock if it has none.
#[derive(Clone, Debug, Default)]
pub(in crate::verify) struct ScriptStep {
    pub reset: bool,
    /// A word for the configuration port, which need not be a mode's.
    pub mode_code: Option<u16>,
    /// One for each channel.
    pub samples: Option<Vec<i64>>,
    pub reload: Option<ReloadWord>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::verify) struct ReloadWord {
    pub tap: i64,
    /// It ends its packet.
    pub is_last: bool,
}
