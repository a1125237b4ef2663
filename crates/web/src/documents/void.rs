//! VoID.

use offprint_repo::Catalogue;
use oxrdf::LiteralRef;

use super::{DUMP, VOID};
use crate::links::Host;
use crate::{Error, Site};

/// The description of the dataset in VoID, as Turtle.
pub(crate) fn void(site: &Site, host: Host, catalogue: &Catalogue) -> Result<String, Error> {
    let base = &site.base;
    let mut properties = vec![
        format!("dcterms:title {}", LiteralRef::from(site.name.as_str())),
        format!("foaf:homepage <{base}>"),
        format!(
            "void:uriSpace {}",
            LiteralRef::from(format!("{base}records/").as_str())
        ),
        format!("void:documents {}", catalogue.live_records()?),
        match host {
            Host::Server => format!("void:sparqlEndpoint <{base}sparql>"),
            Host::Static => format!("void:dataDump <{base}{DUMP}>"),
        },
        "void:feature formats:Turtle, formats:JSON-LD".to_owned(),
        format!(
            "void:vocabulary <{}>, <{}>",
            offprint_vocab::dc::NS,
            offprint_vocab::dcterms::NS
        ),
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
