//! Related identifiers.

use offprint_syntax::xml_output::{OPENAIRE_RELATION_TYPES, RELATION_TYPES};
use rustc_hash::FxHashSet;

use super::identifier::Identifier;
use super::stated::Stated;
use super::xml::Xml;
use crate::publication::Publication;
use crate::summary::is_file;

/// The relation for each property, and the more exact ones that are read as that property too.
const RELATIONS: [(&str, &str, &[&str]); 14] = [
    ("isPartOf", "IsPartOf", &["IsPublishedIn"]),
    ("hasPart", "HasPart", &[]),
    ("isVersionOf", "IsVersionOf", &["IsNewVersionOf"]),
    ("hasVersion", "HasVersion", &["IsPreviousVersionOf"]),
    ("references", "References", &["Cites"]),
    ("isReferencedBy", "IsReferencedBy", &["IsCitedBy"]),
    ("requires", "Requires", &[]),
    ("isRequiredBy", "IsRequiredBy", &[]),
    ("replaces", "Obsoletes", &[]),
    ("isReplacedBy", "IsObsoletedBy", &[]),
    ("hasFormat", "IsOriginalFormOf", &[]),
    ("isFormatOf", "IsVariantFormOf", &[]),
    ("hasTranslation", "HasTranslation", &[]),
    ("relatedDataset", "IsSupplementedBy", &[]),
];

struct Relation<'a> {
    kind: &'a str,
    /// The identifier as the record has it.
    written: &'a str,
    identifier: Identifier,
}

impl<'a> Relation<'a> {
    fn new((kind, written): (&'a str, &'a str)) -> Option<Self> {
        Some(Self {
            kind,
            written,
            identifier: Identifier::read(written)?,
        })
    }
}

pub(super) fn write(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    let is_datacite = xml.is_datacite();
    let types = if is_datacite {
        RELATION_TYPES
    } else {
        OPENAIRE_RELATION_TYPES
    };
    let mut entities = publication.work.entities();
    let has_embargo = entities.any(|entity| entity.is_embargoed(publication.today));
    let own = own_identifiers(publication);
    let mut seen = FxHashSet::default();
    xml.parent("datacite:relatedIdentifiers", &[], |xml| {
        for Relation {
            kind,
            written,
            identifier,
        } in relations(stated)
        {
            let is_own =
                ["Other", "HasVersion", "IsVersionOf"].contains(&kind) && own.contains(&identifier);
            let is_withheld = has_embargo && is_file(&identifier.value);
            if is_own || is_withheld || !types.contains(&kind) {
                continue;
            }
            xml.carried.add(written);
            if seen.insert((kind, identifier.clone())) {
                related(xml, kind, &identifier);
            }
        }
        // DataCite has them in the related item.
        for identifier in of_container(publication).filter(|_| !is_datacite) {
            if seen.insert(("IsPartOf", identifier.clone())) {
                related(xml, "IsPartOf", &identifier);
            }
        }
    });
}

/// The ISSN of the journal, and the ISBN of the book, that the work appeared in.
pub(super) fn of_container(publication: &Publication<'_, '_>) -> impl Iterator<Item = Identifier> {
    let citation = &publication.citation;
    let isbn = citation
        .isbn
        .as_deref()
        .filter(|_| citation.container.is_some());
    let numbers = [("ISBN", isbn), ("ISSN", citation.issn.as_deref())];
    numbers.into_iter().filter_map(|(kind, number)| {
        let value = number?.to_owned();
        Some(Identifier { kind, value })
    })
}

/// The identifiers of the work itself, which EPrints gives as relations.
fn own_identifiers(publication: &Publication<'_, '_>) -> FxHashSet<Identifier> {
    let entities = publication.entities();
    let written = entities.flat_map(|entity| entity.uri.iter().chain(&entity.identifiers));
    let read = written.filter_map(|text| Identifier::read(text));
    read.chain(of_container(publication)).collect()
}

/// The relations that a DataCite record named exactly, and then those that properties give.
fn relations<'a>(stated: &Stated<'a>) -> Vec<Relation<'a>> {
    let kept =
        ["relatedIdentifier", "relatedItem"].map(|element| stated.kinds(element, RELATION_TYPES));
    let mut relations: Vec<_> = kept
        .into_iter()
        .flatten()
        .filter_map(Relation::new)
        .collect();
    let exact: FxHashSet<_> = relations
        .iter()
        .map(|r| (r.kind, r.identifier.clone()))
        .collect();
    for (name, statement) in stated.all() {
        let (kind, more_exact) = match RELATIONS.iter().find(|(property, ..)| *property == name) {
            Some((_, kind, more_exact)) => (*kind, *more_exact),
            None if name == "relation" => ("Other", RELATION_TYPES),
            None if name == "source" && statement.value.uri().is_some() => {
                ("IsDerivedFrom", &[][..])
            }
            None => continue,
        };
        let written = statement.value.uri().or(statement.value.text());
        let relation = written.and_then(|written| Relation::new((kind, written.trim())));
        relations.extend(relation.filter(|Relation { identifier, .. }| {
            !more_exact
                .iter()
                .any(|kind| exact.contains(&(*kind, identifier.clone())))
        }));
    }
    relations
}

fn related(xml: &mut Xml, kind: &str, identifier: &Identifier) {
    let attributes = [
        ("relatedIdentifierType", Some(identifier.kind)),
        ("relationType", Some(kind)),
    ];
    xml.leaf("datacite:relatedIdentifier", &attributes, &identifier.value);
}
