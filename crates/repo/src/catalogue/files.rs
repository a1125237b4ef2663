//! Under which identifier a record from a file is stored, so that it never replaces another.

use offprint_model::{Finding, fallback_identifiers, may_be_shared};
use rusqlite::{Result, params};

use super::batch::{Change, Row};
use super::rows::Rows;
use offprint_model::repository_rules::{DUPLICATE_IDENTIFIER, SHARED_IDENTIFIER};

/// Names a record as the catalogue knows it, and refuses it if a different one had that name
/// earlier in the load.
pub(super) fn admit(
    rows: &Rows<'_>,
    mut row: Box<Row>,
    warnings: &mut Vec<Finding>,
) -> Result<Change> {
    name(rows, &mut row)?;
    let sql = "SELECT fingerprint, place FROM seen WHERE slug = ?";
    match rows.find::<(i64, Option<String>)>(sql, [&row.slug])? {
        Some((fingerprint, place)) if fingerprint != row.fingerprint => {
            let place = place.map_or_else(String::new, |place| format!(" at {place}"));
            let message = format!(
                "a different record{place} has the same identifier, {}",
                row.id
            );
            let finding = row.finding(&DUPLICATE_IDENTIFIER, message).with_help(
                "that one is stored and this one is not; give each an address of its own or, if \
                 this one is to replace it, load this one alone",
            );
            return Ok(Change::Refuse(vec![finding]));
        }
        Some(_) => {}
        None => {
            let place = row.place.as_ref().map(ToString::to_string);
            let seen = params![row.slug, row.fingerprint, place];
            rows.execute("INSERT INTO seen VALUES (?, ?, ?)", seen)?;
            warnings.extend(shared_identifier(rows, &row)?);
        }
    }
    Ok(Change::Store(row))
}

/// The identifier under which the record that arrives as `id` is stored, if that is another.
pub(super) fn stored_id(rows: &Rows<'_>, id: &str) -> Result<Option<String>> {
    let sql =
        "SELECT id FROM origins JOIN records USING (key) WHERE identifier = ? AND source = ''";
    Ok(rows.find::<(String,)>(sql, [id])?.map(|(id,)| id))
}

fn name(rows: &Rows<'_>, row: &mut Row) -> Result<()> {
    if let Some(id) = stored_id(rows, &row.id)? {
        row.rename(id);
    } else if let Some(id) = fallback_id(rows, row)? {
        row.rename(id);
    } else if let Some(key) = rows.key(&row.id)? {
        // Format 1 named a chapter by its book's DOI. The book must not replace it.
        let sql = "SELECT 1 FROM origins WHERE key = ? AND source = ''";
        let has_other_name = rows.find::<(i64,)>(sql, [key])?.is_some();
        if has_other_name && !rows.holds_same_work(key, row)? {
            row.rename(format!("{}#2", row.id));
        }
    } else {
        for other in std::mem::take(&mut row.other_ids) {
            let is_stored =
                other.starts_with("urn:offprint:record:") && rows.key(&other)?.is_some();
            if let Some(id) = stored_id(rows, &other)?.or(is_stored.then_some(other)) {
                row.rename(id);
                break;
            }
        }
    }
    Ok(())
}

/// Another of a record's identifiers, if its best one is shared with a different work, such as the
/// page of a journal's issue. The two are different if each has an identifier that the other lacks.
fn fallback_id(rows: &Rows<'_>, row: &Row) -> Result<Option<String>> {
    if row.fallback_ids.is_empty() {
        return Ok(None);
    }
    let holder = rows.key(&row.id)?;
    if let Some(key) = holder
        && rows.holds_same_work(key, row)?
    {
        return Ok(None);
    }
    for id in &row.fallback_ids {
        if let Some(key) = rows.key(id)?
            && rows.holds_same_work(key, row)?
        {
            return Ok(Some(id.clone()));
        }
    }
    let Some(stored) = holder.map(|key| rows.set(key)).transpose()?.flatten() else {
        return Ok(None);
    };
    let theirs = fallback_identifiers(&stored);
    let has_own = theirs
        .iter()
        .any(|id| *id != row.id && !row.fallback_ids.iter().any(|own| own == id));
    let ours = row
        .fallback_ids
        .iter()
        .find(|id| !theirs.contains(&id.as_str()));
    Ok(ours.filter(|_| has_own).cloned())
}

/// The warning for a record that replaces one of another title, with which it may share no more
/// than a book's DOI.
fn shared_identifier(rows: &Rows<'_>, row: &Row) -> Result<Option<Finding>> {
    if !may_be_shared(&row.id) || row.withdrawal.is_some() {
        return Ok(None);
    }
    let sql = "SELECT key, title FROM records WHERE slug = ? AND title IS NOT NULL";
    let Some((key, title)) = rows.find::<(i64, String)>(sql, [&row.slug])? else {
        return Ok(None);
    };
    if rows.holds_same_work(key, row)? {
        return Ok(None);
    }
    let message = format!(
        "this record replaces \"{title}\", which also had the identifier {}",
        row.id
    );
    Ok(Some(row.finding(&SHARED_IDENTIFIER, message)))
}
