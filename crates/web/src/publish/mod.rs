//! The site as a folder of files.

mod folder;
mod manifest;

use std::path::{Path, PathBuf};

use offprint_crosswalk::summary::Summary;
use offprint_model::Progress;
use offprint_rdf::{RdfSyntax, Writer};
use offprint_repo::{Audience, Catalogue, Facet, Facets, Filter, Search};

use crate::documents::{self, DUMP, VOID};
use crate::download::Download;
use crate::links::{Host, Links};
use crate::pages::browse::{self, List};
use crate::signposting::Signposts;
use crate::{Error, Site, pages};
use folder::Folder;

/// The pages of a list that are read from the catalogue at once.
const PAGES_AT_ONCE: u64 = 50;

/// What [`publish`] did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Published {
    /// The records on the site.
    pub records: u64,
    /// Of those, the records from which something private is withheld.
    pub withheld: u64,
    /// The files of the site.
    pub files: u64,
    /// The files of an earlier run that were deleted.
    pub removed: u64,
    /// The files of an earlier run that are no longer needed, and stay because someone changed them.
    pub kept: Vec<PathBuf>,
}

/// What becomes of the files of an earlier run that are no longer needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leftovers {
    /// They are deleted, unless someone has changed them.
    Remove,
    /// They stay until a later run, as they should if some records could not be read.
    Keep,
}

/// Writes a repository to a folder as a site for any static host.
///
/// The same records give the same bytes. No file is touched that an earlier run did not write.
///
/// # Errors
/// If the repository cannot be read, a file cannot be written, or someone else's is in its way.
pub fn publish(
    repository: &Path,
    site: &Site,
    folder: &Path,
    leftovers: Leftovers,
    progress: &mut dyn FnMut(Progress),
) -> Result<Published, Error> {
    let catalogue = site.open(repository)?;
    let inner = repository.canonicalize();
    let outer = folder.canonicalize();
    if inner.is_ok_and(|inner| outer.is_ok_and(|outer| inner.starts_with(outer))) {
        return Err(Error::HoldsRepository(folder.to_owned()));
    }
    let mut publisher = Publisher {
        site,
        catalogue: &catalogue,
        search: Search::default(),
        folder: Folder::open(folder)?,
    };
    catalogue.at_one_moment(|| {
        let records = publisher.overviews()?;
        publisher.records(records, progress)?;
        publisher.documents()?;
        let mut outcome = publisher.folder.finish(records, leftovers)?;
        if site.audience == Audience::Public {
            outcome.withheld = catalogue.records_with_private()?;
        }
        Ok(outcome)
    })
}

struct Publisher<'a> {
    site: &'a Site,
    catalogue: &'a Catalogue,
    search: Search,
    folder: Folder,
}

impl<'a> Publisher<'a> {
    fn links(&self, path: &str) -> Links<'a> {
        Links::new(self.site, Host::Static, path)
    }

    /// Writes the lists and the charts, and returns the number of records.
    fn overviews(&mut self) -> Result<u64, Error> {
        let everything = Filter::default();
        let today = self.site.today();
        let facets = self
            .search
            .find(self.catalogue, &everything, today)?
            .facets()
            .clone();
        let quality = self.catalogue.quality()?;
        self.list(&everything, &facets)?;
        let values = facets
            .values
            .iter()
            .flat_map(|(facet, values)| values.iter().map(|(value, _)| (*facet, value.as_str())));
        let rules = quality
            .rules
            .iter()
            .map(|rule| (Facet::Rule, rule.id.as_str()));
        let incomplete = quality
            .fields
            .iter()
            .filter(|(_, filled)| *filled < quality.records);
        for (facet, value) in values
            .chain(rules)
            .chain(incomplete.map(|(f, _)| (Facet::Missing, *f)))
        {
            self.list(&everything.with(facet, value), &facets)?;
        }
        self.folder.write(
            "quality/",
            &pages::quality::page(&self.links("quality/"), &quality),
        )?;
        self.folder
            .write("data/", &pages::data::page(&self.links("data/")))?;
        Ok(facets.total)
    }

    fn list(&mut self, filter: &Filter, facets: &Facets) -> Result<(), Error> {
        let today = self.site.today();
        let size = browse::page_size(Host::Static);
        let mut found = self.search.find(self.catalogue, filter, today)?;
        let total = found.facets().total;
        let mut unwritten = Vec::new().into_iter();
        for page in 1..=total.div_ceil(size).max(1) {
            if unwritten.len() == 0 {
                unwritten = found
                    .hits((page - 1) * size, PAGES_AT_ONCE * size)?
                    .into_iter();
            }
            let hits: Vec<_> = (0..size).map_while(|_| unwritten.next()).collect();
            let path = Host::Static.list(filter, page);
            let list = List {
                filter,
                total,
                facets,
                page,
                hits: &hits,
            };
            self.folder.write(
                &path,
                &browse::page(&self.links(&path), self.catalogue, &list)?,
            )?;
        }
        Ok(())
    }

    fn records(&mut self, total: u64, progress: &mut dyn FnMut(Progress)) -> Result<(), Error> {
        let site = self.site;
        let catalogue = self.catalogue;
        catalogue.records().zip(1..).try_for_each(|(stored, done)| {
            progress(Progress::Records(done, Some(total)));
            let stored = stored?;
            let Some(record) = &stored.record.map(|record| site.present(record)) else {
                return Ok(());
            };
            let set = pages::mailboxes::hidden_in(record.set.clone());
            let slug = &stored.slug;
            let work = Summary::of(&set);
            let path = Host::Static.record(slug);
            let links = self.links(&path);
            let page =
                pages::record::page(&links, slug, &work, &Signposts::new(&links, slug, &work));
            self.folder.write(&path, &page)?;
            let mut downloads = Download::all(Host::Static).iter();
            downloads.try_for_each(|d| self.folder.write(&d.path(slug), &d.write(record, site)))
        })
    }

    fn documents(&mut self) -> Result<(), Error> {
        let site = self.site;
        let catalogue = self.catalogue;
        self.folder.stream(DUMP, |out, failed| {
            let writer = Writer::new(RdfSyntax::NQuads, site.mapping.clone());
            let mut stream = writer.stream(out);
            for stored in catalogue.records() {
                if let Some(record) = stored?.record.map(|record| self.site.present(record)) {
                    stream.write(writer.render(&record)).map_err(failed)?;
                }
            }
            stream.finish().map(drop).map_err(failed)
        })?;
        self.folder
            .write(VOID, &documents::void(site, Host::Static, catalogue)?)?;
        for path in documents::sitemaps(catalogue)? {
            let sitemap = documents::sitemap(site, Host::Static, catalogue, &path)?;
            self.folder.write(&path, &sitemap.unwrap_or_default())?;
        }
        documents::fixed()
            .iter()
            .try_for_each(|document| self.folder.write(&document.path, &document.text))
    }
}
