//! `#define`, and the expansion of what it defines.

use std::collections::HashMap;
use std::rc::Rc;

use super::tokens::{Origin, Token, is_name};
use crate::error::quoted;

pub(super) const MAX_TOKENS: usize = 500_000;
const MAX_DEPTH: usize = 100;

/// A place and a cause.
pub(super) type Fault = (Origin, String);

struct Macro {
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<Token>,
}

#[derive(Default)]
pub(super) struct Macros {
    defined: HashMap<Rc<str>, Rc<Macro>>,
    handled: usize,
}

impl Macros {
    pub fn has(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    pub fn remove(&mut self, name: &str) {
        self.defined.remove(name);
    }

    pub fn define(&mut self, name: &Token, rest: &[Token]) -> Result<(), Fault> {
        let (mut parameters, mut body) = (None, rest);
        if rest
            .first()
            .is_some_and(|open| open.is("(") && !open.after_space)
        {
            let close = rest
                .iter()
                .position(|token| token.is(")"))
                .ok_or((name.origin, "the macro's parameters lack their `)`".into()))?;
            let named = |token: &Token| {
                if token.is("...") {
                    Some("__VA_ARGS__".into())
                } else {
                    is_name(&token.text).then(|| token.text.clone())
                }
            };
            (parameters, body) = (
                Some(rest[1..close].iter().filter_map(named).collect()),
                &rest[close + 1..],
            );
        }
        self.defined.insert(
            name.text.clone(),
            Rc::new(Macro {
                parameters,
                body: body.to_vec(),
            }),
        );
        Ok(())
    }

    pub fn spend(&mut self, tokens: usize, origin: Origin) -> Result<(), Fault> {
        self.handled += tokens;
        if self.handled > MAX_TOKENS {
            Err((
                origin,
                format!("the source grows to over {MAX_TOKENS} tokens"),
            ))
        } else {
            Ok(())
        }
    }

    pub fn expand(&mut self, mut pending: Vec<Token>, depth: usize) -> Result<Vec<Token>, Fault> {
        pending.reverse();
        let mut done = Vec::new();
        while let Some(token) = pending.pop() {
            let is_called = |found: &Rc<Macro>| {
                found.parameters.is_none() || pending.last().is_some_and(|next| next.is("("))
            };
            let Some(found) = self
                .defined
                .get(&token.text)
                .filter(|_| !token.hidden.contains(&token.text))
                .cloned()
                .filter(is_called)
            else {
                done.push(token);
                continue;
            };
            if depth.max(token.hidden.len()) > MAX_DEPTH {
                return Err((token.origin, format!("macros nest over {MAX_DEPTH} deep")));
            }
            let arguments = found
                .parameters
                .as_ref()
                .map(|names| take_arguments(&token, names, &mut pending))
                .transpose()?;
            let body = self.substitute(&token, &found, &arguments.unwrap_or_default(), depth)?;
            pending.extend(body.into_iter().rev());
        }
        Ok(done)
    }

    fn substitute(
        &mut self,
        call: &Token,
        found: &Macro,
        arguments: &[Vec<Token>],
        depth: usize,
    ) -> Result<Vec<Token>, Fault> {
        let hidden = Rc::new([&call.hidden[..], std::slice::from_ref(&call.text)].concat());
        let mut body: Vec<Token> = Vec::new();
        let mut last_length = 0;
        for (at, token) in found.body.iter().enumerate() {
            let [follows, leads] = [at.wrapping_sub(1), at + 1]
                .map(|at| found.body.get(at).map_or("", |token| &token.text));
            let argument = found
                .parameters
                .iter()
                .flatten()
                .position(|name| *name == token.text)
                .map(|position| &arguments[position]);
            let mut part = match argument {
                _ if token.is("##") || (token.is("#") && found.parameters.is_some()) => continue,
                // No string has a value in a kernel.
                Some(_) if follows == "#" => vec![call.saying("\"\"")],
                Some(argument) if follows == "##" || leads == "##" => argument.clone(),
                Some(argument) => self.expand(argument.clone(), depth + 1)?,
                None => vec![Token {
                    origin: call.origin,
                    ..token.clone()
                }],
            };
            let length = part.len();
            if let Some(last) = body
                .last_mut()
                .filter(|_| follows == "##" && last_length > 0 && length > 0)
            {
                *last = last.saying(&format!("{}{}", last.text, part.remove(0).text));
                self.spend(last.text.len(), call.origin)?;
            }
            last_length = length + if follows == "##" { last_length } else { 0 };
            self.spend(length.max(1), call.origin)?;
            body.extend(part.into_iter().map(|token| Token {
                hidden: hidden.clone(),
                ..token
            }));
        }
        Ok(body)
    }
}

/// `pending` is in reverse, and ends with the opening bracket.
fn take_arguments(
    call: &Token,
    names: &[Rc<str>],
    pending: &mut Vec<Token>,
) -> Result<Vec<Vec<Token>>, Fault> {
    let variadic = names.last().is_some_and(|name| &**name == "__VA_ARGS__");
    let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
    pending.pop();
    loop {
        let token = pending.pop().ok_or_else(|| {
            (
                call.origin,
                format!("the call of {} lacks its `)`", quoted(&call.text)),
            )
        })?;
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        if depth < 0 {
            break;
        } else if depth == 0 && token.is(",") && !(variadic && arguments.len() + 1 == names.len()) {
            arguments.push(std::mem::take(&mut current));
        } else {
            current.push(token);
        }
    }
    arguments.extend((!names.is_empty() || !current.is_empty()).then_some(current));
    arguments.extend((variadic && arguments.len() < names.len()).then(Vec::new));
    if arguments.len() != names.len() {
        return Err((
            call.origin,
            format!(
                "{} takes {} arguments, not {}",
                quoted(&call.text),
                names.len(),
                arguments.len()
            ),
        ));
    }
    Ok(arguments)
}
