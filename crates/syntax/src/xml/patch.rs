//! Changes the parts of an XML record.

use std::collections::HashMap;

use offprint_model::{Description, DescriptionSet, Record, Statement};

use super::characters::Entities;
use super::description_set::{DRAFT, means};
use super::lexer::split_name;
use super::node::Node;
use super::tree::{Attribute, Tree};
use super::writer::{Style, escape};
use crate::Losses;
use crate::edit::Edit;
use crate::lines::Lines;
use crate::rewrite::line_breaks::Notation;
use crate::rewrite::nested::{self, Dialect, Slot};
use crate::rewrite::{Rewrite, layout};
use crate::white_space::{self, Folder, LineBreak};

/// The text of an element. What it reads only serves to place line breaks, so it can do without the
/// entities of the document.
const CONTENT: Notation = Notation {
    read: |written| {
        let mut folder = Folder::default();
        let text = written.replace("<![CDATA[", "").replace("]]>", "");
        Entities::default().expand(&text, &mut folder);
        folder.finish(LineBreak::Prose)
    },
    write: |text| escape(text, &[]),
};

pub(super) fn patch(root: Node<'_>, record: &Record, fixed: &DescriptionSet) -> Option<Rewrite> {
    let text = root.tree.text;
    let syntax = record.syntax?;
    let with_colon = |prefix: &str| {
        if prefix.is_empty() {
            String::new()
        } else {
            format!("{prefix}:")
        }
    };
    let elements = split_name(root.element().name).0;
    let property = root
        .subtree()
        .flat_map(Node::attributes)
        .find(|a| a.local == "propertyURI");
    let style = Style {
        syntax,
        elements: with_colon(elements),
        attributes: with_colon(property.map_or(elements, |attribute| attribute.prefix)),
        is_draft: root.name().namespace == DRAFT,
        ids: HashMap::new(),
    };
    nested::rewrite(
        text,
        &Patcher {
            tree: root.tree,
            style,
        },
        &record.set,
        fixed,
    )
}

struct Patcher<'t> {
    tree: &'t Tree<'t>,
    style: Style<'t>,
}

impl Dialect for Patcher<'_> {
    const SPACE: &'static str = "";

    fn set(&self, owner: usize, slot: Slot, value: Option<&str>) -> Option<Vec<Edit>> {
        let node = self.tree.node_at(owner)?;
        let name = match slot {
            Slot::Text => return Some(vec![node.set_text(value?)?]),
            Slot::Language => return Some(vec![node.set_language(value)?]),
            Slot::ResourceUri => "resourceURI",
            Slot::ResourceId => "resourceId",
            Slot::Property => "propertyURI",
            Slot::ValueUri => "valueURI",
            Slot::ValueId => "valueRef",
            Slot::VocabularyScheme => "vesURI",
            Slot::SyntaxScheme => "sesURI",
        };
        let attribute = node
            .attributes()
            .iter()
            .find(|attribute| means(attribute.local, name));
        let name = [&self.style.attributes, self.style.attribute_name(name)].concat();
        Some(vec![node.set_attribute(attribute, &name, value)?])
    }

    fn set_literal(&self, string: usize, is_literal: bool) -> Option<Vec<Edit>> {
        let node = self.tree.node_at(string)?;
        Some(
            node.rename(
                &node
                    .element()
                    .name
                    .replace(node.local(), self.style.string_name(is_literal)),
            ),
        )
    }

    // What a patch would lose shows when it is read back, so the writer's count is not needed.
    fn statement(&self, statement: &Statement) -> Lines {
        self.style.statement(statement, &mut Losses::default())
    }

    fn description(&self, description: &Description, statements: Lines) -> Lines {
        self.style.description(
            description,
            description.id.as_deref(),
            statements,
            &mut Losses::default(),
        )
    }
}

impl Node<'_> {
    pub(super) fn rename(self, name: &str) -> Vec<Edit> {
        let names = [self.name_range()].into_iter().chain(self.end_name_range());
        names.map(|range| Edit::new(range, name)).collect()
    }

    /// Replaces the text of an element that holds no others. Its line breaks and the white space
    /// around it stay.
    pub(super) fn set_text(self, text: &str) -> Option<Edit> {
        self.end_name_range().filter(|_| !self.has_children())?;
        let range = white_space::trim(self.tree.text, self.element().content.clone());
        let written = CONTENT.rewrap(&self.tree.text[range.clone()], text)?;
        Some(Edit::new(range, written))
    }

    pub(super) fn set_language(self, language: Option<&str>) -> Option<Edit> {
        let own = self
            .attributes()
            .iter()
            .find(|a| matches!(a.local, "lang" | "language"));
        // An empty one of its own is how an element sheds the language of its ancestors.
        let language = language.or(own.is_none().then_some(""));
        self.set_attribute(own, "xml:lang", language)
    }

    /// Changes or removes an attribute, or adds one called `name`.
    pub(super) fn set_attribute(
        self,
        attribute: Option<&Attribute<'_>>,
        name: &str,
        value: Option<&str>,
    ) -> Option<Edit> {
        let text = self.tree.text;
        let value = value.map(|value| escape(value, &['"', '\'']));
        let end = |attribute: &Attribute<'_>| {
            attribute.raw.value.end + usize::from(attribute.raw.is_quoted)
        };
        let gap = |attribute: &Attribute<'_>| layout::gap(text, attribute.raw.name.start);
        Some(match (attribute, value) {
            (Some(attribute), Some(value)) => Edit::new(attribute.raw.value.clone(), value),
            (Some(attribute), None) => Edit::new(
                attribute.raw.name.start - gap(attribute).len()..end(attribute),
                "",
            ),
            (None, value) => {
                let last = self.attributes().last();
                let at = last.map_or(self.name_range().end, end);
                let gap = last.map(gap).filter(|gap| !gap.is_empty()).unwrap_or(" ");
                let quote = if text[..at].ends_with('\'') {
                    '\''
                } else {
                    '"'
                };
                Edit::new(at..at, format!("{gap}{name}={quote}{}{quote}", value?))
            }
        })
    }
}
