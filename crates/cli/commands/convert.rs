//! `offprint convert`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use offprint_model::Entry;
use offprint_rdf::{Mapping, RdfSyntax};
use offprint_syntax::{Losses, Writer};

use crate::messages::{Troubles, records_and_troubles, say};
use crate::source::Source;
use crate::target::{Files, Target};
use crate::transform::{As, Transform};
use crate::{Status, schema_org};

/// Write records as RDF, or in another syntax
#[derive(clap::Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    source: Source,

    /// The syntax to write
    #[arg(long, value_name = "SYNTAX", value_parser = syntaxes(), ignore_case = true)]
    to: To,

    #[command(flatten)]
    transform: Transform,

    /// Write DC-RDF and nothing else: no rdf:type for entity types, and no bibo:authorList
    #[arg(long)]
    plain: bool,

    /// In RDF, give described entities that have no URI stable IRIs under this one
    #[arg(long, value_name = "IRI")]
    base: Option<String>,

    /// Write to this file or, if it is a folder or ends with /, a file for each record in it
    #[arg(short, long, value_name = "FILE|DIR/")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum To {
    Rdf(RdfSyntax),
    Records(Writer),
}

impl Convert {
    pub(crate) fn run(mut self) -> anyhow::Result<Status> {
        if matches!(self.to, To::Records(Writer::OaiDc)) {
            let profile = *self.transform.profile.get_or_insert(As::SimpleDc);
            anyhow::ensure!(
                profile == As::SimpleDc,
                "oai-dc can hold only Simple DC; choose another syntax for --as {profile}"
            );
        }
        self.transform.prepare(self.output.as_deref())?;
        let mut losses = Losses::default();
        let (status, name) = match self.to {
            _ if self.transform.profile == Some(As::SchemaOrg) => self.schema_org(&mut losses)?,
            To::Rdf(syntax) => {
                let writer = offprint_rdf::Writer::new(syntax, self.mapping()?);
                (
                    self.write(&writer, syntax.extension(), &mut losses)?,
                    syntax.to_string(),
                )
            }
            To::Records(writer) => {
                let is_for_rdf = self.plain || self.base.is_some();
                anyhow::ensure!(
                    !is_for_rdf,
                    "--plain and --base are for RDF, and {writer} is none"
                );
                (
                    self.write(&writer, writer.extension(), &mut losses)?,
                    writer.to_string(),
                )
            }
        };
        self.transform.tell_fixes();
        match self.transform.profile {
            Some(profile) => tell_losses(&format!("{profile} in {name}"), &losses),
            None => tell_losses(&name, &losses),
        }
        Ok(status)
    }

    fn schema_org(&self, losses: &mut Losses) -> anyhow::Result<(Status, String)> {
        let is_for_dc = self.plain || self.base.is_some();
        anyhow::ensure!(
            !is_for_dc,
            "--plain and --base do not apply to --as schema-org"
        );
        let syntax = match self.to {
            To::Rdf(syntax) => syntax,
            To::Records(Writer::Json) => RdfSyntax::JsonLd,
            To::Records(writer) => anyhow::bail!("{writer} cannot hold schema.org; choose jsonld"),
        };
        let status = if syntax == RdfSyntax::JsonLd {
            self.write(&schema_org::Tree, syntax.extension(), losses)?
        } else {
            let writer = offprint_rdf::Writer::new(syntax, Mapping::new());
            self.write(&schema_org::Triples(writer), syntax.extension(), losses)?
        };
        Ok((status, syntax.to_string()))
    }

    fn mapping(&self) -> anyhow::Result<Mapping> {
        let mapping = if self.plain {
            Mapping::new().plain()
        } else {
            Mapping::new()
        };
        Ok(match &self.base {
            Some(base) => mapping.with_base(base)?,
            None => mapping,
        })
    }

    fn write<T: Target>(
        &self,
        target: &T,
        extension: &'static str,
        losses: &mut Losses,
    ) -> anyhow::Result<Status> {
        let path = self.output.as_deref();
        let is_folder = |path: &&Path| {
            path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
        };
        if let Some(folder) = path.filter(is_folder) {
            self.source.must_lie_outside(folder)?;
            let mut files = Files::new(folder, extension);
            return self.each(target, losses, |id, record, losses| {
                let mut stream = target.open(files.open(id)?);
                T::write(&mut stream, record)?;
                losses.merge(T::finish(stream)?);
                Ok(())
            });
        }
        let mut stream = target.open(self.source.output(path)?);
        let status = self.each(target, losses, |_, record, _| {
            Ok(T::write(&mut stream, record)?)
        })?;
        losses.merge(T::finish(stream)?);
        Ok(status)
    }

    /// Passes each record to `write` with its identifier, rendered and in input order.
    fn each<T: Target>(
        &self,
        target: &T,
        losses: &mut Losses,
        mut write: impl FnMut(&str, T::Rendered, &mut Losses) -> anyhow::Result<()>,
    ) -> anyhow::Result<Status> {
        let render = |entries: Vec<Entry>| {
            let mut losses = Losses::default();
            for _ in entries
                .iter()
                .filter(|entry| matches!(entry, Entry::Deleted(_)))
            {
                losses.add("", "records that are marked as deleted");
            }
            let (records, findings) = records_and_troubles(entries);
            let records = self.transform.apply(records, &mut losses)?.into_iter();
            let records: Vec<_> = records
                .map(|r| (target.render(&r, &mut losses), r.id))
                .collect();
            anyhow::Ok((records, findings, losses))
        };
        let mut troubles = Troubles::default();
        self.source.for_each_batch(render, |batch| {
            let (records, findings, lost) = batch?;
            troubles.tell(&findings);
            losses.merge(lost);
            records
                .into_iter()
                .try_for_each(|(record, id)| write(&id, record, losses))
        })?;
        Ok(troubles.finish())
    }
}

fn tell_losses(syntax: &str, losses: &Losses) {
    if !losses.is_empty() {
        say(format_args!("not carried into {syntax}:"));
    }
    for (property, what, count) in losses.iter() {
        match property {
            "" => say(format_args!("{count:>8}  {what}")),
            _ => say(format_args!(
                "{count:>8}  {}: {what}",
                offprint_vocab::compact(property)
            )),
        }
    }
}

fn syntaxes() -> impl TypedValueParser<Value = To> {
    let rdf = RdfSyntax::ALL.iter().map(|syntax| match syntax {
        RdfSyntax::JsonLd => PossibleValue::new(syntax.name()).alias("json-ld"),
        _ => PossibleValue::new(syntax.name()).alias(syntax.extension()),
    });
    let records = Writer::ALL.iter().map(|writer| match writer {
        Writer::OaiDc => PossibleValue::new(writer.name()).alias("oai_dc"),
        _ => PossibleValue::new(writer.name()),
    });
    PossibleValuesParser::new(rdf.chain(records)).try_map(|name| {
        let name = name
            .to_ascii_lowercase()
            .replace('_', "-")
            .replace("json-ld", "jsonld");
        match name
            .parse()
            .ok()
            .or_else(|| RdfSyntax::from_extension(&name))
        {
            Some(syntax) => Ok(To::Rdf(syntax)),
            None => name.parse().map(To::Records),
        }
    })
}
