//! What one `<rightsMD>` says about access, in `METSRights`, a description set or DCMI's terms.

use offprint_model::{Description, Severity, Span, Text};
use offprint_vocab::dcterms;

use crate::faults::{Fault, Faults};
use crate::rules;
use crate::white_space::LineBreak;
use crate::xml::description_set;
use crate::xml::node::Node;

const OPEN: &str = "http://purl.org/eprint/accessRights/OpenAccess";
const RESTRICTED: &str = "http://purl.org/eprint/accessRights/RestrictedAccess";

/// The most levels of access that are kept of one file. There are only four.
const MOST_LEVELS: usize = 8;

/// Who may read a file, and from when.
#[derive(Clone, Default)]
pub(super) struct Rights {
    /// The levels of access, as URIs or labels.
    pub(super) access: Vec<Text>,
    pub(super) available: Option<Text>,
    /// Where they are stated.
    pub(super) span: Span,
}

impl Rights {
    pub(super) fn is_empty(&self) -> bool {
        self.access.is_empty() && self.available.is_none()
    }

    pub(super) fn restricts(&self) -> bool {
        self.available.is_some() || self.access.iter().any(|access| *access != OPEN)
    }

    /// Takes in what another statement says of the same file. The later date counts.
    pub(super) fn add(&mut self, other: &Self) {
        for access in &other.access {
            if !self.access.contains(access) && self.access.len() < MOST_LEVELS {
                self.access.push(access.clone());
            }
        }
        if other.available.as_deref() > self.available.as_deref() {
            self.available.clone_from(&other.available);
        }
        self.span = self.span.or(other.span);
    }

    fn stating(node: Node<'_>, access: Option<Text>, available: Option<Text>) -> Self {
        let is_given = |text: &Text| !text.is_empty();
        let access = access.filter(is_given).into_iter().collect();
        Self {
            access,
            available: available.filter(is_given),
            span: node.span(),
        }
    }
}

/// The rights in a section, each with the id or address of what it is about, if it says so.
pub(super) fn read(section: Node<'_>, faults: &mut Faults) -> Vec<(Option<String>, Rights)> {
    let mut found = Vec::new();
    for node in section.subtree() {
        let text = || Some(node.text(LineBreak::Prose));
        match node.local() {
            _ if node.name().is_description_set() => {
                // Faults of syntax here are not the record's, and cannot be fixed with it.
                let (set, _) = description_set::read(node, &mut Faults::default());
                found.extend(set.descriptions.iter().map(|d| described(d, faults)));
            }
            "RightsDeclarationMD" => found.push((None, declared(node))),
            "accessRights" if node.name().is_property() => {
                found.push((
                    None,
                    Rights::stating(node, node.attribute("resource").or_else(text), None),
                ));
            }
            "available" if node.name().is_property() => {
                found.push((None, Rights::stating(node, None, text())));
            }
            _ => {}
        }
    }
    found.retain(|(_, rights)| !rights.is_empty());
    found
}

fn described(description: &Description, faults: &mut Faults) -> (Option<String>, Rights) {
    let mut rights = Rights {
        span: description.span,
        ..Rights::default()
    };
    let mut unread = None;
    for statement in &description.statements {
        let value = &statement.value;
        // Some deposits write the URI of the access rights as a local reference.
        let term = value
            .as_non_literal()
            .and_then(|v| v.uri.clone().or(v.reference.clone()));
        let string = value.strings().first().map(|string| string.text.clone());
        if statement.property == dcterms::ACCESS_RIGHTS.as_str() {
            rights
                .access
                .extend(term.or(string).filter(|access| !access.is_empty()));
        } else if statement.property == dcterms::AVAILABLE.as_str() {
            rights.add(&Rights {
                available: string.filter(|date| !date.is_empty()),
                ..Rights::default()
            });
        } else {
            unread = unread.or(statement.span.range());
        }
    }
    if let Some(range) = unread.filter(|_| !rights.is_empty()) {
        let message =
            "of the rights section of METS, only access rights and dates of availability are read";
        faults.push_once(Fault::new(&rules::UNREAD, range, message).severity(Severity::Note));
    }
    let subject = description.uri.as_ref().or(description.id.as_ref());
    (subject.map(ToString::to_string), rights)
}

/// What `METSRights` allows the general public. DSpace writes an embargo as a permission with a
/// `start-date`, or as a refusal with an `end-date`.
fn declared(declaration: Node<'_>) -> Rights {
    let contexts = || {
        declaration
            .children()
            .filter(|child| child.local() == "Context")
    };
    let display = |context: Node<'_>| {
        let display = context.child("Permissions")?.attribute("DISPLAY")?;
        Some(matches!(display.as_str(), "true" | "1"))
    };
    let is_public = |context: &Node<'_>| {
        context
            .attribute("CONTEXTCLASS")
            .is_some_and(|class| class.eq_ignore_ascii_case("GENERAL PUBLIC"))
    };
    let level = |uri| Some(Text::new(uri, declaration.span()));
    let mut rights = Rights::default();
    for context in contexts().filter(is_public) {
        let Some(is_allowed) = display(context) else {
            continue;
        };
        let available = context.attribute(if is_allowed { "start-date" } else { "end-date" });
        let is_open = is_allowed && available.is_none();
        if is_open && context.attribute("end-date").is_some() {
            // A permission that runs out is no open access.
            rights.add(&Rights::stating(context, level(RESTRICTED), None));
        } else {
            rights.add(&Rights::stating(
                context,
                level(if is_open { OPEN } else { RESTRICTED }),
                available,
            ));
        }
    }
    if rights.is_empty() && contexts().any(|context| display(context).is_some()) {
        return Rights::stating(declaration, level(RESTRICTED), None);
    }
    rights
}
