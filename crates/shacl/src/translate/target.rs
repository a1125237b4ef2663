//! The patterns that find focus nodes.

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, Variable};
use spargebra::algebra::{GraphPattern, PropertyPathExpression};

use crate::algebra::{Walk, join, this, triple, union, variable};
use crate::shapes::Target;

/// Binds `focus` to the nodes of all targets but `sh:targetNode`, some perhaps more than once.
pub(crate) fn targets<'a>(
    targets: impl IntoIterator<Item = &'a Target>,
    focus: &Variable,
) -> Vec<GraphPattern> {
    let helper = |name: &str| variable(format!("{}_{name}", focus.as_str()));
    let patterns = targets.into_iter().filter_map(|target| match target {
        Target::Node(_) => None,
        Target::Class(class) => {
            let typed = |class: spargebra::term::TermPattern| {
                triple(focus.clone(), rdf::TYPE.into_owned(), class)
            };
            let indirect = join(
                subclass(&helper("class"), class),
                typed(helper("class").into()),
            );
            Some(union(vec![typed(class.clone().into()), indirect]))
        }
        Target::SubjectsOf(property) => {
            Some(triple(focus.clone(), property.clone(), helper("object")))
        }
        Target::ObjectsOf(property) => {
            Some(triple(helper("subject"), property.clone(), focus.clone()))
        }
        Target::Select(query) => {
            let mut query = (**query).clone();
            query.each_variable(|v| {
                *v = if *v == this() {
                    focus.clone()
                } else {
                    helper(v.as_str())
                }
            });
            Some(query)
        }
    });
    patterns.collect()
}

/// `?variable rdfs:subClassOf+ class`.
pub(super) fn subclass(variable: &Variable, class: &NamedNode) -> GraphPattern {
    GraphPattern::Path {
        subject: variable.clone().into(),
        path: PropertyPathExpression::OneOrMore(Box::new(rdfs::SUB_CLASS_OF.into_owned().into())),
        object: class.clone().into(),
    }
}
