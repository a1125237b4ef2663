//! The [entailment rules of RDF Schema](https://www.w3.org/TR/rdf11-mt/#rdfs-entailment).
//!
//! Each rule joins a triple with at most one triple of the schema. So one pass over the triples,
//! the new ones among them, finds all that follows. It is repeated only if the schema grew.

use oxrdf::Graph;
use oxrdf::vocab::{rdf, rdfs};
use rustc_hash::FxHashMap;

use crate::data::{Additions, Context, Dataset, Id, Inferred, Quad};

/// What follows from each graph of a dataset.
pub(super) fn entailed(data: &Dataset, shapes_graph: &Graph) -> Inferred {
    let context = Context::new(data, shapes_graph);
    let vocabulary = Vocabulary::new(&context);
    let mut additions = Additions::default();
    for graph in data.graphs() {
        let closure = Closure {
            context: &context,
            vocabulary: &vocabulary,
            graph,
            first_addition: additions.len(),
            additions: &mut additions,
            schema: Schema::default(),
            schema_additions: Vec::new(),
        };
        closure.complete();
    }
    additions.finish(context)
}

/// The numbers of the terms that the rules name.
struct Vocabulary {
    is_a: Id,
    domain: Id,
    range: Id,
    sub_class_of: Id,
    sub_property_of: Id,
    class: Id,
    container_membership: Id,
    datatype: Id,
    literal: Id,
    member: Id,
    property: Id,
    resource: Id,
}

impl Vocabulary {
    fn new(context: &Context<'_>) -> Self {
        Self {
            is_a: context.id(rdf::TYPE),
            domain: context.id(rdfs::DOMAIN),
            range: context.id(rdfs::RANGE),
            sub_class_of: context.id(rdfs::SUB_CLASS_OF),
            sub_property_of: context.id(rdfs::SUB_PROPERTY_OF),
            class: context.id(rdfs::CLASS),
            container_membership: context.id(rdfs::CONTAINER_MEMBERSHIP_PROPERTY),
            datatype: context.id(rdfs::DATATYPE),
            literal: context.id(rdfs::LITERAL),
            member: context.id(rdfs::MEMBER),
            property: context.id(rdf::PROPERTY),
            resource: context.id(rdfs::RESOURCE),
        }
    }

    fn schema_properties(&self) -> [Id; 4] {
        [
            self.domain,
            self.range,
            self.sub_class_of,
            self.sub_property_of,
        ]
    }

    /// Hands over each triple that follows from one, by the rule whose name stands beside it.
    fn consequences(
        &self,
        context: &Context<'_>,
        schema: &Schema,
        quad: Quad,
        mut infer: impl FnMut(Id, Id, Id),
    ) {
        let Quad {
            subject,
            predicate,
            object,
            ..
        } = quad;
        let values = |of, property| schema.get(&(of, property)).into_iter().flatten().copied();
        infer(predicate, self.is_a, self.property); // rdfD2
        // No triple has a blank node as its predicate, so rdfs7 does not lead to these.
        let unnamed = values(predicate, self.sub_property_of)
            .filter(|wider| context.with_term(*wider, |term| term.is_blank_node()));
        for property in std::iter::once(predicate).chain(unnamed) {
            for class in values(property, self.domain) {
                infer(subject, self.is_a, class); // rdfs2
            }
            for class in values(property, self.range) {
                infer(object, self.is_a, class); // rdfs3
            }
        }
        for wider in values(predicate, self.sub_property_of) {
            infer(subject, wider, object); // rdfs7
        }
        if predicate == self.sub_class_of || predicate == self.sub_property_of {
            for wider in values(object, predicate) {
                infer(subject, predicate, wider); // rdfs5, rdfs11
            }
        }
        if predicate != self.is_a {
            return;
        }
        for class in values(object, self.sub_class_of) {
            infer(subject, self.is_a, class); // rdfs9
        }
        if object == self.property {
            infer(subject, self.sub_property_of, subject); // rdfs6
        } else if object == self.class {
            infer(subject, self.sub_class_of, self.resource); // rdfs8
            infer(subject, self.sub_class_of, subject); // rdfs10
        } else if object == self.container_membership {
            infer(subject, self.sub_property_of, self.member); // rdfs12
        } else if object == self.datatype {
            infer(subject, self.sub_class_of, self.literal); // rdfs13
        }
    }
}

/// The values that a node has for a property of the schema.
type Schema = FxHashMap<(Id, Id), Vec<Id>>;

/// The closure of one graph, in the making.
struct Closure<'a> {
    context: &'a Context<'a>,
    vocabulary: &'a Vocabulary,
    graph: u32,
    additions: &'a mut Additions,
    /// Where the additions to this graph start.
    first_addition: usize,
    schema: Schema,
    /// The triples of the schema that the next pass is the first to use.
    schema_additions: Vec<Quad>,
}

impl Closure<'_> {
    fn complete(mut self) {
        let data = self.context.data;
        for property in self.vocabulary.schema_properties() {
            let stated = data.matches(self.graph, None, Some(property), None);
            self.schema_additions
                .extend(stated.map(|number| data.quad(number)));
        }
        // rdfs4, for the stated triples. A node that is a subject gets the place of such a triple.
        let Vocabulary { is_a, resource, .. } = *self.vocabulary;
        for end in [|quad: Quad| quad.subject, |quad: Quad| quad.object] {
            for number in data.matches(self.graph, None, None, None) {
                let quad = data.quad(number);
                let typed = Quad {
                    subject: end(quad),
                    predicate: is_a,
                    object: resource,
                    ..quad
                };
                self.additions.add(self.context, typed, data.origin(number));
            }
        }
        loop {
            for quad in self.schema_additions.drain(..) {
                let values = self.schema.entry((quad.subject, quad.predicate));
                values.or_default().push(quad.object);
            }
            self.pass();
            if self.schema_additions.is_empty() {
                return;
            }
        }
    }

    fn pass(&mut self) {
        let data = self.context.data;
        for number in data.matches(self.graph, None, None, None) {
            self.follow(data.quad(number), data.origin(number));
        }
        let mut next = self.first_addition;
        while let Some((quad, origin)) = self.additions.get(next) {
            self.follow(quad, origin);
            next += 1;
        }
    }

    fn follow(&mut self, premise: Quad, origin: Option<u32>) {
        let vocabulary = self.vocabulary;
        vocabulary.consequences(
            self.context,
            &self.schema,
            premise,
            |subject, predicate, object| {
                let quad = Quad {
                    subject,
                    predicate,
                    object,
                    ..premise
                };
                if !self.additions.add(self.context, quad, origin) {
                    return;
                }
                let is_hierarchy =
                    [vocabulary.sub_class_of, vocabulary.sub_property_of].contains(&predicate);
                let says_nothing = is_hierarchy && subject == object;
                // The pass itself climbs the classes step by step, so a shortcut leads to nothing more.
                let is_shortcut =
                    predicate == vocabulary.sub_class_of && premise.predicate == predicate;
                if vocabulary.schema_properties().contains(&predicate)
                    && !says_nothing
                    && !is_shortcut
                {
                    self.schema_additions.push(quad);
                }
            },
        );
    }
}
