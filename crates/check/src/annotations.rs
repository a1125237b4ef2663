//! What a shapes graph says beyond its constraints: rule ids, explanations, help and fixes.

use offprint_model::{Rule, Severity};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{Graph, LiteralRef, NamedNodeRef, NamedOrBlankNodeRef, TermRef};

macro_rules! terms {
    ($ns:literal: $($name:ident = $local:literal),+) => {
        $(pub(crate) const $name: NamedNodeRef<'_> =
            NamedNodeRef::new_unchecked(concat!($ns, $local));)+
    };
}

terms!("urn:offprint:shapes:":
    RULE = "rule", LIKE = "like", HELP = "help", FIX = "fix", PROPERTY = "property");
terms!("http://www.w3.org/ns/shacl#":
    DESCRIPTION = "description", MESSAGE = "message", NAME = "name", NODE = "node", PATH = "path",
    SEVERITY = "severity", SPARQL = "sparql", SH_PROPERTY = "property",
    TARGET_CLASS = "targetClass", IN = "in", OR = "or", IGNORED_PROPERTIES = "ignoredProperties");

/// A resource under this namespace is a rule, and the rest of its IRI is the rule's id.
const RULES: &str = "urn:offprint:rule:";

/// The annotations of one constraint.
pub(crate) struct Annotations<'a> {
    graph: &'a Graph,
    shape: NamedOrBlankNodeRef<'a>,
    rule: Option<NamedOrBlankNodeRef<'a>>,
    /// The nodes that may carry an annotation, the most specific first.
    nodes: Vec<NamedOrBlankNodeRef<'a>>,
}

impl<'a> Annotations<'a> {
    pub(crate) fn of(
        graph: &'a Graph,
        shape: NamedOrBlankNodeRef<'a>,
        constraint: Option<NamedOrBlankNodeRef<'a>>,
    ) -> Self {
        let linked = |node, link| {
            graph
                .object_for_subject_predicate(node, link)
                .and_then(subject)
        };
        let candidates = [linked(shape, RULE), Some(shape), linked(shape, NODE)];
        let rule = candidates
            .into_iter()
            .flatten()
            .find(|node| rule_id(*node).is_some());
        let mut nodes: Vec<_> = constraint.into_iter().chain([shape]).collect();
        if let Some(rule) = rule {
            nodes.push(rule);
            nodes.extend(
                [LIKE, NODE]
                    .into_iter()
                    .filter_map(|link| linked(rule, link)),
            );
        }
        Self {
            graph,
            shape,
            rule,
            nodes,
        }
    }

    /// The first text that the nodes give for a property, in English if there is a choice.
    pub(crate) fn text(&self, property: NamedNodeRef<'_>) -> Option<&'a str> {
        self.nodes
            .iter()
            .find_map(|node| text(self.graph, *node, property))
    }

    pub(crate) fn iri(&self, property: NamedNodeRef<'_>) -> Option<&'a str> {
        self.nodes
            .iter()
            .find_map(|node| iri(self.graph, *node, property))
    }

    /// The members of a list that the shape has, or else the first alternative of its `sh:or`.
    pub(crate) fn list(&self, property: NamedNodeRef<'_>) -> impl Iterator<Item = TermRef<'a>> {
        // A list that is not validated may go round in a circle.
        let (graph, most) = (self.graph, self.graph.len());
        let linked = move |node, link| {
            let object = graph.object_for_subject_predicate(node, link);
            object.and_then(subject)
        };
        let of_alternative = || linked(linked(linked(self.shape, OR)?, rdf::FIRST)?, property);
        let first = linked(self.shape, property).or_else(of_alternative);
        let rest = move |cell: &NamedOrBlankNodeRef<'a>| {
            subject(graph.object_for_subject_predicate(*cell, rdf::REST)?)
        };
        let cells = std::iter::successors(first, rest).take(most);
        cells.filter_map(move |cell| graph.object_for_subject_predicate(cell, rdf::FIRST))
    }

    /// The id that the shapes give the rule, if they give one.
    pub(crate) fn given_id(&self) -> Option<&'a str> {
        self.rule
            .and_then(rule_id)
            .or_else(|| text(self.graph, self.shape, RULE))
    }

    /// The id of the rule. Where the shapes give none, it is made of the name of the nearest
    /// shape that has one and that of the constraint component, as in `PersonShape/min-count`.
    pub(crate) fn id(&self, component: &str) -> String {
        if let Some(id) = self.given_id() {
            return id.to_owned();
        }
        let parent = || {
            self.graph
                .subject_for_predicate_object(SH_PROPERTY, self.shape)
        };
        let mut id = match Some(self.shape)
            .filter(NamedOrBlankNodeRef::is_named_node)
            .or_else(parent)
        {
            Some(NamedOrBlankNodeRef::NamedNode(shape)) => local_name(shape.as_str()).to_owned(),
            _ => "shacl".to_owned(),
        };
        id.push('/');
        let mut after_lower_case = false;
        for letter in local_name(component)
            .trim_end_matches("ConstraintComponent")
            .chars()
        {
            id.extend((after_lower_case && letter.is_uppercase()).then_some('-'));
            id.extend(letter.to_lowercase());
            after_lower_case = letter.is_lowercase();
        }
        id
    }

    /// The rule, as the manual presents it, with the severity of this one shape.
    pub(crate) fn rule(&self, id: String) -> Rule {
        let mut rule = Rule::new("", severity(iri(self.graph, self.shape, SEVERITY)), "", "");
        let shared = || {
            let constraints = self.graph.objects_for_subject_predicate(self.rule?, SPARQL);
            constraints
                .filter_map(subject)
                .find(|c| text(self.graph, *c, rdfs::LABEL).is_some())
        };
        let said = |property| {
            self.text(property)
                .or_else(|| text(self.graph, shared()?, property))
        };
        let summary = said(rdfs::LABEL).or_else(|| self.text(NAME));
        rule.summary = summary.unwrap_or(&id).to_owned().into();
        rule.explanation = said(rdfs::COMMENT).unwrap_or_default().to_owned().into();
        rule.id = id.into();
        rule
    }
}

/// The grade of a SHACL severity. One that SHACL does not define is an error.
pub(crate) fn severity(iri: Option<&str>) -> Severity {
    match iri.and_then(|iri| iri.strip_prefix("http://www.w3.org/ns/shacl#")) {
        Some("Warning") => Severity::Warning,
        Some("Info" | "Debug" | "Trace") => Severity::Note,
        _ => Severity::Error,
    }
}

pub(crate) fn local_name(iri: &str) -> &str {
    iri.trim_end_matches(['/', '#'])
        .rsplit(['/', '#', ':'])
        .next()
        .unwrap_or(iri)
}

pub(crate) fn subject(term: TermRef<'_>) -> Option<NamedOrBlankNodeRef<'_>> {
    match term {
        TermRef::NamedNode(node) => Some(node.into()),
        TermRef::BlankNode(node) => Some(node.into()),
        _ => None,
    }
}

pub(crate) fn iri<'a>(
    graph: &'a Graph,
    node: NamedOrBlankNodeRef<'_>,
    property: NamedNodeRef<'_>,
) -> Option<&'a str> {
    match graph.object_for_subject_predicate(node, property)? {
        TermRef::NamedNode(iri) => Some(iri.as_str()),
        _ => None,
    }
}

pub(crate) fn text<'a>(
    graph: &'a Graph,
    node: NamedOrBlankNodeRef<'_>,
    property: NamedNodeRef<'_>,
) -> Option<&'a str> {
    let literals = graph
        .objects_for_subject_predicate(node, property)
        .filter_map(|term| match term {
            TermRef::Literal(literal) => Some(literal),
            _ => None,
        });
    let is_foreign = |l: &LiteralRef<'_>| l.language().is_some_and(|tag| !tag.starts_with("en"));
    literals
        .min_by_key(|literal| (is_foreign(literal), literal.value()))
        .map(LiteralRef::value)
}

pub(crate) fn rule_id(node: NamedOrBlankNodeRef<'_>) -> Option<&str> {
    let NamedOrBlankNodeRef::NamedNode(node) = node else {
        return None;
    };
    node.as_str().strip_prefix(RULES)
}
