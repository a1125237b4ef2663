//! Random shapes and data, as Turtle, over a few terms so that they often meet.

use crate::screen::{CONDITIONS, VALUES};

const NODES: [&str; 4] = [":a", ":b", ":c", "_:x"];
const PROPERTIES: [&str; 4] = [":a", ":b", ":next", ":name"];
const TARGETS: [&str; 5] = [
    "sh:targetWhere [ sh:path :b ; sh:minCount 1 ]",
    "sh:targetClass :C",
    "sh:targetNode :a, :nowhere, 1",
    "sh:targetSubjectsOf :a",
    "sh:targetObjectsOf :next",
];

const FUNCTION: &str = "
    :other sh:parameter [ sh:path :node ] ; sh:select 'SELECT ?s { ?s :next $node } ORDER BY STR(?s)' .";

pub(crate) struct Generator(fastrand::Rng);

impl Generator {
    pub(crate) fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub(crate) fn graph(&mut self) -> String {
        let mut triples = vec![":D rdfs:subClassOf :C .".to_owned()];
        for _ in 0..self.0.usize(4..24) {
            let subject = self.pick(&NODES);
            triples.push(match self.0.u8(..6) {
                5 => format!("{subject} :next ({} {}) .", self.value(), self.value()),
                0 => format!("{subject} a {} .", self.pick(&[":C", ":D"])),
                1 | 2 => format!(
                    "{subject} {} {} .",
                    self.pick(&PROPERTIES),
                    self.pick(&NODES)
                ),
                _ => format!("{subject} {} {} .", self.pick(&PROPERTIES), self.value()),
            });
        }
        triples.join("\n")
    }

    /// Two shapes with targets, which may refer to each other and to themselves.
    pub(crate) fn shapes(&mut self) -> String {
        let shapes = [":S", ":T"]
            .map(|name| format!("{name} {} ; {} .", self.pick(&TARGETS), self.shape(2)));
        shapes.join("\n") + FUNCTION
    }

    /// A rule of the shape `:S`, with a condition and perhaps a function.
    pub(crate) fn rule(&mut self) -> String {
        let property = self.pick(&PROPERTIES);
        let body = match self.0.u8(..3) {
            0 => format!("sh:construct \"CONSTRUCT {{ $this {property} ?b }} {{ {} }}\"", self.query_pattern()),
            1 => format!("sh:subject sh:this ; sh:predicate {property} ; sh:object [ sh:path {} ]", self.path(2)),
            _ => format!(
                "sh:subject [ sh:filterShape :T ; sh:nodes [ sh:path :next ] ] ; sh:predicate {property} ;
                 sh:object [ :other ( sh:this ) ]"
            ),
        };
        format!(
            ":S sh:rule [ sh:condition [ {} ] ; {body} ] .",
            self.shape(1)
        )
    }

    fn shape(&mut self, depth: u8) -> String {
        if self.0.u8(..3) == 0 {
            return self.node_constraint(depth);
        }
        format!(
            "sh:property [ sh:path {} ; {} ]",
            self.path(2),
            self.property_constraint(depth)
        )
    }

    fn property_constraint(&mut self, depth: u8) -> String {
        let count = self.0.u8(..3);
        match self.0.u8(..12) {
            0 => format!("sh:minCount {count}"),
            1 => format!("sh:maxCount {count}"),
            2 => "sh:uniqueLang true".to_owned(),
            3 => format!("sh:lessThan {}", self.pick(&PROPERTIES)),
            4 if depth > 0 => format!(
                "sh:qualifiedValueShape [ {} ] ; sh:qualified{}Count {count}",
                self.shape(depth - 1),
                self.pick(&["Min", "Max"])
            ),
            _ => self.node_constraint(depth),
        }
    }

    fn node_constraint(&mut self, depth: u8) -> String {
        if self.0.u8(..4) == 0 {
            return self.newer_constraint();
        }
        match self.0.u8(..if depth == 0 { 12 } else { 17 }) {
            0 => format!("sh:class {}", self.pick(&[":C", ":D"])),
            1 => format!(
                "sh:datatype {}",
                self.pick(&["xsd:string", "xsd:integer", "xsd:int", "rdf:langString"])
            ),
            2 => format!(
                "sh:nodeKind sh:{}",
                self.pick(&["IRI", "Literal", "BlankNodeOrIRI"])
            ),
            3 => format!(
                "sh:{} {}",
                self.pick(&["minInclusive", "maxExclusive"]),
                self.pick(&["1", "1.5", "'a'"])
            ),
            4 => format!("sh:{}Length 1", self.pick(&["min", "max"])),
            5 => format!("sh:pattern '{}'", self.pick(&["^a", "b$", "1"])),
            6 => "sh:languageIn ('en')".to_owned(),
            7 => format!("sh:in ({} {} :c)", self.value(), self.value()),
            8 => format!("sh:hasValue {}", self.value()),
            9 => format!(
                "sh:{} {}",
                self.pick(&["equals", "disjoint"]),
                self.pick(&PROPERTIES)
            ),
            10 => "sh:closed true ; sh:ignoredProperties (rdf:type :a :next)".to_owned(),
            11 => self.sparql_constraint(),
            12 => format!("sh:node {}", self.pick(&[":S", ":T"])),
            13 => format!("sh:not [ {} ]", self.shape(depth - 1)),
            _ => format!(
                "sh:{} ([ {} ] [ {} ])",
                self.pick(&["and", "or", "xone"]),
                self.shape(depth - 1),
                self.shape(depth - 1)
            ),
        }
    }

    /// A constraint of SHACL 1.2, or of the advanced features.
    fn newer_constraint(&mut self) -> String {
        match self.0.u8(..8) {
            0 => format!("sh:{}ListLength {}", self.pick(&["min", "max"]), self.0.u8(..4)),
            1 => format!("sh:{} [ {} ]", self.pick(&["memberShape", "someValue"]), self.shape(0)),
            2 => format!("sh:{} {}", self.pick(&["subsetOf", "equals", "disjoint"]), self.path(2)),
            3 => format!("sh:uniqueValuesFor ({} {})", self.pick(&PROPERTIES), self.pick(&PROPERTIES)),
            4 => format!("sh:{} (:C :b)", self.pick(&["class", "rootClass"])),
            5 => format!("sh:{} true", self.pick(&["uniqueMembers", "singleLine"])),
            6 => r"sh:pattern '^(.)\\1*$'".to_owned(),
            _ => "sh:sparql [ sh:select 'SELECT $this { $this :a ?a FILTER (:other(?a) != $this) }' ]".to_owned(),
        }
    }

    fn sparql_constraint(&mut self) -> String {
        format!(
            "sh:sparql [ sh:select \"SELECT $this {{ {} }}\" ]",
            self.query_pattern()
        )
    }

    fn query_pattern(&mut self) -> String {
        let conditions: Vec<_> = CONDITIONS.lines().collect();
        let first = self.pick(&conditions);
        let operator = self.pick(&["&&", "||", "&& !", "|| !"]);
        let second = self.pick(&conditions);
        let filter = format!("FILTER (({first}) {operator} ({second}))");
        format!("$this :a ?a ; :b ?b {filter}")
    }

    fn path(&mut self, depth: u8) -> String {
        match self.0.u8(..if depth == 0 { 1 } else { 8 }) {
            0..4 => self.pick(&PROPERTIES).to_owned(),
            4 => format!("({} {})", self.path(depth - 1), self.path(depth - 1)),
            5 => format!(
                "[ sh:alternativePath ({} {}) ]",
                self.path(depth - 1),
                self.path(depth - 1)
            ),
            _ => {
                let kind = self.pick(&["inverse", "zeroOrMore", "oneOrMore", "zeroOrOne"]);
                format!("[ sh:{kind}Path {} ]", self.path(depth - 1))
            }
        }
    }

    fn value(&mut self) -> &'static str {
        self.pick(&VALUES.split(", ").collect::<Vec<_>>())
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.0.usize(..options.len())]
    }
}
