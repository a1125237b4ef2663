//! `check` and `convert` on an OAI-PMH address, without a repository.

use super::{error, lists, with_second_page};
use crate::support::offprint;

#[test]
fn each_record_is_checked_once_though_the_list_begins_again() {
    let server = with_second_page(|nth, _| (nth == 0).then(|| error(200, "badResumptionToken")));
    let url = format!("{}?apikey=s3cret", server.url);
    let outcome = offprint(["-v", "check", &url, "--format", "json"]).exits(0);
    assert_eq!(outcome.json()["summary"]["records"], 6);
    assert!(!format!("{outcome:?}").contains("s3cret"));
}

#[test]
fn the_limit_stops_the_requests() {
    let server = with_second_page(|_, _| None);
    let outcome = offprint([
        "convert",
        &server.url,
        "--set",
        "a:b",
        "--limit",
        "3",
        "--to",
        "json",
    ]);
    assert_eq!(outcome.exits(0).json().as_array().unwrap().len(), 3);
    let requests = lists(&server);
    assert_eq!(requests.len(), 2);
    assert_eq!(requests[0].get("set"), "a:b");
}

#[test]
fn a_list_that_breaks_off_is_no_pass() {
    let server = with_second_page(|_, _| Some(error(200, "noRecordsMatch")));
    assert!(
        offprint(["check", &server.url])
            .exits(2)
            .stderr
            .contains("broke the list off")
    );
    offprint(["check", "examples/article.xml", "--limit", "3"]).exits(2);
}
