//! Gathers the repeats of a fault, in bounded memory.

use std::collections::HashMap;

use offprint_model::{Finding, Severity};

use crate::words::{count, thousands};

/// Up to this many findings of one fault are all shown or listed.
const FEW: usize = 10;
/// The number of examples, and of further places for each, that a more frequent fault gets.
const EXAMPLES: usize = 3;
/// Past this many faults, those of a rule are no longer told apart by their property.
const FAULTS: usize = 500;

/// A fault is a rule at one severity on one property.
type Fault = (String, Severity, Option<String>);

#[derive(Default)]
pub(super) struct Groups {
    groups: HashMap<Fault, Group>,
    seen: u64,
}

#[derive(Default)]
struct Group {
    findings: u64,
    examples: Vec<Example>,
}

/// A finding, and the places of others that say the same.
struct Example {
    order: u64,
    finding: Finding,
    places: Vec<String>,
}

/// A finding to show, with remarks on those that it stands for.
pub(super) struct GroupedFinding {
    pub(super) finding: Finding,
    pub(super) remarks: Vec<(&'static str, String)>,
}

impl Groups {
    pub(super) fn add(&mut self, finding: &Finding) {
        let mut fault = (
            finding.rule.clone(),
            finding.severity,
            finding.property.clone(),
        );
        if self.groups.len() >= FAULTS && !self.groups.contains_key(&fault) {
            fault.2 = None;
        }
        self.seen += 1;
        let group = self.groups.entry(fault).or_default();
        group.findings += 1;
        if group.findings > FEW as u64 {
            return;
        }
        let place = finding.location.as_ref().map(ToString::to_string);
        let same = group
            .examples
            .iter_mut()
            .find(|known| says_the_same(&known.finding, finding));
        let named = || {
            finding
                .focus
                .clone()
                .filter(|focus| !focus.starts_with("_:"))
        };
        match (
            same,
            place.or_else(named).or_else(|| finding.record.clone()),
        ) {
            (Some(example), Some(place)) => example.places.push(place),
            _ => group.examples.push(Example {
                order: self.seen,
                finding: finding.clone(),
                places: Vec::new(),
            }),
        }
    }

    /// The examples in the order in which they came, and how many findings they leave out.
    pub(super) fn finish(self) -> (Vec<GroupedFinding>, u64) {
        let mut shown = Vec::new();
        let mut hidden = 0;
        for Group {
            findings,
            mut examples,
        } in self.groups.into_values()
        {
            if findings > FEW as u64 {
                examples.truncate(EXAMPLES);
                for example in &mut examples {
                    example.places.truncate(EXAMPLES);
                }
            }
            let listed: usize = examples
                .iter()
                .map(|example| 1 + example.places.len())
                .sum();
            let rest = findings - listed as u64;
            hidden += rest;
            let last = examples.len() - 1;
            for (
                index,
                Example {
                    order,
                    finding,
                    places,
                },
            ) in examples.into_iter().enumerate()
            {
                let mut remarks: Vec<_> = places.into_iter().map(|at| ("also at", at)).collect();
                if index == last && rest > 0 {
                    let more = count(rest, &format!("more {}", finding.severity));
                    remarks.push((
                        "and",
                        format!("{more} like this, {} in all", thousands(findings)),
                    ));
                }
                shown.push((order, GroupedFinding { finding, remarks }));
            }
        }
        shown.sort_by_key(|(order, _)| *order);
        (shown.into_iter().map(|(_, shown)| shown).collect(), hidden)
    }
}

fn says_the_same(a: &Finding, b: &Finding) -> bool {
    (&a.message, &a.help, &a.details, a.fix) == (&b.message, &b.help, &b.details, b.fix)
}
