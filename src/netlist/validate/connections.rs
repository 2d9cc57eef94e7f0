//! An instance's pins are its module's ports, and each input is connected exactly once.

use std::collections::BTreeMap;

use super::fault::Fault;
use crate::netlist::instance::Instance;
use crate::netlist::module::Module;
use crate::netlist::pins::Pin;
use crate::netlist::signal::Direction;
use crate::units::Bits;

pub(super) fn check(module: &Module, children: &BTreeMap<&str, &Module>) -> Result<(), Fault> {
    for instance in module.instances() {
        for input in &instance.inputs {
            check_connected_once(instance, &input.pin.name)?;
        }
        if instance.primitive.is_none() {
            let child = children.get(instance.module.as_str());
            check_against(
                instance,
                child.ok_or_else(|| Fault::UnknownModule(instance.name.clone()))?,
            )?;
        }
    }
    Ok(())
}

fn check_against(instance: &Instance, child: &Module) -> Result<(), Fault> {
    let check_port = |pin: &Pin, width: Bits, direction: Direction| {
        let mut ports = child.ports_going(direction);
        if ports.any(|port| port.pin() == *pin && port.net.width == width) {
            return Ok(());
        }
        Err(Fault::UnknownPin {
            instance: instance.name.clone(),
            pin: pin.name.to_string(),
        })
    };
    for input in &instance.inputs {
        check_port(&input.pin, input.value.width(), Direction::In)?;
    }
    for output in &instance.outputs {
        check_port(&output.pin, output.width, Direction::Out)?;
    }
    child
        .ports_going(Direction::In)
        .try_for_each(|port| check_connected_once(instance, &port.name))
}

fn check_connected_once(instance: &Instance, pin: &str) -> Result<(), Fault> {
    match instance
        .inputs
        .iter()
        .filter(|input| input.pin.name == pin)
        .count()
    {
        1 => Ok(()),
        times => Err(Fault::InputConnections {
            instance: instance.name.clone(),
            pin: pin.to_owned(),
            times,
        }),
    }
}
