//! Reads node expressions, which give the terms of a triple rule and the test of `sh:expression`.

use oxrdf::{TermRef, TripleRef};

use super::NodeExpression;
use super::functions::Calls;
use super::parse::Parser;
use super::query;
use super::reader::{Result, Subject};
use crate::algebra::this;
use crate::vocab::sh;

/// How many parts an expression may have. This also ends one that contains itself.
const MAX_PARTS: usize = 64;

/// What has been read of one expression.
#[derive(Default)]
struct Size {
    parts: usize,
    calls: Calls,
}

impl<'a> Parser<'a> {
    /// The expression that is the object of a triple.
    pub(super) fn expression(&mut self, triple: TripleRef<'a>) -> Result<NodeExpression> {
        self.part(triple, &mut Size::default())
    }

    fn part(&mut self, triple: TripleRef<'a>, size: &mut Size) -> Result<NodeExpression> {
        let reader = self.reader;
        size.parts += 1;
        if size.parts > MAX_PARTS {
            let complaint = format!("contains itself, or has more than {MAX_PARTS} parts");
            return Err(reader.error(triple, &complaint));
        }
        let node = match triple.object {
            TermRef::NamedNode(sh::THIS) => return Ok(NodeExpression::Focus),
            TermRef::BlankNode(node) => Subject::from(node),
            constant => return Ok(NodeExpression::Constant(constant.into())),
        };
        reader.log.note_in_use(node);
        if let Some(path) = reader.one(node, sh::PATH)? {
            let start = self.input(node, size)?;
            return Ok(NodeExpression::Path(start, reader.path(path)?));
        }
        if let Some(shape) = reader.one(node, sh::FILTER_SHAPE)? {
            let nodes = self.input(node, size)?;
            return Ok(NodeExpression::Filter(nodes, self.reference(shape)?));
        }
        if let Some(list) = reader.one(node, sh::UNION)? {
            return self.members(list, size).map(NodeExpression::Union);
        }
        if let Some(list) = reader.one(node, sh::INTERSECTION)? {
            return self.members(list, size).map(NodeExpression::Intersection);
        }
        if let Some(pattern) = query::expression(reader, node, &[this()])? {
            return Ok(NodeExpression::Select(Box::new(pattern)));
        }
        self.call(node, size)?.ok_or_else(|| {
            let complaint = "is not supported: a node expression needs sh:path, sh:filterShape, \
                sh:union, sh:intersection, sh:select, sh:sparqlExpr, or a function that the shapes \
                define in SPARQL";
            reader.error(triple, complaint)
        })
    }

    /// The value of `sh:nodes`, or else the focus node.
    fn input(&mut self, node: Subject<'a>, size: &mut Size) -> Result<Box<NodeExpression>> {
        Ok(Box::new(match self.reader.one(node, sh::NODES)? {
            Some(nodes) => self.part(nodes, size)?,
            None => NodeExpression::Focus,
        }))
    }

    fn members(&mut self, list: TripleRef<'a>, size: &mut Size) -> Result<Vec<NodeExpression>> {
        let members = self.reader.list(list)?.into_iter();
        members.map(|member| self.part(member, size)).collect()
    }

    /// `[ ex:function ( argument argument ) ]`.
    fn call(&mut self, node: Subject<'a>, size: &mut Size) -> Result<Option<NodeExpression>> {
        let reader = self.reader;
        let said = reader.graph.triples_for_subject(node);
        let calls: Vec<_> = said.filter(|said| reader.is_list(said.object)).collect();
        let [call] = calls[..] else {
            return Ok(None);
        };
        let arguments = self.members(call, size)?;
        let function = (size.calls).function(reader, call.predicate, arguments.len(), call)?;
        Ok(function.map(|function| NodeExpression::Call(Box::new(function), arguments)))
    }
}
