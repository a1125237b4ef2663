//! The screen in front of the evaluator hides no solution.

use crate::{dataset, try_shapes};

const VALUES: &str = ":a, :b, _:x, '', 'a', 'ab', 'é', 'en', '*', 'a'@en, 'a'@en-gb, 'b'@eng, 1, 01, 2, 1.0, \
    true, 'NaN'^^xsd:double, '1'^^xsd:int, 'x'^^xsd:integer, 'a'^^:t, 100000000000000000000";

/// Conditions on `?a` and `?b`. `?none` is never bound.
const CONDITIONS: &str = "?a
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

#[test]
fn a_condition_selects_the_same_nodes_when_the_screen_cannot_read_it() {
    let values: Vec<_> = VALUES.split(", ").collect();
    let pairs = values
        .iter()
        .flat_map(|a| values.iter().map(move |b| format!("[] :a {a} ; :b {b} .")));
    let links = ":a :next :b, _:x . :b :next :b ; :name 'a' .".to_owned();
    let data = dataset(&[&pairs.chain([links]).collect::<String>()]);
    let selected = |condition: String| {
        let query = format!("SELECT $this {{ $this :a ?a ; :b ?b FILTER ({condition}) }}");
        let shapes = format!("[] sh:targetSubjectsOf :a ; sh:sparql [ sh:select \"{query}\" ] .");
        let results = try_shapes(&shapes).unwrap().validate(&data).unwrap();
        results
            .into_iter()
            .map(|result| result.focus)
            .collect::<Vec<_>>()
    };
    for condition in CONDITIONS
        .lines()
        .flat_map(|c| [c.to_owned(), format!("!({c})")])
    {
        let hidden = selected(format!("IF(RAND() < 2, {condition}, false)"));
        assert!(selected(condition.clone()) == hidden, "{condition}");
    }
}
