//! A group as a list of steps, and the orders in which they may be taken.
//!
//! Two steps can change places if every variable that they share is certainly bound before both.
//! So joins go in any order, and any other step waits for the variables that were certain where it
//! was written. Over its other variables it keeps its place.

use offprint_shacl::algebra::conjuncts;
use oxigraph::model::Variable;
use spargebra::algebra::{Expression, GraphPattern};

use super::conditions::{Equality, allowed_terms, with_variables};
use super::tree::{Formula, Kind, Node, Scope};
use super::{Unplanned, Variables};

#[derive(Default)]
pub(super) struct Sequence {
    pub(super) steps: Vec<Step>,
    /// Pairs of expressions over certain variables that a filter requires to be equal.
    pub(super) equalities: Vec<Equality>,
    scope: Scope,
}

pub(super) enum Action {
    Join(Node),
    Optional(Node, Vec<Formula>),
    Minus(Node),
    Lateral(Node),
    Filter(Formula),
    Bind(Variable, Formula),
}

pub(super) struct Step {
    pub(super) action: Action,
    /// The variables that must be certain before it.
    pub(super) needs: Variables,
    /// The variables that it looks at or binds, but that were not certain where it was written.
    uncertain: Variables,
    /// The variables that it may bind.
    pub(super) binds: Variables,
    /// The variables that it binds for certain.
    pub(super) binds_certainly: Variables,
    /// Whether no other step may pass it.
    is_fixed: bool,
}

impl Step {
    /// Whether two steps must stay in their written order.
    pub(super) fn conflicts_with(&self, other: &Self) -> bool {
        let is_disturbed_by = |step: &Self, other: &Self| !step.uncertain.is_disjoint(&other.binds);
        self.is_fixed
            || other.is_fixed
            || is_disturbed_by(self, other)
            || is_disturbed_by(other, self)
    }
}

impl Sequence {
    pub(super) fn new(pattern: GraphPattern, outer: &Variables) -> Result<Self, Unplanned> {
        use GraphPattern as P;
        let mut sequence = Self::default();
        match pattern {
            P::Bgp { patterns } => {
                for triple in patterns {
                    sequence.join(Node::leaf(P::Bgp {
                        patterns: vec![triple],
                    }));
                }
            }
            P::Join { left, right } => {
                sequence = Self::new(*left, outer)?;
                sequence.join(Node::new(*right, outer)?);
            }
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                sequence = Self::new(*left, outer)?;
                sequence.optional(Self::new(*right, outer)?, expression, outer)?;
            }
            P::Minus { left, right } => {
                sequence = Self::new(*left, outer)?;
                sequence.push(Action::Minus(Node::new(*right, outer)?));
            }
            P::Lateral { left, right } => {
                sequence = Self::new(*left, outer)?;
                let right = Node::new(*right, &(outer | &sequence.scope.possible))?;
                sequence.push(Action::Lateral(right));
            }
            P::Filter { inner, expr } => {
                sequence = Self::new(*inner, outer)?;
                for condition in conjuncts(expr) {
                    sequence.filter(Formula::new(condition, || {
                        outer | &sequence.scope.possible
                    })?);
                }
            }
            P::Extend { ref variable, .. } if outer.contains(variable) => {
                return Err(Unplanned::Reassignment);
            }
            P::Extend {
                inner,
                variable,
                expression,
            } => {
                sequence = Self::new(*inner, outer)?;
                let formula = Formula::new(expression, || outer | &sequence.scope.possible)?;
                sequence.push(Action::Bind(variable, formula));
            }
            other => sequence.join(Node::new(other, outer)?),
        }
        Ok(sequence)
    }

    pub(super) fn into_node(mut self) -> Node {
        match self.steps.pop() {
            Some(Step {
                action: Action::Join(only),
                ..
            }) if self.steps.is_empty() => return only,
            last => self.steps.extend(last),
        }
        Node {
            scope: std::mem::take(&mut self.scope),
            kind: Kind::Sequence(self),
        }
    }

    /// Adds a join. The steps of a nested group become steps of this one, if they mean the same.
    fn join(&mut self, node: Node) {
        let can_merge = node.allows_lookup(|variable| self.scope.possible.contains(variable));
        match node.kind {
            Kind::Sequence(nested) if can_merge => {
                self.equalities.extend(nested.equalities);
                for step in nested.steps {
                    self.push(step.action);
                }
            }
            _ => self.push(Action::Join(node)),
        }
    }

    fn optional(
        &mut self,
        mut right: Self,
        condition: Option<Expression>,
        outer: &Variables,
    ) -> Result<(), Unplanned> {
        let mut conditions = Vec::new();
        for condition in condition.map(conjuncts).unwrap_or_default() {
            let bound = || &(outer | &self.scope.possible) | &right.scope.possible;
            let condition = Formula::new(condition, bound)?;
            if !condition.is_fixed && condition.mentioned.is_subset(&right.scope.certain) {
                right.filter(condition);
            } else {
                conditions.push(condition);
            }
        }
        self.push(Action::Optional(right.into_node(), conditions));
        Ok(())
    }

    fn filter(&mut self, condition: Formula) {
        if let Some((variable, terms)) = allowed_terms(&condition.expression)
            && self.scope.certain.contains(variable)
        {
            // As a join it can come first, and make a lookup out of a scan.
            let values = GraphPattern::Values {
                variables: vec![variable.clone()],
                bindings: terms.into_iter().map(|term| vec![Some(term)]).collect(),
            };
            return self.push(Action::Join(Node::leaf(values)));
        }
        if let Some(Equality(sides)) = Equality::of(&condition) {
            let sides = sides.map(|(side, _)| with_variables(self.definition(side)));
            if sides
                .iter()
                .all(|(_, variables)| variables.is_subset(&self.scope.certain))
            {
                self.equalities.push(Equality(sides));
            }
        }
        self.push(Action::Filter(condition));
    }

    /// What `BIND` gave a variable, if only that step binds it. Any other expression is returned.
    fn definition(&self, expression: Expression) -> Expression {
        let Expression::Variable(variable) = &expression else {
            return expression;
        };
        let binders: Vec<_> = self
            .steps
            .iter()
            .filter(|step| step.binds.contains(variable))
            .collect();
        match binders[..] {
            [
                Step {
                    action: Action::Bind(_, formula),
                    needs,
                    ..
                },
            ] if formula.tests.is_empty()
                && !formula.is_fixed
                && formula.mentioned.is_subset(needs) =>
            {
                formula.expression.clone()
            }
            _ => expression,
        }
    }

    fn push(&mut self, action: Action) {
        let certain = &self.scope.certain;
        let mut reads = Variables::new();
        let mut binds = Variables::new();
        let mut binds_certainly = Variables::new();
        let mut is_fixed = false;
        let (node, formulas) = action.parts();
        for formula in formulas {
            reads.extend(formula.mentioned.iter().cloned());
            is_fixed |= formula.is_fixed;
        }
        match &action {
            Action::Join(Node { scope, .. }) | Action::Lateral(Node { scope, .. }) => {
                binds.clone_from(&scope.possible);
                binds_certainly.clone_from(&scope.certain);
                if matches!(action, Action::Lateral(_)) {
                    reads.clone_from(&scope.mentioned);
                    is_fixed = scope.is_fixed;
                }
            }
            Action::Optional(Node { scope, .. }, _) => {
                binds.clone_from(&scope.possible);
                reads.extend(scope.possible.iter().cloned());
            }
            Action::Minus(Node { scope, .. }) => {
                reads.clone_from(&scope.possible);
                // Any variable that is given would count as one that the two sides share.
                self.scope.is_fixed |= scope.certain.is_disjoint(certain);
            }
            Action::Bind(variable, formula) => {
                reads.insert(variable.clone());
                binds.insert(variable.clone());
                if cannot_fail(&formula.expression, certain) {
                    binds_certainly.insert(variable.clone());
                }
            }
            Action::Filter(_) => {}
        }
        let step_needs = &reads & certain;
        let uncertain = &reads - certain;
        if let Some(Node { scope, .. }) = node {
            self.scope.mentioned.extend(scope.mentioned.iter().cloned());
            self.scope.sensitive.extend(scope.sensitive.iter().cloned());
            self.scope.is_fixed |= scope.is_fixed;
        }
        self.scope.is_fixed |= is_fixed;
        self.scope.mentioned.extend(reads);
        self.scope.sensitive.extend(uncertain.iter().cloned());
        self.scope.possible.extend(binds.iter().cloned());
        self.scope.certain.extend(binds_certainly.iter().cloned());
        // Grouping forgets the row that it was given, so nothing may come before it.
        let is_grouping = node.is_some_and(|node| matches!(&node.kind, Kind::Modifier(modifier, _) if matches!(**modifier, GraphPattern::Group { .. })));
        self.steps.push(Step {
            action,
            needs: step_needs,
            uncertain,
            binds,
            binds_certainly,
            is_fixed: is_fixed || is_grouping,
        });
    }
}

impl Action {
    /// Its pattern, and its expressions.
    pub(super) fn parts(&self) -> (Option<&Node>, &[Formula]) {
        match self {
            Self::Join(node) | Self::Minus(node) | Self::Lateral(node) => (Some(node), &[]),
            Self::Optional(node, conditions) => (Some(node), conditions),
            Self::Filter(formula) | Self::Bind(_, formula) => (None, std::slice::from_ref(formula)),
        }
    }
}

fn cannot_fail(expression: &Expression, certain: &Variables) -> bool {
    match expression {
        Expression::Variable(variable) => certain.contains(variable),
        other => matches!(other, Expression::NamedNode(_) | Expression::Literal(_)),
    }
}
