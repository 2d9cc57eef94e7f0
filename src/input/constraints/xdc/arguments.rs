//! A Vivado command's arguments, sorted into options and the rest.

pub(super) struct XdcOption<'a> {
    /// With its dash.
    pub name: &'a str,
    /// Empty for an option that takes none.
    pub value: &'a str,
}

pub(super) struct XdcArguments<'a> {
    pub options: Vec<XdcOption<'a>>,
    pub positional: Vec<&'a str>,
}

impl<'a> XdcArguments<'a> {
    /// The options named in `with_value` take the next word too.
    pub fn new(words: &'a [String], with_value: &[&str]) -> Self {
        let mut options = Vec::new();
        let mut positional = Vec::new();
        let mut words = words.iter().map(String::as_str);
        while let Some(word) = words.next() {
            if !word.starts_with('-') {
                positional.push(word);
                continue;
            }
            let value = if with_value.contains(&word) {
                words.next().unwrap_or_default()
            } else {
                ""
            };
            options.push(XdcOption { name: word, value });
        }
        Self {
            options,
            positional,
        }
    }

    pub fn value_of(&self, name: &str) -> Option<&'a str> {
        let option = self.options.iter().find(|option| option.name == name)?;
        Some(option.value)
    }
}
