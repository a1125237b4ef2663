//! The static site.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::{ARTICLE, EXAMPLES, between, has, links, load, numbered, page, resolve, text};
use crate::support::{Outcome, command, files, finish, offprint};

pub(super) const BASE: &str = "https://uni.example/papers/";

pub(super) fn publish(source: &[&str], folder: &Path) -> Outcome {
    offprint(
        ["publish", "--base", BASE, "-o", text(folder)]
            .iter()
            .chain(source),
    )
}

/// The text of every file below a folder, by its path there.
pub(super) fn site(folder: &Path) -> BTreeMap<String, String> {
    let mut site = BTreeMap::new();
    for path in files(folder) {
        let name = path.file_name().unwrap().to_str().unwrap().to_owned();
        if path.is_dir() {
            let inner = self::site(&path).into_iter();
            site.extend(inner.map(|(path, text)| (format!("{name}/{path}"), text)));
        } else {
            site.insert(name, fs::read_to_string(&path).unwrap());
        }
    }
    site
}

#[test]
fn every_link_leads_to_a_file_under_the_base() {
    let (repo, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let source = ["--repo", text(repo.path())];
    offprint(
        ["load", "examples/faults.xml"]
            .iter()
            .chain(&EXAMPLES)
            .chain(&source),
    )
    .exits(0);
    load(repo.path(), &numbered(0..210, "Tide"));
    publish(&source, out.path()).exits(0);
    let site = site(out.path());
    let exists =
        |path: &str| site.contains_key(path) || site.contains_key(&format!("{path}index.html"));
    for (path, html) in site.iter().filter(|(path, _)| path.ends_with("index.html")) {
        has(html, &["Content-Security-Policy"]);
        for link in links(html) {
            let relative = link.starts_with('.').then(|| resolve(path, &link));
            if let Some(target) = relative.or(link.strip_prefix(BASE).map(str::to_owned)) {
                assert!(
                    exists(&target) || exists(&format!("{target}/")),
                    "{link} on {path}"
                );
            }
        }
    }
    let pages = between(&site["sitemap.xml"], &format!("<loc>{BASE}"), "<");
    assert!(pages.len() > 215 && pages.iter().all(|path| exists(path)));
    assert!(
        exists("page/3/") && exists("quality/") && exists(&format!("{}.jsonld", page(ARTICLE)))
    );
    has(
        &site[".well-known/void"],
        &[&format!("void:dataDump <{BASE}dump.nq>")],
    );
    let dump = offprint(
        ["convert", "--to", "nquads", "--base", BASE]
            .iter()
            .chain(&source),
    );
    assert_eq!(site["dump.nq"], dump.exits(0).stdout);
}

#[test]
fn the_same_records_give_the_same_bytes() {
    let sites = [(); 2].map(|()| {
        let out = tempfile::tempdir().unwrap();
        let mut command = command(["publish", "--base", BASE, "-o", text(out.path())]);
        finish(
            command
                .args(EXAMPLES)
                .env("SOURCE_DATE_EPOCH", "2000000000"),
            b"",
        )
        .exits(0);
        site(out.path())
    });
    assert_eq!(sites[0], sites[1]);
    has(
        &sites[0][&format!("{}/index.html", page(super::THESIS))],
        &["Embargo ended"],
    );
}

#[test]
fn a_rerun_drops_removed_records_and_nothing_else() {
    let (repo, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let source = ["--repo", text(repo.path())];
    load(repo.path(), &numbered(0..3, "Tide"));
    publish(&source, out.path()).exits(0);
    let (gone, edited) = (page("oai:test:0"), page("oai:test:1"));
    let others = [
        "CNAME".to_owned(),
        format!("{edited}/paper.pdf"),
        format!("{edited}.ttl"),
    ];
    for name in &others {
        fs::write(out.path().join(name), "mine").unwrap();
    }
    offprint(["remove", "oai:test:0", "oai:test:1"].iter().chain(&source)).exits(0);
    has(
        &publish(&source, out.path()).exits(0).stderr,
        &[".ttl is no longer needed, and stays"],
    );

    let site = site(out.path());
    assert!(
        site.iter()
            .all(|(path, text)| !path.contains(&gone) && !text.contains(&gone))
    );
    assert!(!site.contains_key(&format!("{edited}/index.html")));
    assert!(others.iter().all(|name| site[name] == "mine"));
}

#[test]
fn the_file_of_someone_else_is_not_replaced() {
    let out = tempfile::tempdir().unwrap();
    fs::write(out.path().join("index.html"), "mine").unwrap();
    has(
        &publish(&EXAMPLES, out.path()).exits(2).stderr,
        &["index.html is in the way"],
    );
    assert_eq!(
        fs::read_to_string(out.path().join("index.html")).unwrap(),
        "mine"
    );
}

#[test]
fn a_file_that_was_there_before_stays_even_if_it_is_just_like_ours() {
    let out = tempfile::tempdir().unwrap();
    publish(&EXAMPLES[..2], out.path()).exits(0);
    let turtle = format!("{}.ttl", page(ARTICLE));
    let other = tempfile::tempdir().unwrap();
    fs::create_dir(other.path().join("records")).unwrap();
    fs::copy(out.path().join(&turtle), other.path().join(&turtle)).unwrap();
    publish(&EXAMPLES[..2], other.path()).exits(0);
    publish(&EXAMPLES[1..2], other.path()).exits(0);
    assert!(other.path().join(&turtle).exists());
}

#[test]
fn no_page_goes_while_an_input_cannot_be_read() {
    let (folder, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let damaged = folder.path().join("article.zip");
    fs::write(&damaged, "PK\x03\x04 and no more").unwrap();
    publish(&EXAMPLES[..2], out.path()).exits(0);
    has(
        &publish(&[text(&damaged), EXAMPLES[1]], out.path())
            .exits(1)
            .stderr,
        &["0 removed"],
    );
    assert!(out.path().join(page(ARTICLE)).exists());
    publish(&EXAMPLES[1..2], out.path()).exits(0);
    assert!(!out.path().join(page(ARTICLE)).exists());
}

#[test]
fn the_repository_is_not_published_with_the_site() {
    let out = tempfile::tempdir().unwrap();
    let repo = out.path().join("repo");
    load(&repo, &numbered(0..1, "Tide"));
    for folder in [&repo, out.path()] {
        publish(&["--repo", text(&repo)], folder).exits(2);
        assert!(!folder.join("index.html").exists());
    }
}
