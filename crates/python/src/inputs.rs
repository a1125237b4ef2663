//! The inputs of a call, as `offprint._inputs` has sorted them.

use std::path::PathBuf;

use offprint::repository::{Listing, Repository, is_address};
use offprint::{Document, Inputs, Settings, ShapesFile, Source};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::arguments::{Arguments, wrong};
use crate::failure::Failure;
use crate::rdflib::Reader;
use crate::session::Session;

/// The kind of an input, what findings call it, and its content.
#[derive(FromPyObject)]
pub(crate) struct Input<'py>(
    pub(crate) String,
    pub(crate) String,
    pub(crate) Bound<'py, PyAny>,
);

/// Opens a source, which may take long.
pub(crate) type Opener = Box<dyn FnOnce() -> Result<Source, Failure> + Send>;

impl Input<'_> {
    fn is(&self, kind: &str) -> bool {
        self.0 == kind
    }

    fn address(&self) -> Option<String> {
        let text = self.2.extract::<String>().ok();
        text.filter(|text| self.is("path") && is_address(text))
    }

    fn into_inputs(self, session: &mut Session) -> PyResult<Inputs> {
        let Self(kind, name, content) = self;
        Ok(match kind.as_str() {
            "path" => Inputs::paths([content.extract::<PathBuf>()?]),
            "bytes" => Inputs::bytes(name, content.extract::<PyBackedBytes>()?.to_vec()),
            "text" => Document::text(name, content.str()?.to_string_lossy().into()).into(),
            "file" => Inputs::reader(name, session.lend(content)),
            _ => return Err(wrong("inputs", format!("a {kind} cannot be among these"))),
        })
    }

    fn into_shapes_file(self) -> PyResult<ShapesFile> {
        let Self(kind, name, content) = self;
        let bytes = |content: Bound<'_, PyAny>| {
            Ok::<_, PyErr>(content.extract::<PyBackedBytes>()?.to_vec())
        };
        Ok(match kind.as_str() {
            "path" => ShapesFile::Path(content.extract()?),
            "bytes" => ShapesFile::Bytes(name, bytes(content)?),
            "text" => {
                let text = content.str()?.to_string_lossy().into();
                ShapesFile::Bytes(name.clone(), Document::text(name, text).into_bytes())
            }
            "file" => ShapesFile::Bytes(name, bytes(content.call_method0("read")?)?),
            "graph" => Reader::Shapes.shapes_file(name, &content)?,
            _ => return Err(wrong("shapes", format!("a {kind} holds none"))),
        })
    }
}

impl<'py> Arguments<'py> {
    pub(crate) fn list(&self, name: &str) -> PyResult<Vec<Input<'py>>> {
        Ok(self.get(name)?.unwrap_or_default())
    }

    pub(crate) fn shapes_files(&self, name: &str) -> PyResult<Vec<ShapesFile>> {
        let inputs = self.list(name)?.into_iter();
        inputs.map(Input::into_shapes_file).collect()
    }

    /// The names of the inputs and shapes that the caller has opened.
    pub(crate) fn open_files(&self) -> PyResult<Vec<String>> {
        let mut names = Vec::new();
        for option in ["inputs", "shapes", "ontology"] {
            let open = self
                .list(option)?
                .into_iter()
                .filter(|input| input.is("file") || input.is("text"));
            names.extend(open.map(|Input(_, name, _)| name));
        }
        Ok(names)
    }

    /// The inputs, which must all be files and must all exist.
    pub(crate) fn files(&self, session: &mut Session, settings: &Settings) -> PyResult<Inputs> {
        let mut inputs = Inputs::default()
            .with_format(self.parsed("from_")?)
            .with_resolver(settings.resolver());
        for input in self.list("inputs")? {
            inputs = inputs.chain(input.into_inputs(session)?);
        }
        inputs.must_exist().map_err(Failure::from)?;
        Ok(inputs)
    }

    /// The inputs: files, or graphs, or one repository, or one OAI-PMH address.
    pub(crate) fn source(&self, session: &mut Session, settings: &Settings) -> PyResult<Opener> {
        let list = self.list("inputs")?;
        let is_alone = list.len() == 1 && self.get::<String>("from_")?.is_none();
        if let Some(address) = list.iter().find_map(Input::address) {
            if !is_alone {
                return Err(wrong(
                    "inputs",
                    "an OAI-PMH address is read alone, and without from_",
                ));
            }
            return Ok(opened(self.listing(address)?.into()));
        }
        self.retry_policy()?;
        for name in ["set", "limit", "prefix"] {
            if self.get::<Bound<'py, PyAny>>(name)?.is_some() {
                return Err(wrong(name, "it needs an OAI-PMH address as the input"));
            }
        }
        if let Some(repository) = list.iter().find(|input| input.is("repository")) {
            if !is_alone {
                return Err(wrong(
                    "inputs",
                    "a repository is read alone, and without from_",
                ));
            }
            let folder: PathBuf = repository.2.extract()?;
            return Ok(Box::new(|| Ok(Repository::open(folder)?.source()?)));
        }
        if list.iter().all(|input| input.is("graph")) {
            return Ok(opened(Reader::Records.quads(&list)?.into()));
        }
        Ok(opened(self.files(session, settings)?.into()))
    }

    fn listing(&self, address: String) -> PyResult<Listing> {
        let mut listing = Listing::new(address);
        listing.set = self.get("set")?;
        listing.prefix = self.get("prefix")?;
        listing.limit = self.get::<std::num::NonZeroU64>("limit")?.map(u64::from);
        listing.retry_policy = self.retry_policy()?;
        Ok(listing)
    }
}

fn opened(source: Source) -> Opener {
    Box::new(|| Ok(source))
}
