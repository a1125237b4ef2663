//! `offprint convert`.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use offprint_rdf::{Mapping, RdfSyntax, Rendered, Writer};

use crate::messages::{Troubles, records_and_troubles, say};
use crate::source::Source;
use crate::{Status, output};

/// Write records as RDF, or in another syntax
#[derive(clap::Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    source: Source,

    /// The syntax to write: turtle, jsonld, ntriples, nquads, trig or rdfxml
    #[arg(long, value_name = "SYNTAX")]
    to: RdfSyntax,

    /// Write DC-RDF and nothing else: no rdf:type for entity types, and no bibo:authorList
    #[arg(long)]
    plain: bool,

    /// Give described entities that have no URI stable IRIs under this one
    #[arg(long, value_name = "IRI")]
    base: Option<String>,

    /// Write to this file or, if it is a folder or ends with /, a file for each record in it
    #[arg(short, long, value_name = "FILE|DIR/")]
    output: Option<PathBuf>,
}

impl Convert {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let mut mapping = if self.plain { Mapping::new().plain() } else { Mapping::new() };
        if let Some(base) = &self.base {
            mapping = mapping.with_base(base)?;
        }
        let writer = Writer::new(self.to, mapping);
        let path = self.output.as_deref();
        let is_folder = |path: &&Path| {
            path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
        };
        if let Some(folder) = path.filter(is_folder) {
            self.source.must_lie_outside(folder)?;
            let mut taken = HashMap::<String, u32>::new();
            return self.each(&writer, |id, record| {
                let slug = offprint_rdf::slug(id);
                let count = taken.entry(slug.clone()).or_default();
                *count += 1;
                let suffix = if *count > 1 { format!("-{count}") } else { String::new() };
                fs::create_dir_all(folder)
                    .with_context(|| format!("cannot make {}", folder.display()))?;
                let file = folder.join(format!("{slug}{suffix}.{}", self.to.extension()));
                let mut stream = writer.stream(output::open(Some(&file))?);
                stream.write(record)?;
                Ok(stream.finish()?)
            });
        }
        let mut stream = writer.stream(self.source.output(path)?);
        let status = self.each(&writer, |_, record| Ok(stream.write(record)?))?;
        stream.finish()?;
        Ok(status)
    }

    fn each(
        &self,
        writer: &Writer,
        mut write: impl FnMut(&str, Rendered) -> anyhow::Result<()>,
    ) -> anyhow::Result<Status> {
        let (mut troubles, mut losses) = (Troubles::default(), BTreeMap::<_, u64>::new());
        let render = |entries| {
            let (records, findings) = records_and_troubles(entries);
            (records.into_iter().map(|r| (writer.render(&r), r.id)).collect::<Vec<_>>(), findings)
        };
        self.source.for_each_batch(render, |(records, findings)| {
            troubles.tell(&findings);
            records.into_iter().try_for_each(|(record, id)| {
                for (property, what) in record.losses() {
                    *losses.entry((offprint_vocab::compact(property), what)).or_default() += 1;
                }
                write(&id, record)
            })
        })?;
        for ((property, what), count) in losses {
            say(format_args!("not carried into {}: {count} × {property}, {what}", self.to));
        }
        Ok(troubles.finish())
    }
}
