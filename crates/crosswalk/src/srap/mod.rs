//! Describing a record under SRAP. Each SWAP expression becomes a resource that inherits from its
//! work, and takes in its manifestations and copies.

mod agents;
mod concepts;
mod values;

use std::sync::LazyLock;

use offprint_model::{Record, Statement, Value};
use offprint_vocab::{dcterms, srap};
use oxrdf::vocab::rdf;

pub(super) use self::concepts::in_coar;
use self::values::Takes;
use super::Part;
use super::draft::Draft;
use super::source::Source;
use super::table::{self, Selector};
use super::work::{Node, Work};
use offprint_check::Site;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edition {
    Of2022,
    Of2025,
}

struct Row {
    from: Selector,
    takes: Takes,
    /// The property to write, if it is not the one that was read.
    becomes: Option<String>,
    when: When,
    /// The number of the first row that writes the same property.
    rank: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum When {
    /// For each statement that no earlier row could take.
    Always,
    /// If the resource would otherwise lack the property.
    IfNone,
    /// The same, for one value only.
    FirstIfNone,
}

impl Edition {
    fn rows(self) -> &'static [Row] {
        static OF_2022: LazyLock<Vec<Row>> =
            LazyLock::new(|| read(include_str!("../tables/to-srap-2022.md")));
        static OF_2025: LazyLock<Vec<Row>> =
            LazyLock::new(|| read(include_str!("../tables/to-srap-2025.md")));
        match self {
            Self::Of2022 => &OF_2022,
            Self::Of2025 => &OF_2025,
        }
    }
}

fn read(text: &'static str) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for [entity, property, takes, becomes] in table::rows(text) {
        let (becomes, when) = table::remarked(becomes);
        let becomes = (becomes != "the same").then(|| table::iri(becomes));
        let when = match when {
            "" => When::Always,
            "if none" => When::IfNone,
            _ => When::FirstIfNone,
        };
        let rank = rows
            .iter()
            .position(|row| becomes.is_some() && row.becomes == becomes)
            .unwrap_or(rows.len());
        rows.push(Row {
            from: Selector::new(entity, property),
            takes: Takes::named(takes),
            becomes,
            when,
            rank,
        });
    }
    rows
}

/// Whether a record already uses the terms of the 2025 table.
pub(super) fn is_2025(record: &Record) -> bool {
    record.set.statements().any(offprint_check::shows_srap_2025)
}

pub(super) fn carry<'a>(source: &mut Source<'a>, edition: Edition) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    for Work {
        node: work,
        expressions,
    } in source.works()
    {
        let uri_of = |node: Node| source.peek_uri(Site::of(node.description));
        let of_work = uri_of(work).filter(|_| expressions.len() < 2);
        let mut resources: Vec<_> = expressions
            .iter()
            .map(|expression| {
                let mut nodes: Vec<_> = expression.nodes().collect();
                nodes.insert(1, work);
                (uri_of(expression.node).or(of_work), nodes)
            })
            .collect();
        if resources.is_empty() {
            resources.push((of_work, vec![work]));
        }
        for (uri, nodes) in resources {
            let draft = Walk {
                source,
                edition,
                draft: Draft::default(),
                funding: Funding::default(),
            }
            .resource(&nodes);
            parts.push(Part {
                uri,
                set: draft.finish(uri),
            });
        }
    }
    parts
}

/// The funders and the grant numbers of a resource, which the 2025 table wants in pairs.
#[derive(Default)]
struct Funding {
    funders: Vec<Value>,
    numbers: Vec<Value>,
}

/// The making of one resource.
struct Walk<'a, 's> {
    source: &'s mut Source<'a>,
    edition: Edition,
    draft: Draft,
    funding: Funding,
}

impl Walk<'_, '_> {
    fn resource(mut self, nodes: &[Node]) -> Draft {
        let rows = self.edition.rows();
        let sites = |node: &Node| {
            self.source
                .sites(*node)
                .map(|(site, property)| (node.entity, site, property))
                .collect::<Vec<_>>()
        };
        let mut sites: Vec<_> = nodes.iter().flat_map(sites).collect();
        sites.retain(|(_, site, _)| !self.source.is_structure(*site));
        if self.edition == Edition::Of2025 {
            self.draft
                .add(0, rdf::TYPE.as_str(), values::link(srap::RESOURCE.as_str()));
        }
        for &(entity, site, property) in &sites {
            let mut rows = rows
                .iter()
                .filter(|row| row.when == When::Always && row.from.selects(entity, property));
            rows.any(|row| self.write(row, site, property));
        }
        for row in rows.iter().filter(|row| row.when != When::Always) {
            if row
                .becomes
                .iter()
                .any(|property| self.draft.values(property).next().is_some())
            {
                continue;
            }
            for &(_, site, property) in sites
                .iter()
                .filter(|(entity, _, property)| row.from.selects(*entity, property))
            {
                if self.write(row, site, property) && row.when == When::FirstIfNone {
                    break;
                }
            }
        }
        self.write_grants(rows.len());
        self.drop_relations_to_itself();
        self.draft
    }

    /// Says whether the row could take the value.
    fn write(&mut self, row: &Row, site: Site, property: &str) -> bool {
        let values = self.take(row.takes, site, property);
        let could = !values.is_empty();
        if matches!(row.takes, Takes::Agent)
            && row.becomes.as_deref() == Some(dcterms::CONTRIBUTOR.as_str())
        {
            self.source.cut_role(site);
        }
        match row.takes {
            Takes::Funder => self.funding.funders.extend(values),
            Takes::Grant => self.funding.numbers.extend(values),
            _ => {
                for value in values {
                    self.draft
                        .add(row.rank, row.becomes.as_deref().unwrap_or(property), value);
                }
            }
        }
        could
    }

    /// Which funder gave which grant is certain only if there is one funder.
    fn write_grants(&mut self, rank: usize) {
        let Funding { funders, numbers } = std::mem::take(&mut self.funding);
        let funders: Vec<_> = funders
            .into_iter()
            .map(|funder| Statement::new(srap::FUNDER.as_str(), funder))
            .collect();
        let numbers = numbers
            .into_iter()
            .map(|number| Statement::new(dcterms::IDENTIFIER.as_str(), number));
        let grants: Vec<Vec<_>> = match &funders[..] {
            [funder] if numbers.len() > 0 => {
                numbers.map(|number| vec![funder.clone(), number]).collect()
            }
            _ => funders
                .into_iter()
                .chain(numbers)
                .map(|statement| vec![statement])
                .collect(),
        };
        for mut statements in grants {
            statements.insert(0, Statement::link(rdf::TYPE.as_str(), srap::GRANT.as_str()));
            let grant = self.draft.describe(None, statements);
            self.draft.add(rank, srap::FUNDING.as_str(), grant);
        }
    }

    /// The identifier of a work is a relation of its expression, unless that has taken it as its own.
    fn drop_relations_to_itself(&mut self) {
        let written = |value: &Value| value.uri().or(value.text()).map(str::to_owned);
        let own: Vec<_> = self
            .draft
            .values(dcterms::IDENTIFIER.as_str())
            .map(written)
            .collect();
        self.draft.remove(|s| {
            s.property == dcterms::RELATION.as_str() && own.contains(&written(&s.value))
        });
    }
}
