//! Changes the statements of a flat XML record, as far as its schema lets them be written.

use std::collections::{HashMap, HashSet};

use offprint_model::{
    Description, DescriptionSet, Record, Span, Statement, Syntax, Text, Value, ValueString,
};
use offprint_vocab::{ELEMENTS, dc};

use super::namespaces::{OAI_DC, XSI};
use super::node::Node;
use super::writer::escape;
use crate::edit::{self, Edit};
use crate::lines::Lines;
use crate::rewrite::Rewrite;
use crate::rewrite::layout::{self, Layout};

/// The patcher of the syntaxes that have one element for each statement.
pub(super) fn patch(root: Node<'_>, record: &Record, fixed: &DescriptionSet) -> Option<Rewrite> {
    Some(rewrite(root, record.syntax?, &record.set, fixed))
}

pub(super) fn rewrite(
    root: Node<'_>,
    syntax: Syntax,
    old: &DescriptionSet,
    new: &DescriptionSet,
) -> Rewrite {
    let is_simple = root.name().namespace == OAI_DC;
    let patcher = Patcher {
        root,
        syntax,
        is_simple,
    };
    let fixed: HashMap<Span, &Statement> = new.statements().map(|s| (s.span, s)).collect();
    let mut edits = Vec::new();
    let mut expected = Description::default();
    for statement in old.statements() {
        let node = statement
            .span
            .range()
            .and_then(|range| root.tree.node_at(range.start));
        // The properties of an eSciDoc component are the system's, and stand outside the record.
        let node = node.filter(|node| root.range().contains(&node.range().start));
        let change = match (node, fixed.get(&statement.span)) {
            (Some(node), Some(&fixed)) if fixed != statement => {
                patcher.change(node, statement, fixed)
            }
            (Some(node), None) if !node.has_children() => {
                edits.push(layout::remove(root.tree.text, node.range()));
                continue;
            }
            _ => None,
        };
        let (more, written) = change.unwrap_or_else(|| (Vec::new(), statement.clone()));
        edits.extend(more);
        expected.statements.push(written);
    }
    let known: HashSet<Span> = old.statements().map(|statement| statement.span).collect();
    let mut previous = None;
    for statement in new
        .descriptions
        .iter()
        .take(1)
        .flat_map(|main| &main.statements)
    {
        if known.contains(&statement.span) {
            previous = Some(statement);
            continue;
        }
        let edit = match previous.filter(|previous| previous.property == statement.property) {
            Some(previous) => patcher.repeat(previous, statement),
            None => patcher.add(statement),
        };
        if let Some(edit) = edit {
            edits.push(edit);
            expected.statements.push(statement.clone());
        }
    }
    Rewrite {
        edits,
        expected: DescriptionSet::new(vec![expected]),
    }
}

struct Patcher<'t> {
    root: Node<'t>,
    syntax: Syntax,
    /// Whether it is `oai_dc`, which has the fifteen elements and no attribute but `xml:lang`.
    is_simple: bool,
}

impl Patcher<'_> {
    /// The edits for the changes to a statement that can be written, and the statement after them.
    fn change(
        &self,
        node: Node<'_>,
        old: &Statement,
        new: &Statement,
    ) -> Option<(Vec<Edit>, Statement)> {
        let has_attributes = !self.is_simple && self.syntax != Syntax::Dspace;
        let mut edits = Vec::new();
        let mut written = new.clone();
        if old.property != new.property {
            edits.extend(self.set_property(node, &old.property, &new.property)?);
        }
        match (
            old.value
                .as_non_literal()
                .and_then(|value| value.uri.as_ref()),
            new.value.uri(),
        ) {
            (Some(old), Some(new)) if old != new => {
                edits.push(Edit::new(old.span().range()?, escape(new, &['"', '\''])));
            }
            (None, Some(uri)) if has_attributes && self.syntax == Syntax::DcXml => {
                let name = if node.attribute("id").is_some() {
                    "pid"
                } else {
                    "id"
                };
                edits.push(node.set_attribute(None, name, Some(uri))?);
            }
            (None, Some(_)) | (Some(_), None) => return None,
            _ => {}
        }
        if scheme(&old.value) != scheme(&new.value) {
            match self
                .set_scheme(node, scheme(&new.value))
                .filter(|_| has_attributes)
            {
                Some(more) => edits.extend(more),
                None => restore_scheme(&mut written.value, scheme(&old.value)),
            }
        }
        let [old, new] = [old, new].map(|statement| statement.value.strings().first());
        if old.map(|s| &s.text) != new.map(|s| &s.text) {
            edits.push(node.set_text(new.map_or("", |string| &string.text))?);
        }
        let language =
            |string: Option<&ValueString>| string.and_then(|string| string.language.clone());
        if new.is_some() && language(old) != language(new) {
            edits.push(node.set_language(language(new).as_deref())?);
        }
        Some((edits, written))
    }

    fn set_property(&self, node: Node<'_>, old: &str, property: &str) -> Option<Vec<Edit>> {
        let element = simple_element(property);
        if self.syntax == Syntax::Dspace {
            let is_plain = node
                .attribute("qualifier")
                .is_none_or(|name| matches!(name.as_str(), "" | "none"));
            let at = node
                .attribute("element")
                .filter(|_| is_plain)?
                .span()
                .range()?;
            return Some(vec![Edit::new(at, element?)]);
        }
        // A refinement written as `dc:abstract` is no valid `oai_dc` before or after, so it is fixed.
        if self.is_simple && simple_element(old).is_some() && element.is_none() {
            return None;
        }
        let (name, declaration) = qualify(node, property)?;
        let end = node.name_range().end;
        Some([node.rename(&name), vec![Edit::new(end..end, declaration)]].concat())
    }

    fn set_scheme(&self, node: Node<'_>, scheme: Option<&Text>) -> Option<Vec<Edit>> {
        let attribute = node
            .attributes()
            .iter()
            .find(|a| matches!(a.local, "type" | "scheme"));
        let Some(scheme) = scheme else {
            return Some(vec![node.set_attribute(attribute, "", None)?]);
        };
        // Declarations on every element would cost more than a scheme is worth.
        let (value, _) = qualify(node, scheme).filter(|(_, declaration)| declaration.is_empty())?;
        let (prefix, _) = self
            .root
            .bindings()
            .find(|(_, namespace)| *namespace == XSI)?;
        Some(vec![node.set_attribute(
            attribute,
            &format!("{prefix}:type"),
            Some(&value),
        )?])
    }

    /// Adds a statement right after another of the same property, as a copy of its element with
    /// other text. That keeps the order of authors, and the attributes that name a field.
    fn repeat(&self, model: &Statement, statement: &Statement) -> Option<Edit> {
        let text = self.root.tree.text;
        let node = self.root.tree.node_at(model.span.range()?.start)?;
        let new_text = node.set_text(statement.value.text()?)?;
        let copy = edit::apply(text, node.range(), &[new_text]);
        Some(
            Layout {
                text,
                unit: "",
                space: "",
            }
            .after(&node.range(), &Lines::one(copy)),
        )
    }

    /// Adds a plain literal after the last element.
    fn add(&self, statement: &Statement) -> Option<Edit> {
        let Value::Literal(ValueString {
            text,
            language,
            scheme: None,
            ..
        }) = &statement.value
        else {
            return None;
        };
        let fits = self.syntax == Syntax::DcXml
            && (!self.is_simple || simple_element(&statement.property).is_some());
        let (name, declaration) = qualify(self.root, &statement.property).filter(|_| fits)?;
        let language = language
            .as_ref()
            .map(|tag| format!(" xml:lang=\"{}\"", escape(tag, &['"'])));
        let line = format!(
            "<{name}{declaration}{}>{}</{name}>",
            language.unwrap_or_default(),
            escape(text, &[])
        );
        let layout = Layout {
            text: self.root.tree.text,
            unit: "",
            space: "",
        };
        Some(layout.after(&self.root.children().last()?.range(), &Lines::one(line)))
    }
}

/// The name of a property, if it is one of the fifteen elements.
fn simple_element(property: &str) -> Option<&str> {
    property
        .strip_prefix(dc::NS)
        .filter(|name| ELEMENTS.contains(name))
}

/// The name for a URI at an element, and the declaration that it needs there, if any.
fn qualify(node: Node<'_>, uri: &str) -> Option<(String, String)> {
    let (namespace, local) = uri.split_at(uri.rfind(['/', '#'])? + 1);
    let is_bound = |(prefix, bound): &(&str, &str)| {
        *bound == namespace && node.resolve(prefix) == Some(namespace)
    };
    Some(match node.bindings().find(is_bound) {
        Some(("", _)) => (local.to_owned(), String::new()),
        Some((prefix, _)) => (format!("{prefix}:{local}"), String::new()),
        None => {
            let (prefix, _) =
                offprint_vocab::split(uri).filter(|(prefix, _)| node.resolve(prefix).is_none())?;
            (
                format!("{prefix}:{local}"),
                format!(" xmlns:{prefix}=\"{namespace}\""),
            )
        }
    })
}

fn scheme(value: &Value) -> Option<&Text> {
    let vocabulary = value
        .as_non_literal()
        .and_then(|value| value.scheme.as_ref());
    vocabulary.or_else(|| value.strings().first()?.scheme.as_ref())
}

fn restore_scheme(value: &mut Value, scheme: Option<&Text>) {
    value
        .strings_mut()
        .iter_mut()
        .for_each(|string| string.scheme = None);
    match value {
        Value::Literal(string) => string.scheme = scheme.cloned(),
        Value::NonLiteral(value) => value.scheme = scheme.cloned(),
    }
}
