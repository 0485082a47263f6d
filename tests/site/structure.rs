//! The shape of `src`: folders in layers, and no circles between files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::harness::{PROJECT, files_in};

type Module = Vec<String>;
type Uses = BTreeMap<Module, BTreeSet<Module>>;

/// Each file's code without comments and unit tests, by its module path. The crate's root is left out.
fn modules() -> BTreeMap<Module, String> {
    let mut modules = BTreeMap::new();
    for (path, bytes) in files_in(&Path::new(PROJECT).join("src"), &["lib.rs", "main.rs"]) {
        let Some(name) = path.strip_suffix("/mod.rs").or(path.strip_suffix(".rs")) else { continue };
        let text = String::from_utf8(bytes).unwrap();
        let lines = text.split("#[cfg(test)]").next().unwrap().lines();
        let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        modules.insert(name.split('/').map(str::to_owned).collect(), code);
    }
    modules
}

/// Adds to `found` each path in the tree, such as `a::{b, c::d}`, at the start of `text`. Returns what follows it.
fn read_tree<'a>(mut text: &'a str, mut path: Module, found: &mut Vec<Module>) -> &'a str {
    loop {
        if let Some(inside) = text.strip_prefix('{') {
            text = inside;
            while !text.trim_start().starts_with('}') {
                text = read_tree(text.trim_start(), path.clone(), found);
                text = text[text.find([',', '}']).unwrap()..].trim_start_matches(',');
            }
            return &text.trim_start()[1..];
        }
        let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
        match name {
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            _ => path.push(name.to_owned()),
        }
        let Some(rest) = rest.strip_prefix("::") else {
            found.push(path);
            return rest;
        };
        text = rest;
    }
}

/// The files that each file uses. A folder's `mod.rs` counts as using all that is in it.
fn uses() -> Uses {
    let modules = modules();
    let mut uses = BTreeMap::new();
    for (module, code) in &modules {
        let mut paths = Vec::new();
        for (at, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
            if !code[..at].ends_with(':') {
                read_tree(&code[at..], module.clone(), &mut paths);
            }
        }
        let file_of = |path: Module| {
            (1..=path.len()).rev().map(|end| path[..end].to_vec()).find(|start| modules.contains_key(start))
        };
        let children = modules.keys().filter(|other| other[..other.len() - 1] == module[..]).cloned();
        uses.insert(module.clone(), paths.into_iter().filter_map(file_of).chain(children).collect());
    }
    uses
}

#[test]
fn a_folder_uses_only_those_above_it() {
    let root = std::fs::read_to_string(format!("{PROJECT}/src/lib.rs")).unwrap();
    let order: Vec<_> = root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let row = |module: &Module| order.iter().position(|folder| *folder == module[0]).unwrap();
    let uses = uses();
    assert!(uses.values().map(BTreeSet::len).sum::<usize>() > 500, "the scan has gone blind");
    for (file, used) in &uses {
        for other in used {
            assert!(row(other) <= row(file), "{} uses {}, which is below it", file.join("/"), other.join("/"));
        }
    }
}

#[test]
fn no_files_use_one_another_in_a_circle() {
    fn visit<'a>(uses: &'a Uses, file: &'a Module, open: &mut Vec<String>, done: &mut BTreeSet<&'a Module>) {
        let name = file.join("/");
        assert!(!open.contains(&name), "{} → {name}", open.join(" → "));
        if done.insert(file) {
            open.push(name);
            uses[file].iter().for_each(|used| visit(uses, used, open, done));
            open.pop();
        }
    }
    let uses = uses();
    let mut done = BTreeSet::new();
    uses.keys().for_each(|file| visit(&uses, file, &mut Vec::new(), &mut done));
}

#[test]
fn context_is_passed_and_code_that_renders_has_no_site() {
    for (module, code) in modules() {
        let file = module.join("/");
        assert!(!code.contains("thread_local!"), "{file} has a thread-local");
        let answers = ["render/renderer", "render/bodies"].contains(&&*file);
        if ["script", "templates", "render"].contains(&&*module[0]) && !answers {
            let code = code.replace("Object::Site", "").replace("Object::Config", "");
            let words: BTreeSet<_> = code.split(|c: char| !c.is_alphanumeric()).collect();
            for owner in ["Site", "Content", "Source", "Config", "Tree", "Oracle", "fs"] {
                assert!(!words.contains(owner), "{file} names {owner}");
            }
        }
    }
}
