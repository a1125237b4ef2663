//! The words of a result: message templates, and the sentence for each kind of constraint.

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, NamedNode, Term};

use crate::names::Names;
use crate::shapes::{Comparison, Constraint, ListConstraint, NodeKind, Shape, ShapeId, Shapes};
use crate::{Path, ValidationResult};

/// How many members of a list a sentence names.
const LISTED: usize = 8;

/// Fills in `{?name}` and `{$name}`. A name without a value stays as it is.
pub(crate) fn fill(template: &Literal, result: &ValidationResult, names: &Names) -> Literal {
    let show = |term: &Term| match term {
        Term::Literal(literal) => literal.value().to_owned(),
        _ => names.term(term),
    };
    let value_of = |placeholder: &str| match placeholder.strip_prefix(['?', '$'])? {
        "this" => Some(show(&result.focus)),
        "value" => result.value.as_ref().map(show),
        "path" | "PATH" => Some(result.path.as_ref()?.to_sparql(&|iri| names.iri(iri))),
        name => result.binding(name).map(show),
    };
    let mut pieces = template.value().split('{');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .split_once('}')
            .and_then(|(name, rest)| Some((value_of(name)?, rest)))
        {
            Some((value, rest)) => text.extend([&value, rest]),
            None => text.extend(["{", piece]),
        }
    }
    match template.language() {
        Some(language) => Literal::new_language_tagged_literal_unchecked(text, language),
        None => Literal::new_typed_literal(text, template.datatype()),
    }
}

/// Says what is wrong.
pub(crate) fn describe(
    shapes: &Shapes,
    constraint: &Constraint,
    result: &ValidationResult,
) -> String {
    let names = &shapes.names;
    let path = result
        .path
        .as_ref()
        .map(|path| path.to_sparql(&|iri| names.iri(iri)));
    let subject = match (&result.value, &path, constraint) {
        (_, Some(path), Constraint::Closed(_)) | (None, Some(path), _) => path.clone(),
        (Some(value), Some(path), _) => format!("the value {} of {path}", names.term(value)),
        (value, None, _) => names.term(value.as_ref().unwrap_or(&result.focus)),
    };
    let words = Wording {
        names,
        shapes: &shapes.all,
    };
    let other = result
        .binding("other")
        .or_else(|| result.binding("language"));
    let other = other.map(|term| names.term(term)).unwrap_or_default();
    let value = result.value.as_ref().unwrap_or(&result.focus);
    let remark = if is_untyped(value, constraint) {
        ": it is plain text, with no datatype"
    } else {
        ""
    };
    format!(
        "{subject} {}{remark}",
        words.complaint(constraint, path.is_some(), &other)
    )
}

/// Whether a value fails for want of a datatype, though its text may look right, as "1999" does.
fn is_untyped(value: &Term, constraint: &Constraint) -> bool {
    let is_string = |literal: &Literal| literal.datatype() == xsd::STRING;
    let wants_a_type = match constraint {
        Constraint::Datatype(datatypes) => datatypes.iter().any(|iri| *iri != rdf::LANG_STRING),
        Constraint::Range(_, bound) => !is_string(bound),
        _ => false,
    };
    wants_a_type
        && matches!(value, Term::Literal(text) if is_string(text) && text.value().starts_with(|c: char| c.is_ascii_digit()))
}

fn allowed_kinds(kind: NodeKind) -> String {
    let names = [
        kind.iri.then_some("an IRI"),
        kind.blank_node.then_some("a blank node"),
        kind.literal.then_some("a literal"),
    ];
    let allowed: Vec<_> = names.into_iter().flatten().collect();
    allowed.join(" or ")
}

struct Wording<'a> {
    names: &'a Names,
    shapes: &'a [Shape],
}

impl Wording<'_> {
    fn complaint(&self, constraint: &Constraint, has_path: bool, other: &str) -> String {
        let iri = |iri: &NamedNode| self.names.iri(iri);
        let iris = |iris: &[NamedNode], word| iris.iter().map(iri).collect::<Vec<_>>().join(word);
        let path = |path: &Path| path.to_sparql(&iri);
        match constraint {
            Constraint::Class(classes) => {
                format!("is not an instance of {}", iris(classes, " or "))
            }
            Constraint::RootClass(roots) => {
                format!("is not the class {}, or a subclass", iris(roots, " or "))
            }
            Constraint::Datatype(datatypes) => {
                format!("is not a valid {}", iris(datatypes, " or "))
            }
            Constraint::NodeKind(kind) => format!("is not {}", allowed_kinds(*kind)),
            Constraint::MinCount(1) => "is missing".to_owned(),
            Constraint::MinCount(min) => format!("has fewer than {min} values"),
            Constraint::MaxCount(0) | Constraint::Closed(_) => "is not allowed here".to_owned(),
            Constraint::MaxCount(max) => format!("has more than {}", count(*max, "value")),
            Constraint::Range(comparison, bound) => {
                format!(
                    "is not {} {}",
                    relation(*comparison),
                    self.names.term(bound)
                )
            }
            Constraint::MinLength(min) => {
                format!("is not a text of at least {}", count(*min, "character"))
            }
            Constraint::MaxLength(max) => {
                format!("is not a text of at most {}", count(*max, "character"))
            }
            Constraint::Pattern { pattern, .. } => format!("does not match the pattern {pattern}"),
            Constraint::SingleLine => "has a line break".to_owned(),
            Constraint::List(constraint) => self.list_complaint(*constraint),
            Constraint::LanguageIn(ranges) => {
                format!(
                    "is not in one of the languages {}",
                    list(ranges.iter().cloned())
                )
            }
            Constraint::UniqueLang => format!("has more than one value in the language {other}"),
            Constraint::Equals(property) if has_path => {
                format!(
                    "is not shared with {}, which must have the same values",
                    path(property)
                )
            }
            Constraint::Equals(property) => format!(
                "breaks the rule that {} has the focus node as its only value",
                path(property)
            ),
            Constraint::Disjoint(property) => format!("is also a value of {}", path(property)),
            Constraint::SubsetOf(other) => format!("is not also a value of {}", path(other)),
            Constraint::UniqueValuesFor(properties) => {
                format!("has the same {} as another node", iris(properties, " and "))
            }
            Constraint::Compare(comparison, property) => {
                format!(
                    "is not {} {other}, a value of {}",
                    relation(*comparison),
                    path(property)
                )
            }
            Constraint::Not(shape) => format!("conforms to {}, but must not", self.shape(*shape)),
            Constraint::Node(shape) => format!("does not conform to {}", self.shape(*shape)),
            Constraint::And(all) => format!("does not conform to all of {}", self.list(all)),
            Constraint::Or(any) => format!("conforms to none of {}", self.list(any)),
            Constraint::Xone(one) => {
                format!("does not conform to exactly one of {}", self.list(one))
            }
            Constraint::SomeValue(shape) => self.too_few(*shape, 1),
            Constraint::QualifiedMinCount(qualified, min) => self.too_few(qualified.shape, *min),
            Constraint::QualifiedMaxCount(qualified, max) => self.too_many(qualified.shape, *max),
            Constraint::HasValue(value) => {
                let verb = if has_path {
                    "lacks the value"
                } else {
                    "is not"
                };
                format!("{verb} {}", self.names.term(value))
            }
            Constraint::In(values) => {
                format!(
                    "is not one of {}",
                    list(values.iter().map(|value| self.names.term(value)))
                )
            }
            Constraint::Sparql(sparql) if sparql.source.is_some() => {
                "breaks a SPARQL constraint".to_owned()
            }
            Constraint::Sparql(sparql) => format!("does not satisfy {}", iri(&sparql.component)),
            Constraint::Expression(_) => "does not make the expression true".to_owned(),
        }
    }

    fn too_few(&self, shape: ShapeId, min: usize) -> String {
        let shape = self.shape(shape);
        if min == 1 {
            return format!("has no value that conforms to {shape}");
        }
        format!("has fewer than {min} values conforming to {shape}")
    }

    fn too_many(&self, shape: ShapeId, max: usize) -> String {
        let shape = self.shape(shape);
        if max == 0 {
            return format!("must have no value that conforms to {shape}");
        }
        format!(
            "has more than {} conforming to {shape}",
            count(max, "value")
        )
    }

    fn list_complaint(&self, constraint: ListConstraint) -> String {
        let which = match constraint {
            ListConstraint::MemberShape(shape) => {
                format!(" whose members all conform to {}", self.shape(shape))
            }
            ListConstraint::SomeMemberShape(shape) => {
                format!(" with a member that conforms to {}", self.shape(shape))
            }
            ListConstraint::MinLength(min) => format!(" of at least {}", count(min, "member")),
            ListConstraint::MaxLength(max) => format!(" of at most {}", count(max, "member")),
            ListConstraint::UniqueMembers(true) => " whose members all differ".to_owned(),
            ListConstraint::UniqueMembers(false) => String::new(),
        };
        format!("is not a list{which}")
    }

    fn shape(&self, shape: ShapeId) -> String {
        let node = &self.shapes[shape].node;
        if node.is_named_node() {
            self.names.term(node)
        } else {
            "the nested shape".to_owned()
        }
    }

    fn list(&self, members: &[ShapeId]) -> String {
        if !members.is_empty()
            && members
                .iter()
                .all(|id| self.shapes[*id].node.is_named_node())
        {
            list(members.iter().map(|id| self.shape(*id)))
        } else {
            count(members.len(), "shape")
        }
    }
}

fn relation(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "less than",
        Comparison::LessOrEqual => "at most",
        Comparison::Greater => "greater than",
        Comparison::GreaterOrEqual => "at least",
    }
}

fn count(number: usize, noun: &str) -> String {
    if number == 1 {
        format!("one {noun}")
    } else {
        format!("{number} {noun}s")
    }
}

fn list(members: impl ExactSizeIterator<Item = String>) -> String {
    let rest = members.len().saturating_sub(LISTED);
    let shown = members.take(LISTED).collect::<Vec<_>>().join(", ");
    if rest == 0 {
        shown
    } else {
        format!("{shown} and {rest} more")
    }
}
