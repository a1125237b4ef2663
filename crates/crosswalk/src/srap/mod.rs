//! Describing a record under SRAP. Each SWAP expression becomes a resource that inherits from its
//! work, and takes in its manifestations and copies.

mod agents;
mod values;

use std::sync::LazyLock;

use offprint_model::{Record, Statement, Value};
use offprint_vocab::{dcterms, srap};
use oxrdf::vocab::rdf;

use self::values::ValuePart;
use super::Part;
use super::draft::Draft;
use super::source::Source;
use super::table::{self, Selector};
use super::work::{Node, Work};
use offprint_check::Position;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edition {
    Of2022,
    Of2025,
}

struct Row {
    from: Selector,
    value_part: ValuePart,
    /// The property to write, if it is not the one that was read.
    becomes: Option<String>,
    condition: Condition,
    /// The number of the first row that writes the same property.
    rank: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Condition {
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
    for [entity, property, value_part, becomes] in table::rows(text) {
        let (becomes, condition) = table::remarked(becomes);
        let becomes = (becomes != "the same").then(|| table::iri(becomes));
        let condition = match condition {
            "" => Condition::Always,
            "if none" => Condition::IfNone,
            _ => Condition::FirstIfNone,
        };
        let rank = rows
            .iter()
            .position(|row| becomes.is_some() && row.becomes == becomes)
            .unwrap_or(rows.len());
        rows.push(Row {
            from: Selector::new(entity, property),
            value_part: ValuePart::named(value_part),
            becomes,
            condition,
            rank,
        });
    }
    rows
}

/// Whether a record already uses the terms of the 2025 table.
pub(super) fn is_2025(record: &Record) -> bool {
    offprint_check::has_srap_2025_terms(record)
}

pub(super) fn carry<'a>(source: &mut Source<'a>, edition: Edition) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    for Work {
        node: work,
        expressions,
    } in source.works()
    {
        let uri_of = |node: Node| source.peek_uri(Position::of(node.description));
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
            let draft = ResourceBuilder {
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
struct ResourceBuilder<'a, 's> {
    source: &'s mut Source<'a>,
    edition: Edition,
    draft: Draft,
    funding: Funding,
}

impl ResourceBuilder<'_, '_> {
    fn resource(mut self, nodes: &[Node]) -> Draft {
        let rows = self.edition.rows();
        let positions = |node: &Node| {
            self.source
                .positions(*node)
                .map(|(position, property)| (node.entity, position, property))
                .collect::<Vec<_>>()
        };
        let mut positions: Vec<_> = nodes.iter().flat_map(positions).collect();
        positions.retain(|(_, position, _)| !self.source.is_structure(*position));
        if self.edition == Edition::Of2025 {
            self.draft
                .add(0, rdf::TYPE.as_str(), values::link(srap::RESOURCE.as_str()));
        }
        for &(entity, position, property) in &positions {
            let mut rows = rows.iter().filter(|row| {
                row.condition == Condition::Always && row.from.selects(entity, property)
            });
            rows.any(|row| self.write(row, position, property));
        }
        for row in rows.iter().filter(|row| row.condition != Condition::Always) {
            if row
                .becomes
                .iter()
                .any(|property| self.draft.values(property).next().is_some())
            {
                continue;
            }
            for &(_, position, property) in positions
                .iter()
                .filter(|(entity, _, property)| row.from.selects(*entity, property))
            {
                if self.write(row, position, property) && row.condition == Condition::FirstIfNone {
                    break;
                }
            }
        }
        self.write_grants(rows.len());
        self.drop_relations_to_itself();
        self.draft
    }

    /// Says whether the row could take the value.
    fn write(&mut self, row: &Row, position: Position, property: &str) -> bool {
        let values = self.take(row.value_part, position, property);
        let could = !values.is_empty();
        if matches!(row.value_part, ValuePart::Agent)
            && row.becomes.as_deref() == Some(dcterms::CONTRIBUTOR.as_str())
        {
            self.source.cut_role(position);
        }
        match row.value_part {
            ValuePart::Funder => self.funding.funders.extend(values),
            ValuePart::Grant => self.funding.numbers.extend(values),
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
