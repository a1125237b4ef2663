//! Changes the parts of a description set in DC-Text.

use std::sync::Arc;

use offprint_model::{Description, DescriptionSet, Statement};

use super::Prefixes;
use super::lexer::Kind;
use super::tree::{self, Construct, Keyword};
use super::writer::{self, Style};
use crate::edit::{Edit, line_end};
use crate::lines::Lines;
use crate::rewrite::line_breaks::Notation;
use crate::rewrite::nested::{self, Dialect, Slot};
use crate::rewrite::{Rewrite, layout};

/// The text between the quotes of a string.
const STRING: Notation = Notation {
    write: |text| writer::escape(text, &[]),
    ..Notation::PLAIN
};

pub(crate) fn patch(
    text: &str,
    prefixes: &Arc<Prefixes>,
    old: &DescriptionSet,
    new: &DescriptionSet,
) -> Option<Rewrite> {
    let style = Style {
        prefixes: &super::declare(prefixes, text),
        is_spaced: text.contains("Property URI"),
    };
    nested::rewrite(
        text,
        &Patcher {
            text,
            root: tree::parse(text).ok()?,
            style,
        },
        old,
        new,
    )
}

struct Patcher<'a> {
    text: &'a str,
    root: Construct,
    style: Style<'a>,
}

impl Patcher<'_> {
    fn construct_at(&self, start: usize) -> Option<&Construct> {
        let mut construct = &self.root;
        while construct.range.start != start {
            construct = construct.children.get(
                construct
                    .children
                    .partition_point(|child| child.range.end <= start),
            )?;
        }
        Some(construct)
    }

    /// Adds a leaf where the grammar has it: a description's first, and others after what leads.
    fn add(&self, owner: &Construct, slot: Slot, leaf: &str) -> Option<Edit> {
        let leads = |child: &&Construct| {
            use Keyword::{Language, PropertyUri, ResourceUri, ValueUri};
            matches!(
                child.keyword,
                Some(Language | PropertyUri | ResourceUri | ValueUri)
            )
        };
        let like = |at: usize| {
            layout::indent(self.text, at).map_or(" ".to_owned(), |indent| {
                [line_end(self.text), indent].concat()
            })
        };
        let (at, gap) = match (owner.children.iter().rfind(leads), owner.children.first()) {
            (Some(sibling), _) => (sibling.range.end, like(sibling.range.start)),
            (None, Some(first)) if matches!(slot, Slot::ResourceUri | Slot::ResourceId) => (
                first.range.start - layout::gap(self.text, first.range.start).len(),
                like(first.range.start),
            ),
            (None, first) => (
                owner.atom.as_ref()?.range.end,
                first.map_or(" ".to_owned(), |first| like(first.range.start)),
            ),
        };
        Some(Edit::new(at..at, gap + leaf))
    }
}

impl Dialect for Patcher<'_> {
    const SPACE: &'static str = " ";

    fn set(&self, owner: usize, slot: Slot, value: Option<&str>) -> Option<Vec<Edit>> {
        let owner = self.construct_at(owner)?;
        let name = match slot {
            Slot::Text => {
                let atom = owner.atom.as_ref()?;
                let old = match &atom.kind {
                    Kind::String(inner) => &self.text[inner.clone()],
                    _ => "",
                };
                let new = format!("\"{}\"", STRING.rewrap(old, value?)?);
                return Some(vec![Edit::new(atom.range.clone(), new)]);
            }
            Slot::ResourceUri => "Resource URI",
            Slot::ResourceId => "ResourceId",
            Slot::Property => "Property URI",
            Slot::ValueUri => "Value URI",
            Slot::ValueId => "ValueId",
            Slot::VocabularyScheme => "Vocabulary Encoding Scheme URI",
            Slot::Language => "Language",
            Slot::SyntaxScheme => "Syntax Encoding Scheme URI",
        };
        let keyword = Keyword::of(name);
        let leaf = owner.children.iter().find(|child| child.keyword == keyword);
        let Some(value) = value else {
            return Some(vec![layout::remove(self.text, leaf?.range.clone())]);
        };
        let old = leaf.and_then(|leaf| leaf.atom.as_ref());
        let atom = match old.map(|atom| &atom.kind) {
            _ if !name.ends_with("URI") => writer::word(value),
            Some(Kind::Uri(_) | Kind::String(_)) => writer::bracketed(value),
            _ => self.style.uri(value),
        };
        Some(vec![match (leaf, old) {
            (_, Some(old)) => Edit::new(old.range.clone(), atom),
            (Some(leaf), None) => Edit::new(leaf.range.clone(), self.style.leaf(name, &atom)),
            (None, None) => self.add(owner, slot, &self.style.leaf(name, &atom))?,
        }])
    }

    fn set_literal(&self, string: usize, is_literal: bool) -> Option<Vec<Edit>> {
        let keyword = self.style.keyword(if is_literal {
            "Literal Value String"
        } else {
            "Value String"
        });
        Some(vec![Edit::new(
            self.construct_at(string)?.name.clone(),
            keyword,
        )])
    }

    fn statement(&self, statement: &Statement) -> Lines {
        self.style.statement(statement)
    }

    fn description(&self, description: &Description, statements: Lines) -> Lines {
        self.style.description(description, statements)
    }
}
