//! Equivalent forms for what widely used stores evaluate wrongly. Virtuoso 7.2 has each fault.

use oxrdf::vocab::rdf;
use spargebra::algebra::{Expression, Function, GraphPattern, PropertyPathExpression as Path};

use crate::algebra::{Walk, binary, integer, string};

pub(super) fn avoid(query: &mut GraphPattern) {
    query.each_pattern(|pattern| {
        if let GraphPattern::Path { path, .. } = pattern {
            spell_out_optional_steps(path);
        }
    });
    query.each_expression(|expression| match expression {
        Expression::FunctionCall(Function::Regex, arguments) => match_characters(arguments),
        Expression::Or(..) => spell_out_is_iri(expression),
        Expression::FunctionCall(Function::Datatype, _) => ask_for_the_language(expression),
        _ => {}
    });
}

/// Inside `GRAPH ?g`, `a/b?` misses the values of `a`. It becomes `a|a/b`.
fn spell_out_optional_steps(path: &mut Path) {
    if let Path::Sequence(first, second) | Path::Alternative(first, second) = path {
        spell_out_optional_steps(first);
        spell_out_optional_steps(second);
    }
    if let Path::Sequence(first, second) = path
        && let Path::ZeroOrOne(step) = &**second
    {
        let both = Path::Sequence(first.clone(), step.clone());
        *path = Path::Alternative(first.clone(), Box::new(both));
    }
}

/// `REGEX` sees the bytes of what `STR` gives, but the characters of what `SUBSTR` gives.
fn match_characters(arguments: &mut [Expression]) {
    if let [text, Expression::Literal(pattern), ..] = arguments
        && !pattern.value().is_ascii()
    {
        let from_the_start = vec![text.clone(), integer(1)];
        *text = Expression::FunctionCall(Function::SubStr, from_the_start);
    }
}

/// Beside `EXISTS` in a disjunction, `isIRI` holds for a blank node too.
fn spell_out_is_iri(disjunction: &mut Expression) {
    let mut has_exists = false;
    disjunction.each_expression(|part| has_exists |= matches!(part, Expression::Exists(_)));
    if !has_exists {
        return;
    }
    disjunction.each_expression(|expression| {
        if let Expression::FunctionCall(Function::IsIri, arguments) = expression {
            let [blank, literal] = [Function::IsBlank, Function::IsLiteral]
                .map(|test| Box::new(Expression::FunctionCall(test, arguments.clone())));
            *expression = Expression::Not(Box::new(Expression::Or(blank, literal)));
        }
    });
}

/// `DATATYPE` has no value for a string with a language.
fn ask_for_the_language(datatype: &mut Expression) {
    let Expression::FunctionCall(_, arguments) = datatype else {
        return;
    };
    let language = Expression::FunctionCall(Function::Lang, arguments.clone());
    let has_none = binary(Expression::Equal, language, string(""));
    let tagged = rdf::LANG_STRING.into_owned().into();
    *datatype = Expression::If(has_none.into(), datatype.clone().into(), Box::new(tagged));
}
