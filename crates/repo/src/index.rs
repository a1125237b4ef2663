//! The query index of a repository, which follows the catalogue's changes.

use std::sync::{Arc, Mutex, PoisonError};

use offprint_model::Record;
use offprint_query::index::{
    EncodedGraph, IndexError, IndexFolder, IndexView, IndexWriter, QuadIndex, Update,
};
use offprint_rdf::to_iri;
use oxrdf::NamedNodeRef;
use serde::{Deserialize, Serialize};

use crate::catalogue::{Catalogue, StoredJson};
use crate::{Audience, Error, Progress, visibility};

/// With fewer changes than this to take in, a reader does so alone and does not wait for a writer.
const FEW_CHANGES: u64 = 2000;
/// The dictionary keeps the terms of replaced records, so it is built anew after twice as many
/// changes as it had records, and this many more.
const SPARE_CHANGES: i64 = 10_000;

/// The last commit of the catalogue that an index reflects.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Position {
    sequence: i64,
    /// The random mark of that commit. A catalogue that was restored or replaced has another.
    mark: i64,
    /// The number of the change after which the index is built anew.
    expiry: i64,
}

#[derive(Clone, Default)]
struct Snapshot {
    quads: Arc<QuadIndex>,
    position: Position,
}

impl Snapshot {
    /// Whether the catalogue's later changes can be added to it.
    fn leads_to(&self, catalogue: &Catalogue) -> Result<bool, Error> {
        Ok(catalogue.mark(self.position.sequence)? == self.position.mark)
    }

    fn is_current(&self, catalogue: &Catalogue) -> Result<bool, Error> {
        Ok(catalogue.sequence()? == self.position.sequence && self.leads_to(catalogue)?)
    }
}

/// The index in a repository's folder `index`. Threads can share it, and so can processes.
///
/// Whoever finds it behind the catalogue, missing or damaged brings it up to date. A process that
/// may not write the folder does that in temporary files.
pub struct Index {
    folder: IndexFolder,
    current: Mutex<Snapshot>,
    /// What is done to each record before it is indexed.
    crosswalk: fn(&mut Record),
}

impl Index {
    /// The index of a catalogue. Nothing is read yet.
    pub fn of(catalogue: &Catalogue) -> Self {
        Self {
            folder: IndexFolder::new(catalogue.folder().join("index")),
            current: Mutex::default(),
            crosswalk: |_| {},
        }
    }

    /// A second index, in `index-swap`, which has flat records lifted to SWAP's entities. Only its
    /// readers keep it up to date, so a repository that never uses it never pays for it.
    pub fn of_lifted(catalogue: &Catalogue) -> Self {
        Self {
            folder: IndexFolder::new(catalogue.folder().join("index-swap")),
            current: Mutex::default(),
            crosswalk: offprint_crosswalk::lift,
        }
    }

    /// Runs `work` on what the catalogue's audience may see at this moment, with IRIs minted under
    /// `base` if there is one. If that comes upon damage, the index is rebuilt and `work` runs again.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read, or the index can be written nowhere.
    pub fn read<T>(
        &self,
        catalogue: &Catalogue,
        base: Option<&str>,
        progress: &mut dyn FnMut(Progress),
        mut work: impl FnMut(&IndexView<'_>) -> T,
    ) -> Result<T, Error> {
        for _ in 0..2 {
            let quads = self.latest(catalogue, progress)?;
            let view = IndexView::new(&quads, base);
            let result = work(&match catalogue.audience {
                Audience::Owner => view,
                Audience::PublicWithPrivate => view.without_withdrawn(),
                Audience::Public => view.without_withdrawn().without_private(),
            });
            if !quads.is_damaged() {
                return Ok(result);
            }
        }
        Err(IndexError::from(offprint_query::index::Damaged).into())
    }

    /// Brings the index in the folder up to date, after any other process that is doing so.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read, or the folder cannot be written.
    pub fn update(
        &self,
        catalogue: &Catalogue,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Error> {
        let writer = self.folder.lock(true).map_err(IndexError::from)?;
        let saved = self.saved(&Snapshot::default());
        follow(catalogue, self.crosswalk, saved, writer.as_ref(), progress).map(drop)
    }

    fn latest(
        &self,
        catalogue: &Catalogue,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Arc<QuadIndex>, Error> {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        let is_usable = current.quads.is_untouched() && !current.quads.is_damaged();
        if is_usable && current.is_current(catalogue)? {
            return Ok(Arc::clone(&current.quads));
        }
        let mut start = self.saved(&current);
        if !start.is_current(catalogue)? {
            if !start.leads_to(catalogue)? {
                start = Snapshot::default();
            }
            let is_far_behind = catalogue.count_changes(start.position.sequence)? >= FEW_CHANGES;
            let writer = self.folder.lock(is_far_behind).ok().flatten();
            if writer.is_some() {
                start = self.saved(&current);
            } else if is_usable
                && current.position.sequence > start.position.sequence
                && current.leads_to(catalogue)?
            {
                start = current.clone();
            }
            start = follow(catalogue, self.crosswalk, start, writer.as_ref(), progress)?;
        }
        *current = start;
        Ok(Arc::clone(&current.quads))
    }

    /// The index in the folder. It is empty if there is none, or `used` has found it damaged.
    fn saved(&self, used: &Snapshot) -> Snapshot {
        match self.folder.open::<Position>() {
            Ok((quads, position)) if !quads.shares_damage_with(&used.quads) => Snapshot {
                quads: Arc::new(quads),
                position,
            },
            Ok(_) => Snapshot::default(),
            Err(error) => {
                tracing::debug!(%error, "there is no usable query index");
                Snapshot::default()
            }
        }
    }
}

/// The index at the catalogue's last commit, saved in the folder if there is a writer.
fn follow(
    catalogue: &Catalogue,
    crosswalk: fn(&mut Record),
    start: Snapshot,
    writer: Option<&IndexWriter<'_>>,
    progress: &mut dyn FnMut(Progress),
) -> Result<Snapshot, Error> {
    let _transaction = catalogue.read_transaction();
    if start.is_current(catalogue)? {
        return Ok(start);
    }
    let is_worth_keeping = start.leads_to(catalogue)?
        && (catalogue.sequence()? <= start.position.expiry || writer.is_none());
    if is_worth_keeping {
        let untouched = Arc::clone(&start.quads);
        match add_changes(catalogue, crosswalk, start, writer, progress) {
            Err(_) if untouched.is_damaged() => {}
            followed => return followed,
        }
    }
    add_changes(catalogue, crosswalk, Snapshot::default(), writer, progress)
}

fn add_changes(
    catalogue: &Catalogue,
    crosswalk: fn(&mut Record),
    start: Snapshot,
    writer: Option<&IndexWriter<'_>>,
    progress: &mut dyn FnMut(Progress),
) -> Result<Snapshot, Error> {
    let after = start.position.sequence;
    let total = catalogue.count_changes(after)?;
    tracing::info!(
        changes = total,
        is_saved = writer.is_some(),
        "updating the query index"
    );
    let quads = Arc::unwrap_or_clone(start.quads);
    let mut update = match writer {
        Some(writer) => writer.update(quads),
        None => Update::temporary(quads),
    };

    let mut done = 0;
    let sink = |graphs: Result<Vec<EncodedGraph>, Error>| {
        offprint_work::Control::proceed()?;
        for graph in graphs? {
            update.replace(&graph)?;
            done += 1;
        }
        progress(Progress::Indexed(done, total));
        Ok::<_, Error>(())
    };
    let encode = |changes| encode(changes, crosswalk);
    offprint_work::map_in_order(catalogue.changes_as_json(after), encode, sink)?;
    let quads = update.finish()?;

    let sequence = catalogue.sequence()?;
    let expiry = if after == 0 {
        sequence + 2 * total.cast_signed() + SPARE_CHANGES
    } else {
        start.position.expiry
    };
    let position = Position {
        sequence,
        mark: catalogue.mark(sequence)?,
        expiry,
    };
    if let Some(writer) = writer {
        writer.save(&quads, &position).map_err(IndexError::from)?;
    }
    Ok(Snapshot {
        quads: Arc::new(quads),
        position,
    })
}

fn encode(
    changes: Result<Vec<StoredJson>, Error>,
    crosswalk: fn(&mut Record),
) -> Result<Vec<EncodedGraph>, Error> {
    let graph = |change: StoredJson| {
        Ok(match change.record()? {
            Some(mut record) => {
                crosswalk(&mut record);
                EncodedGraph::of_record(&record, change.is_deleted, visibility::is_private)
            }
            None => EncodedGraph::of_triples(NamedNodeRef::new_unchecked(&to_iri(&change.id)), []),
        })
    };
    changes?.into_iter().map(graph).collect()
}
