//! Which properties the shapes give to which class.

use oxrdf::TermRef;

use super::ShapeSet;
use crate::annotations::{NAME, PATH, SH_PROPERTY, TARGET_CLASS, iri, subject, text};

/// One property that the shapes give to one class.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Template<'a> {
    /// The IRI of the class.
    pub class: &'a str,
    /// The IRI of the property.
    pub property: &'a str,
    /// The name that the shapes give it.
    pub name: Option<&'a str>,
}

impl ShapeSet {
    /// The property shapes of each shape that targets a class, by class and property.
    pub fn templates(&self) -> Vec<Template<'_>> {
        let graph = self.compiled.graph();
        let mut templates = Vec::new();
        for target in graph.triples_for_predicate(TARGET_CLASS) {
            let TermRef::NamedNode(class) = target.object else {
                continue;
            };
            let shapes = graph.objects_for_subject_predicate(target.subject, SH_PROPERTY);
            templates.extend(shapes.filter_map(subject).filter_map(|shape| {
                let property = iri(graph, shape, PATH)?;
                let name = text(graph, shape, NAME);
                Some(Template {
                    class: class.as_str(),
                    property,
                    name,
                })
            }));
        }
        templates.sort();
        templates.dedup_by_key(|template| (template.class, template.property));
        templates
    }
}
