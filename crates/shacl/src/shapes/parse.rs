//! Finds the shapes in a graph, and reads each in its turn.

use std::sync::Arc;

use oxrdf::vocab::rdfs;
use oxrdf::{NamedNode, TripleRef};
use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::{Reader, Result, Subject};
use super::sparql::Component;
use super::targets::TARGETS;
use super::{PropertiesByType, Rule, Shape, ShapeId, Target, audit};
use crate::vocab::{owl, sh};
use crate::{Inference, ShapesError};

const RDFS_ENTAILMENT: &str = "http://www.w3.org/ns/entailment/RDFS";

/// What a shapes graph is read for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) inference: Vec<Inference>,
    /// The shapes that the data names with `sh:shape`, in order.
    pub(crate) named_by_data: Vec<NamedNode>,
}

/// What a shapes graph holds.
pub(super) struct Parsed {
    /// The shapes with a target, and all that they refer to.
    pub(super) shapes: Vec<Shape>,
    pub(super) rules: Vec<Rule>,
    pub(super) warnings: Vec<ShapesError>,
}

pub(super) struct Parser<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) options: &'a Options,
    components: Vec<Component<'a>>,
    /// The instances of `sh:NodeShape`, `sh:PropertyShape` and `sh:ShapeClass`.
    pub(super) declared: FxHashSet<Subject<'a>>,
    pub(super) classes: FxHashSet<Subject<'a>>,
    /// The shapes met so far, in the order of their ids.
    nodes: Vec<Subject<'a>>,
    pub(super) ids: FxHashMap<Subject<'a>, ShapeId>,
    /// The shapes read so far.
    pub(super) shapes: Vec<Shape>,
    /// What `sh:closed sh:ByTypes` allows, once a shape has needed it.
    pub(super) properties_by_type: Option<Arc<PropertiesByType>>,
}

pub(super) fn parse<'a>(reader: Reader<'a>, options: &'a Options) -> Result<Parsed> {
    check_entailment(reader, &options.inference)?;
    for import in reader.graph.triples_for_predicate(owl::IMPORTS) {
        if !reader.node(import).is_ok_and(|node| reader.describes(node)) {
            reader.warn(
                import,
                "is not fetched; if it has shapes, pass it as one more file",
            );
        }
    }
    let mut parser = Parser::new(reader, options)?;
    for root in parser.roots() {
        parser.id(root);
    }
    parser.read_pending()?;
    let rules = parser.rules()?;
    parser.read_pending()?;
    parser.warn_of_undeclared_classes();
    Ok(Parsed {
        shapes: parser.shapes,
        rules,
        warnings: audit::warnings(reader),
    })
}

/// Refuses shapes that ask for an inference which they will not get.
fn check_entailment(reader: Reader<'_>, inference: &[Inference]) -> Result<()> {
    for triple in reader.graph.triples_for_predicate(sh::ENTAILMENT) {
        reader.log.note_read(triple.subject, triple.predicate);
        let regime = reader.iri(triple)?;
        if regime == RDFS_ENTAILMENT && !inference.contains(&Inference::Rdfs) {
            return Err(reader.error(triple, "asks for RDFS inference; add --infer rdfs"));
        }
        // Rules that are skipped get a warning of their own.
        if regime != RDFS_ENTAILMENT && regime != sh::RULES {
            return Err(reader.error(triple, "is not supported: only RDFS and sh:Rules are"));
        }
    }
    Ok(())
}

impl<'a> Parser<'a> {
    fn new(reader: Reader<'a>, options: &'a Options) -> Result<Self> {
        let instances = |classes: [_; 3]| {
            let of_each = classes.into_iter().map(|class| reader.instances(class));
            of_each.flatten().collect()
        };
        Ok(Self {
            reader,
            options,
            components: Component::all(reader)?,
            declared: instances([sh::NODE_SHAPE, sh::PROPERTY_SHAPE, sh::SHAPE_CLASS]),
            classes: instances([rdfs::CLASS, owl::CLASS, sh::SHAPE_CLASS]),
            nodes: Vec::new(),
            ids: FxHashMap::default(),
            shapes: Vec::new(),
            properties_by_type: None,
        })
    }

    /// The shapes that have a target.
    fn roots(&self) -> Vec<Subject<'a>> {
        let reader = self.reader;
        let targeted = TARGETS
            .iter()
            .flat_map(|target| reader.graph.triples_for_predicate(*target));
        let mut roots: Vec<_> = targeted.map(|triple| triple.subject).collect();
        roots.extend(self.classes.intersection(&self.declared));
        roots.extend(self.options.named_by_data.iter().map(Subject::from));
        roots.sort_by_cached_key(|root| reader.order((*root).into()));
        roots
    }

    fn read_pending(&mut self) -> Result<()> {
        while let Some(&node) = self.nodes.get(self.shapes.len()) {
            let shape = self.shape(node)?;
            self.shapes.push(shape);
        }
        Ok(())
    }

    /// Some validators let a class with property shapes target its instances, though SHACL does not.
    fn warn_of_undeclared_classes(&self) {
        let reader = self.reader;
        let mut unused: Vec<_> = (self.classes.iter().copied())
            .filter(|class| !self.ids.contains_key(class))
            .collect();
        unused.sort_by_cached_key(|class| reader.order((*class).into()));
        for class in unused {
            if let Some(&triple) = reader.all(class, sh::PROPERTY).first() {
                let name = reader.names.term(class);
                let complaint = format!(
                    "is not applied to the instances of {name}, which is no sh:NodeShape and has no target"
                );
                reader.warn(triple, &complaint);
            }
        }
    }

    /// The id of a shape. One that is new will be read in its turn.
    fn id(&mut self, node: Subject<'a>) -> ShapeId {
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    /// The id of the shape that is the object of a triple.
    pub(super) fn reference(&mut self, triple: TripleRef<'a>) -> Result<ShapeId> {
        let reader = self.reader;
        let node = reader.node(triple)?;
        if node.is_named_node() && !reader.describes(node) {
            let complaint = "is not described in the shapes graph, so everything conforms to it";
            reader.warn(triple, complaint);
        } else if reader.is_list(triple.object) {
            reader.warn(
                triple,
                "is a list and no shape, so everything conforms to it",
            );
        }
        Ok(self.id(node))
    }

    fn shape(&mut self, node: Subject<'a>) -> Result<Shape> {
        let reader = self.reader;
        let path = reader.one(node, sh::PATH)?;
        let mut shape = Shape {
            node: node.into(),
            path: path.map(|triple| reader.path(triple)).transpose()?,
            severity: reader.severity(node)?.unwrap_or(sh::VIOLATION.into()),
            messages: reader.messages(node)?,
            targets: Vec::new(),
            constraints: Vec::new(),
            properties: Vec::new(),
        };
        if reader.flag(node, sh::DEACTIVATED)? {
            return Ok(shape);
        }
        reader.log.note_in_use(node);
        if let Subject::NamedNode(iri) = node {
            if self.classes.contains(&node) && self.declared.contains(&node) {
                shape.targets.push(Target::Class(iri.into()));
            }
            if self.options.named_by_data.iter().any(|named| *named == iri) {
                shape.targets.push(Target::Shape(iri.into()));
            }
        }
        let mut triples: Vec<_> = reader.graph.triples_for_subject(node).collect();
        triples.retain(|triple| triple.predicate.as_str().starts_with(sh::NS));
        triples.sort_by_cached_key(|triple| (triple.predicate, reader.order(triple.object)));
        for triple in triples {
            let name = &triple.predicate.as_str()[sh::NS.len()..];
            if TARGETS.contains(&triple.predicate) {
                shape.targets.push(self.target(triple)?);
            } else if triple.predicate == sh::PROPERTY {
                shape.properties.push(self.property(triple)?);
            } else if !self.constraint(name, triple, &mut shape)? {
                continue;
            }
            reader.log.note_read(node, triple.predicate);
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
        if reader.describes(node)
            && reader.one(node, sh::PATH)?.is_none()
            && !reader.flag(node, sh::DEACTIVATED)?
        {
            return Err(reader.error(triple, "must have a sh:path"));
        }
        self.reference(triple)
    }
}
