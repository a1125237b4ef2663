//! `offprint query`.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Context;
use offprint_model::Record;
use offprint_query::{AnswerFormat, Limits, SAVED_QUERIES};
use offprint_rdf::{Mapping, RdfSyntax};
use offprint_repo::{Catalogue, Index};

use crate::messages::{Troubles, records_and_troubles, say};
use crate::source::Source;
use crate::{Status, output};

/// Answer a SPARQL query over records
#[derive(clap::Args)]
#[command(after_help = saved_queries())]
pub(crate) struct Query {
    /// SPARQL, @FILE, or the name of a saved query. The usual prefixes need no declaration
    #[arg(value_name = "QUERY")]
    text: String,

    #[command(flatten)]
    source: Source,

    /// table, csv, tsv, json or xml; for CONSTRUCT and DESCRIBE, table or an RDF syntax
    /// [default: turtle for a graph, else table on a terminal and tsv elsewhere]
    #[arg(long)]
    format: Option<AnswerFormat>,

    /// Write the answer to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Query {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let query = offprint_query::Query::parse(&self.sparql()?)?;
        let format = match self.format {
            Some(format) => format,
            None if query.gives_graph() => AnswerFormat::Rdf(RdfSyntax::Turtle),
            None if output::is_terminal(self.output.as_deref()) => AnswerFormat::Table,
            None => AnswerFormat::Tsv,
        };
        format.check(&query)?;
        let mut out = self.source.output(self.output.as_deref())?;
        let mut troubles = Troubles::default();
        let mut answer = |index: &Index| index.query(&query, &Limits::default(), format, &mut out);
        if let Some(index) = self.index_on_disk()? {
            answer(&index)?;
        } else {
            let index = self.index_for(&query, &mut troubles)?;
            answer(&index)?;
            // Freeing a large store takes as long as a query, and the process is about to end.
            std::mem::forget(index);
        }
        Ok(troubles.finish())
    }

    fn sparql(&self) -> anyhow::Result<String> {
        if let Some(saved) = SAVED_QUERIES.iter().find(|saved| saved.name == self.text) {
            return Ok(saved.text.to_owned());
        }
        if let Some(path) = self.text.strip_prefix('@') {
            let bytes = std::fs::read(path).with_context(|| format!("cannot read {path}"))?;
            return Ok(offprint_syntax::decode(path, &bytes).0.text().to_owned());
        }
        let is_sparql = self.text.contains(['{', '<', ' ']);
        anyhow::ensure!(
            is_sparql,
            "`{0}` is neither SPARQL nor a saved query; a query in a file is given as @{0}\n\n{1}",
            self.text,
            saved_queries()
        );
        Ok(self.text.clone())
    }

    fn index_on_disk(&self) -> anyhow::Result<Option<Index>> {
        let Some(folder) = self.source.repo().filter(|_| Index::ON_DISK) else {
            return Ok(None);
        };
        let catalogue = Catalogue::open(folder)?;
        if let Some(index) = Index::shared(&catalogue)? {
            return Ok(Some(index));
        }
        let index = Index::open(&catalogue, None)?;
        if let Some(notice) = index.notice() {
            say(format_args!(
                "{notice}; answering from memory, which is slower"
            ));
            return Ok(None);
        }
        index.catch_up(&catalogue)?;
        Ok(Some(index))
    }

    fn index_for(
        &self,
        query: &offprint_query::Query,
        troubles: &mut Troubles,
    ) -> anyhow::Result<Index> {
        let index = Index::in_memory(Mapping::new())?;
        let map = |entries| {
            let (records, findings) = records_and_troubles(entries);
            let parts = |r: Record| (index.quads_for(query, &r), r.set.fingerprint(), r.id);
            (records.into_iter().map(parts).collect::<Vec<_>>(), findings)
        };
        let (mut versions, mut renamed) = (HashMap::<String, Vec<u128>>::new(), 0);
        self.source.for_each_batch(map, |(records, findings)| {
            troubles.tell(&findings);
            let mut all = Vec::new();
            for (mut quads, fingerprint, id) in records {
                let known = versions.entry(id.clone()).or_default();
                if known.contains(&fingerprint) {
                    continue;
                }
                known.push(fingerprint);
                if known.len() > 1 {
                    Index::rename(&mut quads, &format!("{id}#{}", known.len()));
                    renamed += 1;
                }
                all.append(&mut quads);
            }
            Ok(index.insert(all)?)
        })?;
        if renamed > 0 {
            say(format_args!(
                "{} with the identifier of an earlier one: #2, #3… is added to the graph's name",
                offprint_report::count(renamed, "record")
            ));
        }
        Ok(index)
    }
}

fn saved_queries() -> String {
    SAVED_QUERIES
        .iter()
        .fold("Saved queries:".to_owned(), |mut list, saved| {
            _ = write!(list, "\n  {:16} {}", saved.name, saved.summary());
            list
        })
}
