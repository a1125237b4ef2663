//! From an older format to the newest. No record changes its content, its identifier or its address.

use std::collections::BTreeSet;

use offprint_model::Record;
use rusqlite::params;

use super::Catalogue;
use super::batch::Row;
use super::rows::Rows;
use crate::http::Address;
use crate::{Error, visibility};

/// Takes the keys out of the URLs that format 1 stored. Returns whether there was one.
pub(super) fn remove_secrets(catalogue: &Catalogue) -> Result<bool, Error> {
    let cursors: Vec<String> = catalogue.rows("SELECT name FROM cursors", [], |row| row.get(0))?;
    let sql = "SELECT DISTINCT substr(file, 1, instr(file, 'verb=ListRecords') - 2) FROM records
               WHERE file LIKE 'http%verb=ListRecords%'";
    let harvested: Vec<String> = catalogue.rows(sql, [], |row| row.get(0))?;
    let in_cursors = cursors.iter().filter_map(|name| name.split(' ').nth(1));
    let urls: BTreeSet<_> = in_cursors
        .chain(harvested.iter().map(String::as_str))
        .collect();

    let mut had_secrets = false;
    // In this order, a URL comes before any other that it starts with.
    for url in urls.into_iter().rev() {
        let Ok(address) = Address::parse(url) else {
            continue;
        };
        let shown = address.to_string();
        if shown == url {
            continue;
        }
        had_secrets = true;
        let request =
            |url: &str| format!("{url}{}verb=", if url.contains('?') { '&' } else { '?' });
        for (table, column) in [
            ("records", "file"),
            ("findings", "json"),
            ("contents", "json"),
        ] {
            let sql = format!(
                "UPDATE {table} SET {column} = replace({column}, ?1, ?2) WHERE instr({column}, ?1)"
            );
            catalogue
                .connection
                .execute(&sql, [request(url), request(&shown)])?;
        }
        let sql =
            "UPDATE OR REPLACE cursors SET name = replace(name, ?1, ?2) WHERE instr(name, ?1)";
        catalogue.connection.execute(sql, [url, &shown])?;
    }
    Ok(had_secrets)
}

/// Works out anew all that is derived from each record: its facets, what is private, whether it is
/// withdrawn, and the identifier under which it will arrive from now on.
pub(super) fn reinterpret_records(catalogue: &Catalogue) -> Result<(), Error> {
    let datestamp = catalogue.begin_datestamp()?;
    let mut rows = Rows::begin(catalogue, datestamp.seconds)?;
    let prefixes = prefixes_by_source(catalogue)?;
    for stored in catalogue.records() {
        let stored = stored?;
        let Some(mut record) = stored.record else {
            continue;
        };
        visibility::mark_former_notes(&mut record);
        let row = Row::new(&record, None, &[]);
        rows.reinterpret(stored.key, &row)?;

        if let Some(source) = harvested_from(&rows, stored.key)? {
            let mut own = prefixes.iter().filter(|(known, _)| *known == source);
            let only = own.next().filter(|_| own.next().is_none());
            rows.set_origin(
                stored.key,
                &row,
                &source,
                only.map_or("", |(_, prefix)| prefix),
            )?;
        }
        let id = Record::id_of(&record.set, record.header.as_ref());
        if id != stored.id && rows.key(&id)?.is_none() {
            let sql = "INSERT OR IGNORE INTO origins (identifier, source, key) VALUES (?, '', ?)";
            rows.execute(sql, params![id, stored.key])?;
        }
        if row.withdrawal.is_some() {
            rows.withdraw(&stored.id)?;
        }
    }
    Ok(rows.end()?)
}

/// Works out anew what each record of format 2 is listed, sorted and found by.
pub(super) fn derive_facets(catalogue: &Catalogue) -> Result<(), Error> {
    // No record is stamped, so the time is not used.
    let rows = Rows::begin(catalogue, 0)?;
    for stored in catalogue.records() {
        let stored = stored?;
        if let Some(record) = stored.record.filter(|_| !stored.is_withdrawn) {
            rows.reinterpret(stored.key, &Row::new(&record, None, &[]))?;
        }
    }
    Ok(())
}

fn harvested_from(rows: &Rows<'_>, key: i64) -> Result<Option<String>, Error> {
    let sql = "SELECT file FROM records WHERE key = ? AND file IS NOT NULL";
    let Some((file,)) = rows.find::<(String,)>(sql, [key])? else {
        return Ok(None);
    };
    let url = file
        .split_once("verb=ListRecords")
        .map(|(url, _)| url.trim_end_matches(['?', '&']));
    Ok(url.map(Address::source_of))
}

/// Each source that has been harvested, with each format that it was asked for.
fn prefixes_by_source(catalogue: &Catalogue) -> Result<BTreeSet<(String, String)>, Error> {
    let sql = "SELECT name FROM cursors WHERE name LIKE 'harvest %'";
    let names: Vec<String> = catalogue.rows(sql, [], |row| row.get(0))?;
    let parse = |name: &String| {
        let mut words = name.split(' ').skip(1);
        Some((Address::source_of(words.next()?), words.next()?.to_owned()))
    };
    Ok(names.iter().filter_map(parse).collect())
}
