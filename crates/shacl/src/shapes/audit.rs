//! Warns of whatever a shapes graph says in SHACL's namespace that has no effect.
//!
//! The reader notes which properties it asked each node for. What is left over on a node that takes
//! part in validation was not acted on, whichever feature it belongs to.

use std::cell::RefCell;
use std::collections::BTreeMap;

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNodeRef, TermRef, TripleRef};
use rustc_hash::FxHashSet;

use super::reader::{Reader, Subject, error_at};
use crate::ShapesError;
use crate::vocab::sh;

/// The properties that only describe a node, and are not meant to change a verdict.
const ANNOTATIONS: &str = "agentInstruction codeIdentifier declare defaultValue description \
    formalized group intent labelTemplate message name order prefixes suggestedShapesGraph unit";

/// The other properties of SHACL, its extensions and SHACL 1.2.
const PROPERTIES: &str = "alternativePath and annotationProperty annotationValue annotationVarName \
    ask class closed condition conformanceDisallows conforms construct datatype deactivated detail \
    disjoint entailment equals expression filterShape flags focusNode hasValue ignoredProperties in \
    intersection inversePath js jsFunctionName jsLibrary jsLibraryURL languageIn lessThan \
    lessThanOrEquals maxCount maxExclusive maxInclusive maxLength maxListLength memberShape minCount \
    minExclusive minInclusive minLength minListLength namespace node nodeByExpression nodeKind \
    nodeValidator nodes not object oneOrMorePath optional or parameter path pattern predicate prefix \
    property propertyValidator qualifiedMaxCount qualifiedMinCount qualifiedValueShape \
    qualifiedValueShapesDisjoint reificationRequired reifierShape result resultAnnotation \
    resultMessage resultPath resultSeverity returnType rootClass rule select severity shapesGraph \
    shapesGraphWellFormed singleLine someMemberShape someValue sourceConstraint \
    sourceConstraintComponent sourceShape sparql sparqlExpr subject subsetOf target targetClass \
    targetNode targetObjectsOf targetSubjectsOf targetWhere union uniqueLang uniqueMembers \
    uniqueValuesFor update validator value values xone zeroOrMorePath zeroOrOnePath";

const CLASSES: &str = "AbstractResult ConstraintComponent DataGraph Function JSConstraint \
    JSExecutable JSFunction JSLibrary JSRule JSTarget JSTargetType JSValidator NodeKind NodeShape \
    Parameter Parameterizable PrefixDeclaration PropertyGroup PropertyShape ResultAnnotation Rule \
    SPARQLAskExecutable SPARQLAskValidator SPARQLConstraint SPARQLConstructExecutable \
    SPARQLExecutable SPARQLExprExpression SPARQLFunction SPARQLRule SPARQLSelectExecutable \
    SPARQLSelectValidator SPARQLTarget SPARQLTargetType SPARQLUpdateExecutable SelectExpression \
    Severity Shape ShapeClass ShapesGraph Target TargetType TripleRule ValidationReport \
    ValidationResult Validator";

const SEVERITIES: &str = "Debug Info Trace Violation Warning";

/// What has happened so far in the reading of a shapes graph.
#[derive(Default)]
pub(super) struct Log<'a> {
    warnings: RefCell<Vec<ShapesError>>,
    read: RefCell<FxHashSet<(Subject<'a>, NamedNodeRef<'a>)>>,
    in_use: RefCell<FxHashSet<Subject<'a>>>,
}

impl<'a> Log<'a> {
    pub(super) fn warn(&self, warning: &ShapesError) {
        let mut warnings = self.warnings.borrow_mut();
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }

    /// Notes that the values of a property have been acted on.
    pub(super) fn note_read(&self, node: Subject<'a>, property: NamedNodeRef<'a>) {
        self.read.borrow_mut().insert((node, property));
    }

    /// Notes that a node takes part in validation, so that all said of it should have an effect.
    pub(super) fn note_in_use(&self, node: Subject<'a>) {
        self.in_use.borrow_mut().insert(node);
    }

    fn was_read(&self, triple: TripleRef<'a>) -> bool {
        let pair = (triple.subject, triple.predicate);
        self.read.borrow().contains(&pair)
    }
}

/// All warnings about a graph that has been read. A slip that is repeated is told once.
pub(super) fn warnings(reader: Reader<'_>) -> Vec<ShapesError> {
    let mut slips = BTreeMap::<String, Vec<TripleRef<'_>>>::new();
    for triple in reader.graph {
        if let Some(complaint) = complaint(reader, triple) {
            slips.entry(complaint).or_default().push(triple);
        }
    }
    let told_once = slips.into_iter().filter_map(|(complaint, triples)| {
        let first = (triples.iter()).min_by_key(|triple| reader.order(triple.subject.into()))?;
        let message = match triples.len() {
            1 => complaint,
            count => format!("{complaint} (the shapes have this {count} times)"),
        };
        Some(*error_at(*first, message))
    });
    told_once.chain(reader.log.warnings.take()).collect()
}

fn complaint<'a>(reader: Reader<'a>, triple: TripleRef<'a>) -> Option<String> {
    // A graph may include SHACL's own vocabulary, of any edition.
    if local_name(triple.subject.into()).is_some() {
        return None;
    }
    let Some(name) = local_name(triple.predicate.into()) else {
        let class = local_name(triple.object)?;
        let names_class = [rdf::TYPE, rdfs::SUB_CLASS_OF].contains(&triple.predicate);
        return (names_class && !is_among(CLASSES, class))
            .then(|| format!("sh:{class} is not a class of SHACL, and has no effect"));
    };
    if triple.predicate == sh::SHAPE {
        let message =
            "sh:shape has an effect only in the data graph; a shape refers to another with sh:node";
        return Some(message.to_owned());
    }
    if triple.predicate == sh::SEVERITY
        && let Some(severity) = local_name(triple.object)
        && !is_among(SEVERITIES, severity)
    {
        return Some(format!(
            "sh:{severity} is not a severity of SHACL, and counts as an error"
        ));
    }
    if reader.log.was_read(triple) || is_among(ANNOTATIONS, name) {
        return None;
    }
    if is_among(PROPERTIES, name) {
        let is_in_use = reader.log.in_use.borrow().contains(&triple.subject);
        return is_in_use.then(|| format!("sh:{name} has no effect here{}", hint(name)));
    }
    Some(format!(
        "sh:{name} is not a property of shapes, and has no effect"
    ))
}

fn hint(name: &str) -> &'static str {
    match name {
        "flags" => ", without sh:pattern",
        "ignoredProperties" => ", without sh:closed",
        "qualifiedMinCount" | "qualifiedMaxCount" => ", without sh:qualifiedValueShape",
        "qualifiedValueShape" | "qualifiedValueShapesDisjoint" => {
            ", without sh:qualifiedMinCount or sh:qualifiedMaxCount"
        }
        "select" => "; the query of a constraint goes inside sh:sparql [ ]",
        _ => "",
    }
}

/// What follows SHACL's namespace in a term.
fn local_name(term: TermRef<'_>) -> Option<&str> {
    match term {
        TermRef::NamedNode(iri) => iri.as_str().strip_prefix(sh::NS),
        _ => None,
    }
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}
