//! The structure of the source: no circles between modules, and one list of syntaxes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

use crate::support::{ROOT, assert_generated};

/// For each top-level module of a crate, the others that it uses.
type Imports = BTreeMap<String, BTreeSet<String>>;

const CRATES: [&str; 8] = [
    "check",
    "crosswalk",
    "input",
    "model",
    "rdf",
    "report",
    "syntax",
    "web",
];

/// The code of a module and of those inside it, without tests and comments.
fn code(path: &Path) -> String {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries.map(|entry| code(&entry.unwrap().path())).collect();
    }
    if path.extension().is_none_or(|extension| extension != "rs")
        || path.to_string_lossy().ends_with("tests.rs")
    {
        return String::new();
    }
    let text = fs::read_to_string(path).unwrap();
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = before_tests.split_inclusive('\n');
    lines
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

fn imports(source: &Path) -> Imports {
    let root = code(&source.join("lib.rs"));
    let declaration = Regex::new(r"mod (\w+);").unwrap();
    let reexport = Regex::new(r"pub use (?:self::)?(\w+)::([^;]+);").unwrap();
    let path = Regex::new(r"crate::(\{[^;]+|\w+)").unwrap();

    let modules: Vec<_> = declaration
        .captures_iter(&root)
        .map(|found| found[1].to_owned())
        .collect();
    let mut homes = BTreeMap::new();
    for found in reexport.captures_iter(&root) {
        homes.extend(words(&found[2]).map(|name| (name.to_owned(), found[1].to_owned())));
    }
    homes.remove("");
    homes.extend(
        modules
            .iter()
            .map(|module| (module.clone(), module.clone())),
    );

    let mut imports = Imports::new();
    for module in modules {
        let folder = source.join(&module);
        let text = code(&if folder.is_dir() {
            folder
        } else {
            folder.with_extension("rs")
        });
        let mut used = BTreeSet::new();
        for found in path.captures_iter(&text) {
            used.extend(words(&found[1]).filter_map(|name| homes.get(name).cloned()));
        }
        used.remove(&module);
        imports.insert(module, used);
    }
    imports
}

/// What is left when modules that use no remaining one are taken away, again and again.
fn circles(mut imports: Imports) -> Imports {
    loop {
        let remaining: BTreeSet<_> = imports.keys().cloned().collect();
        imports.retain(|_, used| !used.is_disjoint(&remaining));
        if imports.len() == remaining.len() {
            return imports;
        }
    }
}

#[test]
fn the_modules_of_a_crate_form_no_circle() {
    for name in CRATES {
        let imports = imports(&Path::new(ROOT).join("crates").join(name).join("src"));
        assert!(imports.values().any(|used| !used.is_empty()), "{name}");
        assert_eq!(circles(imports), Imports::new(), "{name}");
    }
}

#[test]
fn a_circle_through_a_reexport_is_found() {
    let source = tempfile::tempdir().unwrap();
    for (file, text) in [
        ("lib.rs", "mod a;\nmod b;\nmod c;\npub use a::A;"),
        ("a.rs", "use crate::b::B;"),
        ("b.rs", "use crate::{A, c};"),
        ("c.rs", ""),
    ] {
        fs::write(source.path().join(file), text).unwrap();
    }
    assert!(circles(imports(source.path())).keys().eq(["a", "b"]));
}

#[test]
fn the_manual_lists_the_syntaxes_of_the_table() {
    const PAGE: &str = "docs/formats.md";
    let page = fs::read_to_string(Path::new(ROOT).join(PAGE)).unwrap();
    let start = page
        .find("| Syntax | Read |")
        .expect("the table of syntaxes");
    let end = start + page[start..].find("\n\n").unwrap() + 1;
    let table = offprint_syntax::manual_table();
    assert_generated(PAGE, &[&page[..start], &table, &page[end..]].concat());
}
