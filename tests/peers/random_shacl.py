"""Random shapes and data graphs over a small vocabulary, so that they often meet.

They keep clear of the cases in which pySHACL departs from the specification, which
`test_pyshacl.py` lists.
"""

from random import Random

from rdflib import RDF, RDFS, XSD, BNode, Graph, Literal, Namespace

EX = Namespace("urn:ex:")
NODES = [EX.a, EX.b, EX.c, EX.d, BNode("x"), BNode("y")]
PROPERTIES = [EX.p, EX.q, EX.r]
#: The properties whose values are put in order.
MEASURES = [EX.m, EX.n]
CLASSES = [EX.A, EX.B, EX.C]


def typed(datatype, *texts):
    return [Literal(text, datatype=datatype, normalize=False) for text in texts]


NUMBERS = [
    *typed(XSD.integer, "1", "2", "-7", "100000000000000000000"),
    *typed(XSD.int, "2"),
    *typed(XSD.decimal, "1.5"),
    *typed(XSD.double, "2.0E0"),
]
TIMES = typed(XSD.dateTime, "2020-01-01T00:00:00Z", "2020-01-01T02:00:00+03:00")
STRINGS = list(map(Literal, ["", "a", "ab", "Äb c"]))
LITERALS = [
    *NUMBERS + TIMES + STRINGS,
    *typed(XSD.integer, "01", "one"),
    *typed(XSD.byte, "300"),
    *typed(XSD.boolean, "true"),
    *typed(XSD.date, "2020-02-29", "2021-02-29"),
    *typed(EX.unit, "1"),
    *(
        Literal(text, lang=tag)
        for text, tag in [("a", "en"), ("b", "en"), ("a", "en-gb"), ("a", "de")]
    ),
]
NAMEABLE = NODES[:4] + LITERALS
DATATYPES = ["xsd:integer", "xsd:string", "xsd:date", "xsd:byte", "rdf:langString", "ex:unit"]
NODE_KINDS = ["IRI", "Literal", "BlankNode", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral"]
SELECTS = [
    "SELECT $this ?value { $this ex:p ?value . FILTER NOT EXISTS { ?value ex:q $this } }",
    "SELECT $this ?path ?value { $this ?path ?value ."
    " FILTER (?path != ex:q && isIRI(?value) && !isLiteral($this)) }",
    "SELECT $this { OPTIONAL { $this ex:r ?any } FILTER (!bound(?any)) }",
    "SELECT DISTINCT $this ?value { { $this ex:p ?value } UNION { ?value ex:q/ex:r $this } }",
    "SELECT $this (COUNT(?any) AS ?n) { $this ex:p ?any } GROUP BY $this HAVING (COUNT(?any) > 1)",
]
PREFIXES = f"""
@prefix ex: <{EX}> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix rdf: <{RDF}> . @prefix xsd: <{XSD}> .
ex:prefixes sh:declare [ sh:prefix "ex" ; sh:namespace "{EX}"^^xsd:anyURI ] .
"""
FUNCTIONS = """
@prefix arg: <http://arguments.example/> .
ex:size a sh:SPARQLFunction ; sh:prefixes ex:prefixes ; sh:parameter [ sh:path arg:node ] ;
    sh:select "SELECT (COUNT(?any) AS ?count) WHERE { $node ex:p ?any }" .
ex:links a sh:SPARQLFunction ; sh:prefixes ex:prefixes ;
    sh:parameter [ sh:path arg:to ; sh:order 2 ], [ sh:path arg:from ; sh:order 1 ] ;
    sh:ask "ASK { $from ex:p $to }" .
ex:With a sh:SPARQLTargetType ; <http://www.w3.org/2000/01/rdf-schema#subClassOf> sh:Target ;
    sh:parameter [ sh:path arg:property ] ;
    sh:select "SELECT ?this WHERE { ?this $property ?any }" .
"""
CALLS = [
    "SELECT $this WHERE { FILTER (ex:size($this) > 1) }",
    "SELECT $this ?value WHERE { $this ex:r ?value FILTER (!ex:links($this, ?value)) }",
    "SELECT DISTINCT $this ?value WHERE { $this ex:q ?other BIND (ex:size(?other) AS ?value) }",
]
RULE_PATTERNS = [
    "?v {0} $this",
    "$this {0} ?v FILTER NOT EXISTS {{ ?v {1} $this }}",
    "$this {0} ?other BIND (ex:links(?other, $this) AS ?v)",
    "$this {0}/{1} ?v FILTER (ex:size(?v) < 2)",
]


def random_case(seed: int) -> tuple[str, Graph]:
    """Shapes in Turtle, and a data graph."""
    random = Random(seed)
    measures = random.choice([NUMBERS, NUMBERS, TIMES]) + STRINGS
    return str(Shapes(random, measures)), data_graph(random, measures)


def random_rdfs_case(seed: int) -> tuple[str, Graph]:
    """A case whose data has a schema. Only a property without literals has a range."""
    shapes, graph = random_case(seed)
    random = Random(f"schema {seed}")
    pick = random.choice
    for _ in range(random.randint(1, 4)):
        graph.add((pick(NODES), EX.link, pick(NODES)))
    graph.add((EX.link, RDFS.range, pick(CLASSES)))
    for _ in range(random.randint(1, 3)):
        graph.add((pick([*PROPERTIES, EX.link]), RDFS.subPropertyOf, pick(PROPERTIES)))
        graph.add((pick(PROPERTIES + MEASURES), RDFS.domain, pick(CLASSES)))
    return shapes, graph


def random_advanced_case(seed: int) -> tuple[str, Graph]:
    """A case with rules, functions and a target type.

    pySHACL does not go back to the rules of an earlier shape, so none reads what a later one adds.
    It cannot pass a blank node to a function, so the data has none.
    """
    shapes, with_blank_nodes = random_case(seed)
    graph = Graph()
    for triple in with_blank_nodes:
        graph.add(tuple(EX[term] if isinstance(term, BNode) else term for term in triple))
    random = Random(f"rules {seed}")
    pick = random.choice

    def rule(order, reads, predicate, objects=()):
        one, other = pick(reads), pick(reads)
        target = pick([f"sh:targetSubjectsOf {one}", "sh:targetNode ex:a, ex:b"])
        condition = pick(["sh:nodeKind sh:IRI", f"sh:path {other} ; sh:maxCount 1", "sh:name ''"])
        expressions = objects or [
            "sh:this",
            "ex:d",
            f"[ sh:path ( {one} {other} ) ]",
            f"[ sh:union ( sh:this [ sh:path {one} ] ) ]",
            f"[ sh:intersection ( [ sh:path {one} ] [ sh:path [ sh:inversePath {other} ] ] ) ]",
            "[ ex:size ( sh:this ) ]",
        ]
        body = f"a sh:TripleRule ; sh:subject sh:this ; sh:predicate {predicate}"
        body += f" ; sh:object {pick(expressions)}"
        if not objects and random.random() < 0.5:
            body = sparql_rule(f"$this {predicate} ?v", pick(RULE_PATTERNS).format(one, other))
        kind = "Property" if "path" in condition else "Node"
        return f"""ex:R{order} a sh:NodeShape ; {target} ; sh:order {order} ;
            sh:rule [ {body} ; sh:condition ex:If{order} ] .
            ex:If{order} a sh:{kind}Shape ; {condition} ."""

    closure = sparql_rule("$this ex:p ?v", "$this ex:p/ex:p ?v")
    rules = [
        f"ex:R0 a sh:NodeShape ; sh:targetSubjectsOf ex:p ; sh:rule [ {closure} ] ." * pick([0, 1]),
        rule(1, ["ex:p"], "ex:q"),
        rule(2, ["ex:p", "ex:q"], "ex:r"),
        rule(3, ["ex:p", "ex:q", "ex:r"], "rdf:type", [name.n3() for name in CLASSES]),
    ]
    user = f"""ex:User a sh:NodeShape ;
        sh:target [ a ex:With ; arg:property {pick(PROPERTIES).n3()} ] ;
        sh:sparql [ sh:prefixes ex:prefixes ; sh:select "{pick(CALLS)}" ] ."""
    return "\n".join([shapes, FUNCTIONS, *rules, user]), graph


def sparql_rule(template: str, pattern: str) -> str:
    query = f"CONSTRUCT {{ {template} }} WHERE {{ {pattern} }}"
    return f'a sh:SPARQLRule ; sh:prefixes ex:prefixes ; sh:construct "{query}"'


def data_graph(random: Random, measures: list[Literal]) -> Graph:
    graph, pick = Graph(), random.choice
    values = NODES + random.sample(LITERALS, 6)
    for _ in range(random.randint(5, 25)):
        graph.add((pick(NODES), pick(PROPERTIES), pick(values)))
    for _ in range(random.randint(0, 8)):
        graph.add((pick(NODES), pick(MEASURES), pick(measures)))
    for _ in range(random.randint(1, 6)):
        graph.add((pick(NODES), RDF.type, pick(CLASSES)))
    for _ in range(random.randint(0, 2)):
        graph.add((pick(CLASSES), RDFS.subClassOf, pick(CLASSES)))
    return graph


class Shapes:
    """A shapes graph in Turtle, without recursion. Every shape has an IRI."""

    def __init__(self, random: Random, measures: list[Literal]):
        self.random, self.pick, self.measures = random, random.choice, measures
        self.statements = []
        for _ in range(4):
            shape = self.shape(depth=2, has_path=random.random() < 0.6)
            self.statements += [f"{shape} {self.target()} ." for _ in range(random.randint(1, 2))]

    def __str__(self):
        return PREFIXES + "\n".join(self.statements)

    def term(self, terms):
        return self.pick(terms).n3()

    def some(self, make, fewest=1):
        return f"( {' '.join(make() for _ in range(self.random.randint(fewest, 3)))} )"

    def target(self):
        kinds = {
            "Node": NAMEABLE,
            "Class": CLASSES,
            "SubjectsOf": PROPERTIES,
            "ObjectsOf": PROPERTIES,
        }
        kind = self.pick(list(kinds))
        return f"sh:target{kind} {self.term(kinds[kind])}"

    def path(self, depth=2, is_inverted=False):
        kinds = ["inverse", "zeroOrMore", "oneOrMore", "zeroOrOne", "alternative"]
        kinds += [] if is_inverted else ["sequence"]
        match self.pick(kinds) if depth and self.random.random() < 0.45 else None:
            case None:
                return self.term(PROPERTIES)
            case "sequence":
                return self.some(lambda: self.path(depth - 1), fewest=2)
            case "alternative":
                members = self.some(lambda: self.path(depth - 1, is_inverted), fewest=2)
                return f"[ sh:alternativePath {members} ]"
            case kind:
                inner = self.path(depth - 1, is_inverted or kind == "inverse")
                return f"[ sh:{kind}Path {inner} ]"

    def shape(self, depth, has_path):
        index = len(self.statements)
        self.statements.append("")
        makers = self.of_values() | (self.of_paths() if has_path else {})
        path = self.path()
        if has_path and self.random.random() < 0.25:
            path, makers = self.term(MEASURES), self.of_measures()
        parts = [f"a sh:PropertyShape ; sh:path {path}" if has_path else "a sh:NodeShape"]
        if depth and self.random.random() < 0.6:
            parts.append(self.nested(depth - 1, has_path))
        for name in self.random.sample(list(makers), self.random.randint(1, 2)):
            parts.append(f"sh:{name} {makers[name]()}")
        self.statements[index] = f"ex:S{index} {' ; '.join(parts)} ."
        return f"ex:S{index}"

    def of_values(self):
        pick, term = self.pick, self.term
        return {
            "class": lambda: term(CLASSES),
            "datatype": lambda: pick(DATATYPES),
            "nodeKind": lambda: f"sh:{pick(NODE_KINDS)}",
            "minLength": lambda: pick([1, 2, 8]),
            "maxLength": lambda: pick([0, 1, 2, 8]),
            "pattern": lambda: pick(['"^a"', '"[0-9]$"', '"^äB" ; sh:flags "i"', '"^$"']),
            "languageIn": lambda: pick(['( "en" )', '( "de" "en-GB" )']),
            pick(["equals", "disjoint"]): lambda: term(PROPERTIES),
            "hasValue": lambda: term(NAMEABLE),
            "in": lambda: self.some(lambda: term(NAMEABLE)),
            "closed": lambda: f"true ; sh:ignoredProperties ( rdf:type {term(PROPERTIES)} )",
            "sparql": lambda: f'[ sh:prefixes ex:prefixes ; sh:select "{pick(SELECTS)}" ]',
            "severity": lambda: pick(["sh:Warning", "sh:Info"]),
        }

    def of_paths(self):
        return {
            "minCount": lambda: self.random.randint(0, 3),
            "maxCount": lambda: self.random.randint(0, 3),
            "uniqueLang": lambda: "true",
        }

    def of_measures(self):
        bounds = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"]
        return {
            self.pick(bounds): lambda: self.term(self.measures),
            self.pick(["lessThan", "lessThanOrEquals"]): lambda: self.term(MEASURES),
        }

    def nested(self, depth, has_path):
        def member():
            return self.shape(depth, has_path=self.random.random() < 0.4)

        kinds = ["and", "or", "xone", "not", "node", "property"] + ["qualified"] * 2 * has_path
        match self.pick(kinds):
            case "not":
                return f"sh:not {member()}"
            case "node":
                return f"sh:node {self.shape(depth, has_path=False)}"
            case "property":
                return f"sh:property {self.shape(depth, True)}, {self.shape(depth, True)}"
            case "qualified":
                count = f"sh:qualified{self.pick(['Min', 'Max'])}Count {self.random.randint(0, 2)}"
                disjoint = f"sh:qualifiedValueShapesDisjoint {self.pick(['true', 'false'])}"
                return f"sh:qualifiedValueShape {member()} ; {count} ; {disjoint}"
            case kind:
                return f"sh:{kind} {self.some(member)}"
