//! What one row says about the values of its property.

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, NamedNode, Term};

use super::Fault;
use super::cell_error::CellError;
use super::columns::{Cells, folded, split};
use super::prefixes::Prefixes;

/// The datatypes of XML Schema that RDF may use.
const XSD: &str = "anyURI base64Binary boolean byte date dateTime dateTimeStamp dayTimeDuration \
    decimal double duration float gDay gMonth gMonthDay gYear gYearMonth hexBinary int integer \
    language long Name NCName negativeInteger NMTOKEN nonNegativeInteger nonPositiveInteger \
    normalizedString positiveInteger short string time token unsignedByte unsignedInt \
    unsignedLong unsignedShort yearMonthDuration";

/// The kinds of node that a value may be. None means any.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct NodeTypes {
    pub(super) iri: bool,
    pub(super) blank: bool,
    pub(super) literal: bool,
}

/// One `valueConstraint` with its type.
#[derive(Clone, PartialEq)]
pub(super) enum Constraint {
    Picklist(Vec<Term>),
    Stems(Vec<NamedNode>),
    Languages(Vec<String>),
    /// A parameter of SHACL that has the name of the constraint type, and its value.
    Facet(&'static str, Literal),
}

/// One way for a value to be right. The items of each list but the last are alternatives.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Values {
    pub(super) node_types: NodeTypes,
    pub(super) datatypes: Vec<NamedNode>,
    pub(super) classes: Vec<NamedNode>,
    pub(super) shapes: Vec<String>,
    pub(super) constraints: Vec<Constraint>,
}

impl Values {
    pub(super) fn read(cells: Cells<'_>, prefixes: &mut Prefixes) -> Result<Self, Box<Fault>> {
        let mut values = Self {
            node_types: cell(cells, "valueNodeType", node_types)?,
            datatypes: cell(cells, "valueDataType", |text| {
                split(text)
                    .into_iter()
                    .map(|name| datatype(name, prefixes))
                    .collect()
            })?,
            classes: cell(cells, "valueClass", |text| iris(text, prefixes))?,
            shapes: split(cells.get("valueShape"))
                .into_iter()
                .map(str::to_owned)
                .collect(),
            constraints: Vec::new(),
        };
        if !values.datatypes.is_empty() && values.node_types.excludes_literals() {
            let what = "only a literal has a datatype, and valueNodeType allows none";
            return Err(cells.fault("valueDataType", what).into());
        }
        if !values.shapes.is_empty() && values.node_types.allows_only_literals() {
            let what = "a literal has no shape, and valueNodeType allows nothing else";
            return Err(cells.fault("valueShape", what).into());
        }
        values
            .constraints
            .extend(values.constraint(cells, prefixes)?);
        Ok(values)
    }

    /// Whether another row of the same property narrows this one. If not, it is an alternative.
    pub(super) fn is_narrowed_by(&self, other: &Self) -> bool {
        let lists = |values: &Self| {
            values
                .constraints
                .iter()
                .any(|c| !matches!(c, Constraint::Facet(..)))
        };
        (
            self.node_types,
            &self.datatypes,
            &self.classes,
            &self.shapes,
        ) == (
            other.node_types,
            &other.datatypes,
            &other.classes,
            &other.shapes,
        ) && !(lists(self) && lists(other))
    }

    fn constraint(
        &self,
        cells: Cells<'_>,
        prefixes: &mut Prefixes,
    ) -> Result<Option<Constraint>, Box<Fault>> {
        let text = cells.get("valueConstraint");
        let kind = cells.get("valueConstraintType");
        if text.is_empty() {
            let fault = || {
                cells
                    .fault("valueConstraint", &format!("the {kind} has no value"))
                    .into()
            };
            return if kind.is_empty() {
                Ok(None)
            } else {
                Err(fault())
            };
        }
        let is_class = cells.get("propertyID").ends_with("rdf:type");
        let constraint = match folded(kind).as_str() {
            // A lone string is the one value that is allowed, with its spaces and commas.
            "" if !text.contains(['|', ';']) && !is_class && self.holds_strings(text, prefixes) => {
                self.picklist(vec![text], prefixes)
            }
            "" | "picklist" => self.picklist(split(text), prefixes),
            "iristem" => iris(text, prefixes).map(Constraint::Stems),
            "languagetag" => {
                let tags = split(text)
                    .into_iter()
                    .map(|tag| language(tag.trim_start_matches('@')));
                tags.collect::<Result<_, _>>().map(Constraint::Languages)
            }
            "pattern" => {
                let bare = text
                    .strip_prefix('/')
                    .and_then(|text| text.strip_suffix('/'));
                Ok(Constraint::Facet("pattern", bare.unwrap_or(text).into()))
            }
            "minlength" => length(text).map(|n| Constraint::Facet("minLength", n)),
            "maxlength" => length(text).map(|n| Constraint::Facet("maxLength", n)),
            "mininclusive" => self
                .bound(text)
                .map(|n| Constraint::Facet("minInclusive", n)),
            "maxinclusive" => self
                .bound(text)
                .map(|n| Constraint::Facet("maxInclusive", n)),
            _ => {
                let what = format!(
                    "\"{kind}\" is none of picklist, IRIstem, pattern, languageTag, minLength, \
                     maxLength, minInclusive and maxInclusive"
                );
                return Err(cells.fault("valueConstraintType", &what).into());
            }
        };
        constraint
            .map(Some)
            .map_err(|error| cells.fault("valueConstraint", &error.to_string()).into())
    }

    fn holds_strings(&self, text: &str, prefixes: &mut Prefixes) -> bool {
        self.node_types.allows_only_literals()
            || !self.node_types.excludes_literals() && iris(text, prefixes).is_err()
    }

    /// Each item as an IRI, as a literal or as both, whichever the row allows.
    fn picklist(&self, items: Vec<&str>, prefixes: &mut Prefixes) -> Result<Constraint, CellError> {
        let mut terms = Vec::new();
        for item in items {
            if self.node_types.excludes_literals() {
                terms.push(prefixes.resolve(item)?.into());
                continue;
            }
            if self.node_types.iri || !self.node_types.literal && self.datatypes.is_empty() {
                terms.extend(prefixes.resolve(item).ok().map(Term::from));
            }
            if self
                .datatypes
                .iter()
                .any(|datatype| *datatype == rdf::LANG_STRING)
            {
                return Err(CellError::PicklistWithLanguage);
            }
            let typed =
                |datatype: &NamedNode| Literal::new_typed_literal(item, datatype.clone()).into();
            terms.extend(self.datatypes.iter().map(typed));
            terms.extend(
                self.datatypes
                    .is_empty()
                    .then(|| Literal::from(item).into()),
            );
        }
        Ok(Constraint::Picklist(terms))
    }

    /// A limit, in the datatype of the row if it has just one, else as a number.
    fn bound(&self, text: &str) -> Result<Literal, CellError> {
        let is_decimal = text.parse::<f64>().is_ok() && !text.contains(char::is_alphabetic);
        let datatype = match self.datatypes.as_slice() {
            [datatype] if *datatype != xsd::STRING => datatype.as_ref(),
            _ if text.parse::<i64>().is_ok() => xsd::INTEGER,
            _ if is_decimal => xsd::DECIMAL,
            _ => return Err(CellError::Number(text.to_owned())),
        };
        Ok(Literal::new_typed_literal(text, datatype))
    }
}

impl NodeTypes {
    fn excludes_literals(self) -> bool {
        !self.literal && (self.iri || self.blank)
    }

    fn allows_only_literals(self) -> bool {
        self.literal && !self.iri && !self.blank
    }
}

/// Reads one cell, and puts a failure in its place.
pub(super) fn cell<T>(
    cells: Cells<'_>,
    element: &str,
    read: impl FnOnce(&str) -> Result<T, CellError>,
) -> Result<T, Box<Fault>> {
    read(cells.get(element)).map_err(|error| cells.fault(element, &error.to_string()).into())
}

pub(super) fn iris(text: &str, prefixes: &mut Prefixes) -> Result<Vec<NamedNode>, CellError> {
    split(text)
        .into_iter()
        .map(|name| prefixes.resolve(name))
        .collect()
}

fn node_types(text: &str) -> Result<NodeTypes, CellError> {
    let mut types = NodeTypes::default();
    for name in split(text) {
        match folded(name).as_str() {
            "iri" | "uri" => types.iri = true,
            "bnode" | "blanknode" => types.blank = true,
            "literal" => types.literal = true,
            _ => return Err(CellError::NodeType(name.to_owned())),
        }
    }
    Ok(types)
}

fn datatype(name: &str, prefixes: &mut Prefixes) -> Result<NamedNode, CellError> {
    let datatype = prefixes.resolve(name)?;
    let Some(("xsd", local)) = offprint_vocab::split(datatype.as_str()) else {
        return Ok(datatype);
    };
    let distance = |known: &&str| strsim::levenshtein(&folded(known), &folded(local));
    if XSD.split(' ').any(|known| known == local) {
        return Ok(datatype);
    }
    let nearest = XSD.split(' ').min_by_key(distance).unwrap_or_default();
    Err(CellError::UnknownDatatype {
        name: name.to_owned(),
        nearest,
    })
}

fn language(tag: &str) -> Result<String, CellError> {
    let tagged = Literal::new_language_tagged_literal("", tag);
    tagged
        .map(|_| tag.to_owned())
        .map_err(|error| CellError::LanguageTag(tag.to_owned(), error))
}

fn length(text: &str) -> Result<Literal, CellError> {
    text.parse::<u64>()
        .map(Literal::from)
        .map_err(|error| CellError::WholeNumber(text.to_owned(), error))
}
