//! Taps as a file holds them.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tap {
    pub value: f64,
    /// In the file's text.
    pub offset: usize,
    /// Written with a fraction or an exponent, even if whole.
    pub written_real: bool,
}

/// One filter's taps.
#[derive(Clone, Debug)]
pub(crate) struct TapSet {
    pub name: Option<String>,
    pub taps: Vec<Tap>,
}

impl TapSet {
    pub(super) fn unnamed(taps: Vec<Tap>) -> Self {
        Self { name: None, taps }
    }

    /// The filters that one variable holds. Its name passes to a filter only if that is alone.
    pub(super) fn of_variable(name: Option<String>, filters: Vec<Vec<Tap>>) -> Vec<Self> {
        let name = name.filter(|_| filters.len() == 1);
        let named = |taps| Self {
            name: name.clone(),
            taps,
        };
        filters.into_iter().map(named).collect()
    }

    /// Letter case is free.
    pub fn is_named(&self, wanted: &str) -> bool {
        let name = self.name.as_ref();
        name.is_some_and(|name| name.eq_ignore_ascii_case(wanted))
    }
}
