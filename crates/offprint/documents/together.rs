//! The work on small documents, whose records go through the shapes as one batch.
//!
//! Each function gives `None` for a document that is out of the ordinary, which is then done alone.

use std::io::Cursor;
use std::sync::{Mutex, PoisonError};

use offprint_check::Checker;
use offprint_input::{Change, Inputs};
use offprint_model::{Entry, Finding, Record};

use super::{ConvertedDocument, Document, Documents, FixedDocument, converted};
use crate::check::{Checked, check_source};
use crate::convert::Convert;
use crate::error::Error;
use crate::fix::Fix;
use crate::source::{Kind, Source};

impl Documents {
    pub(super) fn check_together(
        &self,
        group: &[Document],
        checker: &Checker,
    ) -> Result<Vec<Option<Vec<Finding>>>, Error> {
        let read = self.read(group, checker.takes_graphs())?;
        let records = read.iter().flatten().flatten().filter_map(Entry::as_record);
        let mut verdicts = checker.check_all(&records.collect::<Vec<_>>())?.into_iter();
        let of_document = |entries: Vec<Entry>| {
            let count = entries.iter().filter_map(Entry::as_record).count();
            let own = Mutex::new(verdicts.by_ref().take(count).collect::<Vec<_>>());
            let judge = |_: &[&Record]| {
                let mut own = own.lock().unwrap_or_else(PoisonError::into_inner);
                Ok(std::mem::take(&mut *own))
            };
            let mut findings = Vec::new();
            let gather = |checked: Checked| {
                findings.extend(checked.into_findings());
                Ok(())
            };
            let source = Source::of(Kind::Entries(entries));
            check_source(source, checker, &judge, gather, |_| {}).ok()?;
            Some(findings)
        };
        Ok(map_read(read, of_document))
    }

    pub(super) fn convert_together(
        &self,
        group: &[Document],
        convert: &Convert<'_>,
    ) -> Result<Vec<Option<ConvertedDocument>>, Error> {
        let mut read = self.read(group, false)?;
        convert.fix(read.iter_mut().flatten().flatten())?;
        let convert = convert.without_fixes();
        let of_document = |entries| converted(&convert, Source::of(Kind::Entries(entries))).ok();
        Ok(map_read(read, of_document))
    }

    pub(super) fn fix_together(
        &self,
        group: &[Document],
        fix: Fix<'_>,
    ) -> Result<Vec<Option<FixedDocument>>, Error> {
        // Each is put in a folder that is named by its index, which tells where a result belongs.
        let index_of = |name: &str| name.split_once('/')?.0.parse::<usize>().ok();
        let mut inputs = Inputs::default().with_format(self.format);
        for (index, Document { name, bytes, .. }) in group.iter().enumerate() {
            inputs = inputs.chain(Inputs::bytes(format!("{index}/{name}"), bytes.clone()));
        }
        let owners = |entries: Vec<Entry>, _| -> Vec<(Option<usize>, bool)> {
            let owner = |entry: &Entry| match entry {
                Entry::Record(record) => {
                    let file = record.source.as_ref().map(|source| source.file());
                    Some((file.and_then(|file| index_of(file)), true))
                }
                Entry::Finding(finding) => {
                    let file = finding.location.as_ref().map(|at| &at.file);
                    Some((file.and_then(|file| index_of(file)), false))
                }
                _ => None,
            };
            entries.iter().filter_map(owner).collect()
        };
        let mut fixed = vec![None; group.len()];
        let mut is_ordinary = vec![None; group.len()];
        inputs.fix(&fix.fixer(), true, owners, |change| {
            match change {
                Change::Batch(owners) => {
                    for (owner, is_record) in owners {
                        let index = owner.ok_or(Error::NothingEditable)?;
                        *is_ordinary[index].get_or_insert(true) &= is_record;
                    }
                }
                Change::File(file) => {
                    let index = index_of(file.name()).ok_or(Error::NothingEditable)?;
                    let mut content = Cursor::new(Vec::new());
                    file.write(&mut content)?;
                    fixed[index] = Some(group[index].fixed(content.into_inner(), Vec::new()));
                }
                _ => {}
            }
            Ok::<_, Error>(())
        })?;
        let results = fixed.into_iter().zip(is_ordinary);
        Ok(results
            .map(|(fixed, is_ordinary)| fixed.filter(|_| is_ordinary == Some(true)))
            .collect())
    }

    /// The entries of each document that holds a record.
    fn read(
        &self,
        group: &[Document],
        keeps_graphs: bool,
    ) -> Result<Vec<Option<Vec<Entry>>>, Error> {
        let entries_of = |document| {
            let mut entries = Vec::new();
            let gather = |batch| {
                entries.extend(batch);
                Ok::<_, Error>(())
            };
            let inputs = self.inputs(document).keeping_graphs(keeps_graphs);
            inputs.for_each_batch(|batch| batch, gather)?;
            let has_record = entries
                .iter()
                .any(|entry| matches!(entry, Entry::Record(_)));
            Ok(has_record.then_some(entries))
        };
        group.iter().map(entries_of).collect()
    }
}

fn map_read<R>(
    read: Vec<Option<Vec<Entry>>>,
    mut of_document: impl FnMut(Vec<Entry>) -> Option<R>,
) -> Vec<Option<R>> {
    read.into_iter()
        .map(|entries| of_document(entries?))
        .collect()
}
