//! RDFS entailment, and the rules of SHACL's advanced features.

use offprint_shacl::{Dataset, Inference, RuleLimit, Shapes, ValidationError, ValidationResult};

use crate::functions::FUNCTIONS;
use crate::{PREFIXES, dataset, triples, try_shapes};

pub(crate) fn inferring(turtle: &str, inference: &[Inference]) -> Shapes {
    Shapes::with_inference(triples(turtle).into_iter().collect(), PREFIXES, inference)
        .unwrap_or_else(|error| panic!("{error}\n{turtle}"))
}

/// The triples that a graph has beyond the stated ones, sorted.
fn added(shapes: &Shapes, data: &Dataset, graph: usize, stated: &str) -> Vec<String> {
    let inferred = (triples(stated).len()..).map_while(|number| data.triple(graph, number));
    let terms = inferred
        .map(|t| [t.subject.into(), t.predicate.into(), t.object].map(|term| shapes.name(term)));
    let mut lines: Vec<_> = terms.map(|terms| terms.join(" ")).collect();
    lines.sort();
    lines
}

fn by_rules(shapes: &str, data: &str) -> String {
    let [screened, unscreened] = [std::convert::identity, Shapes::without_screen].map(|variant| {
        let shapes = variant(inferring(shapes, &[Inference::Rules]));
        added(&shapes, &shapes.infer(dataset(&[data])).unwrap(), 0, data).join(" . ")
    });
    assert_eq!(screened, unscreened);
    screened
}

/// What RDFS adds, without what it says of every node and property.
fn by_rdfs(data: &str) -> String {
    let shapes = inferring("", &[Inference::Rdfs]);
    let mut lines = added(&shapes, &shapes.infer(dataset(&[data])).unwrap(), 0, data);
    lines.retain(|line| {
        let terms: Vec<_> = line.split(' ').collect();
        terms[0] != terms[2] && !["rdfs:Resource", "rdf:Property"].contains(&terms[2])
    });
    lines.join(" . ")
}

fn results(shapes: &Shapes, graphs: &[&str]) -> Vec<ValidationResult> {
    shapes
        .validate(&shapes.infer(dataset(graphs)).unwrap())
        .unwrap()
}

fn sparql_rule(query: &str) -> String {
    format!("[] sh:targetClass :C ; sh:rule [ sh:construct '''{query}''' ] .")
}

#[test]
fn rdfs_follows_the_schema() {
    for (data, expected) in [
        (
            ":p rdfs:domain :A ; rdfs:range :B . :x :p :y, 1 .",
            ":x rdf:type :A . :y rdf:type :B",
        ),
        (
            ":x a :A . :A rdfs:subClassOf :B . :B rdfs:subClassOf :C .",
            ":A rdfs:subClassOf :C . :x rdf:type :B . :x rdf:type :C",
        ),
        (
            ":x :p 1 . :p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :p ; rdfs:domain :A .",
            ":x :q 1 . :x rdf:type :A",
        ),
        (
            ":x a :A . :A :kindOf :B . :kindOf rdfs:subPropertyOf rdfs:subClassOf .",
            ":A rdfs:subClassOf :B . :x rdf:type :B",
        ),
        (
            ":x :p :y . :p a rdfs:ContainerMembershipProperty .",
            ":p rdfs:subPropertyOf rdfs:member . :x rdfs:member :y",
        ),
    ] {
        assert_eq!(by_rdfs(data), expected, "{data}");
    }
}

#[test]
fn each_graph_has_its_own_inferences() {
    let shapes =
        "[] sh:targetClass :A ; sh:rule [ sh:subject sh:this ; sh:predicate :q ; sh:object 1 ] ;
        sh:property [ sh:path :q ; sh:maxCount 0 ] .";
    let graphs = [
        ":x :p 1 .",
        ":p rdfs:domain :A . :y :p 1 .",
        "",
        ":z :p 1 . :w a :A .",
    ];
    let found = results(&inferring(shapes, Inference::ALL), &graphs);
    let found: Vec<_> = (found.iter())
        .map(|result| (result.graph, result.focus.to_string(), result.focus_triple))
        .collect();
    assert_eq!(
        found,
        [
            (1, "<urn:ex:y>".into(), Some(1)),
            (3, "<urn:ex:w>".into(), Some(1))
        ]
    );
}

#[test]
fn a_result_about_an_inferred_triple_points_at_a_stated_one() {
    let shapes = "[] sh:targetNode :x ; sh:property [ sh:path :q ; sh:nodeKind sh:IRI ] ;
        sh:rule [ sh:subject sh:this ; sh:predicate :q ; sh:object [ sh:union ( 3 [ sh:path :r ] ) ] ] .";
    let data = ":p rdfs:subPropertyOf :q . :x :q 0 ; :p 1 ; :r 2 .";
    let found = results(&inferring(shapes, Inference::ALL), &[data]);
    let places: Vec<_> = found
        .iter()
        .map(|result| (result.triple, result.is_inferred))
        .collect();
    assert_eq!(
        places,
        [
            (Some(1), false),
            (None, true),
            (Some(2), true),
            (Some(3), true)
        ]
    );
}

#[test]
fn a_triple_rule_takes_node_expressions() {
    let data = ":a a :C ; :p 1, 5 ; :q :b, :c . :b a :D ; :p 5, 7 .";
    for (object, expected) in [
        ("sh:this", ":a"),
        ("'01'^^xsd:int", "\"01\"^^xsd:int"),
        ("[ sh:path ( :q :p ) ]", "5 7"),
        ("[ sh:path :p ; sh:nodes :b ]", "5 7"),
        (
            "[ sh:filterShape [ sh:class :D ] ; sh:nodes [ sh:path :q ] ]",
            ":b",
        ),
        (
            "[ sh:filterShape [ sh:path [ sh:inversePath :p ] ; sh:minCount 2 ] ; sh:nodes [ sh:path :p ] ]",
            "5",
        ),
        ("[ sh:union ( sh:this [ sh:path :p ] ) ]", "1 5 :a"),
        (
            "[ sh:intersection ( [ sh:path :p ] [ sh:path ( :q :p ) ] ) ]",
            "5",
        ),
        (
            "[ :minus ( [ sh:path :p ] [ :size ( sh:this ) ] ) ]",
            "-1 3",
        ),
        ("[ :has ( sh:this [ sh:path :none ] ) ]", "true"),
        ("[ :minus ( 1 [ sh:path :none ] ) ]", ""),
        (
            "[ sh:select 'SELECT ?v { $this :p ?v FILTER (?v > 1) }' ]",
            "5",
        ),
    ] {
        let rule = format!("sh:subject sh:this ; sh:predicate :r ; sh:object {object}");
        let shapes = format!("{FUNCTIONS} [] sh:targetClass :C ; sh:rule [ {rule} ] .");
        let objects = by_rules(&shapes, data)
            .replace(":a :r ", "")
            .replace(" . ", " ");
        assert_eq!(objects, expected, "{object}");
    }
}

#[test]
fn a_sparql_rule_may_use_all_of_sparql() {
    let data = ":a a :C ; :p 1, 2 . :b a :C ; :p 2 ; :q 2 . :c :p 1 .";
    for (query, expected) in [
        (
            "CONSTRUCT { $this :r ?v . ?v :r $this . $this :s ?unbound } { $this :q ?v }",
            ":b :r 2",
        ),
        (
            "CONSTRUCT { $this :r ?v } { VALUES ?v { 1 3 } $this :p ?v }",
            ":a :r 1",
        ),
        (
            "CONSTRUCT { $this :r ?v } { $this :p ?v MINUS { $this :q ?v } }",
            ":a :r 1 . :a :r 2",
        ),
        (
            "CONSTRUCT { $this :r ?n } { { SELECT (COUNT(*) AS ?n) { $this :p [] } } }",
            ":a :r 2 . :b :r 1",
        ),
        (
            "CONSTRUCT { $this :r ?n } { { SELECT (COUNT(*) AS ?n) { ?s :p 1 } } }",
            ":a :r 2 . :b :r 2",
        ),
        ("CONSTRUCT { ?s :r 1 } { ?s :p 1 }", ":a :r 1 . :c :r 1"),
    ] {
        assert_eq!(by_rules(&sparql_rule(query), data), expected, "{query}");
    }
}

#[test]
fn conditions_and_order_decide_what_a_rule_sees() {
    let rule = |object, order| {
        format!(
            "[ sh:order {order} ; sh:condition [ sh:path :r ; sh:maxCount 0 ], [ sh:class :C ] ;
                sh:subject sh:this ; sh:predicate :r ; sh:object {object} ]"
        )
    };
    let of_rules = format!(
        ":S sh:targetNode :a, :b ; sh:rule {}, {} .",
        rule(1, "10"),
        rule(2, "9.5")
    );
    assert_eq!(by_rules(&of_rules, ":a a :C ."), ":a :r 2");
    let of_shapes = format!(
        ":S sh:targetNode :a ; sh:order 2 ; sh:rule {} . :T sh:targetNode :a ; sh:order 1 ; sh:rule {} .",
        rule(1, "0"),
        rule(2, "5")
    );
    assert_eq!(by_rules(&of_shapes, ":a a :C ."), ":a :r 2");
}

#[test]
fn what_is_deactivated_infers_nothing() {
    let rule = "sh:subject sh:this ; sh:predicate :r ; sh:object 1";
    let shapes = format!(
        ":S sh:targetNode :a ; sh:deactivated true ; sh:rule [ {rule} ] .
         :T sh:targetNode :a ; sh:rule [ sh:deactivated true ; {rule} ] ."
    );
    assert_eq!(by_rules(&shapes, ""), "");
    assert_eq!(inferring(&shapes, &[Inference::Rules]).warnings(), []);
}

#[test]
fn the_values_of_a_property_shape_are_a_rule() {
    let shapes = "[] sh:targetClass :C ; sh:property [ sh:path :r ; sh:values [ sh:path :p ] ] .";
    assert_eq!(by_rules(shapes, ":a a :C ; :p 1 . :b :p 2 ."), ":a :r 1");
}

#[test]
fn rules_run_until_nothing_is_new() {
    let shapes = sparql_rule("CONSTRUCT { ?next a :C } { $this :next ?next }");
    assert_eq!(
        by_rules(
            &shapes,
            ":c :next :d . :b :next :c . :a a :C ; :next :b . :d :next :a ."
        ),
        ":b rdf:type :C . :c rdf:type :C . :d rdf:type :C"
    );
}

#[test]
fn a_rule_that_makes_nodes_uses_each_solution_once() {
    for query in [
        "CONSTRUCT { $this :r [ :v ?v ] } { $this :p ?v }",
        "CONSTRUCT { $this :r ?new . ?new :v ?v } { $this :p ?v BIND (UUID() AS ?new) }",
    ] {
        let added = by_rules_once(
            &sparql_rule(query),
            ":a a :C ; :p 1, 2 . _:inferred1 :p 3 .",
        );
        assert_eq!(added.len(), 4, "{added:?}");
        assert!(added.iter().all(|triple| !triple.contains("_:inferred1")));
    }
}

fn by_rules_once(shapes: &str, data: &str) -> Vec<String> {
    let shapes = inferring(shapes, &[Inference::Rules]);
    added(&shapes, &shapes.infer(dataset(&[data])).unwrap(), 0, data)
}

#[test]
fn rules_that_never_end_reach_a_limit() {
    let limit = |next: &str, start: &str| {
        let query =
            format!("CONSTRUCT {{ $this :p ?next }} {{ $this :p ?v BIND ({next} AS ?next) }}");
        let shapes = inferring(&sparql_rule(&query), &[Inference::Rules]);
        match shapes.infer(dataset(&[&format!(":a a :C ; :p {start} .")])) {
            Err(ValidationError::EndlessRules { limit, .. }) => limit,
            other => panic!("{:?}", other.err()),
        }
    };
    assert_eq!(limit("?v + 1", "1"), RuleLimit::Rounds(100));
    assert_eq!(
        limit("CONCAT(?v, ?v)", "'a'"),
        RuleLimit::Triples(1_000_040)
    );
}

#[test]
fn rules_are_skipped_with_one_warning_and_not_even_read() {
    let shapes = ":S sh:targetNode :a ; sh:entailment sh:Rules ;
        sh:rule [ sh:construct 'faulty' ], [ a sh:JSRule ] .";
    let warnings = try_shapes(shapes).unwrap().warnings().to_vec();
    assert_eq!(warnings.len(), 1);
    assert!(
        warnings[0]
            .message
            .starts_with("the shapes have 2 rules, which are skipped")
    );
    let graph = triples(shapes).into_iter().collect();
    assert!(Shapes::with_inference(graph, PREFIXES, &[Inference::Rules]).is_err());
}

#[test]
fn shapes_that_ask_for_rdfs_are_refused_without_it() {
    let shapes = ":g sh:entailment <http://www.w3.org/ns/entailment/RDFS> .";
    assert!(
        try_shapes(shapes)
            .unwrap_err()
            .message
            .ends_with("add --infer rdfs")
    );
    assert_eq!(inferring(shapes, &[Inference::Rdfs]).warnings(), []);
}
