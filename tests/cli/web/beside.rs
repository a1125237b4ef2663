//! The repository and the server beside other programs.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use super::client::Served;
use super::{EXAMPLES, has, load, numbered, text};
use crate::support::{data, offprint};

/// The lines of a repository's triples, in an order that does not depend on its history.
fn contents(repo: &Path) -> Vec<String> {
    let quads = offprint(["convert", "--to", "nquads", "--repo", text(repo)])
        .exits(0)
        .stdout;
    let mut lines: Vec<_> = quads.lines().map(str::to_owned).collect();
    lines.sort();
    lines
}

/// Serves a folder as a user who may not write it.
#[cfg(unix)]
fn serve_read_only(repo: &Path) -> Served {
    use std::os::unix::fs::MetadataExt;
    use std::os::unix::process::CommandExt;

    set_writable(repo, false);
    let arguments = ["serve", "--bind", "127.0.0.1:0", "--repo", text(repo)];
    if repo.metadata().unwrap().uid() != 0 {
        return Served::spawn(crate::support::command(arguments));
    }
    // Permissions do not bind root, and nobody else may be able to reach the build folder.
    let binary = repo.join("offprint");
    assert!(
        Command::new("cp")
            .args([env!("CARGO_BIN_EXE_offprint"), text(&binary)])
            .status()
            .unwrap()
            .success()
    );
    let mut command = Command::new(binary);
    command
        .args(arguments)
        .uid(65534)
        .gid(65534)
        .env("TMPDIR", "/tmp");
    Served::spawn(command)
}

#[cfg(unix)]
fn set_writable(folder: &Path, is_writable: bool) {
    use std::os::unix::fs::PermissionsExt;
    let mode = if is_writable { 0o755 } else { 0o555 };
    std::fs::set_permissions(folder, std::fs::Permissions::from_mode(mode)).unwrap();
}

#[test]
#[cfg(unix)]
fn a_server_that_may_not_write_follows_the_owner() {
    let new = TempDir::new().unwrap();
    load(new.path(), &numbered(0..1, "Samphire"));
    for repo in [new, super::upgrade::format_1()] {
        let server = serve_read_only(repo.path());
        has(&server.get("").is(200), &["Samphire"]);
        for word in ["Ebb", "Flood", "Slack"] {
            set_writable(repo.path(), true);
            load(repo.path(), &numbered(1..300, word));
            set_writable(repo.path(), false);
            has(&server.get("?q=299").is(200), &[&format!("{word} 299")]);
            let ask = format!("sparql?query=ASK%7B?s%20?p%20%22{word}%20299%22%7D");
            has(&server.get(&ask).is(200), &["true"]);
        }
        set_writable(repo.path(), true);
    }
}

#[test]
fn a_restored_backup_lets_readers_and_the_writer_work_side_by_side() {
    let [repo, backup] = [(); 2].map(|()| TempDir::new().unwrap());
    load(repo.path(), &numbered(0..3, "Tide"));
    let open = |folder: &TempDir| {
        rusqlite::Connection::open(folder.path().join("catalogue.sqlite")).unwrap()
    };
    open(&repo)
        .execute(
            "VACUUM INTO ?",
            [text(&backup.path().join("catalogue.sqlite"))],
        )
        .unwrap();
    assert_eq!(contents(backup.path()), contents(repo.path()));

    let reader = open(&backup);
    reader.execute_batch("BEGIN").unwrap();
    let count = || {
        reader.query_row("SELECT count(*) FROM records", [], |row| {
            row.get::<_, i64>(0)
        })
    };
    assert_eq!(count(), Ok(3));
    load(backup.path(), &numbered(3..5, "Tide"));
    assert_eq!(count(), Ok(3));
}

#[test]
fn an_incremental_mirror_of_a_busy_repository_ends_equal_to_it() {
    let [upstream, source, mirror] = [(); 3].map(|()| TempDir::new().unwrap());
    load(upstream.path(), &numbered(5000..5250, "Harvested"));
    load(source.path(), &numbered(0..1, "Tide"));
    let [upstream_server, server] =
        [&upstream, &source].map(|r| Served::start(&["--repo", text(r.path())]));
    let harvest = |server: &Served, into: &TempDir| {
        let url = format!("{}oai", server.base);
        offprint([
            "harvest",
            &url,
            "--prefix",
            "dcds",
            "--overlap",
            "0",
            "--repo",
            text(into.path()),
        ])
        .exits(0);
    };
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| {
            load(source.path(), &numbered(0..1200, "Tide"));
            harvest(&upstream_server, &source);
            load(source.path(), &numbered(100..400, "Ebb"));
            offprint(["remove", "oai:test:7", "--repo", text(source.path())]).exits(0);
        });
        while !writer.is_finished() {
            harvest(&server, &mirror);
        }
    });
    harvest(&server, &mirror);
    assert!(contents(mirror.path()) == contents(source.path()));
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA and xmllint"]
fn a_page_of_eprints_dc_xml_is_valid_under_the_schemas() {
    let folder = TempDir::new().unwrap();
    let article = std::fs::read_to_string(EXAMPLES[0]).unwrap();
    for number in ["42", "43"] {
        load(
            folder.path(),
            &article.replace("repo.example/42", &format!("repo.example/{number}")),
        );
    }
    let server = Served::start(&["--repo", text(folder.path())]);
    let page = server
        .get("oai?verb=ListRecords&metadataPrefix=epdcx")
        .is(200);
    assert_eq!(
        page.matches("xsi:schemaLocation=\"http://purl.org/eprint/epdcx/")
            .count(),
        2
    );

    let imports = [
        ("http://www.w3.org/XML/1998/namespace", "xml_namespace"),
        ("http://www.openarchives.org/OAI/2.0/", "folio-OAI-PMH"),
        ("http://purl.org/eprint/epdcx/2006-11-16/", "ukoln-epdcx"),
    ];
    let imports = imports.map(|(namespace, name)| {
        format!(
            "<import namespace='{namespace}' schemaLocation='{}'/>",
            data(&format!("xsd/{name}.xsd"))
        )
    });
    let [schema, file] = ["all.xsd", "page.xml"].map(|name| folder.path().join(name));
    let all = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema'>{}</schema>",
        imports.concat()
    );
    std::fs::write(&schema, all).unwrap();
    std::fs::write(&file, page).unwrap();
    let arguments = ["--nonet", "--noout", "--schema", text(&schema), text(&file)];
    let xmllint = Command::new("xmllint").args(arguments).output().unwrap();
    assert!(
        xmllint.status.success(),
        "{}",
        String::from_utf8_lossy(&xmllint.stderr)
    );
}
