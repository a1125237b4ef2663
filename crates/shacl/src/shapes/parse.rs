//! Finds the shapes in a graph, with their targets.

use oxrdf::vocab::rdfs;
use oxrdf::{NamedNodeRef, TripleRef};
use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::{Reader, Result, Subject, error_at};
use super::sparql::Component;
use super::{Shape, ShapeId, Target};
use crate::ShapesError;
use crate::vocab::{owl, sh};

const TARGETS: [NamedNodeRef<'_>; 5] = [
    sh::TARGET_NODE,
    sh::TARGET_CLASS,
    sh::TARGET_SUBJECTS_OF,
    sh::TARGET_OBJECTS_OF,
    sh::TARGET,
];

/// Properties of SHACL's extensions and of SHACL 1.2 that change a verdict, and that we lack.
const UNSUPPORTED: &str = "entailment expression filterShape js memberShape minListLength \
    maxListLength nodeByExpression reifierShape reificationRequired rootClass rule singleLine \
    someValue subsetOf targetWhere uniqueMembers uniqueValuesFor values";

/// Properties of a shape that are no constraint by themselves.
const ACCESSORY: &str = "deactivated declare defaultValue description flags group ignoredProperties \
    message name optional order path prefixes property qualifiedValueShape \
    qualifiedValueShapesDisjoint select severity target targetClass targetNode targetObjectsOf \
    targetSubjectsOf";

pub(super) struct Parser<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) components: Vec<Component<'a>>,
    /// The shapes that are classes too.
    classes: FxHashSet<Subject<'a>>,
    /// The shapes met so far, in the order of their ids.
    nodes: Vec<Subject<'a>>,
    ids: FxHashMap<Subject<'a>, ShapeId>,
    warnings: Vec<ShapesError>,
}

/// The shapes with a target and all that they refer to, and the warnings about them.
pub(super) fn parse(reader: Reader<'_>) -> Result<(Vec<Shape>, Vec<ShapesError>)> {
    refuse_unsupported(reader)?;
    let mut declared = reader.instances(sh::NODE_SHAPE);
    declared.extend(reader.instances(sh::PROPERTY_SHAPE));
    let mut classes = reader.instances(rdfs::CLASS);
    classes.extend(reader.instances(owl::CLASS));
    classes.retain(|class| declared.contains(class));

    let targeted = TARGETS
        .iter()
        .flat_map(|target| reader.graph.triples_for_predicate(*target));
    let mut roots: Vec<_> = targeted.map(|triple| triple.subject).collect();
    roots.extend(&classes);
    roots.sort_by_cached_key(|root| reader.order((*root).into()));

    let components = Component::all(reader)?;
    let (nodes, ids, warnings) = Default::default();
    let mut parser = Parser {
        reader,
        components,
        classes,
        nodes,
        ids,
        warnings,
    };
    for import in reader.graph.triples_for_predicate(owl::IMPORTS) {
        let is_here = |node| reader.graph.triples_for_subject(node).next().is_some();
        if !reader.node(import).is_ok_and(is_here) {
            parser.warnings.push(*reader.error(
                import,
                "is not fetched; if it has shapes, pass it as one more file",
            ));
        }
    }
    for root in roots {
        parser.id(root);
    }
    let mut shapes = Vec::new();
    while let Some(&node) = parser.nodes.get(shapes.len()) {
        shapes.push(parser.shape(node)?);
    }
    Ok((shapes, parser.warnings))
}

fn refuse_unsupported(reader: Reader<'_>) -> Result<()> {
    for name in UNSUPPORTED.split(' ') {
        let iri = format!("{}{name}", sh::NS);
        let predicate = NamedNodeRef::new_unchecked(&iri);
        if let Some(triple) = reader.graph.triples_for_predicate(predicate).next() {
            let message =
                format!("sh:{name} is not supported: it is not in SHACL Core or SHACL-SPARQL");
            return Err(error_at(triple, message));
        }
    }
    Ok(())
}

impl<'a> Parser<'a> {
    /// The id of a shape. One that is new will be read in its turn.
    pub(super) fn id(&mut self, node: Subject<'a>) -> ShapeId {
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    /// The id of the shape that is the object of a triple.
    pub(super) fn reference(&mut self, triple: TripleRef<'a>) -> Result<ShapeId> {
        let node = self.reader.node(triple)?;
        if node.is_named_node() && self.reader.graph.triples_for_subject(node).next().is_none() {
            let complaint = "is not described in the shapes graph, so everything conforms to it";
            self.warnings.push(*self.reader.error(triple, complaint));
        }
        Ok(self.id(node))
    }

    fn shape(&mut self, node: Subject<'a>) -> Result<Shape> {
        let reader = self.reader;
        let severity = reader
            .one(node, sh::SEVERITY)?
            .map(|triple| reader.iri(triple));
        let mut shape = Shape {
            node: node.into(),
            path: reader
                .one(node, sh::PATH)?
                .map(|triple| reader.path(triple))
                .transpose()?,
            severity: severity.transpose()?.unwrap_or(sh::VIOLATION).into(),
            messages: reader.messages(node)?,
            targets: Vec::new(),
            constraints: Vec::new(),
            properties: Vec::new(),
        };
        if reader.flag(node, sh::DEACTIVATED)? {
            return Ok(shape);
        }
        if let Subject::NamedNode(class) = node
            && self.classes.contains(&node)
        {
            shape.targets.push(Target::Class(class.into()));
        }
        let mut triples: Vec<_> = reader.graph.triples_for_subject(node).collect();
        triples.retain(|t| t.predicate.as_str().starts_with(sh::NS) && t.predicate != sh::PATH);
        triples.sort_by_cached_key(|triple| (triple.predicate, reader.order(triple.object)));
        for triple in triples {
            let name = &triple.predicate.as_str()[sh::NS.len()..];
            if TARGETS.contains(&triple.predicate) {
                shape.targets.push(self.target(triple)?);
            } else if triple.predicate == sh::PROPERTY {
                shape.properties.push(self.property(triple)?);
            } else if !ACCESSORY.split(' ').any(|known| known == name)
                && !self.constraint(name, triple, &mut shape)?
                && !self
                    .components
                    .iter()
                    .any(|component| component.has(triple.predicate))
            {
                let message = format!("sh:{name} is not a property of shapes, and has no effect");
                self.warnings.push(*error_at(triple, message));
            }
        }
        for component in &self.components {
            shape
                .constraints
                .extend(component.constraints(reader, node, shape.path.as_ref())?);
        }
        Ok(shape)
    }

    fn property(&mut self, triple: TripleRef<'a>) -> Result<ShapeId> {
        let reader = self.reader;
        let node = reader.node(triple)?;
        let described = reader.graph.triples_for_subject(node).next().is_some();
        if described
            && reader.one(node, sh::PATH)?.is_none()
            && !reader.flag(node, sh::DEACTIVATED)?
        {
            return Err(reader.error(triple, "must have a sh:path"));
        }
        self.reference(triple)
    }

    fn target(&self, triple: TripleRef<'a>) -> Result<Target> {
        let reader = self.reader;
        Ok(match triple.predicate {
            sh::TARGET_NODE => Target::Node(triple.object.into()),
            sh::TARGET_CLASS => Target::Class(reader.iri(triple)?.into()),
            sh::TARGET_SUBJECTS_OF => Target::SubjectsOf(reader.iri(triple)?.into()),
            sh::TARGET_OBJECTS_OF => Target::ObjectsOf(reader.iri(triple)?.into()),
            _ => Target::Select(Box::new(super::sparql::target(reader, triple)?)),
        })
    }
}
