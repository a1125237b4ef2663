//! Planning changes no answer.

use offprint_query::index::{IndexView, QuadIndex, Update};
use oxigraph::model::{GraphNameRef, NamedNode, Term, Triple};
use oxigraph::sparql::SparqlEvaluator;
use oxigraph::store::Store;

use crate::answers::Answer;
use crate::counting::Counting;
use crate::generator::Generator;
use crate::indexed::encoded;
use crate::{PREFIXES, Source, sources, store};

const QUERIES_PER_SEED: u64 = 10;

/// The answer of Oxigraph alone, with its optimiser off too.
fn as_written(store: &Store, query: &str) -> Option<Vec<String>> {
    let evaluator = SparqlEvaluator::new().without_optimizations();
    let results = evaluator.parse_query(query).ok()?.on_store(store).execute();
    Some(Answer::new(results.unwrap()).unwrap().lines())
}

/// `OFFPRINT_SEEDS` sets how many seeds are tried.
#[test]
fn random_queries_have_the_answers_of_a_plain_store() {
    let seeds = std::env::var("OFFPRINT_SEEDS").map_or(60, |seeds| seeds.parse().unwrap());
    let mut with_rows = 0;
    let mut failures = Vec::new();
    for seed in 0..seeds {
        let mut generator = Generator::new(seed);
        let store = store(&generator.data());
        let mut sources = sources(&store);
        for estimate_seed in [2 * seed, 2 * seed + 1] {
            let mut source = Counting::<Store>::new(store.clone());
            source.estimate_seed = Some(estimate_seed);
            sources.push(("random estimates", Box::new(source)));
        }
        for _ in 0..QUERIES_PER_SEED {
            let pattern = generator.query();
            let query = format!("{PREFIXES}{pattern}");
            let Some(expected) = as_written(&store, &query) else {
                continue;
            };
            with_rows += u64::from(!expected.is_empty());
            let wrong = sources
                .iter()
                .find(|(_, source)| source.answer(&query).unwrap().lines() != expected);
            failures.extend(wrong.map(|(name, _)| format!("seed {seed}, {name}: {pattern}")));
        }
    }
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "{} differ:\n{}",
        failures.len(),
        failures.join("\n")
    );
    assert!(with_rows > seeds * QUERIES_PER_SEED / 3, "{with_rows}");
}

/// Each step loads or removes a record, so that the index has several segments and replaced graphs.
#[test]
fn after_random_loads_and_removals_the_index_has_the_answers_of_a_plain_store() {
    let seeds = std::env::var("OFFPRINT_SEEDS").map_or(25, |seeds| seeds.parse().unwrap());
    let mut with_rows = 0;
    for seed in 0..seeds {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut generator = Generator::new(seed);
        let mut index = with_ballast(seed);
        let plain = Store::new().unwrap();
        for _ in 0..QUERIES_PER_SEED {
            let mut records = store(&generator.data());
            let names: Vec<_> = records.named_graphs().map(Result::unwrap).collect();
            let name = NamedNode::try_from(Term::from(random.choice(names).unwrap())).unwrap();
            if random.u8(..4) == 0 {
                records = Store::new().unwrap();
            }
            replace_graph(&plain, &records, &name);
            let mut update = Update::temporary(index);
            update
                .replace(&encoded(&records, (&name).into(), name.as_ref()))
                .unwrap();
            index = update.finish().unwrap();

            let query = format!("{PREFIXES}{}", generator.query());
            let Some(expected) = as_written(&plain, &query) else {
                continue;
            };
            with_rows += u64::from(!expected.is_empty());
            let found = IndexView::new(&index, None).answer(&query).unwrap().lines();
            assert_eq!(found, expected, "seed {seed}: {query}");
        }
    }
    assert!(with_rows > seeds, "{with_rows}");
}

/// An empty index. For odd seeds it has a large segment whose graph has been removed, and which
/// later segments are too small to be merged with.
fn with_ballast(seed: u64) -> QuadIndex {
    let name = NamedNode::new_unchecked("urn:x:ballast");
    let numbers: Vec<_> = (0..3000 * (seed % 2))
        .map(|n| format!(":a :p {n} ."))
        .collect();
    let mut index = QuadIndex::default();
    for records in [store(&numbers.concat()), store("")] {
        let mut update = Update::temporary(index);
        update
            .replace(&encoded(
                &records,
                GraphNameRef::DefaultGraph,
                name.as_ref(),
            ))
            .unwrap();
        index = update.finish().unwrap();
    }
    index
}

/// Gives `plain` the graph that `records` has under a name, and keeps its default graph the merge.
fn replace_graph(plain: &Store, records: &Store, name: &NamedNode) {
    plain.remove_named_graph(name).unwrap();
    plain.clear_graph(GraphNameRef::DefaultGraph).unwrap();
    let new = records.quads_for_pattern(None, None, None, Some(name.into()));
    plain.extend(new.map(Result::unwrap)).unwrap();
    let merged = plain
        .iter()
        .map(|quad| Triple::from(quad.unwrap()).in_graph(GraphNameRef::DefaultGraph));
    plain.extend(merged.collect::<Vec<_>>()).unwrap();
}
