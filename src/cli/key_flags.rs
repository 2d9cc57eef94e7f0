//! Flags that stand for keys of a YAML file.

/// Flags that set the top-level key of the same name. `spec` checks their values, as it does the file's.
macro_rules! key_flags {
    ($(#[$title:meta])* $name:ident { $($(#[$doc:meta])* $key:ident: $value:literal),* $(,)? }) => {
        #[derive(clap::Args)]
        $(#[$title])*
        pub(super) struct $name {
            $($(#[$doc])* #[arg(long, value_name = $value, allow_negative_numbers = true)] $key: Option<String>,)*
        }

        impl $name {
            /// Each flag that was given, by its key.
            pub(super) fn given(&self) -> impl Iterator<Item = (&'static str, &String)> {
                [$((stringify!($key), &self.$key)),*].into_iter().filter_map(|(key, text)| Some((key, text.as_ref()?)))
            }

            pub(super) fn apply(&self, document: &mut crate::input::yaml::Document) {
                self.given().for_each(|(key, text)| document.set_by_flag(key, crate::input::yaml::Value::Text(text.clone())));
            }
        }
    };
}
pub(super) use key_flags;
