//! The source tree is as `docs/architecture.md` describes it: imports go down its table of layers,
//! no files import each other in a circle, and the terminal is `cli`'s alone.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use syn::visit::{self, Visit};

/// From the crate's root, as `["netlist", "expr"]`.
type ModulePath = Vec<String>;

/// What one file names, outside its tests.
#[derive(Default)]
struct SourceFile {
    children: Vec<String>,
    /// By the name that each gets here.
    imports: BTreeMap<String, ModulePath>,
    /// As they are written, in imports and in code.
    paths: Vec<ModulePath>,
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    let is_cfg_test =
        |list: &syn::MetaList| list.path.is_ident("cfg") && list.tokens.to_string() == "test";
    attributes
        .iter()
        .any(|attribute| attribute.meta.require_list().is_ok_and(is_cfg_test))
}

impl SourceFile {
    fn import(&mut self, tree: &syn::UseTree, mut path: ModulePath) {
        let (item, name) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(&step.tree, path);
            }
            syn::UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|item| self.import(item, path.clone()));
            }
            syn::UseTree::Glob(_) => return self.paths.push(path),
            syn::UseTree::Name(plain) => (&plain.ident, &plain.ident),
            syn::UseTree::Rename(renamed) => (&renamed.ident, &renamed.rename),
        };
        if item != "self" {
            path.push(item.to_string());
        }
        self.imports.insert(name.to_string(), path.clone());
        self.paths.push(path);
    }
}

impl Visit<'_> for SourceFile {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if !is_for_tests(&module.attrs) && module.content.is_none() {
            self.children.push(module.ident.to_string());
        }
    }

    fn visit_item_use(&mut self, import: &syn::ItemUse) {
        if !is_for_tests(&import.attrs) {
            self.import(&import.tree, Vec::new());
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(
            path.segments
                .iter()
                .map(|segment| segment.ident.to_string())
                .collect(),
        );
        visit::visit_path(self, path);
    }
}

struct Tree(BTreeMap<ModulePath, SourceFile>);

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn text_of(module: &[String]) -> String {
    let stem = root().join("src").join(module.iter().collect::<PathBuf>());
    let files = [
        stem.join("lib.rs"),
        stem.join("mod.rs"),
        stem.with_extension("rs"),
    ];
    files
        .iter()
        .find_map(|file| std::fs::read_to_string(file).ok())
        .unwrap()
}

impl Tree {
    fn read() -> Self {
        let mut files = BTreeMap::new();
        let mut pending = vec![ModulePath::new()];
        while let Some(module) = pending.pop() {
            let mut file = SourceFile::default();
            file.visit_file(&syn::parse_file(&text_of(&module)).unwrap());
            pending.extend(
                file.children
                    .iter()
                    .map(|child| [module.clone(), vec![child.clone()]].concat()),
            );
            files.insert(module, file);
        }
        Self(files)
    }

    /// The file that defines what `path` names, through any re-exports.
    fn resolve(&self, from: &[String], path: &[String]) -> ModulePath {
        let Some((first, rest)) = path.split_first() else {
            return from.to_vec();
        };
        let file = &self.0[from];
        let reexport = file.imports.get(first).filter(|import| import[0] != *first);
        match first.as_str() {
            "crate" => self.resolve(&[], rest),
            "super" => self.resolve(&from[..from.len() - 1], rest),
            _ if file.children.contains(first) => self.resolve(&[from, &path[..1]].concat(), rest),
            _ => reexport.map_or(from.to_vec(), |import| {
                self.resolve(from, &[import, rest].concat())
            }),
        }
    }

    /// Each file with each other file that it uses.
    fn uses(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mut uses = BTreeSet::new();
        for (user, file) in self.0.iter().filter(|(module, _)| !module.is_empty()) {
            let qualified = file.paths.iter().filter(|path| path.len() > 1);
            let used = qualified.map(|path| self.resolve(user, path));
            uses.extend(
                used.filter(|used| used != user)
                    .map(|used| (user.clone(), used)),
            );
        }
        uses
    }
}

/// Each top-level module with its layer, from the rows of the manual's table, like
/// ``| 3 | `input` | … |``.
fn documented_layers() -> BTreeMap<String, u32> {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let mut layers = BTreeMap::new();
    for row in page.lines() {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        if let Some(layer) = cells.get(1).and_then(|cell| cell.parse().ok()) {
            layers.extend(
                cells[2]
                    .split(", ")
                    .map(|name| (name.trim_matches('`').to_owned(), layer)),
            );
        }
    }
    layers
}

#[test]
fn every_import_goes_down_the_documented_layers() {
    let tree = Tree::read();
    let layers = documented_layers();
    let modules: BTreeSet<&String> = tree.0[&ModulePath::new()].children.iter().collect();
    assert_eq!(modules, layers.keys().collect());

    let goes_up = |(user, used): &(ModulePath, ModulePath)| {
        user[0] != used[0] && layers[&used[0]] >= layers[&user[0]]
    };
    let upward: Vec<_> = tree.uses().into_iter().filter(goes_up).collect();
    assert_eq!(upward, []);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let uses = Tree::read().uses();
    assert!(
        uses.len() > 1000,
        "only {} imports were understood",
        uses.len()
    );
    let graph: DiGraphMap<&ModulePath, ()> = uses.iter().map(|(user, used)| (user, used)).collect();
    let circles: Vec<_> = tarjan_scc(&graph)
        .into_iter()
        .filter(|files| files.len() > 1)
        .collect();
    assert!(circles.is_empty(), "{circles:?}");
}

#[test]
fn only_cli_knows_flags_prints_or_exits() {
    let tree = Tree::read();
    for module in tree
        .0
        .keys()
        .filter(|module| module.first().is_some_and(|top| top != "cli"))
    {
        let text = text_of(module);
        let without_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let is_code = |line: &&str| !line.trim_start().starts_with("//");
        let code: String = without_tests.lines().filter(is_code).collect();
        for word in ["clap::", "println!", "process::exit", "indicatif", "miette"] {
            assert!(!code.contains(word), "{module:?} has {word}");
        }
    }
}
