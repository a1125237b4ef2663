//! The mapping in reverse: the description set whose triples are the given ones.

use offprint_model::{
    Description, DescriptionSet, NonLiteral, Span, Statement, Text, Value, ValueString,
};
use offprint_vocab::dcam;
use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, Term};
use rustc_hash::FxHashMap;

use super::document::{Document, Id, Triple};
use super::order::restore_author_order;
use crate::entity_types;
use crate::mapping::stated_type;

/// The most value strings that are repeated in every statement that has their value.
const REPEATED_STRINGS: usize = 8;

/// A resource of the record.
#[derive(Default)]
pub(super) struct Resource {
    pub(super) id: Id,
    /// The triples that become the statements of its description.
    pub(super) triples: Vec<Triple>,
    /// The number of triples that have it as their object.
    pub(super) references: usize,
    /// What statements that have it as their value say of it.
    surrogate: NonLiteral,
    described: bool,
}

#[derive(Default)]
pub(super) struct Resources {
    pub(super) list: Vec<Resource>,
    index: FxHashMap<Id, usize>,
}

impl Resources {
    pub(super) fn get(&mut self, id: Id) -> &mut Resource {
        let index = *self.index.entry(id).or_insert_with(|| {
            self.list.push(Resource {
                id,
                ..Resource::default()
            });
            self.list.len() - 1
        });
        &mut self.list[index]
    }
}

pub(super) fn build(document: &Document, triples: &[Triple]) -> DescriptionSet {
    let mut resources = Resources::default();
    for triple in triples {
        resources.get(triple.subject).triples.push(*triple);
    }
    for triple in triples
        .iter()
        .filter(|triple| !document.term(triple.object).is_literal())
    {
        resources.get(triple.object).references += 1;
    }
    restore_author_order(document, &mut resources);
    let mut local_ids = 0;
    for (index, resource) in resources.list.iter_mut().enumerate() {
        resource.settle(document, index == 0);
        let shared = resource.references + usize::from(resource.described) > 1;
        if shared && document.iri(resource.id).is_none() {
            local_ids += 1;
            resource.surrogate.reference = Some(format!("n{local_ids}").into());
        }
    }
    let mut descriptions = Vec::new();
    for index in 0..resources.list.len() {
        if resources.list[index].described {
            descriptions.push(description(document, &mut resources, index));
        }
    }
    let mut set = DescriptionSet::new(descriptions);
    set.span = triples
        .first()
        .map_or(Span::NONE, |triple| triple.subject_span);
    drop_derived_types(&mut set);
    set
}

impl Resource {
    /// Moves value strings and the scheme to the surrogate, and sees whether a description is left.
    fn settle(&mut self, document: &Document, is_first: bool) {
        let shared_blank = self.references > 1 && document.iri(self.id).is_none();
        let of_surrogate = |triple: &Triple| match document.term(triple.object) {
            Term::Literal(_) => document.is(triple.predicate, rdf::VALUE),
            Term::NamedNode(_) => document.is(triple.predicate, dcam::MEMBER_OF),
            _ => false,
        };
        // Statements can share a blank node only through a description, and a cycle needs one too.
        let needs_description = shared_blank || is_first;
        if self.references > 0 && !(needs_description && self.triples.iter().all(of_surrogate)) {
            let surrogate = &mut self.surrogate;
            self.triples.retain(|triple| {
                match document.term(triple.object) {
                    _ if !of_surrogate(triple) => return true,
                    Term::Literal(literal) => surrogate.strings.push(value_string(literal, triple)),
                    _ if surrogate.scheme.is_some() => return true,
                    _ => surrogate.scheme = uri(document, triple.object, triple.object_span),
                }
                false
            });
        }
        self.described = !self.triples.is_empty();
    }
}

fn description(document: &Document, resources: &mut Resources, index: usize) -> Description {
    let resource = &mut resources.list[index];
    let triples = std::mem::take(&mut resource.triples);
    let mut description = Description::default();
    description.span = triples
        .first()
        .map_or(Span::NONE, |triple| triple.subject_span);
    description.uri = uri(document, resource.id, description.span);
    description.id.clone_from(&resource.surrogate.reference);
    for triple in triples {
        let value: Value = if let Term::Literal(literal) = document.term(triple.object) {
            value_string(literal, &triple).into()
        } else {
            let surrogate = &mut resources.get(triple.object).surrogate;
            let mut value = surrogate.clone();
            if surrogate.strings.len() > REPEATED_STRINGS {
                surrogate.strings.clear();
            }
            value.uri = uri(document, triple.object, triple.object_span);
            value.into()
        };
        let property = uri(document, triple.predicate, triple.predicate_span);
        let mut statement = Statement::new(property.unwrap_or_default(), value);
        statement.span = triple.span;
        description.statements.push(statement);
    }
    description
}

fn uri(document: &Document, id: Id, span: Span) -> Option<Text> {
    document.iri(id).map(|iri| Text::new(iri, span))
}

fn value_string(literal: &Literal, triple: &Triple) -> ValueString {
    let text = |value: &str| Text::new(value, triple.object_span);
    let mut string = ValueString::new(text(literal.value()));
    string.span = triple.object_span;
    match literal.language() {
        Some(tag) => string.with_language(text(tag)),
        None if literal.datatype() == xsd::STRING => string,
        None => string.with_scheme(text(literal.datatype().as_str())),
    }
}

/// Removes each `rdf:type` that the mapping would add again.
fn drop_derived_types(set: &mut DescriptionSet) {
    let is_rdf_type = |statement: &Statement| statement.property == rdf::TYPE.as_str();
    let class =
        |s: &Statement| stated_type(s).filter(|class| s.value.uri() == Some(class.as_str()));
    let mut removed = Vec::new();
    for (index, description) in set.descriptions.iter_mut().enumerate() {
        let statements = &mut description.statements;
        let by_dc = statements.iter().filter(|s| !is_rdf_type(s));
        let by_dc: Vec<_> = by_dc.filter_map(stated_type).collect();
        statements.retain(|s| !is_rdf_type(s) || class(s).is_none_or(|c| !by_dc.contains(&c)));
        let mut typings =
            (0..statements.len()).filter(|at| stated_type(&statements[*at]).is_some());
        if let (Some(at), None) = (typings.next(), typings.next())
            && is_rdf_type(&statements[at])
            && class(&statements[at]).is_some()
            && statements.len() > 1
        {
            removed.push((index, at, statements.remove(at)));
        }
    }
    let types = entity_types(set);
    for (index, at, statement) in removed {
        if types[index].implied != stated_type(&statement) {
            set.descriptions[index].statements.insert(at, statement);
        }
    }
}
