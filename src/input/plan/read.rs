//! Checks a plan's keys against each other, and turns its names into ids.

use std::path::Path;

use index_vec::IndexVec;
use itertools::{Itertools, izip};

use super::file::{ConnectionKeys, HowOften, PlanFile, PlanModuleKeys, SwitchKeys, Wires};
use super::names::NameList;
use super::statics::static_pblocks;
use super::unit::UnitKeys;
use crate::device::SliceShape;
use crate::error::{Result, quoted};
use crate::identifier::identifier;
use crate::ids::{ModeId, ModuleId, RegionId, StaticId};
use crate::input::target::TargetKeys;
use crate::input::text::Source;
use crate::input::yaml::{Document, Limited, OneOf, Placed, Quantity};
use crate::model::plan::{
    Endpoint, ModeChange, PlacementObjective, Plan, PlannedConnection, PlannedModule,
    PlannedRegion, PlannedSwitch,
};
use crate::model::{Loader, Target};
use crate::units::counted;

const MAX_REGIONS: usize = 1000;
const MAX_CONFIGURATIONS: usize = 256;
const DEFAULT_NAME: &str = "plan";
const DEFAULT_WIRES: f64 = 32.0;

type PlannedModules = IndexVec<ModuleId, PlannedModule>;

impl Plan {
    /// Reads a plan file. Each of `overrides` sets a top-level key as a flag does, like
    /// `("slack", "0.1")`.
    ///
    /// # Errors
    /// If the file, or one that it names, cannot be read or is wrong.
    pub fn read(path: &Path, overrides: &[(&str, &str)]) -> Result<Self> {
        let mut document = Document::open(path)?;
        document.override_with(overrides);
        Self::from_document(&document)
    }

    /// Reads the text of a plan file. The files that it names are sought in `folder`.
    ///
    /// Errors in the text are placed in the file `<string>` of that folder. A plan without a `name`
    /// is called `plan`.
    ///
    /// # Errors
    /// If the text is invalid, or a file that it names cannot be read or is invalid.
    pub fn from_yaml(text: &str, folder: &Path) -> Result<Self> {
        let mut document = Document::parse(Source::new(folder.join("<string>"), text))?;
        if document.get("name").is_none() {
            document.set("name", DEFAULT_NAME.into());
        }
        Self::from_document(&document)
    }

    pub(crate) fn from_document(document: &Document) -> Result<Self> {
        let file: PlanFile = document.read()?;
        let reader = PlanReader::new(&file)?;
        let target = file.target.resolve(Loader::Icap)?;
        let slice = &target.device.family.slice;
        let modules = reader.modules(slice)?;
        let connections = file.connections.iter().map(|keys| reader.connection(keys));
        let switches = file.switches.iter().map(|keys| reader.switch(keys));
        let no_static_part = UnitKeys::default();
        let static_part = file.static_part.as_ref().unwrap_or(&no_static_part);
        Ok(Self {
            name: plan_name(&file, &document.source.path),
            modules,
            regions: regions(&file)?,
            max_regions: max_regions(&file)?,
            static_pblocks: static_pblocks(&file, slice)?,
            static_part: static_part.resolve("top", slice)?,
            target,
            connections: connections.try_collect()?,
            switches: switches.try_collect()?,
            configurations: reader.configurations.names,
            deadline: file.deadline.map(Quantity::get),
            placer: file.placer.map(OneOf::get).unwrap_or_default(),
            objective: objective(&file)?,
            shapes: file.shapes.map(OneOf::get).unwrap_or_default(),
        })
    }
}

/// A document of the target's keys alone, read as a plan's are.
pub(crate) fn read_lone_target(document: &Document) -> Result<Target> {
    document.read::<TargetKeys>()?.resolve(Loader::Icap)
}

fn plan_name(file: &PlanFile, path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    identifier(file.name.as_deref().unwrap_or(&stem), DEFAULT_NAME)
}

fn regions(file: &PlanFile) -> Result<IndexVec<RegionId, PlannedRegion>> {
    let mut regions: IndexVec<RegionId, PlannedRegion> = IndexVec::new();
    for keys in &file.regions {
        let cell = keys.cell.as_deref().map(ToString::to_string);
        if let Some(written) = &keys.cell
            && regions.iter().any(|other| other.cell == cell)
        {
            let error = written.error("two regions have this cell");
            return Err(error.help("give each its own"));
        }
        regions.push(PlannedRegion {
            name: keys.name.to_string(),
            cell,
            ranges: keys.ranges.to_vec(),
            deadline: keys.deadline.map(Quantity::get),
            frequency: keys.frequency.map(HowOften::get),
        });
    }
    Ok(regions)
}

fn max_regions(file: &PlanFile) -> Result<Option<usize>> {
    let Some(written) = &file.max_regions else {
        return Ok(None);
    };
    if written.get() < file.regions.len() {
        let named = counted(file.regions.len(), "region");
        let error = written.error(format!("the plan names {named} already"));
        return Err(error.help("raise `max_regions`, or name fewer"));
    }
    Ok(Some(written.get()))
}

fn objective(file: &PlanFile) -> Result<PlacementObjective> {
    let Some(written) = &file.objective else {
        return Ok(PlacementObjective::default());
    };
    if written.get() == PlacementObjective::WireLength && file.connections.is_empty() {
        let error = written.error("the plan has no wires to shorten");
        return Err(error.help("add some, as in `connections: [{from: fft, to: fir, width: 64}]`"));
    }
    Ok(written.get())
}

struct PlanReader<'a> {
    file: &'a PlanFile,
    modules: NameList<ModuleId>,
    configurations: NameList<ModeId>,
    regions: NameList<RegionId>,
    static_pblocks: NameList<StaticId>,
}

impl<'a> PlanReader<'a> {
    fn new(file: &'a PlanFile) -> Result<Self> {
        if file.modules.is_empty() {
            let error = file.modules.error("the plan has no modules");
            return Err(error.help("add some, as in `modules: [{name: fft, lut: 2000, dsp: 8}]`"));
        }
        let modules = file.modules.iter().map(|keys| &keys.name);
        let configurations = file.configurations.iter().map(|keys| &keys.name);
        let regions = file.regions.iter().map(|keys| &keys.name);
        let static_pblocks = file.static_pblocks.iter().map(|keys| &keys.name);
        Ok(Self {
            file,
            modules: NameList::new("module", PlanModuleKeys::MOST, modules)?,
            configurations: NameList::new("configuration", MAX_CONFIGURATIONS, configurations)?,
            regions: NameList::new("region", MAX_REGIONS, regions)?,
            static_pblocks: NameList::new("static pblock", MAX_REGIONS, static_pblocks)?,
        })
    }

    /// A module may name its configurations and its region, or they may name it.
    fn modules(&self, slice: &SliceShape) -> Result<PlannedModules> {
        let written = self.file.modules.iter();
        let mut modules = written.map(|keys| self.module(keys, slice)).try_collect()?;
        self.add_to_configurations(&mut modules)?;
        self.pin_to_regions(&mut modules)?;
        for (id, keys) in izip!(modules.indices(), self.file.modules.iter()) {
            self.require_a_use(&modules[id], keys)?;
            self.require_no_rival(&modules, id, keys)?;
        }
        Ok(modules)
    }

    fn module(&self, keys: &PlanModuleKeys, slice: &SliceShape) -> Result<PlannedModule> {
        let region = keys.region.as_ref().map(|name| self.regions.find(name));
        let names = keys.configurations.iter();
        Ok(PlannedModule {
            region: region.transpose()?,
            configurations: names
                .map(|name| self.configurations.find(name))
                .try_collect()?,
            unit: keys
                .unit
                .resolve_in(self.cell_of(keys).as_slice(), &keys.name, slice)?,
        })
    }

    /// That of the region which the plan puts the module in.
    fn cell_of(&self, module: &PlanModuleKeys) -> Option<String> {
        let region = self.file.regions.iter().find(|region| {
            module.region.as_deref() == Some(&*region.name)
                || region.modules.iter().any(|name| **name == *module.name)
        })?;
        region.cell.as_ref().map(|cell| cell.to_string())
    }

    fn add_to_configurations(&self, modules: &mut PlannedModules) -> Result<()> {
        let ids = self.configurations.names.indices();
        for (configuration, keys) in izip!(ids, &self.file.configurations) {
            for name in keys.modules.iter() {
                let module = &mut modules[self.modules.find(name)?];
                module.configurations.push(configuration);
            }
        }
        Ok(())
    }

    fn pin_to_regions(&self, modules: &mut PlannedModules) -> Result<()> {
        for (region, keys) in izip!(self.regions.names.indices(), &self.file.regions) {
            for name in keys.modules.iter() {
                let module = &mut modules[self.modules.find(name)?];
                if module.region.is_some_and(|other| other != region) {
                    let error = name.error("this module is in another region already");
                    return Err(error.help("list it once for each region, under two names"));
                }
                module.region = Some(region);
            }
        }
        Ok(())
    }

    fn require_a_use(&self, module: &PlannedModule, keys: &Placed<PlanModuleKeys>) -> Result<()> {
        let is_used = !module.configurations.is_empty() || module.region.is_some();
        if is_used || self.configurations.names.is_empty() {
            return Ok(());
        }
        let cause = format!("module {} is in no configuration", quoted(&keys.name));
        Err(keys
            .error(cause)
            .help("add it to one, or give it a `region`"))
    }

    /// No earlier module is pinned to its region and needed at the same time.
    fn require_no_rival(
        &self,
        modules: &PlannedModules,
        id: ModuleId,
        keys: &Placed<PlanModuleKeys>,
    ) -> Result<()> {
        let module = &modules[id];
        for rival in &modules[..id] {
            if module.region.is_none() || rival.region != module.region {
                continue;
            }
            let mut own = module.configurations.iter();
            if let Some(&shared) = own.find(|own| rival.configurations.contains(own)) {
                let cause = format!(
                    "modules {} and {} share a region, but {} needs both",
                    quoted(&rival.unit.name),
                    quoted(&module.unit.name),
                    quoted(&self.configurations.names[shared])
                );
                return Err(keys.error(cause).help("move one to another region"));
            }
        }
        Ok(())
    }

    fn connection(&self, keys: &ConnectionKeys) -> Result<PlannedConnection> {
        Ok(PlannedConnection {
            from: self.endpoint(&keys.from)?,
            to: self.endpoint(&keys.to)?,
            width: keys.width.map_or(DEFAULT_WIRES, Wires::get),
        })
    }

    /// A name that a pblock and a module both have means the pblock.
    fn endpoint(&self, name: &Placed<String>) -> Result<Endpoint> {
        let region = self.regions.get(name).map(Endpoint::Region);
        match region.or(self.static_pblocks.get(name).map(Endpoint::Static)) {
            Some(pblock) => Ok(pblock),
            None => self.modules.find(name).map(Endpoint::Module),
        }
    }

    fn switch(&self, keys: &SwitchKeys) -> Result<PlannedSwitch> {
        Ok(PlannedSwitch {
            change: ModeChange {
                from: self.configurations.find(&keys.from)?,
                to: self.configurations.find(&keys.to)?,
            },
            frequency: keys.frequency.map(HowOften::get),
            deadline: keys.deadline.map(Quantity::get),
        })
    }
}
