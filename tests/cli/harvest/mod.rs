//! `offprint harvest`, against a provider on loopback that has the faults of real ones.

mod choice;
mod complete;
mod direct;
mod network;

use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tempfile::TempDir;

use crate::loopback::{Provider, Request, Server, envelope, item, reply};
use crate::support::{Outcome, offprint};

const ALL_SIX: &str = "6 added, 0 changed, 0 unchanged, 0 refused\n";

fn harvest(url: &str, repo: &TempDir, more: &[&str]) -> Outcome {
    offprint(
        [
            &["harvest", url, "--repo", repo.path().to_str().unwrap()],
            more,
        ]
        .concat(),
    )
}

fn error(status: u16, code: &str) -> Vec<u8> {
    reply(
        status,
        "",
        envelope(
            "2021-02-03T04:05:06Z",
            &format!("<error code=\"{code}\">No</error>"),
        ),
    )
}

/// Three pages of two records. `fault` may answer the nth request for the second page.
fn with_second_page(
    fault: impl Fn(usize, &str) -> Option<Vec<u8>> + Send + Sync + 'static,
) -> Server {
    let (provider, tries) = (Provider::with(6, 2), AtomicUsize::new(0));
    Server::start(move |request| {
        let answer = provider.answer(request);
        let second = request.get("resumptionToken").starts_with('2');
        let faulty = second
            .then(|| fault(tries.fetch_add(1, Ordering::Relaxed), &answer))
            .flatten();
        faulty.unwrap_or_else(|| reply(200, "", answer))
    })
}

fn lists(server: &Server) -> Vec<Request> {
    server
        .requests()
        .into_iter()
        .filter(|request| request.get("verb") == "ListRecords")
        .collect()
}

#[test]
fn the_next_run_asks_for_changes_by_the_servers_clock_and_applies_deletions() {
    for (granularity, from) in [
        ("YYYY-MM-DDThh:mm:ssZ", "2021-02-01T04:05:06Z"),
        ("YYYY-MM-DD", "2021-02-01"),
    ] {
        let provider = Arc::new(Mutex::new(Provider {
            granularity,
            ..Provider::with(6, 2)
        }));
        let (shared, repo) = (Arc::clone(&provider), TempDir::new().unwrap());
        let server =
            Server::start(move |request| reply(200, "", shared.lock().unwrap().answer(request)));
        let pasted = format!("{}?verb=Identify", server.url);
        assert_eq!(
            harvest(&pasted, &repo, &["--set", "a:b"]).exits(0).stdout,
            ALL_SIX
        );
        let first = &lists(&server)[0];
        assert_eq!(
            [
                first.get("metadataPrefix"),
                first.get("set"),
                first.get("from")
            ],
            ["qdc", "a:b", ""]
        );

        let quiet = harvest(&server.url, &repo, &["--set", "a:b"]).exits(0);
        assert_eq!(quiet.stdout, "0 added, 0 changed, 0 unchanged, 0 refused\n");
        assert_eq!(lists(&server)[0].get("from"), from);

        let deleted =
            "<record><header status=\"deleted\"><identifier>oai:x:1</identifier></header></record>";
        let edits =
            [item(0, 1), deleted.to_owned()].map(|xml| ("2021-02-03T04:05:06Z".to_owned(), xml));
        provider.lock().unwrap().items.splice(..2, edits);
        let changed = harvest(&server.url, &repo, &["--set", "a:b"]).exits(0);
        assert_eq!(
            changed.stdout,
            "0 added, 1 changed, 0 unchanged, 0 refused, 1 removed\n"
        );
        assert!(!changed.stderr.contains("warning"), "{}", changed.stderr);
    }
}

#[test]
fn a_server_that_claims_seconds_and_refuses_them_is_asked_by_the_day() {
    let (claims, does) = (
        Provider::with(6, 6),
        Provider {
            granularity: "YYYY-MM-DD",
            ..Provider::with(6, 6)
        },
    );
    let server = Server::start(move |request| {
        reply(
            200,
            "",
            if request.get("verb") == "Identify" {
                &claims
            } else {
                &does
            }
            .answer(request),
        )
    });
    let repo = TempDir::new().unwrap();
    for _ in 0..2 {
        harvest(&server.url, &repo, &[]).exits(0);
    }
    assert_eq!(lists(&server).last().unwrap().get("from"), "2021-02-01");
}

#[test]
fn passing_faults_are_tried_again() {
    type Fault = fn(&str) -> Vec<u8>;
    let faults: [(Fault, &str); 7] = [
        (
            |_| reply(503, "Retry-After: 0\r\n", ""),
            "503 Service Unavailable; trying again in 0 s",
        ),
        (
            |_| {
                reply(
                    429,
                    "Date: Mon, 01 Feb 2021 10:00:00 GMT\r\nRetry-After: Mon, 01 Feb 2021 10:00:02 GMT\r\n",
                    "",
                )
            },
            "again in 2 s",
        ),
        (
            |_| reply(500, "", "<html>"),
            "500 Internal Server Error; trying again in 1 s",
        ),
        (
            |_| reply(200, "", "<html><body>Down for the night</body></html>"),
            "no OAI-PMH response",
        ),
        (|page| reply(200, "", &page[..page.len() / 2]), "cut off"),
        (|page| reply(200, "", page)[..200].to_vec(), "trying again"),
        (
            |_| {
                std::thread::sleep(Duration::from_secs(30));
                Vec::new()
            },
            "no answer within 3 s",
        ),
    ];
    std::thread::scope(|scope| {
        for (fault, notice) in faults {
            scope.spawn(move || {
                let server = with_second_page(move |tries, page| (tries == 0).then(|| fault(page)));
                let outcome =
                    harvest(&server.url, &TempDir::new().unwrap(), &["--timeout", "3"]).exits(0);
                assert!(
                    outcome.stdout == ALL_SIX && outcome.stderr.contains(notice),
                    "{outcome:?}"
                );
            });
        }
    });
}

#[test]
fn the_wait_doubles_and_an_interrupted_run_goes_on_from_its_token() {
    let server = with_second_page(|tries, _| (tries < 3).then(|| reply(502, "", "")));
    let repo = TempDir::new().unwrap();
    let stopped = harvest(&server.url, &repo, &["--retries", "2"])
        .exits(2)
        .stderr;
    assert!(
        ["in 1 s", "in 2 s", "stopped after 2 added"]
            .iter()
            .all(|part| stopped.contains(part)),
        "{stopped}"
    );
    assert_eq!(
        harvest(&server.url, &repo, &[]).exits(0).stdout,
        "4 added, 0 changed, 0 unchanged, 0 refused\n"
    );
}

#[test]
fn an_expired_token_starts_the_list_again() {
    for expired in [
        error(200, "badResumptionToken"),
        error(422, "badResumptionToken"),
        error(200, "noRecordsMatch"),
        reply(400, "", ""),
    ] {
        let server = with_second_page(move |tries, _| match tries {
            0 => Some(reply(404, "", "")),
            1 => Some(expired.clone()),
            _ => None,
        });
        let repo = TempDir::new().unwrap();
        harvest(&server.url, &repo, &[]).exits(2);
        assert_eq!(
            harvest(&server.url, &repo, &[]).exits(0).stdout,
            "4 added, 0 changed, 2 unchanged, 0 refused\n"
        );
    }
}

#[test]
fn a_list_without_an_end_is_an_error() {
    let same_token = with_second_page(|_, page| Some(reply(200, "", page.replace(">4+", ">2+"))));
    let new_token = with_second_page(|tries, page| {
        Some(reply(
            200,
            "",
            page.replace(">4+&amp;/", &format!(">2+&amp;/1{tries}")),
        ))
    });
    let never_good = with_second_page(|_, _| Some(error(200, "badResumptionToken")));
    for (server, reason) in [
        (same_token, "loop"),
        (new_token, "loop"),
        (never_good, "answers badResumptionToken"),
    ] {
        let stderr = harvest(&server.url, &TempDir::new().unwrap(), &[])
            .exits(2)
            .stderr;
        assert!(stderr.contains(reason), "{stderr}");
    }
}

#[test]
fn gzip_and_redirects_are_followed() {
    let provider = Provider::with(6, 6);
    let server = Server::start(move |request| {
        if request.path == "/base" {
            return reply(
                301,
                &format!("Location: /moved?verb={}\r\n", request.get("verb")),
                "",
            );
        }
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(provider.answer(request).as_bytes()).unwrap();
        reply(200, "Content-Encoding: gzip\r\n", gzip.finish().unwrap())
    });
    assert_eq!(
        harvest(&server.url, &TempDir::new().unwrap(), &[])
            .exits(0)
            .stdout,
        ALL_SIX
    );
}

#[test]
fn a_protocol_error_is_read_under_any_status() {
    for (status, code, exit, said) in [
        (404, "noRecordsMatch", 0, "all records"),
        (500, "cannotDisseminateFormat", 2, "--prefix"),
    ] {
        let server = Server::start(move |_| error(status, code));
        let outcome =
            harvest(&server.url, &TempDir::new().unwrap(), &["--prefix", "x"]).exits(exit);
        assert!(outcome.stderr.contains(said), "{outcome:?}");
    }
}

#[test]
fn a_record_that_cannot_be_read_costs_only_itself() {
    let server =
        with_second_page(|_, page| Some(reply(200, "", page.replacen("</title>", "</titel>", 1))));
    let outcome = harvest(&server.url, &TempDir::new().unwrap(), &[]).exits(1);
    assert_eq!(
        outcome.stdout,
        "5 added, 0 changed, 0 unchanged, 1 refused\n"
    );
}

#[test]
fn a_list_that_breaks_off_is_asked_for_again_and_a_short_one_is_told() {
    let server = with_second_page(|tries, _| (tries == 0).then(|| error(200, "noRecordsMatch")));
    let repo = TempDir::new().unwrap();
    let one_format = ["--prefix", "oai_dc"];
    assert!(
        harvest(&server.url, &repo, &one_format)
            .exits(0)
            .stderr
            .contains("broke the list off")
    );
    assert!(
        harvest(&server.url, &repo, &one_format)
            .exits(0)
            .stdout
            .starts_with("4 added")
    );

    let short = with_second_page(|_, page| Some(reply(200, "", page.replace(">4+&amp;/", ">"))));
    let stderr = harvest(&short.url, &TempDir::new().unwrap(), &[])
        .exits(0)
        .stderr;
    assert!(
        stderr.contains("announced 6 records and sent 4"),
        "{stderr}"
    );
}

#[test]
fn an_empty_set_and_refused_records_get_a_hint() {
    let (empty, repo) = (
        Server::start(|_| error(200, "noRecordsMatch")),
        TempDir::new().unwrap(),
    );
    assert!(
        harvest(&empty.url, &repo, &["--set", "x"])
            .exits(0)
            .stderr
            .contains("ListSets")
    );
    let strict = ["--require-valid", "--profile", "openaire-3"];
    let stderr = harvest(&with_second_page(|_, _| None).url, &repo, &strict)
        .exits(1)
        .stderr;
    assert!(stderr.contains("or with --all"), "{stderr}");
}

#[test]
fn a_first_harvest_that_fails_leaves_no_folder() {
    let (server, parent) = (
        Server::start(|_| reply(404, "", "")),
        TempDir::new().unwrap(),
    );
    let repo = parent.path().join("repo");
    offprint(["harvest", &server.url, "--repo", repo.to_str().unwrap()]).exits(2);
    assert!(!repo.exists());
}

#[test]
fn a_server_that_keeps_no_deletions_is_named_when_that_matters() {
    for (policy, is_told) in [("no", true), ("persistent", false)] {
        let (provider, repo) = (Provider::with(2, 2), TempDir::new().unwrap());
        let declared = format!("<Identify><deletedRecord>{policy}</deletedRecord>");
        let server = Server::start(move |request| {
            reply(
                200,
                "",
                provider.answer(request).replace("<Identify>", &declared),
            )
        });
        let tells = || {
            harvest(&server.url, &repo, &[])
                .exits(0)
                .stderr
                .contains("of deletions")
        };
        assert_eq!([tells(), tells()], [false, is_told]);
    }
}
