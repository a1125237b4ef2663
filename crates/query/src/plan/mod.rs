//! Chooses the order and the method of a query's joins, from counts of the data.
//!
//! Oxigraph's optimiser knows no counts and does not look inside `EXISTS`, so the time of a query
//! depends on how it was written. Here the algebra is rewritten first, in these steps:
//!
//! 1. [`normalize`] gives it a regular form.
//! 2. [`tree`] and [`sequence`] find out which parts may be moved, or evaluated row by row.
//! 3. [`planner`], [`order`] and [`method`] pick the cheapest [`physical`] plan by [`statistics`].
//! 4. [`lower`] writes that plan as algebra which Oxigraph runs as it stands.

mod conditions;
mod explain;
mod lower;
mod method;
mod normalize;
mod order;
mod physical;
mod planner;
mod sequence;
mod statistics;
mod tree;

use std::collections::BTreeSet;
use std::rc::Rc;

use offprint_shacl::algebra::root;
use oxigraph::model::Variable;

pub(crate) use physical::Plan;
pub(crate) use statistics::Statistics;

type Variables = BTreeSet<Variable>;

/// Why a query is left to Oxigraph's own optimiser.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(crate) enum Unplanned {
    #[error("it matches triple terms")]
    TripleTerms,
    /// SPARQL does not say what that means, so no rewriting could be shown to keep the meaning.
    #[error("it assigns to a variable inside EXISTS or LATERAL that is bound outside")]
    Reassignment,
    #[error("it has too many patterns to compare their orders")]
    TooLarge,
}

/// The plan for the pattern of a query.
pub(crate) fn plan(
    query: &mut spargebra::Query,
    statistics: Statistics<'_>,
) -> Result<Rc<Plan>, Unplanned> {
    let input = planner::Input {
        stops_early: matches!(query, spargebra::Query::Ask { .. }),
        ..planner::Input::default()
    };
    let pattern = normalize::normalize(root(query))?;
    let tree = tree::Node::new(pattern, &Variables::new())?;
    planner::Planner::new(statistics).plan(&tree, &input)
}
