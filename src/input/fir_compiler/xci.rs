//! `.xci` files: XML up to Vivado 2022.1, and JSON from 2022.2.

use itertools::Itertools;
use serde_json::Value;

use super::parameters::{Author, IP_NAME, Instance, Parameters, Written};
use crate::error::{Error, Result, quoted};
use crate::input::text::{Source, limit_namespaces};

/// In XML, Vivado breaks a value after so many characters, even within a number.
const XML_LINE_LENGTH: usize = 500;
const PLAIN_PREFIX: &str = "spirit_";
const DAMAGED: &str = "use the file as Vivado wrote it";

/// What both forms hold.
struct Sections<'a> {
    instance_name: Option<String>,
    /// The core's name in the catalogue, with or without its vendor and version.
    component: Option<String>,
    user: Parameters<'a>,
    derived: Parameters<'a>,
    project: Parameters<'a>,
    runtime: Parameters<'a>,
}

pub(super) fn read_xml(source: &Source) -> Result<Instance<'_>> {
    limit_namespaces(source)?;
    let text = source.text.trim_start();
    // An excerpt may lack the declaration of its prefix. This keeps every offset.
    let unprefixed = text.replace("spirit:", PLAIN_PREFIX);
    let document = roxmltree::Document::parse(&unprefixed).map_err(|error| {
        let skipped_lines = source.text[..source.offset_of(text)].matches('\n').count();
        let line = skipped_lines + error.pos().row as usize;
        malformed(source, line, format!("this is not XML: {error}"))
    })?;
    let mut sections = Sections::new(source);
    for element in document.descendants() {
        let attribute = |name| {
            let found = element
                .attributes()
                .find(|found| local(found.name()) == name)?;
            Some(found.value())
        };
        let texts = element.children().filter(roxmltree::Node::is_text);
        let content = || texts.filter_map(|text| text.text()).join("");
        match local(element.tag_name().name()) {
            "instanceName" => sections.instance_name = Some(content()),
            "componentRef" => sections.component = attribute("name").map(str::to_owned),
            "configurableElementValue" => {
                let start = element.first_child().unwrap_or(element).range().start;
                let value = Written::known(unbroken(&content()), source.offset_of(text) + start);
                sections.set_by_reference(attribute("referenceId").unwrap_or_default(), value);
            }
            _ => {}
        }
    }
    sections.into_instance()
}

fn local(name: &str) -> &str {
    name.trim_start_matches(PLAIN_PREFIX)
}

/// Without the line ends that Vivado put in. Others part one number from the next.
fn unbroken(value: &str) -> String {
    let lines = value.split_inclusive('\n');
    let without_break = |line| match str::strip_suffix(line, '\n') {
        Some(content) if content.len() == XML_LINE_LENGTH => content,
        _ => line,
    };
    lines.map(without_break).collect()
}

pub(super) fn read_json(source: &Source) -> Result<Instance<'_>> {
    let document: Value = serde_json::from_str(&source.text)
        .map_err(|error| malformed(source, error.line(), format!("this is not JSON: {error}")))?;
    if document.get("design").is_some() {
        let remedy = "import the .xci in its `ip` folder, or what write_bd_tcl makes of it";
        return Err(source.error(0, "this is a block design").help(remedy));
    }
    let instance = &document["ip_inst"];
    let text_of = |key: &str| instance[key].as_str().map(str::to_owned);
    let section = |name: &str| json_section(source, name, &instance["parameters"][name]);
    let sections = Sections {
        instance_name: text_of("xci_name"),
        component: text_of("component_reference"),
        user: section("component_parameters")?,
        derived: section("model_parameters")?,
        project: section("project_parameters")?,
        runtime: section("runtime_parameters")?,
    };
    sections.into_instance()
}

fn json_section<'a>(source: &'a Source, name: &str, section: &Value) -> Result<Parameters<'a>> {
    // The parser keeps the keys' order, but not their places.
    let find_key = |key: &str, from: usize| {
        let distance = source.text[from..].find(&format!("\"{key}\""));
        distance.map_or(source.text.len(), |distance| from + distance)
    };
    let mut parameters = Parameters::new(source);
    let mut offset = find_key(name, 0);
    for (key, entry) in section.as_object().into_iter().flatten() {
        offset = find_key(key, offset);
        let text = json_text(&entry[0]["value"]).ok_or_else(|| {
            let cause = format!("{} has no value", quoted(key));
            source.error(offset, cause).help(DAMAGED)
        })?;
        parameters.set(key, Written::known(text, offset));
    }
    Ok(parameters)
}

/// A long value is a list of pieces, cut anywhere.
fn json_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Array(pieces) => pieces.iter().map(Value::as_str).collect(),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        Value::Null | Value::Object(_) => None,
    }
}

/// `line` counts from 1.
fn malformed(source: &Source, line: usize, cause: String) -> Error {
    let found = source.lines().nth(line.saturating_sub(1));
    let offset = found.map_or(source.text.len(), |(offset, _)| offset);
    source.error(offset, cause).help(DAMAGED)
}

impl<'a> Sections<'a> {
    fn new(source: &'a Source) -> Self {
        Self {
            instance_name: None,
            component: None,
            user: Parameters::new(source),
            derived: Parameters::new(source),
            project: Parameters::new(source),
            runtime: Parameters::new(source),
        }
    }

    /// `reference` is as `PARAM_VALUE.Data_Width`. Other sections describe the buses.
    fn set_by_reference(&mut self, reference: &str, value: Written) {
        match reference.split_once('.') {
            Some(("PARAM_VALUE", name)) => self.user.set(name, value),
            Some(("MODELPARAM_VALUE", name)) => self.derived.set(name, value),
            Some(("PROJECT_PARAM", name)) => self.project.set(name, value),
            Some(("RUNTIME_PARAM", name)) => self.runtime.set(name, value),
            _ => {}
        }
    }

    fn into_instance(mut self) -> Result<Instance<'a>> {
        self.require_fir_compiler()?;
        let stem = self.user.source.stem();
        let component_name = take_text(&mut self.user, "Component_Name");
        Ok(Instance {
            part: self.part(),
            // In Vivado's cache, an instance's own name is a hash.
            name: component_name.or(self.instance_name).unwrap_or(stem),
            output_folder: take_text(&mut self.runtime, "OUTPUTDIR"),
            parameters: self.user,
            derived: self.derived,
            author: Author::Vivado,
        })
    }

    fn require_fir_compiler(&self) -> Result<()> {
        let is_other = |component: &&String| !component.split(':').contains(IP_NAME);
        let cause = match self.component.as_ref().filter(is_other) {
            Some(other) => format!("this is an instance of {}", quoted(other)),
            None if self.user.has("CoefficientVector") => return Ok(()),
            None if self.user.has("Coefficient_File") => return Ok(()),
            None => "there are no coefficients of a FIR Compiler here".to_owned(),
        };
        let remedy = "give the .xci of a FIR Compiler";
        Err(self.user.source.error(0, cause).help(remedy))
    }

    /// As `xczu9eg-ffvb1156-2-E`.
    fn part(&mut self) -> Option<String> {
        let device = take_text(&mut self.project, "DEVICE")?;
        let details = ["PACKAGE", "SPEEDGRADE", "TEMPERATURE_GRADE"]
            .into_iter()
            .filter_map(|name| take_text(&mut self.project, name));
        let words = [device].into_iter().chain(details);
        Some(words.map(|word| word.replace('-', "")).join("-"))
    }
}

/// `None` if it is empty, too.
fn take_text(parameters: &mut Parameters<'_>, name: &str) -> Option<String> {
    let text = parameters.take_as_written(name)?.text.trim().to_owned();
    (!text.is_empty()).then_some(text)
}
