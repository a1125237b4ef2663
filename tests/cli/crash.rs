//! What a repository promises when its writer is killed or its disk is full.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use offprint_repo::Catalogue;
use tempfile::TempDir;

use crate::loopback::{Provider, Server, envelope, item, reply};
use crate::support::{command, finish, offprint};

/// Enough for a load to commit more than once.
const RECORDS: usize = 2100;

/// The version of each record, which must be whole.
fn versions(repo: &Path) -> Vec<usize> {
    let catalogue = Catalogue::open(repo).unwrap();
    let version = |stored: Result<offprint_repo::Stored, _>| {
        let set = stored.unwrap().record.unwrap().set;
        let texts: Vec<_> = set
            .statements()
            .map(|statement| statement.value.text().unwrap())
            .collect();
        assert!(texts.len() == 3 && texts[0] == texts[2], "{texts:?}");
        texts[0][1..].parse().unwrap()
    };
    catalogue.records().map(version).collect()
}

/// The same by the query index, which must hold each of a record's triples in one version.
fn indexed_versions(repo: &Path) -> Vec<usize> {
    let query = "SELECT ?title ?description {
        GRAPH ?g { ?s dc:identifier ?id ; dc:title ?title ; dc:description ?description }
    } ORDER BY xsd:integer(STRAFTER(?id, 'urn:x:'))";
    let answer = offprint([
        "query",
        query,
        "--format",
        "csv",
        "--repo",
        repo.to_str().unwrap(),
    ]);
    let version = |row: &str| {
        let (title, description) = row.split_once(',').unwrap();
        assert_eq!(title, description);
        title[1..].parse().unwrap()
    };
    answer
        .exits(0)
        .stdout
        .lines()
        .skip(1)
        .map(version)
        .collect()
}

fn write_export(file: &Path, version: usize) {
    let items: String = (0..RECORDS).map(|number| item(number, version)).collect();
    std::fs::write(
        file,
        envelope("2021-01-01", &format!("<ListRecords>{items}</ListRecords>")),
    )
    .unwrap();
}

/// Kills runs at random moments: 30, or as many as `OFFPRINT_KILLS` says. After every tenth, a rerun
/// must finish the job. The records change after every `versions_last` runs.
fn kill_again_and_again(
    records: usize,
    versions_last: usize,
    arguments: &[&str],
    mut publish: impl FnMut(usize),
) {
    let mut random = fastrand::Rng::with_seed(9);
    let run = |repo: &TempDir| {
        let mut run = command(arguments);
        run.arg("--repo")
            .arg(repo.path())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        run
    };
    publish(0);
    let (start, mut interrupted) = (Instant::now(), 0);
    finish(&mut run(&TempDir::new().unwrap()), b"").exits(0);
    let (whole_run, repo) = (start.elapsed(), TempDir::new().unwrap());
    let mut before = Vec::new();
    let kills = std::env::var("OFFPRINT_KILLS").map_or(30, |kills| kills.parse().unwrap());
    for round in 0..kills {
        let version = round / versions_last + 1;
        publish(version);
        let mut child = run(&repo).spawn().unwrap();
        std::thread::sleep(whole_run.mul_f64(random.f64().powi(if round == 0 { 9 } else { 1 })));
        child.kill().unwrap();
        interrupted += usize::from(!child.wait().unwrap().success());

        let after = versions(repo.path());
        assert!(
            after.len() >= before.len() && before.iter().zip(&after).all(|(old, new)| old <= new)
        );
        assert_eq!(indexed_versions(repo.path()), after, "round {round}");
        before = after;
        if round % 10 == 9 {
            finish(&mut run(&repo), b"").exits(0);
            before = versions(repo.path());
            assert!(before == vec![version; records], "round {round}");
        }
    }
    assert!(interrupted > 0);
}

#[test]
#[ignore = "takes a minute"]
fn a_killed_load_loses_nothing() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("export.xml");
    kill_again_and_again(RECORDS, 1, &["load", file.to_str().unwrap()], |version| {
        write_export(&file, version);
    });
}

#[test]
#[ignore = "takes a minute"]
fn a_killed_harvest_loses_nothing() {
    let provider = Arc::new(Mutex::new(Provider::with(0, 10)));
    let shared = Arc::clone(&provider);
    let server =
        Server::start(move |request| reply(200, "", shared.lock().unwrap().answer(request)));
    kill_again_and_again(300, 10, &["harvest", &server.url], |version| {
        let mut provider = provider.lock().unwrap();
        provider.now = format!("{}-06-01T00:00:00Z", 2030 + version);
        provider.items = (0..300)
            .map(|n| {
                (
                    format!("{}-01-01T00:00:00Z", 2030 + version),
                    item(n, version),
                )
            })
            .collect();
    });
}

#[test]
#[cfg(unix)]
fn a_full_disk_is_a_clear_error_and_a_rerun_finishes() {
    let folder = TempDir::new().unwrap();
    let (file, repo) = (folder.path().join("export.xml"), folder.path().join("repo"));
    let load = |blocks: &str| {
        let script = r#"trap "" XFSZ; ulimit -f "$1"; exec "$2" load "$3" --repo "$4""#;
        let mut shell = Command::new("sh");
        finish(
            shell
                .args(["-c", script, "sh", blocks, env!("CARGO_BIN_EXE_offprint")])
                .args([&file, &repo]),
            b"",
        )
    };
    std::fs::write(
        &file,
        envelope(
            "2021-01-01",
            &format!("<GetRecord>{}</GetRecord>", item(0, 0)),
        ),
    )
    .unwrap();
    load("unlimited").exits(0);
    write_export(&file, 1);
    assert!(load("1000").exits(2).stderr.contains("is the disk full?"));
    assert!((1..RECORDS).contains(&versions(&repo).len()));
    load("unlimited").exits(0);
    assert!(versions(&repo) == vec![1; RECORDS]);
}
