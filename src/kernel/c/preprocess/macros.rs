//! `#define`, and the expansion of what it defines.

use std::collections::HashMap;
use std::rc::Rc;

use super::tokens::{CToken, TokenOrigin, is_name};
use crate::error::quoted;
use crate::units::counted;

/// All that are read or made, which bounds the time that macros can take.
pub(super) const MAX_TOKENS: usize = 500_000;
const MAX_DEPTH: usize = 100;
/// The standard asks for 127. Each token of a body is held against them all.
const MAX_PARAMETERS: usize = 256;
/// A longer token counts as several.
const BYTES_PER_TOKEN: usize = 64;
/// Of an argument, which is copied at each depth before it is expanded.
const COPIES_PER_TOKEN: usize = 4;
/// The name of the parameter `...`.
const VARIADIC: &str = "__VA_ARGS__";

/// An error that has yet to be given its file.
pub(super) struct MacroFault {
    pub origin: TokenOrigin,
    pub cause: String,
}

type Result<T> = std::result::Result<T, MacroFault>;

fn fault<T>(origin: TokenOrigin, cause: impl Into<String>) -> Result<T> {
    let cause = cause.into();
    Err(MacroFault { origin, cause })
}

struct Macro {
    /// `None` if it is written without brackets.
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<CToken>,
}

impl Macro {
    /// `definition` is what follows the name.
    fn new(name: &CToken, definition: &[CToken]) -> Result<Self> {
        let opens_parameters = |token: &CToken| token.is("(") && !token.after_space;
        if !definition.first().is_some_and(opens_parameters) {
            return Ok(Self {
                parameters: None,
                body: definition.to_vec(),
            });
        }
        let Some(close) = definition.iter().position(|token| token.is(")")) else {
            return fault(name.origin, "the macro's parameters lack their `)`");
        };
        let parameters = definition[1..close].iter().filter_map(parameter_name);
        let parameters: Vec<Rc<str>> = parameters.collect();
        if parameters.len() > MAX_PARAMETERS {
            let cause = format!("the macro has over {MAX_PARAMETERS} parameters");
            return fault(name.origin, cause);
        }
        Ok(Self {
            parameters: Some(parameters),
            body: definition[close + 1..].to_vec(),
        })
    }

    /// `##` pastes two tokens together, and `#` makes a string of an argument.
    fn is_operator(&self, token: &CToken) -> bool {
        token.is("##") || (token.is("#") && self.parameters.is_some())
    }

    fn follows(&self, position: usize, operator: &str) -> bool {
        position > 0 && self.body[position - 1].is(operator)
    }

    fn precedes(&self, position: usize, operator: &str) -> bool {
        let next = self.body.get(position + 1);
        next.is_some_and(|next| next.is(operator))
    }
}

fn parameter_name(token: &CToken) -> Option<Rc<str>> {
    if token.is("...") {
        return Some(VARIADIC.into());
    }
    is_name(&token.text).then(|| token.text.clone())
}

/// One use of a macro.
struct Invocation {
    name: CToken,
    definition: Rc<Macro>,
    /// One for each parameter.
    arguments: Vec<Vec<CToken>>,
    /// How many invocations it is an argument of.
    depth: usize,
}

impl Invocation {
    fn argument_for(&self, token: &CToken) -> Option<&[CToken]> {
        let parameters = self.definition.parameters.as_ref()?;
        let position = parameters.iter().position(|name| *name == token.text)?;
        Some(&self.arguments[position])
    }
}

#[derive(Default)]
pub(super) struct Macros {
    defined: HashMap<Rc<str>, Rc<Macro>>,
    tokens_spent: usize,
}

impl Macros {
    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    pub fn define(&mut self, name: &CToken, definition: &[CToken]) -> Result<()> {
        let definition = Macro::new(name, definition)?;
        self.defined.insert(name.text.clone(), Rc::new(definition));
        Ok(())
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// Counts towards [`MAX_TOKENS`].
    pub fn spend(&mut self, tokens: usize, origin: TokenOrigin) -> Result<()> {
        self.tokens_spent += tokens;
        if self.tokens_spent > MAX_TOKENS {
            return fault(
                origin,
                format!("the source grows to over {MAX_TOKENS} tokens"),
            );
        }
        Ok(())
    }

    pub fn expand(&mut self, tokens: Vec<CToken>) -> Result<Vec<CToken>> {
        self.expand_at_depth(tokens, 0)
    }

    fn expand_at_depth(&mut self, tokens: Vec<CToken>, depth: usize) -> Result<Vec<CToken>> {
        // A stack with the next token on top, where an expansion goes to be read again.
        let mut pending = tokens;
        pending.reverse();
        let mut expanded = Vec::new();
        while let Some(token) = pending.pop() {
            let Some(definition) = self.invoked_by(&token, pending.last()) else {
                expanded.push(token);
                continue;
            };
            if depth.max(token.expanded_from.len()) > MAX_DEPTH {
                return fault(token.origin, format!("macros nest over {MAX_DEPTH} deep"));
            }
            let arguments = match &definition.parameters {
                Some(parameters) => take_arguments(&token, parameters, &mut pending)?,
                None => Vec::new(),
            };
            let invocation = Invocation {
                name: token,
                definition,
                arguments,
                depth,
            };
            pending.extend(self.substitute(&invocation)?.into_iter().rev());
        }
        Ok(expanded)
    }

    fn invoked_by(&self, token: &CToken, next: Option<&CToken>) -> Option<Rc<Macro>> {
        let definition = self.defined.get(&token.text)?;
        let is_recursive = token.expanded_from.contains(&token.text);
        let has_brackets = next.is_some_and(|next| next.is("("));
        let lacks_arguments = definition.parameters.is_some() && !has_brackets;
        (!is_recursive && !lacks_arguments).then(|| Rc::clone(definition))
    }

    /// The macro's body, with its arguments put in.
    fn substitute(&mut self, invocation: &Invocation) -> Result<Vec<CToken>> {
        let Invocation {
            name, definition, ..
        } = invocation;
        let mut body: Vec<CToken> = Vec::new();
        // Where the left operand of a `##` starts in `body`. An empty argument leaves none.
        let mut operand_start = 0;
        for (position, token) in definition.body.iter().enumerate() {
            if definition.is_operator(token) {
                self.spend(1, name.origin)?;
                continue;
            }
            if !definition.follows(position, "##") {
                operand_start = body.len();
            }
            let mut part = self.replacement(invocation, position)?;
            let length = weight_of(&part);
            if let Some(left) = body[operand_start..].last_mut()
                && !part.is_empty()
            {
                let right = part.remove(0);
                left.text = format!("{}{}", left.text, right.text).into();
                self.spend(left.text.len(), name.origin)?;
            }
            self.spend(length.max(1), name.origin)?;
            body.extend(part);
        }
        let callers = name.expanded_from.iter().chain([&name.text]);
        let expanded_from: Rc<[Rc<str>]> = callers.cloned().collect();
        for token in &mut body {
            token.expanded_from = Rc::clone(&expanded_from);
        }
        Ok(body)
    }

    /// What the token at `position` in the macro's body stands for.
    fn replacement(&mut self, invocation: &Invocation, position: usize) -> Result<Vec<CToken>> {
        let definition = &invocation.definition;
        let token = &definition.body[position];
        let Some(argument) = invocation.argument_for(token) else {
            return Ok(vec![CToken {
                origin: invocation.name.origin,
                ..token.clone()
            }]);
        };
        if definition.follows(position, "#") {
            // No string has a value in a kernel.
            Ok(vec![invocation.name.saying("\"\"")])
        } else if definition.follows(position, "##") || definition.precedes(position, "##") {
            Ok(argument.to_vec())
        } else {
            let copies = weight_of(argument) / COPIES_PER_TOKEN;
            self.spend(copies, invocation.name.origin)?;
            self.expand_at_depth(argument.to_vec(), invocation.depth + 1)
        }
    }
}

/// What they count as towards [`MAX_TOKENS`].
fn weight_of(tokens: &[CToken]) -> usize {
    let weight = |token: &CToken| 1 + token.text.len() / BYTES_PER_TOKEN;
    tokens.iter().map(weight).sum()
}

/// One for each parameter, from a stack that has the opening bracket on top.
fn take_arguments(
    name: &CToken,
    parameters: &[Rc<str>],
    pending: &mut Vec<CToken>,
) -> Result<Vec<Vec<CToken>>> {
    let is_variadic = parameters.last().is_some_and(|last| &**last == VARIADIC);
    let most = if is_variadic {
        parameters.len()
    } else {
        usize::MAX
    };
    let Some(mut arguments) = take_bracketed_list(pending, most) else {
        let cause = format!("the call of {} lacks its `)`", quoted(&name.text));
        return fault(name.origin, cause);
    };
    if parameters.is_empty() {
        arguments.pop_if(|last| last.is_empty());
    } else if is_variadic && arguments.len() < parameters.len() {
        arguments.push(Vec::new());
    }
    let wanted = parameters.len();
    let given = arguments.len();
    if given != wanted {
        let cause = format!(
            "{} takes {}, not {given}",
            quoted(&name.text),
            counted(wanted, "argument")
        );
        return fault(name.origin, cause);
    }
    Ok(arguments)
}

/// Cuts at the outermost commas into at most `most` items. `None` if the bracket never closes.
fn take_bracketed_list(pending: &mut Vec<CToken>, most: usize) -> Option<Vec<Vec<CToken>>> {
    let _opening_bracket = pending.pop();
    let mut items = Vec::new();
    let mut item = Vec::new();
    let mut depth = 0;
    loop {
        let token = pending.pop()?;
        match &*token.text {
            ")" if depth == 0 => break,
            "," if depth == 0 && items.len() + 1 < most => {
                items.push(std::mem::take(&mut item));
                continue;
            }
            "(" => depth += 1,
            ")" => depth -= 1,
            _ => {}
        }
        item.push(token);
    }
    items.push(item);
    Some(items)
}
