//! Compiled shapes, with what a report needs to know about them.

mod gather;
mod load;
mod outline;
pub(crate) mod result;

use std::sync::OnceLock;

use offprint_model::{Finding, Rule};
use offprint_shacl::{Inference, Query, Scope, Shapes};

pub use self::outline::Template;
use crate::annotations::Annotations;
use crate::dctap::TableProfile;
use crate::dctap::fields::FieldRow;
use crate::{Profile, ShapesFileError};

/// The shapes of one profile: a built-in one, or files of SHACL or DCTAP.
pub struct ShapeSet {
    name: String,
    pub(crate) compiled: Shapes,
    /// Present if any of it came from a DCTAP table.
    pub(crate) table: Option<TableProfile>,
    /// The built-in profile that it is, or whose rules it has most of.
    pub(crate) basis: Option<Profile>,
    turtle: String,
    warnings: Vec<ShapesFileError>,
}

impl Profile {
    /// Its shapes, which are compiled on first use.
    pub fn shapes(self) -> &'static ShapeSet {
        static SHAPES: [OnceLock<ShapeSet>; Profile::ALL.len()] =
            [const { OnceLock::new() }; Profile::ALL.len()];
        SHAPES[self as usize].get_or_init(|| ShapeSet::built_in(self.name(), Some(self)))
    }
}

impl ShapeSet {
    /// The name that reports give the profile: that of a built-in one, or of the files.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The shapes as SHACL in Turtle.
    pub fn turtle(&self) -> &str {
        &self.turtle
    }

    /// The shapes, as the validator holds them.
    #[doc(hidden)]
    pub fn compiled(&self) -> &Shapes {
        &self.compiled
    }

    /// What is allowed in the files but probably a slip, such as a misspelt SHACL term.
    pub fn warnings(&self) -> &[ShapesFileError] {
        &self.warnings
    }

    /// A sentence on each of its [warnings](ShapeSet::warnings), and one if it would check nothing.
    pub fn doubts(&self) -> Vec<String> {
        let mut doubts: Vec<_> = self.warnings.iter().map(ToString::to_string).collect();
        if self.is_empty() {
            doubts.push(format!(
                "no shape in {} has a target, so nothing is checked unless the data names a shape with sh:shape",
                self.name
            ));
        }
        doubts
    }

    /// A warning for each row of a DCTAP table that cannot be understood, and is left out.
    pub fn skipped_rows(&self) -> &[Finding] {
        self.table.as_ref().map_or(&[], |table| &table.skipped_rows)
    }

    /// Whether a row of a table has a property that only a record can be given.
    pub(crate) fn needs_records(&self) -> bool {
        self.field_rows().iter().any(FieldRow::has_own_property)
    }

    fn field_rows(&self) -> &[FieldRow] {
        self.table.as_ref().map_or(&[], |table| &table.fields)
    }

    /// What is inferred from data before it is validated.
    pub fn inference(&self) -> &[Inference] {
        self.compiled.inference()
    }

    /// Whether no shape has a target, so that data passes unless it names one with `sh:shape`.
    pub fn is_empty(&self) -> bool {
        self.compiled.is_empty()
    }

    /// The SPARQL queries that the shapes compile to, each with the id of its rule, in the order
    /// of the ids.
    pub fn queries(&self, scope: Scope) -> Vec<(String, Query<'_>)> {
        let id = |query: &Query<'_>| self.annotations(query).id(query.component().as_str());
        let queries = self.compiled.queries(scope).into_iter();
        let mut queries: Vec<_> = queries.map(|query| (id(&query), query)).collect();
        queries.sort_by(|(one, _), (other, _)| one.cmp(other));
        queries
    }

    /// The rules, in the order of their ids.
    pub fn rules(&self) -> Vec<Rule> {
        let mut rules: Vec<Rule> = Vec::new();
        for (id, query) in self.queries(Scope::DefaultGraph) {
            let rule = self.annotations(&query).rule(id);
            match rules.last_mut() {
                Some(last) if last.id == rule.id => {
                    last.severity = last.severity.max(rule.severity);
                }
                _ => rules.push(rule),
            }
        }
        rules
    }

    fn annotations<'a>(&'a self, query: &'a Query<'_>) -> Annotations<'a> {
        Annotations::of(self.compiled.graph(), query.shape().as_ref(), None)
    }
}

impl std::fmt::Debug for ShapeSet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ShapeSet")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
