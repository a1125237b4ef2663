//! Whether the value of a statement is a literal, in the syntaxes of the abstract model.

use std::ops::Range;

use offprint_model::{NonLiteral, Span, Statement, Syntax, Text, Value};
use offprint_vocab::{compact, dc, dcterms, eprint, foaf, marcrel};

use crate::faults::{Fault, Faults};
use crate::{Losses, rules};

/// Whether SWAP defines a property as literal. `None` if it does not use the property.
pub(crate) fn swap_is_literal(property: &str) -> Option<bool> {
    let (namespace, name) = property.split_at(property.rfind('/')? + 1);
    match (namespace, name) {
        (dc::NS, "title" | "identifier" | "description")
        | (dcterms::NS, "abstract" | "available" | "bibliographicCitation" | "modified")
        | (eprint::NS, "grantNumber" | "version")
        | (foaf::NS, "name" | "family_name" | "givenname") => Some(true),
        (dc::NS, "creator" | "subject" | "type" | "language" | "format" | "publisher")
        | (dcterms::NS, "accessRights" | "license" | "isPartOf" | "hasVersion" | "references")
        | (
            eprint::NS,
            "affiliatedInstitution"
            | "copyrightHolder"
            | "hasAdaptation"
            | "hasTranslation"
            | "isAvailableAs"
            | "isExpressedAs"
            | "isManifestedAs"
            | "status",
        )
        | (marcrel::NS, "EDT" | "FND" | "THS")
        | (foaf::NS, "homepage" | "workplaceHomepage" | "mbox" | "mailbox") => Some(false),
        _ => None,
    }
}

/// Whether a value is given by strings alone.
pub(crate) fn is_bare(value: &NonLiteral) -> bool {
    value.uri.is_none()
        && value.reference.is_none()
        && value.scheme.is_none()
        && value.representations.is_empty()
}

/// Whether plain value strings, with nothing beside them, are read as literals.
pub(crate) fn reads_as_literal(syntax: Syntax, property: &str, strings: usize) -> bool {
    strings > 0 && swap_is_literal(property).unwrap_or(syntax == Syntax::Epdcx && strings == 1)
}

/// A statement as it is written.
#[derive(Default)]
pub(crate) struct WrittenStatement {
    pub(crate) range: Range<usize>,
    pub(crate) property: Option<Text>,
    /// The value, with the strings of both kinds.
    pub(crate) value: NonLiteral,
    /// How many of the strings are marked as literal.
    pub(crate) literals: usize,
}

impl WrittenStatement {
    /// Adds the statements that this one is read as.
    pub(crate) fn read(self, syntax: Syntax, statements: &mut Vec<Statement>, faults: &mut Faults) {
        let Self {
            range,
            property,
            value,
            literals,
        } = self;
        let Some(property) = property else {
            let fault =
                Fault::malformed(range, "the statement has no property URI, and is not read");
            return faults.push(fault.help("say which property it states, such as dc:title"));
        };
        let count = value.strings.len();
        let is_literal = is_bare(&value)
            && (count > 0 && literals == count || reads_as_literal(syntax, &property, count));
        let mut note = |message: String, help: &str| {
            let fault = Fault::new(&rules::LITERAL_FORM, range.clone(), message);
            faults.push(fault.help(help));
        };
        if !is_literal && literals > 0 {
            let message = format!(
                "{} has a literal string beside the parts of a non-literal value; it is read as a \
                 plain value string",
                compact(&property)
            );
            note(message, "a literal stands alone in its statement");
        } else if is_literal && count > 1 {
            let message = format!(
                "{} has {count} strings in one statement; they are read as {count} statements",
                compact(&property)
            );
            note(message, "give each literal a statement of its own");
        } else if is_literal && literals == 0 && syntax != Syntax::Epdcx {
            let message = format!(
                "{} takes a literal, so its plain value string is read as one",
                compact(&property)
            );
            let name = if syntax == Syntax::DcText {
                "Literal"
            } else {
                "literal"
            };
            note(message, &format!("write it as a {name}ValueString"));
        }
        let mut push = |property, value: Value| {
            let mut statement = Statement::new(property, value);
            statement.span = Span::new(range.clone());
            statements.push(statement);
        };
        if is_literal {
            let properties = std::iter::repeat_n(property, count);
            for (property, string) in properties.zip(value.strings) {
                push(property, string.into());
            }
        } else {
            push(property, value.into());
        }
    }
}

/// Counts a value that will be read back as a literal though it is none, or the reverse.
pub(crate) fn count_change_of_kind(syntax: Syntax, statement: &Statement, losses: &mut Losses) {
    let property = &statement.property;
    let changes = match &statement.value {
        Value::Literal(_) => syntax == Syntax::Epdcx && !reads_as_literal(syntax, property, 1),
        Value::NonLiteral(value) => {
            is_bare(value) && reads_as_literal(syntax, property, value.strings.len())
        }
    };
    if changes {
        losses.add(property, "distinctions between literal and non-literal");
    }
}
