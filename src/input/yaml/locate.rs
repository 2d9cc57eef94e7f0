//! The way back from a value to its place in the text.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

/// A half of `key: value`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EntryPart {
    Key,
    Value,
}

/// Where a value or its key starts. `route` holds positions among list items and map entries.
///
/// `serde_yaml` tells places only through errors, so this parses again and fails there on purpose.
pub(super) fn offset_of(text: &str, route: &[usize], part: EntryPart) -> Option<usize> {
    let outcome = Seeker { route, part }.deserialize(serde_yaml::Deserializer::from_str(text));
    Some(outcome.err()?.location()?.index())
}

struct Seeker<'a> {
    route: &'a [usize],
    part: EntryPart,
}

impl<'de> DeserializeSeed<'de> for Seeker<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Scalars fail by default, as does a list or map where the route ends.
impl<'de> Visitor<'de> for Seeker<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("nothing")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let Some((&position, route)) = self.route.split_first() {
            for _ in 0..position {
                list.next_element::<IgnoredAny>()?;
            }
            list.next_element_seed(Seeker { route, ..self })?;
        }
        Err(de::Error::custom("here"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        if let Some((&position, route)) = self.route.split_first() {
            for _ in 0..position {
                map.next_entry::<IgnoredAny, IgnoredAny>()?;
            }
            if route.is_empty() && self.part == EntryPart::Key {
                map.next_key_seed(Seeker { route, ..self })?;
            } else if map.next_key::<IgnoredAny>()?.is_some() {
                map.next_value_seed(Seeker { route, ..self })?;
            }
        }
        Err(de::Error::custom("here"))
    }
}
