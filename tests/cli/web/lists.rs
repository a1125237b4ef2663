//! The lists of authors, subjects, journals and funders, and their orders, on both hosts.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use tempfile::TempDir;

use super::client::{Served, encode};
use super::publish::{publish, site};
use super::{ARTICLE, between, has, links, load, page, resolve, text};
use crate::support::{data, offprint};

const ONE: &str = "https://orcid.org/0000-0002-1825-0097";
const OTHER: &str = "https://orcid.org/0000-0002-1694-233X";

/// A repository, served and published.
struct Hosts {
    server: Served,
    files: BTreeMap<String, String>,
    repository: TempDir,
}

impl Hosts {
    fn of(records: &str) -> Self {
        let repository = TempDir::new().unwrap();
        load(repository.path(), records);
        let source = ["--repo", text(repository.path())];
        let out = TempDir::new().unwrap();
        publish(&source, out.path()).exits(0);
        Self {
            server: Served::start(&source),
            files: site(out.path()),
            repository,
        }
    }

    /// The titles on the list that these links lead to, one after the other, from a record's page.
    /// Both hosts must have the same.
    #[track_caller]
    fn titles(&self, id: &str, labels: &[&str]) -> Vec<String> {
        let served = follow(page(id), labels, |path| self.server.get(path).is(200));
        let published = follow(page(id) + "/", labels, |path| {
            self.files[&format!("{path}index.html")].clone()
        });
        assert_eq!(titles(&served), titles(&published));
        titles(&served)
    }
}

#[track_caller]
fn follow(mut path: String, labels: &[&str], get: impl Fn(&str) -> String) -> String {
    for label in labels {
        let html = get(&path);
        let end = html.find(&format!(">{label}</a>"));
        let end = end.unwrap_or_else(|| panic!("{label} is no link in {html}"));
        let tag = &html[html[..end].rfind('<').unwrap()..end];
        path = resolve(&path, &links(tag)[0]);
    }
    get(&path)
}

pub(super) fn titles(html: &str) -> Vec<String> {
    let headings = between(html, "<h2 dir=\"auto\"><a", "/a>").into_iter();
    headings
        .map(|link| between(link, ">", "<")[0].to_owned())
        .collect()
}

/// Works as TriG, each with its title as its identifier, a date, and an author with an identifier or none.
fn works(works: &[(&str, &str, &str, &str)]) -> String {
    let mut trig = String::from(
        "PREFIX dc: <http://purl.org/dc/elements/1.1/> PREFIX foaf: <http://xmlns.com/foaf/0.1/>\n",
    );
    for (title, date, name, identifier) in works {
        let author = match *identifier {
            "" => format!("\"{name}\""),
            _ => format!("<{identifier}> . <{identifier}> foaf:name \"{name}\""),
        };
        _ = writeln!(
            trig,
            "<urn:x:{title}> {{ <urn:x:{title}> dc:title \"{title}\" ; dc:date \"{date}\" ; dc:creator {author} }}"
        );
    }
    trig
}

#[test]
fn each_kind_of_name_leads_to_its_works_and_no_others() {
    let article = std::fs::read_to_string("examples/article.xml").unwrap();
    let hosts = Hosts::of(&article);
    let html = hosts.server.get(&page(ARTICLE)).is(200);
    let listed = between(&html, "<a class=\"listed\"", "/a>");
    for facet in ["author", "subject", "journal", "funder"] {
        let link = listed
            .iter()
            .find(|link| link.contains(&format!("?{facet}=")));
        let label = between(link.expect(facet), ">", "<")[0];
        assert_eq!(hosts.titles(ARTICLE, &[label]).len(), 1, "{label}");
    }

    let hosts = Hosts::of(
        "dc.identifier.uri,dc.title,dc.contributor.author,dc.subject\n\
         urn:x:a,A,\"Orme, RM\",Tides||C++\n\
         urn:x:b,B,\"ORME, R. M.||Abel, A\",tides.\n\
         urn:x:c,C,\"Orme, R\",\"Tides and silt||C#||Orme, RM\"\n",
    );
    assert_eq!(hosts.titles("urn:x:a", &["Orme, RM"]), ["A", "B"]);
    assert_eq!(hosts.titles("urn:x:a", &["Tides"]), ["A", "B"]);
    assert_eq!(hosts.titles("urn:x:a", &["C++"]), ["A"]);
    let found = |query: &str| titles(&hosts.server.get(query).is(200));
    assert_eq!(found("?author=abel,+a.&subject=TIDES"), ["B"]);
    assert_eq!(found("?author=Orme,+RM&q=abel"), ["B"]);
    assert_eq!(found("?author=%22+OR+*"), [""; 0]);
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn lifting_real_records_loses_no_link() {
    let harvests = ["cyberleninka", "lshtm"].map(|name| data(&format!("harvests/{name}-0.xml.gz")));
    let lists = |options: &[&str]| {
        let out = TempDir::new().unwrap();
        publish(
            &[&[&*harvests[0], &harvests[1]], options].concat(),
            out.path(),
        )
        .exits(0);
        let mut lists = BTreeSet::new();
        for (path, html) in site(out.path()) {
            let links = between(&html, "<a class=\"listed\" href=\"", "\"").into_iter();
            lists.extend(links.map(|link| (path.clone(), resolve(&path, link))));
        }
        assert!(lists.iter().all(|(_, list)| out.path().join(list).is_dir()));
        lists
    };
    let flat = lists(&[]);
    let journals = flat.iter().filter(|(_, list)| list.contains("/journal/"));
    assert!(journals.count() > 100);
    let lifted = lists(&["--as", "swap"]);
    assert_eq!(&flat - &lifted, BTreeSet::new());
}

#[test]
fn two_people_with_one_name_have_two_lists() {
    let hosts = Hosts::of(&works(&[
        ("A", "2001", "Wang, Wei", ONE),
        ("B", "2001", "Wang, Wei", OTHER),
        ("C", "2001", "Wang, W.", &ONE.replace("https", "http")),
        ("D", "2001", "Wang, Wei", ""),
    ]));
    assert_eq!(hosts.titles("urn:x:A", &["Wang, Wei"]), ["A", "C"]);
    assert_eq!(hosts.titles("urn:x:B", &["Wang, Wei"]), ["B"]);
    assert_eq!(hosts.titles("urn:x:D", &["Wang, Wei"]), ["D"]);
    let to_namesake = ["Wang, Wei", "ORCID 0000-0002-1694-233X"];
    assert_eq!(hosts.titles("urn:x:D", &to_namesake), ["B"]);
    let to_name = ["Wang, Wei", "More works under this name"];
    assert_eq!(hosts.titles("urn:x:B", &to_name), ["D"]);

    let found = |author: &str| {
        titles(
            &hosts
                .server
                .get(&format!("?author={}", encode(author)))
                .is(200),
        )
    };
    assert_eq!(found("0000-0002-1825-0097"), ["A", "C"]);
    // A name that has only one identifier finds the works that give that too.
    offprint(["remove", "urn:x:B", "--repo", text(hosts.repository.path())]).exits(0);
    assert_eq!(found("Wang, Wei"), ["A", "D"]);
    assert_eq!(found(OTHER), [""; 0]);
    load(
        hosts.repository.path(),
        &works(&[("D", "2001", "Li, Na", "")]),
    );
    assert_eq!(found("Wang, Wei"), ["A"]);
}

#[test]
fn a_list_is_sorted_by_the_whole_date_or_by_title() {
    let works = works(&[
        ("Zinc", "2001-03-09", "Orme, R", ""),
        ("ebb", "unknown", "Orme, R", ""),
        ("Étiers", "2001-11", "Orme, R", ""),
        ("(Fens)", "1999", "Orme, R", ""),
        ("Dunes", "2001-03-10", "Orme, R", ""),
    ]);
    let hosts = Hosts::of(&works);
    let newest = ["Étiers", "Dunes", "Zinc", "(Fens)", "ebb"];
    let by_title = ["Dunes", "ebb", "Étiers", "(Fens)", "Zinc"];
    for list in ["Orme, R", "Browse"] {
        assert_eq!(hosts.titles("urn:x:ebb", &[list]), newest);
        assert_eq!(hosts.titles("urn:x:ebb", &[list, "Title"]), by_title);
        assert_eq!(
            hosts.titles("urn:x:ebb", &[list, "Title", "Newest"]),
            newest
        );
    }
    let found = |query: &str| titles(&hosts.server.get(query).is(200));
    assert_eq!(found("?q=orme&sort=date"), newest);
    assert_eq!(
        found("?sort=oldest"),
        ["(Fens)", "Zinc", "Dunes", "Étiers", "ebb"]
    );
    has(
        &hosts.server.get("?sort=size").is(400),
        &["date, oldest, title"],
    );

    load(hosts.repository.path(), "dc.title\nEel\n");
    assert_eq!(found("?sort=title")[1..3], ["ebb", "Eel"]);
}

#[test]
fn the_order_holds_through_pages_and_facets() {
    let hosts = Hosts::of(&super::numbered(100..350, "Tide"));
    let start = "oai:test:100";
    let served = follow(page(start), &["Browse", "Title", "Next →"], |path| {
        hosts.server.get(path).is(200)
    });
    assert_eq!(titles(&served)[0], "Tide 120");
    has(&served, &["?year=2001&amp;sort=title"]);
    assert_eq!(
        titles(&hosts.files["by-title/page/2/index.html"])[0],
        "Tide 200"
    );
}
