//! A record under check, and places in it.

use std::cell::OnceCell;

use offprint_model::{Description, Finding, Links, Record, Span, Statement};
use offprint_rdf::{EntityTypes, Origin, Part, RecordGraph, entity_types};
use offprint_shacl::ValidationResult;
use oxrdf::{NamedNodeRef, Term, TermRef};
use rustc_hash::FxHashMap;

use super::Fault;
use super::result::{self, Context, plain};
use crate::fix::{self, Fix};
use crate::shapes::annotations::{Annotations, FIX, MESSAGE, local_name};
use crate::{Profile, ShapeSet};

/// A description, or a statement of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The index of the description in its set.
    pub description: usize,
    /// The index of the statement in its description.
    pub statement: Option<usize>,
}

impl Site {
    /// A description as a whole.
    pub fn of(description: usize) -> Self {
        Self {
            description,
            statement: None,
        }
    }

    /// One statement.
    pub fn at(description: usize, statement: usize) -> Self {
        Self {
            description,
            statement: Some(statement),
        }
    }
}

/// A record with its graph, and with the indexes that only a faulty record needs.
pub(crate) struct Subject<'a> {
    pub(crate) record: &'a Record,
    pub(crate) graph: RecordGraph<'a>,
    /// The built-in profile that it is checked against, or that the user's shapes were made from.
    pub(crate) profile: Option<Profile>,
    pub(crate) links: Links<'a>,
    types: OnceCell<Vec<EntityTypes>>,
    origins: OnceCell<Vec<Origin>>,
    nodes: OnceCell<FxHashMap<Term, usize>>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(
        record: &'a Record,
        graph: RecordGraph<'a>,
        profile: Option<Profile>,
    ) -> Self {
        let (types, origins, nodes) = Default::default();
        Self {
            record,
            graph,
            profile,
            links: record.set.links(),
            types,
            origins,
            nodes,
        }
    }

    pub(crate) fn descriptions(&self) -> &'a [Description] {
        &self.record.set.descriptions
    }

    pub(crate) fn statement(&self, site: Site) -> Option<&'a Statement> {
        Some(&self.descriptions()[site.description].statements[site.statement?])
    }

    /// Every statement of the record, with its site.
    pub(crate) fn statements(&self) -> impl Iterator<Item = (Site, &'a Statement)> + use<'a> {
        self.descriptions()
            .iter()
            .enumerate()
            .flat_map(|(index, description)| {
                let statements = description.statements.iter().enumerate();
                statements.map(move |(number, statement)| (Site::at(index, number), statement))
            })
    }

    /// The site at which to insert a statement so that it follows the one at `site`.
    pub(crate) fn site_after(&self, site: Site) -> Site {
        let count = self.descriptions()[site.description].statements.len();
        let next = site
            .statement
            .map(|number| number + 1)
            .filter(|next| *next < count);
        Site {
            description: site.description,
            statement: next,
        }
    }

    /// The SWAP entity type that a description states, or that a link implies.
    pub(crate) fn entity(&self, description: usize) -> Option<NamedNodeRef<'static>> {
        self.types.get_or_init(|| entity_types(&self.record.set))[description].first()
    }

    /// A fault at a site, with the fields that the site can fill.
    pub(crate) fn fault(
        &self,
        mut finding: Finding,
        site: Site,
        span: Span,
        fix: Option<Fix>,
    ) -> Fault {
        let statement = self.statement(site);
        finding.focus = Some(plain(self.graph.node(site.description).into()));
        finding.label = self.label(site);
        if let Some(statement) = statement {
            finding.property = Some(statement.property.to_string());
            if finding
                .value
                .as_ref()
                .is_none_or(|value| value.starts_with("_:"))
            {
                finding.value = written(statement).map(str::to_owned);
            }
        }
        let whole = statement.map_or(Span::NONE, |statement| statement.span);
        let span = span
            .or(whole)
            .or(self.descriptions()[site.description].span);
        let fix = fix.map(|fix| fix.graded_for(self));
        Fault {
            finding,
            site: Some(site),
            span,
            fix,
        }
    }

    /// The fault that a validation result stands for.
    pub(super) fn fault_of(&self, shapes: &ShapeSet, result: &ValidationResult) -> Fault {
        let annotations = result::annotations(shapes, result);
        let focus = result.binding("subject").unwrap_or(&result.focus);
        let by_triple = |triple: usize| {
            let origins = || self.graph.triples().map(|(_, origin)| origin).collect();
            let origin = *self.origins.get_or_init(origins).get(triple)?;
            Some((
                Site {
                    description: origin.description,
                    statement: origin.statement,
                },
                origin.part,
            ))
        };
        let whole = |description| (Site::of(description), Part::Statement);
        let place = (result.triple.and_then(by_triple))
            .or_else(|| self.description_of(focus).map(whole))
            .or_else(|| result.focus_triple.and_then(by_triple))
            .or_else(|| self.record.set.main().map(whole));
        let statement = place.and_then(|(site, _)| self.statement(site));
        let context = Context {
            property: statement.map(|statement| statement.property.as_str()),
            value: statement.and_then(written),
        };
        let mut finding = result::finding(shapes, &annotations, result, context);
        let Some((site, part)) = place else {
            return Fault {
                finding,
                site: None,
                span: Span::NONE,
                fix: None,
            };
        };
        if statement.is_none() && result.triple.is_none() {
            finding.value = None;
        }
        let span = statement.map_or(Span::NONE, |s| highlight(s, part, &annotations));
        let profile = shapes.basis.or(self.profile);
        let property = finding.property.as_deref();
        let case = fix::Case {
            subject: self,
            profile,
            site,
            part,
            property,
        };
        // A table cannot name a fix, and what it misses is often there in the other DCMI namespace.
        let is_missing = result
            .component
            .as_str()
            .ends_with("#MinCountConstraintComponent");
        let of_table = (is_missing && shapes.table.is_some()).then_some("twin-term");
        let fix = annotations
            .text(FIX)
            .or(of_table)
            .and_then(|name| fix::suggest(name, &case));
        self.fault(finding, site, span, fix)
    }

    fn description_of(&self, node: &Term) -> Option<usize> {
        let entry = |index| (TermRef::from(self.graph.node(index)).into_owned(), index);
        let nodes = || (0..self.descriptions().len()).rev().map(entry).collect();
        self.nodes.get_or_init(nodes).get(node).copied()
    }

    /// Which description a site is in, where there is more than one.
    fn label(&self, site: Site) -> Option<String> {
        let description = &self.descriptions()[site.description];
        let name = match (&description.uri, &description.id) {
            (Some(uri), _) if !uri.is_empty() => Some(format!(" <{uri}>")),
            (_, Some(id)) if self.record.syntax != Some(offprint_model::Syntax::Rdf) => {
                Some(format!(" `{id}`"))
            }
            _ => None,
        };
        let kind = match self
            .entity(site.description)
            .map(|class| local_name(class.as_str()))
        {
            Some("ScholarlyWork") => "Scholarly Work",
            Some(kind) => kind,
            None if name.is_some() && self.descriptions().len() > 1 => "description",
            None => return None,
        };
        let start = if site.statement.is_some() {
            "on the"
        } else {
            "the"
        };
        Some(format!("{start} {kind}{}", name.unwrap_or_default()))
    }
}

/// The value of a statement as its author would quote it.
fn written(statement: &Statement) -> Option<&str> {
    let reference = || statement.value.as_non_literal()?.reference.as_deref();
    let uri = statement.value.uri().filter(|uri| !uri.is_empty());
    uri.or(statement.value.text()).or_else(reference)
}

/// The part of a statement to point at: its value if the message quotes that, else its property.
fn highlight(statement: &Statement, part: Part, annotations: &Annotations<'_>) -> Span {
    let value = statement.value.as_non_literal();
    let string = |index: usize| {
        statement
            .value
            .strings()
            .get(index)
            .map(|string| &string.text)
    };
    let quotes_value = annotations
        .text(MESSAGE)
        .is_none_or(|message| message.contains("value}"));
    let text = match part {
        Part::Scheme => value.and_then(|value| value.scheme.as_ref()),
        Part::ValueString(index) => string(index),
        _ if quotes_value => value.and_then(|value| value.uri.as_ref()).or(string(0)),
        _ => None,
    };
    text.map_or(Span::NONE, offprint_model::Text::span)
        .or(statement.property.span())
}
