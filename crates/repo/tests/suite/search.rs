//! Searches, held against one query of SQLite for all their words and facets.

use std::fmt::Write;

use fastrand::Rng;
use jiff::civil::date;
use offprint_repo::{Catalogue, Facet, Filter, Search};
use rusqlite::Connection;

use crate::support::{batch, commit, remove, repository};

const WORDS: [&str; 8] = ["tide", "tides", "sea", "level", "Marée", "salt", "of", "x1"];

/// What a person types, and the query of FTS5 that it means.
const SEARCHES: [(&str, &str); 8] = [
    ("tide", "tide*"),
    ("SEA maree", "sea* maree*"),
    ("\"sea level\" salt", "\"sea level\" salt*"),
    ("\"tide\" of x1", "tide of x1"),
    ("lev salt-sea", "lev* \"salt sea\"*"),
    ("sea sea salt", "sea* sea* salt*"),
    ("sea absent", "sea* absent*"),
    ("sea Ⓐ", "sea* \"Ⓐ\""),
];

/// Some works with numbers below 120, as TriG.
fn works(count: usize, random: &mut Rng) -> String {
    let mut numbers: Vec<_> = (0..120).collect();
    random.shuffle(&mut numbers);
    let mut trig = String::new();
    for number in &numbers[..count] {
        let [title, text] = [4, 12].map(|most| {
            let words = (0..random.usize(1..most)).map(|_| WORDS[random.usize(..WORDS.len())]);
            words.collect::<Vec<_>>().join(" ")
        });
        let year = ["2001", "2002", "2010", "no date"][random.usize(..4)];
        let language = ["en", "de", "fr"][random.usize(..3)];
        write!(
            trig,
            ":g{number} {{ :w{number} dc:title '{title}' ; dc:subject '{text}' ;
                dc:date '{year}' ; dc:language '{language}' }}"
        )
        .unwrap();
    }
    trig
}

fn column<T: rusqlite::types::FromSql>(connection: &Connection, sql: &str) -> Vec<T> {
    let mut statement = connection.prepare(sql).unwrap();
    let rows = statement.query_map([], |row| row.get(0)).unwrap();
    rows.map(Result::unwrap).collect()
}

/// Returns how many records were found.
#[track_caller]
fn assert_as_sqlite(search: &Search, catalogue: &Catalogue) -> usize {
    let sqlite = Connection::open(catalogue.folder().join("catalogue.sqlite")).unwrap();
    let mut hits = 0;
    for (text, query) in SEARCHES.into_iter().chain([("", "")]) {
        let (from, order) = if text.is_empty() {
            ("records WHERE NOT deleted".to_owned(), "year DESC")
        } else {
            let from =
                format!("search JOIN records ON key = search.rowid WHERE search MATCH '{query}'");
            (from, "bm25(search, 8.0, 5.0, 1.0)")
        };
        let mut filter = Filter::default();
        text.clone_into(&mut filter.text);
        let filter = filter.with(Facet::Language, "de");
        let mut found = search.find(catalogue, &filter, date(2020, 1, 1)).unwrap();

        let sql = format!("SELECT id FROM {from} AND language = 'de' ORDER BY {order}, key");
        let expected: Vec<String> = column(&sqlite, &sql);
        let pages = (0..20).flat_map(|page| found.hits(page * 7, 7).unwrap());
        assert_eq!(
            pages.map(|hit| hit.id).collect::<Vec<_>>(),
            expected,
            "{text}"
        );
        assert_eq!(found.facets().total, expected.len() as u64);
        hits += expected.len();

        let counts = |facet| {
            let mut facets = found.facets().values.iter();
            let values = facets.find(|(known, _)| *known == facet).unwrap().1.iter();
            values
                .map(|(value, count)| format!("{value} {count}"))
                .collect::<Vec<_>>()
        };
        let years = format!(
            "SELECT year || ' ' || count(*) FROM {from} AND language = 'de' AND year
             GROUP BY year ORDER BY year DESC"
        );
        assert_eq!(counts(Facet::Year), column::<String>(&sqlite, &years));
        let languages = format!(
            "SELECT language || ' ' || count(*) FROM {from}
             GROUP BY language ORDER BY count(*) DESC, language"
        );
        assert_eq!(
            counts(Facet::Language),
            column::<String>(&sqlite, &languages)
        );
    }
    hits
}

#[test]
fn order_and_counts_are_those_of_sqlite_after_each_change_by_another_connection() {
    let mut random = Rng::with_seed(7);
    let (folder, writer) = repository("");
    let reader = Catalogue::open(&folder).unwrap();
    let search = Search::default();
    assert_eq!(assert_as_sqlite(&search, &reader), 0);
    for _ in 0..5 {
        commit(&writer, batch(&works(40, &mut random)));
        assert!(assert_as_sqlite(&search, &reader) > 20);
        for _ in 0..10 {
            remove(&writer, &format!("urn:x:g{}", random.usize(..120)));
        }
        assert_as_sqlite(&search, &reader);
    }
}

#[test]
fn a_catalogue_that_was_replaced_is_read_anew() {
    let mut random = Rng::with_seed(8);
    let search = Search::default();
    for count in [50, 50, 70, 30] {
        let (_folder, catalogue) = repository(&works(count, &mut random));
        assert!(assert_as_sqlite(&search, &catalogue) > 10);
    }
}
