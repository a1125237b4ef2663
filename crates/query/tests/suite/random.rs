//! Planning changes no answer.

use oxigraph::sparql::SparqlEvaluator;
use oxigraph::store::Store;

use crate::answers::Answer;
use crate::counting::Counting;
use crate::generator::Generator;
use crate::{PREFIXES, sources, store};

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
