//! `sh:datatype`, which also demands that a literal is well-formed.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, NamedNodeRef, Variable};
use spargebra::algebra::{Expression, Function};

use crate::algebra::{all, binary, call, or_false, string};

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

const YEAR: &str = "-?([1-9][0-9]{3,}|0[0-9]{3})";
const LEAP_YEAR: &str = "-?([1-9][0-9]{2,}|[0-9]{2})(0[48]|[2468][048]|[13579][26])\
    |-?([1-9][0-9]*)?([02468][048]|[13579][26])00";
const MONTH: &str = "(0[1-9]|1[0-2])";
/// The days that every year has.
const MONTH_DAY: &str =
    "((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)";
const TIME: &str = "(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]([.][0-9]+)?|24:00:00([.]0+)?)";
const ZONE: &str = "(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))";
const DECIMAL: &str = "[+-]?([0-9]+([.][0-9]*)?|[.][0-9]+)";
const YEARS_MONTHS: &str = "([0-9]+Y([0-9]+M)?|[0-9]+M)";
const SECONDS: &str = "[0-9]+([.][0-9]+)?S";

/// Whether a value is a well-formed literal of a datatype.
pub(super) fn has_datatype(value: &Variable, datatype: &NamedNode) -> Expression {
    let of_value = |function| call(function, [value.clone().into()]);
    let mut tests = vec![
        of_value(Function::IsLiteral),
        binary(
            Expression::Equal,
            of_value(Function::Datatype),
            datatype.clone(),
        ),
    ];
    let name = datatype.as_str().strip_prefix(XSD).unwrap_or_default();
    if let Some(pattern) = lexical_space(name) {
        tests.push(call(
            Function::Regex,
            [of_value(Function::Str), string(&format!("^({pattern})$"))],
        ));
    }
    if let Some((min, max)) = bounds(name) {
        // Decimals reach further than the evaluator's integers.
        let number = || {
            call(
                Function::Custom(xsd::DECIMAL.into()),
                [of_value(Function::Str)],
            )
        };
        let bound = |bound: i128| Literal::new_typed_literal(format!("{bound}.0"), xsd::DECIMAL);
        tests.push(or_false(all([
            binary(Expression::GreaterOrEqual, number(), bound(min)),
            binary(Expression::LessOrEqual, number(), bound(max)),
        ])));
    }
    all(tests)
}

/// Whether a datatype is `xsd:integer` or derived from it.
pub(crate) fn is_integer(datatype: NamedNodeRef<'_>) -> bool {
    let name = datatype.as_str().strip_prefix(XSD).unwrap_or_default();
    name == "integer" || name.ends_with("tiveInteger") || bounds(name).is_some()
}

/// Whether a whole number is outside the range of its datatype, as `"300"^^xsd:byte` is.
pub(crate) fn is_out_of_range(literal: &Literal) -> bool {
    let Some(name) = literal.datatype().as_str().strip_prefix(XSD) else {
        return false;
    };
    let (min, max) = match name {
        "nonNegativeInteger" => (0, i128::MAX),
        "positiveInteger" => (1, i128::MAX),
        "nonPositiveInteger" => (i128::MIN, 0),
        "negativeInteger" => (i128::MIN, -1),
        _ => match bounds(name) {
            Some(bounds) => bounds,
            None => return false,
        },
    };
    let farthest = if literal.value().starts_with('-') {
        i128::MIN
    } else {
        i128::MAX
    };
    !(min..=max).contains(&literal.value().parse().unwrap_or(farthest))
}

fn bounds(name: &str) -> Option<(i128, i128)> {
    Some(match name {
        "byte" => (i8::MIN.into(), i8::MAX.into()),
        "short" => (i16::MIN.into(), i16::MAX.into()),
        "int" => (i32::MIN.into(), i32::MAX.into()),
        "long" => (i64::MIN.into(), i64::MAX.into()),
        "unsignedByte" => (0, u8::MAX.into()),
        "unsignedShort" => (0, u16::MAX.into()),
        "unsignedInt" => (0, u32::MAX.into()),
        "unsignedLong" => (0, u64::MAX.into()),
        _ => return None,
    })
}

/// The lexical space of an XML Schema datatype, unless every string is in it.
fn lexical_space(name: &str) -> Option<String> {
    let date = || format!("({YEAR}-{MONTH_DAY}|({LEAP_YEAR})-02-29)");
    let days_time = || {
        let time = format!("T([0-9]+H([0-9]+M)?({SECONDS})?|[0-9]+M({SECONDS})?|{SECONDS})");
        format!("([0-9]+D({time})?|{time})")
    };
    Some(match name {
        "boolean" => "true|false|1|0".into(),
        "decimal" => DECIMAL.into(),
        "float" | "double" => format!("{DECIMAL}([eE][+-]?[0-9]+)?|[+-]?INF|NaN"),
        "nonNegativeInteger" => "[+]?[0-9]+|-0+".into(),
        "positiveInteger" => "[+]?0*[1-9][0-9]*".into(),
        "nonPositiveInteger" => "-[0-9]+|[+]?0+".into(),
        "negativeInteger" => "-0*[1-9][0-9]*".into(),
        "date" => format!("{}{ZONE}?", date()),
        "dateTime" => format!("{}T{TIME}{ZONE}?", date()),
        "dateTimeStamp" => format!("{}T{TIME}{ZONE}", date()),
        "time" => format!("{TIME}{ZONE}?"),
        "gYear" => format!("{YEAR}{ZONE}?"),
        "gYearMonth" => format!("{YEAR}-{MONTH}{ZONE}?"),
        "gMonth" => format!("--{MONTH}{ZONE}?"),
        "gMonthDay" => format!("--({MONTH_DAY}|02-29){ZONE}?"),
        "gDay" => format!("---(0[1-9]|[12][0-9]|3[01]){ZONE}?"),
        "duration" => format!("-?P({YEARS_MONTHS}{0}?|{0})", days_time()),
        "yearMonthDuration" => format!("-?P{YEARS_MONTHS}"),
        "dayTimeDuration" => format!("-?P{}", days_time()),
        "hexBinary" => "([0-9a-fA-F]{2})*".into(),
        "base64Binary" => "(([A-Za-z0-9+/] ?){4})*\
            (([A-Za-z0-9+/] ?){2}[AEIMQUYcgkosw048] ?=|[A-Za-z0-9+/] ?[AQgw] ?= ?=)?"
            .into(),
        "language" => "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*".into(),
        "normalizedString" => r"[^\t\n\r]*".into(),
        "token" => r"([^\t\n\r ]+( [^\t\n\r ]+)*)?".into(),
        _ if name == "integer" || bounds(name).is_some() => "[+-]?[0-9]+".into(),
        _ => return None,
    })
}
