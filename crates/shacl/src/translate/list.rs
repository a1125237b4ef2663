//! The constraints of SHACL 1.2 on values that are lists.

use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, Variable};
use spargebra::algebra::Expression;

use super::{Selection, Translator, anything, follow};
use crate::Path;
use crate::algebra::{all, any, binary, boolean, exists, filter, join, not};
use crate::shapes::ListConstraint;

/// The path from a list to each of its members.
pub(crate) fn members() -> Path {
    Path::Sequence(vec![cells(), step(rdf::FIRST)])
}

/// The path from a list to itself and to each of its tails, `rdf:nil` included.
fn cells() -> Path {
    Path::ZeroOrMore(Box::new(step(rdf::REST)))
}

fn later_cells() -> Path {
    Path::OneOrMore(Box::new(step(rdf::REST)))
}

fn step(property: NamedNodeRef<'_>) -> Path {
    Path::Predicate(property.into())
}

fn is_nil(node: &Variable) -> Expression {
    binary(Expression::SameTerm, node.clone(), rdf::NIL.into_owned())
}

impl Translator<'_> {
    /// Whether a value is a list that meets a constraint.
    pub(super) fn test_list(&mut self, constraint: ListConstraint, list: &Variable) -> Expression {
        let is_list = self.is_list(list);
        let meets = match constraint {
            ListConstraint::MemberShape(shape) => {
                let fails = |t: &mut Self, member: &Variable| not(t.conforms(shape, member));
                not(self.at_least(1, Some(&members()), list, &fails))
            }
            ListConstraint::SomeMemberShape(shape) => {
                let conforms = |t: &mut Self, member: &Variable| t.conforms(shape, member);
                self.at_least(1, Some(&members()), list, &conforms)
            }
            ListConstraint::MinLength(min) => self.has_length(min, list),
            ListConstraint::MaxLength(max) => not(self.has_length(max.saturating_add(1), list)),
            ListConstraint::UniqueMembers(true) => not(self.repeats_a_member(list)),
            ListConstraint::UniqueMembers(false) => boolean(true),
        };
        all([is_list, meets])
    }

    /// Whether a node leads to `rdf:nil` through cells with one member and one tail each.
    fn is_list(&mut self, node: &Variable) -> Expression {
        let ends = self.at_least(1, Some(&cells()), node, &|_, cell| is_nil(cell));
        let has_broken_cell = self.at_least(1, Some(&cells()), node, &Self::is_broken_cell);
        all([ends, not(has_broken_cell)])
    }

    fn is_broken_cell(&mut self, cell: &Variable) -> Expression {
        let mut has =
            |count, property| self.at_least(count, Some(&step(property)), cell, &anything);
        let has_content = any([has(1, rdf::FIRST), has(1, rdf::REST)]);
        let is_irregular = any([
            not(has(1, rdf::FIRST)),
            has(2, rdf::FIRST),
            has(2, rdf::REST),
        ]);
        any([
            all([is_nil(cell), has_content]),
            all([not(is_nil(cell)), is_irregular]),
        ])
    }

    /// Whether a list has at least some members. Each of them is followed by one tail.
    fn has_length(&mut self, length: usize, list: &Variable) -> Expression {
        self.at_least(length, Some(&later_cells()), list, &anything)
    }

    fn repeats_a_member(&mut self, list: &Variable) -> Expression {
        let (to_cell, cell) = self.values(Some(&cells()), list);
        let [member, later] = ["member", "later"].map(|name| self.fresh(name));
        let again = join(
            follow(&cell, &later_cells(), &later),
            follow(&later, &step(rdf::FIRST), &member),
        );
        let own = follow(&cell, &step(rdf::FIRST), &member);
        let repeated = Selection {
            pattern: to_cell,
            condition: exists(filter(own, exists(again))),
        };
        repeated.exists()
    }
}
