//! Stating the rights of a deposit's files in its record.

use offprint_model::{
    Description, DescriptionSet, NonLiteral, Span, Statement, Text, Value, ValueString, is_uri,
};
use offprint_vocab::{dc, dcterms, entity, eprint};

use super::File;
use super::rights::Rights;

/// The most files whose rights a record is given.
const MOST_FILES: usize = 1000;

/// Gives a SWAP work a copy for each file. A flat record has no copies, and gets the rights itself.
pub(super) fn add(set: &mut DescriptionSet, files: &[File]) {
    let Some(main) = set.main().filter(|_| !files.is_empty()) else {
        return;
    };
    if !offprint_rdf::is_swap(set) || files.len() > MOST_FILES {
        let mut rights = Rights::default();
        for file in files {
            rights.add(&file.rights);
        }
        return set.descriptions[main]
            .statements
            .extend(flat_statements(&rights));
    }
    let mut expression = None;
    for file in files {
        let copy = described_copy(set, file).unwrap_or_else(|| {
            let expression =
                *expression.get_or_insert_with(|| expression_of(set, main, file.rights.span));
            new_copy(set, expression, file)
        });
        let stated = &mut set.descriptions[copy].statements;
        for statement in statements(&file.rights) {
            // A copy has one date of availability, and the later one does no harm.
            let is_date = |s: &Statement| s.property == dcterms::AVAILABLE.as_str();
            let is_known = |known: &Statement| {
                let is_same = known.value.uri() == statement.value.uri()
                    && known.value.text() >= statement.value.text();
                known.property == statement.property && is_same
            };
            if !stated.iter().any(is_known) {
                stated.retain(|known| !(is_date(known) && is_date(&statement)));
                stated.push(statement);
            }
        }
    }
}

/// The copy in the record that is this file. One that the record only links to gets a description.
fn described_copy(set: &mut DescriptionSet, file: &File) -> Option<usize> {
    let address = file
        .address
        .as_deref()
        .filter(|address| !address.is_empty())?;
    let is_file = |uri: &&str| {
        uri.strip_suffix(address)
            .is_some_and(|rest| rest.is_empty() || rest.ends_with('/'))
    };
    let described = set
        .descriptions
        .iter()
        .position(|d| d.uri.as_deref().is_some_and(|uri| is_file(&uri)));
    if described.is_some() {
        return described;
    }
    let links = set
        .statements()
        .filter(|s| s.property == eprint::IS_AVAILABLE_AS.as_str());
    let uri = links
        .filter_map(|s| s.value.uri())
        .find(is_file)?
        .to_owned();
    let mut copy = typed(entity::COPY.as_str(), file.rights.span);
    copy.uri = Some(uri.into());
    set.descriptions.push(copy);
    Some(set.descriptions.len() - 1)
}

/// The first expression of the work, which is made if there is none.
fn expression_of(set: &mut DescriptionSet, work: usize, span: Span) -> usize {
    let links = set.links();
    let expressions = set.descriptions[work].values(eprint::IS_EXPRESSED_AS.as_str());
    let first = expressions.filter_map(|value| links.target(value)).min();
    first.unwrap_or_else(|| {
        link(
            set,
            work,
            eprint::IS_EXPRESSED_AS.as_str(),
            typed(entity::EXPRESSION.as_str(), span),
        )
    })
}

fn new_copy(set: &mut DescriptionSet, expression: usize, file: &File) -> usize {
    let span = file.rights.span;
    let mut manifestation = typed(entity::MANIFESTATION.as_str(), span);
    if let Some(media_type) = &file.media_type {
        let mut format = NonLiteral::default();
        format.scheme = Some(format!("{}IMT", dcterms::NS).into());
        format.strings.push(ValueString::new(media_type.clone()));
        manifestation
            .statements
            .push(statement(dc::FORMAT.as_str(), format, span));
    }
    let manifestation = link(
        set,
        expression,
        eprint::IS_MANIFESTED_AS.as_str(),
        manifestation,
    );
    let mut copy = typed(entity::COPY.as_str(), span);
    // A path inside the package is no address of the copy.
    copy.uri = file.address.clone().filter(|address| is_uri(address));
    link(set, manifestation, eprint::IS_AVAILABLE_AS.as_str(), copy)
}

/// Adds a description and the link to it, and returns its index.
fn link(set: &mut DescriptionSet, from: usize, property: &str, mut to: Description) -> usize {
    let index = set.descriptions.len();
    if to.uri.is_none() {
        to.id = Some(format!("mets-rights-{index}").into());
    }
    let mut value = NonLiteral::default();
    value.uri.clone_from(&to.uri);
    value.reference.clone_from(&to.id);
    set.descriptions[from]
        .statements
        .push(statement(property, value, to.span));
    set.descriptions.push(to);
    index
}

fn typed(class: &str, span: Span) -> Description {
    let mut description = Description::default();
    description.span = span;
    description.statements.push(statement(
        dc::TYPE.as_str(),
        concept(class.into(), "EntityType"),
        span,
    ));
    description
}

fn statements(rights: &Rights) -> Vec<Statement> {
    let access = rights.access.iter().map(|access| {
        let value: Value = if is_uri(access) {
            concept(access.clone(), "AccessRights").into()
        } else {
            ValueString::new(access.clone()).into()
        };
        statement(dcterms::ACCESS_RIGHTS.as_str(), value, rights.span)
    });
    access.chain(available(rights)).collect()
}

/// In a flat record a date of availability ends an embargo only beside embargoed access.
fn flat_statements(rights: &Rights) -> Vec<Statement> {
    let Some(available) = available(rights) else {
        return statements(rights);
    };
    let embargoed = ValueString::new("info:eu-repo/semantics/embargoedAccess");
    vec![
        statement(dcterms::ACCESS_RIGHTS.as_str(), embargoed, rights.span),
        available,
    ]
}

fn available(rights: &Rights) -> Option<Statement> {
    let date =
        ValueString::new(rights.available.clone()?).with_scheme(format!("{}W3CDTF", dcterms::NS));
    Some(statement(dcterms::AVAILABLE.as_str(), date, rights.span))
}

/// A concept, under a vocabulary of SWAP's if it is one of its own.
fn concept(uri: Text, vocabulary: &str) -> NonLiteral {
    let mut value = NonLiteral::default();
    value.scheme = uri
        .starts_with("http://purl.org/eprint/")
        .then(|| [eprint::NS, vocabulary].concat().into());
    value.uri = Some(uri);
    value
}

fn statement(property: &str, value: impl Into<Value>, span: Span) -> Statement {
    let mut statement = Statement::new(property, value);
    statement.span = span;
    statement
}
