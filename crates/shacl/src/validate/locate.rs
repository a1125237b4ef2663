//! Finds the triples that a result is about.

use oxrdf::Term;
use rustc_hash::FxHashMap;

use crate::data::{Dataset, Focus, Id};
use crate::shapes::{Constraint, Shape, Target};
use crate::{Path, ValidationResult};

/// The nodes that a path reaches, each with the earliest triple that ends a way to it.
type PathEnds = FxHashMap<Id, Option<u32>>;

/// Locates the results of one constraint, which come focus node by focus node.
pub(super) struct Locator<'a> {
    data: &'a Dataset,
    latest: Option<FocusTriples>,
}

struct FocusTriples {
    focus: Focus,
    first_triple: Option<u32>,
    values: PathEnds,
}

impl<'a> Locator<'a> {
    pub(super) fn new(data: &'a Dataset) -> Self {
        Self { data, latest: None }
    }

    pub(super) fn locate(
        &mut self,
        result: &mut ValidationResult,
        focus: Focus,
        shape: &Shape,
        constraint: &Constraint,
    ) {
        let data = self.data;
        let first = |s, p, o| data.matches(focus.graph, s, p, o).min();
        self.latest.take_if(|current| current.focus != focus);
        let current = self.latest.get_or_insert_with(|| {
            let node = Some(focus.node);
            let ends = |path| path_ends(data, focus, path);
            FocusTriples {
                focus,
                first_triple: first(node, None, None)
                    .or_else(|| data.matches(focus.graph, None, None, node).next()),
                values: shape.path.as_ref().map(ends).unwrap_or_default(),
            }
        });
        let value = result.value.as_ref().and_then(|value| data.find(value));
        let by_path = value.and_then(|value| *current.values.get(&value)?);
        let by_other = |other| *path_ends(data, focus, other).get(&value?)?;
        let nth = |n: usize, counts: &dyn Fn(Id) -> bool| {
            let counted = current.values.iter().filter(|(node, _)| counts(**node));
            let mut triples: Vec<_> = counted.map(|(_, triple)| *triple).collect();
            triples.sort_unstable();
            *triples.get(n)?
        };
        let triple = match constraint {
            Constraint::MaxCount(max) => nth(*max, &|_| true),
            Constraint::UniqueLang => nth(1, &|node| {
                data.language(node)
                    .is_some_and(|tag| has_language(result, tag))
            }),
            Constraint::Equals(other) => by_path.or_else(|| by_other(other)),
            Constraint::UniqueValuesFor(properties) if shape.path.is_none() => {
                let of_property =
                    |property| first(Some(focus.node), Some(data.find(property)?), None);
                properties.iter().find_map(of_property)
            }
            Constraint::Closed(_) | Constraint::Sparql(_)
                if by_path.is_none() || result.path != shape.path =>
            {
                reported_triple(data, result, focus)
            }
            _ if shape.path.is_some() => by_path,
            _ => None,
        };
        // A node shape with this target speaks of the value of a triple.
        let triple = triple.or_else(|| {
            let mut targets = shape.targets.iter().filter(|_| result.path.is_none());
            targets.find_map(|target| match target {
                Target::ObjectsOf(property) => {
                    first(None, Some(data.find(property)?), Some(focus.node))
                }
                _ => None,
            })
        });
        result.graph = focus.graph as usize;
        let place = |number| Some(data.origin(number)? as usize);
        let object_at = |place| data.triple(result.graph, place).map(|stated| stated.object);
        result.is_inferred = triple.is_some_and(|number| data.is_inferred(number));
        result.triple = triple.and_then(|number| {
            place(number).filter(|place| {
                !result.is_inferred || object_at(*place) == data.term(data.quad(number).object)
            })
        });
        result.focus_triple = current.first_triple.and_then(place);
    }
}

/// The nodes that a path reaches from one, in the order of the triples that give them.
pub(super) fn reached(data: &Dataset, from: Focus, path: &Path) -> Vec<Focus> {
    let mut ends: Vec<_> = path_ends(data, from, path).into_iter().collect();
    ends.sort_unstable_by_key(|(node, triple)| (*triple, *node));
    ends.into_iter()
        .map(|(node, _)| from.with_node(node))
        .collect()
}

fn path_ends(data: &Dataset, from: Focus, path: &Path) -> PathEnds {
    let start = PathEnds::from_iter([(from.node, None)]);
    follow_path(data, from.graph, path, false, &start)
}

fn has_language(result: &ValidationResult, tag: &str) -> bool {
    matches!(result.binding("language"), Some(Term::Literal(language)) if language.value() == tag)
}

/// The triple `?subject ?path ?value`, as far as a result gives those.
fn reported_triple(data: &Dataset, result: &ValidationResult, focus: Focus) -> Option<u32> {
    let subject = result
        .binding("subject")
        .map_or(Some(focus.node), |term| data.find(term))?;
    let predicate = result
        .path
        .as_ref()
        .and_then(Path::as_predicate)
        .map(|iri| data.find(iri));
    // A query that selects no value gets the focus node as one.
    let given = result
        .value
        .as_ref()
        .filter(|v| **v != result.focus || result.binding("value").is_some());
    let object = given.map(|value| data.find(value));
    if predicate == Some(None) || object == Some(None) {
        return None;
    }
    let predicate = predicate.flatten();
    let object = object.flatten();
    let own = (predicate.is_some() || object.is_some() || subject != focus.node).then(|| {
        data.matches(focus.graph, Some(subject), predicate, object)
            .min()
    });
    own.flatten().or_else(|| {
        data.matches(focus.graph, None, Some(predicate?), Some(object?))
            .next()
    })
}

fn follow_path(
    data: &Dataset,
    graph: u32,
    path: &Path,
    inverse: bool,
    from: &PathEnds,
) -> PathEnds {
    let step = |path, from: &PathEnds| follow_path(data, graph, path, inverse, from);
    let mut reached = PathEnds::default();
    match path {
        Path::Predicate(predicate) => {
            let Some(predicate) = data.find(predicate) else {
                return reached;
            };
            for &node in from.keys() {
                let (s, o) = if inverse {
                    (None, Some(node))
                } else {
                    (Some(node), None)
                };
                for number in data.matches(graph, s, Some(predicate), o) {
                    let quad = data.quad(number);
                    let end = if inverse { quad.subject } else { quad.object };
                    let earliest = reached.entry(end).or_insert(Some(number));
                    *earliest = Some(number).min(*earliest);
                }
            }
        }
        Path::Inverse(path) => return follow_path(data, graph, path, !inverse, from),
        Path::Sequence(paths) if inverse => {
            return paths
                .iter()
                .rev()
                .fold(from.clone(), |from, path| step(path, &from));
        }
        Path::Sequence(paths) => {
            return paths
                .iter()
                .fold(from.clone(), |from, path| step(path, &from));
        }
        Path::Alternative(paths) => {
            reached.extend(paths.iter().rev().flat_map(|path| step(path, from)));
        }
        Path::ZeroOrOne(path) => reached.extend(step(path, from).into_iter().chain(from.clone())),
        Path::ZeroOrMore(repeated) | Path::OneOrMore(repeated) => {
            let at_least_once = matches!(path, Path::OneOrMore(_));
            let mut frontier = if at_least_once {
                step(repeated, from)
            } else {
                from.clone()
            };
            while !frontier.is_empty() {
                reached.extend(&frontier);
                frontier = step(repeated, &frontier);
                frontier.retain(|node, _| !reached.contains_key(node));
            }
        }
    }
    reached
}
