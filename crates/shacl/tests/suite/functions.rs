//! Functions, target types and `sh:expression`, of SHACL's advanced features.

use offprint_shacl::Scope;

use crate::{failing, messages, try_shapes};

pub(crate) const FUNCTIONS: &str = "
    :minus a sh:SPARQLFunction ; sh:parameter [ sh:path :b ; sh:order 1 ], [ sh:path :a ; sh:order 2 ] ;
        sh:select 'SELECT ($b - $a AS ?difference) {}' .
    :size sh:parameter [ sh:path :node ] ; sh:select 'SELECT (COUNT(?v) AS ?n) { $node :p ?v }' .
    :largest sh:parameter [ sh:path :node ] ; sh:select 'SELECT ?v { $node :p ?v } ORDER BY DESC(?v)' .
    :has sh:parameter [ sh:path :node ], [ sh:path :value ; sh:optional true ] ;
        sh:ask 'ASK { $node :p $value }' .
    :spread sh:parameter [ sh:path :node ] ; sh:select '''SELECT (:minus(:largest($node), ?least) AS ?d)
        { { SELECT (MIN(?v) AS ?least) { $node :p ?v } } }''' .
    :loop sh:parameter [ sh:path :x ] ; sh:select 'SELECT (:loop($x) AS ?y) {}' .
    :script sh:parameter [ sh:path :x ] ; sh:jsFunctionName 'script' .";

const DATA: &str = ":a a :C ; :p 1, 5 . :b a :C ; :p 03 . :c a :C .";

fn with_query(pattern: &str) -> String {
    format!(
        "{FUNCTIONS} [] sh:targetClass :C ; sh:sparql [ sh:select '''SELECT $this {pattern}''' ] ."
    )
}

#[test]
fn a_function_is_evaluated_wherever_it_is_called() {
    for (pattern, expected) in [
        ("{ $this :p ?v FILTER (:minus(?v, 1) = 2) }", "b"),
        ("{ FILTER (:size($this) = 0) }", "c"),
        ("{ FILTER (:size($this) = :minus(:size(:a), 1)) }", "b"),
        ("{ BIND (:largest($this) AS ?v) FILTER (?v = 5) }", "a"),
        ("{ BIND (:largest($this) AS ?v) FILTER (!BOUND(?v)) }", "c"),
        ("{ FILTER (STR(:largest($this)) = '03') }", "b"),
        (
            "{ FILTER (COALESCE(:size(?unbound), 'error') = 'error') }",
            "a b c",
        ),
        ("{ FILTER (:has($this)) }", "a b"),
        ("{ FILTER (!:has($this, 5)) }", "b c"),
        ("{ FILTER (:spread($this) = 4) }", "a"),
        (
            "{ FILTER NOT EXISTS { ?node a :C FILTER (:size(?node) > :size($this)) } }",
            "a",
        ),
        (
            "{ OPTIONAL { $this :p ?v FILTER (:minus(?v, 1) = 0) } FILTER (!BOUND(?v)) }",
            "b c",
        ),
        (
            "{ $this :p ?v } GROUP BY $this HAVING (SUM(:minus(?v, 1)) = :minus(5, 1))",
            "a",
        ),
    ] {
        assert_eq!(
            failing(&with_query(pattern), DATA).join(" "),
            expected,
            "{pattern}"
        );
    }
}

#[test]
fn a_function_works_in_nested_shapes_and_in_targets() {
    let shapes = format!(
        "{FUNCTIONS} [] sh:target [ sh:select 'SELECT ?this {{ ?this a :C FILTER (:has(?this)) }}' ] ;
            sh:not [ sh:sparql [ sh:select 'SELECT $this {{ FILTER (:size($this) = 2) }}' ] ] ."
    );
    assert_eq!(failing(&shapes, DATA), ["b"]);
}

#[test]
fn a_call_that_cannot_be_made_is_refused() {
    let many = [":size($this)"; 65].join(" + ");
    for (call, words) in [
        (":minus(1)", "does not fit its parameters (?b, ?a)"),
        (":size(1, 2)", "does not fit"),
        (":loop(1)", "is recursive"),
        (":script(1)", "calls the function :script"),
        (&many, "may make 64"),
    ] {
        let error = try_shapes(&with_query(&format!("{{ FILTER ({call}) }}"))).unwrap_err();
        assert!(error.message.contains(words), "{call}: {error}");
    }
}

#[test]
fn a_query_with_a_function_is_marked_as_not_portable() {
    let shapes = try_shapes(&with_query("{ FILTER (:has($this)) }")).unwrap();
    let queries = shapes.queries(Scope::DefaultGraph);
    assert!(queries[0].limitation().unwrap().contains("function"));
}

#[test]
fn a_target_type_takes_arguments() {
    let kind = ":With a sh:SPARQLTargetType ;
        sh:parameter [ sh:path :property ], [ sh:path :value ; sh:optional true ] ;
        sh:select 'SELECT ?this { ?this $property $value }' .";
    let shapes =
        |arguments| format!("{kind} [] sh:target [ a :With ; {arguments} ] ; sh:class :D .");
    assert_eq!(failing(&shapes(":property :p"), DATA), ["a", "b"]);
    assert_eq!(failing(&shapes(":property :p ; :value 5"), DATA), ["a"]);
    let error = try_shapes(&shapes(":value 5")).unwrap_err();
    assert!(
        error.message.ends_with("needs a value for :property"),
        "{error}"
    );
}

#[test]
fn an_expression_must_give_true_and_nothing_else() {
    let shapes =
        |expression| format!("{FUNCTIONS} [] sh:targetClass :C ; sh:expression {expression} .");
    for (expression, expected) in [
        ("true", ""),
        ("[ :has ( sh:this 5 ) ]", "b c"),
        ("[ :has ( :a [ sh:path :p ] ) ]", "b"),
        ("[ sh:union ( true [ sh:path :p ] ) ]", "a b"),
        ("[ sh:path :none ]", "a b c"),
        ("[ sh:sparqlExpr '$this != :b' ]", "b"),
    ] {
        assert_eq!(
            failing(&shapes(expression), DATA).join(" "),
            expected,
            "{expression}"
        );
    }
    assert_eq!(
        messages(&shapes("[ sh:message 'Empty' ; :has ( sh:this ) ]"), DATA),
        ["Empty"]
    );
}
