//! The imports under `src/` point down the layers, and form no cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const LAYERS: [&str; 15] = [
    "public",
    "cli",
    "paper",
    "pipeline",
    "render",
    "input",
    "released",
    "planning",
    "simulation",
    "inference",
    "resample",
    "tilting",
    "sampling",
    "numeric",
    "foundation",
];

/// Each module's path and its code without tests or comments.
fn modules(folder: &Path, path: &str, found: &mut BTreeMap<String, String>) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            modules(&entry.path(), &format!("{path}::{name}"), found);
        } else if let Some(stem) = name.strip_suffix(".rs").filter(|&stem| stem != "tests") {
            let text = fs::read_to_string(entry.path()).unwrap();
            let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let code: Vec<&str> =
                before_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            let module = if stem == "mod" { path.into() } else { format!("{path}::{stem}") };
            found.insert(module, code.join("\n"));
        }
    }
}

/// The paths that follow `crate::` in some code, each ending in `::`, with groups in braces spelt out.
fn paths(code: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let end = rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap();
        let (start, tail) = rest.split_at(end);
        let group = tail.strip_prefix('{').map_or("", |tail| tail.split('}').next().unwrap());
        paths.extend(group.split(',').map(|item| format!("{start}{}::", item.trim())));
    }
    paths
}

/// For each module, those that it names.
fn imports() -> BTreeMap<String, BTreeSet<String>> {
    let mut all = BTreeMap::new();
    for layer in LAYERS {
        modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer), layer, &mut all);
    }
    let mut imports = BTreeMap::new();
    for (name, code) in &all {
        let mut targets = BTreeSet::new();
        for path in paths(code) {
            // A module sorts after its parent, so the last match is the innermost.
            let innermost = all.keys().rev().find(|module| path.starts_with(&format!("{module}::")));
            let target = innermost.unwrap_or_else(|| panic!("{name} imports {path} through the root"));
            if target != name {
                targets.insert(target.clone());
            }
        }
        imports.insert(name.clone(), targets);
    }
    imports
}

#[test]
fn no_import_points_up() {
    let depth = |module: &str| LAYERS.iter().position(|&layer| module.split("::").next() == Some(layer));
    let imports = imports();
    assert!(imports["cli::test"].contains("inference::testing"));
    for (module, targets) in &imports {
        for target in targets {
            assert!(depth(module) <= depth(target), "{module} imports {target}");
        }
    }
}

#[test]
fn no_import_is_in_a_cycle() {
    let mut left = imports();
    while let Some(free) =
        left.keys().find(|&module| left[module].iter().all(|target| !left.contains_key(target)))
    {
        left.remove(&free.clone());
    }
    while let Some(top) = left.keys().find(|&module| left.values().all(|targets| !targets.contains(module))) {
        left.remove(&top.clone());
    }
    assert!(left.is_empty(), "a cycle runs through {:?}", left.keys());
}
