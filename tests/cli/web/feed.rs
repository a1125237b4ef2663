//! The feed of the newest records.

use super::client::Served;
use super::publish::{BASE, publish, site};
use super::{between, has, load, numbered, page, text};
use crate::support::offprint;

fn titles(feed: &str) -> Vec<&str> {
    between(feed, "<title>", "</title>").split_off(1)
}

#[test]
fn a_server_has_what_came_last_first_and_pages_through_the_rest() {
    let repository = tempfile::tempdir().unwrap();
    let server = Served::start(&["--repo", text(repository.path())]);
    has(&server.get("feed.atom").is(200), &["<updated>"]);

    load(repository.path(), &numbered(0..60, "Tide"));
    // Datestamps are whole seconds.
    std::thread::sleep(std::time::Duration::from_millis(1100));
    load(
        repository.path(),
        "dc.title,dc.date.issued,dc.creator\nAn old thesis,1950,\"Orme, R <r@uni.example>\"\n",
    );
    offprint(["remove", "oai:test:59", "--repo", text(repository.path())]).exits(0);

    let response = server.get("feed.atom");
    assert_eq!(response.media_type(), "application/atom+xml");
    let first = response.is(200);
    assert_eq!(titles(&first)[..3], ["An old thesis", "Tide 57", "Tide 55"]);
    has(
        &first,
        &[
            "<name>Orme, R</name>",
            "<published>1950-01-01T00:00:00Z",
            "feed.atom?page=2",
        ],
    );
    let second = server.get("feed.atom?page=2").is(200);
    assert_eq!([titles(&first).len(), titles(&second).len()], [50, 10]);
    assert!(!second.contains("rel=\"next\""));
    server.get("feed.atom?page=3").is(404);
    server.get(&format!("feed.atom?page={}", u64::MAX)).is(404);
}

#[test]
fn a_static_site_has_what_was_published_last_first() {
    let [repository, out] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    load(
        repository.path(),
        "dc.identifier.uri,dc.title,dc.date.issued\nurn:x:a,Late,2020-05-06\nurn:x:b,To come,2999\nurn:x:c,Early,2020-05\n",
    );
    publish(&["--repo", text(repository.path())], out.path()).exits(0);
    let feed = &site(out.path())["feed.atom"];
    assert_eq!(titles(feed), ["Late", "Early", "To come"]);
    let link = format!("href=\"{BASE}{}/\"", page("urn:x:a"));
    has(feed, &[&link, "<updated>2020-05-06T00:00:00Z"]);
    assert!(!feed.contains("2999-"));
}
