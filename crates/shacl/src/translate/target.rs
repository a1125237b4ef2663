//! The patterns that find focus nodes.

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, Variable};
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression};

use super::constraint::is_one_of;
use super::{Translator, scoped};
use crate::algebra::{
    Walk, any, binary, distinct, exists, filter, join, this, triple, union, variable,
};
use crate::shapes::{Shape, Target};
use crate::vocab::sh;

impl Translator<'_> {
    /// Binds `focus` to the nodes of a target, some perhaps more than once. `sh:targetNode` has no
    /// such pattern.
    pub(crate) fn target(&mut self, target: &Target, focus: &Variable) -> Option<GraphPattern> {
        let helper = |name: &str| scoped(focus, &variable(name));
        Some(match target {
            Target::Node(_) => return None,
            Target::Class(class) => {
                let typed = |class: spargebra::term::TermPattern| {
                    triple(focus.clone(), rdf::TYPE.into_owned(), class)
                };
                let indirect = join(
                    subclass(&helper("class"), class),
                    typed(helper("class").into()),
                );
                union(vec![typed(class.clone().into()), indirect])
            }
            Target::SubjectsOf(property) => {
                triple(focus.clone(), property.clone(), helper("object"))
            }
            Target::ObjectsOf(property) => {
                triple(helper("subject"), property.clone(), focus.clone())
            }
            Target::Shape(shape) => triple(focus.clone(), sh::SHAPE.into_owned(), shape.clone()),
            Target::Where(shape) => {
                let nodes = union(vec![
                    triple(focus.clone(), helper("predicate"), helper("object")),
                    triple(helper("subject"), helper("predicate"), focus.clone()),
                ]);
                filter(
                    distinct(nodes, vec![focus.clone()]),
                    self.conforms(*shape, focus),
                )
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
                query
            }
        })
    }

    /// Whether a node is among the targets of a shape.
    pub(super) fn is_target(&mut self, shape: &Shape, node: &Variable) -> Expression {
        let tests = shape.targets.iter().map(|target| match target {
            Target::Node(term) => is_one_of(node, std::slice::from_ref(term)),
            Target::Class(class) => self.is_instance(node, class),
            Target::Where(shape) => self.conforms(*shape, node),
            // A query may select other nodes if its variable has a value beforehand.
            Target::Select(_) => {
                let selected = self.fresh("target");
                let query = self.target(target, &selected).unwrap_or_default();
                exists(filter(
                    query,
                    binary(Expression::SameTerm, node.clone(), selected),
                ))
            }
            _ => exists(self.target(target, node).unwrap_or_default()),
        });
        any(tests)
    }
}

/// `?variable rdfs:subClassOf+ class`.
pub(super) fn subclass(variable: &Variable, class: &NamedNode) -> GraphPattern {
    GraphPattern::Path {
        subject: variable.clone().into(),
        path: PropertyPathExpression::OneOrMore(Box::new(rdfs::SUB_CLASS_OF.into_owned().into())),
        object: class.clone().into(),
    }
}
