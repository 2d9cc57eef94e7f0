//! What a derived struct says of itself: its JSON Schema, its flags and its examples.

use schemars::generate::SchemaSettings;
use schemars::transform::{RecursiveTransform, Transform};
use schemars::{JsonSchema, Schema, json_schema};
use serde_json::{Value as Json, json};

use super::document::flag_name;

/// Marks a top-level key that is also a flag, and names the flag's value. In brackets, as
/// `[BOOL]`, the value may be left out, and is then `true`.
const FLAG_MARK: &str = "x-flag";

/// A flag that sets a top-level key.
pub(crate) struct KeyFlag {
    pub key: String,
    /// Without its dashes.
    pub name: String,
    pub value_name: String,
    pub value_is_optional: bool,
    pub help: String,
}

pub(super) fn raw_schema<T: JsonSchema>() -> Schema {
    let mut settings = SchemaSettings::draft07();
    settings.inline_subschemas = true;
    settings.into_generator().into_root_schema_for::<T>()
}

/// The schema that editors check a file against.
pub(crate) fn schema_of<T: JsonSchema>(title: &str) -> Json {
    let mut schema = raw_schema::<T>();
    // A key that a flag can give need not be in the file.
    let flags = flags_of::<T>();
    if let Some(Json::Array(required)) = schema.get_mut("required") {
        required.retain(|key| flags.iter().all(|flag| *key != flag.key));
    }
    RecursiveTransform(match_the_reader).transform(&mut schema);
    // The dialect and the title go first, where a reader looks for them.
    let mut titled = json_schema!({"$schema": null, "title": null});
    titled.ensure_object().append(schema.ensure_object());
    titled.insert("title".into(), title.into());
    titled.to_value()
}

/// States what the reader does with every struct and string, and tidies away our own marks.
fn match_the_reader(schema: &mut Schema) {
    schema.remove(FLAG_MARK);
    if schema.get("properties").is_some() {
        schema.insert("additionalProperties".into(), false.into());
    }
    match schema.get_mut("type") {
        Some(kind) if *kind == "string" => *kind = json!(["string", "number"]),
        Some(kind) if *kind == json!(["string", "null"]) => {
            *kind = json!(["string", "number", "null"]);
        }
        _ => {}
    }
    if let Some(Json::String(description)) = schema.get_mut("description") {
        *description = on_one_line(description);
    }
    if let Some(Json::Array(examples)) = schema.get_mut("examples") {
        for example in examples {
            *example = serde_yaml::from_str(&as_yaml(example)).expect("our examples are YAML");
        }
    }
}

/// The flags of `T`'s top-level keys, in the order of its fields.
pub(crate) fn flags_of<T: JsonSchema>() -> Vec<KeyFlag> {
    let schema = raw_schema::<T>();
    let properties = schema.get("properties").and_then(Json::as_object);
    let properties = properties.into_iter().flatten();
    properties
        .filter_map(|(key, property)| flag_of(key, property))
        .collect()
}

fn flag_of(key: &str, property: &Json) -> Option<KeyFlag> {
    let mark = property[FLAG_MARK].as_str()?;
    Some(KeyFlag {
        key: key.to_owned(),
        name: flag_name(key),
        value_name: mark.trim_matches(['[', ']']).to_owned(),
        value_is_optional: mark.starts_with('['),
        help: on_one_line(property["description"].as_str().unwrap_or_default()),
    })
}

/// The example for `key`, in the struct within `schema` that has all of `siblings`.
pub(super) fn example_of(schema: &Schema, key: &str, siblings: &[&str]) -> Option<String> {
    let mut unvisited = vec![schema.as_value()];
    while let Some(part) = unvisited.pop() {
        let properties = &part["properties"];
        if siblings.iter().all(|name| properties.get(name).is_some())
            && let Some(example) = properties[key]["examples"].get(0)
        {
            return Some(as_yaml(example));
        }
        match part {
            Json::Object(members) => unvisited.extend(members.values()),
            Json::Array(items) => unvisited.extend(items),
            _ => {}
        }
    }
    None
}

/// An example that is a string holds YAML, as a user would write it.
fn as_yaml(example: &Json) -> String {
    match example {
        Json::String(yaml) => yaml.clone(),
        other => other.to_string(),
    }
}

fn on_one_line(comment: &str) -> String {
    comment.replace('\n', " ")
}
