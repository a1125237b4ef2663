//! Inference: the triples that are added to data before it is validated.

mod rdfs;
mod rules;

use crate::{Dataset, Shapes, ValidationError};

/// A way to derive triples from those that the data states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inference {
    /// The entailment rules of RDF Schema, without its axiomatic triples.
    Rdfs,
    /// The triple rules and SPARQL rules of the shapes.
    Rules,
}

impl Inference {
    /// Each of them, in the order in which they are applied.
    pub const ALL: &[Self] = &[Self::Rdfs, Self::Rules];

    /// Its name in options and settings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rdfs => "rdfs",
            Self::Rules => "rules",
        }
    }

    /// What it adds, in a few words.
    pub fn title(self) -> &'static str {
        match self {
            Self::Rdfs => "What follows from subclasses, subproperties, domains and ranges",
            Self::Rules => "What the sh:rule of the shapes derive",
        }
    }
}

impl Shapes {
    /// Adds to each graph what the [`inference`](Self::inference) of these shapes derives from it.
    ///
    /// The stated triples keep their numbers, and results point only at those.
    ///
    /// ```
    /// use offprint_shacl::{DatasetBuilder, Inference, Shapes};
    /// use oxttl::TurtleParser;
    ///
    /// let parse = |turtle: &str| {
    ///     let text = format!("PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX ex: <urn:ex:>
    ///         PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> {turtle}");
    ///     TurtleParser::new().for_slice(&text).collect::<Result<oxrdf::Graph, _>>()
    /// };
    /// let shapes = parse("[] sh:targetClass ex:Book ; sh:path ex:title ; sh:minCount 1 .")?;
    /// let shapes = Shapes::with_inference(shapes, [("ex", "urn:ex:")], &[Inference::Rdfs])?;
    ///
    /// let mut data = DatasetBuilder::new();
    /// data.extend(&parse("ex:isbn rdfs:domain ex:Book . ex:emma ex:isbn '9780141439587' .")?);
    /// let data = shapes.infer(data.build())?;
    ///
    /// assert_eq!(shapes.validate(&data)?[0].message(), "ex:title is missing");
    /// # Ok::<_, Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rules do not come to an end, or the query of one fails.
    pub fn infer(&self, mut data: Dataset) -> Result<Dataset, ValidationError> {
        if self.inference().contains(&Inference::Rdfs) {
            data = rdfs::entailed(&data, self.graph()).add_to(data);
        }
        if self.inference().contains(&Inference::Rules) {
            let with_more_targets = self.with_targets_in(&data)?;
            data = rules::apply(with_more_targets.as_ref().unwrap_or(self), data)?;
        }
        Ok(data)
    }
}
