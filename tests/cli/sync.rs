//! `offprint sync`, against a graph store on loopback.

use std::sync::atomic::{AtomicBool, Ordering};

use tempfile::TempDir;

use crate::loopback::{Server, envelope, item, reply};
use crate::support::{Outcome, command, finish, offprint, pipe};

fn load(repo: &TempDir, items: &[String]) {
    let export = envelope(
        "2021-01-01",
        &format!("<ListRecords>{}</ListRecords>", items.concat()),
    );
    pipe(
        export,
        ["load", "-", "--repo", repo.path().to_str().unwrap()],
    )
    .exits(0);
}

fn sync(repo: &TempDir, url: &str, password: &str) -> Outcome {
    let mut sync = command(["sync", "--retries", "0", "--graph-store", url, "--repo"]);
    let outcome = finish(
        sync.arg(repo.path())
            .env("OFFPRINT_USER", "ann")
            .env("OFFPRINT_PASSWORD", password),
        b"",
    );
    assert!(!format!("{outcome:?}").contains(password));
    outcome
}

#[test]
fn only_changes_are_sent_and_a_failed_run_goes_on() {
    let failed = AtomicBool::new(false);
    let server = Server::start(move |request| match request.method.as_str() {
        "DELETE" => reply(404, "", ""),
        _ if request.get("graph") == "oai:x:1" && !failed.swap(true, Ordering::Relaxed) => {
            reply(503, "", "Deadlock")
        }
        _ => reply(201, "", ""),
    });
    let sent = || -> Vec<_> {
        server
            .requests()
            .iter()
            .map(|r| format!("{} {}", r.method, r.get("graph")))
            .collect()
    };
    let repo = TempDir::new().unwrap();
    load(&repo, &[item(0, 0), item(1, 0), item(2, 0)]);
    assert!(
        sync(&repo, &server.url, "secret")
            .exits(2)
            .stderr
            .contains("Deadlock (at the record oai:x:1)")
    );
    sync(&repo, &server.url, "secret").exits(0);
    assert_eq!(
        sent(),
        ["PUT oai:x:0", "PUT oai:x:1", "PUT oai:x:1", "PUT oai:x:2"]
    );

    load(&repo, &[item(0, 0), item(1, 1)]);
    offprint(["remove", "oai:x:2", "--repo", repo.path().to_str().unwrap()]).exits(0);
    assert_eq!(
        sync(&repo, &server.url, "secret").exits(0).stdout,
        "1 graph sent, 1 deleted\n"
    );
    assert_eq!(
        sync(&repo, &server.url, "secret").exits(0).stdout,
        "0 graphs sent, 0 deleted\n"
    );
    assert_eq!(sent(), ["PUT oai:x:1", "DELETE oai:x:2"]);
}

#[test]
fn basic_credentials_come_from_the_environment_and_are_never_shown() {
    let server = Server::start(|request| match request.headers.get("authorization") {
        Some(answer) if answer == "Basic YW5uOnNlY3JldA==" && request.body.contains("\"v0\"") => {
            reply(204, "", "")
        }
        _ => reply(401, "WWW-Authenticate: Basic realm=\"store\"\r\n", ""),
    });
    let repo = TempDir::new().unwrap();
    load(&repo, &[item(0, 0)]);
    assert!(
        sync(&repo, &server.url, "mistaken")
            .exits(2)
            .stderr
            .contains("OFFPRINT_PASSWORD")
    );
    sync(&repo, &server.url.replace("//", "//ann:secret@"), "secret").exits(2);
    sync(&repo, &server.url, "secret").exits(0);
}

#[test]
fn a_rejected_record_holds_up_no_other_and_is_offered_again() {
    let server = Server::start(|request| {
        if request.body.contains("\"v0\"") {
            reply(400, "", "Too old")
        } else {
            reply(201, "", "")
        }
    });
    let repo = TempDir::new().unwrap();
    load(&repo, &[item(0, 0), item(1, 1)]);
    for sent in ["1 graph sent", "0 graphs sent"] {
        let outcome = sync(&repo, &server.url, "secret").exits(1);
        assert!(outcome.stdout.starts_with(sent), "{outcome:?}");
        assert!(
            outcome
                .stderr
                .contains("oai:x:0: HTTP 400 Bad Request: Too old"),
            "{outcome:?}"
        );
    }
    load(&repo, &[item(0, 1)]);
    assert_eq!(
        sync(&repo, &server.url, "secret").exits(0).stdout,
        "1 graph sent, 0 deleted\n"
    );

    load(
        &repo,
        &(0..30).map(|number| item(number, 0)).collect::<Vec<_>>(),
    );
    assert!(
        sync(&repo, &server.url, "secret")
            .exits(2)
            .stderr
            .contains("is it a graph store?")
    );
}
