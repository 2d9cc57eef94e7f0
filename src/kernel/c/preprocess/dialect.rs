//! Rewrites what kernels use and the parser does not know: the standard headers' types, and
//! `ap_int<N>`.

use std::collections::BTreeSet;

use super::tokens::CToken;
use crate::kernel::c::types::CType;

pub(super) fn as_plain_c(tokens: &[CToken]) -> Vec<CToken> {
    [built_in_typedefs(tokens), without_templates(tokens)].concat()
}

/// The parser must know which names are types. As `void`, they keep their built-in meaning.
fn built_in_typedefs(tokens: &[CToken]) -> Vec<CToken> {
    let words = tokens.iter().map(|token| &*token.text);
    let names: BTreeSet<&str> = words
        .filter(|word| CType::built_in(word).is_some())
        .collect();
    let typedefs = names
        .into_iter()
        .flat_map(|name| ["typedef", "void", name, ";"]);
    typedefs.map(|word| tokens[0].saying(word)).collect()
}

/// `ap_int<N>` becomes `int __attribute__((ap_int(N)))`.
fn without_templates(tokens: &[CToken]) -> Vec<CToken> {
    let mut plain = Vec::new();
    let mut in_template = false;
    let mut tokens = tokens.iter().peekable();
    while let Some(token) = tokens.next() {
        if let Some(base) = template_base(token)
            && tokens.next_if(|next| next.is("<")).is_some()
        {
            let opening = [base, "__attribute__", "(", "(", "ap_int", "("];
            plain.extend(opening.map(|word| token.saying(word)));
            in_template = true;
        } else if in_template && token.is(">") {
            plain.extend([")"; 3].map(|word| token.saying(word)));
            in_template = false;
        } else {
            plain.push(token.clone());
        }
    }
    plain
}

fn template_base(token: &CToken) -> Option<&'static str> {
    match &*token.text {
        "ap_int" => Some("int"),
        "ap_uint" => Some("unsigned"),
        _ => None,
    }
}
