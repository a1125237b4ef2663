//! Reads the rules of SHACL's advanced features.

use std::sync::OnceLock;

use oxrdf::{NamedNodeRef, TripleRef};

use super::parse::Parser;
use super::reader::{Result, Subject, error_at};
use super::{NodeExpression, Rule, RuleBody, ShapeId, query, sparql};
use crate::vocab::sh;
use crate::{Inference, Path};

impl<'a> Parser<'a> {
    /// The rules in the order in which they run. If they are not to run, they are not read either.
    pub(super) fn rules(&mut self) -> Result<Vec<Rule>> {
        let reader = self.reader;
        let mut declarations = Vec::new();
        for property in [sh::RULE, sh::VALUES] {
            declarations.extend(reader.graph.triples_for_predicate(property));
        }
        declarations.sort_by_cached_key(|declaration| {
            [declaration.subject.into(), declaration.object].map(|term| reader.order(term))
        });
        for declaration in &declarations {
            reader
                .log
                .note_read(declaration.subject, declaration.predicate);
        }
        if !self.options.inference.contains(&Inference::Rules) {
            self.warn_of_skipped(&declarations);
            return Ok(Vec::new());
        }
        let mut ranked = Vec::new();
        for declaration in declarations {
            ranked.extend(self.declared_rules(declaration)?);
        }
        ranked.sort_by(|(a, _), (b, _)| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        Ok(ranked.into_iter().map(|(_, rule)| rule).collect())
    }

    fn warn_of_skipped(&self, declarations: &[TripleRef<'a>]) {
        let message = match declarations.len() {
            0 => return,
            1 => "the shapes have a rule, which is skipped; add --infer rules to run it".to_owned(),
            count => format!(
                "the shapes have {count} rules, which are skipped; add --infer rules to run them"
            ),
        };
        self.reader.log.warn(&error_at(declarations[0], message));
    }

    /// The rules that one triple declares, each with its rank.
    fn declared_rules(&mut self, declaration: TripleRef<'a>) -> Result<Vec<(Rank, Rule)>> {
        let reader = self.reader;
        let is_of_values = declaration.predicate == sh::VALUES;
        // `sh:values` stands on a property shape, and is a rule of the shapes that have that.
        let mut owners = vec![declaration.subject];
        let node = if is_of_values {
            let graph = reader.graph;
            owners.extend(graph.subjects_for_predicate_object(sh::PROPERTY, declaration.subject));
            declaration.subject
        } else {
            reader.node(declaration)?
        };
        let mut is_switched_off = reader.flag(node, sh::DEACTIVATED)?;
        if is_switched_off {
            return Ok(Vec::new());
        }
        let mut rules = Vec::new();
        for owner in owners {
            is_switched_off |= reader.flag(owner, sh::DEACTIVATED)?;
            let Some(shape) = self.with_target(owner) else {
                continue;
            };
            let (conditions, body) = if is_of_values {
                (Vec::new(), self.values_rule(declaration)?)
            } else {
                (self.conditions(node)?, self.body(declaration)?)
            };
            let rule = Rule {
                shape,
                conditions,
                body,
                plan: OnceLock::new(),
            };
            rules.push(((reader.rank(owner)?, shape, reader.rank(node)?), rule));
        }
        if rules.is_empty() && !is_switched_off {
            reader.warn(
                declaration,
                "is a rule that never runs: its shape has no target",
            );
        }
        Ok(rules)
    }

    fn with_target(&self, node: Subject<'a>) -> Option<ShapeId> {
        let id = *self.ids.get(&node)?;
        (!self.shapes.get(id)?.targets.is_empty()).then_some(id)
    }

    fn conditions(&mut self, rule: Subject<'a>) -> Result<Vec<ShapeId>> {
        let reader = self.reader;
        let mut conditions = Vec::new();
        for condition in reader.all(rule, sh::CONDITION) {
            if reader.is_list(condition.object) {
                reader.warn(condition, "is a list; each member is read as a condition");
                conditions.extend(self.references(condition)?);
            } else {
                conditions.push(self.reference(condition)?);
            }
        }
        Ok(conditions)
    }

    fn body(&mut self, declaration: TripleRef<'a>) -> Result<RuleBody> {
        let reader = self.reader;
        let rule = reader.node(declaration)?;
        reader.log.note_in_use(rule);
        if let Some(text) = reader.one(rule, sh::CONSTRUCT)? {
            return query::construct(reader, text, &sparql::bindings(declaration.subject, &[]));
        }
        let mut term = |property: NamedNodeRef<'a>| {
            let expression = reader.one(rule, property)?.ok_or_else(|| {
                let complaint = "is not supported: a rule needs sh:construct, or sh:subject, \
                    sh:predicate and sh:object";
                reader.error(declaration, complaint)
            })?;
            self.expression(expression)
        };
        let terms = [term(sh::SUBJECT)?, term(sh::PREDICATE)?, term(sh::OBJECT)?];
        Ok(RuleBody::Triple(Box::new(terms)))
    }

    fn values_rule(&mut self, declaration: TripleRef<'a>) -> Result<RuleBody> {
        let reader = self.reader;
        let path = reader.one(declaration.subject, sh::PATH)?;
        let Some(Path::Predicate(predicate)) = path.map(|path| reader.path(path)).transpose()?
        else {
            return Err(reader.error(declaration, "needs a shape whose sh:path is one property"));
        };
        Ok(RuleBody::Triple(Box::new([
            NodeExpression::Focus,
            NodeExpression::Constant(predicate.into()),
            self.expression(declaration)?,
        ])))
    }
}

/// The `sh:order` of a rule's shape, the shape, and the `sh:order` of the rule.
type Rank = (f64, ShapeId, f64);
