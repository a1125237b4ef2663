//! A harvest gets every record that can be had, and never one in place of another.

use std::fmt::Write;
use std::sync::{Arc, Mutex};

use tempfile::TempDir;

use super::harvest;
use crate::loopback::{Request, Server, envelope, reply};
use crate::support::offprint;

const NOW: &str = "2021-02-03T04:05:06Z";
const PAGE: usize = 3;

#[derive(Clone, Default)]
struct Item {
    number: usize,
    datestamp: &'static str,
    /// The elements in each format that it has. Without any, it is deleted.
    formats: Vec<(&'static str, String)>,
    crashes: bool,
}

fn work(number: usize, title: &str) -> Item {
    let elements = format!("<title>{title} {number}</title><creator>Author of {title}</creator>");
    Item {
        number,
        datestamp: "2020-01-01",
        formats: vec![("oai_dc", elements)],
        crashes: false,
    }
}

fn works(count: usize, title: &str) -> Vec<Item> {
    (0..count).map(|number| work(number, title)).collect()
}

impl Item {
    fn elements(&self, prefix: &str) -> Option<&str> {
        self.formats
            .iter()
            .find(|(own, _)| *own == prefix)
            .map(|(_, elements)| elements.as_str())
    }

    fn header(&self) -> String {
        let status = if self.formats.is_empty() {
            " status='deleted'"
        } else {
            ""
        };
        let Self {
            number, datestamp, ..
        } = self;
        format!(
            "<header{status}><identifier>oai:localhost:{number}</identifier>\
             <datestamp>{datestamp}</datestamp></header>"
        )
    }

    fn record(&self, prefix: &str) -> String {
        let metadata = self.elements(prefix).map(|elements| {
            format!(
                "<metadata><d:dc xmlns:d='http://www.openarchives.org/OAI/2.0/oai_dc/' \
                 xmlns='http://purl.org/dc/elements/1.1/' xmlns:t='http://purl.org/dc/terms/'>\
                 {elements}</d:dc></metadata>"
            )
        });
        format!(
            "<record>{}{}</record>",
            self.header(),
            metadata.unwrap_or_default()
        )
    }
}

/// A provider of all the verbs, whose items a test can change.
struct Source {
    server: Server,
    items: Arc<Mutex<Vec<Item>>>,
}

impl Source {
    fn new(items: Vec<Item>) -> Self {
        Self::altering(items, |xml| xml)
    }

    fn altering(items: Vec<Item>, alter: fn(String) -> String) -> Self {
        let items = Arc::new(Mutex::new(items));
        let shared = Arc::clone(&items);
        let server = Server::start(
            move |request| match answer(&shared.lock().unwrap(), request) {
                Some(content) => reply(200, "", alter(envelope(NOW, &content))),
                None => reply(500, "", "NullPointerException"),
            },
        );
        Self { server, items }
    }

    fn edit(&self, edit: impl FnOnce(&mut Vec<Item>)) {
        edit(&mut self.items.lock().unwrap());
    }

    #[track_caller]
    fn harvest(&self, repo: &TempDir, options: &[&str], status: i32) -> String {
        let outcome = harvest(&self.server.url, repo, options).exits(status);
        outcome.stdout + &outcome.stderr
    }
}

fn answer(items: &[Item], request: &Request) -> Option<String> {
    let verb = request.get("verb");
    let content = match verb {
        "Identify" => {
            "<deletedRecord>no</deletedRecord><granularity>YYYY-MM-DD</granularity>".into()
        }
        "ListMetadataFormats" => ["oai_dc", "qdc"]
            .into_iter()
            .filter(|prefix| items.iter().any(|item| item.elements(prefix).is_some()))
            .fold(String::new(), |xml, prefix| {
                xml + "<metadataFormat><metadataPrefix>"
                    + prefix
                    + "</metadataPrefix></metadataFormat>"
            }),
        "GetRecord" => {
            let is_wanted =
                |i: &&Item| request.get("identifier") == format!("oai:localhost:{}", i.number);
            match items.iter().find(is_wanted) {
                Some(item) if item.crashes => return None,
                Some(item) => item.record(request.get("metadataPrefix")),
                None => return Some("<error code='idDoesNotExist'/>".into()),
            }
        }
        _ => return list(items, request),
    };
    Some(format!("<{verb}>{content}</{verb}>"))
}

fn list(items: &[Item], request: &Request) -> Option<String> {
    let first = ["metadataPrefix", "from", "until"]
        .map(|name| request.get(name))
        .join(",")
        + ",0";
    let token = Some(request.get("resumptionToken")).filter(|token| !token.is_empty());
    let [prefix, from, until, start] = token.unwrap_or(&first).split(',').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let is_selected = |item: &&Item| {
        let is_in_window = item.datestamp >= from && (until.is_empty() || item.datestamp <= until);
        is_in_window && (item.formats.is_empty() || item.elements(prefix).is_some())
    };
    let selected: Vec<_> = items.iter().filter(is_selected).collect();
    if selected.is_empty() {
        return Some("<error code='noRecordsMatch'/>".into());
    }
    let start: usize = start.parse().ok()?;
    let verb = request.get("verb");
    let mut xml = format!("<{verb}>");
    for item in selected.iter().skip(start).take(PAGE) {
        xml += &match verb {
            "ListIdentifiers" => item.header(),
            _ if item.crashes => return None,
            _ => item.record(prefix),
        };
    }
    let next = Some(start + PAGE).filter(|next| *next < selected.len());
    let token = next
        .map(|next| format!("{prefix},{from},{until},{next}"))
        .unwrap_or_default();
    let size = selected.len();
    write!(
        xml,
        "<resumptionToken completeListSize='{size}'>{token}</resumptionToken></{verb}>"
    )
    .ok()?;
    Some(xml)
}

fn stored(repo: &TempDir) -> String {
    offprint([
        "convert",
        "--to",
        "nquads",
        "--repo",
        repo.path().to_str().unwrap(),
    ])
    .exits(0)
    .stdout
}

fn titles(repo: &TempDir) -> usize {
    stored(repo).matches("/title> ").count()
}

#[track_caller]
fn says(said: &str, part: &str) {
    assert!(said.contains(part), "{part} is not in:\n{said}");
}

#[test]
fn a_record_that_is_listed_late_is_caught_by_the_overlap() {
    let source = Source::new(works(2, "Tide"));
    let repo = TempDir::new().unwrap();
    source.harvest(&repo, &[], 0);
    source.edit(|items| {
        items.push(Item {
            datestamp: "2021-02-02",
            ..work(2, "Late")
        });
    });
    says(&source.harvest(&repo, &["--overlap", "0"], 0), "0 added");
    says(&source.harvest(&repo, &[], 0), "1 added, 0 changed");
    says(
        &source.harvest(&repo, &[], 0),
        "0 added, 0 changed, 1 unchanged",
    );
    source.edit(|items| {
        items.push(Item {
            datestamp: "2021-01-28",
            ..work(3, "Later")
        });
    });
    says(&source.harvest(&repo, &["--overlap", "1w"], 0), "1 added");
}

#[test]
fn a_window_does_not_hide_the_records_outside_it_from_the_next_run() {
    let days = ["2019-12-31", "2020-01-01", "2020-01-31", "2020-02-01"];
    let items = days.iter().enumerate().map(|(n, datestamp)| Item {
        datestamp,
        ..work(n, "Tide")
    });
    let source = Source::new(items.collect());
    let repo = TempDir::new().unwrap();
    let window = [
        "--from-date",
        "2020-01-01T10:00:00Z",
        "--until-date",
        "2020-01-31",
    ];
    says(&source.harvest(&repo, &window, 0), "2 added");
    says(
        &source.harvest(&repo, &[], 0),
        "2 added, 0 changed, 2 unchanged",
    );
    source.harvest(
        &repo,
        &["--from-date", "2021-01-01", "--until-date", "2020-01-01"],
        2,
    );
}

#[test]
fn each_record_arrives_once_in_the_format_that_says_most() {
    let mut items = works(9, "Tide");
    for item in &mut items {
        item.datestamp = "2021-02-03";
    }
    let qualified = "<title>Tide 0</title><creator>A</creator><t:issued>1999</t:issued>";
    items[0].formats.push(("qdc", qualified.into()));
    items[4]
        .formats
        .push(("qdc", "<title>Poorer</title>".into()));
    let source = Source::new(items);
    let repo = TempDir::new().unwrap();
    says(
        &source.harvest(&repo, &[], 0),
        "9 added, 0 changed, 0 unchanged",
    );
    let first = stored(&repo);
    assert!(
        first.contains("issued") && !first.contains("Poorer") && titles(&repo) == 9,
        "{first}"
    );
    for options in [&[][..], &["--all", "--prune"]] {
        says(
            &source.harvest(&repo, options, 0),
            "0 added, 0 changed, 9 unchanged, 0 refused\n",
        );
    }

    source.edit(|items| {
        items[0] = Item {
            datestamp: "2021-02-04",
            ..work(0, "Ebb")
        }
    });
    says(&source.harvest(&repo, &[], 0), "1 changed");
    says(&stored(&repo), "Ebb 0");
}

#[test]
fn a_record_that_crashes_its_page_costs_only_itself_and_is_asked_for_again() {
    for crashing in [0, 4] {
        let source = Source::new(works(8, "Tide"));
        source.edit(|items| items[crashing].crashes = true);
        let repo = TempDir::new().unwrap();
        let said = source.harvest(&repo, &["--retries", "0"], 1);
        says(&said, "7 added, 0 changed, 0 unchanged, 1 refused");
        says(
            &said,
            &format!("cannot give oai:localhost:{crashing} as oai_dc: HTTP 500"),
        );
        says(
            &source.harvest(&repo, &["--retries", "0"], 1),
            "0 unchanged, 1 refused",
        );
        source.edit(|items| items[crashing].crashes = false);
        says(&source.harvest(&repo, &[], 0), "1 added");
    }
}

#[test]
fn vanished_records_are_reported_and_pruned_and_other_sources_keep_theirs() {
    let source = Source::new(works(5, "Tide"));
    let repo = TempDir::new().unwrap();
    source.harvest(&repo, &[], 0);
    Source::new(vec![work(70, "Other")]).harvest(&repo, &[], 0);
    source.edit(|items| drop(items.remove(1)));
    says(
        &source.harvest(&repo, &["--all"], 0),
        "oai:localhost:1 has vanished",
    );
    assert_eq!(titles(&repo), 6);
    source.harvest(&repo, &["--prune"], 2);
    says(
        &source.harvest(&repo, &["--all", "--prune"], 0),
        "4 unchanged, 0 refused, 1 removed",
    );

    source.edit(Vec::clear);
    says(
        &source.harvest(&repo, &["--all", "--prune"], 1),
        "none is pruned",
    );
    assert_eq!(titles(&repo), 5);
}

#[test]
fn nothing_is_pruned_after_a_list_that_is_shorter_than_announced() {
    let source = Source::altering(works(5, "Tide"), |xml| xml.replace("Size='4'", "Size='5'"));
    let repo = TempDir::new().unwrap();
    source.harvest(&repo, &[], 0);
    source.edit(|items| drop(items.pop()));
    says(
        &source.harvest(&repo, &["--all", "--prune"], 1),
        "none is pruned",
    );
    assert_eq!(titles(&repo), 5);
}

#[test]
fn text_around_the_xml_is_passed_over() {
    let notices: [fn(String) -> String; 3] = [
        |xml| format!("<br />\n<b>Notice</b>: Undefined index in <b>OAI-PMH.php</b><br />\n{xml}"),
        |xml| format!("\nDeprecated: a < b & c\n<?xml version='1.0'?>\n{xml}"),
        |xml| format!("{xml}<div class='debug'>12 ms"),
    ];
    for notice in notices {
        let source = Source::altering(works(4, "Tide"), notice);
        let said = source.harvest(&TempDir::new().unwrap(), &[], 0);
        says(&said, "4 added, 0 changed, 0 unchanged, 0 refused");
        assert_eq!(said.matches("PHP notice").count(), 1);
    }
}

#[test]
fn two_sources_that_share_identifiers_both_keep_their_records() {
    let first = Source::new(works(4, "Tide"));
    let second = Source::new(works(4, "Glacier"));
    second.edit(|items| items[3].formats.clear());
    let repo = TempDir::new().unwrap();
    first.harvest(&repo, &[], 0);
    let said = second.harvest(&repo, &[], 0);
    says(&said, "3 added, 0 changed, 0 unchanged, 0 refused\n");
    says(&said, "warning[repository/other-source]");

    second.edit(|items| {
        items[0] = work(0, "Moraine");
        items[1].formats.clear();
    });
    says(
        &second.harvest(&repo, &["--all", "--prune"], 0),
        "1 changed, 1 unchanged, 0 refused, 1 removed",
    );
    says(
        &first.harvest(&repo, &["--all", "--prune"], 0),
        "0 changed, 4 unchanged, 0 refused\n",
    );
    assert_eq!(titles(&repo), 6);
}

#[test]
fn a_source_at_a_new_address_replaces_its_own_records() {
    let repo = TempDir::new().unwrap();
    Source::new(works(7, "Tide")).harvest(&repo, &[], 0);
    let moved = Source::new(works(7, "Tide"));
    moved.edit(|items| {
        items[0].formats[0].1 = "<title>Retitled</title><creator>Author of Tide</creator>".into();
        items[1].formats.clear();
    });
    says(
        &moved.harvest(&repo, &[], 0),
        "0 added, 1 changed, 5 unchanged, 0 refused, 1 removed",
    );
}

#[test]
fn the_format_that_states_an_embargo_is_kept() {
    let mut item = work(0, "Tide");
    item.formats[0].1 += "<type>Article</type><subject>Mud</subject><language>en</language>";
    let embargo = "<title>Tide 0</title><rights>embargoedAccess</rights><t:available>2090-01-01</t:available>";
    item.formats.push(("qdc", embargo.into()));
    let repo = TempDir::new().unwrap();
    Source::new(vec![item]).harvest(&repo, &[], 0);
    says(&stored(&repo), "2090-01-01");
}

#[test]
fn a_format_that_keeps_breaking_down_does_not_hold_up_the_others() {
    let mut items = works(7, "Tide");
    for item in &mut items {
        item.formats
            .push(("qdc", "<title>Qualified</title>".into()));
    }
    let server = Server::start(move |request| match answer(&items, request) {
        Some(content) if !request.get("resumptionToken").starts_with("qdc") => {
            reply(200, "", envelope(NOW, &content))
        }
        _ => reply(504, "", ""),
    });
    let repo = TempDir::new().unwrap();
    harvest(&server.url, &repo, &["--retries", "0"]).exits(2);
    harvest(&server.url, &repo, &["--retries", "0"]).exits(1);
    assert_eq!(titles(&repo), 7);
}

#[test]
fn a_download_of_another_source_and_a_shared_title_cost_no_record() {
    let editorial =
        |author| format!("<title>Editorial</title><date>2020</date><creator>{author}</creator>");
    let mut items = works(3, "Tide");
    items[0].formats[0].1 = editorial("A");
    let download: String = items.iter().map(|item| item.record("oai_dc")).collect();
    let download = envelope(NOW, &format!("<ListRecords>{download}</ListRecords>"))
        .replace("localhost", "a.example");
    let repo = TempDir::new().unwrap();
    crate::support::pipe(
        download,
        ["load", "-", "--repo", repo.path().to_str().unwrap()],
    )
    .exits(0);

    let mut items = works(3, "Glacier");
    items[0].formats[0].1 = editorial("B");
    items[2].formats.clear();
    let other = Source::altering(items, |xml| xml.replace("localhost", "a.example"));
    says(
        &other.harvest(&repo, &[], 0),
        "2 added, 0 changed, 0 unchanged, 0 refused\n",
    );
}
