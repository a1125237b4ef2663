//! `sh:uniqueValuesFor`, which compares a value with the other target nodes of its shape.

use oxrdf::{NamedNode, Variable};
use spargebra::algebra::Expression;

use super::Translator;
use crate::algebra::{all, any, binary, exists, filter, join, not, triple};
use crate::shapes::Shape;

impl Translator<'_> {
    /// Whether another target node has just the same values as a node, which has some.
    pub(super) fn has_twin(
        &mut self,
        shape: &Shape,
        properties: &[NamedNode],
        node: &Variable,
    ) -> Expression {
        let [twin, key] = ["twin", "key"].map(|name| self.fresh(name));
        let mut tests = vec![not(binary(
            Expression::SameTerm,
            node.clone(),
            twin.clone(),
        ))];
        for property in properties {
            tests.push(self.has_all_values(node, &twin, property));
            tests.push(self.has_all_values(&twin, node, property));
        }
        tests.push(self.is_target(shape, &twin));
        let is_twin = all(tests);

        // Candidates are looked up by the first of the properties that the node has.
        let mut lacks_earlier = Vec::new();
        let mut ways = Vec::new();
        for property in properties {
            let has_key = |node: &Variable| triple(node.clone(), property.clone(), key.clone());
            let found = exists(filter(join(has_key(node), has_key(&twin)), is_twin.clone()));
            ways.push(all(lacks_earlier.iter().cloned().chain([found])));
            lacks_earlier.push(not(exists(has_key(node))));
        }
        any(ways)
    }

    /// Whether a node has each value of a property that another has.
    fn has_all_values(
        &mut self,
        node: &Variable,
        other: &Variable,
        property: &NamedNode,
    ) -> Expression {
        let value = self.fresh("shared");
        let has = |node: &Variable| triple(node.clone(), property.clone(), value.clone());
        not(exists(filter(has(other), not(exists(has(node))))))
    }
}
