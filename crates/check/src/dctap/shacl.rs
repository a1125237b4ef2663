//! Shapes and their templates as a SHACL graph.

use std::collections::{HashMap, HashSet};

use offprint_model::{Location, Severity};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, Triple};

use super::Translation;
use super::constraint::{Constraint, NodeTypes, Values};
use super::templates::{Shape, Template};
use crate::annotations::local_name;

/// The namespace of the shapes.
pub(super) const NS: &str = "urn:offprint:dctap:";

pub(super) const SH: &str = "http://www.w3.org/ns/shacl#";

/// Selects the main resource: one that no other links to.
const MAIN_RESOURCE: &str = "SELECT DISTINCT ?this WHERE { ?this ?p ?o \
    FILTER NOT EXISTS { ?other ?link ?this FILTER (!sameTerm(?other, ?this)) } }";

/// The parameters of a shape, each by its name in SHACL.
type Parameters = Vec<(&'static str, Term)>;

struct Writer<'a> {
    out: Translation,
    names: HashSet<String>,
    /// The node of each `shapeID`.
    nodes: HashMap<&'a str, NamedNode>,
    blank_nodes: usize,
    row: &'a Location,
}

pub(super) fn write(shapes: &[Shape]) -> Translation {
    let Some(first) = shapes.first() else {
        return Translation::default();
    };
    let (out, names, nodes) = Default::default();
    let mut writer = Writer {
        out,
        names,
        nodes,
        blank_nodes: 0,
        row: &first.row,
    };
    for shape in shapes {
        let node = writer.name(NS, &shape.id);
        writer.nodes.insert(&shape.id, node);
    }
    for shape in shapes {
        writer.node_shape(shape, std::ptr::eq(shape, first));
    }
    writer.out
}

impl<'a> Writer<'a> {
    fn node_shape(&mut self, shape: &'a Shape, is_first: bool) {
        self.row = &shape.row;
        let node = self.nodes[shape.id.as_str()].clone();
        self.out
            .triples
            .push(Triple::new(node.clone(), rdf::TYPE, sh("NodeShape")));
        if !shape.label.is_empty() {
            self.out.triples.push(Triple::new(
                node.clone(),
                rdfs::LABEL,
                Literal::from(&*shape.label),
            ));
        }
        let mut parameters = each("targetClass", &shape.targets);
        if is_first && parameters.is_empty() {
            let target = self.blank(vec![("select", Literal::from(MAIN_RESOURCE).into())]);
            self.out
                .triples
                .push(Triple::new(target.clone(), rdf::TYPE, sh("SPARQLTarget")));
            parameters.push(("target", target.into()));
        }
        self.describe(&node.clone().into(), parameters);
        for template in &shape.templates {
            self.property_shape(&node, template);
        }
    }

    fn property_shape(&mut self, parent: &NamedNode, template: &'a Template) {
        self.row = &template.row;
        let mut parameters = Parameters::new();
        if template.types.is_empty() {
            parameters.extend(
                template
                    .mandatory
                    .then(|| ("minCount", Literal::from(1).into())),
            );
            let single = template.repeatable == Some(false);
            parameters.extend(single.then(|| ("maxCount", Literal::from(1).into())));
            let alternatives = template
                .alternatives
                .iter()
                .map(|v| self.values(v))
                .collect();
            parameters.extend(self.any_of(alternatives));
        } else if template.mandatory {
            // A resource may have other types too.
            parameters = if template.types.len() == 1 {
                each("hasValue", &template.types)
            } else {
                let list = self.list(template.types.iter().cloned().map(Term::from).collect());
                let one_of = self.blank(vec![("in", list)]).into();
                vec![
                    ("qualifiedValueShape", one_of),
                    ("qualifiedMinCount", Literal::from(1).into()),
                ]
            };
        } else {
            return;
        }
        parameters.extend(match template.severity {
            Some(Severity::Warning) => Some(("severity", sh("Warning").into())),
            Some(Severity::Note) => Some(("severity", sh("Info").into())),
            _ => None,
        });
        let texts = [
            ("name", &template.label),
            ("description", &template.note),
            ("message", &template.message),
        ];
        let texts = texts.into_iter().filter(|(_, text)| !text.is_empty());
        let mut head = vec![("path", template.property.clone().into())];
        head.extend(texts.map(|(name, text)| (name, Literal::from(text.as_str()).into())));
        head.append(&mut parameters);

        let stem = format!("{}-", parent.as_str());
        let node = self.name(&stem, local_name(template.property.as_str()));
        self.out
            .triples
            .push(Triple::new(parent.clone(), sh("property"), node.clone()));
        self.describe(&node.into(), head);
    }

    fn values(&mut self, values: &Values) -> Parameters {
        let NodeTypes {
            iri,
            blank,
            literal,
        } = values.node_types;
        let node_kind = |literal| {
            let kind = match (iri, blank, literal) {
                (true, false, false) => "IRI",
                (false, true, false) => "BlankNode",
                (false, false, true) => "Literal",
                (true, true, false) => "BlankNodeOrIRI",
                (true, false, true) => "IRIOrLiteral",
                (false, true, true) => "BlankNodeOrLiteral",
                _ => return None,
            };
            Some(("nodeKind", Term::from(sh(kind))))
        };
        let shapes: Vec<_> = values
            .shapes
            .iter()
            .map(|id| self.nodes[id.as_str()].clone())
            .collect();
        let mut of_literals = self.one_of("datatype", &values.datatypes);
        let mut of_things = self.one_of("class", &values.classes);
        of_things.extend(self.one_of("node", &shapes));

        let mut parameters = Parameters::new();
        if literal && (iri || blank) && !(of_literals.is_empty() && of_things.is_empty()) {
            // The datatype is for the values that are literals, and the shape for the others.
            if of_literals.is_empty() {
                of_literals.push(("nodeKind", sh("Literal").into()));
            }
            of_things.extend(node_kind(false));
            parameters = self.any_of(vec![of_things, of_literals]);
        } else {
            parameters.extend(node_kind(literal).filter(|_| of_literals.is_empty()));
            parameters.extend(of_literals.into_iter().chain(of_things));
        }
        for constraint in &values.constraints {
            let mut parameter = self.constraint(constraint);
            if parameters.iter().any(|(name, _)| *name == parameter.0) {
                // SHACL allows these parameters once in a shape.
                parameter = ("node", self.blank(vec![parameter]).into());
            }
            parameters.push(parameter);
        }
        parameters
    }

    fn constraint(&mut self, constraint: &Constraint) -> (&'static str, Term) {
        match constraint {
            Constraint::Picklist(terms) => ("in", self.list(terms.clone())),
            Constraint::Languages(tags) => {
                let tags = tags.iter().map(|tag| Literal::from(tag.as_str()).into());
                ("languageIn", self.list(tags.collect()))
            }
            Constraint::Stems(stems) => {
                let stems: Vec<_> = stems
                    .iter()
                    .map(|stem| format!("^{}", quoted(stem.as_str())))
                    .collect();
                ("pattern", Literal::from(stems.join("|")).into())
            }
            Constraint::Facet(name, value) => (name, value.clone().into()),
        }
    }

    fn one_of(&mut self, name: &'static str, terms: &[NamedNode]) -> Parameters {
        self.any_of(
            each(name, terms)
                .into_iter()
                .map(|parameter| vec![parameter])
                .collect(),
        )
    }

    fn any_of(&mut self, mut alternatives: Vec<Parameters>) -> Parameters {
        if alternatives.len() < 2 {
            return alternatives.pop().unwrap_or_default();
        }
        let shapes = alternatives
            .into_iter()
            .map(|shape| self.blank(shape).into())
            .collect();
        vec![("or", self.list(shapes))]
    }

    fn list(&mut self, items: Vec<Term>) -> Term {
        items
            .into_iter()
            .rev()
            .fold(rdf::NIL.into(), |rest, first| {
                let cell = self.blank(Vec::new());
                self.out
                    .triples
                    .push(Triple::new(cell.clone(), rdf::FIRST, first));
                self.out
                    .triples
                    .push(Triple::new(cell.clone(), rdf::REST, rest));
                cell.into()
            })
    }

    fn blank(&mut self, parameters: Parameters) -> BlankNode {
        self.blank_nodes += 1;
        let node = BlankNode::new_unchecked(format!("row{}", self.blank_nodes));
        self.describe(&node.clone().into(), parameters);
        node
    }

    fn describe(&mut self, node: &NamedOrBlankNode, parameters: Parameters) {
        self.out.rows.insert(node.clone(), self.row.clone());
        let triple = |(name, value)| Triple::new(node.clone(), sh(name), value);
        self.out.triples.extend(parameters.into_iter().map(triple));
    }

    /// A new IRI made of the words of a text. Findings name their rule after it.
    fn name(&mut self, stem: &str, text: &str) -> NamedNode {
        let words = text
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty());
        let words = words.collect::<Vec<_>>().join("-");
        let stem = format!("{stem}{}", if words.is_empty() { "shape" } else { &words });
        let mut name = stem.clone();
        let mut number = 1;
        while !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{stem}-{number}");
        }
        NamedNode::new_unchecked(offprint_rdf::to_iri(&name))
    }
}

fn each(name: &'static str, terms: &[NamedNode]) -> Parameters {
    terms
        .iter()
        .map(|term| (name, term.clone().into()))
        .collect()
}

fn sh(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{SH}{name}"))
}

/// A regular expression that matches just this text.
fn quoted(text: &str) -> String {
    let escape = |c| r"\.?*+{}()[]^$|".contains(c).then_some('\\');
    text.chars()
        .flat_map(|c| escape(c).into_iter().chain([c]))
        .collect()
}
