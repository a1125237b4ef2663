//! What a site holds beside its records: vocabularies, shapes, VoID and sitemaps.

use std::sync::LazyLock;

use maud::html;
use offprint_rdf::{RdfSyntax, Writer};
use offprint_repo::Catalogue;
use oxrdf::vocab::rdf;
use oxrdf::{LiteralRef, NamedNode, TripleRef};

use crate::links::Host;
use crate::{Error, Site};

pub(crate) const TURTLE: &str = "text/turtle";
pub(crate) const VOID: &str = ".well-known/void";
pub(crate) const DUMP: &str = "dump.nq";
pub(crate) const CONTEXT: &str = "context.jsonld";
pub(crate) const STYLESHEET: &str = "assets/site.css";
pub(crate) const ICON: &str = "assets/icon.svg";
/// The addresses that the protocol allows in one sitemap.
const SITEMAP_SIZE: u64 = 50_000;

/// A file that is the same on every site.
pub(crate) struct Document {
    pub(crate) path: String,
    pub(crate) media_type: &'static str,
    pub(crate) text: String,
}

pub(crate) fn fixed() -> &'static [Document] {
    static DOCUMENTS: LazyLock<Vec<Document>> = LazyLock::new(|| {
        let document = |path: &str, media_type, text: &str| Document {
            path: path.to_owned(),
            media_type,
            text: text.to_owned(),
        };
        let mut documents = vec![
            document(STYLESHEET, "text/css", include_str!("assets/site.css")),
            document(ICON, "image/svg+xml", include_str!("assets/icon.svg")),
            document(CONTEXT, "application/ld+json", &offprint_rdf::jsonld_context()),
        ];
        for vocabulary in offprint_vocab::DOCUMENTS {
            documents.push(document(
                &format!("vocab/{}.ttl", vocabulary.name),
                TURTLE,
                vocabulary.turtle,
            ));
        }
        for name in offprint_shapes::names() {
            let shapes = offprint_shapes::turtle(name).unwrap_or_default();
            documents.push(document(&format!("shapes/{name}.ttl"), TURTLE, &shapes));
        }
        documents
    });
    &DOCUMENTS
}

/// The description of the dataset in VoID, as Turtle.
pub(crate) fn void(site: &Site, host: Host, catalogue: &Catalogue) -> Result<String, Error> {
    let base = &site.base;
    let mut properties = vec![
        format!("dcterms:title {}", LiteralRef::from(site.name.as_str())),
        format!("foaf:homepage <{base}>"),
        format!("void:uriSpace {}", LiteralRef::from(format!("{base}records/").as_str())),
        format!("void:documents {}", catalogue.live_records()?),
        match host {
            Host::Server => format!("void:sparqlEndpoint <{base}sparql>"),
            Host::Static => format!("void:dataDump <{base}{DUMP}>"),
        },
        "void:feature formats:Turtle, formats:JSON-LD".to_owned(),
        format!("void:vocabulary <{}>, <{}>", offprint_vocab::dc::NS, offprint_vocab::dcterms::NS),
    ];
    for (slug, _) in catalogue.slugs(0, 1)? {
        properties.push(format!("void:exampleResource <{base}records/{slug}>"));
    }
    Ok(format!(
        "@prefix dcterms: <http://purl.org/dc/terms/> .\n\
         @prefix foaf: <http://xmlns.com/foaf/0.1/> .\n\
         @prefix formats: <http://www.w3.org/ns/formats/> .\n\
         @prefix void: <http://rdfs.org/ns/void#> .\n\n\
         <{base}{VOID}> a void:DatasetDescription ;\n    foaf:primaryTopic <{base}#dataset> .\n\n\
         <{base}#dataset> a void:Dataset ;\n    {} .\n",
        properties.join(" ;\n    ")
    ))
}

/// The paths of the sitemaps. If there are several, the first is the index of the others.
pub(crate) fn sitemaps(catalogue: &Catalogue) -> Result<Vec<String>, Error> {
    let parts = Some(catalogue.live_records()?.div_ceil(SITEMAP_SIZE)).filter(|parts| *parts > 1);
    let parts = (1..=parts.unwrap_or(0)).map(|part| format!("sitemap-{part}.xml"));
    Ok(["sitemap.xml".to_owned()].into_iter().chain(parts).collect())
}

/// The sitemap at a path, if there is one.
pub(crate) fn sitemap(
    site: &Site,
    host: Host,
    catalogue: &Catalogue,
    path: &str,
) -> Result<Option<String>, Error> {
    const XMLNS: &str = "http://www.sitemaps.org/schemas/sitemap/0.9";
    let paths = sitemaps(catalogue)?;
    let Some((number, _)) = (0_u64..).zip(&paths).find(|(_, known)| *known == path) else {
        return Ok(None);
    };
    let root = if number == 0 && paths.len() > 1 {
        html! {
            sitemapindex xmlns=(XMLNS) {
                @for path in &paths[1..] { sitemap { loc { (site.base) (path) } } "\n" }
            }
        }
    } else {
        let records = catalogue.slugs(number.saturating_sub(1) * SITEMAP_SIZE, SITEMAP_SIZE)?;
        html! {
            urlset xmlns=(XMLNS) {
                @for (slug, changed) in &records {
                    url {
                        loc { (site.base) (host.record(slug)) }
                        // The time of loading would make each build of a static site differ.
                        @if host == Host::Server { lastmod { (changed) } }
                    }
                    "\n"
                }
            }
        }
    };
    Ok(Some(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n", root.0)))
}

/// The service description of the SPARQL endpoint.
pub(crate) fn service(site: &Site, syntax: RdfSyntax) -> Vec<u8> {
    const SD: &str = "http://www.w3.org/ns/sparql-service-description#";
    const RESULTS: [&str; 10] = [
        "SPARQL_Results_JSON",
        "SPARQL_Results_XML",
        "SPARQL_Results_CSV",
        "SPARQL_Results_TSV",
        "Turtle",
        "JSON-LD",
        "N-Triples",
        "RDF_XML",
        "N-Quads",
        "TriG",
    ];
    let iri = |namespace: &str, name: &str| NamedNode::new_unchecked(format!("{namespace}{name}"));
    let endpoint = iri(&site.base, "sparql");
    let mut statements = vec![
        (rdf::TYPE.into_owned(), iri(SD, "Service")),
        (iri(SD, "endpoint"), endpoint.clone()),
        (iri(SD, "supportedLanguage"), iri(SD, "SPARQL11Query")),
        (iri(SD, "feature"), iri(SD, "UnionDefaultGraph")),
        (iri(SD, "defaultDataset"), iri(&site.base, "#dataset")),
    ];
    statements.extend(
        RESULTS.map(|name| (iri(SD, "resultFormat"), iri("http://www.w3.org/ns/formats/", name))),
    );
    let triples: Vec<_> = statements.iter().map(|(p, o)| TripleRef::new(&endpoint, p, o)).collect();
    let writer = Writer::new(syntax, site.mapping.clone());
    let mut bytes = Vec::new();
    let mut stream = writer.stream(&mut bytes);
    // Writing to memory does not fail.
    stream.write(writer.render_triples(&triples)).and_then(|()| stream.finish()).ok();
    bytes
}
