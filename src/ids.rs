//! Positions in the tables that stages hand to each other, each a type of its own.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("input limits keep tables small"))
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

id! {
    /// A mode, from 0. Module tables count from 1; `spec` converts, once.
    ModeId
}
id! {
    /// A module, in the order of its table.
    ModuleId
}
id! {
    /// A reconfigurable region.
    RegionId
}
