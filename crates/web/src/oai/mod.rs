//! An OAI-PMH 2.0 data provider.

mod formats;
mod request;

use jiff::Timestamp;
use maud::{Markup, PreEscaped, html};
use offprint_model::is_uri;
use offprint_repo::{Catalogue, Listed};

use crate::{Error, Site};
use formats::{FORMATS, MetadataFormat};
use request::{Fault, Position, Request, fault, is_set_spec};

/// The records in one response.
const PAGE: u64 = 100;
/// The bytes after which a response ends early, for records with thousands of authors.
const PAGE_BYTES: usize = 8 << 20;

const NO_SETS: Fault = fault("noSetHierarchy", "This repository has no sets.");

enum Failure {
    Protocol(Fault),
    Internal(offprint_repo::Error),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Protocol(fault)
    }
}

impl From<offprint_repo::Error> for Failure {
    fn from(error: offprint_repo::Error) -> Self {
        Self::Internal(error)
    }
}

/// The XML response to a request with these arguments.
pub(crate) fn respond(
    site: &Site,
    catalogue: &Catalogue,
    arguments: &[(String, String)],
) -> Result<String, Error> {
    let now = catalogue.complete_until();
    let provider = Provider { site, catalogue };
    let answer = Request::parse(arguments)
        .map_err(Failure::from)
        .and_then(|r| provider.answer(r));
    let (body, echo) = match answer {
        Ok(body) => (body, arguments),
        Err(Failure::Internal(error)) => return Err(error.into()),
        Err(Failure::Protocol(Fault { code, message })) => {
            let is_valid = !matches!(code, "badVerb" | "badArgument");
            (
                html! { error code=(code) { (message) } },
                if is_valid { arguments } else { &[] },
            )
        }
    };
    let get = |name: &str| {
        echo.iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.as_str())
    };
    let response = html! {
        OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"
            xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
            xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/ http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd" {
            "\n" responseDate { (datestamp(now)) } "\n"
            request verb=[get("verb")] identifier=[get("identifier").filter(|id| is_uri(id))]
                metadataPrefix=[get("metadataPrefix")] from=[get("from")] until=[get("until")]
                set=[get("set")] resumptionToken=[get("resumptionToken").map(xml_text)] { (site.base) "oai" }
            "\n" (body) "\n"
        }
    };
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n",
        response.0
    ))
}

struct Provider<'a> {
    site: &'a Site,
    catalogue: &'a Catalogue,
}

impl Provider<'_> {
    fn answer(&self, request: Request<'_>) -> Result<Markup, Failure> {
        Ok(match request {
            Request::Identify => html! {
                Identify {
                    repositoryName { (xml_text(&self.site.name)) }
                    baseURL { (self.site.base) "oai" }
                    protocolVersion { "2.0" }
                    adminEmail { (xml_text(&self.site.admin_email)) }
                    earliestDatestamp { (datestamp(self.catalogue.earliest_datestamp()?)) }
                    deletedRecord { "persistent" }
                    granularity { "YYYY-MM-DDThh:mm:ssZ" }
                }
            },
            Request::ListMetadataFormats(identifier) => {
                let item = identifier.map(|id| self.find(id)).transpose()?;
                let is_had = |format: &&MetadataFormat| {
                    item.as_ref().is_none_or(|i| format.has(i, self.site))
                };
                html! {
                    ListMetadataFormats {
                        @for format in FORMATS.iter().filter(is_had) {
                            metadataFormat {
                                metadataPrefix { (format.prefix) }
                                schema { (format.schema) }
                                metadataNamespace { (format.namespace) }
                            }
                        }
                    }
                }
            }
            Request::ListSets => html! {
                ListSets { @for spec in self.sets()? { set { setSpec { (spec) } setName { (spec) } } } }
            },
            Request::GetRecord(identifier, format) => {
                let item = self.find(identifier)?;
                if !format.has(&item, self.site) {
                    return Err(fault("cannotDisseminateFormat", format.refusal()).into());
                }
                html! { GetRecord { (self.record(&item, format)) } }
            }
            Request::ListIdentifiers(position) => html! {
                ListIdentifiers { (self.list(&position, |item| self.header(item))?) }
            },
            Request::ListRecords(position) => html! {
                ListRecords { (self.list(&position, |item| self.record(item, position.format))?) }
            },
        })
    }

    fn find(&self, identifier: &str) -> Result<Listed, Failure> {
        let slug = offprint_rdf::slug(identifier);
        let minted = identifier
            .strip_prefix(&self.site.base)
            .and_then(|p| p.strip_prefix("records/"));
        for slug in [slug.as_str()].into_iter().chain(minted) {
            if let Some(item) = self.catalogue.listed(slug)? {
                return Ok(item);
            }
        }
        Err(fault("idDoesNotExist", "No record has this identifier.").into())
    }

    fn sets(&self) -> Result<Vec<String>, Failure> {
        let mut sets = self.catalogue.sets()?;
        sets.retain(|spec| is_set_spec(spec));
        if sets.is_empty() {
            Err(NO_SETS.into())
        } else {
            Ok(sets)
        }
    }

    fn list(
        &self,
        position: &Position,
        write: impl Fn(&Listed) -> Markup,
    ) -> Result<Markup, Failure> {
        let mut selection = position.selection.clone();
        selection.only_swap &= !self.site.is_lifted;
        let mut next = position.clone();
        if position.after == 0 {
            next.size = self.catalogue.count_selected(&selection)?;
        }
        let mut text = String::from("\n");
        let mut more = false;
        self.catalogue
            .each_selected(&selection, position.after, |item| {
                if !position.format.has(&item, self.site) {
                    return true;
                }
                more = next.cursor - position.cursor == PAGE || text.len() > PAGE_BYTES;
                if !more {
                    text.push_str(&write(&item).0);
                    text.push('\n');
                    (next.after, next.cursor) = (item.key, next.cursor + 1);
                }
                !more
            })?;
        if next.cursor == position.cursor {
            if position.selection.set.is_some() {
                self.sets()?;
            }
            return Err(fault("noRecordsMatch", "No record matches these arguments.").into());
        }
        // Until the list ends, it is not known how many of the selected records lack the format.
        let size = if more {
            next.size.max(next.cursor + 1)
        } else {
            next.cursor
        };
        Ok(html! {
            (PreEscaped(text))
            @if more || position.after > 0 {
                resumptionToken completeListSize=(size) cursor=(position.cursor) {
                    @if more { (next.token()) }
                }
            }
        })
    }

    fn header(&self, item: &Listed) -> Markup {
        let stored = &item.stored;
        html! {
            header status=[stored.record.is_none().then_some("deleted")] {
                // The protocol wants a URI, and a record's own identifier need not be one.
                identifier {
                    @if is_uri(&stored.id) { (stored.id) } @else { (self.site.base) "records/" (stored.slug) }
                }
                datestamp { (datestamp(stored.datestamp)) }
                @for spec in item.sets.iter().filter(|spec| is_set_spec(spec)) { setSpec { (spec) } }
            }
        }
    }

    fn record(&self, item: &Listed, format: &MetadataFormat) -> Markup {
        html! {
            record {
                (self.header(item))
                @if let Some(record) = &item.stored.record {
                    metadata { "\n" (PreEscaped(format.element(record, &item.stored.slug, self.site))) }
                }
            }
        }
    }
}

fn datestamp(time: Timestamp) -> String {
    format!("{time:.0}")
}

/// Text without the characters that XML cannot hold.
fn xml_text(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    )
}
