//! Reads the constraints of SHACL Core.

use oxrdf::TripleRef;

use super::parse::Parser;
use super::reader::{Result, Subject, as_subject, error_at};
use super::{
    Comparison, Constraint, ExpressionConstraint, ListConstraint, NodeKind, Qualified, Shape,
    ShapeId,
};
use crate::vocab::sh;

const ONLY_WITH_PATH: [&str; 5] = [
    "minCount",
    "maxCount",
    "uniqueLang",
    "lessThan",
    "lessThanOrEquals",
];

/// The properties that would change a verdict and that we lack, each with the reason.
const UNSUPPORTED: [(&str, &str); 5] = [
    (
        "filterShape",
        "it belongs in a node expression, not on a shape",
    ),
    ("js", "Offprint runs no JavaScript"),
    ("nodeByExpression", "name the shape with sh:node"),
    ("reificationRequired", NO_TRIPLE_TERMS),
    ("reifierShape", NO_TRIPLE_TERMS),
];
const NO_TRIPLE_TERMS: &str = "it needs the triple terms of RDF 1.2";

impl<'a> Parser<'a> {
    /// Adds the constraint that a triple declares, and says whether `sh:{name}` declares any.
    pub(super) fn constraint(
        &mut self,
        name: &str,
        triple: TripleRef<'a>,
        shape: &mut Shape,
    ) -> Result<bool> {
        use Constraint as C;
        let reader = self.reader;
        if shape.path.is_none() && ONLY_WITH_PATH.contains(&name) {
            let message = format!("sh:{name} is only allowed on a shape with a sh:path");
            return Err(error_at(triple, message));
        }
        if let Some((_, reason)) = UNSUPPORTED.iter().find(|(known, _)| *known == name) {
            let message = format!("sh:{name} is not supported: {reason}");
            return Err(error_at(triple, message));
        }
        let iris = || reader.iris(triple);
        let path = || reader.path(triple);
        let range = |comparison| {
            reader
                .literal(triple)
                .map(|bound| Some(C::Range(comparison, bound.into())))
        };
        let constraint = match name {
            "class" => Some(C::Class(iris()?)),
            "datatype" => Some(C::Datatype(iris()?)),
            "nodeKind" => Some(C::NodeKind(self.node_kind(triple)?)),
            "minCount" => Some(reader.count(triple)?)
                .filter(|min| *min > 0)
                .map(C::MinCount),
            "maxCount" => Some(C::MaxCount(reader.count(triple)?)),
            "minExclusive" => range(Comparison::Greater)?,
            "minInclusive" => range(Comparison::GreaterOrEqual)?,
            "maxExclusive" => range(Comparison::Less)?,
            "maxInclusive" => range(Comparison::LessOrEqual)?,
            "minLength" => Some(C::MinLength(reader.count(triple)?)),
            "maxLength" => Some(C::MaxLength(reader.count(triple)?)),
            "pattern" => Some(self.pattern(triple)?),
            "singleLine" => reader.boolean(triple)?.then_some(C::SingleLine),
            "languageIn" => {
                let ranges = reader.list(triple)?.into_iter();
                let ranges = ranges.map(|range| reader.string(range).map(String::from));
                Some(C::LanguageIn(ranges.collect::<Result<_>>()?))
            }
            "uniqueLang" => reader.boolean(triple)?.then_some(C::UniqueLang),
            "equals" => Some(C::Equals(path()?)),
            "disjoint" => Some(C::Disjoint(path()?)),
            "subsetOf" => Some(C::SubsetOf(path()?)),
            "lessThan" => Some(C::Compare(Comparison::Less, path()?)),
            "lessThanOrEquals" => Some(C::Compare(Comparison::LessOrEqual, path()?)),
            "not" => Some(C::Not(self.reference(triple)?)),
            "and" => Some(C::And(self.references(triple)?)),
            "or" => Some(C::Or(self.references(triple)?)),
            "xone" => Some(C::Xone(self.references(triple)?)),
            "node" => Some(C::Node(self.reference(triple)?)),
            "someValue" => Some(C::SomeValue(self.reference(triple)?)),
            "qualifiedMinCount" | "qualifiedMaxCount" => match self.qualified(triple.subject)? {
                None => return Ok(false),
                Some(qualified) if name == "qualifiedMinCount" => {
                    Some(C::QualifiedMinCount(qualified, reader.count(triple)?))
                }
                Some(qualified) => Some(C::QualifiedMaxCount(qualified, reader.count(triple)?)),
            },
            "closed" => self.closed(triple)?.map(C::Closed),
            "rootClass" => Some(C::RootClass(iris()?)),
            "uniqueValuesFor" => Some(C::UniqueValuesFor(iris()?)),
            "expression" => Some(self.expression_constraint(triple)?),
            "hasValue" => Some(C::HasValue(triple.object.into())),
            "in" => Some(C::In(
                reader
                    .list(triple)?
                    .iter()
                    .map(|m| m.object.into())
                    .collect(),
            )),
            "sparql" => super::sparql::constraint(reader, triple, shape.path.as_ref())?,
            _ => match self.list_constraint(name, triple)? {
                Some(constraint) => Some(C::List(constraint)),
                None => return Ok(false),
            },
        };
        shape.constraints.extend(constraint);
        Ok(true)
    }

    fn list_constraint(
        &mut self,
        name: &str,
        triple: TripleRef<'a>,
    ) -> Result<Option<ListConstraint>> {
        let reader = self.reader;
        Ok(Some(match name {
            "memberShape" => ListConstraint::MemberShape(self.reference(triple)?),
            "someMemberShape" => ListConstraint::SomeMemberShape(self.reference(triple)?),
            "minListLength" => ListConstraint::MinLength(reader.count(triple)?),
            "maxListLength" => ListConstraint::MaxLength(reader.count(triple)?),
            "uniqueMembers" => ListConstraint::UniqueMembers(reader.boolean(triple)?),
            _ => return Ok(None),
        }))
    }

    fn expression_constraint(&mut self, triple: TripleRef<'a>) -> Result<Constraint> {
        let source = as_subject(triple.object);
        let messages = source.map(|node| self.reader.messages(node)).transpose()?;
        Ok(Constraint::Expression(Box::new(ExpressionConstraint {
            source: source.map(Into::into),
            expression: self.expression(triple)?,
            messages: messages.unwrap_or_default(),
        })))
    }

    pub(super) fn references(&mut self, list: TripleRef<'a>) -> Result<Vec<ShapeId>> {
        self.reader
            .list(list)?
            .into_iter()
            .map(|member| self.reference(member))
            .collect()
    }

    fn node_kind(&self, triple: TripleRef<'a>) -> Result<NodeKind> {
        const KINDS: [&str; 6] = [
            "IRI",
            "BlankNode",
            "Literal",
            "BlankNodeOrIRI",
            "BlankNodeOrLiteral",
            "IRIOrLiteral",
        ];
        let reader = self.reader;
        let mut kinds = NodeKind::default();
        for member in reader.one_or_list(triple)? {
            match reader.iri(member)?.as_str().strip_prefix(sh::NS) {
                Some(kind) if KINDS.contains(&kind) => {
                    kinds.iri |= kind.contains("IRI");
                    kinds.blank_node |= kind.contains("BlankNode");
                    kinds.literal |= kind.contains("Literal");
                }
                Some("TripleTerm") => {
                    let complaint = format!("is not supported: {NO_TRIPLE_TERMS}");
                    return Err(reader.error(member, &complaint));
                }
                _ => {
                    let complaint = format!("must be one of sh:{}", KINDS.join(", sh:"));
                    return Err(reader.error(member, &complaint));
                }
            }
        }
        Ok(kinds)
    }

    fn pattern(&self, triple: TripleRef<'a>) -> Result<Constraint> {
        let reader = self.reader;
        let pattern = reader.string(triple)?;
        let flags = reader
            .one(triple.subject, sh::FLAGS)?
            .map_or(Ok(""), |t| reader.string(t))?;
        reader.patterns.get(pattern, flags).map_err(|reason| {
            reader.error(
                triple,
                &format!("cannot be used as a regular expression: {reason}"),
            )
        })?;
        Ok(Constraint::Pattern {
            pattern: pattern.into(),
            flags: flags.into(),
        })
    }

    /// Which values a qualified count counts. It is no constraint without `sh:qualifiedValueShape`.
    fn qualified(&mut self, node: Subject<'a>) -> Result<Option<Qualified>> {
        let reader = self.reader;
        let Some(own) = reader.one(node, sh::QUALIFIED_VALUE_SHAPE)? else {
            return Ok(None);
        };
        let shape = self.reference(own)?;
        let mut others = Vec::new();
        if reader.flag(node, sh::QUALIFIED_VALUE_SHAPES_DISJOINT)? {
            for parent in reader
                .graph
                .subjects_for_predicate_object(sh::PROPERTY, node)
            {
                for sibling in self.properties(parent) {
                    others.extend(reader.one(sibling, sh::QUALIFIED_VALUE_SHAPE)?);
                }
            }
        }
        others.retain(|other| other.object != own.object);
        others.sort_by_cached_key(|other| reader.order(other.object));
        let siblings = others.into_iter().map(|other| self.reference(other));
        let siblings = siblings.collect::<Result<_>>()?;
        Ok(Some(Qualified { shape, siblings }))
    }

    pub(super) fn properties(
        &self,
        node: Subject<'a>,
    ) -> impl Iterator<Item = Subject<'a>> + use<'a> {
        self.reader
            .graph
            .objects_for_subject_predicate(node, sh::PROPERTY)
            .filter_map(as_subject)
    }
}
