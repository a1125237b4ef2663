//! Where programs find the records, the vocabularies and the shapes.

use maud::html;

use super::layout::{self, Section};
use crate::documents::{self, CONTEXT, DUMP, FEED, VOID};
use crate::links::{Host, Links};

pub(crate) fn page(links: &Links<'_>) -> String {
    let mut services = match links.host {
        Host::Server => vec![
            (
                "SPARQL",
                "sparql",
                "Queries over all records, each of which is a named graph",
            ),
            (
                "OAI-PMH",
                "oai?verb=Identify",
                "Harvesting, in Simple DC, Eprints DC XML or DC-DS-XML",
            ),
        ],
        Host::Static => vec![("Dump", DUMP, "All records as N-Quads, each a named graph")],
    };
    services.extend([
        ("Feed", FEED, "The newest records, in Atom"),
        ("VoID", VOID, "A description of the dataset"),
        ("Sitemap", "sitemap.xml", "Every landing page"),
        (
            "JSON-LD context",
            CONTEXT,
            "The terms of the records' JSON-LD",
        ),
    ]);
    let content = html! {
        h1 { "Data" }
        p.lead { "Every record is linked data too: add " code { ".ttl" } " or " code { ".jsonld" } " to its address." }
        dl.services {
            @for (name, path, what) in services { div { dt { a href=(links.to(path)) { (name) } } dd { (what) } } }
        }
        @for (heading, folder) in [("Vocabularies", "vocab/"), ("Profiles as SHACL", "shapes/")] {
            section {
                h2 { (heading) }
                ul.chips {
                    @for document in documents::fixed() {
                        @if let Some(name) = document.path.strip_prefix(folder) {
                            li { a href=(links.to(&document.path)) { (name.trim_end_matches(".ttl")) } }
                        }
                    }
                }
            }
        }
    };
    layout::page(links, Some(Section::Data), "Data", &html! {}, &content)
}
