//! How shapes refer to each other: which are recursive, and which too costly to write out in place.

use super::{Constraint, Rule, Shape};

/// The size past which the queries of other shapes look a shape up rather than contain it.
const INLINE: usize = 400;
/// The size past which a shape is not written out even for another store.
const PRINTABLE: usize = 4000;
/// What a shape adds to a size, beside 1 for each constraint. This bounds the depth of a query too.
const WEIGHT: usize = 16;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Nesting {
    /// Shapes that refer to each other share a stratum, and refer otherwise only to lower ones.
    pub(crate) stratum: usize,
    /// Whether conformance is decided once for each node and remembered.
    pub(crate) tabled: bool,
    /// Whether conformance can be written as one expression, with all shapes that it refers to.
    pub(crate) printable: bool,
}

pub(super) fn analyse(shapes: &[Shape], rules: &[Rule]) -> Vec<Nesting> {
    let edges: Vec<_> = shapes.iter().map(Shape::references).collect();
    // These are asked about directly, to select focus nodes.
    let mut selects = vec![false; shapes.len()];
    let conditions = rules.iter().flat_map(|rule| &rule.conditions).copied();
    for id in conditions.chain(shapes.iter().flat_map(Shape::target_shapes)) {
        selects[id] = true;
    }
    let mut nesting = vec![Nesting::default(); shapes.len()];
    // The size of each shape with lookups for tabled shapes, and written out in full.
    let (mut inline, mut full) = (vec![0; shapes.len()], vec![0; shapes.len()]);
    for (stratum, members) in strongly_connected(&edges).into_iter().enumerate() {
        let recursive = members.len() > 1 || edges[members[0]].contains(&members[0]);
        for id in members {
            let shape = &shapes[id];
            // The members of `sh:xone` are written out several times.
            let is_xone = |constraint| matches!(constraint, &Constraint::Xone(_));
            let repeats = if shape.constraints.iter().any(is_xone) {
                3
            } else {
                1
            };
            let size = |sizes: &[usize]| {
                let nested = edges[id].iter().map(|other| sizes[*other]);
                let nested = nested
                    .fold(0, usize::saturating_add)
                    .saturating_mul(repeats);
                nested.saturating_add(WEIGHT + shape.constraints.len())
            };
            // Many nodes may lead to one from which such a path reaches many more.
            let far_reaching = shape
                .path
                .as_ref()
                .is_some_and(crate::Path::is_far_reaching);
            let tabled = recursive || selects[id] || far_reaching || size(&inline) > INLINE;
            inline[id] = if tabled { 1 } else { size(&inline) };
            full[id] = if recursive { usize::MAX } else { size(&full) };
            nesting[id] = Nesting {
                stratum,
                tabled,
                printable: full[id] <= PRINTABLE,
            };
        }
    }
    nesting
}

/// The strongly connected components, each after those that it leads to, by Kosaraju's algorithm.
fn strongly_connected(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    let mut seen = vec![false; edges.len()];
    let order: Vec<_> = (0..edges.len())
        .flat_map(|id| post_order(&reversed, id, &mut seen))
        .collect();
    seen.fill(false);
    let components = order
        .into_iter()
        .rev()
        .map(|id| post_order(edges, id, &mut seen));
    components.filter(|members| !members.is_empty()).collect()
}

/// The unseen nodes that can be reached from a start, each after its successors.
fn post_order(edges: &[Vec<usize>], start: usize, seen: &mut [bool]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut stack = Vec::new();
    let mut next = Some(start);
    loop {
        if let Some(node) = next.filter(|node| !std::mem::replace(&mut seen[*node], true)) {
            stack.push((node, edges[node].iter()));
        }
        let Some((node, successors)) = stack.last_mut() else {
            return order;
        };
        next = successors.next().copied();
        if next.is_none() {
            order.push(*node);
            stack.pop();
        }
    }
}
