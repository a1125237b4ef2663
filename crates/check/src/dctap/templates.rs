//! The rows of a table, gathered into shapes and their statement templates.

use std::collections::HashSet;

use offprint_model::{Location, Severity};
use offprint_syntax::table::Row;
use offprint_vocab::{compact, dc, dcterms, eprint, foaf};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, Term};

use super::cell_error::CellError;
use super::columns::{Cells, Header, folded};
use super::constraint::{Constraint, Values, cell, iris};
use super::fields::{FieldRow, is_field};
use super::prefixes::Prefixes;
use super::{Fault, Faults, fault};

/// The id of the shape of the rows that stand before any `shapeID`.
const DEFAULT: &str = "default";

const UNUSED: &str =
    "applies to nothing; give it an rdf:type row, or name it in the valueShape of another row";

pub(super) struct Shape {
    pub(super) id: String,
    pub(super) label: String,
    pub(super) row: Location,
    /// The warning to give if it applies to nothing.
    unused: Fault,
    pub(super) targets: Vec<NamedNode>,
    pub(super) templates: Vec<Template>,
}

/// What the rows of one property in one shape say together.
pub(super) struct Template {
    pub(super) property: NamedNode,
    pub(super) row: Location,
    pub(super) label: String,
    pub(super) note: String,
    pub(super) message: String,
    pub(super) mandatory: bool,
    pub(super) repeatable: Option<bool>,
    pub(super) severity: Option<Severity>,
    /// The classes that an `rdf:type` row names.
    pub(super) types: Vec<NamedNode>,
    pub(super) alternatives: Vec<Values>,
}

struct Reader<'a> {
    prefixes: &'a mut Prefixes,
    faults: &'a mut Faults,
    shapes: Vec<Shape>,
    current: Option<usize>,
    /// The ids that `valueShape` cells name.
    references: HashSet<String>,
    /// The shape and the property of each skipped row that may have allowed further values.
    unconstrained: Vec<(usize, NamedNode)>,
}

/// Reads tables, each of which starts with its header.
pub(super) fn read(tables: &[&[Row]], prefixes: &mut Prefixes, faults: &mut Faults) -> Vec<Shape> {
    let headers: Vec<_> = tables
        .iter()
        .map(|table| Header::new(&table[0], faults))
        .collect();
    let mut reader = Reader {
        prefixes,
        faults,
        shapes: Vec::new(),
        current: None,
        references: HashSet::new(),
        unconstrained: Vec::new(),
    };
    // A row may refer to a later shape, so the shapes come first.
    let mut rows = Vec::new();
    for (table, header) in tables.iter().zip(&headers) {
        reader.current = None;
        for cells in table[1..].iter().filter_map(|row| header.cells(row)) {
            rows.push((reader.shape(cells), cells));
        }
    }
    reader.find_fields(rows.iter().map(|(_, cells)| *cells));
    for (shape, cells) in rows {
        if let Err(fault) = reader.row(shape, cells) {
            reader.skip(shape, cells, *fault);
        }
    }
    reader.finish(tables)
}

impl Reader<'_> {
    /// The property of a row that names a field depends on what the other rows name.
    fn find_fields<'c>(&mut self, rows: impl Iterator<Item = Cells<'c>>) {
        let mut fields = Vec::new();
        let mut properties = Vec::new();
        for cells in rows {
            let name = cells.get("propertyID");
            if is_field(name) {
                fields.push((name, cells.locate("propertyID")));
            } else if let Ok(property) = self.prefixes.resolve(name) {
                properties.push(property.into_string());
            }
        }
        self.prefixes.fields = FieldRow::all(&fields, &properties);
    }

    fn row(&mut self, index: usize, cells: Cells<'_>) -> Result<(), Box<Fault>> {
        cells.check_width()?;
        let targets = cell(cells, "target", |text| iris(text, self.prefixes))?;
        add_new(&mut self.shapes[index].targets, targets);
        let Some(mut template) = self.template(cells)? else {
            return Ok(());
        };

        let is_shape = |id: &str| self.shapes.iter().any(|shape| shape.id == id);
        for values in &mut template.alternatives {
            // An id with a space or a comma in it is no list.
            if is_shape(cells.get("valueShape")) {
                values.shapes = vec![cells.get("valueShape").to_owned()];
            }
            if let Some(id) = values.shapes.iter().find(|id| !is_shape(id)) {
                return Err(cells
                    .fault("valueShape", &format!("no row has the shapeID \"{id}\""))
                    .into());
            }
            self.references.extend(values.shapes.iter().cloned());
        }
        let shape = &mut self.shapes[index];
        add_new(&mut shape.targets, template.types.clone());
        match shape
            .templates
            .iter_mut()
            .find(|known| known.property == template.property)
        {
            Some(known) => known.merge(template),
            None => shape.templates.push(template),
        }
        Ok(())
    }

    /// Leaves a row out. If it was one of several alternatives, the others must not now fail the
    /// values that it allowed.
    fn skip(&mut self, shape: usize, cells: Cells<'_>, fault: Fault) {
        self.faults.skipped.push(fault);
        let kinds = ["valueNodeType", "valueDataType", "valueShape", "valueClass"];
        if kinds.iter().any(|element| !cells.get(element).is_empty())
            && let Ok(property) = self.prefixes.property(cells.get("propertyID"))
        {
            self.unconstrained.push((shape, property));
        }
    }

    fn finish(mut self, tables: &[&[Row]]) -> Vec<Shape> {
        for (shape, property) in &self.unconstrained {
            let templates = self.shapes[*shape].templates.iter_mut();
            for template in templates.filter(|template| template.property == *property) {
                template.alternatives.clear();
            }
        }
        if self.shapes.iter().all(|shape| shape.templates.is_empty()) {
            self.faults.errors.append(&mut self.faults.skipped);
            let empty = |table: &&[Row]| {
                fault(table[0].locate(0), "no row has a property that can be used")
            };
            self.faults.errors.extend(tables.first().map(empty));
        }
        for shape in self.shapes.iter().skip(1) {
            if shape.targets.is_empty() && !self.references.contains(&shape.id) {
                self.faults.warnings.push(shape.unused.clone());
            }
        }
        self.shapes
    }

    /// The index of the shape that a row names or continues.
    fn shape(&mut self, cells: Cells<'_>) -> usize {
        let id = cells.get("shapeID");
        let label = cells.get("shapeLabel");
        let index = match (id, self.current) {
            ("", Some(current)) if label.is_empty() || label == self.shapes[current].label => {
                current
            }
            _ => {
                let id = [id, label]
                    .into_iter()
                    .find(|id| !id.is_empty())
                    .unwrap_or(DEFAULT);
                self.shapes
                    .iter()
                    .position(|shape| shape.id == id)
                    .unwrap_or_else(|| {
                        self.shapes.push(Shape {
                            id: id.to_owned(),
                            label: label.to_owned(),
                            row: cells.locate("shapeID"),
                            unused: cells.fault("shapeID", &format!("\"{id}\" {UNUSED}")),
                            targets: Vec::new(),
                            templates: Vec::new(),
                        });
                        self.shapes.len() - 1
                    })
            }
        };
        *self.current.insert(index)
    }

    fn template(&mut self, cells: Cells<'_>) -> Result<Option<Template>, Box<Fault>> {
        let mut values = Values::read(cells, self.prefixes)?;
        let mandatory = cell(cells, "mandatory", boolean)?;
        let repeatable = cell(cells, "repeatable", boolean)?;
        if cells.get("propertyID").is_empty() {
            if values == Values::default() && mandatory.or(repeatable).is_none() {
                return Ok(None);
            }
            return Err(cells
                .fault("propertyID", "the row has constraints but no property")
                .into());
        }
        let property = cell(cells, "propertyID", |name| self.prefixes.property(name))?;
        let doubt = misspelling(&property).map(|what| cells.fault("propertyID", &what));
        self.faults.warnings.extend(doubt);
        let mut types = Vec::new();
        if let (true, [Constraint::Picklist(terms)]) = (property == rdf::TYPE, &*values.constraints)
        {
            for term in terms {
                if let Term::NamedNode(class) = term {
                    types.push(class.clone());
                }
            }
            if types.is_empty() {
                cell(cells, "valueConstraint", |text| iris(text, self.prefixes))?;
            }
            values = Values::default();
        }
        Ok(Some(Template {
            property,
            row: cells.locate("propertyID"),
            label: match cells.get("propertyLabel") {
                "" if is_field(cells.get("propertyID")) => cells.get("propertyID").to_owned(),
                label => label.to_owned(),
            },
            note: cells.get("note").to_owned(),
            message: cells.get("message").to_owned(),
            mandatory: mandatory == Some(true),
            repeatable,
            severity: cell(cells, "severity", severity)?,
            types,
            alternatives: if values == Values::default() {
                vec![]
            } else {
                vec![values]
            },
        }))
    }
}

impl Template {
    /// Takes in a further row of the same property.
    fn merge(&mut self, other: Self) {
        self.mandatory |= other.mandatory;
        self.repeatable = self.repeatable.max(other.repeatable);
        self.severity = self.severity.max(other.severity);
        add_new(&mut self.types, other.types);
        let texts = [
            (&mut self.label, other.label),
            (&mut self.message, other.message),
        ];
        for (text, further) in texts.into_iter().filter(|(text, _)| text.is_empty()) {
            *text = further;
        }
        if !self.note.contains(&other.note) {
            self.note
                .extend([if self.note.is_empty() { "" } else { " " }, &other.note]);
        }
        for values in other.alternatives {
            match self
                .alternatives
                .iter_mut()
                .find(|known| known.is_narrowed_by(&values))
            {
                Some(known) => add_new(&mut known.constraints, values.constraints),
                None => self.alternatives.push(values),
            }
        }
    }
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, items: Vec<T>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

/// What to say of a property that the vocabulary of its namespace lacks.
fn misspelling(property: &NamedNode) -> Option<String> {
    let iri = property.as_str();
    let namespace = [dc::NS, dcterms::NS, eprint::NS, foaf::NS];
    let namespace = namespace
        .into_iter()
        .find(|namespace| iri.starts_with(namespace))?;
    let known = offprint_vocab::properties()
        .iter()
        .filter(|known| known.starts_with(namespace));
    let nearest = known.min_by_key(|known| strsim::osa_distance(known, iri))?;
    (nearest != iri).then(|| {
        format!(
            "there is no {}; the nearest is {}",
            compact(iri),
            compact(nearest)
        )
    })
}

fn boolean(text: &str) -> Result<Option<bool>, CellError> {
    match text.to_lowercase().as_str() {
        "" => Ok(None),
        "true" | "t" | "yes" | "y" | "1" => Ok(Some(true)),
        "false" | "f" | "no" | "n" | "0" => Ok(Some(false)),
        _ => Err(CellError::Boolean(text.to_owned())),
    }
}

fn severity(text: &str) -> Result<Option<Severity>, CellError> {
    match folded(text.trim_start_matches("sh:")).as_str() {
        "" => Ok(None),
        "violation" | "error" => Ok(Some(Severity::Error)),
        "warning" => Ok(Some(Severity::Warning)),
        "info" | "note" => Ok(Some(Severity::Note)),
        _ => Err(CellError::Severity(text.to_owned())),
    }
}
