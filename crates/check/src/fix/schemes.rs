//! Fixes for encoding schemes, datatypes and languages.

use offprint_model::{ValueString, is_uri};
use offprint_rdf::Part;
use offprint_vocab::{compact, dcterms};
use oxrdf::vocab::xsd;

use super::{Edit, Fix, FixContext, concepts, set};
use crate::annotations::local_name;
use crate::values::date::{self, Reading};

const EDTF: &str = "http://id.loc.gov/datatypes/EDTFScheme/EDTF";

/// The vocabulary encoding scheme that SWAP has for a value.
pub(super) fn scheme(context: &FixContext<'_, '_>) -> Option<Fix> {
    let statement = context.statement()?;
    let scheme = match local_name(&statement.property) {
        "language" => dcterms::RFC3066.as_str(),
        "format" => dcterms::IMT.as_str(),
        _ => {
            let uri = statement.value.uri()?.trim_end_matches('/');
            let schemes = concepts::schemes(context.profile, &statement.property);
            schemes
                .iter()
                .find(|scheme| scheme.get(uri).is_some())?
                .uri()
        }
    };
    let edit = context.change(|statement| {
        let Some(value) = statement.value.as_non_literal_mut() else {
            return;
        };
        set(&mut value.scheme, scheme);
        for string in &mut value.strings {
            string.scheme.take_if(|other| *other != scheme);
        }
    })?;
    Some(Fix::safe(
        format!("give {} as the vocabulary encoding scheme", compact(scheme)),
        edit,
    ))
}

/// The syntax encoding scheme that SWAP has for a string, if the string is in that syntax.
pub(super) fn syntax_scheme(context: &FixContext<'_, '_>) -> Option<Fix> {
    let text = context.text()?;
    let (scheme, fits) = match local_name(&context.statement()?.property) {
        "available" | "modified" => (dcterms::W3CDTF.as_str(), is_date(text)),
        "identifier" => (dcterms::URI.as_str(), is_uri(text)),
        _ => ("info:ofi/fmt:kev:mtx:ctx", text.contains("ctx_ver=")),
    };
    let help = format!("give {} as the syntax encoding scheme", compact(scheme));
    Some(if fits {
        Fix::safe(help, typed(context, scheme)?)
    } else {
        Fix::advice(help)
    })
}

/// The datatype that SRAP 2025 has for a literal.
pub(super) fn datatype(context: &FixContext<'_, '_>) -> Option<Fix> {
    let text = context.text()?;
    let datatype = match (local_name(&context.statement()?.property), text.len()) {
        ("embargoDateRange", _) => EDTF,
        ("date" | "issued" | "modified" | "dateAccepted" | "dateRetracted", length) => match length
        {
            _ if !is_date(text) => return None,
            4 => xsd::G_YEAR.as_str(),
            7 => xsd::G_YEAR_MONTH.as_str(),
            10 => xsd::DATE.as_str(),
            _ => return None,
        },
        _ => {
            return Some(Fix::safe(
                "leave the datatype out",
                context.change_string(untype)?,
            ));
        }
    };
    Some(Fix::safe(
        format!("give it the datatype {}", compact(datatype)),
        typed(context, datatype)?,
    ))
}

pub(super) fn no_scheme(context: &FixContext<'_, '_>) -> Option<Fix> {
    let edit = match context.part {
        Part::Scheme => context.change(|s| {
            s.value
                .as_non_literal_mut()
                .into_iter()
                .for_each(|v| v.scheme = None);
        }),
        _ => context.change_string(untype),
    };
    Some(Fix::guess("remove the scheme", edit?))
}

pub(super) fn no_language(context: &FixContext<'_, '_>) -> Option<Fix> {
    let edit = context.change_string(|string| string.language = None)?;
    let is_code = !context.statement()?.property.ends_with("references");
    let help = "remove the language from this string";
    Some(if is_code {
        Fix::safe(help, edit)
    } else {
        Fix::guess(help, edit)
    })
}

fn is_date(text: &str) -> bool {
    matches!(date::read(text), Reading::Certain(date) if date == text)
}

fn typed(context: &FixContext<'_, '_>, scheme: &str) -> Option<Edit> {
    context.change_string(|string| {
        set(&mut string.scheme, scheme);
        string.language = None;
    })
}

fn untype(string: &mut ValueString) {
    string.scheme = None;
}
