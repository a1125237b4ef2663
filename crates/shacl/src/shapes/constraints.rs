//! Reads the constraints of SHACL Core.

use oxrdf::{NamedNode, TermRef, TripleRef};

use super::parse::Parser;
use super::reader::{Result, Subject, as_subject, error_at};
use super::{Comparison, Constraint, NodeKind, Qualified, Shape, ShapeId};

use crate::vocab::sh;

const ONLY_WITH_PATH: [&str; 5] = [
    "minCount",
    "maxCount",
    "uniqueLang",
    "lessThan",
    "lessThanOrEquals",
];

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
        let iri = || reader.iri(triple).map(NamedNode::from);
        let range = |comparison| {
            reader
                .literal(triple)
                .map(|bound| Some(C::Range(comparison, bound.into())))
        };
        let constraint = match name {
            "class" => Some(C::Class(iri()?)),
            "datatype" => Some(C::Datatype(iri()?)),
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
            "languageIn" => {
                let ranges = reader.list(triple)?.into_iter();
                let ranges = ranges.map(|range| reader.string(range).map(String::from));
                Some(C::LanguageIn(ranges.collect::<Result<_>>()?))
            }
            "uniqueLang" => reader.boolean(triple)?.then_some(C::UniqueLang),
            "equals" => Some(C::Equals(iri()?)),
            "disjoint" => Some(C::Disjoint(iri()?)),
            "lessThan" => Some(C::Compare(Comparison::Less, iri()?)),
            "lessThanOrEquals" => Some(C::Compare(Comparison::LessOrEqual, iri()?)),
            "not" => Some(C::Not(self.reference(triple)?)),
            "and" => Some(C::And(self.references(triple)?)),
            "or" => Some(C::Or(self.references(triple)?)),
            "xone" => Some(C::Xone(self.references(triple)?)),
            "node" => Some(C::Node(self.reference(triple)?)),
            "qualifiedMinCount" => self.qualified(triple, C::QualifiedMinCount)?,
            "qualifiedMaxCount" => self.qualified(triple, C::QualifiedMaxCount)?,
            "closed" if reader.boolean(triple)? => Some(C::Closed(self.allowed(triple.subject)?)),
            "closed" => None,
            "hasValue" => Some(C::HasValue(triple.object.into())),
            "in" => Some(C::In(
                reader
                    .list(triple)?
                    .iter()
                    .map(|m| m.object.into())
                    .collect(),
            )),
            "sparql" => super::sparql::constraint(reader, triple, shape.path.as_ref())?,
            _ => return Ok(false),
        };
        shape.constraints.extend(constraint);
        Ok(true)
    }

    fn references(&mut self, list: TripleRef<'a>) -> Result<Vec<ShapeId>> {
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
        match self.reader.iri(triple)?.as_str().strip_prefix(sh::NS) {
            Some(kind) if KINDS.contains(&kind) => Ok(NodeKind {
                iri: kind.contains("IRI"),
                blank_node: kind.contains("BlankNode"),
                literal: kind.contains("Literal"),
            }),
            _ => Err(self.reader.error(
                triple,
                &format!("must be one of sh:{}", KINDS.join(", sh:")),
            )),
        }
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

    /// A qualified count, which is no constraint without `sh:qualifiedValueShape`.
    fn qualified(
        &mut self,
        count: TripleRef<'a>,
        constraint: fn(Qualified, usize) -> Constraint,
    ) -> Result<Option<Constraint>> {
        let reader = self.reader;
        let node = count.subject;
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
        Ok(Some(constraint(
            Qualified { shape, siblings },
            reader.count(count)?,
        )))
    }

    /// The properties that a closed shape allows.
    fn allowed(&self, node: Subject<'a>) -> Result<Vec<NamedNode>> {
        let reader = self.reader;
        let mut allowed = Vec::new();
        for property in self.properties(node) {
            if let Some(TermRef::NamedNode(iri)) = reader.one(property, sh::PATH)?.map(|t| t.object)
            {
                allowed.push(iri.into());
            }
        }
        for list in reader.all(node, sh::IGNORED_PROPERTIES) {
            for member in reader.list(list)? {
                allowed.push(reader.iri(member)?.into());
            }
        }
        allowed.sort();
        allowed.dedup();
        Ok(allowed)
    }

    fn properties(&self, node: Subject<'a>) -> impl Iterator<Item = Subject<'a>> + use<'a> {
        self.reader
            .graph
            .objects_for_subject_predicate(node, sh::PROPERTY)
            .filter_map(as_subject)
    }
}
