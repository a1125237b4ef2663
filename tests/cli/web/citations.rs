//! The citations that a site offers.

use super::client::Served;
use super::publish::{BASE, publish, site};
use super::{ARTICLE, EXAMPLES, between, has, load, page, text};
use crate::support::offprint;

#[test]
fn both_hosts_offer_what_convert_writes() {
    let server = Served::start(&EXAMPLES[..1]);
    let out = tempfile::tempdir().unwrap();
    publish(&EXAMPLES[..1], out.path()).exits(0);
    let files = site(out.path());
    let path = page(ARTICLE);
    let pages = [
        &server.get(&path).is(200),
        &files[&format!("{path}/index.html")],
    ];
    for (format, extension, media_type) in [
        ("bibtex", "bib", "application/x-bibtex"),
        ("ris", "ris", "application/x-research-info-systems"),
        (
            "csl-json",
            "csl.json",
            "application/vnd.citationstyles.csl+json",
        ),
    ] {
        let expected = offprint(["convert", EXAMPLES[0], "--to", format])
            .exits(0)
            .stdout;
        let file = format!("{path}.{extension}");
        assert_eq!(server.get(&file).media_type(), media_type);
        assert_eq!(server.get(&file).is(200), expected);
        assert_eq!(server.accept(&path, media_type).is(200), expected);
        assert_eq!(files[&file], expected);
        for html in pages {
            has(html, &[&format!("../{file}\"")]);
        }
    }
    for html in pages {
        let citation = between(html, "<p class=\"citation\"", "</p>")[0];
        has(
            citation,
            &[
                "Carberry",
                "(2024)",
                "Journal of Coastal Studies",
                "10.5555/jcs.2024.118",
            ],
        );
    }
}

#[test]
fn a_citation_has_the_page_for_an_address_and_no_mailbox_or_embargoed_file() {
    let repo = tempfile::tempdir().unwrap();
    load(
        repo.path(),
        "dc.title,dc.creator,dc.identifier,dc.date.embargo\n\
         Nets,\"Orme, R <r@uni.example>\",https://repo.example/nets.pdf,2999-01-01\n",
    );
    let server = Served::start(&["--repo", text(repo.path()), "--base", BASE]);
    let slug = between(&server.get("").is(200), "./records/", "\"")[0].to_owned();
    for extension in ["html", "bib", "ris", "csl.json"] {
        let body = server.get(&format!("records/{slug}.{extension}")).is(200);
        has(&body, &["Orme", &format!("{BASE}records/{slug}")]);
        assert!(
            !body.contains("r@uni") && !body.contains("nets.pdf"),
            "{body}"
        );
    }
}
