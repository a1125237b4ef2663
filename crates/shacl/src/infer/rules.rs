//! Runs the rules of the shapes until they add nothing more.

use oxrdf::{BlankNode, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use spareval::QuerySolution;
use spargebra::term::{TermPattern, TriplePattern};

use crate::algebra::this;
use crate::data::{Additions, Context, Dataset, Focus, Id, Inferred, Quad};
use crate::shapes::{Rule, Shapes};
use crate::validate::Session;
use crate::{RuleLimit, ValidationError};

/// How often the rules are gone through.
const MAX_ROUNDS: usize = 100;
/// How many triples the rules may add, and how many more for each triple of the data.
const MAX_TRIPLES: usize = 1_000_000;
const MAX_TRIPLES_FOR_EACH: usize = 20;
/// How many bytes of a new term count as one more triple, so that a text cannot double for ever.
const BYTES_OF_A_TRIPLE: usize = 256;

type Result<T> = std::result::Result<T, ValidationError>;

/// The data with all that the rules derive. Each rule sees what those before it added.
pub(super) fn apply(shapes: &Shapes, mut data: Dataset) -> Result<Dataset> {
    let mut run = Run {
        shapes,
        limit: MAX_TRIPLES + MAX_TRIPLES_FOR_EACH * data.len(),
        size: 0,
        blank_nodes: 0,
        spent: FxHashSet::default(),
    };
    // The rule that was the last to add a triple. Once it comes round again in vain, all is done.
    let mut last_to_add = shapes.rules.len().saturating_sub(1);
    for _ in 0..MAX_ROUNDS {
        for index in 0..shapes.rules.len() {
            let inferred = run.rule(index, &data)?;
            if !inferred.is_empty() {
                data = inferred.add_to(data);
                last_to_add = index;
            } else if index == last_to_add {
                return Ok(data);
            }
        }
    }
    match shapes.rules.get(last_to_add) {
        Some(rule) => Err(run.endless(rule, RuleLimit::Rounds(MAX_ROUNDS))),
        None => Ok(data),
    }
}

struct Run<'a> {
    shapes: &'a Shapes,
    /// How much may be added, and how much has been, in triples.
    limit: usize,
    size: usize,
    /// How many labels of blank nodes have been given out.
    blank_nodes: usize,
    /// What earlier rounds have used. To use it again would add new nodes for ever.
    spent: FxHashSet<Firing>,
}

/// A solution of a rule that gives other triples each time. It holds terms, since a term that the
/// data lacks has no lasting number.
#[derive(PartialEq, Eq, Hash)]
struct Firing {
    rule: usize,
    graph: u32,
    focus: Term,
    values: Vec<Option<Term>>,
}

impl Run<'_> {
    /// What one rule adds.
    fn rule(&mut self, index: usize, data: &Dataset) -> Result<Inferred> {
        let shapes = self.shapes;
        let rule = &shapes.rules[index];
        let session = Session::new(shapes, data);
        let mut foci = session.focus_nodes_of(rule.shape)?;
        for &condition in &rule.conditions {
            foci = session.conforming(condition, foci)?;
        }
        let mut additions = Additions::default();
        if foci.is_empty() {
            return Ok(additions.finish(session.context));
        }
        let query = shapes.rule_plan(rule);
        if query.has_goals {
            // Until its goals have answers, a query may have solutions that do not hold.
            session.run_to_completion(&query.plan, &foci, (0..foci.len()).collect(), None)?;
        }
        let context = &session.context;
        let mut firings = Vec::new();
        (query.plan).try_stream(context, &foci, 0..foci.len(), |position, solution| {
            let focus = foci[position];
            let firing = query.stable_variables.as_ref().map(|variables| Firing {
                rule: index,
                graph: focus.graph,
                focus: context.term(focus.node),
                values: variables
                    .iter()
                    .map(|name| solution.get(name).cloned())
                    .collect(),
            });
            if firing
                .as_ref()
                .is_some_and(|firing| self.spent.contains(firing))
            {
                return Ok(());
            }
            let quads = self.instantiate(context, &query.template, focus, &solution);
            firings.extend(firing.filter(|_| !quads.is_empty()));
            for quad in quads {
                if additions.add(context, quad, origin(data, focus, quad.object)) {
                    self.size += size(context, quad);
                }
            }
            if self.size > self.limit {
                return Err(self.endless(rule, RuleLimit::Triples(self.limit)));
            }
            Ok(())
        })?;
        self.spent.extend(firings);
        Ok(additions.finish(session.context))
    }

    /// The triples of a template for one solution, without those that have an unbound variable.
    fn instantiate(
        &mut self,
        context: &Context<'_>,
        template: &[TriplePattern],
        focus: Focus,
        solution: &QuerySolution,
    ) -> Vec<Quad> {
        let mut blank_nodes = FxHashMap::default();
        let mut id = |term: &TermPattern| match term {
            TermPattern::Variable(variable) if *variable == this() => Some(focus.node),
            TermPattern::Variable(variable) => Some(context.id(solution.get(variable)?)),
            TermPattern::NamedNode(iri) => Some(context.id(iri)),
            TermPattern::Literal(literal) => Some(context.id(literal)),
            other => {
                let known = blank_nodes.entry(other.clone());
                Some(*known.or_insert_with(|| self.blank_node(context)))
            }
        };
        let quads = template.iter().filter_map(|triple| {
            Some(Quad {
                graph: focus.graph,
                subject: id(&triple.subject)?,
                predicate: id(&triple.predicate.clone().into())?,
                object: id(&triple.object)?,
            })
        });
        quads.collect()
    }

    fn blank_node(&mut self, context: &Context<'_>) -> Id {
        loop {
            self.blank_nodes += 1;
            let node = BlankNode::new_unchecked(format!("inferred{}", self.blank_nodes));
            if context.data.find(&node).is_none() {
                return context.id(&node);
            }
        }
    }

    fn endless(&self, rule: &Rule, limit: RuleLimit) -> ValidationError {
        let shape = self.shapes.name(&self.shapes.all[rule.shape].node);
        ValidationError::EndlessRules { shape, limit }
    }
}

/// Where an inferred triple is shown: at a triple of the focus node, with the same object if one has.
fn origin(data: &Dataset, focus: Focus, object: Id) -> Option<u32> {
    let first = |subject, object| data.matches(focus.graph, subject, None, object).next();
    let node = Some(focus.node);
    let number = (first(node, Some(object)))
        .or_else(|| first(node, None))
        .or_else(|| first(None, node))?;
    data.origin(number)
}

fn size(context: &Context<'_>, quad: Quad) -> usize {
    let terms = [quad.subject, quad.predicate, quad.object].into_iter();
    let new = terms.filter(|id| context.data.term(*id).is_none());
    let bytes: usize = new.map(|id| context.with_term(id, text_length)).sum();
    1 + bytes / BYTES_OF_A_TRIPLE
}

fn text_length(term: oxrdf::TermRef<'_>) -> usize {
    match term {
        oxrdf::TermRef::NamedNode(iri) => iri.as_str().len(),
        oxrdf::TermRef::Literal(literal) => literal.value().len(),
        _ => 0,
    }
}
