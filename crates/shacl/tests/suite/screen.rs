//! The screen in front of the evaluator hides no solution.

use offprint_shacl::{Dataset, Inference, Shapes, ValidationResult};

use crate::inference::inferring;
use crate::random::Generator;
use crate::{dataset, try_shapes};

pub(crate) const VALUES: &str = ":a, :b, _:x, '', 'a', 'ab', 'é', 'en', '*', 'a'@en, 'a'@en-gb, 'b'@eng, 1, 01, 2, 1.0, \
    true, 'NaN'^^xsd:double, '1'^^xsd:int, 'x'^^xsd:integer, 'a'^^:t, 100000000000000000000";

/// Conditions on `?a` and `?b`. `?none` is never bound.
pub(crate) const CONDITIONS: &str = "?a
    ?a = ?b
    ?a = :a
    ?none = :a
    ?a < ?b
    ?a >= 2 || ?b <= 'a'
    ?a > 1 && isIRI(?b)
    sameTerm(?a, ?b)
    sameTerm(STR(?a), ?b)
    ?a IN (:a, :nowhere)
    ?a IN ('a', '') || ?none
    ?a IN (1, :a)
    ?a IN ()
    STR(?a) IN ('a', '1')
    STR(?a) = ?b
    STRLEN(?a) = 1
    STRLEN(STR(?a)) < ?b
    isBlank(?a) || isLiteral(STR(?b))
    isNumeric(?a)
    LANG(?a) = ''
    langMatches(LANG(?a), ?b)
    DATATYPE(?a) = DATATYPE(?b)
    STR(DATATYPE(?a)) = STR(xsd:string)
    DATATYPE(?a) IN (rdf:langString, xsd:int, :t)
    REGEX(?a, '^A', 'i')
    STRSTARTS(?a, ?b) || STRENDS(STR(?a), '1')
    CONTAINS(STR(?a), STR(?b))
    IF(?a < 2, isIRI(?b), ?none)
    COALESCE(?none, LANG(?a), ?b) = 'en'
    BOUND(?a) && !BOUND(?none)
    EXISTS { ?a ?p ?a }
    EXISTS { ?a :next+ ?b }
    EXISTS { ?a (^:next|:name)/:next? ?b }
    EXISTS { ?c ^(:next/:name) ?a }
    EXISTS { ?a !:next ?b }
    EXISTS { ?a :next ?c . ?c :name ?d FILTER (?d = ?b) }
    EXISTS { { ?a :name ?b } UNION { ?b :next ?a } }
    EXISTS { ?a :next ?c OPTIONAL { ?c :name ?d } FILTER (!BOUND(?d)) }
    EXISTS { ?a :next ?c BIND (STR(?c) AS ?d) BIND (?none AS ?e) FILTER (?d > 'urn:ex:a' || BOUND(?e)) }
    EXISTS { ?a :next ?c BIND (1 AS ?b) }
    EXISTS { ?a :next ?c { SELECT $this ?c { ?c :name ?b } } }
    EXISTS { SELECT $this ?a { ?a :next ?c } GROUP BY $this ?a HAVING (COUNT(?c) > 1) }";

/// The results with the screen, after seeing that they are the same without it.
fn compare(shapes: &str, data: &Dataset) -> Vec<ValidationResult> {
    let parsed = try_shapes(shapes).unwrap_or_else(|error| panic!("{error}\n{shapes}"));
    let screened = parsed.validate(data).unwrap();
    let unscreened = parsed.without_screen().validate(data).unwrap();
    assert!(screened == unscreened, "{shapes}");
    screened
}

#[test]
fn each_condition_selects_the_same_nodes_without_the_screen() {
    let values: Vec<_> = VALUES.split(", ").collect();
    let mut turtle = ":a :next :b, _:x . :b :next :b ; :name 'a' .".to_owned();
    for a in &values {
        turtle.extend(values.iter().map(|b| format!("[] :a {a} ; :b {b} .")));
    }
    let data = dataset(&[&turtle]);
    for condition in CONDITIONS.lines() {
        for negation in ["", "!"] {
            let query =
                format!("SELECT $this {{ $this :a ?a ; :b ?b FILTER ({negation}({condition})) }}");
            compare(
                &format!("[] sh:targetSubjectsOf :a ; sh:sparql [ sh:select \"{query}\" ] ."),
                &data,
            );
        }
    }
}

#[test]
fn random_shapes_give_the_same_results_without_the_screen() {
    const SEEDS: u64 = 300;
    let mut with_results = 0;
    for seed in 0..SEEDS {
        let mut random = Generator::new(seed);
        let data = dataset(&[&random.graph(), &random.graph(), &random.graph()]);
        with_results += u64::from(!compare(&random.shapes(), &data).is_empty());
    }
    assert!((SEEDS / 2..SEEDS).contains(&with_results), "{with_results}");
}

#[test]
fn random_rules_give_the_same_results_without_the_screen() {
    const SEEDS: u64 = 150;
    let mut with_inferred = 0;
    for seed in 0..SEEDS {
        let mut random = Generator::new(seed);
        let graphs = [random.graph(), random.graph()];
        let turtle = [random.shapes(), random.rule(), random.rule()].join("\n");
        let shapes = inferring(&turtle, &[Inference::Rules]);
        // Blank nodes get other labels with each parsing.
        let triples = graphs.each_ref().map(|graph| crate::triples(graph));
        let outcome = |shapes: &Shapes| {
            let mut data = offprint_shacl::DatasetBuilder::new();
            for graph in &triples {
                data.start_graph();
                data.extend(graph);
            }
            let data = shapes.infer(data.build()).unwrap();
            let inferred = (triples[0].len()..).map_while(|number| data.triple(0, number));
            let inferred: Vec<_> = inferred.map(oxrdf::TripleRef::into_owned).collect();
            (inferred, shapes.validate(&data).unwrap())
        };
        let screened = outcome(&shapes);
        with_inferred += u64::from(!screened.0.is_empty());
        assert!(screened == outcome(&shapes.without_screen()), "{turtle}");
    }
    assert!(with_inferred > SEEDS / 4, "{with_inferred}");
}
