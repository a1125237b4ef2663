//! Dumbing a record down to the fifteen elements.

use std::sync::LazyLock;

use offprint_model::{DescriptionSet, Statement, Value, ValueString};
use offprint_vocab::{ELEMENTS, dc, eprint};

use super::Part;
use super::draft::Draft;
use super::source::Source;
use super::table::{self, Selector};
use super::work::{Copy, Entity, Expression, Manifestation, Node, Work};
use offprint_check::Position;

/// The order of the elements in a record that is made from SWAP. Any other keeps its own order.
const ORDER: [&str; 15] = [
    "identifier",
    "type",
    "title",
    "creator",
    "contributor",
    "subject",
    "description",
    "date",
    "language",
    "rights",
    "format",
    "publisher",
    "source",
    "coverage",
    "relation",
];

struct Row {
    from: Selector,
    value_part: ValuePart,
    on_work: Option<String>,
    on_copies: Option<String>,
    /// Whether it also goes to the copies of other expressions.
    is_for_every_copy: bool,
}

#[derive(Clone, Copy)]
enum ValuePart {
    String,
    Uri,
    StringElseUri,
    UriElseString,
    UriAndString,
    Name,
    Copyright,
}

/// SWAP's own table, and then the one for whatever that has no row for.
static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let swap = table::rows(include_str!("tables/swap-to-simple-dc.md"));
    let plain = table::rows(include_str!("tables/to-simple-dc.md"));
    swap.chain(plain.map(|[property, value_part, to]| ["", property, value_part, to, to]))
        .map(Row::new)
        .collect()
});

impl Row {
    fn new([entity, property, value_part, on_work, on_copies]: [&str; 5]) -> Self {
        let element = |cell: &str| (!cell.is_empty()).then(|| table::iri(cell));
        let (on_copies, remark) = table::remarked(on_copies);
        let value_part = match value_part {
            "string" => ValuePart::String,
            "URI" => ValuePart::Uri,
            "string, else URI" => ValuePart::StringElseUri,
            "URI, else string" => ValuePart::UriElseString,
            "URI and string" => ValuePart::UriAndString,
            "name" => ValuePart::Name,
            "(c) Copyright and name" => ValuePart::Copyright,
            _ => unreachable!("a built-in table takes `{value_part}`"),
        };
        Self {
            from: Selector::new(entity, property),
            value_part,
            on_work: element(on_work),
            on_copies: element(on_copies),
            is_for_every_copy: remark == "every copy",
        }
    }
}

/// Whether a set is in Simple DC already.
pub(super) fn is_simple(set: &DescriptionSet) -> bool {
    let is_plain = |statement: &Statement| {
        statement
            .property
            .strip_prefix(dc::NS)
            .is_some_and(|name| ELEMENTS.contains(&name))
            && matches!(&statement.value, Value::Literal(string) if string.scheme.is_none())
    };
    matches!(&set.descriptions[..], [only] if only.uri.is_none() && only.statements.iter().all(is_plain))
}

pub(super) fn carry<'a>(source: &mut Source<'a>, with_copies: bool) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    for work in source.works() {
        let mut draft = Draft::default();
        for node in [work.node]
            .into_iter()
            .chain(work.expressions.iter().flat_map(Expression::nodes))
        {
            write(source, &mut draft, node, |row, _| row.on_work.as_deref());
        }
        let uri = source.peek_uri(Position::of(work.node.description));
        parts.push(Part {
            uri,
            set: draft.finish(None),
        });
        for expression in work.expressions.iter().filter(|_| with_copies) {
            for manifestation in &expression.manifestations {
                let copies = manifestation.copies.iter();
                parts.extend(
                    copies.map(|copy| of_copy(source, &work, expression, manifestation, copy)),
                );
            }
        }
    }
    parts
}

fn of_copy<'a>(
    source: &mut Source<'a>,
    work: &Work,
    expression: &Expression,
    manifestation: &Manifestation,
    copy: &Copy,
) -> Part<'a> {
    let mut draft = Draft::default();
    let link = Position::at(manifestation.node.description, copy.link);
    for node in [work.node, expression.node, manifestation.node]
        .into_iter()
        .chain(copy.node)
    {
        write(source, &mut draft, node, |row, (position, property)| {
            let is_other_copy = property == eprint::IS_AVAILABLE_AS.as_str() && position != link;
            row.on_copies.as_deref().filter(|_| !is_other_copy)
        });
    }
    for other in &work.expressions {
        write(source, &mut draft, other.node, |row, _| {
            row.on_copies.as_deref().filter(|_| row.is_for_every_copy)
        });
    }
    Part {
        uri: source.peek_uri(link),
        set: draft.finish(None),
    }
}

/// Writes what an entity says, under the element that `element` picks from each row.
fn write(
    source: &mut Source<'_>,
    draft: &mut Draft,
    node: Node,
    element: impl Fn(&'static Row, (Position, &str)) -> Option<&'static str>,
) {
    for (position, property) in source.positions(node) {
        let Some(row) = ROWS
            .iter()
            .find(|row| row.from.selects(node.entity, property))
        else {
            continue;
        };
        let Some(element) = element(row, (position, property)) else {
            continue;
        };
        let rank = ORDER
            .iter()
            .position(|name| element.strip_prefix(dc::NS) == Some(name));
        let rank = rank
            .filter(|_| node.entity != Entity::Resource)
            .unwrap_or_default();
        for string in take(source, position, row.value_part) {
            draft.add(rank, element, string);
        }
        source.cut_role(position);
        let scheme = source
            .statement(position)
            .and_then(|s| s.value.as_non_literal()?.scheme.as_ref());
        if scheme.is_some() && element == dc::SUBJECT.as_str() {
            source.cut(position, "vocabularies");
        }
    }
}

fn take(source: &mut Source<'_>, position: Position, value_part: ValuePart) -> Vec<ValueString> {
    let mut either = |first, second| {
        let strings = take(source, position, first);
        if strings.is_empty() {
            take(source, position, second)
        } else {
            strings
        }
    };
    match value_part {
        ValuePart::StringElseUri => either(ValuePart::String, ValuePart::Uri),
        ValuePart::UriElseString => either(ValuePart::Uri, ValuePart::String),
        ValuePart::String => source.strings(position),
        ValuePart::Uri => source
            .uri(position)
            .map(ValueString::new)
            .into_iter()
            .collect(),
        ValuePart::UriAndString => [
            take(source, position, ValuePart::Uri),
            source.names(position),
        ]
        .concat(),
        ValuePart::Name => {
            let names = source.names(position);
            if names.is_empty() {
                take(source, position, ValuePart::Uri)
            } else {
                names
            }
        }
        ValuePart::Copyright => {
            let names = take(source, position, ValuePart::Name).into_iter();
            names
                .map(|name| ValueString::new(format!("(c) Copyright {}", name.text)))
                .collect()
        }
    }
}
