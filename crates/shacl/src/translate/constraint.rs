//! The violations of each constraint component.

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{NamedNode, Term, Variable};
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern,
};

use super::{Selection, Translator, anything, datatype, follow, target};
use crate::Path;
use crate::algebra::{
    all, any, binary, boolean, call, constant, exists, extend, filter, integer, is_unit, join, not,
    or_false, project, skolemized, string, triple,
};
use crate::shapes::{Closed, Comparison, Constraint, NodeKind, Qualified, Shape, ShapeId};

/// Form feed, carriage return, line feed and vertical tab. `XPath` has no escape for two of them.
const LINE_BREAK: &str = "[\u{c}\\r\\n\u{b}]";

impl Translator<'_> {
    /// The violations of a constraint. If they are to be `reported`, they bind `?value`, `?path`,
    /// `?other` and `?language` where those apply, or the variables that a user's query selects.
    pub(crate) fn violations(
        &mut self,
        shape: &Shape,
        constraint: &Constraint,
        focus: &Variable,
        reported: bool,
    ) -> Vec<Selection> {
        let path = shape.path.as_ref();
        let violation = match constraint {
            Constraint::MinCount(min) => {
                Selection::when(not(self.at_least(*min, path, focus, &anything)))
            }
            Constraint::MaxCount(max) => {
                Selection::when(self.at_least(max.saturating_add(1), path, focus, &anything))
            }
            Constraint::QualifiedMinCount(qualified, min) => {
                let test = |t: &mut Self, value: &Variable| t.qualifies(qualified, value);
                Selection::when(not(self.at_least(*min, path, focus, &test)))
            }
            Constraint::QualifiedMaxCount(qualified, max) => {
                let test = |t: &mut Self, value: &Variable| t.qualifies(qualified, value);
                Selection::when(self.at_least(max.saturating_add(1), path, focus, &test))
            }
            Constraint::SomeValue(nested) => {
                let test = |t: &mut Self, value: &Variable| t.conforms(*nested, value);
                Selection::when(not(self.at_least(1, path, focus, &test)))
            }
            Constraint::UniqueValuesFor(properties) => self.each_value(path, focus, |t, value| {
                not(t.has_twin(shape, properties, value))
            }),
            Constraint::HasValue(term) => Selection::when(not(self.has_value(path, focus, term))),
            Constraint::UniqueLang => self.repeated_languages(path, focus),
            Constraint::Equals(other) => return self.differences(path, focus, other),
            Constraint::Compare(comparison, other_path) => {
                let (values, value) = self.values(path, focus);
                let other = self.fresh("other");
                let pattern = join(values, self.reach(focus, other_path, &other));
                Selection {
                    pattern,
                    condition: not(compare(*comparison, &value, other.into())),
                }
            }
            Constraint::Closed(closed) => self.stray_triples(closed, path, focus),
            Constraint::Sparql(sparql) if !sparql.is_ask => {
                let pattern = if reported {
                    sparql.pattern.clone()
                } else {
                    self.embed(&sparql.pattern, focus, None).0
                };
                Selection {
                    pattern,
                    condition: boolean(true),
                }
            }
            _ => self.each_value(path, focus, |t, value| t.test(constraint, focus, value)),
        };
        vec![violation]
    }

    /// Whether one value meets a constraint that looks at each value alone.
    fn test(&mut self, constraint: &Constraint, focus: &Variable, value: &Variable) -> Expression {
        let of_value = |function| call(function, [value.clone().into()]);
        let has_text = || any([Function::IsLiteral, Function::IsIri].map(of_value));
        let of_text = |test| all([has_text(), test]);
        let length = || call(Function::StrLen, [of_value(Function::Str)]);
        match constraint {
            Constraint::Class(classes) => {
                any(classes.iter().map(|class| self.is_instance(value, class)))
            }
            Constraint::RootClass(roots) => {
                let is_below = |root: &NamedNode| {
                    let is_root = binary(Expression::SameTerm, value.clone(), root.clone());
                    any([is_root, exists(target::subclass(value, root))])
                };
                all([of_value(Function::IsIri), any(roots.iter().map(is_below))])
            }
            Constraint::Datatype(iris) => {
                any(iris.iter().map(|iri| datatype::has_datatype(value, iri)))
            }
            Constraint::NodeKind(NodeKind {
                iri,
                blank_node,
                literal,
            }) => {
                let tests = [
                    (iri, Function::IsIri),
                    (blank_node, Function::IsBlank),
                    (literal, Function::IsLiteral),
                ];
                let allowed = tests.into_iter().filter(|(is_allowed, _)| **is_allowed);
                any(allowed.map(|(_, test)| of_value(test)))
            }
            Constraint::Range(comparison, bound) => {
                compare(*comparison, value, bound.clone().into())
            }
            Constraint::MinLength(min) => {
                of_text(binary(Expression::GreaterOrEqual, length(), integer(*min)))
            }
            Constraint::MaxLength(max) => {
                of_text(binary(Expression::LessOrEqual, length(), integer(*max)))
            }
            Constraint::Pattern { pattern, flags } => {
                let mut arguments = vec![of_value(Function::Str), string(pattern)];
                arguments.extend((!flags.is_empty()).then(|| string(flags)));
                of_text(Expression::FunctionCall(Function::Regex, arguments))
            }
            Constraint::SingleLine => {
                let has_break = call(
                    Function::Regex,
                    [of_value(Function::Str), string(LINE_BREAK)],
                );
                not(all([of_value(Function::IsLiteral), has_break]))
            }
            Constraint::List(constraint) => self.test_list(*constraint, value),
            Constraint::Expression(constraint) => self.is_true(&constraint.expression, value),
            Constraint::LanguageIn(ranges) => {
                let matches = |range: &String| {
                    call(
                        Function::LangMatches,
                        [of_value(Function::Lang), string(range)],
                    )
                };
                all([
                    of_value(Function::IsLiteral),
                    any(ranges.iter().map(matches)),
                ])
            }
            Constraint::Disjoint(other) => not(reaches(focus, Some(other), value)),
            Constraint::SubsetOf(other) => reaches(focus, Some(other), value),
            Constraint::In(terms) => is_one_of(value, terms),
            Constraint::Not(shape) => not(self.conforms(*shape, value)),
            Constraint::Node(shape) => self.conforms(*shape, value),
            Constraint::And(shapes) => all(self.conforms_to_each(shapes, value)),
            Constraint::Or(shapes) => any(self.conforms_to_each(shapes, value)),
            Constraint::Xone(shapes) => exactly_one(&self.conforms_to_each(shapes, value)),
            Constraint::Sparql(ask) => match self.embed(&ask.pattern, focus, Some(value)).0 {
                GraphPattern::Filter { expr, inner } if is_unit(&inner) => or_false(expr),
                pattern => exists(pattern),
            },
            _ => unreachable!("the other constraints look at all values together"),
        }
    }

    fn conforms_to_each(&mut self, shapes: &[ShapeId], value: &Variable) -> Vec<Expression> {
        shapes
            .iter()
            .map(|shape| self.conforms(*shape, value))
            .collect()
    }

    fn qualifies(&mut self, qualified: &Qualified, value: &Variable) -> Expression {
        let own = self.conforms(qualified.shape, value);
        all([
            own,
            not(any(self.conforms_to_each(&qualified.siblings, value))),
        ])
    }

    /// The usual case comes first, as stores are slow with `rdf:type/rdfs:subClassOf*`.
    pub(super) fn is_instance(&mut self, value: &Variable, class: &NamedNode) -> Expression {
        let other = self.fresh("class");
        let direct = triple(value.clone(), rdf::TYPE.into_owned(), class.clone());
        let typed = triple(value.clone(), rdf::TYPE.into_owned(), other.clone());
        any([
            exists(direct),
            exists(join(typed, target::subclass(&other, class))),
        ])
    }

    /// Whether at least `count` distinct values pass a test.
    pub(super) fn at_least(
        &mut self,
        count: usize,
        path: Option<&Path>,
        focus: &Variable,
        test: &dyn Fn(&mut Self, &Variable) -> Expression,
    ) -> Expression {
        if count == 0 || (count > 1 && path.is_none()) {
            return boolean(count == 0);
        }
        let (pattern, value) = self.values(path, focus);
        let passes = test(self, &value);
        match count {
            1 => Selection {
                pattern,
                condition: passes,
            }
            .exists(),
            // This stops at the second value, where counting would go through them all.
            2 => {
                let (others, other) = self.values(path, focus);
                let differs = not(binary(Expression::SameTerm, value, other.clone()));
                let second = Selection {
                    pattern: others,
                    condition: all([differs, test(self, &other)]),
                };
                Selection {
                    pattern,
                    condition: all([passes, second.exists()]),
                }
                .exists()
            }
            _ => {
                let total = self.fresh("count");
                let name = AggregateFunction::Count;
                let counted = AggregateExpression::FunctionCall {
                    name,
                    expr: value.into(),
                    distinct: true,
                };
                let group = GraphPattern::Group {
                    inner: Box::new(filter(pattern, passes)),
                    variables: vec![focus.clone()],
                    aggregates: vec![(total.clone(), counted)],
                };
                let enough = binary(Expression::GreaterOrEqual, total, integer(count));
                exists(project(filter(group, enough), vec![focus.clone()]))
            }
        }
    }

    fn has_value(&mut self, path: Option<&Path>, focus: &Variable, term: &Term) -> Expression {
        if let Some(Path::Predicate(predicate)) = path {
            return exists(triple(focus.clone(), predicate.clone(), skolemized(term)));
        }
        self.at_least(1, path, focus, &|_, value| {
            is_one_of(value, std::slice::from_ref(term))
        })
    }

    fn repeated_languages(&mut self, path: Option<&Path>, focus: &Variable) -> Selection {
        // The result is about a language and has no value, so that name is not given out.
        self.fresh("value");
        let language = self.fresh("language");
        let (values, value) = self.values(path, focus);
        let (others, other) = self.values(path, focus);
        let language_of = |value: &Variable| call(Function::Lang, [value.clone().into()]);
        let same = all([
            not(binary(Expression::SameTerm, value.clone(), other.clone())),
            binary(Expression::Equal, language_of(&other), language_of(&value)),
        ]);
        let tagged = all([
            call(Function::IsLiteral, [value.clone().into()]),
            not(binary(Expression::Equal, language_of(&value), string(""))),
        ]);
        Selection {
            pattern: extend(values, language, language_of(&value)),
            condition: all([tagged, exists(filter(others, same))]),
        }
    }

    /// The values that another path lacks, and those that only the other has.
    fn differences(
        &mut self,
        path: Option<&Path>,
        focus: &Variable,
        other: &Path,
    ) -> Vec<Selection> {
        let (values, value) = self.values(path, focus);
        let missing = Selection {
            pattern: values,
            condition: not(reaches(focus, Some(other), &value)),
        };
        let extra = if path.is_some() {
            value
        } else {
            self.fresh("value")
        };
        let surplus = Selection {
            pattern: self.reach(focus, other, &extra),
            condition: not(reaches(focus, path, &extra)),
        };
        vec![missing, surplus]
    }

    /// The triples of the value nodes that a closed shape does not allow.
    fn stray_triples(
        &mut self,
        closed: &Closed,
        path: Option<&Path>,
        focus: &Variable,
    ) -> Selection {
        let predicate = self.fresh("path");
        let object = self.fresh("value");
        let (values, value) = self.values(path, focus);
        let is_among = |properties: &[NamedNode]| {
            if properties.is_empty() {
                return boolean(false);
            }
            let properties = properties.iter().map(|iri| iri.clone().into());
            Expression::In(Box::new(predicate.clone().into()), properties.collect())
        };
        let class = self.fresh("type");
        let by_type = Selection {
            pattern: triple(value.clone(), rdf::TYPE.into_owned(), class.clone()),
            condition: any(closed.by_type.iter().map(|(own, properties)| {
                let is_own = binary(Expression::SameTerm, class.clone(), own.clone());
                all([is_own, is_among(properties)])
            })),
        };
        Selection {
            condition: not(any([is_among(&closed.allowed), by_type.exists()])),
            pattern: join(values, triple(value, predicate, object)),
        }
    }
}

/// Whether a path leads from one node to another. Without a path, a node reaches only itself.
fn reaches(from: &Variable, path: Option<&Path>, to: &Variable) -> Expression {
    let itself = binary(Expression::SameTerm, from.clone(), to.clone());
    match path {
        None => itself,
        Some(path) if path.is_reflexive() => any([itself, exists(follow(from, path, to))]),
        Some(path) => exists(follow(from, path, to)),
    }
}

/// Virtuoso takes no `EXISTS` inside `IF`, so this halves the tests rather than count them.
fn exactly_one(tests: &[Expression]) -> Expression {
    if tests.len() < 2 {
        return any(tests.iter().cloned());
    }
    let (left, right) = tests.split_at(tests.len() / 2);
    let only = |one, none: &[Expression]| all([exactly_one(one), not(any(none.iter().cloned()))]);
    any([only(left, right), only(right, left)])
}

fn compare(comparison: Comparison, value: &Variable, other: Expression) -> Expression {
    let operator = match comparison {
        Comparison::Less => Expression::Less,
        Comparison::LessOrEqual => Expression::LessOrEqual,
        Comparison::Greater => Expression::Greater,
        Comparison::GreaterOrEqual => Expression::GreaterOrEqual,
    };
    // Virtuoso would put a string and a number in order.
    let numeric = matches!(&other, Expression::Literal(bound) if bound.datatype() == xsd::DECIMAL || super::is_integer(bound.datatype()));
    let kind = if numeric {
        Function::IsNumeric
    } else {
        Function::IsLiteral
    };
    all([
        call(kind, [value.clone().into()]),
        or_false(binary(operator, value.clone(), other)),
    ])
}

/// `IN` compares values, so it only stands for `sameTerm` where the two agree.
pub(super) fn is_one_of(value: &Variable, terms: &[Term]) -> Expression {
    let mut iris = Vec::new();
    let mut strings = Vec::new();
    let mut tests = Vec::new();
    for term in terms {
        match term {
            Term::NamedNode(_) => iris.push(constant(term)),
            Term::Literal(literal) if literal.datatype() == xsd::STRING => {
                strings.push(constant(term));
            }
            _ => tests.push(binary(Expression::SameTerm, value.clone(), constant(term))),
        }
    }
    if !strings.is_empty() {
        let text = call(Function::Str, [value.clone().into()]);
        let is_string = datatype::has_datatype(value, &xsd::STRING.into());
        tests.push(all([is_string, Expression::In(Box::new(text), strings)]));
    }
    let listed = (!iris.is_empty()).then(|| Expression::In(Box::new(value.clone().into()), iris));
    any(listed.into_iter().chain(tests))
}
