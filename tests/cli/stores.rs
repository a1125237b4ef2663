//! The compiled queries find inside a triple store what `check` finds.

use std::collections::{BTreeMap, BTreeSet};

use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;
use oxrdfio::RdfFormat;
use serde_json::json;
use tempfile::TempDir;

use crate::loopback::{Server, reply};
use crate::mutants::mutants;
use crate::support::{Outcome, command, finish, offprint, pipe};
use crate::virtuoso::{ROW_CAP, Virtuoso};

const PROFILES: [(&str, &[&str]); 8] = [
    (
        "swap",
        &[
            "examples/thesis.dctext",
            "examples/article.xml",
            "examples/faults.xml",
        ],
    ),
    ("srap-2022", &["examples/profiles/srap-2022.xml"]),
    ("srap-2025", &["examples/profiles/srap-2025.ttl"]),
    ("escidoc-file", &["examples/profiles/escidoc-file.xml"]),
    ("dc", &["examples/profiles/dc.csv"]),
    ("openaire-3", &["examples/profiles/openaire-3.xml"]),
    ("openaire-4", &["examples/formats/openaire-4.xml"]),
    ("datacite", &["examples/formats/datacite.xml"]),
];

/// How many findings each record has of each rule.
type Tally = BTreeMap<(String, String), usize>;

fn tally(check: &Outcome) -> Tally {
    assert!(check.code < 2, "{check:?}");
    let mut tally = Tally::new();
    for finding in check.json()["findings"].as_array().unwrap() {
        let [record, rule] = ["record", "rule"].map(|key| finding[key].as_str().unwrap().into());
        *tally.entry((record, rule)).or_default() += 1;
    }
    tally
}

/// What differs. A local check also sees the form of a record, and leaves out what follows from a
/// fault in it or from a misspelt term; such records are not compared.
fn differences(local: &Tally, store: &Tally) -> Vec<String> {
    let differs = |rule: &str| rule.starts_with("record/") || rule.ends_with("/unknown-term");
    let apart: BTreeSet<_> = local
        .keys()
        .filter(|key| differs(&key.1))
        .map(|key| &key.0)
        .collect();
    let keys = local.keys().chain(store.keys());
    let keys: BTreeSet<_> = keys
        .filter(|key| !apart.contains(&key.0) || key.1.ends_with("/unknown-term"))
        .collect();
    assert!(keys.iter().map(|key| &key.1).collect::<BTreeSet<_>>().len() > 4);
    let counts = keys
        .into_iter()
        .map(|key| (key, local.get(key), store.get(key)));
    counts
        .filter(|(_, local, store)| local != store)
        .map(|row| format!("{row:?}"))
        .collect()
}

fn check_locally(records: &str, profile: &str) -> Tally {
    tally(&pipe(
        records,
        ["check", "-", "--format", "json", "--profile", profile],
    ))
}

#[test]
fn the_printed_queries_find_the_same_in_oxigraph() {
    for (profile, examples) in PROFILES {
        let (records, store) = (mutants(examples, 60), Store::new().unwrap());
        let quads = pipe(&records, ["convert", "-", "--to", "nquads"])
            .exits(0)
            .stdout;
        store.load_from_slice(RdfFormat::NQuads, &quads).unwrap();
        let printed = offprint(["profile", "sparql", profile, "--named-graphs"])
            .exits(0)
            .stdout;
        assert!(!printed.contains("# not portable"));
        let mut found = Tally::new();
        for (rule, text) in printed
            .split("# rule: ")
            .filter_map(|query| query.split_once('\n'))
        {
            let query = SparqlEvaluator::new().parse_query(text).unwrap();
            let Ok(QueryResults::Solutions(rows)) = query.on_store(&store).execute() else {
                panic!("{text}")
            };
            for row in rows {
                let record = row.unwrap()["g"].to_string().replace(['<', '>'], "");
                *found.entry((record, rule.to_owned())).or_default() += 1;
            }
        }
        assert_eq!(
            differences(&check_locally(&records, profile), &found),
            [""; 0]
        );
    }
}

#[test]
#[ignore = "needs virtuoso-t"]
fn virtuoso_is_kept_in_step_and_finds_the_same_past_its_row_cap() {
    let (virtuoso, repo) = (Virtuoso::start(), TempDir::new().unwrap());
    let (repo, endpoint) = (
        repo.path().to_str().unwrap(),
        format!("{}/sparql", virtuoso.url),
    );
    let sync = || {
        let store = format!("{}/sparql-graph-crud-auth", virtuoso.url);
        let mut sync = command(["sync", "--repo", repo, "--graph-store", &store]);
        finish(
            sync.env("OFFPRINT_USER", "dba")
                .env("OFFPRINT_PASSWORD", "dba"),
            b"",
        )
        .exits(0)
    };
    let check = |profile| {
        offprint([
            "check",
            "--endpoint",
            &endpoint,
            "--format",
            "json",
            "--profile",
            profile,
        ])
    };
    let (mut most_of_a_rule, mut all) = (0, Vec::new());
    // Each profile's records replace those of the one before.
    for (profile, examples) in PROFILES {
        let records = mutants(examples, 120);
        pipe(&records, ["load", "-", "--repo", repo]).exits(0);
        assert_eq!(sync().stdout, "120 graphs sent, 0 deleted\n");
        let found = tally(&check(profile));
        all.extend(differences(&check_locally(&records, profile), &found));
        let of_rule = |rule| found.keys().filter(|key| key.1 == rule).count();
        most_of_a_rule = found
            .keys()
            .map(|key| of_rule(&*key.1))
            .fold(most_of_a_rule, usize::max);
    }
    assert_eq!(all, [""; 0]);
    assert!(most_of_a_rule > ROW_CAP);
    offprint(["remove", "oai:x:7", "--repo", repo]).exits(0);
    assert_eq!(sync().stdout, "0 graphs sent, 1 deleted\n");
    assert_eq!(check("dc").json()["summary"]["records"], 119);
}

#[test]
fn a_result_that_was_cut_short_is_an_error() {
    let cuts = [
        ("", "counts 3 solutions and gives 1"),
        ("X-SQL-State: S1TAT\r\n", "time limit"),
    ];
    for (header, reason) in cuts {
        let server = Server::start(move |request| {
            let rows = if request.body.contains("COUNT") {
                json!([{ "g": { "type": "literal", "value": "3" } }])
            } else if request.body.contains("OFFSET%200") {
                json!([{ "g": { "type": "uri", "value": "oai:x:1" } }])
            } else {
                json!([])
            };
            let body = json!({ "head": { "vars": ["g"] }, "results": { "bindings": rows } });
            let headers = format!("Content-Type: application/sparql-results+json\r\n{header}");
            reply(200, &headers, body.to_string())
        });
        let outcome = offprint(["check", "--endpoint", &server.url, "--profile", "dc"]).exits(2);
        assert!(
            outcome.stderr.contains(reason) && outcome.stdout.is_empty(),
            "{outcome:?}"
        );
    }
}

#[test]
fn an_endpoint_needs_one_profile() {
    let server = Server::start(|_| reply(500, "", ""));
    for more in [&[][..], &["--profile", "srap"]] {
        let outcome = offprint([&["check", "--endpoint", &server.url], more].concat()).exits(2);
        assert!(
            outcome.stderr.contains("name one with --profile"),
            "{outcome:?}"
        );
    }
    assert!(server.requests().is_empty());
}
