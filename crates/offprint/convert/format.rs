//! What records can be converted to.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use offprint_crosswalk::citation::CitationFormat;
use offprint_crosswalk::resource::ResourceFormat;
use offprint_rdf::RdfSyntax;
use offprint_syntax::Writer;

use crate::error::OptionsError;
use crate::output::names_folder;

/// A syntax that records can be written in. `"turtle".parse()` gives one by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// A syntax of RDF.
    Rdf(RdfSyntax),
    /// A syntax of description sets.
    Records(Writer),
    /// A format of reference managers.
    Citations(CitationFormat),
    /// OpenAIRE 4 or DataCite, in XML.
    Resources(ResourceFormat),
}

/// A name that no [`OutputFormat`] has.
#[derive(Debug, thiserror::Error)]
#[error("`{0}` is no syntax that can be written")]
pub struct UnknownOutputFormat(String);

impl OutputFormat {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        let rdf = RdfSyntax::ALL.iter().copied().map(Self::Rdf);
        let records = Writer::ALL.iter().copied().map(Self::Records);
        let citations = CitationFormat::ALL.iter().copied().map(Self::Citations);
        let resources = ResourceFormat::ALL.iter().copied().map(Self::Resources);
        rdf.chain(records).chain(resources).chain(citations)
    }

    /// The format that the extension of a file name stands for, unless several share it.
    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy();
        // The longest extension counts, since `csl.json` ends as `json` does.
        name.match_indices('.').find_map(|(dot, _)| {
            let extension = &name[dot + 1..];
            let mut found =
                Self::all().filter(|format| format.extension().eq_ignore_ascii_case(extension));
            found.next().filter(|_| found.next().is_none())
        })
    }

    /// The format that was named, or else the one that the extension of the output shows.
    ///
    /// # Errors
    ///
    /// If there is neither.
    pub fn named_or_of_output(
        named: Option<Self>,
        output: Option<&Path>,
    ) -> Result<Self, OptionsError> {
        let of_output = || Self::of_path(output.filter(|path| !names_folder(path))?);
        named.or_else(of_output).ok_or(OptionsError::NoFormat)
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rdf(syntax) => syntax.name(),
            Self::Records(writer) => writer.name(),
            Self::Citations(format) => format.name(),
            Self::Resources(format) => format.name(),
        }
    }

    /// Another name that it goes by.
    pub fn alias(self) -> Option<&'static str> {
        match self {
            Self::Rdf(RdfSyntax::JsonLd) => Some("json-ld"),
            Self::Rdf(syntax) => Some(syntax.extension()),
            Self::Records(Writer::OaiDc) => Some("oai_dc"),
            Self::Citations(CitationFormat::BibTex) => Some("bib"),
            Self::Citations(CitationFormat::CslJson) => Some("csljson"),
            Self::Resources(ResourceFormat::OpenAire) => Some("openaire-4"),
            Self::Records(_) | Self::Citations(_) | Self::Resources(_) => None,
        }
    }

    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Rdf(syntax) => syntax.extension(),
            Self::Records(writer) => writer.extension(),
            Self::Citations(format) => format.extension(),
            Self::Resources(_) => "xml",
        }
    }
}

impl fmt::Display for OutputFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rdf(syntax) => syntax.fmt(f),
            Self::Records(writer) => writer.fmt(f),
            Self::Citations(format) => format.fmt(f),
            Self::Resources(format) => format.fmt(f),
        }
    }
}

impl FromStr for OutputFormat {
    type Err = UnknownOutputFormat;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let lower = name.to_ascii_lowercase();
        let found =
            Self::all().find(|format| format.name() == lower || format.alias() == Some(&lower));
        found.ok_or_else(|| UnknownOutputFormat(name.to_owned()))
    }
}

/// A profile that records can be described under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TargetProfile {
    /// The fifteen Dublin Core elements.
    SimpleDc,
    /// SRAP, as its text stood in 2022.
    Srap2022,
    /// SRAP, as its table stood in 2025.
    Srap2025,
    /// schema.org, for search engines.
    SchemaOrg,
    /// SWAP's work, expression, manifestations, copies and agents.
    Swap,
}

impl TargetProfile {
    /// Every profile.
    pub const ALL: &[Self] = &[
        Self::SimpleDc,
        Self::Srap2022,
        Self::Srap2025,
        Self::SchemaOrg,
        Self::Swap,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::SimpleDc => "simple-dc",
            Self::Srap2022 => "srap-2022",
            Self::Srap2025 => "srap-2025",
            Self::SchemaOrg => "schema-org",
            Self::Swap => "swap",
        }
    }

    /// What it is, in a few words.
    pub fn title(self) -> &'static str {
        match self {
            Self::SimpleDc => "The fifteen Dublin Core elements",
            Self::Srap2022 => "SRAP, as its text stood in 2022",
            Self::Srap2025 => "SRAP, as its table stood in 2025",
            Self::SchemaOrg => "schema.org, for search engines",
            Self::Swap => "A work with its versions, files and people, named by IRIs",
        }
    }
}
