//! Algebra as SPARQL for people to read: indented, and with prefixed names.

use std::collections::BTreeMap;

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, NamedNodeRef, Variable};
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern, OrderExpression,
    PropertyPathExpression,
};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};

use crate::algebra::{conjuncts, in_scope};
use crate::names::{Names, is_bare};

/// The width up to which a group stays on one line.
const LINE: usize = 72;

#[derive(Debug)]
pub(super) struct Text {
    pub(super) prologue: String,
    pub(super) select: String,
    variables: String,
}

impl Text {
    /// The query for some of the solutions. Virtuoso limits an offset that stands beside an order.
    pub(super) fn page(&self, offset: usize, limit: usize) -> String {
        let Self {
            prologue,
            select,
            variables,
        } = self;
        format!(
            "{prologue}SELECT {variables} WHERE {{ {{ SELECT {variables} WHERE {{ {{\n{select}\n}} }} \
             ORDER BY {variables} }} }} OFFSET {offset} LIMIT {limit}"
        )
    }
}

pub(super) fn query(pattern: &GraphPattern, names: &Names) -> Text {
    let mut printer = Printer {
        names,
        prefixes: BTreeMap::new(),
        aggregates: Vec::new(),
    };
    let select = printer.select(pattern);
    let prefixes = printer
        .prefixes
        .iter()
        .map(|(prefix, iri)| format!("PREFIX {prefix}: <{iri}>\n"));
    Text {
        prologue: prefixes.collect::<Vec<_>>().concat(),
        select,
        variables: list(&in_scope(pattern), " ", Variable::to_string),
    }
}

struct Printer<'a> {
    names: &'a Names,
    prefixes: BTreeMap<String, String>,
    /// The variables that stand for aggregates, with their text.
    aggregates: Vec<(Variable, String)>,
}

impl Printer<'_> {
    fn select(&mut self, mut pattern: &GraphPattern) -> String {
        let mut keyword = "SELECT";
        let mut slice = String::new();
        if let GraphPattern::Slice {
            inner,
            start,
            length,
        } = pattern
        {
            let limit = length
                .map(|length| format!(" LIMIT {length}"))
                .unwrap_or_default();
            (pattern, slice) = (inner, format!("\nOFFSET {start}{limit}"));
        }
        if let GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } = pattern {
            (pattern, keyword) = (inner, "SELECT DISTINCT");
        }
        let mut columns: Vec<_> = in_scope(pattern).iter().map(Variable::to_string).collect();
        if let GraphPattern::Project { inner, .. } = pattern {
            pattern = inner;
        }
        let mut order: &[OrderExpression] = &[];
        if let GraphPattern::OrderBy { inner, expression } = pattern {
            (pattern, order) = (inner, expression);
        }
        let mut body = self
            .grouped(pattern, &mut columns)
            .unwrap_or_else(|| self.block(pattern));
        if !order.is_empty() {
            let keys = list(order, " ", |key| match key {
                OrderExpression::Asc(key) => format!("ASC({})", self.expression(key)),
                OrderExpression::Desc(key) => format!("DESC({})", self.expression(key)),
            });
            body = format!("{body}\nORDER BY {keys}");
        }
        let columns = if columns.is_empty() {
            "*".to_owned()
        } else {
            columns.join(" ")
        };
        format!("{keyword} {columns} WHERE {body}{slice}")
    }

    /// The rest of a query with `GROUP BY`, whose computed columns it puts in place.
    fn grouped(&mut self, pattern: &GraphPattern, columns: &mut [String]) -> Option<String> {
        match pattern {
            GraphPattern::Group {
                inner,
                variables,
                aggregates,
            } => {
                let body = self.block(inner);
                for (variable, aggregate) in aggregates {
                    let text = self.aggregate(aggregate);
                    self.aggregates.push((variable.clone(), text));
                }
                let keys = list(variables, " ", Variable::to_string);
                Some(if keys.is_empty() {
                    body
                } else {
                    format!("{body}\nGROUP BY {keys}")
                })
            }
            GraphPattern::Filter { inner, expr } => {
                let body = self.grouped(inner, columns)?;
                Some(format!("{body}\nHAVING ({})", self.expression(expr)))
            }
            GraphPattern::Extend {
                inner,
                variable,
                expression,
            } => {
                let body = self.grouped(inner, columns)?;
                if let Some(column) = columns
                    .iter_mut()
                    .find(|name| **name == variable.to_string())
                {
                    *column = format!("({} AS {variable})", self.expression(expression));
                }
                Some(body)
            }
            _ => None,
        }
    }

    fn aggregate(&mut self, aggregate: &AggregateExpression) -> String {
        let AggregateExpression::FunctionCall {
            name,
            expr,
            distinct,
        } = aggregate
        else {
            return aggregate.to_string();
        };
        let separator = match name {
            AggregateFunction::GroupConcat {
                separator: Some(text),
            } => {
                format!("; SEPARATOR = {}", Literal::from(text.as_str()))
            }
            _ => String::new(),
        };
        let distinct = if *distinct { "DISTINCT " } else { "" };
        format!("{name}({distinct}{}{separator})", self.expression(expr))
    }

    fn block(&mut self, pattern: &GraphPattern) -> String {
        braces(&self.elements(pattern))
    }

    /// The elements of a group, which a filter among them would apply to as a whole.
    fn elements(&mut self, pattern: &GraphPattern) -> Vec<String> {
        use GraphPattern as P;
        let (mut elements, last) = match pattern {
            P::Bgp { patterns } => {
                let triples = patterns.iter().map(|triple| {
                    let predicate = match &triple.predicate {
                        NamedNodePattern::NamedNode(iri) if *iri == rdf::TYPE => "a".to_owned(),
                        name => self.term(&name.clone().into()),
                    };
                    format!(
                        "{} {predicate} {} .",
                        self.term(&triple.subject),
                        self.term(&triple.object)
                    )
                });
                return triples.collect();
            }
            P::Filter { inner, expr } => {
                let mut elements = self.elements(inner);
                elements.extend(conjuncts(expr.clone()).iter().map(|test| self.filter(test)));
                return elements;
            }
            P::Join { left, right } => {
                let mut elements = self.unfiltered(left);
                if stands_alone(right) {
                    elements.extend(self.elements(right));
                    return elements;
                }
                (elements, self.block(right))
            }
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                let mut optional = self.unfiltered(right);
                optional.extend(expression.iter().map(|test| self.filter(test)));
                (
                    self.unfiltered(left),
                    format!("OPTIONAL {}", braces(&optional)),
                )
            }
            P::Minus { left, right } => (
                self.unfiltered(left),
                format!("MINUS {}", self.block(right)),
            ),
            P::Lateral { left, right } => (
                self.unfiltered(left),
                format!("LATERAL {}", self.block(right)),
            ),
            P::Extend {
                inner,
                variable,
                expression,
            } => (
                self.unfiltered(inner),
                format!("BIND({} AS {variable})", self.expression(expression)),
            ),
            P::Path {
                subject,
                path,
                object,
            } => (
                vec![],
                format!(
                    "{} {} {} .",
                    self.term(subject),
                    self.path(path),
                    self.term(object)
                ),
            ),
            P::Union { left, right } => (
                vec![],
                format!("{}\nUNION {}", self.block(left), self.block(right)),
            ),
            P::Graph { name, inner } => (
                vec![],
                format!(
                    "GRAPH {} {}",
                    self.term(&name.clone().into()),
                    self.block(inner)
                ),
            ),
            P::Values {
                variables,
                bindings,
            } => (vec![], self.values(variables, bindings)),
            P::Service { .. } => (vec![], pattern.to_string()),
            _ => (vec![], braces(&[self.select(pattern)])),
        };
        elements.push(last);
        elements
    }

    /// Elements that others can follow without coming under their filter.
    fn unfiltered(&mut self, pattern: &GraphPattern) -> Vec<String> {
        match pattern {
            GraphPattern::Filter { .. } => vec![self.block(pattern)],
            _ => self.elements(pattern),
        }
    }

    fn values(&mut self, variables: &[Variable], rows: &[Vec<Option<GroundTerm>>]) -> String {
        let brackets = |text| {
            if variables.len() == 1 {
                text
            } else {
                format!("({text})")
            }
        };
        let mut cell = |cell: &Option<GroundTerm>| match cell {
            Some(term) => self.term(&oxrdf::Term::from(term.clone()).into()),
            None => "UNDEF".to_owned(),
        };
        let rows: Vec<_> = rows
            .iter()
            .map(|row| brackets(list(row, " ", &mut cell)))
            .collect();
        format!(
            "VALUES {} {}",
            brackets(list(variables, " ", Variable::to_string)),
            braces(&rows)
        )
    }

    fn filter(&mut self, condition: &Expression) -> String {
        let text = self.expression(condition);
        match condition {
            Expression::Exists(_) => format!("FILTER {text}"),
            Expression::Not(inner) if matches!(**inner, Expression::Exists(_)) => {
                format!("FILTER {text}")
            }
            _ => format!("FILTER({text})"),
        }
    }

    fn expression(&mut self, expression: &Expression) -> String {
        use Expression as E;
        let (a, operator, b) = match expression {
            E::NamedNode(iri) => return self.iri(iri.as_ref()),
            E::Literal(literal) => return self.literal(literal),
            E::Variable(variable) => {
                let aggregate = self.aggregates.iter().rfind(|(name, _)| name == variable);
                return aggregate.map_or_else(|| variable.to_string(), |(_, text)| text.clone());
            }
            E::Bound(variable) => return format!("BOUND({variable})"),
            E::Exists(pattern) => return format!("EXISTS {}", self.block(pattern)),
            E::In(a, members) => {
                return format!("{} IN {}", self.operand(a), self.arguments(members));
            }
            E::Not(inner) => {
                return match &**inner {
                    E::Exists(_) => format!("NOT {}", self.expression(inner)),
                    E::In(a, members) => {
                        format!("{} NOT IN {}", self.operand(a), self.arguments(members))
                    }
                    E::Equal(a, b) => format!("{} != {}", self.operand(a), self.operand(b)),
                    _ => format!("!{}", self.operand(inner)),
                };
            }
            E::UnaryPlus(a) => return format!("+{}", self.operand(a)),
            E::UnaryMinus(a) => return format!("-{}", self.operand(a)),
            E::SameTerm(a, b) => return format!("sameTerm{}", self.arguments([&**a, b])),
            E::If(a, b, c) => return format!("IF{}", self.arguments([&**a, b, c])),
            E::Coalesce(options) => return format!("COALESCE{}", self.arguments(options)),
            E::FunctionCall(Function::Custom(iri), arguments) => {
                return format!("{}{}", self.iri(iri.as_ref()), self.arguments(arguments));
            }
            E::FunctionCall(function, arguments) => {
                return format!("{function}{}", self.arguments(arguments));
            }
            E::Or(a, b) | E::And(a, b) => {
                let operator = if matches!(expression, E::Or(..)) {
                    "||"
                } else {
                    "&&"
                };
                let [a, b] = [a, b].map(|side| match (expression, &**side) {
                    (E::Or(..), E::And(..)) | (E::And(..), E::Or(..)) => self.operand(side),
                    _ => self.expression(side),
                });
                let space = if a.len() + b.len() > LINE {
                    "\n  "
                } else {
                    " "
                };
                return format!("{a}{space}{operator} {b}");
            }
            E::Equal(a, b) => (a, "=", b),
            E::Greater(a, b) => (a, ">", b),
            E::GreaterOrEqual(a, b) => (a, ">=", b),
            E::Less(a, b) => (a, "<", b),
            E::LessOrEqual(a, b) => (a, "<=", b),
            E::Add(a, b) => (a, "+", b),
            E::Subtract(a, b) => (a, "-", b),
            E::Multiply(a, b) => (a, "*", b),
            E::Divide(a, b) => (a, "/", b),
        };
        format!("{} {operator} {}", self.operand(a), self.operand(b))
    }

    /// An expression in brackets, unless it holds together without them.
    fn operand(&mut self, expression: &Expression) -> String {
        use Expression as E;
        let text = self.expression(expression);
        match expression {
            E::NamedNode(_)
            | E::Literal(_)
            | E::Variable(_)
            | E::Bound(_)
            | E::SameTerm(..)
            | E::If(..)
            | E::Coalesce(_)
            | E::FunctionCall(..) => text,
            _ => format!("({text})"),
        }
    }

    fn arguments<'e>(&mut self, arguments: impl IntoIterator<Item = &'e Expression>) -> String {
        format!(
            "({})",
            list(arguments, ", ", |argument| self.expression(argument))
        )
    }

    fn path(&mut self, path: &PropertyPathExpression) -> String {
        use PropertyPathExpression as P;
        let mut operand = |path: &P| match path {
            P::NamedNode(_) => self.path(path),
            _ => format!("({})", self.path(path)),
        };
        match path {
            P::Reverse(path) => format!("^{}", operand(path)),
            P::Sequence(a, b) => format!("{}/{}", operand(a), operand(b)),
            P::Alternative(a, b) => format!("{}|{}", operand(a), operand(b)),
            P::ZeroOrMore(path) => format!("{}*", operand(path)),
            P::OneOrMore(path) => format!("{}+", operand(path)),
            P::ZeroOrOne(path) => format!("{}?", operand(path)),
            P::NamedNode(iri) => self.iri(iri.as_ref()),
            P::NegatedPropertySet(iris) => {
                format!("!({})", list(iris, "|", |iri| self.iri(iri.as_ref())))
            }
        }
    }

    fn term(&mut self, term: &TermPattern) -> String {
        match term {
            TermPattern::NamedNode(iri) => self.iri(iri.as_ref()),
            TermPattern::Literal(literal) => self.literal(literal),
            _ => term.to_string(),
        }
    }

    fn literal(&mut self, literal: &Literal) -> String {
        if is_bare(literal.as_ref()) {
            literal.value().to_owned()
        } else if literal.language().is_some() || literal.datatype() == xsd::STRING {
            literal.to_string()
        } else {
            format!(
                "{}^^{}",
                Literal::from(literal.value()),
                self.iri(literal.datatype())
            )
        }
    }

    fn iri(&mut self, iri: NamedNodeRef<'_>) -> String {
        let Some((prefix, namespace, local)) = self.names.split(iri.as_str()) else {
            return iri.to_string();
        };
        self.prefixes
            .insert(prefix.to_owned(), namespace.to_owned());
        format!("{prefix}:{local}")
    }
}

/// Whether the elements of a pattern mean the same after other elements.
fn stands_alone(pattern: &GraphPattern) -> bool {
    use GraphPattern as P;
    match pattern {
        P::Join { left, .. } => matches!(**left, P::Filter { .. }) || stands_alone(left),
        P::Filter { .. }
        | P::LeftJoin { .. }
        | P::Minus { .. }
        | P::Lateral { .. }
        | P::Extend { .. } => false,
        _ => true,
    }
}

fn braces(elements: &[String]) -> String {
    match elements {
        [] => "{ }".to_owned(),
        [only] if only.len() <= LINE && !only.contains('\n') => format!("{{ {only} }}"),
        _ => format!("{{\n  {}\n}}", elements.join("\n").replace('\n', "\n  ")),
    }
}

fn list<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    text: impl FnMut(T) -> String,
) -> String {
    items
        .into_iter()
        .map(text)
        .collect::<Vec<_>>()
        .join(separator)
}
