//! Flags that stand for the top-level keys of a YAML file, made from the file's struct.

use std::marker::PhantomData;

use clap::{Arg, ArgMatches, Command};
use schemars::JsonSchema;

use crate::input::yaml::{Document, KeyFlag, flags_of};

/// A flag for each key of `File` that is marked `x-flag`. `input` checks their values, as it does
/// the file's. Use it as `#[command(flatten, next_help_heading = "…")] keys: KeyFlags<PlanFile>`.
pub(super) struct KeyFlags<File> {
    given: Vec<GivenFlag>,
    file: PhantomData<File>,
}

pub(super) struct GivenFlag {
    pub flag: KeyFlag,
    pub text: String,
}

impl<File> KeyFlags<File> {
    pub fn given(&self) -> &[GivenFlag] {
        &self.given
    }

    pub fn apply(&self, document: &mut Document) {
        for GivenFlag { flag, text } in &self.given {
            document.set_by_flag(&flag.key, text.as_str().into());
        }
    }
}

fn argument(flag: KeyFlag) -> Arg {
    let argument = Arg::new(flag.key)
        .long(flag.name)
        .value_name(flag.value_name)
        .help(flag.help)
        .allow_negative_numbers(true);
    if flag.value_is_optional {
        argument.num_args(0..=1).default_missing_value("true")
    } else {
        argument
    }
}

impl<File: JsonSchema> clap::Args for KeyFlags<File> {
    fn augment_args(command: Command) -> Command {
        command.args(flags_of::<File>().into_iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<File: JsonSchema> clap::FromArgMatches for KeyFlags<File> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let if_given = |flag: KeyFlag| {
            let text = matches.get_one::<String>(&flag.key)?.clone();
            Some(GivenFlag { flag, text })
        };
        Ok(Self {
            given: flags_of::<File>()
                .into_iter()
                .filter_map(if_given)
                .collect(),
            file: PhantomData,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
