//! With `reload: symmetric`, a mode's given taps say which symmetry its new ones must have.

use crate::error::{Error, Result, quoted};
use crate::model::draft::{Culprit, ModeDraft};
use crate::model::{Filter, Mode, Packet, Symmetry};

pub(super) fn require_symmetry(filter: &Filter, mode: &Mode, draft: &ModeDraft) -> Result<()> {
    let taps = Packet::of(filter, mode).given;
    let breach = |symmetry: Symmetry| symmetry.first_breach(&taps);
    let Some((even, anti)) = breach(Symmetry::Even).zip(breach(Symmetry::Anti)) else {
        return Ok(());
    };
    let name = quoted(&mode.name);
    if let Some(image) = filter.image {
        let cause = format!(
            "mask {name} is not symmetric about the centre of {} × {} taps, \
             as `reload: symmetric` needs",
            image.rows, image.columns
        );
        let remedy = "centre a smaller mask by putting zeros around it, or set `reload: true`";
        return Err(draft.blame(Culprit::Mode, Error::bad_input(cause).help(remedy)));
    }
    // The symmetry that holds for longer is the one that was meant.
    let tap = even.max(anti);
    let mirror = taps.len() - 1 - tap;
    let evidence = if tap == mirror {
        format!("its halves are opposite, and its centre is {}", taps[tap])
    } else {
        format!(
            "h[{tap}] is {}, and h[{mirror}] is {}",
            taps[tap], taps[mirror]
        )
    };
    let cause = format!("mode {name} is not symmetric, as `reload: symmetric` needs: {evidence}");
    let remedy = "make the taps even or antisymmetric about their middle, with any padding \
        equal at both ends; or set `reload: true`";
    Err(draft.blame(Culprit::Tap(tap), Error::bad_input(cause).help(remedy)))
}
