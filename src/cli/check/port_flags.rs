//! The flags that set the keys within `port`.

use crate::input::yaml::{Document, Value};

#[derive(clap::Args)]
#[command(next_help_heading = "Configuration port")]
pub(in crate::cli) struct PortFlags {
    /// icap (default), pcap, selectmap or jtag
    #[arg(long, value_name = "KIND")]
    port: Option<String>,
    /// Bits a clock
    #[arg(long, value_name = "BITS")]
    port_width: Option<String>,
    /// Like "50 MHz" [default: the port's highest]
    #[arg(long, value_name = "FREQUENCY")]
    port_clock: Option<String>,
    /// The share of clocks that move a word
    #[arg(long, value_name = "SHARE")]
    port_efficiency: Option<String>,
    /// For each byte [default: 30 nJ]
    #[arg(long, value_name = "ENERGY")]
    port_energy: Option<String>,
}

impl PortFlags {
    /// What the document says of its port stays, unless a flag overrides it.
    pub fn apply(&self, document: &mut Document) {
        let given = self.given();
        if given.is_empty() {
            return;
        }
        let mut entries = match document.get("port").cloned() {
            Some(Value::Map(entries)) => entries,
            Some(kind) => vec![("kind".to_owned(), kind)],
            None => Vec::new(),
        };
        for (key, text) in given {
            entries.retain(|(written, _)| written != key);
            entries.push((key.to_owned(), text.into()));
        }
        document.set_by_flag("port", Value::Map(entries));
    }

    /// Each key with its text.
    fn given(&self) -> Vec<(&'static str, &str)> {
        let flags = [
            ("kind", &self.port),
            ("width", &self.port_width),
            ("clock", &self.port_clock),
            ("efficiency", &self.port_efficiency),
            ("energy", &self.port_energy),
        ];
        flags
            .into_iter()
            .filter_map(|(key, text)| Some((key, text.as_deref()?)))
            .collect()
    }
}
