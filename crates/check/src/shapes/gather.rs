//! Files of shapes with all that they need, for a machine that has none of them.

use offprint_rdf::{RdfSyntax, Resolver, write_turtle};
use oxrdf::Triple;

use crate::imports::{Loader, RdfFile};
use crate::{ShapesFile, ShapesFileError, dctap};

impl ShapesFile {
    /// These files and all that they import, each as `Bytes` or `Import`, and in need of no other.
    #[doc(hidden)]
    pub fn gather(files: &[Self], resolver: &Resolver) -> Result<Vec<Self>, ShapesFileError> {
        let mut loader = Loader::new("shapes", resolver, files);
        let mut tables = Vec::new();
        for file in files {
            let mut table = None;
            loader.add_unless(file, |name, bytes| {
                if dctap::sheets(name, bytes)?.is_some() {
                    table = Some(Self::Bytes(name.to_owned(), bytes.to_vec()));
                }
                Ok(table.is_some())
            })?;
            tables.push(table);
        }
        let rdf_files = loader.finish()?;
        let mut graphs = rdf_files.iter().map(standalone);
        let mut gathered = Vec::new();
        for table in tables {
            let graph = || graphs.next().map(|(name, bytes)| Self::Bytes(name, bytes));
            gathered.extend(table.or_else(graph));
        }
        gathered.extend(graphs.map(|(name, bytes)| Self::Import(name, bytes)));
        Ok(gathered)
    }
}

/// The name of a file, and its text or, if that may name a JSON-LD context, its triples as Turtle.
fn standalone(file: &RdfFile) -> (String, Vec<u8>) {
    let text = file.source.text();
    let text = if text.is_empty() || RdfSyntax::detect(text) == RdfSyntax::JsonLd {
        let prefixes = file.prefixes.iter();
        let prefixes: Vec<_> = prefixes.map(|(p, ns)| (p.as_str(), ns.as_str())).collect();
        write_turtle(file.triples.iter().map(Triple::as_ref), &prefixes)
    } else {
        text.to_owned()
    };
    // The mark overrules a declaration of the encoding that the text was decoded from.
    let marked = format!("\u{feff}{text}");
    (file.source.file().to_string(), marked.into_bytes())
}
